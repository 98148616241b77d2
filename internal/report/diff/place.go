package diff

import (
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// mostPlaces keeps the places of a run within a few MiB.
const mostPlaces = 1 << 13

// places is where each order falls among the moves of each axis.
type places struct {
	axes   []*movingAxis
	byAxis machine.Per[movingAxis]
	orders map[order]*orderPlaces
	begun  []progress // the moves of the latest request that began any
	size   int
	full   bool
}

// order is a request that changes something, to one module.
type order struct {
	module *machine.Module
	instruction
}

type movingAxis struct {
	*machine.Axis
	moves            int
	running, arrived bool                 // of the latest
	last, before     instruction          // the latest two moves
	left             map[instruction]bool // the moves that another has followed
	whileRunning     []*place             // those taken since the latest move began, while it was not seen to end
}

type orderPlaces struct {
	count  int
	isMove bool
	recurs bool // it has had an effect more than once, and so is no value that is only written again
	among  map[*machine.Axis]*placesAmong
}

// placesAmong is the places of one order among the moves of one axis.
type placesAmong struct {
	first, last int // how many moves came before the order, the first and the latest time
	after       map[instruction]*place
	spacings    map[int]int64 // the frame at which it first came so many moves after it last did
}

// place is the time from the start of one move to that of the axis's next.
type place struct {
	frame            int64 // the first at which the order had an effect here, or 0
	latest           int64 // the frame at which it came in the move that is running, or 0
	during, afterEnd bool  // the order was seen to come while the move ran, or after it
}

// progress is what an event shows of an axis's move.
type progress struct {
	axis             *machine.Axis
	began            int64 // the frame of the move that the event begins, or 0
	ended            bool  // the event is the end of a move
	underWay         int64 // the latest frame that showed that move running
	running, arrived bool  // of the axis's latest move, after the step
}

func progressOf(e *machine.Event) progress {
	latest := e.Axis.Move
	g := progress{axis: e.Axis, ended: e.Kind == machine.MoveEnded, underWay: e.Move.UnderWay.Frame}
	g.running, g.arrived = latest.Active(), !latest.Active() && latest.Outcome == machine.Arrived
	if e.Kind == machine.MoveBegan {
		g.began = e.Move.Start.Frame
	}
	return g
}

// follow takes the progress of a move. Its end shows what came while it ran.
func (p *places) follow(g *progress) {
	axis := p.byAxis.Of(g.axis.Serial)
	axis.running, axis.arrived = g.running, g.arrived
	if g.began != 0 {
		p.begun = slices.DeleteFunc(p.begun, func(other progress) bool { return other.began != g.began })
		p.begun = append(p.begun, *g)
	}
	if !g.ended {
		return
	}
	for _, at := range axis.whileRunning {
		at.during = at.during || g.underWay > at.latest
		at.latest = 0
	}
	axis.whileRunning = axis.whileRunning[:0]
}

// take notes an order that a module carried out.
func (p *places) take(m *machine.Module, in instruction, sent *sentOrder) {
	if p.full || in.Opcode >= tmcl.BootErase && in.Opcode < decode.SoftwareReset {
		return
	}
	isMove, hasEffect := sent.isMove, sent.hasEffect
	o := p.order(order{m, in})
	o.count++
	o.isMove, o.recurs = isMove, o.recurs || hasEffect && o.count > 1
	for _, axis := range p.axes {
		// A move is placed among those of the other axes, and another order for an axis among its own.
		isOwn := axis.Module == m && axis.Number == sent.axis
		if isMove && !isOwn || !isMove && (isOwn || sent.axis == decode.None) {
			p.place(o, axis, sent.frame, hasEffect)
		}
	}
	for _, g := range p.begun {
		if g.began == sent.frame && g.axis.Module == m {
			p.begin(g.axis, in)
		}
	}
	p.full = p.size > mostPlaces
}

func (p *places) order(k order) *orderPlaces {
	o := p.orders[k]
	if o == nil {
		if p.orders == nil {
			p.orders = map[order]*orderPlaces{}
		}
		o = new(orderPlaces)
		p.orders[k] = o
		p.size++
	}
	return o
}

func (p *places) begin(described *machine.Axis, move instruction) {
	axis := p.byAxis.Of(described.Serial)
	if axis.Axis == nil {
		axis.Axis, axis.left = described, map[instruction]bool{}
		p.axes = append(p.axes, axis)
	} else {
		axis.left[axis.last] = true
	}
	axis.moves++
	axis.before, axis.last = axis.last, move
}

func (p *places) place(o *orderPlaces, axis *movingAxis, frame int64, hasEffect bool) {
	among := p.among(o, axis)
	if spacing := axis.moves - among.last; o.count > 1 && among.spacings[spacing] == 0 {
		among.spacings[spacing] = frame
		p.size++
	}
	among.last = axis.moves
	at := p.after(among, axis.last)
	hasEnded := axis.arrived
	if o.isMove && !hasEnded {
		// Moves that run together may start in either order.
		p.after(among, axis.before)
		return
	}
	if !hasEffect {
		return
	}
	if at.frame == 0 {
		at.frame = frame
	}
	at.afterEnd = at.afterEnd || hasEnded
	if axis.running && at.latest == 0 {
		at.latest = frame
		axis.whileRunning = append(axis.whileRunning, at)
	}
}

func (p *places) among(o *orderPlaces, axis *movingAxis) *placesAmong {
	among := o.among[axis.Axis]
	if among == nil {
		if o.among == nil {
			o.among = map[*machine.Axis]*placesAmong{}
		}
		among = &placesAmong{after: map[instruction]*place{}, spacings: map[int]int64{}}
		if o.count == 1 {
			among.first = axis.moves
		}
		o.among[axis.Axis] = among
		p.size++
	}
	return among
}

func (p *places) after(among *placesAmong, move instruction) *place {
	at := among.after[move]
	if at == nil {
		at = new(place)
		among.after[move] = at
		p.size++
	}
	return at
}
