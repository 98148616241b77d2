package machine

import (
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/motion"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// saw takes an axis parameter that was read, and hands what it says of motion to the envelope.
func (a *Axis) saw(s *Setting, changed bool) {
	has := s.Role()
	switch has {
	case role.ActualPosition:
		a.sawPosition(s)
	case role.ActualVelocity:
		a.sawSpeed(s.Read)
	case role.EncoderPosition:
		a.sawEncoder(s)
	case role.TargetPosition:
		a.sawTarget(s.Read)
	case role.PositionReached:
		if value := s.Read.Value; value == 0 || value == 1 { // anything else is no such flag
			a.sawReachedFlag(value == 1)
		}
	default:
		if changed && has != role.None && !role.ChangesByItself(has) {
			a.tune()
		}
	}
	if p := s.Parameter; p != nil && p.Bits != nil && s.Flags() != nil {
		a.sawFlags(s, p)
	}
	a.follow()
}

func (a *Axis) sawFlags(s *Setting, flags *dissect.Parameter) {
	set := uint32(s.Read.Value)
	if set&flags.Faults != 0 && !s.Latched.Known() {
		s.Latched = a.Module.fact(0, Sure)
		a.faults = append(a.faults, s)
	}
	s.Latched.Value |= int64(set & flags.Faults)
	if a.Move == nil {
		return
	}
	if reached := role.PartsOf(flags).Bits[role.PositionReached]; reached != 0 {
		a.sawReachedFlag(set&reached != 0)
	}
}

func (a *Axis) sawPosition(s *Setting) {
	position := s.Read
	position.Value = a.Wrap(position.Value)
	if s != a.counter { // another parameter has turned out to be the position
		if a.counter != nil {
			a.forgetPosition()
		}
		a.counter = s
	}
	if jump := a.Motion.ReadPosition(float64(position.Value), a.now()); jump != motion.NoJump {
		a.jumped(jump, s, a.Position)
		a.Motion.ReadPosition(float64(position.Value), a.now())
	}
	a.Position = position
	if a.Move.Open() {
		a.Move.Reached = position
	}
}

func (a *Axis) sawSpeed(speed Fact) {
	// An axis that turns at a speed which it may not have taken as an order has done so.
	if move := a.Move; move.Active() && move.Kind == Rotation && move.Asked.Certainty == Assumed && isAbout(speed.Value, move.Asked.Value) {
		move.Asked.Certainty, a.TargetSpeed.Certainty, a.Mode = Sure, Sure, VelocityMode
		a.Motion.Revise(move.order())
	}
	a.Velocity = speed
	a.Motion.ReadSpeed(float64(speed.Value), a.now())
}

// isAbout allows a tenth either way.
func isAbout(x, wanted int64) bool { return 10*max(x-wanted, wanted-x) <= max(wanted, -wanted) }

func (a *Axis) sawEncoder(s *Setting) {
	if jump := a.Motion.ReadEncoder(float64(s.Read.Value), a.now()); jump != motion.NoJump {
		a.jumped(jump, s, a.Encoder)
		a.Motion.ReadEncoder(float64(s.Read.Value), a.now())
	}
	a.Encoder = s.Read
}

// jumped takes a count that has changed as no motion could have changed it.
func (a *Axis) jumped(jump motion.Jump, count *Setting, before Fact) {
	m := a.Module
	if jump == motion.Unseen {
		m.movedUnasked()
		return
	}
	m.restart(Restart{
		Sign: count, Was: before.Value, Is: count.Read.Value, LastWell: before.Moment,
		RanOn: jump == motion.FromZero, doubtful: true,
	})
	if !a.Ordered.After(before.Moment) && !m.ActsAlone() {
		a.Motion.RestAtZero(a.now())
	}
}

// movedUnasked takes motion that no order on this bus explains.
func (m *Module) movedUnasked() {
	m.MovedUnasked = m.Bus.Now.Moment
	m.doubtRestart()
	for _, a := range m.axes {
		a.loseTrack()
	}
}

func (a *Axis) sawTarget(target Fact) {
	target.Value = a.Wrap(target.Value)
	if a.Mode == HomingMode {
		return // the search sets targets of its own
	}
	a.Target = target
	move := a.Move
	switch {
	case !move.Active() || !move.Kind.HasTarget() || move.Target.Is(target.Value):
	case move.Target.IsSure(): // something else has given the axis another target
		a.endMove()
		a.Motion.Stop(false, a.now())
	case move.Asked.IsSure() || move.Target.Value == target.Value:
		move.Target, move.Asked.Certainty = target, Sure
		a.Motion.Revise(move.order())
	}
}

func (a *Axis) sawReachedFlag(reached bool) {
	switch {
	case a.Move == nil || !a.Move.Kind.HasTarget():
	case reached:
		a.reportedArrival()
	default:
		a.Motion.NotYet(a.now())
	}
}

// reportedArrival takes the module's word that the axis is at its target.
func (a *Axis) reportedArrival() {
	move := a.Move
	// If the request may have been lost, or a program may have sent the axis
	// elsewhere, the word may be about another target.
	wasTaken := move != nil && move.Kind.HasTarget() && (move.Asked.IsSure() || move.UnderWay.Happened())
	if wasTaken && !a.Module.RunsProgram() {
		a.Motion.Done(a.now())
	}
}

// follow brings the open move up to date with the envelope.
func (a *Axis) follow() {
	move := a.Move
	if !move.Open() {
		return
	}
	if underWay := a.Motion.UnderWay(); underWay.After(move.Start.Moment) && !move.stopped.Happened() {
		move.UnderWay = underWay
	}
	if a.Motion.Moving().After(move.Start.Moment) {
		move.Moved, move.Doubtful = true, false
	}
	if move.Heading == 0 {
		move.Heading = a.Motion.Heading()
	}
	progress, at := a.Motion.Progress()
	switch {
	case progress == motion.Arrived:
		a.arrive(at)
	case move.stopped.Happened():
		if a.Motion.WasCutShort() {
			move.Outcome = Stopped
		}
	case move.aliased.Happened() && a.obeysAlias(progress):
	case progress == motion.Going:
		move.End, move.Outcome = Stamp{}, NotShown
		a.stopLingering()
	default:
		a.seemToEnd(progress, at)
	}
}

// seemToEnd takes an end that a later read may take back, so that the move stays open.
func (a *Axis) seemToEnd(progress motion.Progress, at Moment) {
	move := a.Move
	move.Outcome = NotShown
	if progress == motion.Arriving {
		move.Outcome = Arrived
	}
	if !move.End.Happened() {
		move.End = a.Module.Bus.StampOf(at)
		a.emit(CameToRest, move)
	}
	// Someone who watches is not kept waiting for a host that has seen the target and says no more.
	if a.Module.Bus.Live && progress == motion.Arriving && a.Motion.IsAtTarget() {
		a.linger()
	}
}

// arrive ends the latest move at its target.
func (a *Axis) arrive(at Moment) {
	move, step := a.Move, a.Module.Bus.machine.step
	move.End = a.Module.Bus.StampOf(at)
	move.Outcome, move.Doubtful = Arrived, false
	move.Announced = step.Row.Kind == decode.Event && move.End.Frame == step.Row.N
	a.endMove()
}

// arrived takes what a move that has ended at its target says of where the axis is.
func (a *Axis) arrived(move *Move) {
	wasReadThere := move.Reached.Known() && !move.End.After(move.Reached.Moment)
	switch {
	case move.Kind == Homing:
		a.homed()
	case a.Motion.IsAtTarget(): // which proves a doubtful one
		a.proved = a.proved || wasReadThere && move.Target.Value != 0
		move.Target.Certainty, move.Asked.Certainty = Sure, Sure
		a.Target = move.Target
		a.Motion.Revise(move.order())
		if !wasReadThere {
			a.Position = Fact{move.Target.Value, move.End.Moment, Sure}
		}
	case !wasReadThere && !a.Motion.RestsAtKnownPlace():
		a.Position = Fact{}
	}
}
