package main

import (
	"fmt"
	"slices"

	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// sideline is a part of a run whose failure must not end a recording.
type sideline struct {
	name    string
	outcome string // how the recording goes on
}

var (
	theFilter  = sideline{"--filter", "The recording goes on. A row on which the filter fails is not shown."}
	theTrigger = sideline{"--trigger", "The recording goes on. A row on which the trigger fails counts as a match."}
	theOutput  = sideline{"the output", "The recording goes on without the output, until the input ends or you press Ctrl-C."}
)

// outlive takes the result of a sideline. With no recording, a failure comes
// back and ends the run. With one it is told, the first time, and kept for the end.
func (r *reading) outlive(s sideline, err error) error {
	if err == nil || r.recorder == nil {
		return err
	}
	if !r.hasFailed(s) {
		r.setbacks = append(r.setbacks, setback{s, err})
		r.notice(fmt.Sprintf("%v\n%s", err, s.outcome))
	}
	return nil
}

// setback is the first failure of a sideline.
type setback struct {
	sideline
	err error
}

func (r *reading) hasFailed(s sideline) bool {
	return slices.ContainsFunc(r.setbacks, func(b setback) bool { return b.sideline == s })
}

// setbackError fails a run whose recording has outlived something, without telling the cause again.
func (r *reading) setbackError() error {
	if len(r.setbacks) == 0 {
		return nil
	}
	var names []string
	for _, b := range r.setbacks {
		names = append(names, b.name)
	}
	return fmt.Errorf("%s had failed, and the recording went on", text.List(names, "and"))
}
