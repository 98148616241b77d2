package machine

import (
	"time"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

const (
	// servoHunt is how many counts a servo's position may wander while it stands.
	servoHunt      = 10
	servoRestSpeed = 3 // rpm
	// freshFor is how long a read still describes a moving axis.
	freshFor    = 50 * time.Millisecond
	freshFrames = 2 // in input with no times: the exchange just before
	// restAfter is how long a position must stay the same for the axis to be at rest.
	restAfter = 100 * time.Millisecond
	// unaskedMotion is the least change, in counts, of an axis at rest that is motion.
	unaskedMotion = 100
	// A servo this near its target may still be settling: in tolerances, and as a share of the move.
	settlingTolerances = 5
	settlingShare      = 100
	// For this long after it first meets its target, a servo may swing well past it.
	swingTime = 2 * time.Second
)

func (a *Axis) isFresh(m Moment) bool {
	b := a.Module.Bus
	if !b.Timed() {
		return b.Now.Frame-m.Frame <= freshFrames
	}
	return b.Now.At-m.At <= freshFor && b.timesTellSince(m)
}

// Tolerance returns how many counts from its target the axis has arrived.
func (a *Axis) Tolerance() int64 {
	set := valueOf(a.tolerance).Value
	if a.IsServo() {
		return max(set, servoHunt)
	}
	return set
}

// NearZone returns how near its target an axis may stand without being short of it.
func (m *Move) NearZone() int64 {
	a := m.Axis
	if a.IsStepper() {
		return a.Tolerance()
	}
	const leastTolerance = 2 // if it is not known to be a servo
	zone := settlingTolerances * max(a.Tolerance(), leastTolerance)
	if m.From.Known() && m.Target.Known() {
		zone = max(zone, a.Distance(m.From.Value, m.Target.Value)/settlingShare)
	}
	return zone
}

// IsUnderWay reports whether the traffic shows that the move cannot have ended by now.
func (m *Move) IsUnderWay() bool {
	a, b := m.Axis, m.Axis.Module.Bus
	switch {
	case !m.Asked.IsSure() || a.Module.ActsAlone():
		return false
	case m.Kind == Rotation:
		return true
	case m.Kind.HasTarget() && a.StoppedSince.After(m.UnderWay):
		return false
	case m.UnderWay.Happened() && a.isFresh(m.UnderWay):
		return true
	case m.Kind == Homing:
		return b.Timed() && a.isFresh(m.Start.Moment)
	case !b.timesTellSince(m.Start.Moment) || !m.Target.IsSure():
		return false
	case !m.Reached.Known():
		const moreThanAJerk = 10_000 // counts
		isLong := m.From.IsSure() && a.Distance(m.From.Value, m.Target.Value) > moreThanAJerk
		return isLong && a.isFresh(m.Start.Moment)
	}
	// Within as long again as it has been going, an axis does not get this much faster.
	const mostSpeedUp = 4
	sinceRead := b.Now.At - m.Reached.At
	left := a.Distance(m.Reached.Value, m.Target.Value)
	hasSpeed := a.LastStep.After(m.Start.Moment) || a.Position.After(a.StillSince)
	isTooFar := left > m.NearZone() && float64(left) > mostSpeedUp*a.StepSpeed()*sinceRead.Seconds()
	return hasSpeed && sinceRead <= m.Reached.At-m.Start.At && isTooFar
}

// saw takes an axis parameter that was read.
func (a *Axis) saw(s *Setting) {
	switch s.Role() {
	case role.ActualPosition:
		a.sawPosition(s)
	case role.ActualVelocity:
		a.sawVelocity(s.Read)
	case role.TargetPosition:
		a.sawTarget(s.Read)
	case role.PositionTolerance:
		a.tolerance = s
	case role.PositionReached:
		if value := s.Read.Value; value == 0 || value == 1 { // anything else is no such flag
			a.sawReachedFlag(value == 1)
		}
	}
	if a.Move != nil && a.Move.Moved {
		a.Move.Doubtful = false
	}
	if p := s.Parameter; p != nil && p.Bits != nil && s.Flags() != nil {
		a.sawFlags(s, p)
	}
}

func (a *Axis) sawFlags(s *Setting, flags *dissect.Parameter) {
	set := uint32(s.Read.Value)
	if set&flags.Faults != 0 && !s.Latched.Known() {
		s.Latched = a.Module.fact(0, Sure)
		a.faults = append(a.faults, s)
	}
	s.Latched.Value |= int64(set & flags.Faults)
	if !a.Move.Active() {
		return
	}
	if reached := role.PartsOf(flags).Bits[role.PositionReached]; reached != 0 {
		a.sawReachedFlag(set&reached != 0)
	}
}

func (a *Axis) sawPosition(s *Setting) {
	position := s.Read
	position.Value = a.Wrap(position.Value)
	before := a.Position
	if a.fellToZero(position) {
		a.Module.restartAtZero(s, before)
		a.setPosition(position)
		a.Resting = true
		return
	}
	a.track(position)
	move := a.Move
	if !move.Open() {
		a.sawIdlePosition(before)
		return
	}
	move.Reached = position
	if move.From.Known() && a.Distance(position.Value, move.From.Value) > a.Hunt() {
		move.Moved = true
	}
	if before.After(move.Start.Moment) && a.StillSince == position.Moment {
		move.Moved = true
		if move.Kind == Homing && position.Value != 0 {
			move.UnderWay = position.Moment
		}
	}
	switch {
	case move.Kind.HasTarget():
		a.judgePosition(move)
	case move.Kind == Homing && move.Moved && position.Value == 0 && a.standsStill():
		a.homed()
	}
	if !move.Active() && a.standsStill() {
		a.Resting = true
	}
}

// Hunt returns how many counts the position may wander while the axis stands.
func (a *Axis) Hunt() int64 {
	if a.IsServo() {
		return servoHunt
	}
	return 0
}

// track notes a position, how fast the axis got there, and since when it stands.
func (a *Axis) track(position Fact) {
	before := a.Position
	a.Position = position
	if !a.StillSince.Happened() {
		a.stillAt, a.StillSince = position.Value, position.Moment
		return
	}
	if position.Value == a.stillAt || a.onlyWanders(position.Value) {
		return
	}
	a.stillAt, a.StillSince = position.Value, position.Moment
	a.LastStep, a.BeforeLastStep = position.Moment, before.Moment
	a.stepFrom, a.stepTo = before.Value, position.Value
	a.stepSpan = position.At - max(before.At, a.Ordered.At) // it stood until it was told to move
}

// StepSpeed returns how many counts a second the axis went between BeforeLastStep and LastStep.
func (a *Axis) StepSpeed() float64 {
	const shortestSpan = time.Millisecond
	return float64(a.Distance(a.stepTo, a.stepFrom)) / max(a.stepSpan, shortestSpan).Seconds()
}

// onlyWanders reports whether a position other than the one at which the axis
// came to stand is no motion. A blocked servo jitters, but gets no further.
func (a *Axis) onlyWanders(position int64) bool {
	if a.IsStepper() {
		return false
	}
	step, move := a.Distance(position, a.stillAt), a.Move
	switch {
	case step <= a.Hunt():
		return true
	case step > unaskedMotion || !move.Active() || !a.StillSince.After(move.Start.Moment):
		return false
	case move.Kind == Rotation:
		return (a.Wrap(position-a.stillAt) > 0) != (move.Asked.Value > 0)
	}
	return move.Target.IsSure() && a.Distance(position, move.Target.Value) > a.Distance(a.stillAt, move.Target.Value)
}

// standsStill reports whether the axis stood when its position was last read.
func (a *Axis) standsStill() bool {
	if a.StoppedSince.After(a.Ordered) && a.Position.After(a.StoppedSince) {
		return true
	}
	readTwice := a.Position.After(a.StillSince) && a.StillSince.After(a.Ordered)
	return readTwice && (!a.Module.Bus.Timed() || a.Position.At-a.StillSince.At >= restAfter)
}

// judgePosition holds a position against the target of an open move.
func (a *Axis) judgePosition(move *Move) {
	position, target := a.Position, move.Target
	if !target.Known() {
		return
	}
	left := a.Distance(position.Value, target.Value)
	isNear := left <= move.NearZone() // which is never less than the tolerance
	onTarget := isNear && (left <= a.Tolerance() || a.hasSettled(move, left))
	// A doubtful target is proved by an axis that went there, not by one that was there.
	wentThere := move.Moved || !move.From.Known() && target.Value != 0
	switch {
	case onTarget && (target.IsSure() || wentThere):
		a.proved = a.proved || target.Value != 0
		move.Target.Certainty, move.Asked.Certainty = Sure, Sure
		a.Target = move.Target
		a.arrive()
	case !target.IsSure() || isNear:
	case move.Active():
		move.UnderWay = position.Moment
	case a.TargetSpeed.Is(0) && !a.Module.ActsAlone():
		move.Outcome = Stopped // it is not there, so the stop cut it short
	}
}

// hasSettled reports whether a servo whose tolerance is unknown has come to
// stand as near its target as servos do.
func (a *Axis) hasSettled(move *Move, left int64) bool {
	isNear := a.IsServo() && left <= settlingTolerances*servoHunt
	return isNear && move.Moved && a.standsStill() && !valueOf(a.tolerance).Known()
}

// swings reports whether the axis may still be settling on the target that it has met.
func (a *Axis) swings() bool {
	move := a.Move
	if a.IsStepper() || move == nil || move.Outcome != Arrived || !a.Target.Known() {
		return false
	}
	off := a.Distance(a.Position.Value, a.Target.Value)
	if off <= move.NearZone() {
		return true
	}
	wentFurther := !move.From.Known() || off < a.Distance(move.From.Value, a.Target.Value)/2
	return a.IsServo() && wentFurther && a.Position.At-move.End.At <= swingTime
}

// sawIdlePosition takes a position of an axis that has no move.
func (a *Axis) sawIdlePosition(before Fact) {
	hasMoved := a.Position.Value != before.Value && a.Distance(a.Position.Value, before.Value) > max(a.Tolerance(), unaskedMotion)
	if a.Resting && hasMoved && !a.swings() {
		a.Resting = false
		a.Module.MovedUnasked = a.now()
		a.Module.doubtRestart()
		a.Mode, a.Target = UnknownMode, Fact{}
		return
	}
	if a.Resting || a.Mode == TorqueMode {
		return
	}
	// The module may have reported its arrival at a target that was not known.
	hasArrived := a.Mode == PositionMode && a.Move != nil && a.Move.Outcome == Arrived
	a.Resting = hasArrived && !before.Known() || a.standsStill()
}

func (a *Axis) sawVelocity(velocity Fact) {
	a.Velocity = velocity
	// A servo's speed is not quite 0 while it stands.
	isMoving := velocity.Value != 0 && (!a.IsServo() || max(velocity.Value, -velocity.Value) > servoRestSpeed)
	switch {
	case isMoving:
		a.StoppedSince = Moment{}
	case !a.StoppedSince.Happened():
		a.StoppedSince = velocity.Moment
	}
	move := a.Move
	if !move.Active() || !isMoving {
		return
	}
	move.Speed = velocity.Value
	// Near its target a servo may hunt at any speed.
	if !a.IsServo() || move.Kind == Rotation {
		move.UnderWay, move.Moved = velocity.Moment, true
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
	case !move.Active() || !move.Kind.HasTarget():
	case move.Target.IsSure() && move.Target.Value != target.Value:
		a.loseMove() // something else has given the axis another target
	case move.Asked.IsSure() || move.Target.Value == target.Value:
		move.Target, move.Asked.Certainty = target, Sure
	}
}

func (a *Axis) sawReachedFlag(reached bool) {
	move := a.Move
	switch {
	case !move.Active() || !move.Kind.HasTarget():
	case reached:
		a.reportedArrival()
	default:
		move.UnderWay = a.now()
	}
}

// reportedArrival takes the module's word that the axis is at its target.
func (a *Axis) reportedArrival() {
	move := a.Move
	// If the request may have been lost, or a program may have sent the axis
	// elsewhere, the word may be about another target.
	wasTaken := move.Active() && move.Kind.HasTarget() && (move.Asked.IsSure() || move.UnderWay.Happened())
	if !wasTaken || a.Module.RunsProgram() {
		return
	}
	if move.Target.IsSure() {
		a.setPosition(a.Module.fact(move.Target.Value, Sure))
	} else {
		a.forgetPosition()
	}
	a.arrive()
	a.Resting = move.Target.IsSure()
}
