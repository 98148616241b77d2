package record

import (
	"cmp"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/input/gaps"
)

// Excerpt records a window of a capture so that it stands alone, with a gap at
// each end where traffic was left out.
type Excerpt struct {
	*Recorder
	first   int64
	last    dissect.Row // a gap in the place of the latest frame
	skipped []int64     // frames near its ends that belong to exchanges outside it
}

// NewExcerpt returns an excerpt that writes to a recorder.
func NewExcerpt(r *Recorder) *Excerpt {
	cause := capture.Cause{Kind: capture.WindowCut}
	gap := &decode.Frame{Kind: decode.Gap, Cause: cause, Reason: gaps.Reason(cause)}
	return &Excerpt{Recorder: r, last: dissect.Row{Frame: gap, Meaning: []byte("--since or --until left traffic out here")}}
}

// Add records the row of a frame within the window.
func (e *Excerpt) Add(row *dissect.Row) error {
	isFirst := e.first == 0
	e.first = cmp.Or(e.first, row.N)
	// Without its request, a late reply would pass for one that nobody asked for.
	if row.Answers != 0 && row.Answers < e.first && !isFirst {
		return nil
	}
	for n := e.last.N + 1; n < row.N && !isFirst; n++ {
		e.skipped = append(e.skipped, n)
	}
	e.last.N, e.last.Bus, e.last.Time, e.last.Elapsed = row.N, row.Bus, row.Time, row.Elapsed
	if isFirst && row.N > 1 {
		if err := e.MarkCut(); err != nil {
			return err
		}
	}
	return e.Recorder.Add(e.renumber(row))
}

// renumber keeps a reply pointing at its request, since a packet says how many packets back that is.
func (e *Excerpt) renumber(row *dissect.Row) *dissect.Row {
	if row.Answers == 0 {
		return row
	}
	answers := row.Answers
	for i := len(e.skipped) - 1; i >= 0 && e.skipped[i] > row.Answers; i-- {
		answers++
	}
	if row.Answers < e.first {
		answers = 0
	}
	if answers == row.Answers {
		return row
	}
	renumbered, frame := *row, *row.Frame
	frame.Answers = answers
	renumbered.Frame, renumbered.Answer = &frame, &frame
	return &renumbered
}

// MarkCut records that traffic was left out here.
func (e *Excerpt) MarkCut() error {
	gap, frame := e.last, *e.last.Frame
	frame.N = 0 // so that it never begins a file of a rotation
	gap.Frame = &frame
	e.remarks.isWindow = true
	return e.Recorder.Add(&gap)
}
