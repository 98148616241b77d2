package machine

import (
	"cmp"
	"math"

	"github.com/tmclsniff/tmclsniff/internal/analysis/motion"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// The ranges of settings.
const (
	mostDivisor      = 13
	mostDividedSpeed = 2047
	mostMicrosteps   = 8 // as a power of two
)

// tune tells the envelope what the settings are now.
func (a *Axis) tune() {
	m := motion.Motor{
		Ramp:         a.ramp(),
		IsStepper:    a.IsStepper(),
		IsServo:      a.IsServo(),
		Tolerance:    float64(max(0, a.Value(role.PositionTolerance).Value)),
		CounterRange: 1 << 32,
		MayRunBlind:  a.mayRunBlind(),
		ActsAlone:    a.Module.ActsAlone(),
	}
	if microsteps := a.setTo(role.Microsteps); microsteps.IsExact() {
		m.FullStep = math.Exp2(min(microsteps.Most, mostMicrosteps))
	}
	if a.hasNarrowCounter() {
		m.CounterRange = 1 << narrowBits
	}
	a.Motion.SetMotor(m, a.now())
}

// retune takes a write that has changed a setting.
func (a *Axis) retune(s *Setting) {
	before := a.Motion.Motor().Ramp
	a.tune()
	switch s.Role() {
	case role.MaxVelocity, role.MaxAcceleration, role.MaxDeceleration:
		if a.Motion.Motor().Ramp != before {
			return // earlier moves can be scaled to it
		}
	case role.RunCurrent, role.StandbyCurrent:
		if a.IsStepper() {
			return
		}
	case role.Microsteps, role.EncoderScale, role.ClosedLoop:
		a.Motion.Encoder.Rescale()
	}
	a.Motion.Retune(a.now()) // too many settings shape a ramp to list them
}

// setTo returns the value of a setting, which is unknown unless it can be relied on.
func (a *Axis) setTo(r role.Role) motion.Interval {
	s := a.Setting(r)
	if s == nil {
		return motion.AnyAmount
	}
	// What is only read may be a measurement on the true model.
	now, mayBeOther := s.Now(), s.RoleIsGuess() && !s.Written.Happened()
	if now.Certainty < Likely || now.Value < 0 || mayBeOther {
		return motion.AnyAmount
	}
	return motion.Exactly(float64(now.Value))
}

func (a *Axis) ramp() motion.Ramp {
	r := motion.UnknownRamp
	r.Top, r.HasStages = a.setTo(role.MaxVelocity), a.Module.Has(role.MaxDeceleration) || a.Module.Model == nil
	seconds := motion.Exactly(1) // to the top speed, if that and the acceleration are the same number
	switch {
	case a.IsServo():
	case !a.IsStepper():
		return r
	case a.countsInSteps(r.Top):
		r.Unit = motion.Exactly(1)
	case a.Module.Has(role.PulseDivisor) && (a.Module.Model != nil || a.setTo(role.PulseDivisor).IsExact()):
		r.Unit, seconds = dividedUnits(a.setTo(role.PulseDivisor), a.setTo(role.RampDivisor))
	default:
		return r
	}
	rampTime := func(rate motion.Interval) motion.Interval {
		if !r.Top.IsExact() || !rate.IsExact() || rate.Most == 0 {
			return motion.AnyAmount
		}
		return motion.Interval{Least: seconds.Least * r.Top.Most / rate.Most, Most: seconds.Most * r.Top.Most / rate.Most}
	}
	r.Up = rampTime(a.setTo(role.MaxAcceleration))
	r.Down = r.Up
	if hasOwnDeceleration := a.Module.Has(role.MaxDeceleration) && r.Unit == motion.Exactly(1); hasOwnDeceleration {
		r.Down = rampTime(a.setTo(role.MaxDeceleration))
	}
	return r
}

// countsInSteps reports whether a stepper's speeds are in steps a second.
func (a *Axis) countsInSteps(top motion.Interval) bool {
	if a.Value(role.UnitMode).Known() && a.Value(role.UnitMode).Value == 0 {
		return false
	}
	if p := a.parameter(role.MaxVelocity); p != nil {
		return p.Unit == "pps"
	}
	return top.Least > mostDividedSpeed
}

// dividedUnits returns the counts a second in a unit of speed, and the seconds in which a unit of acceleration reaches that.
func dividedUnits(pulse, ramp motion.Interval) (speed, seconds motion.Interval) {
	divisor := func(x float64) int { return int(min(x, mostDivisor)) }
	rise := func(ramp float64) float64 {
		return tmcl.SpeedUnit(tmcl.UsualClock, 0) / tmcl.AccelerationUnit(tmcl.UsualClock, 0, divisor(ramp))
	}
	speed.Least, speed.Most = tmcl.SpeedUnit(tmcl.UsualClock, divisor(pulse.Most)), tmcl.SpeedUnit(tmcl.UsualClock, divisor(pulse.Least))
	return speed, motion.Interval{Least: rise(ramp.Least), Most: rise(ramp.Most)}
}

// mayRunBlind reports whether a servo may be turning in open loop, where nothing measures that.
func (a *Axis) mayRunBlind() bool {
	if !a.IsServo() {
		return false
	}
	commutation := cmp.Or(a.Setting(role.Commutation), a.Setting(role.CommutationType))
	if commutation == nil || !commutation.Now().Known() {
		return false
	}
	mode := commutation.Now().Value
	if p := commutation.Quantity(); p != nil {
		return role.PartsOf(p).Values[mode] == role.OpenLoop
	}
	return mode != 0 && !a.Position.Known() // models differ in which modes those are
}
