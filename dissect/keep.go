package dissect

import (
	"fmt"
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
)

// Clone returns a row to keep, since the memory of this one serves for the next.
// The two share what describes the bus and the module.
func (r *Row) Clone() *Row {
	c := *r
	c.Frame = cloneFrame(r.Frame)
	switch r.Answer {
	case nil:
	case r.Frame:
		c.Answer = c.Frame
	default:
		c.Answer = c.Reply
	}
	c.Text, c.Meaning, c.Findings = slices.Clone(r.Text), slices.Clone(r.Meaning), slices.Clone(r.Findings)
	return &c
}

func cloneFrame(f *decode.Frame) *decode.Frame {
	if f == nil {
		return nil
	}
	c := *f
	c.Raw = slices.Clone(f.Raw)
	c.Reply = cloneFrame(f.Reply)
	return &c
}

// String returns the row as one line for people, such as
// "#3 address 1: GAP 1, 0: actual position = -212 usteps (ok)".
func (r *Row) String() string {
	line := fmt.Sprint("#", r.N)
	if r.Kind != decode.Request {
		line += " " + r.Kind.String()
	}
	if r.Intact() && r.Address != decode.None {
		line += fmt.Sprint(" address ", r.Address)
	}
	for _, part := range [][]byte{r.Text, r.Meaning} {
		if len(part) > 0 {
			line += ": " + string(part)
		}
	}
	switch {
	case r.Kind == decode.Event:
	case r.Answer != nil && r.Answer.HasStatus:
		line += " (" + r.Answer.Status.String() + ")"
	case r.Kind == decode.Request:
		line += " (" + r.Outcome.String() + ")"
	}
	for _, code := range r.Findings {
		line += " [" + code + "]"
	}
	return line
}
