package motion

import (
	"cmp"
	"math"
)

// Swings is how a regulated axis has gone to and fro around its target.
type Swings struct {
	Since, Until Moment
	Count        int     // how often it has changed sides
	Amplitude    float64 // the largest error of the latest swings
	BySpeed      bool    // that is a speed, since the host reads no position

	side    float64
	earlier float64 // the amplitude of the swings before those
	current float64
	reads   int // that gave that, since window
	window  Moment
}

// watchSwings takes a position and its change. Where the target is unknown, a swing shows as a change of direction.
func (a *Axis) watchSwings(position, change float64, now Moment) {
	if a.motor.IsStepper || a.stopped.Happened() {
		return
	}
	if a.swings.BySpeed {
		a.swings = Swings{}
	}
	tolerance := max(a.Tolerance(), servoJitter)
	if a.order.IsSure {
		a.swings.take(position-a.order.Target, tolerance, a.clock, now)
	} else if a.counter.before.After(a.ordered) {
		a.swings.take(change, 2*tolerance, a.clock, now)
	}
}

// take notes the error of a position, or a speed.
func (s *Swings) take(off, tolerance float64, clock *Clock, now Moment) {
	const clearly = 3 // tolerances
	if math.Abs(off) <= clearly*tolerance {
		return
	}
	if side := sign(off); side != s.side {
		if s.side != 0 {
			s.Count++
		}
		s.side = side
	}
	if s.Count == 0 {
		return // it is only on its way
	}
	s.Since, s.window = cmp.Or(s.Since, now), cmp.Or(s.window, now)
	s.current, s.Until, s.reads = max(s.current, math.Abs(off)), now, s.reads+1
	// It takes some reads to see an amplitude, since polls catch few peaks.
	const enoughReads = 3
	if s.reads >= enoughReads && (!clock.Timed || clock.Span(s.window, now).Least >= startDelay) {
		s.earlier, s.Amplitude = s.Amplitude, s.current
		s.current, s.reads, s.window = 0, 0, now
	}
}

// Hunts reports whether the axis keeps swinging, with no sign that this dies down.
func (a *Axis) Hunts() bool {
	const diesDown = 0.6
	const toAndFro = 3
	return a.swings.Count >= toAndFro && a.swings.earlier > 0 && a.swings.Amplitude > diesDown*a.swings.earlier && a.order.IsBinding
}

// Swings returns those since the latest order.
func (a *Axis) Swings() Swings { return a.swings }
