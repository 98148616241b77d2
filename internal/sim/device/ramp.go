package device

import "math"

const (
	clockRate = 16e6 // Hz, of the families that count in divided clock ticks
	// unrampedAcceleration stands in for a brushless motor's own limit, in rpm/s.
	unrampedAcceleration = 100000

	halfCount = 0.5
	// brakingMargin keeps rounding errors from putting off the start of braking, in counts.
	brakingMargin = 0.01
)

// speedUnit returns the counts per second in one unit of speed.
func (a *Axis) speedUnit() float64 {
	switch a.model.unit {
	case dividedClock:
		return math.Ldexp(clockRate/65536, -a.get(PulseDivisor))
	case turnsPerMinute:
		return float64(a.get(stepsPerTurn)) / 60
	}
	return 1
}

// rate returns an acceleration setting in counts per second squared.
func (a *Axis) rate(role Role) float64 {
	value := float64(a.get(role))
	if value == 0 { // a deceleration that is absent or not set
		value = float64(a.get(Acceleration))
	}
	if a.turnedOff(rampEnabled) {
		value = unrampedAcceleration
	}
	if a.model.unit == dividedClock {
		return math.Ldexp(value*clockRate*clockRate, -(a.get(RampDivisor) + a.get(PulseDivisor) + 29))
	}
	return value * a.speedUnit()
}

// segment is a stretch of constant acceleration, all in one direction. The zero segment is rest.
type segment struct {
	direction    float64 // -1 or 1
	acceleration float64
	seconds      float64
	endSpeed     float64
}

func sign(x float64) float64 { return float64(bit(x > 0) - bit(x < 0)) }

// ramp returns what the ramp generator does next, if nothing is in the way.
func (a *Axis) ramp() segment {
	switch a.mode {
	case searching:
		return a.homingRamp()
	case rotating:
		speed := a.targetSpeed
		if a.model.brushless {
			speed = max(-a.get(MaxSpeed), min(speed, a.get(MaxSpeed)))
		}
		return changeSpeed(a.speed, float64(speed)*a.speedUnit()*(1-a.Sag), a.rate(Acceleration))
	}
	return a.approach(a.remaining(), float64(a.get(MaxSpeed))*a.speedUnit()*(1-a.Sag))
}

// changeSpeed returns the first segment on the way from one speed to another.
func changeSpeed(from, to, rate float64) segment {
	if from == to || rate == 0 {
		return segment{direction: sign(from), seconds: math.Inf(1), endSpeed: from}
	}
	if from*to < 0 {
		to = 0
	}
	return segment{
		direction:    sign(from + to),
		acceleration: sign(to-from) * rate,
		seconds:      math.Abs(to-from) / rate,
		endSpeed:     to,
	}
}

// approach returns the next segment of a ramp that ends after the given way.
func (a *Axis) approach(way, top float64) segment {
	direction, distance := sign(way), math.Abs(way)
	if a.speed == 0 && distance < halfCount {
		return segment{}
	}
	speed := a.speed * direction
	low, high := a.stages()
	now := high
	if math.Abs(speed) < low.top {
		now = low
	} else if low.top > 0 {
		// The low stage brakes at its own rate, which takes this much more way.
		distance -= low.top * low.top * (1/low.down - 1/high.down) / 2
	}
	brake := func(to float64) segment {
		if math.Abs(speed) <= low.top {
			return changeSpeed(a.speed, to, low.down)
		}
		return changeSpeed(a.speed, sign(a.speed)*max(math.Abs(to), low.top), high.down)
	}
	up, down := now.up, now.down
	if up == 0 {
		return brake(0)
	}
	top *= a.pace
	spare := distance - speed*speed/(2*down)
	peak := math.Sqrt((2*up*down*distance + down*speed*speed) / (up + down))
	mustBrake := speed < 0 || spare <= brakingMargin || peak <= speed
	switch {
	case mustBrake || top == 0:
		return brake(0)
	case speed > top:
		return brake(direction * top)
	case speed == top:
		return segment{direction: direction, seconds: spare / speed, endSpeed: a.speed}
	}
	return changeSpeed(a.speed, direction*min(top, peak, now.top), up)
}

// stage is the part of a ramp below a speed, with its rates.
type stage struct{ top, up, down float64 }

// stages returns the two stages of the ramp. If there is only one, the low one ends at 0.
func (a *Axis) stages() (low, high stage) {
	high = stage{math.Inf(1), a.pace * a.rate(Acceleration), a.pace * a.rate(Deceleration)}
	if a.get(ChangeSpeed) == 0 {
		return stage{0, high.up, high.down}, high
	}
	top := float64(a.get(ChangeSpeed)) * a.speedUnit()
	return stage{a.pace * top, a.pace * a.rate(LowAcceleration), a.pace * a.rate(LowDeceleration)}, high
}

// Ramp returns the top speed and the gentlest of the rates, in counts and seconds.
func (a *Axis) Ramp() (top, rate float64) {
	low, high := a.stages()
	return float64(a.get(MaxSpeed)) * a.speedUnit(), min(low.up, low.down, high.up, high.down)
}

// secondsFor returns how long the segment takes to cover a distance that lies within it.
func (s segment) secondsFor(distance, startSpeed float64) float64 {
	speed := math.Abs(startSpeed)
	endSpeedSquared := speed*speed + 2*s.acceleration*s.direction*distance
	return 2 * distance / (speed + math.Sqrt(max(0, endSpeedSquared)))
}
