package device

import "math"

const (
	lastCoordinate = 20
	// eepromMotor makes SCO and GCO copy coordinates to and from the EEPROM.
	eepromMotor = 255
)

func (m *Module) coordinateCommand(r Request) Reply {
	switch {
	case r.Type > lastCoordinate:
		return echo(r, WrongType)
	case r.Motor == eepromMotor && r.Opcode != CCO:
		m.copyCoordinates(r)
		return echo(r, OK)
	case r.Motor >= len(m.Axes):
		return echo(r, InvalidValue)
	}
	a := m.Axes[r.Motor]
	switch r.Opcode {
	case SCO:
		a.setCoordinate(r.Type, r.Value)
	case CCO:
		a.setCoordinate(r.Type, a.Position())
	}
	return answer(a.coordinates.ram[r.Type])
}

// copyCoordinates copies one coordinate of every axis, or all for type 0.
func (m *Module) copyCoordinates(r Request) {
	first, last := r.Type, r.Type
	if r.Type == 0 {
		first, last = 1, lastCoordinate
	}
	for _, a := range m.Axes {
		from, to := &a.coordinates.ram, &a.coordinates.eeprom
		if r.Opcode == GCO {
			from, to = to, from
		}
		copy(to[first:last+1], from[first:])
	}
}

func (m *Module) storesCoordinates() bool {
	return m.Model.classic || m.globals.ram[StoreCoordinates] != 0
}

func (a *Axis) setCoordinate(number, position int) {
	a.coordinates.ram[number] = position
	if number != 0 && a.module.storesCoordinates() {
		a.coordinates.eeprom[number] = position
	}
}

// moveToCoordinate is MVP COORD.
func (m *Module) moveToCoordinate(r Request) (status int) {
	if m.Model.brushless {
		return WrongType
	}
	axes := m.selected(r.Motor)
	if len(axes) == 0 || r.Value < 0 || r.Value > lastCoordinate {
		return InvalidValue
	}
	for _, a := range axes {
		a.moveTo(a.coordinates.ram[r.Value])
	}
	if r.Motor&Interpolated != 0 {
		keepPace(axes)
	}
	return OK
}

// selected returns the axes that the motor byte of MVP COORD names.
func (m *Module) selected(motors int) []*Axis {
	isMask := motors&(SeveralMotors|Interpolated) != 0
	var axes []*Axis
	for motor, a := range m.Axes {
		if motor == motors || isMask && motors>>motor&1 != 0 {
			axes = append(axes, a)
		}
	}
	return axes
}

// keepPace slows the axes with shorter ways, so that with equal ramps all arrive together.
func keepPace(axes []*Axis) {
	longest := 0.0
	for _, a := range axes {
		longest = max(longest, math.Abs(a.remaining()))
	}
	for _, a := range axes {
		if way := math.Abs(a.remaining()); way > 0 {
			a.pace = way / longest
		}
	}
}
