package motion

import "math"

// ReadEncoder takes a read of a stepper's encoder. After a jump, nothing has been learned from it.
func (a *Axis) ReadEncoder(count float64, now Moment) Jump {
	if a.motor.IsServo {
		return NoJump
	}
	if jump := a.compareEncoder(count, now); jump != NoJump {
		return jump
	}
	moved := a.shaft.take(count, 0, a.Encoder.noise(), now)
	a.Encoder.hasTurned = a.Encoder.hasTurned || math.Abs(count) > slop
	// Where the counter or the speed is read, that says whether the ramp runs.
	isOnlyGauge := !Later(a.counter.latest, a.speed.at).After(a.ordered) && a.order.Goal != Unknown && !a.Rests()
	switch {
	case !isOnlyGauge || !a.shaft.before.After(a.ordered):
	case moved:
		a.stand, a.moving, a.movedAt = stand{}, now, a.shaft.before
	case a.Encoder.hasTurned:
		a.stood(a.shaft.since, now, false)
	}
	a.pairWithEncoder()
	return NoJump
}

// compareEncoder looks for a count that has begun anew. Any other jump of the shaft is a slip.
func (a *Axis) compareEncoder(count float64, now Moment) Jump {
	const awayFromZero = 10 * slop
	last := &a.shaft
	if !last.latest.Happened() || math.Abs(last.value) <= awayFromZero || a.order.Goal == Search && a.progress != Arrived {
		return NoJump
	}
	isAtZero := math.Abs(count) <= slop
	stoodThere := last.latest.After(last.since) || a.Rests() && !a.rest.After(last.latest)
	if isAtZero && stoodThere && !a.ordered.After(last.latest) && (a.Rests() && a.isHeld() || a.Silent.After(last.latest)) {
		return ToZero
	}
	position, known := a.Encoder.counterAt(count, &a.motor)
	isDoneAtZero := isAtZero && a.saidDone
	if !known || !a.order.IsBinding || a.reach(now).meets(position) && !isDoneAtZero {
		return NoJump
	}
	if isAtZero && math.Abs(count-last.value) > awayFromZero {
		return ToZero
	}
	hasJumped := !a.position.widened(a.drift(now)).within(a.path()).meets(position) && !last.latest.After(a.ordered)
	if hasJumped && !a.Rests() && a.mayRunFromZero(Exactly(count/a.Encoder.scale).widened(a.Play()), now) {
		return FromZero
	}
	return NoJump
}

// pairWithEncoder holds the latest reads of the counter and the encoder against each other, if they belong together.
func (a *Axis) pairWithEncoder() {
	read := a.shaft.latest
	if !read.After(a.Encoder.paired) || !a.position.IsExact() || a.order.Goal == Search && a.progress != Arrived {
		return
	}
	p := pair{counter: a.position.Least, encoder: a.shaft.value, side: a.side(), at: read}
	if !a.Rests() || a.rest.After(read) {
		first, second := read, a.counter.latest
		if first.After(second) {
			first, second = second, first
		}
		if !a.clock.Together(first, second) || !first.After(a.ordered) || a.counter.latest != a.fixed {
			return
		}
		p.slack = a.slackBetween(first, second)
	}
	if p.slack < infinity {
		a.Encoder.weigh(p, &a.motor, a.order.Goal != Unknown || a.isHeld())
	}
}

// side returns the way that the axis has last gone, if that was far enough to take up any backlash.
func (a *Axis) side() float64 {
	gone := (a.position.Least - a.turnedAt) * a.heading
	if gone < a.Encoder.backlash() || a.tookOver && !a.headsOn {
		return 0
	}
	return a.heading
}

// slackBetween returns how far the axis may have gone between two reads in a row.
func (a *Axis) slackBetween(first, second Moment) float64 {
	speed := min(a.fastest, a.headway.fastest(0))
	if a.Rests() { // it was about to arrive
		return product(min(speed, peakOverMean*a.pace+slop), (second.At-first.At).Seconds()+a.clock.Tick.Seconds())
	}
	return product(speed, a.clock.Span(first, second).Most)
}

// SetEncoder takes a write of the encoder's count.
func (a *Axis) SetEncoder() {
	a.shaft = gauge{}
	a.Encoder.LoseOffset()
}

// pairBeforeFirstOrder takes the reads of an axis of which nothing else is known, as the host is about to move it.
func (a *Axis) pairBeforeFirstOrder() {
	read := a.shaft.latest
	areTogether := a.clock.Together(read, a.counter.latest) && a.clock.Together(a.counter.latest, read)
	if a.order.Goal == Unknown && !a.moving.Happened() && read.After(a.Encoder.paired) && areTogether {
		a.Encoder.weigh(pair{counter: a.counter.value, encoder: a.shaft.value, slack: a.Play(), at: read}, &a.motor, false)
	}
}
