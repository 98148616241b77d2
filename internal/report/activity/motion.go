package activity

import (
	"cmp"
	"fmt"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// Extent is how many values there were, and the least and greatest.
type Extent struct {
	Count int64 `json:"count"`
	Min   int64 `json:"min"`
	Max   int64 `json:"max"`
}

// Add takes a value.
func (e *Extent) Add(value int64) {
	if e.Count == 0 {
		e.Min, e.Max = value, value
	}
	e.Count++
	e.Min, e.Max = min(e.Min, value), max(e.Max, value)
}

// Bare is the unit of what has none.
var Bare dissect.UserUnit

// Text returns such as "2 to 20.5 mm".
func (e Extent) Text(unit dissect.UserUnit) string {
	most := unit.Format(e.Max)
	switch {
	case e.Min == e.Max:
		return most
	case unit.Name == "":
		return fmt.Sprint(e.Min, " to ", most)
	}
	return string(text.AppendScaled(nil, e.Min, unit.Counts)) + " to " + most
}

// Motion is what one axis was told to do.
type Motion struct {
	Axis       int    `json:"axis"`
	Name       string `json:"name,omitempty"`
	Absolute   Extent `json:"absolute,omitzero"`   // targets
	Relative   Extent `json:"relative,omitzero"`   // steps
	Travel     Extent `json:"travel,omitzero"`     // the targets of those steps
	Coordinate Extent `json:"coordinate,omitzero"` // numbers
	Rotation   Extent `json:"rotation,omitzero"`   // speeds, to the left below 0
	Stops      int64  `json:"stops,omitzero"`
	Searches   int64  `json:"reference_searches,omitzero"`
	Aborted    int64  `json:"aborted_searches,omitzero"`
	// TravelGuessed means that not every target in Travel is sure.
	TravelGuessed bool `json:"travel_guessed,omitzero"`

	TravelFromZero          bool             `json:"-"` // a relative move began nobody knows where, which counts as 0
	PositionUnit, SpeedUnit dissect.UserUnit `json:"-"`
}

// order is what a motion command did to one axis, while it waits to be settled.
type order struct {
	axis          *machine.Axis
	stops, aborts bool // the axis, or its reference search
	kind          machine.MoveKind
	asked, target machine.Fact // unknown unless a move began
	unit          dissect.UserUnit
}

func (l *Log) noteOrder(e *machine.Event, step *machine.Step) {
	move := e.Move
	if e.Kind == machine.HomingEnded && move.Refused {
		return // it never began
	}
	o := l.orders.Add(step)
	o.axis = e.Axis
	switch e.Kind {
	case machine.MoveBegan:
		o.kind, o.asked, o.target, o.unit = move.Kind, move.Asked, move.Target, unitOf(step.Row)
	case machine.StopOrdered:
		o.stops = step.Row.Opcode != decode.RFS
	default:
		o.aborts = move.Aborted
	}
}

// countOrders counts those that are settled.
func (l *Log) countOrders() {
	for o, fate := l.orders.Next(); o != nil; o, fate = l.orders.Next() {
		if fate == machine.Rejected {
			continue
		}
		if x := l.motionOf(o.axis); x != nil {
			x.count(o)
		}
	}
}

// motionOf returns nil if there is no room.
func (l *Log) motionOf(a *machine.Axis) *Motion {
	m := l.Of(a.Module)
	x := m.Motions[a.Number]
	if x == nil && l.Room() {
		x = &Motion{Axis: a.Number, Name: a.Name()}
		m.Motions[a.Number] = x
	}
	return x
}

func (x *Motion) count(o *order) {
	switch {
	case o.stops:
		x.Stops++
	case o.aborts && x.Aborted < x.Searches: // a filter may hide the start
		x.Aborted++
	case o.asked.Known(): // or else the operand was in the accumulator
		x.countMove(o)
	}
}

// unitOf returns the unit in which a row gives its value for people, which may be none.
func unitOf(r *dissect.Row) dissect.UserUnit {
	if r.UserUnit.Name != "" || r.Unit == "" {
		return r.UserUnit
	}
	size, name := r.Quantity.Scaled(1)
	return dissect.UserUnit{Name: name, Counts: 1 / size}
}

func (x *Motion) countMove(o *order) {
	asked, unit := o.asked.Value, o.unit
	switch o.kind {
	case machine.Homing:
		x.Searches++
	case machine.Rotation:
		x.SpeedUnit = cmp.Or(unit, x.SpeedUnit)
		x.Rotation.Add(asked)
	case machine.ToCoordinate:
		x.Coordinate.Add(asked)
	case machine.Absolute:
		x.PositionUnit = cmp.Or(unit, x.PositionUnit)
		x.Absolute.Add(asked)
	case machine.Relative:
		x.PositionUnit = cmp.Or(unit, x.PositionUnit)
		x.Relative.Add(asked)
		x.Travel.Add(o.target.Value)
		x.TravelGuessed = x.TravelGuessed || !o.target.IsSure()
		x.TravelFromZero = x.TravelFromZero || !o.target.Known()
	}
}
