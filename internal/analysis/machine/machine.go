// Package machine remembers what the traffic has shown of each module and
// axis. It is the one answer to "what do we know of this axis now?": findings
// and reports read it and its events, and keep no copy.
//
// Every fact has the frame that showed it. A refused request, or one that goes
// into a stored program, changes nothing. One with no reply is assumed to have
// worked until a late reply settles it; see [Fate] and [Queue]. A gap, a
// restart or a running program takes away what can no longer be sure.
package machine

import (
	"cmp"
	"slices"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
)

// Machine holds any number of buses. The zero value is ready.
type Machine struct {
	Buses  []*Bus
	Budget Budget

	step   Step
	serial serials
}

// Step is what one row, or a span of silence, did to the machine. It is good
// until the next.
type Step struct {
	Row  *dissect.Row // nil if only time has passed
	Bus  *Bus
	Idle bool // there is no row since a live bus is silent, and not since the input is over
	// Modules are those that the row is about: several if they share a
	// secondary address, and none if it is about no module or none has room.
	Modules []*Module
	Module  *Module // the one that answered, or else the first of them, or nil
	Events  []Event
	Listed  []*Move // see [Machine.List]
	kinds   uint32  // a bit for each kind among them
}

// Has reports whether the step has an event of a kind.
func (s *Step) Has(kind EventKind) bool { return s.kinds&(1<<kind) != 0 }

// Bus returns what is known of a bus.
func (m *Machine) Bus(described *capture.Bus) *Bus {
	for _, b := range m.Buses {
		if b.Bus == described {
			return b
		}
	}
	b := newBus(m, described)
	m.Buses = append(m.Buses, b)
	return b
}

// Step returns the latest step.
func (m *Machine) Step() *Step { return &m.step }

func (m *Machine) begin(b *Bus, r *dissect.Row) *Step {
	step := &m.step
	step.Row, step.Bus, step.Idle = r, b, false
	step.Modules, step.Module = nil, nil
	step.Events, step.Listed, step.kinds = step.Events[:0], step.Listed[:0], 0
	return step
}

// Take learns from the next exchange row.
func (m *Machine) Take(r *dissect.Row) *Step {
	b := m.Bus(r.Bus)
	step := m.begin(b, r)
	b.advance(r)
	switch r.Kind {
	case decode.Request:
		b.request(step)
	case decode.Reply:
		b.loneReply(step)
	case decode.Event:
		b.positionEvent(step)
	case decode.Gap:
		b.gap()
	}
	return step
}

// Idle says that a bus has no more rows up to a time.
func (m *Machine) Idle(b *Bus, until capture.Time) *Step {
	step := m.begin(b, nil)
	step.Idle = true
	b.wait(until)
	return step
}

// Finish ends the moves that are still open on a bus, since its input is over.
func (m *Machine) Finish(b *Bus) *Step {
	step := m.begin(b, nil)
	for _, a := range b.axes {
		a.endMove()
	}
	slices.SortStableFunc(step.Events, func(x, y Event) int { return cmp.Compare(x.Move.Start.Frame, y.Move.Start.Frame) })
	return step
}

// add appends an event for the caller to fill in, which is quicker than copying one.
func (s *Step) add(kind EventKind) *Event {
	s.kinds |= 1 << kind
	s.Events = append(s.Events, Event{})
	e := &s.Events[len(s.Events)-1]
	e.Kind = kind
	return e
}
