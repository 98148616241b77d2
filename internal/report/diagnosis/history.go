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
	end     int64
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
		c.buses[r.Bus], bus.history.buses = bus, append(bus.history.buses, bus)
	}
	bus.history.add(step, bus)
}

// historyFor returns the history that a new bus joins.
func (c *charts) historyFor(r *dissect.Row) *history {
	const near = int64(time.Minute)
	for _, h := range c.histories {
		at := r.Time.Nanos - h.origin.Nanos
		if h.origin.Clock == r.Time.Clock && (!h.timed() || at >= -near && at-h.end <= max(h.end, near)) {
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

func (h *history) timed() bool { return h.origin.Known() }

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
	for h.end = max(h.end, at); at/h.width >= slots; h.width *= 2 {
		h.fold()
	}
	slot, isGap := int(at/h.width), r.Kind == decode.Gap
	// A gap's own time may be its start or its end, so it reaches from row to row.
	for i := int(min(bus.last, at) / h.width); i <= slot && (isGap || bus.inGap); i++ {
		bus.missing[i] = true
	}
	bus.last, bus.inGap = at, isGap
	if isGap {
		return
	}
	l := h.lane(place{r.Bus, step.Module}, bus)
	if l == nil {
		return
	}
	l.traffic[slot]++
	if r.Outcome == decode.Garbled || slices.ContainsFunc(r.Findings, func(code string) bool { return findings.Lookup(code).Severity != findings.Note }) {
		l.faults[slot]++
	}
	for _, e := range step.Events {
		if e.Axis != nil {
			h.measure(h.lane(place{r.Bus, e.Module}, bus), e, slot)
		}
	}
}

func (h *history) lane(at place, bus *coverage) *lane {
	l := h.byPlace[at]
	if l == nil && h.laneCount == maxLanes {
		h.omitted = true
		return nil
	}
	if l == nil {
		l = &lane{place: at, coverage: bus}
		h.laneCount++
		h.byPlace[at], h.lanes = l, append(h.lanes, l)
	}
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
		for _, counts := range [...]*[slots]int32{&l.traffic, &l.faults} {
			var folded [slots]int32
			for i, n := range counts {
				folded[i/2] += n
			}
			*counts = folded
		}
		for _, p := range l.plots {
			for _, s := range [...]*series{&p.actual, &p.target} {
				var folded series
				for i := range s {
					folded[i/2].merge(s[i])
				}
				*s = folded
			}
		}
	}
}
