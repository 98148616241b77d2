package findings

import (
	"fmt"
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis/health"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// Unchecked is something that a capture gave no means to judge.
type Unchecked struct {
	Bus     string `json:"bus"`
	Address *int   `json:"address,omitempty"` // nil if it concerns the whole bus
	What    string `json:"what"`
	Why     string `json:"why"`
}

// Unchecked lists what the findings so far cannot speak for.
func (e *Engine) Unchecked() []Unchecked {
	list := append([]Unchecked{}, slices.Concat(e.uncheckedByCut(), e.uncheckedEarlier())...)
	for _, b := range e.health.Buses {
		var address *int
		add := func(what, why string) { list = append(list, Unchecked{b.Name, address, what, why}) }
		if b.Kinds[decode.Request] > 0 && b.Kinds[decode.Reply] == 0 {
			add("the modules", "the capture holds no reply")
		}
		if b.Kinds[decode.Reply] > 0 && b.Kinds[decode.Request] == 0 {
			add("what the host asked for", "the capture holds no request")
		}
		if !b.Timed() && b.Kinds[decode.Request] > 0 {
			add("latencies, silences, and how long moves and homing take", "the input has no times")
		}
		if b.Tick() > 0 && b.Kinds[decode.Request] > 0 {
			add("latencies, and silences or standstills of about a second", "the input's times are whole seconds")
		}
		if b.Stepped.Happened() {
			add(fmt.Sprint("a silence just before frame ", b.Stepped.Frame), "the input's clock steps back there, so its length is unknown")
		}
		for _, m := range b.Modules() {
			address = new(m.Address)
			if m.Answers > 0 {
				uncheckedAt(m, add)
			}
			if e.bus(b.Bus).downloads.isOpen(m.Module) {
				add("whether the download was completed", "the capture ends before command 133, and until that the module carries nothing out")
			}
			if e.bus(b.Bus).heartbeats.wasNeglected(m.Module) {
				add("whether the heartbeat expired", "for longer than its time only other addresses were asked, and no manual says whether that counts")
			}
		}
	}
	return list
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
	return mayBeGoing && a.Distance(a.Position.Value, a.Target.Value) > max(far, a.Tolerance())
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
