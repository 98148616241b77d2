package machine

import (
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

func (s *Setting) emit(kind EventKind) {
	e := s.Module.Bus.machine.step.add(kind)
	e.Module, e.Axis, e.Setting = s.Module, s.Axis, s
}

// WritesAccumulator reports whether a request takes its value from the accumulator.
func WritesAccumulator(in decode.Instruction) bool {
	return tmcl.TakesAccumulator(uint8(in.Opcode), in.Type, in.Motor, in.Value)
}

// SetsUnnamedOption reports whether a row is SIO in the bank of the inputs, for
// an option that the model does not name.
func SetsUnnamedOption(r *dissect.Row) bool {
	return r.Opcode == decode.SIO && r.Motor == tmcl.DigitalInputs && r.Parameter == nil
}

// write takes a request that sets a parameter or a port.
func (m *Module) write(o order) {
	if SetsUnnamedOption(o.Row) {
		return // it must not pass for the value of that input
	}
	fact := m.fact(o.Sent(), o.certainty)
	if WritesAccumulator(o.Instruction) {
		fact = m.fact(0, Unknown)
	}
	if address := o.NewAddress(); address != decode.None {
		m.expectAddress(address) // also where the catalog lacks the parameter
	}
	s := m.settingOf(o.Row)
	if s == nil {
		return
	}
	s.write(fact)
	s.Excused = o.Outcome == decode.Excused
	if s.StoresItself() {
		s.store(fact)
	}
	if s.Axis != nil {
		s.Axis.wrote(s, o)
		return
	}
	primary, secondary := role.Addresses(m.Bus.CAN)
	switch {
	case !fact.Known() || fact.Value < 0:
	case s.Role() == primary:
		m.expectAddress(int(fact.Value))
	case s.Role() == secondary:
		m.setSecondary(int(fact.Value))
	}
}

func (s *Setting) write(fact Fact) {
	s.Module.Bus.awaited.saveSetting(s)
	switch before := s.latest; {
	case !before.Known():
	case before.Value != fact.Value, !s.Written.Happened():
		s.Previous = before
	}
	s.Changed = !s.Now().Is(fact.Value)
	s.Written, s.latest = fact, fact
	s.emit(SettingWritten)
}

func (s *Setting) store(fact Fact) {
	s.Module.Bus.awaited.saveSetting(s)
	s.stored = fact
	s.stored.Moment = s.Module.Bus.Now.Moment
	s.emit(SettingStored)
}

// store takes a request that copies a parameter to the EEPROM.
func (m *Module) store(o order) {
	if s := m.settingOf(o.Row); s != nil {
		now := s.Now()
		m.Bus.awaited.limit(m, now.Certainty)
		s.store(now.atMost(o.certainty))
	}
}

// restore takes a request that copies a parameter from the EEPROM.
func (m *Module) restore(o order) {
	if s := m.settingOf(o.Row); s != nil {
		s.restore(o.certainty)
	}
}

func (s *Setting) restore(c Certainty) {
	s.Module.Bus.awaited.saveSetting(s)
	s.Module.Bus.awaited.limit(s.Module, s.Stored().Certainty)
	s.latest = s.Stored().atMost(c)
	s.latest.Moment = s.Module.Bus.Now.Moment
}

// read takes a value that the module reported.
func (s *Setting) read(value int64) {
	m := s.Module
	fact := m.fact(value, Sure)
	has := s.Role()
	if has == role.TickTimer {
		m.checkTimer(s, fact)
	} else if has == role.ActualPosition {
		m.checkCounter(s, fact)
	} else if s.latest.Value != value && s.Written.Happened() {
		m.checkReadBack(s, fact)
	}
	changed := !s.latest.Is(value)
	s.Read, s.latest = fact, fact
	switch _, secondary := role.Addresses(m.Bus.CAN); {
	case s.Axis != nil:
		s.Axis.saw(s, changed)
	case has == role.ProgramStatus:
		m.setProgram(value == tmcl.ProgramRunning, Sure)
	case has == secondary:
		m.setSecondary(int(value))
	}
	if p := s.Parameter; p != nil && uint32(value)&(p.Faults|p.Warnings) != 0 && s.Flags() != nil {
		s.emit(FlagsRaised)
	}
	s.emit(SettingRead)
}

func isAboutCoordinate(opcode decode.Opcode) bool {
	return opcode == decode.SCO || opcode == decode.GCO || opcode == tmcl.CCO || opcode == tmcl.ACO
}

// coordinate takes a request that sets, reads, stores or restores a coordinate.
func (m *Module) coordinate(o order) {
	s := m.settingOf(o.Row)
	switch {
	case s == nil:
	case o.Axis == decode.None:
		m.copyCoordinates(s, o)
	case o.Opcode == decode.SCO:
		s.setCoordinate(m.fact(o.Sent(), o.certainty))
	case o.Opcode == decode.GCO:
		if o.Accepted() {
			s.read(int64(o.Answer.Result))
		}
	case o.Opcode == tmcl.CCO && m.Axis(o.Axis) != nil:
		position := m.Axis(o.Axis).restingPosition()
		s.setCoordinate(m.fact(position.Value, min(position.Certainty, o.certainty)))
	default:
		s.setCoordinate(m.fact(0, Unknown))
	}
}

func (s *Setting) setCoordinate(fact Fact) {
	s.write(fact)
	hasCell := s.Number >= tmcl.FirstStoredCoordinate && s.Number <= tmcl.LastStoredCoordinate
	if c := s.Module.storesCoordinates(); hasCell && c != Unknown {
		s.store(fact.atMost(c))
	}
}

// storesCoordinates returns how certain it is that the module stores a
// coordinate whenever it is set. That is Unknown if it does not.
func (m *Module) storesCoordinates() Certainty {
	if s := m.Setting(role.StoreCoordinates); s != nil {
		if s.RoleIsGuess() || s.Now().Value == 0 {
			return Unknown
		}
		return s.Now().Certainty
	}
	// Modules always did, until a switch for it was added.
	manualHasCoordinates := m.Model != nil && slices.Contains(m.Model.Commands, decode.SCO)
	if manualHasCoordinates && !m.Has(role.StoreCoordinates) {
		return Sure
	}
	return Unknown
}

// doubtVariables takes a request that may change user variables in a way that its operands do not show.
func (m *Module) doubtVariables() {
	variables := m.banks[Key{Space: GlobalParameter, Bank: tmcl.UserVariables}]
	if variables == nil {
		return
	}
	for _, s := range variables.appendSettings(nil) {
		s.latest = s.Now().atMost(Assumed)
		s.latest.Moment = m.Bus.Now.Moment
	}
}

// copyCoordinates copies one coordinate of all motors, or every coordinate, to
// or from the EEPROM. The setting all stands for the cells that this writes.
func (m *Module) copyCoordinates(all *Setting, o order) {
	for k, coordinates := range m.banks {
		if k.Space != Coordinate || k.Bank == tmcl.EEPROMMotor {
			continue
		}
		for _, s := range coordinates.pages[0] {
			switch {
			case s == nil:
			case all.Number != tmcl.AllCoordinates && s.Number != all.Number:
			case o.Opcode == decode.GCO:
				s.restore(o.certainty)
			default:
				s.stored = s.Now().atMost(o.certainty)
			}
		}
	}
	if o.Opcode == decode.SCO {
		all.store(Fact{})
	}
}
