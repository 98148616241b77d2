package device

import "math"

// The bits of virtualStops.
const virtualLeftBit, virtualRightBit = 1, 2

// closedOver returns the places between which a switch is closed.
func (a *Axis) closedOver(which Role) (from, to float64) {
	switch which {
	case LeftSwitchState:
		return -Nowhere, a.LeftSwitch + halfCount
	case RightSwitchState:
		return a.RightSwitch - halfCount, Nowhere
	}
	return a.HomeSwitch - a.HomeWidth/2, a.HomeSwitch + a.HomeWidth/2
}

func (a *Axis) closed(which Role) bool {
	from, to := a.closedOver(which)
	return !a.SwitchesBroken && from <= a.shaft && a.shaft <= to
}

func switchAhead(direction float64) Role {
	if direction < 0 {
		return LeftSwitchState
	}
	return RightSwitchState
}

// atLimitSwitch reports whether a switch forbids travel in this direction.
func (a *Axis) atLimitSwitch(direction float64) bool {
	if a.Homing() || !a.closed(switchAhead(direction)) {
		return false
	}
	on, off := RightStopOn, rightStopOff
	if direction < 0 {
		on, off = LeftStopOn, leftStopOff
	}
	return a.get(on) != 0 || a.turnedOff(off)
}

// toVirtualStop returns the distance at which the counter shows the virtual stop ahead.
func (a *Axis) toVirtualStop(direction float64) float64 {
	stop, enableBit := virtualRight, virtualRightBit
	if direction < 0 {
		stop, enableBit = virtualLeft, virtualLeftBit
	}
	if a.get(virtualStops)&enableBit == 0 || a.Homing() {
		return Nowhere
	}
	return direction*(float64(a.get(stop))-a.position) - halfCount
}

func (a *Axis) atVirtualStop(direction float64) bool { return a.toVirtualStop(direction) < 0 }

func (a *Axis) toHardStop(direction float64) float64 {
	if direction < 0 {
		return max(0, a.shaft-a.HardStopLeft)
	}
	return max(0, a.HardStopRight-a.shaft)
}

func (a *Axis) blocked(direction float64) bool { return a.Jammed || a.toHardStop(direction) < nudge }

// reasonToStop returns the bit of StopReason for which the module ends the motion, or 0.
func (a *Axis) reasonToStop(s segment) int {
	switch {
	case a.blocked(s.direction) && a.stallStopArmed(s):
		return Stalled
	case a.get(MaxDeviation) != 0 && math.Abs(a.deviation()) >= a.excessDeviation():
		return Deviated
	}
	return 0
}

func (a *Axis) stallStopArmed(s segment) bool {
	speed := math.Abs(a.speed)
	if a.model.classic {
		mixedDecayIsOff := speed <= float64(a.get(mixedDecay))*a.speedUnit()
		return a.get(StallLevel) != 0 && s.acceleration == 0 && mixedDecayIsOff
	}
	return speed > a.armingSpeed()
}

// armingSpeed returns the speed above which a stall stops the motor.
func (a *Axis) armingSpeed() float64 {
	if a.get(StallSpeed) == 0 {
		return math.Inf(1)
	}
	return float64(a.get(StallSpeed)) * a.speedUnit()
}

// secondsToArming returns how long until a motor that gathers speed has its stall stop armed.
func (a *Axis) secondsToArming(s segment) float64 {
	gain := s.acceleration * s.direction
	shortfall := a.armingSpeed() - math.Abs(a.speed)
	if gain <= 0 || shortfall < 0 {
		return math.Inf(1)
	}
	return (shortfall + nudge) / gain
}

func (a *Axis) deviation() float64 { return a.model.wrap(a.encoder() - a.position) }

// excessDeviation returns the least deviation that is more than the setting allows.
func (a *Axis) excessDeviation() float64 { return float64(a.get(MaxDeviation)) + 1 }

// room returns how far the counter can go before a switch, a stop or the
// encoder may change the motion.
func (a *Axis) room(direction, grip float64) float64 {
	room := Nowhere
	if grip > 0 {
		room = (a.toNextEdge(direction) + nudge) / grip
	}
	if toStop := a.toVirtualStop(direction); toStop >= 0 {
		room = min(room, toStop+nudge)
	}
	drift := direction * (grip*a.EncoderScale - 1) // of the deviation, for each count
	if drift != 0 && a.get(MaxDeviation) != 0 {
		margin := a.excessDeviation() - sign(drift)*a.deviation()
		room = min(room, (margin+nudge)/math.Abs(drift))
	}
	return room
}

// toNextEdge returns how far the shaft is from the next hard stop or edge of a switch.
func (a *Axis) toNextEdge(direction float64) float64 {
	nearest := a.toHardStop(direction)
	for _, which := range [...]Role{LeftSwitchState, RightSwitchState, homeSwitch} {
		from, to := a.closedOver(which)
		for _, edge := range [...]float64{from, to} {
			if ahead := direction * (edge - a.shaft); ahead >= 0 && ahead < nearest {
				nearest = ahead
			}
		}
	}
	return nearest
}
