package axis

import (
	"fmt"
	"slices"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/health"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

func cover(c *findings.Coverage) {
	for _, m := range c.Modules() {
		if m.Answers > 0 {
			uncheckedAt(m, func(what, why string) { c.Lacks(m.Module, what, why) })
		}
	}
}

func uncheckedAt(m *health.Module, add func(what, why string)) {
	switch {
	case m.LacksChip():
		add("the registers' flags", fmt.Sprintf("the chip is unknown, or has no table; name the board, as in --module %d=TMC5160-EVAL", m.Address))
	case m.Model == nil:
		add("ranges, the supply and most flags", fmt.Sprintf("the model is unknown; name it with --module %d=MODEL", m.Address))
	}
	switch unseen := m.Moves - m.MovesSeen; {
	case m.ActsAlone():
		add("moves", "a stored program runs, or the axes moved with no command on this bus")
	case unseen > 0:
		add(fmt.Sprint(unseen, " of ", text.Count(m.Moves, "move")), "no poll showed the end")
	}
	for _, a := range m.Axes() {
		if isLeftShort(a) {
			add("whether "+m.AxisTitle(a.Number)+" got to its target of "+a.Place(a.Target.Value), whereLeft(a))
		}
		if isHoming(a) && a.Move.Moved && !a.Move.Failed() {
			add("whether the reference search of "+m.AxisTitle(a.Number)+" ends", "it was still advancing when the capture ended")
		}
		if a.Encoder.Known() && a.IsStepper() && a.Move != nil && !a.Motion.Encoder.IsChecked() {
			add("lost steps of "+m.AxisTitle(a.Number), "its encoder was not seen to follow the counter over a move")
		}
	}
	if m.Moves == 0 || m.Model == nil {
		return
	}
	var unread []string
	if !wasRead(m.Module, role.SupplyVoltage) {
		unread = append(unread, "the supply")
	}
	if !wasRead(m.Module, role.DriverFlags, role.StopReason, role.StatusFlags) {
		unread = append(unread, "fault flags")
	}
	if m.Has(role.StandbyCurrent) && !wasRead(m.Module, role.EncoderPosition) {
		unread = append(unread, "lost steps")
	}
	if len(unread) > 0 {
		add(text.List(unread, "and"), "the host did not read what would show that")
	}
}

// isLeftShort reports whether an axis was last read far from its target, with
// nothing to show that it was stopped or had failed.
func isLeftShort(a *machine.Axis) bool {
	const far = 100 // counts
	if !a.Target.IsSure() || !a.Position.IsSure() || a.Ordered.After(a.Position.Moment) {
		return false
	}
	isUnended := a.Move != nil && !a.Move.End.Happened() && !a.Move.Failed()
	mayBeGoing := !a.Ordered.Happened() || a.Mode == machine.PositionMode && isUnended
	return mayBeGoing && a.Distance(a.Position.Value, a.Target.Value) > max(far, int64(a.Motion.Tolerance()))
}

func whereLeft(a *machine.Axis) string {
	why := "it was last read at " + a.Place(a.Position.Value)
	side := right
	if a.Target.Value < a.Position.Value {
		side = left
	}
	if a.Value(sides[side].state).Is(1) {
		why += ", with its " + sides[side].name + " limit switch active"
	}
	if !a.Ordered.Happened() {
		why += "; the capture began after the order, so the host may have stopped it"
	}
	return why
}

// wasRead reports whether the host read a setting with one of some roles, on any axis.
func wasRead(m *machine.Module, roles ...role.Role) bool {
	return slices.ContainsFunc(m.Settings(), func(s *machine.Setting) bool {
		lacksBits := s.Role() == role.StatusFlags && s.Flags() == nil
		return slices.Contains(roles, s.Role()) && s.Read.Happened() && !lacksBits
	})
}
