package machine

import (
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/motion"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// move takes a motion command, for each axis that it reaches.
func (m *Module) move(o order) {
	for number := range Motors(o.Row) {
		if a := m.axis(number); a != nil {
			a.obey(o)
		}
	}
	a := m.Axis(o.Axis)
	if a == nil || len(m.axes) == 1 || o.Opcode == decode.RFS && o.Type == tmcl.HomingStatus {
		return
	}
	// Axes with the same group index follow each other's commands.
	group := a.Value(role.GroupIndex)
	if !group.Known() || group.Value == 0 {
		return
	}
	for _, other := range m.axes {
		if other == a {
			continue
		}
		if its := other.Value(role.GroupIndex); its.Known() && its.Value == group.Value {
			other.obey(order{o.Row, min(o.certainty, group.Certainty, its.Certainty)})
		}
	}
}

// Motors yields the axes that a row names: one, or several in a move to a coordinate.
func Motors(r *dissect.Row) func(yield func(int) bool) {
	return func(yield func(int) bool) {
		if r.Axis != decode.None {
			yield(r.Axis)
			return
		}
		if r.Opcode != decode.MVP && r.Opcode != tmcl.MVPA {
			return
		}
		for number, mask := 0, r.Motor&tmcl.MotorMask; mask != 0; number, mask = number+1, mask>>1 {
			if mask&1 != 0 && !yield(number) {
				return
			}
		}
	}
}

func (a *Axis) obey(o order) {
	asked := a.Module.fact(int64(o.Value), o.certainty)
	switch o.Opcode {
	case tmcl.MVPA, tmcl.RORA, tmcl.ROLA:
		asked = a.Module.fact(0, Unknown) // it is in the accumulator
	}
	switch o.Opcode {
	case decode.MVP, tmcl.MVPA:
		if o.Type <= tmcl.MoveToCoordinate {
			a.moveTo(MoveKind(o.Type), o, asked)
		}
	case decode.ROR, tmcl.RORA:
		a.rotate(o, asked)
	case decode.ROL, tmcl.ROLA:
		asked.Value = -asked.Value
		a.rotate(o, asked)
	case decode.MST:
		a.rotate(o, a.Module.fact(0, o.certainty))
	case decode.RFS:
		a.home(o)
	}
	if o.Outcome == decode.Unanswered && !a.Module.Answered.Happened() {
		a.offerToAliases()
	}
}

// take notes a motion command, once the move before has been dealt with.
func (a *Axis) take(mode Mode) {
	a.Module.Bus.awaited.saveAxis(a)
	a.Mode, a.Ordered = mode, a.now()
}

func (a *Axis) moveTo(kind MoveKind, o order, asked Fact) {
	target := a.targetOf(kind, asked)
	move := a.begin(kind, o, asked)
	a.take(PositionMode)
	move.onceConfirmed = target.Certainty
	move.Target = a.Module.fact(target.Value, min(target.Certainty, o.certainty))
	a.Target = move.Target
	a.start(move)
}

// targetOf works out where a move goes, if the module takes it.
func (a *Axis) targetOf(kind MoveKind, asked Fact) Fact {
	switch {
	case !asked.Known():
		return Fact{}
	case kind == Absolute:
		return Fact{Value: a.Wrap(asked.Value), Certainty: Sure}
	case kind == ToCoordinate:
		return valueOf(a.Module.Find(Key{Coordinate, uint8(a.Number), uint16(uint8(asked.Value))}))
	}
	base := a.relativeBase()
	base.Value = a.Wrap(base.Value + asked.Value)
	return base
}

// The values of the relative-base parameter.
const (
	fromTarget = iota
	fromPosition
	fromEncoder
)

// relativeBase returns the position that a relative move counts from.
func (a *Axis) relativeBase() Fact {
	target, position := a.Target, a.restingPosition()
	if a.Module.ActsAlone() {
		target = target.atMost(Assumed)
	}
	isAdrift := target.Certainty < Likely && !a.Resting()
	if isAdrift && a.standsStill() {
		return a.Position.atMost(Likely) // unless the last move fell short
	}
	if isAdrift && !a.IsServo() && a.Position.After(a.Ordered) {
		return a.Position.atMost(Assumed) // hosts poll until a move ends, and arriving will prove that
	}
	if !a.Resting() && a.Mode == PositionMode {
		position = target.atMost(Assumed) // hosts mostly let a move end first
	}
	option := a.Value(role.RelativeBase)
	switch {
	case option.Is(fromTarget):
		return target
	case option.Is(fromPosition), a.countsFromPosition():
		if !position.Known() {
			return target.atMost(Assumed)
		}
		return position
	case option.Is(fromEncoder):
		return position.atMost(Assumed) // the encoder lags by a few steps
	case !target.Known() && position.Known():
		return position.atMost(Likely)
	case position.Known() && position.Value == target.Value:
		return target.atMost(position.Certainty) // either way
	}
	return target.atMost(Assumed)
}

// countsFromPosition reports whether the model has no other base for a relative
// move: so it is with servos, and with the old steppers that count in 24 bits.
func (a *Axis) countsFromPosition() bool {
	return !a.Module.Has(role.RelativeBase) && (a.IsServo() || a.hasNarrowCounter())
}

// rotate takes a new target speed, of which 0 is a stop.
func (a *Axis) rotate(o order, speed Fact) {
	if speed.Known() && speed.Value == 0 {
		a.stop(o.certainty)
		a.take(VelocityMode)
		a.TargetSpeed = speed
		return
	}
	move := a.begin(Rotation, o, speed)
	a.take(VelocityMode)
	a.TargetSpeed = speed
	a.start(move)
}

func (a *Axis) home(o order) {
	searching := a.Move.Open() && a.Move.Kind == Homing
	switch {
	case o.Type == tmcl.HomingStart:
		if searching && a.Move.Active() {
			a.Move.Aborted = true
		}
		move := a.begin(Homing, o, a.Module.fact(0, o.certainty))
		a.take(HomingMode)
		a.Target = a.Module.fact(0, Assumed) // once it ends well
		a.start(move)
	case !searching:
	case o.Type == tmcl.HomingStop && a.Move.Outcome == Arrived:
		a.endMove()
	case o.Type == tmcl.HomingStop:
		a.Move.Aborted = true
		a.stop(o.certainty)
		a.take(UnknownMode)
		a.Target = Fact{}
	case o.Type != tmcl.HomingStatus || !o.Accepted():
	case o.Answer.Result != 0:
		a.Move.Asked.Certainty = Sure
		a.Motion.Revise(a.Move.order())
		a.Motion.NotYet(a.now())
		a.follow()
	case a.Move.Asked.IsSure():
		a.Motion.Homed(a.now())
		a.follow()
	}
}

// homed takes a reference search that ran to its end, where the counter is 0.
func (a *Axis) homed() {
	m := a.Module
	a.Mode = PositionMode
	a.Homed = m.fact(1, Sure)
	a.Target = m.fact(0, Sure)
	a.Position = a.Target
	a.Motion.Homed(a.now())
}

// wrote takes a write that may set the axis in motion, or move its origin.
func (a *Axis) wrote(s *Setting, o order) {
	const velocityRamp = 2
	value := s.Written
	switch s.Role() {
	case role.TargetPosition:
		a.wroteTarget(o, value)
	case role.TargetVelocity:
		a.wroteSpeed(o, value)
	case role.TargetTorque:
		a.supersede(o.certainty)
		a.take(TorqueMode)
		a.Motion.Obey(motion.Order{}, a.now())
		if !value.Known() || value.Value != 0 {
			a.emit(MayHaveMoved, nil)
		}
	case role.ActualPosition:
		a.wrotePosition(value)
	case role.EncoderPosition:
		a.Encoder = Fact{}
		a.Motion.SetEncoder()
	case role.RampMode:
		mode := PositionMode
		if value.Value == velocityRamp {
			mode = VelocityMode
		}
		if mode != a.Mode {
			a.endMove()
			if a.hasPendingTarget(mode) {
				a.emit(MayHaveMoved, nil)
			}
			a.take(mode)
			a.Motion.Obey(motion.Order{}, a.now())
		}
	default:
		if s.Changed && !role.ChangesByItself(s.Role()) {
			a.retune(s)
		}
	}
}

// hasPendingTarget reports whether the host has set a target that the axis will follow once it is in a mode.
func (a *Axis) hasPendingTarget(mode Mode) bool {
	if mode == VelocityMode {
		return a.Value(role.TargetVelocity).Value != 0
	}
	return a.Target.Known() && !a.Position.Is(a.Target.Value)
}

// wroteSpeed takes a target speed. A servo takes that as an order, and a stepper only in velocity mode.
func (a *Axis) wroteSpeed(o order, speed Fact) {
	switch {
	case a.Mode == VelocityMode, a.IsServo():
		a.rotate(o, speed)
	case a.Mode != UnknownMode:
	case speed.Known() && speed.Value == 0:
		a.loseTrack()
	default:
		a.rotate(order{o.Row, Assumed}, speed.atMost(Assumed))
		a.Mode, a.Move.Doubtful = UnknownMode, true
	}
}

func (a *Axis) wroteTarget(o order, target Fact) {
	// Hosts write the target along with the position, to move the origin.
	staysPut := a.Position.Known() && a.Position.Value == target.Value && !a.Move.Active()
	switch {
	case staysPut, a.Mode == VelocityMode && !a.IsServo():
		a.Target = target
		if a.Mode == PositionMode && !a.Resting() {
			a.Motion.Stop(target.IsSure() && !a.Module.ActsAlone(), a.now())
		}
	case a.Mode == PositionMode, a.IsServo():
		a.moveTo(Absolute, o, target)
	default: // it moves only if it happens to be in position mode
		target = target.atMost(Assumed)
		a.moveTo(Absolute, order{o.Row, target.Certainty}, target)
		a.Move.Doubtful = true
	}
}

// wrotePosition takes a new origin. Some firmware moves the target with it,
// and some runs back to the old one.
func (a *Axis) wrotePosition(position Fact) {
	move, goesOn := a.Move, a.Move.IsUnderWay() && !a.standsStill() && !a.Target.Is(position.Value)
	a.WroteCopy = a.Motion.IsCopy(float64(position.Value))
	onTarget := a.Target.Is(position.Value)
	stays := a.Mode == VelocityMode && a.TargetSpeed.Is(0) || onTarget && a.Resting()
	if !goesOn {
		a.endMove() // what is read from now on says nothing of the last move
	}
	a.Position = position
	if goesOn {
		move.From, move.Reached = Fact{}, Fact{}
		move.Target = move.Target.atMost(Assumed)
		a.Target = move.Target
		a.Motion.SetPositionInMotion(float64(position.Value), move.order(), a.now())
	} else {
		a.Motion.SetPosition(float64(position.Value), stays, a.now())
	}
	if !goesOn && !onTarget {
		a.Target = position.atMost(Assumed)
	}
	if !position.IsSure() {
		a.Motion.LoseTrack()
	}
	a.unlatch() // they were about the old origin
}

// LacksSupply reports whether an evaluation board refused to read a register, as it does while its motor supply is low.
func LacksSupply(r *dissect.Row) bool {
	return r.Space == dissect.Register && r.Answer != nil && r.Answer.Status == tmcl.ChipReadFailed
}
