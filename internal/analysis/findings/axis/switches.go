package axis

import (
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/analysis/motion"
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

// axisOf returns the axis that a read is about. A module with one motor has
// some of its switches on ports.
func axisOf(e *machine.Event) *machine.Axis {
	if e.Axis != nil {
		return e.Axis
	}
	return e.Module.Axis(0)
}

func (w *moves) readSwitch(e *machine.Event) {
	a := axisOf(e)
	if a == nil {
		return
	}
	c, side := w.axes.Of(a.Serial), left
	if e.Setting.Role() == role.RightSwitch {
		side = right
	}
	s := &c.switches[side]
	s.side, s.setting = side, e.Setting
	isHigh := e.Setting.Read.Value != 0
	isActive := isHigh
	// The manual does not say whether the state that is read follows the polarity.
	// One that was high on the way and then falls is taken not to.
	if a.Value(sides[side].enable).Is(stopIfLow) && s.wasHighInMotion {
		isActive = !isHigh
	}
	if isHigh && !s.wasOpen && a.Move.Active() && a.Move.Moved && !a.Motion.MayStand() {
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
	a := move.Axis
	if !c.hasActiveSwitch() || move.Kind == machine.Homing {
		return nil
	}
	heading := move.Heading
	if a.Value(role.SwapSwitches).Is(1) {
		heading = -heading
	}
	s := &c.switches[right]
	if heading < 0 {
		s = &c.switches[left]
	}
	isOff := a.Value(sides[s.side].disable).Is(1) || a.Value(sides[s.side].enable).Is(0)
	if heading == 0 || !s.activeSince.Happened() || s.unfitted || isOff {
		return nil
	}
	// An older read holds only if the axis has not moved since.
	previous := a.Previous()
	stoodSinceRead := !move.Moved && move.From.Known() && (previous == nil || s.setting.Read.After(previous.Start.Moment))
	if !s.setting.Read.After(move.Start.Moment) && !stoodSinceRead {
		return nil
	}
	since, moved := motion.Later(s.activeSince, move.Start.Moment), a.Motion.LastMoved()
	if move.Active() && moved.After(since) && moved.At-since.At > runOut {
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

// works reports whether there is a sign that a switch is fitted. An input that
// nothing is wired to may read as active for good.
func (c *evidence) works(a *machine.Axis, s *limitSwitch) bool {
	other := &c.switches[right+left-s.side]
	enable := a.Value(sides[s.side].enable)
	isOn := a.Value(sides[s.side].disable).Is(0) || enable.IsSure() && enable.Value != 0
	return s.wasOpen || isOn || other.wasOpen && !other.activeSince.Happened()
}

// switchStopped reports whether an active switch has ended a move that is not plainly stuck, and whether that is sure.
func (c *evidence) switchStopped(move *machine.Move, s *limitSwitch, stands bool) (stopped, isSure bool) {
	a := move.Axis
	works := c.works(a, s)
	progress, _ := a.Motion.Progress()
	stoppedShort := move.Outcome == machine.Stopped && (move.Kind.HasTarget() || !a.Motion.MovedSince(s.activeSince))
	switch {
	case works && (stands || stoppedShort || progress == motion.Over):
		return true, true
	case a.Motion.MovedSince(s.activeSince) || (move.UnderWay.At-s.setting.Read.At).Abs() > runOut && !move.UnderWay.After(s.activeSince):
		return false, false
	case move.UnderWay.At-s.activeSince.At >= runOut && move.UnderWay.After(s.activeSince):
		return works, true
	}
	// The host has waited, and then found the axis short and at a switch.
	ordered, duration := a.Motion.Ordered()
	waited := (move.UnderWay.At - ordered.At - runOut).Seconds()
	isLate := duration.Least > 0 && waited > 2*duration.Least
	return waited >= 0 && (works || isLate), !move.Active()
}
