// Package script writes the settings that a machine worked with as a TMCL script.
//
// A filter chooses the modules, and hides none of their settings.
package script

import (
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/report/coverage"
)

// Collector gathers the steps of a machine.
type Collector struct {
	coverage coverage.Coverage
	history  history
	requests machine.Per[requests]
}

// requests is what a script says of those that the filter let through to a module.
type requests struct {
	ownFrame    int64 // of the latest that no other module heard
	hasDownload bool
}

// New returns a collector that has seen nothing.
func New(m *machine.Machine) *Collector { return &Collector{coverage: coverage.Coverage{Machine: m}} }

// Recall takes a step from before the window, whose settings still hold.
func (c *Collector) Recall(step *machine.Step) { c.history.take(step) }

// Watch takes every later step, whatever the filter.
func (c *Collector) Watch(step *machine.Step) {
	c.coverage.Watch(step)
	c.history.take(step)
}

// Add takes the row of the machine's latest step, if the filter lets it through.
func (c *Collector) Add(r *dissect.Row) error {
	step := c.coverage.Machine.Step()
	if !c.coverage.Admit(step) || r.Kind != decode.Request {
		return nil
	}
	for _, m := range step.Modules {
		its := c.requests.Of(m.Serial)
		if len(step.Modules) == 1 {
			its.ownFrame = r.N
		}
		if (r.Stored || r.Opcode == decode.StartDownload) && !r.Refused() {
			its.hasDownload = true
		}
	}
	return nil
}

// End says that the input is over, and why if that was early.
func (c *Collector) End(shortfall string) { c.coverage.End(shortfall) }
