package dashboard

import (
	"fmt"
	"strings"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/output/moves"
)

const maxAxes = 500

// axisView is an axis in words. A ? follows what is not sure, and what is unknown is empty.
type axisView struct {
	address, name                     string
	state, position, target, lastMove string
	flags                             string
	troubled                          bool
}

func axisOf(a *machine.Axis, address string) axisView {
	v := axisView{
		address:  address,
		name:     moves.AxisLabel(a),
		state:    stateOf(a),
		position: positionOf(a),
		target:   targetOf(a),
		flags:    strings.Join(flagsOf(a), ", "),
		troubled: len(a.Faults()) > 0,
	}
	if move := lastJudged(a); move != nil {
		v.lastMove = moves.Verdict(move)
		v.troubled = v.troubled || move.Failed()
	}
	return v
}

// marked adds a ? to what is not sure.
func marked(s string, isSure bool) string {
	if isSure {
		return s
	}
	return s + "?"
}

func stateOf(a *machine.Axis) string {
	move := a.Move
	switch {
	case move.Active() && move.Failed():
		return "failed"
	case move.Active():
		wasSeenGoing := move.Moved || move.UnderWay.Happened()
		return marked(activityOf(move.Kind), wasSeenGoing && move.IsUnderWay())
	case a.Resting():
		return marked("at rest", !a.Module.ActsAlone() && !a.PositionIsGuess())
	case !a.Velocity.Known() || a.Ordered.After(a.Velocity.Moment):
		return "unknown"
	case a.Velocity.Value == 0:
		return "at rest?"
	}
	return "moving?"
}

func activityOf(kind machine.MoveKind) string {
	switch kind {
	case machine.Rotation:
		return "rotating"
	case machine.Homing:
		return "homing"
	}
	return "moving"
}

func positionOf(a *machine.Axis) string {
	if !a.Position.Known() {
		return ""
	}
	mayHaveLeft := !a.Resting() && a.Ordered.After(a.Position.Moment)
	return marked(a.Place(a.Position.Value), a.Position.IsSure() && !a.PositionIsGuess() && !mayHaveLeft)
}

// targetOf returns a position, or the speed of a rotation.
func targetOf(a *machine.Axis) string {
	speed := a.TargetSpeed
	switch a.Mode {
	case machine.VelocityMode:
		if speed.Known() && speed.Value != 0 {
			return marked(speedOf(a, speed.Value), speed.IsSure())
		}
	case machine.PositionMode, machine.UnknownMode:
		if a.Target.Known() {
			return marked(a.Place(a.Target.Value), a.Target.IsSure())
		}
	}
	return ""
}

func speedOf(a *machine.Axis, speed int64) string {
	if s := a.Setting(role.ActualVelocity); s != nil && s.Unit() != "" {
		return s.Format(speed)
	}
	return fmt.Sprint("speed ", speed)
}

// lastJudged returns the latest move that has ended or failed, or nil.
func lastJudged(a *machine.Axis) *machine.Move {
	for _, move := range []*machine.Move{a.Move, a.Previous()} {
		if move != nil && !move.Refused && (!move.Active() || move.Failed()) {
			return move
		}
	}
	return nil
}

var switches = [...]struct {
	role role.Role
	name string
}{
	{role.LeftSwitch, "left switch"},
	{role.RightSwitch, "right switch"},
	{role.HomeSwitch, "home switch"},
}

// flagsOf lists faults, warnings and active switches, and whether the axis is homed.
func flagsOf(a *machine.Axis) (flags []string) {
	for _, r := range []role.Role{role.DriverFlags, role.StopReason, role.StatusFlags} {
		if s := a.Setting(r); s != nil && s.Flags() != nil {
			flags = append(flags, raisedIn(s)...)
		}
	}
	for _, sw := range switches {
		if s := a.Setting(sw.role); s != nil && s.Now().Known() && s.Now().Value != 0 {
			flags = append(flags, marked(sw.name, s.Now().IsSure() && !s.RoleIsGuess() && isReadSinceOrder(s)))
		}
	}
	if a.Homed.Known() && a.Homed.Value != 0 {
		flags = append(flags, marked("homed", a.Homed.IsSure()))
	}
	return flags
}

func isReadSinceOrder(s *machine.Setting) bool { return !s.Axis.Ordered.After(s.Read.Moment) }

// raisedIn names the flags that warn or report a fault. One that was last read
// before the latest move began may be gone.
func raisedIn(s *machine.Setting) (names []string) {
	const bits = 32
	described := s.Flags()
	raised := uint32(s.Latched.Value)
	if s.Read.Known() {
		raised |= uint32(s.Read.Value) & (described.Faults | described.Warnings)
	}
	isSure := !s.Guessed && (s.Latched.Known() || isReadSinceOrder(s))
	for bit := range bits {
		if raised>>bit&1 != 0 {
			names = append(names, marked(described.Bits[bit], isSure))
		}
	}
	return names
}
