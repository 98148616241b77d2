package audit

import (
	"cmp"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
)

// Extent is how many values there were, and the least and greatest.
type Extent struct {
	Count int64 `json:"count"`
	Min   int64 `json:"min"`
	Max   int64 `json:"max"`
}

func (e *Extent) add(value int64) {
	if e.Count++; e.Count == 1 {
		e.Min, e.Max = value, value
	}
	e.Min, e.Max = min(e.Min, value), max(e.Max, value)
}

// Motion is what one axis was told to do.
type Motion struct {
	Axis       int    `json:"axis"`
	Absolute   Extent `json:"absolute,omitzero"`   // targets
	Relative   Extent `json:"relative,omitzero"`   // steps
	Travel     Extent `json:"travel,omitzero"`     // the steps summed, from the last position that was set or else from 0
	Coordinate Extent `json:"coordinate,omitzero"` // numbers
	Rotation   Extent `json:"rotation,omitzero"`   // speeds, to the left below 0
	Stops      int64  `json:"stops,omitzero"`
	Searches   int64  `json:"reference_searches,omitzero"`
}

type motion struct {
	Motion
	position                int64
	positionUnit, speedUnit string
}

func (a *Audit) move(m *module, r *dissect.Row) {
	if r.Axis != decode.None {
		a.moveAxis(m, r.Axis, r)
		return
	}
	for axis := range 6 { // MVP COORD with a mask of motors
		if r.Motor>>axis&1 != 0 {
			a.moveAxis(m, axis, r)
		}
	}
}

func (a *Audit) moveAxis(m *module, axis int, r *dissect.Row) {
	if r.Opcode == decode.RFS && r.Type != 0 {
		return // it only stops or polls a search
	}
	x := m.axes[axis]
	if x == nil {
		if !a.room() {
			return
		}
		x = &motion{Motion: Motion{Axis: axis}}
		m.axes[axis] = x
	}
	switch value := int64(r.Value); {
	case r.Opcode == decode.MST:
		x.Stops++
	case r.Opcode == decode.RFS:
		x.Searches, x.position = x.Searches+1, 0
	case r.Opcode != decode.MVP:
		if x.speedUnit = cmp.Or(r.Unit, x.speedUnit); r.Opcode == decode.ROL {
			value = -value
		}
		x.Rotation.add(value)
	case r.Type == 0:
		x.position, x.positionUnit = value, cmp.Or(r.Unit, x.positionUnit)
		x.Absolute.add(value)
	case r.Type == 1:
		x.position, x.positionUnit = x.position+value, cmp.Or(r.Unit, x.positionUnit)
		x.Relative.add(value)
		x.Travel.add(x.position)
	default:
		x.Coordinate.add(value)
	}
}
