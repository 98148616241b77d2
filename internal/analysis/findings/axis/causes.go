package axis

import (
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/analysis/motion"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// The reasons for a failed move that are told with the move.
var (
	hasCause = []findings.Cause{findings.AxisHeld, findings.DeadSupply}

	stalled       = &findings.Rule{Code: "drive-fault"}
	cannotMove    = &findings.Rule{Code: "cannot-move"}
	atLimitSwitch = &findings.Rule{Code: "limit-switch"}
	moveStuck     = &findings.Rule{Code: "move-stuck", ExplainedBy: hasCause}
	homingFailed  = &findings.Rule{Code: "homing-failed", ExplainedBy: hasCause}

	ownRules = []*findings.Rule{stalled, cannotMove, atLimitSwitch, moveStuck, homingFailed}
)

// briefStand is how many seconds an axis that has not got going must stand, even if a cause for that is known.
const briefStand = 0.3

// causeOf returns why an axis's latest move is failing, or nil, and whether the
// next read may well take that back. A cause comes before its symptoms.
func (w *moves) causeOf(a *machine.Axis, c *evidence) (cause *findings.Rule, isTentative bool) {
	move := a.Move
	switch {
	case len(a.Faults()) > 0 && stopFlagOf(a) != nil:
		return stalled, false
	case len(a.Faults()) > 0 && (move.Open() || c.trouble != nil):
		return driveFault, false
	case move == nil || !move.Asked.IsSure() || a.Module.ActsAlone():
		return nil, false
	case a.Motion.Hunts():
		return hunting, false
	}
	stand := a.Motion.Stand()
	mayObeyAlias := move.Aliased().Happened() // only reads of its standing would show that
	isOverdue := !stand.Seen() && a.Motion.Overdue() && !mayObeyAlias
	isStuck := stand.IsStuck || isOverdue
	stands := stand.Seen() && (move.Moved || stand.Seconds >= briefStand || !w.Timed())
	if c.isPaused(move, stand) {
		return nil, false
	}
	ordered, _ := a.Motion.Ordered()
	waitsInVain := move.UnderWay.At-ordered.At >= holdTime && !move.Moved
	switch dead := w.supplies.deadAt(a.Module); {
	case dead == a.Module && (stands || waitsInVain), dead != nil && isStuck:
		w.supplies.stopped(dead, a)
		return lowSupply, false
	case (isStuck || stands) && w.heartbeats.expiredSince(a.Module, ordered):
		return heartbeatExpired, false
	case c.forbidding != nil && c.isForbidden(move, isStuck, stands):
		return cannotMove, false
	case move.Kind == machine.Homing && (isStuck || c.searches.hasFailed(move)):
		return homingFailed, !isStuck // a slow search may yet end well
	}
	if s := c.switchAhead(move); s != nil {
		if stopped, isSure := c.switchStopped(move, s, stands); stopped || isStuck {
			return atLimitSwitch, !isSure && !stand.IsStuck
		}
	}
	isBlocked := stand.Seconds >= briefStand && (isAtCurrentLimit(a, stand.Since) || virtualStopAt(a, stand) != nil)
	if isStuck || isBlocked {
		return moveStuck, isOverdue && move.Reached.Known() && move.Active() // one position may be the first of a slow creep
	}
	return nil, false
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

// isPaused reports whether the host has halted a move by setting its speed to 0, and not yet for too long.
func (c *evidence) isPaused(move *machine.Move, stand motion.Stand) bool {
	const longPause = 30 // seconds
	s := c.forbidding
	return s != nil && s.Role() == role.MaxVelocity && s.Written.After(move.Start.Moment) && stand.Seconds < longPause
}

// isForbidden reports whether the forbidding setting is what holds the move.
func (c *evidence) isForbidden(move *machine.Move, isStuck, stands bool) bool {
	s := c.forbidding
	mayBeUnused := s.Role() == role.MaxAcceleration && move.Axis.IsServo() // if its ramp is off
	if s.Written.After(move.Start.Moment) || s.RoleIsGuess() || mayBeUnused {
		return stands || isStuck
	}
	return stands || !move.Moved || leavesCounterRunning(s, move.Axis)
}

// nearlyAll is the share of its limit at which a regulator holds the current.
const nearlyAll = 0.9

// isAtCurrentLimit reports whether a servo has been read to draw all the current that it may, since a moment.
func isAtCurrentLimit(a *machine.Axis, since machine.Moment) bool {
	torque := a.Setting(role.ActualTorque)
	return torque != nil && torque.Read.After(since) && drawsItsLimit(a, torque)
}

func drawsItsLimit(a *machine.Axis, current *machine.Setting) bool {
	drawn, limit := max(current.Read.Value, -current.Read.Value), a.Value(role.RunCurrent).Value
	return limit > 0 && !a.IsStepper() && float64(drawn) >= nearlyAll*float64(limit)
}

// virtualStopAt returns the virtual stop at which an axis stands, or nil.
func virtualStopAt(a *machine.Axis, stand motion.Stand) *machine.Setting {
	if !stand.IsAtPosition || a.Value(role.VirtualStopEnable).Is(0) {
		return nil
	}
	for _, r := range [...]role.Role{role.VirtualStopRight, role.VirtualStopLeft} {
		if s := a.Setting(r); s != nil && s.Now().Is(a.Position.Value) {
			return s
		}
	}
	return nil
}
