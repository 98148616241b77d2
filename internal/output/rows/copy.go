// Package rows keeps rows beyond the pipeline's next one, which reuses their memory.
package rows

import (
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
)

// Copy is a row with its own frames and text.
type Copy struct {
	Row           dissect.Row
	frame, answer decode.Frame
}

// Set copies r, and reuses the memory of the copy before. A request keeps its
// Reply only if the row shows it.
func (c *Copy) Set(r *dissect.Row) {
	text := append(c.Row.Text[:0], r.Text...)
	meaning := append(c.Row.Meaning[:0], r.Meaning...)
	findings := append(c.Row.Findings[:0], r.Findings...)
	c.Row = *r
	c.Row.Text, c.Row.Meaning, c.Row.Findings = text, meaning, findings
	c.Row.Frame = copyFrame(&c.frame, r.Frame)
	switch r.Answer {
	case nil:
	case r.Frame:
		c.Row.Answer = &c.frame
	default:
		c.Row.Answer = copyFrame(&c.answer, r.Answer)
		c.frame.Reply = c.Row.Answer
	}
}

func copyFrame(into, f *decode.Frame) *decode.Frame {
	raw := append(into.Raw[:0], f.Raw...)
	*into = *f
	into.Raw = raw
	into.Reply = nil
	return into
}
