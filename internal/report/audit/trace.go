package audit

import (
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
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

// trace adds a request that was carried out to the trails that it belongs to.
func (a *Audit) trace(m *module, r *dissect.Row) {
	in := meant(r.Instruction)
	isRetry := a.unanswered == r.Instruction
	if machine.IsPoll(in) || isRetry && r.Answer == nil {
		return
	}
	a.unanswered = decode.Instruction{}
	if mayBeRefused(r) {
		a.unanswered = r.Instruction
	}
	if isRetry {
		return
	}
	a.extend(&a.all, in, r)
	a.places.take(m.Module, in, a.machine.Step())
	switch in.Opcode {
	case decode.STAP, decode.STGP:
		return // the machine says which value that stores
	case decode.SoftwareReset, decode.FactoryReset:
		a.traceReset(m, in, r)
	}
	k := a.trailKey(in)
	t := a.trailOf(m, k)
	if t == nil {
		return
	}
	if k.what == motionOrder && in.Opcode != decode.MST {
		t.circumstances = chain(t.circumstances, m.inForce[in.Motor])
	}
	a.extendAt(m, k, in, r)
}

// setters gives, for each command that changes a setting, the one that writes it.
var setters = map[decode.Opcode]decode.Opcode{
	decode.SAP: decode.SAP, decode.RSAP: decode.SAP,
	decode.SGP: decode.SGP, decode.RSGP: decode.SGP,
	decode.SCO: decode.SCO, tmcl.CCO: decode.SCO,
	decode.SIO: decode.SIO,

	tmcl.WriteController: tmcl.WriteController, tmcl.WriteDriver: tmcl.WriteDriver,
}

func (a *Audit) trailKey(in decode.Instruction) key {
	if slices.ContainsFunc(a.machine.Step().Events, placesAxis) {
		return key{what: motionOrder, motor: in.Motor}
	}
	return keyOfOrder(in)
}

// keyOfOrder returns the trail that a request belongs to by its command.
func keyOfOrder(in decode.Instruction) key {
	switch in.Opcode {
	case decode.ROR, decode.ROL, decode.MST, decode.MVP, decode.RFS:
		return key{what: motionOrder, motor: in.Motor}
	case tmcl.BootWriteWord:
		return key{what: command, opcode: in.Opcode} // one for the whole firmware
	}
	if setter, sets := setters[in.Opcode]; sets {
		return key{what: write, opcode: setter, typ: in.Type, motor: in.Motor}
	}
	return key{what: command, opcode: in.Opcode, typ: in.Type, motor: in.Motor}
}

// placesAxis reports whether an event is a write that moves an axis or its origin.
func placesAxis(e machine.Event) bool {
	if e.Kind != machine.SettingWritten {
		return false
	}
	has := e.Setting.Role()
	return has == role.TargetPosition || has == role.TargetVelocity || has == role.ActualPosition
}

// traceReset adds a reset to the trail of each setting that it may undo.
func (a *Audit) traceReset(m *module, reset decode.Instruction, r *dissect.Row) {
	for k := range m.trails {
		if k.what == write || k.what == store && reset.Opcode == decode.FactoryReset {
			a.extendAt(m, k, reset, r)
		}
	}
}

// extendAt extends one of a module's trails, and follows what is in force on its axes.
func (a *Audit) extendAt(m *module, k key, in decode.Instruction, r *dissect.Row) {
	t := m.trails[k]
	before := t.fingerprint()
	a.extend(t, in, r)
	if k.opcode == decode.SAP || k.opcode == decode.SCO {
		m.inForce[k.motor] ^= before ^ t.fingerprint()
	}
}

// traceStore adds the value that reached an EEPROM cell to its trail.
func (a *Audit) traceStore(m *module, s *machine.Setting, r *dissect.Row) {
	stored := s.Stored()
	if !stored.Known() {
		return
	}
	if t := a.trailOf(m, keyOf(store, r)); t != nil {
		a.extend(t, decode.Instruction{Opcode: r.Opcode, Value: int32(stored.Value)}, r)
	}
}

// trailOf returns a trail, which is empty at first, or nil if there is no room.
func (a *Audit) trailOf(m *module, k key) *trail {
	if m.trails[k] == nil && a.machine.Budget.TakeDetail(trailCost) {
		m.trails[k] = new(trail)
	}
	return m.trails[k]
}
