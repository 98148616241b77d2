package diff

import (
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
	"github.com/tmclsniff/tmclsniff/internal/report/activity"
)

// meant returns a request without the fields that its command ignores.
func meant(in decode.Instruction) decode.Instruction {
	operands := in.Opcode.Operands()
	if !strings.Contains(operands, "t") {
		in.Type = 0
	}
	if !strings.Contains(operands, "m") {
		in.Motor = 0
	}
	if !strings.Contains(operands, "v") {
		in.Value = 0
	}
	return in
}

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
	t := run.sequenceOf(m, k)
	if t == nil {
		return
	}
	if k.Kind == activity.MotionCommand && in.Opcode != decode.MST {
		t.circumstances = chain(t.circumstances, m.inForce[in.Motor])
	}
	run.extendAt(m, k, in, o.frame)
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
func keyOfOrder(in decode.Instruction) key {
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
func (run *Run) traceReset(m *module, reset decode.Instruction, frame int64) {
	for k := range m.sequences {
		if k.Kind == activity.Write || k.Kind == activity.Store && reset.Opcode == decode.FactoryReset {
			run.extendAt(m, k, reset, frame)
		}
	}
}

// extendAt extends one of a module's sequences, and follows what is in force on its axes.
func (run *Run) extendAt(m *module, k key, in decode.Instruction, frame int64) {
	t := m.sequences[k]
	before := t.fingerprint()
	run.extend(t, in, frame)
	if k.Opcode == decode.SAP || k.Opcode == decode.SCO {
		m.inForce[k.Motor] ^= before ^ t.fingerprint()
	}
}

// traceStore adds the value that reached an EEPROM cell to its sequence.
func (run *Run) traceStore(m *module, o *sentOrder, value int32) {
	if t := run.sequenceOf(m, key{Kind: activity.Store, Opcode: o.Opcode, Type: o.Type, Motor: o.Motor}); t != nil {
		run.extend(t, decode.Instruction{Opcode: o.Opcode, Value: value}, o.frame)
	}
}

// sequenceOf returns a sequence, which is empty at first, or nil if there is no room.
func (run *Run) sequenceOf(m *module, k key) *sequence {
	if m.sequences[k] == nil && run.Machine.Budget.TakeDetail(sequenceCost) {
		m.sequences[k] = new(sequence)
	}
	return m.sequences[k]
}
