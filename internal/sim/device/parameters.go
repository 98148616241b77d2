package device

import (
	"math"
	"time"
)

// The values of rampMode.
const positionRamp, velocityRamp = 0, 2

// The bits of StopReason.
const (
	Stalled = 1 << iota
	Deviated
)

// The bits of a stepper's DriverFlags.
const (
	driverStall      = 1 << 0
	driverHot        = 1 << 1
	driverWarm       = 1 << 2
	driverShort      = 1 << 3
	driverOpenLoad   = 1<<5 | 1<<6
	driverStandstill = 1 << 7
)

// The bits of a brushless motor's StatusFlags.
const (
	statusUndervoltage = 1 << 1
	statusHot          = 1 << 3
	statusHalted       = 1 << 4
	statusDriverError  = 1 << 6
	statusVelocityMode = 1 << 9
	statusPositionMode = 1 << 10
	PositionEnd        = 1 << 14
	statusInitialized  = 1 << 15
)

// closedLoopStartTime is how long a closed loop takes to be ready. No manual gives it.
const closedLoopStartTime = time.Second

func (a *Axis) parameterCommand(r Request) Reply {
	p := &a.model.byNumber[r.Type]
	switch {
	case p.access == absent:
		return echo(r, WrongType)
	case r.Opcode == GAP:
		return answer(a.read(p))
	case r.Opcode == SAP:
		status := p.refusal(r.Value)
		if status == OK {
			a.write(p, r.Value)
		}
		return echo(r, status)
	}
	return echo(r, a.module.transfer(&a.settings, r, p.access == storable))
}

// write never changes the mode unless told to, so a target moves only an axis in its mode.
func (a *Axis) write(p *parameter, value int) {
	switch p.role {
	case TargetPosition:
		a.target = value
	case TargetSpeed:
		a.targetSpeed = value
	case ActualPosition:
		a.endSwing()
		a.setPosition(value)
		if a.model.brushless { // a stepper runs back to its old target
			a.target = value
		}
	case EncoderPosition:
		a.setEncoder(value)
	case rampMode:
		a.begin(positioning)
		if value == velocityRamp {
			a.begin(rotating)
		}
	case closedLoop:
		a.loopClosedAt = a.module.now
	}
	a.settings.ram[p.number] = value
}

func (a *Axis) read(p *parameter) int {
	switch p.role {
	case TargetPosition:
		return a.target
	case ActualPosition:
		return a.model.count(float64(a.Position()) + a.Jitter*a.noise(positionNoise))
	case TargetSpeed:
		return a.targetSpeed
	case ActualSpeed:
		return a.speedReading()
	case PositionReached:
		return bit(a.reached())
	case EncoderPosition:
		return a.model.count(float64(a.Encoder()) + a.EncoderNoise*a.noise(encoderNoise))
	case RightSwitchState:
		return bit(a.closed(p.role) || a.chatters())
	case homeSwitch, LeftSwitchState:
		return bit(a.closed(p.role))
	case rampMode:
		return velocityRamp * bit(a.mode != positioning)
	case LoadValue:
		return a.loadValue()
	case ActualCurrent:
		return a.current()
	case currentScale:
		return a.currentScale()
	case SupplyVoltage:
		return a.module.supplyInTenths()
	case DriverFlags:
		return a.driverFlags()
	case StatusFlags:
		return a.statusFlags()
	case closedLoopReady:
		return bit(a.get(closedLoop) != 0 && a.module.now-a.loopClosedAt >= closedLoopStartTime)
	case StopReason:
		reason := a.stopReason
		a.stopReason = 0
		return reason
	}
	return a.settings.ram[p.number]
}

func (a *Axis) speedReading() int {
	if a.Speed() == 0 {
		return 0
	}
	return int(math.Round(a.Speed() / a.speedUnit() * (1 + a.SpeedRipple*a.noise(speedNoise))))
}

func (a *Axis) reached() bool {
	near := math.Round(math.Abs(a.remaining()-a.swing().way)) <= float64(a.get(reachedDistance))
	if !a.model.brushless {
		return near
	}
	slow := math.Abs(a.Speed()) <= float64(a.get(reachedSpeed))*a.speedUnit()
	return a.mode == positioning && near && slow
}

// stalling reports whether a stepper is stepping against a block.
func (a *Axis) stalling() bool { return a.speed != 0 && a.blocked(sign(a.speed)) }

func (a *Axis) loadValue() int {
	const classicFullLoad, noLoad = 7, 1023
	load := a.Load
	if a.stalling() {
		load = 1
	}
	if a.model.classic {
		return int(classicFullLoad * load)
	}
	return int(noLoad * (1 - load))
}

// current returns what a brushless motor draws, in mA.
func (a *Axis) current() int {
	const ripple, ripplePeriod = 20, 7 * time.Millisecond
	limit := float64(a.get(RunCurrent))
	if a.pushing != 0 {
		return int(a.pushing * limit)
	}
	if a.Sag > 0 {
		return int(sign(a.speed) * limit)
	}
	phase := float64(a.module.now%ripplePeriod) / float64(ripplePeriod)
	return int(sign(a.speed) * min(limit, a.Load*limit+ripple*phase))
}

// currentScale returns a stepper's current, from 0 to 31.
func (a *Axis) currentScale() int {
	const perStep = 8
	if a.speed == 0 {
		return a.get(StandbyCurrent) / perStep
	}
	return a.get(RunCurrent) / perStep
}

func (a *Axis) driverFlags() int {
	if a.model.classic {
		return 0 // its manual does not give the bits
	}
	return driverStall*bit(a.stalling()) |
		driverHot*bit(a.Hot) |
		driverWarm*bit(a.Warm || a.Hot) |
		driverShort*bit(a.Shorted) |
		driverOpenLoad*bit(a.OpenLoad) |
		driverStandstill*bit(a.speed == 0)
}

func (a *Axis) statusFlags() int {
	return statusInitialized |
		statusUndervoltage*bit(a.module.Supply < MotorSupply) |
		statusHot*bit(a.Hot) |
		statusHalted*bit(a.speed == 0) |
		statusDriverError*bit(a.Shorted) |
		statusVelocityMode*bit(a.mode == rotating) |
		statusPositionMode*bit(a.mode == positioning) |
		PositionEnd*bit(a.reached())
}
