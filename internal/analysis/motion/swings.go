package motion

import "math"

// Swings is how a regulated axis has gone to and fro around its target.
type Swings struct {
	Since, Until Moment
	Count        int     // how often it has changed sides
	Amplitude    float64 // the largest error of the latest swings
	BySpeed      bool    // that is a speed, since the host reads no position

	side    float64
	earlier float64 // the amplitude of the swings before those
	current float64
}

// swingsAtATime is how many swings it takes to see an amplitude, since polls catch few peaks.
const swingsAtATime = 4

// take notes the error of a position, or a speed.
func (s *Swings) take(off, tolerance float64, now Moment) {
	const clearly = 3 // tolerances
	if math.Abs(off) <= clearly*tolerance {
		return
	}
	if side := sign(off); side != s.side {
		if s.side != 0 {
			s.changeSides(now)
		}
		s.side = side
	}
	if s.Count > 0 { // before that it was only on its way
		s.current, s.Until = max(s.current, math.Abs(off)), now
	}
}

func (s *Swings) changeSides(now Moment) {
	if s.Count == 0 {
		s.Since = now
	}
	s.Count++
	if s.Count%swingsAtATime == 0 {
		s.earlier, s.Amplitude, s.current = s.Amplitude, s.current, 0
	}
}

// Hunts reports whether the axis keeps swinging, with no sign that this dies down.
func (a *Axis) Hunts() bool {
	const diesDown = 0.6
	return a.swings.earlier > 0 && a.swings.Amplitude > diesDown*a.swings.earlier && a.order.IsBinding
}

// Swings returns those since the latest order.
func (a *Axis) Swings() Swings { return a.swings }
