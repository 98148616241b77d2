// Package motion says where an axis can be and when it can arrive.
//
// From the orders, the ramp, the last reads and earlier moves, an [Axis] keeps an
// [Envelope]. What is unknown widens that, so a missing setting costs sharpness
// and not truth. Each read is compared with it:
//
//	within the envelope          all is well, and the envelope narrows
//	beyond the axis's reach      a [Jump]: a restart, or something unseen moved it
//	short of where it must be    it is slow or stands: a [Sag], a [Stand], or Overdue
//	at rest, by any read         the move or the search has ended: see [Progress]
//
// The package knows nothing of TMCL. Positions are in counts and times in
// seconds, and speeds are in the module's own unit unless they say otherwise.
package motion

import "math"

// Motor is what is known of an axis's kind and settings.
type Motor struct {
	Ramp
	IsStepper, IsServo bool    // neither, if the model is unknown
	Tolerance          float64 // how near its target the module counts it as there, or 0 if that is unknown
	FullStep           float64 // in counts, or 0 if that is unknown
	CounterRange       float64 // the position wraps round within this
	// MayRunBlind means that it may turn in open loop, with nothing to measure that.
	MayRunBlind bool
	// ActsAlone means that its module may move it with no order on the bus.
	ActsAlone bool
}

// Goal is the kind of an order.
type Goal uint8

// The goals.
const (
	Unknown Goal = iota // no order has shown, or its effect is not known
	Reach               // a position
	Turn                // at a speed other than 0
	Search              // for a reference
)

// Order is what an axis was told.
type Order struct {
	Goal Goal
	// IsBinding means that the module took it, and that nothing else moves the axis.
	IsBinding bool
	Speed     float64 // of a Turn

	Way    float64 // how far a relative move goes, or 0
	Target float64
	// A target may be a guess, likely or sure. Each implies the one before.
	HasTarget, IsLikely, IsSure bool
}

// Axis follows one axis.
type Axis struct {
	Encoder Encoder
	// Silent is when its module last owed a reply and gave none.
	Silent Moment

	clock *Clock
	motor Motor
	experience

	position Interval // as of fixed
	fixed    Moment
	rest     Moment // since when it rests, if it does

	turnedAt float64 // where it last got an order to go the other way

	counter, shaft gauge
	speed          reading
	sag            Sag // it lasts over the orders of a host that streams them
	// carried is the most speed that it may have left from earlier orders.
	carried float64

	pursuit
}

// reading is a value that was read.
type reading struct {
	value float64
	at    Moment
}

// Init readies an axis of which nothing is known.
func (a *Axis) Init(clock *Clock) {
	a.clock, a.motor = clock, Motor{Ramp: UnknownRamp, CounterRange: 1 << 32}
	a.forgetExperience()
	a.LoseTrack()
}

// Motor returns the kind and the settings that were last given.
func (a *Axis) Motor() *Motor { return &a.motor }

// SetMotor takes the axis's kind and settings.
func (a *Axis) SetMotor(m Motor, now Moment) {
	if m == a.motor {
		return
	}
	if m.Ramp != a.motor.Ramp {
		a.learn()
		a.retime(now)
		a.braking, a.isDisturbed = 0, true
	}
	if m.Top != a.motor.Top {
		a.cruise = 0
	}
	a.motor = m
	a.plan()
}

// Retune takes a changed setting that may bear on the ramp in a way that Motor does not hold.
func (a *Axis) Retune(now Moment) {
	a.forgetExperience()
	a.isDisturbed = true
	a.retime(now)
	a.plan()
}

// LoseTrack gives up what an order that was not heard may have changed.
func (a *Axis) LoseTrack() {
	a.position, a.fixed, a.rest = Anywhere, Moment{}, Moment{}
	a.counter, a.shaft, a.speed = gauge{}, gauge{}, reading{}
	a.carried, a.sag = infinity, Sag{}
	a.pursuit = pursuit{}
	a.plan()
	a.Encoder.LoseOffset()
}

// SetPosition takes a write of the position counter. Unless the axis is known to
// stay, it may then run back to the target that it had.
func (a *Axis) SetPosition(position float64, stays bool, now Moment) {
	a.learn()
	a.setCounter(position, now)
	a.pursuit = pursuit{stopped: a.stopped, heading: a.heading}
	if !stays {
		a.rest, a.stopped, a.carried = Moment{}, Moment{}, infinity
	}
	a.plan()
}

// SetPositionInMotion takes such a write while an order is being carried out, and what that order now is.
func (a *Axis) SetPositionInMotion(position float64, o Order, now Moment) {
	a.setCounter(position, now)
	a.from, a.tookOver, a.fromRest, a.headsOn = Anywhere, true, false, false
	o.Way = 0
	a.Revise(o)
}

func (a *Axis) setCounter(position float64, now Moment) {
	if position != 0 && position == a.shaft.value {
		a.Encoder.takeCopy(&a.motor)
	}
	if a.RestsAtKnownPlace() {
		a.Encoder.shift += a.position.Least - position
		a.turnedAt -= a.position.Least - position
	} else {
		a.turnedAt = position
		a.Encoder.LoseOffset()
	}
	a.placeAt(position, now)
}

// placeAt takes a position that was not read.
func (a *Axis) placeAt(position float64, now Moment) {
	a.position, a.fixed = Exactly(position), now
	a.counter = gauge{value: position, mark: position, since: now, latest: now}
}

// RestAtZero takes a restart that no order has followed.
func (a *Axis) RestAtZero(now Moment) {
	a.SetPosition(0, true, now)
	a.rest, a.stopped, a.carried = now, now, 0
}

// Rests reports whether the axis stands, and was not told to leave.
func (a *Axis) Rests() bool { return a.rest.Happened() }

// StandsSince returns since when the axis has rested or been read to stand, if it does.
func (a *Axis) StandsSince() Moment {
	if a.Rests() || a.progress == Going {
		return a.rest
	}
	return a.stand.since
}

// RestsAtKnownPlace reports whether the axis rests at the position that was last read, set or reached.
func (a *Axis) RestsAtKnownPlace() bool { return a.Rests() && a.position.IsExact() }

func (a *Axis) comeToRest(since, now Moment) {
	if a.Rests() {
		return
	}
	if since.After(a.fixed) && !a.clock.Together(a.fixed, since) || a.fixed != a.counter.latest {
		a.position = a.reach(now)
	} else if since.After(a.fixed) { // it went on for a moment
		a.position = a.position.widened(min(a.drift(now), a.lastStretch(now)))
	}
	a.rest, a.fixed, a.carried = since, Later(a.fixed, since), 0
}

// lastStretch returns how far an axis that was about to rest can have gone, by how fast it was seen to move.
func (a *Axis) lastStretch(now Moment) float64 {
	if a.pace == 0 {
		return infinity
	}
	return product(peakOverMean*a.pace, a.clock.Span(a.fixed, now).Most) + slop
}

// unwrap returns the position nearest to the axis that a counter shows as x.
func (a *Axis) unwrap(x float64) float64 {
	return a.counter.value + a.motor.shortWay(x-a.counter.value)
}

// shortWay returns a difference of counts, the short way round the counter.
func (m *Motor) shortWay(way float64) float64 {
	if math.Abs(way) <= m.CounterRange/2 {
		return way
	}
	return math.Remainder(way, m.CounterRange)
}

// How much a position changes, in counts, while an axis stands.
const (
	servoJitter = 10
	// slop is how far a load may push a servo or a closed loop before that is motion.
	slop = 100
)

// jitter returns the change of position that is no progress.
func (a *Axis) jitter() float64 {
	if a.motor.IsStepper {
		return 0
	}
	return servoJitter
}

// Tolerance returns how many counts from its target the axis has arrived.
func (a *Axis) Tolerance() float64 {
	if a.motor.IsServo {
		return max(a.motor.Tolerance, servoJitter)
	}
	return a.motor.Tolerance
}

// settlingTolerances is how many tolerances from its target a servo may stay for a while.
const settlingTolerances = 5

// zone returns how near its target the axis may stand without being short of it.
func (a *Axis) zone() float64 {
	const shareOfMove = 0.01
	switch {
	case a.motor.IsStepper:
		return a.motor.Tolerance
	case !a.motor.IsServo:
		return max(a.motor.Tolerance, servoJitter, shareOfMove*a.way())
	}
	return max(settlingTolerances*a.Tolerance(), shareOfMove*a.way())
}

// way returns how long the move is at least.
func (a *Axis) way() float64 { return max(a.distance.Least, a.farthestSeen) }
