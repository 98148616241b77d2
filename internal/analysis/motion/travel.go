package motion

import "math"

// travel adds up the speeds that were read since an order, in the module's unit times seconds.
type travel struct {
	sum          Interval
	last         reading
	lastMoving   reading // the latest speed other than 0
	slowing      reading // the first since the peak that was clearly lower
	peak         float64
	longestPause float64 // between two reads
	level        reading // the first of the reads in a row that gave about the same speed
}

// slowed is the share of its peak below which a speed shows braking.
const slowed = 0.9

func (t *travel) take(speed float64, ordered, now Moment) {
	seconds := (now.At - Later(t.last.at, ordered).At).Seconds()
	t.sum.Least += min(speed, t.last.value) * seconds
	t.sum.Most += max(speed, t.last.value) * seconds
	t.last, t.peak, t.longestPause = reading{speed, now}, max(t.peak, speed), max(t.longestPause, seconds)
	if speed == 0 {
		return
	}
	t.lastMoving = t.last
	if speed >= slowed*t.peak {
		t.slowing = reading{}
	} else if !t.slowing.at.Happened() {
		t.slowing = t.last
	}
}

// levelsOff reports whether the speed has stayed the same for a while.
func (t *travel) levelsOff(clock *Clock, before, now reading) bool {
	const same = 0.02
	if math.Abs(now.value-t.level.value) > same*math.Abs(now.value) || !before.at.Happened() {
		t.level = now
	}
	return clock.Span(t.level.at, now.at).Least >= pause
}

// learnUnit takes the most counts that the axis has gone since the order.
func (a *Axis) learnUnit(covered float64) {
	// A late read of the speed counts some of the way after the latest position.
	unsure := a.travel.peak * (2*a.clock.slack() + max(0, (a.travel.last.at.At-a.fixed.At).Seconds()))
	if least := a.travel.sum.Least - unsure; least > 0 && covered > slop && !a.clock.Stepped.After(a.ordered) {
		a.unit.Most = min(a.unit.Most, covered/least)
	}
}

// farthest returns the most counts that the speeds which were read can have taken the axis.
func (a *Axis) farthest() float64 {
	const rounding = 1.05
	t := &a.travel
	if !t.last.at.Happened() || a.tookOver || a.isDisturbed || !a.clock.Timed || a.clock.Stepped.After(a.ordered) {
		return infinity
	}
	if t.peak == 0 { // it can only have moved between two reads
		return product(a.fastest, t.longestPause+a.clock.slack())
	}
	top := a.orderedSpeed().Most
	if top == infinity && a.cruise > 0 {
		top = max(a.cruise, t.peak)
	}
	unseenPeak := product(max(0, top-t.peak), t.longestPause)
	return rounding * product(t.sum.Most+unseenPeak+top*2*a.clock.slack(), a.countsPerUnit().Most)
}

// learnBraking takes a move that has arrived.
func (a *Axis) learnBraking() {
	if t := &a.travel; t.slowing.at.Happened() {
		a.braking = max(a.braking, a.clock.Span(t.slowing.at, t.lastMoving.at).Least/t.peak)
	}
}

// stoppedDead reports whether the speed fell to 0 far sooner than the ramp lets it.
func (a *Axis) stoppedDead() bool {
	const farSooner = 3
	last, braking := a.travel.lastMoving, a.braking
	if !a.stand.isZeroSpeed || !a.stand.since.After(last.at) || last.value < a.travel.peak/2 || !a.motor.IsStepper {
		return false
	}
	if !a.motor.HasStages && a.motor.Top.Most > 0 {
		braking = max(braking, a.motor.Down.Least/a.motor.Top.Most)
	}
	return farSooner*a.clock.Span(last.at, a.stand.since).Most < braking*last.value
}

// hasGoneAllTheWay reports whether the speeds show a move that ended by its own ramp, or went as far as it had to.
func (a *Axis) hasGoneAllTheWay() bool {
	const vague = 1.5
	hasBraked := a.travel.slowing.at.Happened()
	return hasBraked || a.travel.peak > 0 && a.farthest() <= vague*a.distance.Least
}

// sampleUnit holds the way between two positions against the speeds that were read with them.
func (a *Axis) sampleUnit(way float64, now Moment) {
	const enough, plenty, margin, longestGap = 3, 16, 1.5, 1.0
	if a.motor.Unit.IsExact() || a.samples >= plenty {
		return
	}
	before, latest := a.speedAtPosition, a.speed
	a.speedAtPosition = latest
	span := a.clock.Span(a.counter.before, now)
	isSteady := before.value*latest.value > 0 && latest.at.After(before.at) && way*latest.value > 0 && math.Abs(way) > slop
	slower, faster := min(math.Abs(before.value), math.Abs(latest.value)), max(math.Abs(before.value), math.Abs(latest.value))
	if !isSteady || faster > margin*slower || span.Least == 0 || span.Most > longestGap {
		return
	}
	a.samples++
	a.largestSample = max(a.largestSample, math.Abs(way)/span.Least/slower)
	if a.samples >= enough {
		a.unit.Most = margin * a.largestSample
		a.plan()
	}
}
