package axis

import (
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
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
	*findings.Bus
	axes machine.Per[axisRisks]
}

type axisRisks struct {
	// standby is open until the axis moves, since the host may be halfway through setting it up.
	standby   *findings.Incident
	unarmedAt int64 // the speed that was last noted to be below the stall stop's
}

var (
	highStandby    = &findings.Rule{Code: "risky-setting"}
	stallNotArmed  = &findings.Rule{Code: "risky-setting"}
	erasesSettings = &findings.Rule{Code: "risky-setting"}
	erasesProgram  = &findings.Rule{Code: "risky-setting"}
)

func watchRisks(b *findings.Bus) {
	w := &risks{Bus: b}
	b.On(w.written, machine.SettingWritten)
	b.OnRead(w.checkStandby, role.RunCurrent, role.StandbyCurrent)
	b.OnRead(w.readLoad, role.Load)
	b.On(w.began, machine.MoveBegan)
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

func (w *risks) tellErasure(rule *findings.Rule, s *machine.Setting, effect string) {
	w.Tell(rule, findings.OfModule(s.Module), nil, func() findings.Story {
		return findings.Story{
			Text: findings.Say("had its %s set to %d at %v%s. %s",
				findings.SettingName(s), s.Written.Value, findings.Frame(w.Now.Frame), w.When(w.Now.Moment), effect),
			Remedy:     "Nothing, if that was meant. Otherwise load the module again, and take this write out of the host.",
			Assumption: assumed(s),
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
	if !isHigh || w.Hits(highStandby, findings.OfAxis(a)) > 0 {
		w.Retract(state.standby)
		state.standby = nil
		return
	}
	if state.standby == nil {
		state.standby = w.Open(highStandby, findings.OfAxis(a))
	}
	w.Cite(state.standby, run.Moment, standby.Moment)
	state.standby.Story = findings.Story{
		Text: findings.Say("has a standby current of %d and a run current of %d%s. The motor gets as hot at rest as at work, or hotter.",
			standby.Value, run.Value, w.When(w.Now.Moment)),
		Remedy:     "Lower the " + findings.SettingName(a.Setting(role.StandbyCurrent)) + ", unless the axis needs its full torque to hold.",
		Assumption: assumed(a.Setting(role.StandbyCurrent), a.Setting(role.RunCurrent)),
	}
}

func (w *risks) began(e *machine.Event) {
	a, move := e.Axis, e.Move
	if state := w.axes.Find(a.Serial); state != nil && state.standby != nil {
		w.Show(state.standby)
		w.Settle(state.standby)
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
	w.Tell(stallNotArmed, findings.OfAxis(a), []machine.Moment{armed.Moment}, func() findings.Story {
		return findings.Story{
			Text: findings.Say("was told to move at a speed of %d%s, by %s. Its stall stop is armed only above %d, so a stall will not stop it.",
				speed, w.When(w.Now.Moment), order(move), armed.Value),
			Remedy:     "Set the " + findings.SettingName(setting) + " below the speed of the move.",
			Assumption: assumed(setting),
		}
	})
}

const didStall findings.Traits = 1

// readLoad adds a stall that went unheeded to the story of a stop that is not armed.
func (w *risks) readLoad(e *machine.Event) {
	a := e.Axis
	if a == nil || e.Setting.Read.Value != 0 || !a.Move.Active() || !a.Move.Moved {
		return
	}
	t := w.Latest(stallNotArmed, findings.OfAxis(a))
	isThatSpeed := t != nil && max(setSpeed(a.Move), -setSpeed(a.Move)) == w.axes.Of(a.Serial).unarmedAt
	if isThatSpeed && t.Traits&didStall == 0 {
		t.Traits |= didStall
		t.Story.Text = t.Story.Text.Then(" The load value reached 0 at %v, and the motor ran on.", findings.Frame(w.Now.Frame))
	}
}

// setSpeed returns the speed that a move was given, in the module's unit, or 0 if that is unknown.
func setSpeed(move *machine.Move) int64 {
	if move.Kind == machine.Rotation {
		return move.Asked.Value
	}
	return move.Axis.Value(role.MaxVelocity).Value
}
