package motion

import "math"

// Sag is a speed that stays far below the ordered one. A ramp passes through such a speed, but does not stay.
type Sag struct {
	Since, Until   Moment
	Speed, Ordered float64 // in the module's unit
}

// Sag returns the present one, once it has lasted.
func (a *Axis) Sag() (Sag, bool) {
	return a.sag, a.sag.Since.Happened() && !a.stopped.Happened() && a.progress == Going && a.clock.Span(a.sag.Since, a.sag.Until).Least >= startDelay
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
	isHeldBack := speed*a.heading >= 0 && a.isFast(speed) && math.Abs(speed) <= farBelow*ordered
	speed = math.Abs(speed)
	isLike := func(x, y float64) bool { return math.Abs(x-y) <= steady*y }
	switch {
	case !a.order.IsBinding || a.stopped.Happened() || !isHeldBack:
		s.Since = Moment{}
	case s.Since.Happened() && (isLike(speed, s.Speed) || ordered != s.Ordered && isLike(speed/ordered, s.Speed/s.Ordered)):
		s.Until = now
	default:
		*s = Sag{Since: now, Until: now, Speed: speed, Ordered: ordered}
	}
}
