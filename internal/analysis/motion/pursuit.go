package motion

import (
	"cmp"
	"math"
	"time"
)

// Progress says how far an order has been carried out.
type Progress uint8

// The degrees of progress. A later read may set Over and Arriving back to Going.
const (
	Going    Progress = iota // or nothing shows otherwise
	Over                     // the axis is at rest, and the reads do not show where
	Arriving                 // it has arrived, unless it was only passing or pausing
	Arrived
)

// pursuit is the latest order, and what the reads have shown since. An order that only repeats it begins no new one.
type pursuit struct {
	order        Order
	ordered      Moment   // or when the ramp last changed
	stopped      Moment   // when the host told the axis to stop
	urged        Moment   // since when orders in a row have wanted it to move
	from         Interval // where it was
	distance     Interval
	farthestSeen float64 // from the target
	heading      float64 // 1 or -1, or 0 if that is unknown

	fromRest    bool // surely
	tookOver    bool // the order before was probably still being carried out
	isDisturbed bool // its time says nothing of other moves

	progress   Progress
	ended      Moment        // the read that showed that
	underWay   Moment        // the latest sign that it had not arrived
	pollPeriod time.Duration // the shortest between two such signs, or 0
	notYet     Moment        // the latest time that the module said so
	saidDoneAt Moment
	saidDone   bool // the module said that it had arrived, too early or after a silence

	moving  Moment // the latest sign of motion
	movedAt Moment // it has surely moved at or after this
	headsOn bool   // it was last seen to move the way that it was told
	headway headway
	pace    float64 // its mean counts a second so far, at least
	travel  travel

	stand  stand
	swings Swings

	fastest  float64  // counts a second
	duration Interval // from ordered, if nothing holds it up
}

// Obey takes a motion command other than a stop.
func (a *Axis) Obey(o Order, now Moment) {
	o.Target = a.unwrap(o.Target)
	isUrged := a.isUrged()
	if isUrged && o == a.order && o.Way == 0 && o.Goal != Search {
		return
	}
	a.learn()
	a.pairBeforeFirstOrder()
	next := pursuit{order: o, ordered: now, urged: now, from: a.origin(now), tookOver: !a.hasFinished(now)}
	next.fromRest = a.Rests() || a.order.IsBinding && !next.tookOver
	if isStreamed := isUrged && a.clock.Span(a.ordered, now).Least < startDelay; isStreamed {
		next.urged, next.stand = a.urged, a.stand
	}
	if next.fromRest || a.stopped.Happened() {
		a.sag = Sag{}
	}
	if next.fromRest {
		a.carried = 0
	} else {
		a.carried = max(a.carried, a.orderedSpeed().Most)
	}
	if !a.Rests() {
		a.position = a.reach(now)
	}
	heading := a.heading
	a.pursuit, a.rest, a.fixed = next, Moment{}, now
	a.aim()
	if a.heading != heading || heading == 0 {
		a.turnedAt = max(a.from.Least, min(a.counter.value, a.from.Most))
	}
}

// hasFinished reports whether the axis has probably come to rest since its order, or nothing shows that it had one.
func (a *Axis) hasFinished(now Moment) bool {
	if a.order.Goal == Unknown || a.Rests() || a.progress != Going {
		return !a.moving.After(a.stand.until) || a.Rests() || a.progress != Going
	}
	return a.clock.Span(a.ordered, now).Least >= a.duration.Most
}

// origin returns where the axis probably is as it gets a new order.
func (a *Axis) origin(now Moment) Interval {
	wasJustRead := a.clock.Together(a.counter.latest, now) || a.StandsAtPosition()
	switch {
	case a.RestsAtKnownPlace():
		return a.position
	case !a.hasFinished(now):
	case a.counter.latest.Happened() && (wasJustRead || a.order.Goal == Unknown):
		return Exactly(a.counter.value)
	case a.order.IsSure && a.order.IsBinding && !a.stopped.Happened() && !a.saidDone:
		return Exactly(a.order.Target)
	}
	return a.reach(now)
}

// IsRepeat reports whether the order at a moment only repeated the one before.
func (a *Axis) IsRepeat(at Moment) bool { return at.After(a.ordered) }

// Revise takes what has since been learned of the latest order.
func (a *Axis) Revise(o Order) {
	o.Target = a.unwrap(o.Target)
	a.order = o
	a.aim()
}

// Stop takes an order to stop. What the axis did before still counts against the order that it had.
func (a *Axis) Stop(isBinding bool, now Moment) {
	if !isBinding {
		a.order.IsBinding = false
	} else if !a.stopped.Happened() {
		a.stopped = now
	}
}

// isUrged reports whether the axis is known to be wanted elsewhere than it is.
func (a *Axis) isUrged() bool {
	isOpen := a.order.IsBinding && a.progress == Going && !a.stopped.Happened()
	return isOpen && (a.order.Goal == Turn || a.underWay.Happened())
}

// aim works out how far and which way the order sends the axis.
func (a *Axis) aim() {
	o := &a.order
	a.distance, a.heading = AnyAmount, 0
	switch {
	case o.Goal == Turn:
		a.heading = sign(o.Speed)
	case o.Goal != Reach:
	case o.IsSure && (a.from.IsExact() || o.Way == 0):
		a.distance = a.from.distanceTo(o.Target)
		if a.distance.Least > 0 {
			a.heading = sign(o.Target - a.from.Least)
		}
	case o.Way != 0 && !a.tookOver:
		a.distance, a.heading = Exactly(math.Abs(o.Way)), sign(o.Way)
	case o.Way != 0:
		a.heading = sign(o.Way)
	}
	a.plan()
}

// retime lets the time of a move count anew, since its ramp has changed.
func (a *Axis) retime(now Moment) {
	if a.order.Goal == Unknown || a.order.Goal == Search || a.progress != Going || a.Rests() {
		return
	}
	a.carried = max(a.carried, a.orderedSpeed().Most)
	a.ordered, a.urged, a.distance.Least = now, now, 0
	a.isDisturbed, a.fromRest = true, false
	a.headway, a.pace = headway{}, 0
}

// learn makes a precedent of the order that is now past.
func (a *Axis) learn() {
	isClean := a.order.Goal == Reach && a.order.IsBinding && !a.tookOver && !a.isDisturbed
	if !isClean || a.progress < Arriving || !a.distance.IsExact() || a.distance.Least <= a.zone() {
		return
	}
	a.isDisturbed = true // so that it counts once
	a.learnUnit(a.distance.Most)
	a.learnBraking()
	if took := a.clock.Span(a.ordered, a.ended).Most; took < infinity {
		a.add(precedent{ramp: a.motor.Ramp, distance: a.distance.Most, longest: took, progress: a.headway})
	}
}

// Progress returns how far the latest order has been carried out, and the read that showed its end.
func (a *Axis) Progress() (Progress, Moment) { return a.progress, a.ended }

// UnderWay returns the latest sign that the order had not yet been carried out.
func (a *Axis) UnderWay() Moment { return a.underWay }

// CannotHaveLookedAgain reports whether a host that polls has had no time for another look since the axis was under way.
func (a *Axis) CannotHaveLookedAgain(now Moment) bool {
	period := cmp.Or(a.pollPeriod, (a.underWay.At-a.ordered.At)*2/3)
	return a.clock.Together(a.underWay, now) || a.underWay.After(a.Silent) && now.At-a.underWay.At < period/2
}

// Moving returns the latest sign of motion since the order.
func (a *Axis) Moving() Moment { return a.moving }

// LastMoved returns a moment at or after which the axis has surely moved.
func (a *Axis) LastMoved() Moment { return a.movedAt }

// IsAtTarget reports whether the axis is known to be where it was sent.
func (a *Axis) IsAtTarget() bool {
	return a.order.HasTarget && a.position.IsExact() && a.position.widened(a.zone()).Contains(a.order.Target)
}

// WasCutShort reports whether a read since the host's stop shows that the order had not been carried out.
func (a *Axis) WasCutShort() bool {
	return a.stopped.Happened() && a.underWay == a.stopped && a.order.IsBinding && a.order.IsSure
}

// MovedSince reports whether the axis has surely moved at or after a moment.
func (a *Axis) MovedSince(m Moment) bool { return a.movedAt.Happened() && !m.After(a.movedAt) }

// Heading returns 1 if the order makes the position count up, -1 if down, and 0 if that is unknown.
func (a *Axis) Heading() int {
	if left := a.order.Target - a.counter.value; a.order.IsLikely && a.counter.latest.After(a.ordered) && left != 0 {
		return int(sign(left))
	}
	return int(a.heading)
}

// Distance returns how far the order makes the axis go.
func (a *Axis) Distance() Interval { return a.distance }

// IsUnderWay reports whether the order cannot have been carried out by now.
func (a *Axis) IsUnderWay(now Moment) bool {
	switch {
	case !a.order.IsBinding || a.progress != Going:
		return false
	case a.order.Goal == Search: // only the module says that for sure, since a search ends at a crawl
		return a.clock.Together(a.notYet, now) || a.clock.Timed && a.clock.Together(a.ordered, now)
	case a.order.Goal == Turn, a.clock.Together(a.underWay, now):
		return true
	}
	return a.clock.Span(a.ordered, now).Most < a.duration.Least || a.isOutOfReach(now)
}

func (a *Axis) isOutOfReach(now Moment) bool {
	return a.order.IsSure && a.fixed.Happened() && !a.reach(now).widened(a.zone()).Contains(a.order.Target)
}

func (a *Axis) end(p Progress, now Moment) {
	if a.progress == Going {
		a.ended = now
	}
	a.progress = p
	if p == Arrived {
		a.comeToRest(now, now)
	}
}

// goOn takes a sign that the order has not been carried out.
func (a *Axis) goOn(now Moment) {
	if a.order.Goal == Unknown || a.progress == Arrived {
		return
	}
	a.progress, a.ended, a.saidDone = Going, Moment{}, false
	if a.underWay.Happened() && !a.clock.Together(a.underWay, now) && (a.pollPeriod == 0 || now.At-a.underWay.At < a.pollPeriod) {
		a.pollPeriod = now.At - a.underWay.At
	}
	a.underWay = now
	if a.stopped.Happened() {
		a.underWay = a.stopped
	} else {
		a.rest = Moment{}
	}
}
