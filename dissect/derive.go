package dissect

import (
	"math"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// rate says what a value counts, if that is steps in time.
type rate uint8

const (
	noRate rate = iota
	speed
	acceleration
)

// The units of each rate, in microsteps and in turns.
var (
	stepUnits = [...]string{speed: "pps", acceleration: "pps^2"}
	turnUnits = [...]string{speed: "rpm", acceleration: "rpm/s"}
)

func (p *Parameter) rate() rate {
	switch {
	case p.rampDivisor != decode.None, p.Unit == stepUnits[acceleration]:
		return acceleration
	case p.divisor != decode.None, p.Unit == stepUnits[speed]:
		return speed
	}
	return noRate
}

// appendWithRates appends a value. A speed or an acceleration is followed by
// the same in the units that the settings seen so far lead to.
func (m *module) appendWithRates(b []byte, r *Row, value int64) []byte {
	p := r.Quantity
	rate := p.rate()
	if rate == noRate || value == 0 {
		return p.appendValue(b, value)
	}
	steps, known := m.stepRate(r, value)
	if !known {
		return p.appendValue(b, value)
	}
	perTurn, assumed := m.stepsPerTurn(r)
	isInternal := p.divisor != decode.None
	if isInternal && perTurn != 0 && p.Unit == internalUnit {
		b = text.AppendInt(b, value) // with two rates to follow, the unit would make the row too long
	} else {
		b = p.appendValue(b, value)
	}
	switch {
	case perTurn == 0 && !isInternal:
		return b
	case perTurn == 0:
		b = append(b, " ("...)
		return append(appendRounded(b, steps, 0, stepUnits[rate]), ')')
	case isInternal:
		b = append(b, " ("...)
		b = appendRounded(b, steps, 0, stepUnits[rate])
		b = append(b, ", "...)
	default:
		b = append(b, " ("...)
	}
	return append(appendTurns(b, steps/perTurn, assumed, turnUnits[rate]), ')')
}

// stepRate returns a speed in pps or an acceleration in pps², if its divisors were seen.
func (m *module) stepRate(r *Row, value int64) (steps float64, known bool) {
	p := r.Quantity
	if p.divisor == decode.None {
		return float64(value), true
	}
	clock := float64(r.Model.clock)
	pulse, known := m.settingUpTo(tmcl.MaxDivisor, r.Axis, p.divisor)
	if p.rampDivisor == decode.None {
		return float64(value) * tmcl.SpeedUnit(clock, pulse), known
	}
	ramp, rampIsKnown := m.settingUpTo(tmcl.MaxDivisor, r.Axis, p.rampDivisor)
	return float64(value) * tmcl.AccelerationUnit(clock, pulse, ramp), known && rampIsKnown
}

const (
	maxMicrostepShift = 8   // 256 microsteps
	usualFullSteps    = 200 // a motor with steps of 1.8°
)

// stepsPerTurn returns the microsteps of one turn, or 0 if the resolution was
// not seen. Unless the motor's full steps were seen too, it assumes the usual ones.
func (m *module) stepsPerTurn(r *Row) (steps float64, assumed bool) {
	shift, known := m.roleUpTo(maxMicrostepShift, r, role.Microsteps)
	if !known {
		return 0, false
	}
	fullSteps, known := m.roleUpTo(math.MaxUint16, r, role.FullSteps)
	if !known {
		fullSteps = usualFullSteps
	}
	return float64(fullSteps << shift), !known
}

func appendTurns(b []byte, perSecond float64, assumed bool, unit string) []byte {
	const secondsPerMinute = 60
	perMinute := perSecond * secondsPerMinute
	if assumed {
		b = append(b, '~')
	}
	places := 0
	for size := math.Abs(perMinute); size < 10 && places < 3; size *= 10 { // two digits count
		places++
	}
	return appendRounded(b, perMinute, places, unit)
}

func appendRounded(b []byte, x float64, places int, unit string) []byte {
	b = text.AppendFixed(b, int64(math.Round(x*math.Pow10(places))), places)
	b = append(b, ' ')
	return append(b, unit...)
}

// share says how a value sets a current.
type share struct {
	full  int64 // the value for the full scale, or 0 if it sets none
	steps int64 // how many levels the driver has, of which the lowest is not 0; or 0 if it is linear
}

// appendCurrent appends a current in amperes, or else as a share of the full scale.
func (m *module) appendCurrent(b []byte, r *Row, value int64) []byte {
	p := r.Quantity
	if value < 0 || value > p.share.full {
		return b
	}
	part := float64(value) / float64(p.share.full)
	if steps := p.share.steps; steps != 0 {
		level := value*steps/(p.share.full+1) + 1
		part = float64(level) / float64(steps)
	}
	b = append(b, " ("...)
	if p.fullScale != 0 && m.unitHolds(p, r.Axis) {
		const milli = 1e-3
		b = appendRounded(b, part*float64(p.fullScale)*milli, 2, "A RMS")
	} else {
		b = text.AppendInt(b, int64(math.Round(100*part)))
		b = append(b, '%')
	}
	return append(b, ')')
}
