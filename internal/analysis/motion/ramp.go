package motion

import "math"

// Ramp is what the settings say of how fast an axis goes.
type Ramp struct {
	Top  Interval // the top speed, in the module's unit
	Unit Interval // the counts a second in one of those
	// Up and Down are the seconds from rest to the top speed, and back.
	Up, Down Interval
	// HasStages means that other settings may slow parts of the ramp.
	HasStages bool
}

// UnknownRamp is that of an axis whose settings have not shown.
var UnknownRamp = Ramp{Top: AnyAmount, Unit: AnyAmount, Up: AnyAmount, Down: AnyAmount}

// What is assumed of any axis, in seconds.
const (
	// longestRamp is how long a stage that the capture does not show may take.
	longestRamp = 60.0
	// startDelay is how long a module may wait before it starts or turns round.
	startDelay = 1.0
)

// trapezoid returns how long a trapezoid takes from rest to rest, given its top
// speed in counts a second, and the seconds that its two ramps take together.
func trapezoid(distance, speed, ramps float64) float64 {
	atTopSpeed := distance / speed
	if reachesIt := atTopSpeed >= ramps/2; reachesIt {
		return atTopSpeed + ramps/2
	}
	return math.Sqrt(2 * atTopSpeed * ramps)
}

// Nominal returns the seconds that a move takes on a plain ramp, or 0 if the settings
// do not tell. It is not sure if it assumes that the axis brakes as it speeds up.
func (r *Ramp) Nominal(distance float64) (seconds float64, sure bool) {
	if !r.Top.IsExact() || !r.Unit.IsExact() || !r.Up.IsExact() || r.Top.Most == 0 {
		return 0, false
	}
	down := r.Up
	if r.Down.IsExact() {
		down = r.Down
	}
	return trapezoid(distance, r.Top.Most*r.Unit.Most, r.Up.Most+down.Most), r.Down.IsExact()
}

// longest returns the most seconds that a ramp may take.
func (r *Ramp) longest(ramp Interval) float64 {
	switch {
	case ramp.Most == infinity:
		return max(ramp.Least, longestRamp)
	case r.HasStages:
		return max(ramp.Most, longestRamp)
	}
	return ramp.Most
}

// slowdownFrom returns by how much a move may be slower than under earlier settings, which is at least 1.
func (r *Ramp) slowdownFrom(earlier *Ramp) float64 {
	if *r == *earlier {
		return 1
	}
	speeds := ratio(earlier.Top, r.Top)
	rates := product(speeds, max(ratio(r.Up, earlier.Up), ratio(r.Down, earlier.Down)))
	return max(1, speeds, math.Sqrt(rates))
}

// ratio divides two settings. One that has not shown is as it was, since any write would have shown.
func ratio(x, y Interval) float64 {
	switch {
	case x == y:
		return 1
	case x.Most == infinity || y.Most == infinity || y.Most == 0:
		return infinity
	}
	return x.Most / y.Most
}
