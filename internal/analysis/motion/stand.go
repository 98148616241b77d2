package motion

import "math"

// Stand is the evidence that an axis stood where it should have been moving.
type Stand struct {
	Since, Until Moment
	Seconds      float64 // at least, while the host wanted it to move
	// IsAtPosition means that the latest position was read while it stood.
	IsAtPosition bool
	// IsStuck means that no creep, start or turn explains it.
	IsStuck bool
}

// Seen reports whether there is any.
func (s Stand) Seen() bool { return s.Since.Happened() }

// stand is the reads in a row that have shown no motion.
type stand struct {
	since, until Moment
	isZeroSpeed  bool
	// isPastStart means that a speed of 0 came after the axis had got going, or must have.
	isPastStart bool
}

// What is assumed of any axis, in seconds.
const (
	// pause is how long one that has no reason to turn round may stand.
	pause = 0.25
	// unknownCreep is how long one may take for a few counts, if nothing shows its speed.
	unknownCreep = 3.0
	// restAfter is how long the position of one that may be braking must stay the same.
	restAfter = 0.07
)

func (s *stand) lasted(clock *Clock) float64 { return clock.Span(s.since, s.until).Least }

// isCurrent reports whether the axis stands as of this look.
func (s *stand) isCurrent(clock *Clock, now Moment) bool {
	return clock.Together(s.until, now) && (s.isZeroSpeed || !clock.Timed || s.lasted(clock) >= restAfter)
}

// stood takes a read that shows no motion since an earlier one, or that shows a speed of 0.
func (a *Axis) stood(since, now Moment, isZeroSpeed bool) {
	s := &a.stand
	// A speed of 0 says nothing of the time before it, in which a whole move may have been made.
	if isZeroSpeed && !a.clock.Together(s.until, now) && !s.isPastStart && (s.isZeroSpeed || s.lasted(a.clock) < pause) && !a.Rests() {
		*s = stand{}
	}
	if since = Later(since, Later(a.movedAt, a.urged)); !s.since.Happened() || s.since.After(since) {
		s.since = since
	}
	s.until, s.isZeroSpeed = now, s.isZeroSpeed || isZeroSpeed
	if isZeroSpeed && !s.isPastStart && !a.stopped.Happened() {
		s.isPastStart = a.isPastStart(now)
	}
	switch {
	case !s.isCurrent(a.clock, now):
	case a.order.Goal == Unknown || a.stopped.Happened():
		a.comeToRest(s.since, now)
	case a.order.Goal == Reach && !a.order.IsLikely && a.progress == Going && a.moving.Happened() && !a.isShort():
		a.end(Over, now)
	}
}

// StandsAtPosition reports whether the axis stood when its position was last read, for whatever reason.
func (a *Axis) StandsAtPosition() bool {
	return a.RestsAtKnownPlace() || a.stand.isCurrent(a.clock, a.stand.until) && a.isAtStand()
}

// startTime returns how long the axis may stand before its ramp begins.
func (a *Axis) startTime() float64 {
	if a.tookOver || a.order.Goal == Search {
		return startDelay
	}
	return pause
}

// isPastStart reports whether the axis should be moving at a speed that shows.
func (a *Axis) isPastStart(now Moment) bool {
	if a.moving.Happened() && (!a.tookOver || a.headsOn && a.order.Goal == Turn) {
		return true
	}
	start := a.startTime()
	if top := a.orderedSpeed().Least; top > 0 {
		start += a.motor.longest(a.motor.Up) / top
	}
	if a.tookOver && a.moving.Happened() { // it may be turning round
		return a.stand.lasted(a.clock) >= start || a.headsOn && a.travel.peak > 0 && !a.isNearTarget() && a.heading != 0
	}
	return a.clock.Span(a.urged, now).Least >= start
}

// Stand returns the evidence that the axis has come to a halt short of what it was told.
func (a *Axis) Stand() Stand {
	s := &a.stand
	if !s.since.Happened() || !a.order.IsBinding || a.progress != Going || !s.until.After(a.urged) {
		return Stand{}
	}
	found := Stand{Since: s.since, Until: s.until, IsAtPosition: a.isAtStand()}
	until := s.until
	if a.stopped.Happened() && until.After(a.stopped) {
		until = a.stopped
	}
	if found.Since.After(until) || !a.isShort() {
		return Stand{}
	}
	found.Seconds = a.clock.Span(found.Since, until).Least
	hasStopped := s.isZeroSpeed && s.isPastStart && a.order.Goal != Search && !a.hasOvershot()
	found.IsStuck = a.clock.Timed && a.orderedSpeed().Most > 0 && (hasStopped || found.Seconds >= a.patience())
	return found
}

// MayStand reports whether the latest reads have shown no motion.
func (a *Axis) MayStand() bool { return a.stand.since.Happened() }

// isAtStand reports whether the latest position is the one at which the axis stands.
func (a *Axis) isAtStand() bool {
	read := a.counter.latest
	return read.After(a.urged) && (!a.stand.since.After(read) || a.clock.Together(read, a.stand.since))
}

func (a *Axis) hasOvershot() bool {
	return a.order.IsLikely && a.isAtStand() && (a.order.Target-a.counter.value)*a.heading < 0
}

// isShort reports whether an axis that stands is known to be elsewhere than its order wants it.
func (a *Axis) isShort() bool {
	switch a.order.Goal {
	case Turn:
		return a.moving.Happened() || !a.motor.MayRunBlind
	case Search:
		return a.isAtStand() && a.counter.value != 0 || a.notYet.After(a.stand.since)
	}
	maySettle := !a.motor.IsStepper && a.stand.lasted(a.clock) < unknownCreep
	saysSo := a.notYet.After(a.stand.since) && !maySettle
	if a.isAtStand() {
		sinceRead := 0.0 // it may have gone on for a moment
		if a.stand.since.After(a.counter.latest) {
			const suddenStop = 2000
			sinceRead = min(a.drift(a.stand.since), suddenStop)
		}
		switch {
		case a.order.IsLikely:
			return math.Abs(a.order.Target-a.counter.value) > a.zone()+sinceRead || sinceRead > 0 && saysSo
		case a.from.IsExact() && !a.moving.Happened() && a.order.Way != 0:
			return math.Abs(a.order.Way) > a.zone()
		}
	}
	isTooEarly := a.clock.Span(a.ordered, a.stand.since).Most < a.duration.Least
	return saysSo || isTooEarly || a.stoppedDead() || a.farthest() < a.distance.Least-a.zone()
}

// patience returns how many seconds the axis may show no motion, though nothing is wrong.
func (a *Axis) patience() float64 {
	const fewCounts = 4
	speed := max(a.pace, a.orderedSpeed().Least*max(a.countsPerUnit().Least, a.usualUnit()))
	if a.order.Goal == Reach {
		speed = max(speed, a.speeds(&a.motor.Ramp, a.distance.Most).Least)
	}
	if speed == 0 {
		return unknownCreep
	}
	counts := a.jitter() + fewCounts
	if !a.isAtStand() && !a.stand.isZeroSpeed { // only the encoder shows it
		counts = a.Encoder.resolution()
	}
	atTopSpeed := counts / speed
	return a.startTime() + atTopSpeed + math.Sqrt(2*atTopSpeed*a.motor.longest(a.motor.Up))
}

// usualUnit returns the least counts a second in a unit of speed on the usual settings, if those have not shown.
func (a *Axis) usualUnit() float64 {
	const hallCountsPerRPM = 0.1 // with one pole pair, six counts a turn
	switch {
	case a.motor.Unit.IsExact():
		return 0
	case a.motor.IsServo:
		return hallCountsPerRPM
	}
	return 1
}
