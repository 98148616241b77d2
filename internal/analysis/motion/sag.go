package motion

import "math"

// Sag is a speed that stays far below the ordered one. A ramp passes through such a speed, but does not stay.
type Sag struct {
	Since, Until   Moment
	Speed, Ordered float64 // in the module's unit
}

// Sag returns the present one, once it has lasted.
func (a *Axis) Sag() (Sag, bool) {
	return a.sag, a.sag.Since.Happened() && a.clock.Span(a.sag.Since, a.sag.Until).Least >= startDelay
}

// KeepsItsSpeed reports whether the speed that was last read is about the ordered one.
func (a *Axis) KeepsItsSpeed() bool {
	const about = 0.9
	ordered := a.orderedSpeed().Least
	return ordered > 0 && a.speed.at.After(a.ordered) && math.Abs(a.speed.value) >= about*ordered && !a.stopped.Happened()
}

func (a *Axis) watchSag(speed float64, now Moment) {
	const farBelow, steady = 0.75, 0.2
	ordered, s := a.orderedSpeed().Least, &a.sag
	switch {
	case !a.order.IsBinding || a.stopped.Happened() || !a.isFast(speed) || speed > farBelow*ordered:
		s.Since = Moment{}
	case !s.Since.Happened() || math.Abs(speed-s.Speed) > steady*s.Speed:
		*s = Sag{Since: now, Until: now, Speed: speed, Ordered: ordered}
	default:
		s.Until = now
	}
}
