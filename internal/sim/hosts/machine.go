package hosts

import (
	"math"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/sim/device"
)

// AxisID names an axis on the bus.
type AxisID struct{ Address, Motor int }

// axis is an axis of the machine, and what its host knows of it.
type axis struct {
	*device.Axis
	AxisID
	module *device.Module
	model  *device.Model
	ramp   []setting
	reach  float64 // how far from the middle its ends are
}

type setting struct {
	role  device.Role
	value int
}

// secondaryAddress is the one that every module obeys in silence.
const secondaryAddress = 9

// build puts the modules on the bus, with their stored settings.
func (r *run) build() {
	d := newDice(r.Seed, machineStream)
	for _, address := range []int{1, 3}[:r.Modules] {
		m := r.rig.Add(address, r.Model)
		m.BootTime = seconds(d.between(0.3, 1.5))
		for _, number := range []int{device.SerialSecondary, device.CANSecondary} {
			m.Configure(device.SGP, number, device.SettingsBank, secondaryAddress)
		}
		r.modules = append(r.modules, m)
		const mostMotors = 2
		for motor := range min(r.Model.Motors, mostMotors/r.Modules) {
			a := &axis{Axis: m.Axes[motor], AxisID: AxisID{address, motor}, module: m, model: r.Model}
			a.tune(d, r.Host.SetsUp)
			a.wear(d)
			a.place(d, r.Host)
			r.axes = append(r.axes, a)
		}
	}
}

func (a *axis) command(opcode, typ, value int) device.Request {
	return device.Request{Opcode: opcode, Type: typ, Motor: a.Motor, Value: value}
}

// preset writes a setting where no capture sees it, if the model has it.
func (a *axis) preset(role device.Role, value int) {
	if a.model.Has(role) {
		a.module.Configure(device.SAP, a.model.Number(role), a.Motor, a.model.Clamp(role, value))
	}
}

func (a *axis) setting(role device.Role) int { return a.Setting(a.model.Number(role)) }

// tune chooses the settings. All but the ramp are stored, and so never show.
func (a *axis) tune(d dice, setUp SetUp) {
	const byEncoder, stopIfHigh = 3, 3
	a.preset(device.Commutation, byEncoder)
	a.preset(device.LeftStopOn, stopIfHigh)
	a.preset(device.RightStopOn, stopIfHigh)
	a.preset(device.Microsteps, pick(d, 4, 6, 8, 8))
	a.preset(device.PulseDivisor, pick(d, 2, 3, 3, 4))
	a.preset(device.RampDivisor, pick(d, 6, 7, 7, 8))
	a.Store()

	a.ramp = a.randomRamp(d)
	for _, s := range a.ramp {
		a.preset(s.role, s.value)
	}
	search, approach := a.setting(device.MaxSpeed), a.setting(device.MaxSpeed)/8
	if a.model.Classic() { // these halve its top speed so many times
		search, approach = 0, 3
	}
	a.preset(device.SearchSpeed, search)
	a.preset(device.SwitchSpeed, approach)
	top, _ := a.Ramp()
	a.reach = math.Round(top * d.between(1, 2))
	if setUp != Stored {
		for _, s := range a.ramp {
			a.preset(s.role, a.StoredSetting(a.model.Number(s.role)))
		}
	}
	a.Store()
}

// randomRamp returns a ramp in the model's units.
func (a *axis) randomRamp(d dice) []setting {
	speed := int(d.between(300, 2000))
	inPulses := a.model.Has(device.Deceleration)
	if inPulses {
		speed = int(d.between(8000, 200000))
	}
	// rate returns the setting that takes a random time to reach the speed.
	rate := func(least, most float64) int {
		const probe = 1000
		a.preset(device.MaxSpeed, speed)
		a.preset(device.Acceleration, probe)
		top, probed := a.Ramp()
		return a.model.Clamp(device.Acceleration, 1+int(probe*top/probed/d.between(least, most)))
	}
	ramp := []setting{{device.MaxSpeed, speed}, {device.Acceleration, rate(0.05, 0.7)}}
	if !inPulses {
		return ramp
	}
	ramp = append(ramp, setting{device.Deceleration, pick(d, ramp[1].value, rate(0.05, 0.7), rate(1, 4))})
	if d.oneIn(3) {
		ramp = append(ramp, setting{device.LowAcceleration, rate(0.05, 1.5)}, setting{device.LowDeceleration, rate(0.05, 1.5)},
			setting{device.ChangeSpeed, int(float64(speed) * d.between(0.1, 0.7))})
	}
	return ramp
}

// wear gives the axis the flaws of a healthy one.
func (a *axis) wear(d dice) {
	if a.model.Brushless() {
		a.Jitter, a.SpeedRipple, a.Overshoot = pick(d, 0., 1, 2), pick(d, 0, 0.01, 0.02), pick(d, 0, d.between(5, 40))
		return
	}
	fullStep := a.fullStep()
	a.EncoderScale = pick(d, 1, 1, 1/1.024, 0.5)
	a.EncoderNoise = pick(d, 0, 1, fullStep/8)
	a.Backlash = pick(d, 0, 0, fullStep*d.between(0.2, 3))
	a.HomingScatter = pick(d, 0, fullStep/8)
}

func (a *axis) fullStep() float64 { return math.Ldexp(1, a.setting(device.Microsteps)) }

// place gives the axis its ends, and its counter a value from earlier work.
func (a *axis) place(d dice, host Host) {
	count := pick(d, 0, int(a.reach*d.between(-1, 1)))
	switch {
	case host.Orders == Speeds: // a wheel has no ends, and its counter is about to wrap
		count = math.MaxInt32 - int(a.reach)
	case host.Homes == AgainstStop:
		a.HardStopLeft, a.RightSwitch = -a.reach, a.reach
	default:
		a.LeftSwitch, a.RightSwitch = -a.reach, a.reach
	}
	a.preset(device.TargetPosition, count)
	a.preset(device.ActualPosition, count)
	a.preset(device.EncoderPosition, int(float64(count)*a.EncoderScale))
}

// countAt returns what the counter will show at a place.
func (a *axis) countAt(place float64) int { return a.Position() + int(place-a.Shaft()) }

// timeFor returns no less than the time that a way takes, even if the axis must first turn round.
func (a *axis) timeFor(way float64) time.Duration {
	top, rate := a.Ramp()
	braking := math.Abs(a.Speed()) / rate
	way = math.Abs(way) + math.Abs(a.Speed())*braking/2
	return seconds(braking + way/top + min(top/rate, 2*math.Sqrt(way/rate)))
}

func seconds(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }
