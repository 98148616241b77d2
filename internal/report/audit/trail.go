package audit

import (
	"hash/maphash"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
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

	last   decode.Instruction
	firsts map[decode.Instruction]int64 // the frame of each different request
	steps  map[step]int64               // the same, for each change from one to another
	full   bool                         // there were more than could be kept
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

// trace adds a request that was carried out to its trail.
func (a *Audit) trace(m *module, r *dissect.Row) {
	in := meant(r.Instruction)
	k := key{what: command, opcode: in.Opcode, typ: in.Type, motor: in.Motor}
	switch in.Opcode {
	case decode.STAP, decode.STGP:
		return // the machine says which value that stores
	case decode.ROR, decode.ROL, decode.MST, decode.MVP, decode.RFS:
		if in.Opcode == decode.RFS && in.Type == tmcl.HomingStatus {
			return
		}
		k = key{what: motionOrder, motor: in.Motor}
	case decode.SAP, decode.SGP, decode.SIO, decode.SCO:
		k.what = write
	default:
		if machine.OnlyReads(in.Opcode) {
			return
		}
	}
	a.changes++
	t := a.trailOf(m, k)
	if t == nil {
		return
	}
	switch {
	case in.Opcode == decode.SAP:
		m.inForce[in.Motor] ^= t.fingerprint() ^ maphash.Comparable(seed, in)
	case k.what == motionOrder && in.Opcode != decode.MST:
		t.circumstances = chain(t.circumstances, m.inForce[in.Motor])
	}
	a.extend(t, in, r.N)
}

func (t *trail) fingerprint() uint64 {
	if t.count == 0 {
		return 0
	}
	return maphash.Comparable(seed, t.last)
}

// traceStore adds the value that reached an EEPROM cell to its trail.
func (a *Audit) traceStore(m *module, s *machine.Setting, r *dissect.Row) {
	a.changes++
	stored := s.Stored()
	if !stored.Known() {
		return
	}
	if t := a.trailOf(m, keyOf(store, r)); t != nil {
		a.extend(t, decode.Instruction{Opcode: r.Opcode, Value: int32(stored.Value)}, r.N)
	}
}

// trailOf returns a trail, which is empty at first, or nil if there is no room.
func (a *Audit) trailOf(m *module, k key) *trail {
	if m.trails[k] == nil && a.machine.Budget.TakeDetail(trailCost) {
		m.trails[k] = &trail{firsts: map[decode.Instruction]int64{}, steps: map[step]int64{}}
	}
	return m.trails[k]
}

func (a *Audit) extend(t *trail, in decode.Instruction, frame int64) {
	taken, isFirst := step{t.last, in}, t.count == 0
	t.count++
	t.digest, t.last = chain(t.digest, in), in
	if isFirst {
		t.firsts[in] = frame
		return
	}
	if t.full || taken.from == in || t.steps[taken] != 0 {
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

// cycles reports whether the trail has come back to a request that it had left.
func (t *trail) cycles() bool { return len(t.steps) >= len(t.firsts) }
