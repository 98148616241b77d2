package diagnosis

import (
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

// Limits that keep the page small, however much is on the bus.
const (
	maxLanes  = 64
	maxAxes   = 96
	maxValues = 384
)

// charts gathers what the page draws. It holds a history for each set of buses
// that were heard at one time, so that captures from different days do not share an axis.
type charts struct {
	budget
	analysis  *analysis.Analysis
	histories []*history
	buses     []*busHistory
	readings  machine.Per[reading] // of each setting
	packed    []*scopeView         // the histories, once a page has been written
}

// budget counts what all histories together hold.
type budget struct {
	laneCount, axisCount, valueCount int
	omitted                          bool
	fresh                            int // spans in the present batch
}

// admit counts one more of something, if there is room for it.
func (b *budget) admit(count *int, limit int) bool {
	if *count >= limit {
		b.omitted = true
		return false
	}
	*count++
	return true
}

// lane is one module's history.
type lane struct {
	bus             *busHistory
	module          *machine.Module // nil for what belongs to no module
	traffic, faults series
	axes            []*axisHistory
	values          []*value
}

func newCharts(a *analysis.Analysis) *charts { return &charts{analysis: a} }

func (c *charts) add(step *machine.Step) {
	bus := c.bus(step)
	if bus == nil {
		return
	}
	if step.Row != nil {
		bus.addRow(step)
	}
	// The read that gives a restart away is the first after it, so lines are cut first.
	for _, e := range step.Events {
		if e.Kind == machine.Restarted {
			bus.cutAtRestart(e.Module)
		}
	}
	for _, e := range step.Events {
		if l := bus.lane(e.Module); l != nil {
			c.addValue(l, e)
			l.addMotion(e)
		}
	}
	for _, move := range step.Listed {
		if l := bus.lane(move.Axis.Module); l != nil && l.axis(move.Axis) != nil {
			l.axis(move.Axis).end(bus, move)
		}
	}
	if c.fresh >= batchSpans {
		c.endBatch()
	}
}

// bus returns the history of a step's bus, or nil if it has had no row or there are too many.
func (c *charts) bus(step *machine.Step) *busHistory {
	for _, b := range c.buses {
		if b.Bus == step.Bus {
			return b
		}
	}
	if step.Row == nil {
		return nil
	}
	if len(c.buses) == maxLanes {
		c.omitted = true
		return nil
	}
	b := newBusHistory(c.historyFor(step.Row), step.Bus)
	c.buses = append(c.buses, b)
	return b
}

// historyFor returns the history that a new bus joins.
func (c *charts) historyFor(r *dissect.Row) *history {
	for _, h := range c.histories {
		if h.isNear(r.Time) {
			return h
		}
	}
	h := newHistory(&c.budget, r)
	c.histories = append(c.histories, h)
	return h
}

// locate returns the bus and the position of a finding, or nil if it has no place in the plots.
func (c *charts) locate(f findings.Finding) (*busHistory, int64) {
	for _, b := range c.buses {
		if at, ok := b.locate(f); ok && b.Name == f.Bus {
			return b, at
		}
	}
	return nil, 0
}

func (b *busHistory) addRow(step *machine.Step) {
	r := step.Row
	at := b.advance(r.Kind == decode.Gap)
	if b.inGap {
		for _, l := range b.lanes {
			l.cutSince(at)
		}
		return
	}
	l := b.lane(step.Module)
	if l == nil {
		return
	}
	l.traffic.tally(at)
	if r.Outcome == decode.Garbled || slices.ContainsFunc(r.Findings, isFault) {
		l.faults.add(instant(at, 0))
	}
}

func isFault(code string) bool { return findings.Lookup(code).Severity != findings.Note }

// lane returns the lane of a module, which is new at first, or nil if there are too many.
func (b *busHistory) lane(m *machine.Module) *lane {
	for _, l := range b.lanes {
		if l.module == m {
			return l
		}
	}
	h := b.history
	if !h.admit(&h.laneCount, maxLanes) {
		return nil
	}
	l := &lane{bus: b, module: m, traffic: series{history: h}, faults: series{history: h}}
	b.lanes = append(b.lanes, l)
	h.lanes = append(h.lanes, l)
	return l
}

// cutAtRestart leaves no line over the time in which a module may have restarted.
func (b *busHistory) cutAtRestart(m *machine.Module) {
	since := b.last
	if !m.Restart.Asked && m.Restart.LastWell.Happened() {
		since = b.position(m.Restart.LastWell)
	}
	if l := b.lane(m); l != nil {
		l.cutSince(since)
	}
}

func (l *lane) cutSince(at int64) {
	for _, v := range l.values {
		v.cutSince(at)
	}
	for _, a := range l.axes {
		a.dropTargets()
	}
}
