package motion

import "math"

// Jump is a read that lies beyond the axis's reach.
type Jump uint8

// The kinds of jump.
const (
	NoJump   Jump = iota
	Unseen        // something that was not heard has moved the axis
	ToZero        // the count has begun anew, as after a restart
	FromZero      // the same, and the latest order has moved the axis on since
)

// compare holds a read against the envelope. The position is unwrapped, and shown is what the counter says.
func (a *Axis) compare(position, shown Interval, now Moment) Jump {
	wasAway := a.position.distanceTo(position.middle()).Least > slop || !a.position.IsExact() && math.Abs(a.counter.value) > slop
	if !wasAway || !a.fixed.Happened() {
		return NoJump
	}
	isAtZero := shown.widened(a.jitter()).Contains(0)
	hasJustLeftZero := shown.widened(slop).Contains(0) && a.mayRunFromZero(shown, now)
	switch {
	case isAtZero && a.mustHaveRestarted(now):
		return ToZero
	case hasJustLeftZero && a.mustHaveRestarted(now):
		return FromZero
	case !isAtZero && a.hasLeftTarget(position) && !a.motor.ActsAlone:
		return Unseen
	}
	isSureOfRest := a.isHeld() || a.clock.Span(a.rest, a.counter.latest).Least >= startDelay
	isInReach := a.reach(now).widened(slop).meets(position)
	switch {
	case isInReach && !a.isOffLikelyPath(position), a.Rests() && !isSureOfRest, a.motor.ActsAlone:
		return NoJump
	case isAtZero:
		return ToZero
	case a.mayRunFromZero(shown, now):
		return FromZero
	case isInReach:
		return NoJump
	case !a.Rests() && a.path().meets(position):
		a.Retune(now) // it is only quicker than was thought
		a.motor.Unit = AnyAmount
		return NoJump
	}
	return Unseen
}

// hasLeftTarget reports whether an axis is far from a target at which it was read to the count. One that only passes is hardly read there.
func (a *Axis) hasLeftTarget(position Interval) bool {
	wasThere := a.progress == Arriving && a.order.IsSure && a.counter.value == a.order.Target && !a.tookOver
	return wasThere && !position.widened(a.overshoot()).Contains(a.order.Target)
}

// isOffLikelyPath reports whether the first position of a relative move from rest lies far from the way that it should go.
func (a *Axis) isOffLikelyPath(position Interval) bool {
	isFirst := !a.counter.latest.After(a.ordered) && a.order.IsBinding && a.order.Way != 0 && !a.order.IsSure
	path := a.position.to(a.position.Least + a.order.Way).to(a.position.Most + a.order.Way)
	return isFirst && a.fromRest && !path.widened(10*slop).meets(position)
}

// mustHaveRestarted reports whether more than the envelope speaks against a true position of 0.
func (a *Axis) mustHaveRestarted(now Moment) bool {
	wasSilent := a.Silent.After(a.counter.latest)
	if a.Rests() {
		hasSettled := a.clock.Span(a.rest, now).Least >= startDelay
		return a.position.distanceTo(0).Least > slop && (a.isHeld() && (hasSettled || a.motor.IsStepper) || wasSilent)
	}
	goesElsewhere := a.order.Goal == Turn || !a.likelyEnd().widened(slop).Contains(0)
	return a.order.IsBinding && goesElsewhere && (a.saidDone || wasSilent && math.Abs(a.counter.value) > slop)
}

// likelyEnd returns where the order probably takes the axis.
func (a *Axis) likelyEnd() Interval {
	switch {
	case a.order.IsSure:
		return Exactly(a.order.Target)
	case a.order.Way != 0 && !a.tookOver:
		return a.from.plus(a.order.Way)
	}
	return Anywhere
}

// mayRunFromZero reports whether a count that began anew before the latest order can show a position.
func (a *Axis) mayRunFromZero(shown Interval, now Moment) bool {
	if !a.order.IsBinding || a.counter.latest.After(a.ordered) {
		return false
	}
	end := a.order.Target
	switch {
	case a.order.Goal == Turn:
		end = a.heading * infinity
	case a.order.Way != 0:
		end = a.order.Way
	}
	reach := Exactly(0).widened(product(a.fastest, a.clock.Span(a.ordered, now).Most))
	return shown.meets(Exactly(0).to(end).within(reach))
}
