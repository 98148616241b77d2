package findings

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// cutRule returns the rule for a gap that the user asked for, or nil for a loss.
func cutRule(cause capture.Cause) *rule {
	switch cause.Kind {
	case capture.TriggerCut:
		return triggerCut
	case capture.WindowCut:
		return windowCut
	case capture.OldestParts:
		return keepCut
	}
	return nil
}

func (r *rule) isCut() bool { return r == triggerCut || r == windowCut || r == keepCut }

// recall notes the faults that a cut's packets were marked with, when more was known.
func (e *Engine) recall(r *dissect.Row) {
	for _, f := range [...]*decode.Frame{r.Frame, r.Reply} {
		if f == nil || f.Record == nil {
			continue
		}
		for name := range strings.FieldsSeq(f.Record.Findings) {
			isNew := name != captureGap.code && !slices.Contains(r.Findings, name) && !slices.Contains(e.recalled, name)
			if isNew && slices.ContainsFunc(Codes, func(c Code) bool { return c.Name == name && c.Severity != Note }) {
				e.recalled = append(e.recalled, name)
			}
		}
	}
}

// Unconfirmed returns the codes that a cut was recorded with, and that are worse than all that it shows alone.
func (e *Engine) Unconfirmed() []string {
	if len(e.recalled) == 0 {
		return nil
	}
	worst := Note
	if report := e.Report(); len(report) > 0 {
		worst = report[0].Severity
	}
	return slices.DeleteFunc(slices.Clone(e.recalled), func(name string) bool {
		return slices.Index(Severities, Lookup(name).Severity) >= slices.Index(Severities, worst)
	})
}

// uncheckedByCut tells of what a cut lacks the earlier traffic to judge.
func (e *Engine) uncheckedByCut() (list []Unchecked) {
	unconfirmed := e.Unconfirmed()
	for _, described := range e.machine.Buses {
		tap := e.bus(described).tap
		add := func(what, why string) { list = append(list, Unchecked{Bus: described.Name, What: what, Why: why}) }
		if len(unconfirmed) > 0 && tap.wasCut {
			add(text.List(unconfirmed, "and"), "the recording is marked with that, but the evidence was cut away")
		}
		if tap.beginsCut && !tap.heardNoBytes() {
			add("any move that was under way at the start", "its order was cut away; record from further back to judge it")
		}
	}
	return list
}

var keepCut = &rule{code: GapCode, explain: func(t *tally) (string, string) {
	return fmt.Sprintf("The oldest traffic is not here: %s. Either --keep removed that, or it was not among the inputs.", t.detail()),
		"Nothing, unless the cause lies further back: then name the whole set, or record with a larger --keep."
}}

var triggerCut = &rule{code: GapCode, explain: func(t *tally) (string, string) {
	if t.bus.tap.heardNoBytes() {
		return "There was traffic, but none was kept: " +
				"the recording was made with a --trigger that never matched near it.",
			"If the fault did occur, record again with a wider expression, or with --rotate-size and --keep instead."
	}
	return "The recording was made with --trigger, which left traffic out on purpose (" + t.seen("gap") + "). " +
			"Counts cover only what was kept, so rates are too low.",
		"Nothing, unless the cause lies further back: then record again with a longer --before."
}}

var windowCut = &rule{code: GapCode, explain: func(t *tally) (string, string) {
	return "The recording was cut from a longer one with --since or --until (" + t.seen("cut") + ").",
		"Nothing, unless the cause lies outside it: then cut a wider window."
}}
