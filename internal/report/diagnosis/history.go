package diagnosis

import (
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

// Limits that keep the page small, however long the capture is.
const (
	slots     = 512 // across a chart
	maxLanes  = 64
	maxCharts = 96
)

// charts holds a history for each set of buses that were heard at one time, so
// that captures from different days do not share an axis.
type charts struct {
	histories []*history
	buses     map[*capture.Bus]*coverage
	budget
}

// budget counts what all histories together draw.
type budget struct {
	laneCount, plots int
	omitted          bool
}

// history keeps what the charts show, in slots that double in width as the
// capture grows. A slot keeps its least and greatest value, so spikes survive.
type history struct {
	*budget
	origin  capture.Time // if it has no clock, Nanos counts frames
	width   int64        // of a slot
	end     int64        // the greatest position so far
	buses   []*coverage
	lanes   []*lane
	byPlace map[place]*lane
}

// coverage says where the capture of one bus has gaps.
type coverage struct {
	history *history
	missing [slots]bool
	inGap   bool
	last    int64 // the position of the latest row
}

type place struct {
	bus    *capture.Bus
	module *machine.Module // nil for what belongs to no module
}

// lane is one module's history.
type lane struct {
	place
	coverage        *coverage
	traffic, faults [slots]int32
	plots           []*plot
}

func (c *charts) add(step *machine.Step) {
	r := step.Row
	if r == nil {
		return
	}
	bus := c.buses[r.Bus]
	if bus == nil {
		if len(c.buses) == maxLanes {
			c.omitted = true
			return
		}
		bus = &coverage{history: c.historyFor(r)}
		bus.last = bus.history.position(r)
		bus.history.buses = append(bus.history.buses, bus)
		c.buses[r.Bus] = bus
	}
	bus.history.add(step, bus)
}

// historyFor returns the history that a new bus joins.
func (c *charts) historyFor(r *dissect.Row) *history {
	for _, h := range c.histories {
		if h.isNear(r.Time) {
			return h
		}
	}
	h := &history{budget: &c.budget, origin: r.Time, width: 1, byPlace: map[place]*lane{}}
	if !h.timed() {
		h.origin.Nanos = r.N
	}
	c.histories = append(c.histories, h)
	return h
}

// isNear reports whether a bus that is first heard at t can share the history's axis.
func (h *history) isNear(t capture.Time) bool {
	const near = int64(time.Minute)
	if t.Clock != h.origin.Clock {
		return false
	}
	if !h.timed() {
		return true
	}
	at := t.Nanos - h.origin.Nanos
	longBefore := at < -near
	longAfter := at-h.end > max(h.end, near) // the pause would take most of the axis
	return !longBefore && !longAfter
}

func (h *history) timed() bool { return h.origin.Known() }

// used is how many slots the capture reaches into.
func (h *history) used() int { return int(h.end/h.width) + 1 }

// position is how far a row lies from the origin, in nanoseconds or in frames.
func (h *history) position(r *dissect.Row) int64 {
	switch {
	case !h.timed():
		return r.N - h.origin.Nanos
	case r.Time.Clock != h.origin.Clock:
		return h.end
	}
	return max(0, r.Time.Nanos-h.origin.Nanos)
}

func (h *history) add(step *machine.Step, bus *coverage) {
	r := step.Row
	at := h.position(r)
	h.reach(at)
	slot := int(at / h.width)
	isGap := r.Kind == decode.Gap
	if isGap || bus.inGap {
		// A gap's own time may be its start or its end, so it reaches from row to row.
		from := int(min(bus.last, at) / h.width)
		for i := from; i <= slot; i++ {
			bus.missing[i] = true
		}
	}
	bus.last = at
	bus.inGap = isGap
	if isGap {
		return
	}
	l := h.lane(place{bus: r.Bus, module: step.Module}, bus)
	if l == nil {
		return
	}
	l.traffic[slot]++
	if r.Outcome == decode.Garbled || slices.ContainsFunc(r.Findings, isFault) {
		l.faults[slot]++
	}
	for _, e := range step.Events {
		if e.Axis != nil {
			h.measure(h.lane(place{bus: r.Bus, module: e.Module}, bus), e, slot)
		}
	}
}

func isFault(code string) bool { return findings.Lookup(code).Severity != findings.Note }

// reach widens the slots until a position falls in one.
func (h *history) reach(at int64) {
	h.end = max(h.end, at)
	for at/h.width >= slots {
		h.fold()
		h.width *= 2
	}
}

// lane returns the lane of a place, which is new at first, or nil if there are too many.
func (h *history) lane(at place, bus *coverage) *lane {
	if l := h.byPlace[at]; l != nil {
		return l
	}
	if h.laneCount == maxLanes {
		h.omitted = true
		return nil
	}
	l := &lane{place: at, coverage: bus}
	h.laneCount++
	h.byPlace[at] = l
	h.lanes = append(h.lanes, l)
	return l
}

// fold makes one slot of each two.
func (h *history) fold() {
	for _, bus := range h.buses {
		var folded [slots]bool
		for i, missing := range bus.missing {
			folded[i/2] = folded[i/2] || missing
		}
		bus.missing = folded
	}
	for _, l := range h.lanes {
		foldCounts(&l.traffic)
		foldCounts(&l.faults)
		for _, p := range l.plots {
			p.actual.fold()
			p.target.fold()
		}
	}
}

func foldCounts(counts *[slots]int32) {
	var folded [slots]int32
	for i, n := range counts {
		folded[i/2] += n
	}
	*counts = folded
}
