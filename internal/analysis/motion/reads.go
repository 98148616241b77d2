package motion

import "math"

// gauge follows a count, and since when that has stayed the same.
type gauge struct {
	value         float64
	mark          float64 // where it came to stand
	since, latest Moment
	before        Moment // the read before the latest
}

// take reports whether a read shows motion. A blocked servo jitters and is
// pushed back, but gets no further.
func (g *gauge) take(value, heading, jitter float64, now Moment) (moved bool) {
	change := value - g.mark
	isPushedBack := jitter > 0 && change*heading < 0 && math.Abs(change) <= slop
	moved = g.latest.Happened() && math.Abs(change) > jitter && !isPushedBack
	if moved || !g.latest.Happened() {
		g.mark, g.since = value, now
	}
	g.value, g.before, g.latest = value, g.latest, now
	return moved
}

// ReadPosition takes a read of the position counter. After a jump, nothing has been learned from it.
func (a *Axis) ReadPosition(shown float64, now Moment) Jump {
	position := a.unwrap(shown)
	if jump := a.compare(Exactly(position), Exactly(shown), now); jump != NoJump {
		return jump
	}
	last := a.counter.value
	moved := a.counter.take(position, a.heading, a.jitter(), now)
	if !a.from.IsExact() && a.order.Goal != Unknown && !a.tookOver && !a.moving.Happened() && a.clock.Together(a.ordered, now) && a.clock.Timed {
		a.from, moved = Exactly(position), false // it has had no time to leave
		a.aim()
	}
	left := math.Abs(position - a.position.middle())
	a.position, a.fixed = Exactly(position), now
	a.sampleUnit(position-last, now)
	switch {
	case moved && a.Rests():
		if !a.isHeld() && left > a.jitter() {
			a.rest, a.stand = Moment{}, stand{}
		}
	case moved:
		a.changed(a.counter.before, position-last, now)
	case a.order.Goal == Search && shown == 0 && !a.counter.before.After(a.ordered): // it may have left home and come back
	case a.counter.before.Happened():
		a.stood(a.counter.since, now, false)
	}
	switch a.order.Goal {
	case Reach:
		a.watchSwings(position, now)
		a.approach(position, now)
	case Search:
		a.search(shown, moved, now)
	}
	a.pairWithEncoder()
	return NoJump
}

// changed takes a count that has changed since an earlier read.
func (a *Axis) changed(before Moment, change float64, now Moment) {
	isWithinOrder := before.After(a.ordered)
	if !isWithinOrder && (!a.from.IsExact() || a.from.distanceTo(a.counter.value).Least <= a.jitter()) {
		return // an earlier order may have taken it there
	}
	// Speed 0, and then the position: it went there before it stopped.
	stoppedAfter := a.stand.since.After(before) && (a.clock.Together(a.stand.until, now) || a.stand.lasted(a.clock) >= pause)
	if !stoppedAfter {
		a.stand = stand{}
	}
	if a.progress == Over && !stoppedAfter && !a.saidDone {
		a.progress, a.ended = Going, Moment{}
	}
	a.moving, a.movedAt = now, Later(a.movedAt, Later(before, a.ordered))
	a.headsOn = change*a.heading > 0 && (isWithinOrder || !a.tookOver)
	if isWithinOrder && !a.from.IsExact() {
		a.pace = max(a.pace, math.Abs(change)/a.clock.Span(before, now).Most)
	}
	a.measure(now)
}

// measure learns from how far the axis has come.
func (a *Axis) measure(now Moment) {
	if !a.from.IsExact() || a.tookOver || a.isDisturbed || !a.order.IsBinding || a.order.Goal == Search {
		return
	}
	covered, span := math.Abs(a.counter.value-a.from.Least), a.clock.Span(a.ordered, now)
	a.pace = max(a.pace, covered/span.Most)
	if top := a.orderedSpeed().Most; a.fromRest && top > 0 {
		a.unit.Least = max(a.unit.Least, a.pace/top/speedMargin)
	}
	if isShort := a.order.Goal == Turn || covered < a.distance.Least-a.zone(); isShort && !a.stand.since.Happened() {
		a.headway = headway{covered: covered, seconds: span.Least}
	}
}

// approach holds a position against the target.
func (a *Axis) approach(position float64, now Moment) {
	o := &a.order
	if !o.HasTarget {
		return
	}
	left := math.Abs(o.Target - position)
	a.farthestSeen = max(a.farthestSeen, left)
	if a.progress == Arrived {
		return
	}
	isStill := a.stand.isCurrent(a.clock, now) && !a.mayYetSwing()
	// A servo whose tolerance is unknown may stand a little off.
	mayCreep := (position-a.counter.mark)*a.heading > 0 && a.stand.lasted(a.clock) < pause
	hasSettled := a.motor.IsServo && a.motor.Tolerance == 0 && left <= settlingTolerances*servoJitter && isStill && !mayCreep && a.moving.Happened()
	// A doubtful target is proved by an axis that went there, not by one that was there.
	wentThere := a.moving.Happened() || !a.from.IsExact() && o.Target != 0
	switch {
	case left > a.Tolerance() && !hasSettled:
		if isShort := left > a.zone() && !a.mayCreepIn(left); isShort && o.IsSure {
			a.goOn(now)
		} else if isShort && o.IsLikely && !a.saidDone {
			a.progress, a.ended = Going, Moment{}
		}
	case !o.IsSure && !wentThere:
	case a.motor.IsStepper && !a.tookOver || isStill:
		a.end(Arrived, now)
	case a.isPassing() && a.clock.Together(a.speed.at, now), a.clock.Together(a.notYet, now) && a.motor.IsServo:
		a.goOn(now)
	default:
		a.end(Arriving, now)
	}
}

// mayYetSwing reports whether a servo that seems to stand has lately said that it has not arrived.
// Reads of one that swings may be alike by chance, so its own word counts for a while.
func (a *Axis) mayYetSwing() bool {
	return !a.motor.IsStepper && a.order.Goal == Reach && a.notYet.After(a.counter.before) && a.stand.lasted(a.clock) < startDelay
}

// mayCreepIn reports whether a speed of 0 may only be the last of the ramp, rounded down.
func (a *Axis) mayCreepIn(left float64) bool {
	const lastCounts = 32
	return a.progress != Going && left <= lastCounts && a.counter.since == a.counter.latest
}

// search takes a position during a reference search, which ends at 0.
func (a *Axis) search(shown float64, moved bool, now Moment) {
	switch {
	case a.progress == Arrived || a.stopped.Happened():
	case shown != 0 && (moved || a.progress != Going):
		a.goOn(now)
	case shown != 0 || !a.moving.Happened() && !moved:
	case a.stand.isCurrent(a.clock, now) || a.progress == Arriving:
		a.Homed(now)
	case a.underWay.Happened():
		a.end(Arriving, now)
	}
}

// Homed takes the end of a reference search.
func (a *Axis) Homed(now Moment) {
	a.end(Arrived, now)
	a.placeAt(0, now)
	a.heading, a.shaft = 0, gauge{}
	a.Encoder.LoseOffset()
}

// servoRestSpeed is the most rpm that a servo reads while it stands.
const servoRestSpeed = 3

func (a *Axis) isFast(speed float64) bool {
	return speed != 0 && (!a.motor.IsServo || math.Abs(speed) > servoRestSpeed)
}

// isPassing reports whether the latest speed is more than that of an axis which settles on its target.
func (a *Axis) isPassing() bool {
	const settlingSpeed = 20 * servoRestSpeed
	return a.isFast(a.speed.value) && (a.motor.IsStepper || math.Abs(a.speed.value) > settlingSpeed)
}

// ReadSpeed takes a read of the actual speed.
func (a *Axis) ReadSpeed(speed float64, now Moment) {
	before := a.speed
	a.speed = reading{speed, now}
	if a.order.Goal != Unknown && !a.Rests() {
		a.travel.take(math.Abs(speed), a.ordered, now)
		a.carried = min(a.carried, max(math.Abs(speed), servoRestSpeed))
		a.watchSag(speed, now)
	}
	if a.order.Goal == Reach && !a.motor.IsStepper && !a.counter.latest.After(a.ordered) && !a.stopped.Happened() {
		a.swings.BySpeed = true
		a.swings.take(speed, clearSwing*servoRestSpeed, a.clock, now)
	}
	if !a.isFast(speed) {
		a.readZeroSpeed(now)
		return
	}
	// Near its target a servo may hunt at any speed.
	passesThrough := a.isPassing() && a.clock.Together(a.ended, now)
	if a.progress == Arrived || a.progress == Arriving && a.IsAtTarget() && !passesThrough {
		return
	}
	if a.Rests() && !a.isHeld() {
		a.rest = Moment{}
	}
	a.stand, a.moving, a.movedAt = stand{}, now, now
	a.headsOn = speed*a.heading > 0 && (a.order.Goal != Turn || a.headsOn)
	if a.motor.IsStepper || a.order.Goal != Reach || a.progress != Going || !a.isNearTarget() {
		a.goOn(now)
	}
	if a.order.Goal == Reach && !a.tookOver && a.travel.levelsOff(a.clock, before, a.speed) {
		a.cruise = max(a.cruise, a.travel.peak)
	}
}

// isNearTarget reports whether the axis may be only settling, for all that its position shows.
func (a *Axis) isNearTarget() bool {
	return a.order.HasTarget && a.counter.latest.After(a.ordered) && math.Abs(a.order.Target-a.counter.value) <= a.zone()
}

func (a *Axis) readZeroSpeed(now Moment) {
	const clearly = 10 // times the speed that reads as 0
	tooSlowToShow := a.motor.IsServo && a.isUrged() && a.orderedSpeed().Most < clearly*servoRestSpeed
	if tooSlowToShow {
		return
	}
	a.stood(now, now, true)
	if a.progress == Arriving && a.clock.Together(a.ended, now) && a.counter.latest == a.ended && !a.mayYetSwing() {
		a.confirmArrival(now)
	}
	if a.progress != Going || a.stopped.Happened() || !a.stand.isPastStart {
		return
	}
	wasSilent := a.Silent.After(Later(a.underWay, a.ordered)) // it may have restarted
	switch {
	case a.order.Goal == Search && a.clock.Together(a.counter.latest, now):
		a.search(a.counter.value, false, now)
	case a.order.Goal == Search && a.moving.Happened() && !wasSilent:
		a.end(Arriving, now)
	case a.order.Goal == Search:
		a.end(Over, now)
	case a.order.Goal != Reach || a.isShort():
	case a.order.IsBinding && !wasSilent && a.hasGoneAllTheWay():
		a.end(Arriving, now)
	default:
		a.end(Over, now)
	}
}

func (a *Axis) confirmArrival(now Moment) {
	if a.order.Goal == Search {
		a.Homed(now)
	} else {
		a.end(Arrived, now)
	}
}

// NotYet takes the module's word that the axis has not arrived, or still searches.
func (a *Axis) NotYet(now Moment) {
	if a.order.Goal == Unknown || a.stopped.Happened() {
		return
	}
	a.notYet = now
	if a.progress == Arrived {
		return
	}
	a.goOn(now)
	if a.distance.IsExact() && !a.counter.latest.After(a.ordered) && !a.tookOver && !a.stand.since.Happened() {
		a.headway = headway{covered: a.distance.Most, seconds: a.clock.Span(a.ordered, now).Least}
	}
}

// Done takes the module's word that the axis is at its target.
func (a *Axis) Done(now Moment) {
	if !a.notYet.After(a.saidDoneAt) { // twice in a row, so that it is not just passing
		a.swings = Swings{}
	}
	a.saidDoneAt = now
	if a.order.Goal != Reach || a.progress == Arrived || a.stopped.Happened() {
		return
	}
	// After a restart an axis is at its target too, since both are 0.
	isTooEarly := a.clock.Span(a.ordered, now).Most < a.duration.Least || a.order.IsBinding && a.isOutOfReach(now)
	wasSilent := a.Silent.After(Later(a.underWay, a.ordered)) && a.progress != Arriving
	if isTooEarly || wasSilent {
		a.end(Over, now)
		a.saidDone = true
		return
	}
	a.end(Arrived, now)
	if a.order.IsSure {
		a.placeAt(a.order.Target, now)
	} else if !a.clock.Together(a.counter.latest, now) {
		a.position = Anywhere
	}
	a.pairWithEncoder()
}
