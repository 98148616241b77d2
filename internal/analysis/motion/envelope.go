package motion

import "math"

// Envelope is where an axis can be, and when it can arrive.
type Envelope struct {
	Position Interval
	End      Interval // of its move if nothing holds that up, in seconds on the bus's clock
}

// Envelope returns the envelope at a moment that is no earlier than the latest read.
func (a *Axis) Envelope(now Moment) Envelope {
	e := Envelope{Position: a.reach(now), End: Anywhere}
	if a.order.Goal != Reach || !a.order.IsBinding || a.stopped.Happened() || !a.clock.Timed {
		return e
	}
	slack := a.clock.slack()
	e.End = a.duration.plus(a.ordered.At.Seconds()).widened(slack)
	if a.isDisturbed { // it may have ended before its time was counted anew
		e.End.Least = -infinity
	}
	if a.underWay.Happened() {
		e.End.Least = max(e.End.Least, a.underWay.At.Seconds()-slack)
	}
	if a.progress == Arrived && a.motor.IsStepper {
		e.End.Most = min(e.End.Most, a.ended.At.Seconds()+slack)
	}
	return e
}

// speedMargin allows for a module's clock, and for a regulator that overshoots.
const speedMargin = 1.2

// orderedSpeed returns the top speed of the order.
func (a *Axis) orderedSpeed() Interval {
	switch {
	case a.order.Goal == Turn:
		speed := math.Abs(a.order.Speed)
		if a.motor.IsStepper {
			return Exactly(speed)
		}
		return Interval{min(speed, a.motor.Top.Most), speed} // a servo keeps to its limit
	case a.order.Goal != Reach:
		return AnyAmount
	case a.motor.Top == AnyAmount && a.cruise > 0:
		return Interval{a.cruise, infinity}
	}
	return a.motor.Top
}

// countsPerUnit returns the counts a second in one unit of speed.
func (a *Axis) countsPerUnit() Interval {
	if unit := a.motor.Unit.within(a.unit); !unit.isEmpty() {
		return unit
	}
	return a.motor.Unit
}

// plan works out how fast the axis may go under its order, and how long that may take.
func (a *Axis) plan() {
	a.fastest, a.duration = infinity, AnyAmount
	if !a.order.IsBinding {
		return
	}
	top, unit, ramp := a.orderedSpeed(), a.countsPerUnit(), &a.motor.Ramp
	a.fastest = speedMargin * product(max(top.Most, a.carried), unit.Most)
	if a.order.Goal != Reach {
		return
	}
	if !a.tookOver && !a.isDisturbed {
		a.fastest = min(a.fastest, a.speeds(ramp, a.distance.Most).Most)
	}
	if beyondZone := a.distance.Least - a.zone(); beyondZone > 0 {
		a.duration.Least = beyondZone / a.fastest
	}
	if a.distance.Most == infinity {
		return
	}
	up, down := ramp.longest(ramp.Up), ramp.longest(ramp.Down)
	bySettings := infinity
	if slowest := top.Least * unit.Least / speedMargin; slowest > 0 {
		bySettings = trapezoid(a.distance.Most, slowest, up+down)
	}
	a.duration.Most = startDelay + min(bySettings, a.longest(ramp, a.distance.Most))
	if a.tookOver {
		a.duration.Most += up + 2*down // it may first have to brake, and come back
	}
}

// isHeld reports whether an axis at rest has orders that keep it there.
func (a *Axis) isHeld() bool { return a.order.IsBinding || a.stopped.Happened() }

// drift returns how far the axis can have gone since its position was fixed.
func (a *Axis) drift(now Moment) float64 {
	return product(a.fastest, a.clock.Span(a.fixed, now).Most) + a.jitter()
}

// reach returns where the axis can be, even if something holds it up.
func (a *Axis) reach(now Moment) Interval {
	switch {
	case !a.Rests():
		return a.position.widened(a.drift(now)).within(a.path())
	case a.motor.IsStepper:
		return a.position
	case a.progress == Arrived && a.order.IsSure:
		return a.position.to(a.order.Target).widened(a.overshoot())
	}
	return a.position.widened(slop)
}

// path returns the positions that the order leads through, however fast.
func (a *Axis) path() Interval {
	mayGoOtherWay := !a.fromRest && !a.headsOn
	switch {
	case !a.order.IsBinding || mayGoOtherWay:
		return Anywhere
	case a.order.Goal == Turn && a.headsOn && a.heading > 0:
		return Interval{a.position.Least - slop, infinity}
	case a.order.Goal == Turn && a.headsOn:
		return Interval{-infinity, a.position.Most + slop}
	case a.order.Goal != Reach || !a.order.IsSure:
		return Anywhere
	}
	path := a.position.to(a.order.Target).widened(a.overshoot())
	if mayBrakeTooLate := a.tookOver || a.isDisturbed || a.stopped.Happened(); mayBrakeTooLate {
		return path.widened(product(a.fastest, a.motor.longest(a.motor.Down)+a.motor.longest(a.motor.Up)) / 2)
	}
	return path
}

// overshoot returns how far past its target a regulator may swing.
func (a *Axis) overshoot() float64 {
	const shareOfMove = 1.0 / 8
	if a.motor.IsStepper {
		return a.motor.Tolerance
	}
	return max(10*slop, shareOfMove*a.way())
}

// Overdue reports whether the axis had not arrived when it must have, with no sign that it still moves.
func (a *Axis) Overdue() bool {
	if a.order.Goal != Reach || !a.order.IsBinding || a.progress != Going || !a.underWay.Happened() {
		return false
	}
	return a.clock.Span(Later(a.ordered, a.movedAt), a.underWay).Least > a.duration.Most
}

// Ordered returns when the axis was first given its present order, and how many seconds that may take.
func (a *Axis) Ordered() (Moment, Interval) { return a.ordered, a.duration }
