package findings

import (
	"fmt"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// The values of the EEPROM's magic number on steppers and on BLDC modules. Any other erases the settings.
const (
	stepperMagic = 0xE4
	bldcMagic    = 0xD0
)

// protectsReading is the bit of the program's protection whose removal erases the program.
const protectsReading = 1

// risks watches for settings that work, but that seldom do what was meant.
type risks struct {
	*bus
	axes machine.Per[axisRisks]
}

type axisRisks struct {
	// standby is open until the axis moves, since the host may be halfway through setting it up.
	standby   *incident
	unarmedAt int64 // the speed that was last noted to be below the stall stop's
}

var (
	highStandby    = storyRule("risky-setting")
	stallNotArmed  = storyRule("risky-setting")
	erasesSettings = storyRule("risky-setting")
	erasesProgram  = storyRule("risky-setting")
)

func watchRisks(b *bus) {
	w := &risks{bus: b}
	b.on(w.written, machine.SettingWritten)
	b.onRead(w.checkStandby, role.RunCurrent, role.StandbyCurrent)
	b.onRead(w.readLoad, role.Load)
	b.on(w.began, machine.MoveBegan)
}

func (w *risks) written(e *machine.Event) {
	s := e.Setting
	value := s.Written
	switch s.Role() {
	case role.RunCurrent, role.StandbyCurrent:
		w.checkStandby(e)
	case role.EEPROMMagic:
		if value.Known() && value.Value != stepperMagic && value.Value != bldcMagic {
			w.tellErasure(erasesSettings, s, "At the next power-up it returns to its factory settings, address and bit rate too.")
		}
	case role.ProgramProtection:
		if value.Known() && s.Previous.Value&protectsReading != 0 && value.Value&protectsReading == 0 {
			w.tellErasure(erasesProgram, s, "That lifts the protection against reading, which erases the stored program.")
		}
	}
}

func (w *risks) tellErasure(rule *rule, s *machine.Setting, effect string) {
	w.tell(ofModule(rule, s.Module), nil, func() tale {
		return tale{
			story: fmt.Sprintf("had its %s set to %d at frame %d%s. %s",
				settingName(s), s.Written.Value, w.Now.Frame, w.when(w.Now.Moment), effect),
			remedy:     "Nothing, if that was meant. Otherwise load the module again, and take this write out of the host.",
			assumption: assumed(s),
		}
	})
}

func (w *risks) checkStandby(e *machine.Event) {
	a := e.Axis
	if a == nil || a.Setting(role.StandbyCurrent) == nil {
		return
	}
	state := w.axes.Of(a.Serial)
	run, standby := a.Value(role.RunCurrent), a.Value(role.StandbyCurrent)
	isHigh := run.IsSure() && standby.IsSure() && standby.Value >= run.Value && run.Value > 0
	if !isHigh || w.tallies[ofAxis(highStandby, a)] != nil {
		w.retract(state.standby)
		state.standby = nil
		return
	}
	if state.standby == nil {
		state.standby = w.open(ofAxis(highStandby, a))
	}
	w.cite(state.standby, run.Moment, standby.Moment)
	state.standby.tale = tale{
		story: fmt.Sprintf("has a standby current of %d and a run current of %d%s. The motor gets as hot at rest as at work, or hotter.",
			standby.Value, run.Value, w.when(w.Now.Moment)),
		remedy:     "Lower the " + settingName(a.Setting(role.StandbyCurrent)) + ", unless the axis needs its full torque to hold.",
		assumption: assumed(a.Setting(role.StandbyCurrent), a.Setting(role.RunCurrent)),
	}
}

func (w *risks) began(e *machine.Event) {
	a, move := e.Axis, e.Move
	if state := w.axes.Find(a.Serial); state != nil && state.standby != nil {
		w.show(state.standby)
		w.settle(state.standby)
		state.standby = nil
	}
	armed := a.Value(role.StallVelocity)
	if !armed.IsSure() || armed.Value <= 0 || move.Kind == machine.Homing {
		return
	}
	speed := max(setSpeed(move), -setSpeed(move))
	state := w.axes.Of(a.Serial)
	if speed == 0 || speed >= armed.Value || speed == state.unarmedAt {
		return
	}
	state.unarmedAt = speed
	setting := a.Setting(role.StallVelocity)
	w.tell(ofAxis(stallNotArmed, a), []machine.Moment{armed.Moment}, func() tale {
		return tale{
			story: fmt.Sprintf("was told to move at a speed of %d%s, by %s. Its stall stop is armed only above %d, so a stall will not stop it.",
				speed, w.when(w.Now.Moment), order(move), armed.Value),
			remedy:     "Set the " + settingName(setting) + " below the speed of the move.",
			assumption: assumed(setting),
		}
	})
}

// readLoad adds a stall that went unheeded to the story of a stop that is not armed.
func (w *risks) readLoad(e *machine.Event) {
	a := e.Axis
	if a == nil || e.Setting.Read.Value != 0 || !a.Move.Active() || !a.Move.Moved {
		return
	}
	t := w.tallies[ofAxis(stallNotArmed, a)]
	isThatSpeed := t != nil && max(setSpeed(a.Move), -setSpeed(a.Move)) == w.axes.Of(a.Serial).unarmedAt
	if isThatSpeed && len(t.details) == 0 {
		t.note(0, func() string { return "" })
		t.tale.story += fmt.Sprintf(" The load value reached 0 at frame %d, and the motor ran on.", w.Now.Frame)
	}
}
