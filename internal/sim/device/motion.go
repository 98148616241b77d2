package device

import (
	"math"
	"time"
)

// nudge carries a step just past an edge, in counts or counts per second, so
// that the next step finds itself on the other side.
const nudge = 1e-3

// run moves the axis on. Each step is a whole segment of the ramp, or the part
// of it before something changes, so a long time costs no more than a short one.
func (a *Axis) run(from, to time.Duration) {
	left := (to - from).Seconds()
	for {
		s := a.nextSegment()
		at := to - time.Duration(left*float64(time.Second))
		if s.direction == 0 {
			a.rest(at)
		}
		if a.eventOwed && a.speed == 0 && a.reached() {
			a.eventOwed = false
			a.module.events = append(a.module.events, Event{At: at, Mask: 1 << a.motor})
		}
		if s.direction == 0 || left <= 0 {
			return
		}
		left -= a.step(s, left)
		if left <= 0 && a.speed != 0 {
			return // still under way, so there is no stop or arrival to look for
		}
	}
}

// nextSegment stops the axis if it must stop, and returns what it does next.
func (a *Axis) nextSegment() segment {
	a.pushing = 0
	if !a.driven() {
		a.holdUp()
		a.speed = 0
		return segment{}
	}
	s := a.ramp()
	if s.direction == 0 {
		return s
	}
	if reason := a.reasonToStop(s); reason != 0 {
		a.holdUp()
		a.rotate(0)
		a.speed = 0
		a.stopReason |= reason
		return segment{}
	}
	atSwitch := a.atLimitSwitch(s.direction)
	held := a.model.brushless && a.blocked(s.direction)
	if !atSwitch && !held && !a.atVirtualStop(s.direction) {
		return s
	}
	a.holdUp()
	switch {
	case a.speed == 0:
		if held {
			a.pushing = s.direction
		}
		return segment{}
	case atSwitch && a.get(softStop) != 0:
		return changeSpeed(a.speed, 0, a.rate(stopDeceleration))
	}
	a.speed = 0
	return a.nextSegment() // its target may lie the other way
}

// driven reports whether the supply and the settings let the axis move at all.
func (a *Axis) driven() bool {
	m := a.module
	switch {
	case m.Supply < MotorSupply, m.Disabled, m.inBootloader:
		return false
	case m.program.downloading && a.model.downloadsAtRest:
		return false
	case a.model.brushless && a.limp():
		return false
	}
	return !a.turnedOff(RunCurrent) && !a.turnedOff(chopperOffTime) && !a.turnedOff(Commutation)
}

// limp reports whether a fault keeps the current from the motor.
func (a *Axis) limp() bool { return a.Hot || a.Shorted || a.OpenLoad }

// step follows a segment for at most the given seconds, and returns how many it took.
func (a *Axis) step(s segment, seconds float64) float64 {
	seconds = min(seconds, s.seconds, a.secondsToArming(s))
	distance := math.Abs(a.speed*seconds + s.acceleration*seconds*seconds/2)
	grip := a.grip(s.direction)
	if room := a.room(s.direction, grip); room < distance {
		distance, seconds = room, s.secondsFor(room, a.speed)
	}
	turned := min(distance*grip, a.toHardStop(s.direction))
	if a.model.brushless {
		distance = turned
	}
	a.shaft += s.direction * turned
	a.lost += s.direction * (distance - turned)
	a.play = max(-a.Backlash/2, min(a.play-s.direction*turned, a.Backlash/2))
	a.heading = s.direction
	a.position = a.model.wrap(a.position + s.direction*distance)
	a.speed += s.acceleration * seconds
	if seconds >= s.seconds {
		a.speed = s.endSpeed
	}
	return seconds
}

// grip returns the share of the counter's steps that the shaft follows.
func (a *Axis) grip(direction float64) float64 {
	switch {
	case a.blocked(direction), a.limp():
		return 0
	case a.model.brushless:
		return 1
	}
	return 1 - a.Slip
}
