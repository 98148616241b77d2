package diff

import (
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
	"github.com/tmclsniff/tmclsniff/internal/report/activity"
)

// trace adds an order that was carried out to the sequences that it belongs to.
func (run *Run) trace(m *module, o *sentOrder) {
	in := meant(o.Instruction)
	isRetry := run.unanswered == o.Instruction
	if isRetry && !o.answered {
		return
	}
	run.unanswered = decode.Instruction{}
	if o.unanswered {
		run.unanswered = o.Instruction
	}
	if isRetry {
		return
	}
	run.extend(&run.all, in, o.frame)
	run.places.take(m.described(), in, o)
	switch in.Opcode {
	case decode.STAP, decode.STGP:
		return // the machine says which value that stores
	case decode.SoftwareReset, decode.FactoryReset:
		run.traceReset(m, in, o.frame)
	}
	k := keyOfOrder(in)
	if o.placesAxis {
		k = key{Kind: activity.MotionCommand, Motor: in.Motor}
	}
	s := run.sequenceOf(m, k)
	if s == nil {
		return
	}
	if k.Kind == activity.MotionCommand && in.Opcode != decode.MST {
		s.circumstances = chain(s.circumstances, m.inForce[in.Motor])
	}
	run.extendAt(m, k, s, in, o.frame)
}

// setters gives, for each command that changes a setting, the one that writes it.
var setters = map[decode.Opcode]decode.Opcode{
	decode.SAP: decode.SAP, decode.RSAP: decode.SAP,
	decode.SGP: decode.SGP, decode.RSGP: decode.SGP,
	decode.SCO: decode.SCO, tmcl.CCO: decode.SCO,
	decode.SIO: decode.SIO,

	tmcl.WriteController: tmcl.WriteController, tmcl.WriteDriver: tmcl.WriteDriver,
}

// keyOfOrder returns the sequence that a request belongs to by its command.
func keyOfOrder(in instruction) key {
	switch in.Opcode {
	case decode.ROR, decode.ROL, decode.MST, decode.MVP, decode.RFS:
		return key{Kind: activity.MotionCommand, Motor: in.Motor}
	case tmcl.BootWriteWord:
		return key{Kind: activity.OtherCommand, Opcode: in.Opcode} // one for the whole firmware
	}
	if setter, sets := setters[in.Opcode]; sets {
		return key{Kind: activity.Write, Opcode: setter, Type: in.Type, Motor: in.Motor}
	}
	return key{Kind: activity.OtherCommand, Opcode: in.Opcode, Type: in.Type, Motor: in.Motor}
}

// traceReset adds a reset to the sequence of each setting that it may undo.
func (run *Run) traceReset(m *module, reset instruction, frame int64) {
	for k, s := range m.sequences {
		if k.Kind == activity.Write || k.Kind == activity.Store && reset.Opcode == decode.FactoryReset {
			run.extendAt(m, k, s, reset, frame)
		}
	}
}

// extendAt extends one of a module's sequences, and follows what is in force on its axes.
func (run *Run) extendAt(m *module, k key, s *sequence, in instruction, frame int64) {
	if k.Opcode != decode.SAP && k.Opcode != decode.SCO {
		run.extend(s, in, frame)
		return
	}
	before := s.fingerprint()
	run.extend(s, in, frame)
	m.inForce[k.Motor] ^= before ^ s.fingerprint()
}

// traceStore adds the value that reached an EEPROM cell to its sequence.
func (run *Run) traceStore(m *module, o *sentOrder, value int32) {
	if s := run.sequenceOf(m, key{Kind: activity.Store, Opcode: o.Opcode, Type: o.Type, Motor: o.Motor}); s != nil {
		run.extend(s, instruction{Opcode: o.Opcode, Value: value}, o.frame)
	}
}

// sequenceOf returns a sequence, which is empty at first, or nil if there is no room.
func (run *Run) sequenceOf(m *module, k key) *sequence {
	s := m.sequences[k]
	if s == nil && run.Machine.Budget.TakeDetail(sequenceCost) {
		s = new(sequence)
		m.sequences[k] = s
	}
	return s
}
