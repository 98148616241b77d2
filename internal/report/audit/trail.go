package audit

import (
	"hash/maphash"
	"maps"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

const (
	mostSteps = 4096
	// What a trail and each of its steps take of the machine's budget.
	trailCost = 512
	stepCost  = 96
)

// trail is the requests that one setting, one EEPROM cell or one axis got. A
// host that cycles takes the same steps over and over, so each is kept once.
type trail struct {
	count  int64
	digest uint64 // of all the requests, in order
	// circumstances is a digest of the settings under which each move began.
	circumstances uint64

	first, last decode.Instruction
	firsts      map[decode.Instruction]int64 // the frame of each different request
	steps       map[step]int64               // the same, for each change from one to another
	full        bool                         // there were more than could be kept
}

type step struct{ from, to decode.Instruction }

// seed is shared by the two runs that are compared.
var seed = maphash.MakeSeed()

func chain[T comparable](digest uint64, next T) uint64 {
	return maphash.Comparable(seed, [2]uint64{digest, maphash.Comparable(seed, next)})
}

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
	isPoll := machine.OnlyReads(in.Opcode) || in.Opcode == decode.RFS && in.Type == tmcl.HomingStatus
	isRetry := a.unanswered == r.Instruction
	if isPoll || isRetry && r.Answer == nil {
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
}

func (a *Audit) trailKey(in decode.Instruction) key {
	switch in.Opcode {
	case decode.ROR, decode.ROL, decode.MST, decode.MVP, decode.RFS:
		return key{what: motionOrder, motor: in.Motor}
	}
	if slices.ContainsFunc(a.machine.Step().Events, placesAxis) {
		return key{what: motionOrder, motor: in.Motor}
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

// fingerprint stands for a setting's value. It is 0 for the one that the module starts with.
func (t *trail) fingerprint() uint64 {
	if t.count == 0 || isReset(t.last) {
		return 0
	}
	return maphash.Comparable(seed, t.last)
}

func isReset(in decode.Instruction) bool {
	return in.Opcode == decode.SoftwareReset || in.Opcode == decode.FactoryReset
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

func (a *Audit) extend(t *trail, in decode.Instruction, r *dissect.Row) {
	frame := r.N
	if mayBeRefused(r) {
		before := *t
		a.ifRefused(r, func() { t.takeBack(before, frame) })
	}
	taken := step{t.last, in}
	t.count++
	t.digest, t.last = chain(t.digest, in), in
	if t.count == 1 {
		t.first, t.firsts, t.steps = in, map[decode.Instruction]int64{in: frame}, map[step]int64{}
		return
	}
	// To send a setting again changes nothing. A move again shows that nothing came between.
	isIdle := taken.from == in && in.Opcode != decode.MVP
	if t.full || isIdle || t.steps[taken] != 0 {
		return
	}
	t.full = len(t.steps) == mostSteps || !a.machine.Budget.TakeDetail(stepCost)
	if t.full {
		return
	}
	t.steps[taken] = frame
	if t.firsts[in] == 0 {
		t.firsts[in] = frame
	}
}

// takeBack removes the request at a frame, before which the trail was as given, if it is the latest.
func (t *trail) takeBack(before trail, frame int64) {
	if t.count != before.count+1 {
		return
	}
	*t = before
	maps.DeleteFunc(t.firsts, func(_ decode.Instruction, at int64) bool { return at == frame })
	maps.DeleteFunc(t.steps, func(_ step, at int64) bool { return at == frame })
}

// cycles reports whether the trail has come back to a request.
func (t *trail) cycles() bool { return len(t.steps) >= len(t.firsts) }

// covers reports whether the trail takes every step that another does.
func (t *trail) covers(other *trail) bool {
	for s := range other.steps {
		if t.steps[s] == 0 {
			return false
		}
	}
	return !other.full
}
