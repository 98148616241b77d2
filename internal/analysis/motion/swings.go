package motion

import (
	"cmp"
	"math"
)

// Swings is how a regulated axis has gone to and fro around its target.
type Swings struct {
	Since, Until Moment
	Count        int     // how often it has turned round
	Amplitude    float64 // of the latest swings
	BySpeed      bool    // that is a speed, since the host reads no position

	heading           float64
	hasPosition       bool
	turnedAt, extreme float64 // where the present swing began, and how far it has got
	earlier           float64 // the amplitude of the swings before the latest
	current           float64
	reads             int // that gave that, since window
	window            Moment
}

// clearSwing is how many tolerances an axis must swing either way.
const clearSwing = 2

// watchSwings takes a position. It goes by the turning points, since the target may be in doubt.
func (a *Axis) watchSwings(position float64, now Moment) {
	if a.motor.IsStepper || a.stopped.Happened() {
		return
	}
	s := &a.swings
	if hasStood := a.clock.Span(a.counter.since, now).Least >= startDelay; hasStood || s.BySpeed {
		*s = Swings{}
	}
	least := clearSwing * max(a.Tolerance(), servoJitter)
	switch onward := position - s.extreme; {
	case !s.hasPosition:
		s.turnedAt, s.hasPosition = position, true
	case onward*s.heading > 0:
	case math.Abs(onward) > 2*least:
		s.turnedAt = s.extreme
	default:
		return
	}
	s.extreme = position
	s.take((position-s.turnedAt)/2, least, a.clock, now)
}

// take notes half the way since a turning point, or a speed.
func (s *Swings) take(swing, least float64, clock *Clock, now Moment) {
	if math.Abs(swing) <= least {
		return
	}
	if heading := sign(swing); heading != s.heading {
		if s.heading != 0 {
			s.Count++
		}
		s.heading = heading
	}
	if s.Count == 0 {
		return // it is only on its way
	}
	s.Since, s.window = cmp.Or(s.Since, now), cmp.Or(s.window, now)
	s.current, s.Until, s.reads = max(s.current, math.Abs(swing)), now, s.reads+1
	// It takes some reads and some seconds to see an amplitude, since polls catch few peaks.
	const enoughReads, enoughTime = 3, 0.6
	if s.reads >= enoughReads && (!clock.Timed || clock.Span(s.window, now).Least >= enoughTime) {
		s.earlier, s.Amplitude = s.Amplitude, s.current
		s.current, s.reads, s.window = 0, 0, now
	}
}

// Hunts reports whether the axis keeps swinging around its target, with no sign that this dies down.
func (a *Axis) Hunts() bool {
	const diesDown = 0.7
	const toAndFro = 4
	s := &a.swings
	if s.Count < toAndFro || s.earlier == 0 || s.Amplitude <= diesDown*s.earlier || !a.order.IsBinding {
		return false
	}
	return s.BySpeed || !a.order.IsLikely || math.Abs(a.counter.value-a.order.Target) <= 2*s.Amplitude+a.zone()
}

// Swings returns those since the latest order.
func (a *Axis) Swings() Swings { return a.swings }
