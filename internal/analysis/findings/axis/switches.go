package axis

import (
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// The sides of an axis. The right one is where the position counts up.
const (
	right = iota
	left
)

var sides = [...]struct {
	name                   string
	state, disable, enable role.Role
}{
	right: {"right", role.RightSwitch, role.RightStopDisable, role.RightStopEnable},
	left:  {"left", role.LeftSwitch, role.LeftStopDisable, role.LeftStopEnable},
}

// stopIfLow is the value of a stop's enable setting with which 0 may be the active state.
const stopIfLow = 1

// runOut is how long an axis may take to stop at a switch.
const runOut = time.Second

// limitSwitch is the evidence on one limit switch.
type limitSwitch struct {
	side            int
	setting         *machine.Setting
	activeSince     machine.Moment // the first of the reads in a row that found it active
	wasOpen         bool           // it has been read as not active
	wasHighInMotion bool           // before that
	unfitted        bool           // the axis has run on through it, so it stops nothing
}

func (w *motion) readSwitch(e *machine.Event) {
	a := axisOf(e)
	if a == nil {
		return
	}
	c, side := w.axes.Of(a.Serial), left
	if e.Setting.Role() == role.RightSwitch {
		side = right
	}
	c.polls++
	s := &c.switches[side]
	s.side, s.setting = side, e.Setting
	isHigh := e.Setting.Read.Value != 0
	isActive := isHigh
	// The manual does not say whether the state that is read follows the polarity.
	// One that was high on the way and then falls is taken not to.
	if a.Value(sides[side].enable).Is(stopIfLow) && s.wasHighInMotion {
		isActive = !isHigh
	}
	isInMotion := a.Move.Active() && a.Move.Moved && !c.stand.seen()
	if isHigh && !s.wasOpen && isInMotion {
		s.wasHighInMotion = true
	}
	// It may have been open at any time in a move that began since the last read.
	isStale := a.Move != nil && a.Move.Moved && a.Move.Start.After(s.activeSince)
	switch {
	case !isActive:
		s.activeSince, s.wasOpen = machine.Moment{}, true
	case !s.activeSince.Happened() || isStale:
		s.activeSince = e.Setting.Read.Moment
	}
	if e.Axis == nil {
		w.judge(a, c, true)
	}
}

func (c *evidence) hasActiveSwitch() bool {
	return c.switches[right].activeSince.Happened() || c.switches[left].activeSince.Happened()
}

// switchAhead returns the switch that a move heads for, if that is active and may stop it.
func (c *evidence) switchAhead(move *machine.Move) *limitSwitch {
	if !c.hasActiveSwitch() {
		return nil
	}
	a := move.Axis
	side, known := headingOf(move)
	if !known {
		return nil
	}
	if a.Value(role.SwapSwitches).Is(1) {
		side = right + left - side
	}
	s := &c.switches[side]
	if !s.activeSince.Happened() || s.unfitted {
		return nil
	}
	isOff := a.Value(sides[side].disable).Is(1) || a.Value(sides[side].enable).Is(0)
	// An older read holds only if the axis has not moved since.
	stoodSinceRead := move.From.IsSure() && !move.Moved && s.setting.Read.After(a.StillSince)
	isCurrent := s.setting.Read.After(move.Start.Moment) || stoodSinceRead
	if isOff || !isCurrent {
		return nil
	}
	since := machine.Later(s.activeSince, move.Start.Moment)
	if move.Active() && a.BeforeLastStep.At-since.At > runOut && a.BeforeLastStep.After(since) {
		s.unfitted = true
		return nil
	}
	return s
}

// passed takes a move that arrived. If a switch ahead was active on the way, it stops nothing.
func (c *evidence) passed(move *machine.Move) {
	if s := c.switchAhead(move); s != nil && move.UnderWay.After(s.activeSince) && move.Moved {
		s.unfitted = true
	}
}

// headingOf returns the side that a move goes to.
func headingOf(move *machine.Move) (side int, known bool) {
	var way int64
	wasReadShort := move.Reached.Known() && move.Reached.Value != move.Target.Value
	switch {
	case move.Kind == machine.Homing:
	case move.Kind == machine.Rotation:
		way = move.Asked.Value
	case move.Target.Certainty >= machine.Likely && wasReadShort:
		way = move.Axis.Wrap(move.Target.Value - move.Reached.Value)
	case move.Kind == machine.Relative:
		way = move.Asked.Value
	case move.Target.IsSure() && move.From.Known():
		way = move.Axis.Wrap(move.Target.Value - move.From.Value)
	}
	if way < 0 {
		return left, true
	}
	return right, way > 0
}

// works reports whether there is a sign that a switch is fitted. An input that
// nothing is wired to may read as active for good.
func (c *evidence) works(a *machine.Axis, s *limitSwitch) bool {
	other := &c.switches[right+left-s.side]
	enable := a.Value(sides[s.side].enable)
	isOn := a.Value(sides[s.side].disable).Is(0) || enable.IsSure() && enable.Value != 0
	return s.wasOpen || isOn || other.wasOpen && !other.activeSince.Happened()
}

// switchMayHaveStopped reports whether a host that does not watch the axis move
// has waited, and then found it short and at a switch.
func (c *evidence) switchMayHaveStopped(move *machine.Move, s *limitSwitch) bool {
	shortJustNow := (move.UnderWay.At - s.setting.Read.At).Abs() <= runOut
	if !shortJustNow || c.pace.isWatched(move) || c.pace.waited(move) < startTime {
		return false
	}
	return c.works(move.Axis, s) || c.pace.isLate(move)
}

// switchStopped reports whether an active switch has ended a move that is not plainly stuck.
func (c *evidence) switchStopped(move *machine.Move, s *limitSwitch, standsEvidently bool) bool {
	a := move.Axis
	if !c.works(a, s) {
		return false
	}
	unwatchedSince := !a.Position.After(s.activeSince) && !a.Velocity.After(s.activeSince)
	onlyFlagSince := unwatchedSince && move.UnderWay.At-s.activeSince.At >= runOut
	stoppedShort := move.Outcome == machine.Stopped && move.Kind.HasTarget()
	return standsEvidently || stoppedShort || onlyFlagSince
}
