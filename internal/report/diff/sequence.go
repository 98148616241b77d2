package diff

import (
	"hash/maphash"

	"github.com/tmclsniff/tmclsniff/decode"
)

const (
	mostSteps = 4096
	// What a sequence and each of its steps take of the machine's budget.
	sequenceCost = 512
	stepCost     = 96
)

// sequence is the requests that one setting, one EEPROM cell or one axis got. A
// host that cycles takes the same steps over and over, so each is kept once.
type sequence struct {
	count  int64
	digest uint64 // of all the requests, in order
	// circumstances is a digest of the settings under which each move began.
	circumstances uint64

	first, last decode.Instruction
	firsts      map[decode.Instruction]int64 // the frame of each different request
	steps       map[step]int64               // the same, for each change from one to another
	rounds      rounds
	full        bool // there were more than could be kept
}

type step struct{ from, to decode.Instruction }

// seed is shared by the two runs that are compared.
var seed = maphash.MakeSeed()

func chain[T comparable](digest uint64, next T) uint64 {
	return maphash.Comparable(seed, [2]uint64{digest, maphash.Comparable(seed, next)})
}

// fingerprint stands for a setting's value. It is 0 for the one that the module starts with.
func (t *sequence) fingerprint() uint64 {
	if t.count == 0 || isReset(t.last) {
		return 0
	}
	return maphash.Comparable(seed, t.last)
}

func isReset(in decode.Instruction) bool {
	return in.Opcode == decode.SoftwareReset || in.Opcode == decode.FactoryReset
}

func (run *Run) extend(t *sequence, in decode.Instruction, frame int64) {
	taken := step{t.last, in}
	t.count++
	t.digest, t.last = chain(t.digest, in), in
	// To send a setting again changes nothing. A move again shows that nothing came between.
	isIdle := t.count > 1 && taken.from == in && in.Opcode != decode.MVP
	if !isIdle && !t.full {
		t.rounds.add(in, frame, &run.Machine.Budget)
	}
	if t.count == 1 {
		t.first, t.firsts, t.steps = in, map[decode.Instruction]int64{in: frame}, map[step]int64{}
		return
	}
	if t.full || isIdle || t.steps[taken] != 0 {
		return
	}
	t.full = len(t.steps) == mostSteps || !run.Machine.Budget.TakeDetail(stepCost)
	if t.full {
		return
	}
	t.steps[taken] = frame
	if t.firsts[in] == 0 {
		t.firsts[in] = frame
	}
}

// cycles reports whether the sequence has come back to a request.
func (t *sequence) cycles() bool { return len(t.steps) >= len(t.firsts) }

// covers reports whether the sequence takes every step that another does.
func (t *sequence) covers(other *sequence) bool {
	for s := range other.steps {
		if t.steps[s] == 0 {
			return false
		}
	}
	return !other.full
}
