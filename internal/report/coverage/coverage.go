// Package coverage says what a report on a host's requests rests on: which
// requests the filter let through, and what the capture may have hidden.
package coverage

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// Coverage counts requests and losses.
type Coverage struct {
	Machine  *machine.Machine
	Requests int64 // that the filter let through

	toModule     machine.Per[int64] // of those
	gaps, broken int64
	firstLoss    int64  // its frame
	shortfall    string // why the input ended early, if it did
}

// Watch takes every step, since a filter hides no loss.
func (c *Coverage) Watch(step *machine.Step) {
	if r := step.Row; r != nil && (r.Kind != decode.Request || len(r.Findings) > 0) {
		c.countLoss(r)
	}
}

func (c *Coverage) countLoss(r *dissect.Row) {
	switch {
	case r.Kind == decode.Gap && r.Cause.Kind != capture.FindingBaud:
		c.gaps++
	case mayHideRequest(r):
		c.broken++
	default:
		return
	}
	c.firstLoss = cmp.Or(c.firstLoss, r.N)
}

func mayHideRequest(r *dissect.Row) bool {
	switch r.Kind {
	case decode.Damaged:
		return r.Meant == decode.Request && !r.Edge
	case decode.Noise:
		isFrameSized := len(r.Raw) >= decode.FrameSize-1
		return isFrameSized && !r.Edge && !slices.Contains(r.Findings, "foreign-traffic")
	}
	return slices.Contains(r.Findings, "unexpected-reply")
}

// Admit takes a step whose row the filter lets through. It reports whether that
// is a request or the late reply to one, which are all that the reports count.
func (c *Coverage) Admit(step *machine.Step) bool {
	r := step.Row
	switch {
	case !r.HasOperands || r.IsProbe():
		return false
	case r.Kind == decode.Request:
		c.Requests++
		for _, m := range step.Modules {
			*c.toModule.Of(m.Serial)++
		}
		return true
	case step.IsLateReply() && step.Module != nil:
		c.toModule.Of(step.Module.Serial) // the module is covered, even if the request is not
		return true
	}
	return false
}

// End says that the input is over, and why if that was early.
func (c *Coverage) End(shortfall string) { c.shortfall = shortfall }

// RequestsTo counts those to one of the modules.
func (c *Coverage) RequestsTo(m *machine.Module) int64 { return *c.toModule.Find(m.Serial) }

// ModulesOn returns those of a bus that the report covers, by address.
func (c *Coverage) ModulesOn(b *machine.Bus) []*machine.Module {
	return slices.DeleteFunc(b.Modules(), func(m *machine.Module) bool { return c.toModule.Find(m.Serial) == nil })
}

// Modules returns those of every bus.
func (c *Coverage) Modules() (list []*machine.Module) {
	for _, b := range c.Machine.Buses {
		list = append(list, c.ModulesOn(b)...)
	}
	return list
}

// Losses lists why requests may be missing from the input.
func (c *Coverage) Losses() (list []string) {
	if c.gaps > 0 {
		list = append(list, "the capture has "+text.Count(c.gaps, "gap"))
	}
	if c.broken > 0 {
		list = append(list, text.Count(c.broken, "request")+" may have been lost to damage or noise")
	}
	if len(list) > 0 {
		list[0] += fmt.Sprint(" (data is first lost at frame ", c.firstLoss, ")")
	}
	if c.shortfall != "" {
		list = append(list, c.shortfall)
	}
	return list
}

// Caveats lists why requests may be missing from a report.
func (c *Coverage) Caveats() []string {
	list := c.Losses()
	if shortfall := c.Machine.Budget.Shortfall(); shortfall != "" {
		list = append(list, shortfall)
	}
	return list
}
