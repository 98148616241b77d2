package axis

import (
	"time"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// The reasons for a failed move that the motion detector tells itself.
var (
	stalled       = &findings.Rule{Code: "drive-fault", Shows: findings.AxisHeld}
	cannotMove    = &findings.Rule{Code: "cannot-move", Shows: findings.AxisHeld}
	atLimitSwitch = &findings.Rule{Code: "limit-switch"}
	moveStuck     = &findings.Rule{Code: "move-stuck", ExplainedBy: []findings.Cause{findings.DeadSupply}}

	ownRules = []*findings.Rule{stalled, cannotMove, atLimitSwitch, moveStuck}
)

// causeOf returns why an axis's latest move is failing, or nil. A cause comes
// before its symptoms.
func (w *motion) causeOf(a *machine.Axis, c *evidence) *findings.Rule {
	move := a.Move
	c.tentative = false
	if faults := a.Faults(); len(faults) > 0 {
		if stopFlagOf(a) != nil {
			return stalled
		}
		if move.Open() || c.trouble != nil {
			return driveFault
		}
	}
	if move == nil || !move.Asked.IsSure() || a.Module.ActsAlone() {
		return nil
	}
	// Most reads are of a move that goes well.
	waited := c.pace.waited(move)
	switchAhead := c.switchAhead(move)
	if !c.stand.seen() && c.forbidding == nil && switchAhead == nil && waited < startTime {
		return nil
	}
	if c.isPaused(move) {
		return nil
	}
	isStuck := c.stand.isStuck(move) || !c.stand.seen() && c.pace.isOverdue(move)
	// One position may be the first of a slow creep.
	c.tentative = isStuck && !c.stand.seen() && move.Reached.Known() && move.Active()
	isEvident := c.stand.isEvident(move)
	waitsInVain := waited >= startTime && !move.Moved && move.Kind != machine.Homing
	standsAWhile := isEvident && c.stand.span >= briefStand
	dead := w.supplies.deadAt(a.Module)
	switch {
	case dead == a.Module && (isEvident || waitsInVain), dead != nil && isStuck:
		w.supplies.stopped(dead, a)
		return lowSupply
	case (isStuck || isEvident) && w.heartbeats.expiredSince(a.Module, move.Start.Moment):
		return heartbeatExpired
	case c.forbidding != nil && c.isForbidden(move, isStuck, isEvident):
		return cannotMove
	case switchAhead != nil && (isStuck || c.switchStopped(move, switchAhead, isEvident)):
		return atLimitSwitch
	case switchAhead != nil && c.switchMayHaveStopped(move, switchAhead):
		c.tentative = move.Active()
		return atLimitSwitch
	case isStuck, standsAWhile && (isAtCurrentLimit(a, c.stand) || virtualStopAt(a, c.stand) != nil):
		return moveStuck
	}
	return nil
}

// stopFlags returns the bits that say why a module stopped a motor.
func stopFlags(p *dissect.Parameter) uint32 {
	return (role.PartsOf(p).Bits[role.Stall] | role.PartsOf(p).Bits[role.Deviation]) & p.Faults
}

// stopFlagOf returns the setting in which such a bit is latched, or nil.
func stopFlagOf(a *machine.Axis) *machine.Setting {
	for _, s := range a.Faults() {
		if uint32(s.Latched.Value)&stopFlags(s.Parameter) != 0 {
			return s
		}
	}
	return nil
}

// forbiddingRoles are those of the settings that keep an axis from moving while they are 0.
var forbiddingRoles = []role.Role{
	role.Commutation, role.EnableInput, role.DriverEnable, role.MaxVelocity, role.MaxAcceleration, role.RunCurrent,
}

// forbiddingSetting returns a setting that keeps a move from being carried out, or nil.
func forbiddingSetting(move *machine.Move) *machine.Setting {
	a := move.Axis
	isAtTarget := a.Position.Known() && move.Target.Is(a.Position.Value)
	if isAtTarget || move.Kind == machine.Relative && move.Asked.Value == 0 {
		return nil // it is there already
	}
	for _, r := range forbiddingRoles {
		hasOwnSpeed := r == role.MaxVelocity && !move.Kind.HasTarget()
		if s := a.Setting(r); s != nil && !hasOwnSpeed && s.Now().Is(0) {
			return s
		}
	}
	return nil
}

// leavesCounterRunning reports whether a setting stops only the shaft of an axis.
// A stepper's counter then goes on, and even arrives.
func leavesCounterRunning(s *machine.Setting, a *machine.Axis) bool {
	switch s.Role() {
	case role.RunCurrent, role.DriverEnable, role.EnableInput:
		return !s.RoleIsGuess() && a.IsStepper()
	}
	return false
}

// longPause is how long a host may hold a move by setting its speed to 0.
const longPause = 30 * time.Second

// isPaused reports whether the host has halted a move that way, and not yet for too long.
func (c *evidence) isPaused(move *machine.Move) bool {
	s := c.forbidding
	if s == nil || s.Role() != role.MaxVelocity || !s.Written.After(move.Start.Moment) {
		return false
	}
	return c.stand.span < longPause
}

// isForbidden reports whether the forbidding setting is what holds the move.
func (c *evidence) isForbidden(move *machine.Move, isStuck, isEvident bool) bool {
	s := c.forbidding
	mayBeUnused := s.Role() == role.MaxAcceleration && move.Axis.IsServo() // if its ramp is off
	switch {
	case s.Written.After(move.Start.Moment): // the host may mean it as a pause
		return isStuck || isEvident && c.stand.span >= longStand
	case s.RoleIsGuess() || mayBeUnused:
		return isEvident || isStuck
	}
	return isEvident || !move.Moved || leavesCounterRunning(s, move.Axis)
}

// isAtCurrentLimit reports whether a standing servo draws all the current that it may.
func isAtCurrentLimit(a *machine.Axis, stand standstill) bool {
	torque, limit := a.Setting(role.ActualTorque), a.Value(role.RunCurrent)
	if torque == nil || !torque.Read.After(stand.since) || limit.Value <= 0 || !a.IsServo() {
		return false
	}
	const nearlyAll = 0.9
	return float64(max(torque.Read.Value, -torque.Read.Value)) >= nearlyAll*float64(limit.Value)
}

// virtualStopAt returns the virtual stop at which an axis stands, or nil.
func virtualStopAt(a *machine.Axis, stand standstill) *machine.Setting {
	if !stand.position.Known() || a.Value(role.VirtualStopEnable).Is(0) {
		return nil
	}
	for _, r := range [...]role.Role{role.VirtualStopRight, role.VirtualStopLeft} {
		if s := a.Setting(r); s != nil && s.Now().Is(stand.position.Value) {
			return s
		}
	}
	return nil
}
