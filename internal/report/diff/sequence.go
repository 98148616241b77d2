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

	first, last instruction
	firsts      map[instruction]int64 // the frame of each different request
	steps       map[step]int64        // the same, for each change from one to another
	rounds      rounds
	full        bool // there were more than could be kept
}

type step struct{ from, to instruction }

// seed is shared by the two runs that are compared.
var seed = maphash.MakeSeed()

func chain[T comparable](digest uint64, next T) uint64 {
	type link struct {
		digest uint64
		next   T
	}
	return maphash.Comparable(seed, link{digest, next})
}

// fingerprint stands for a setting's value. It is 0 for the one that the module starts with.
func (s *sequence) fingerprint() uint64 {
	if s.count == 0 || isReset(s.last) {
		return 0
	}
	return maphash.Comparable(seed, s.last)
}

func isReset(in instruction) bool {
	return in.Opcode == decode.SoftwareReset || in.Opcode == decode.FactoryReset
}

func (run *Run) extend(s *sequence, in instruction, frame int64) {
	taken := step{s.last, in}
	s.count++
	s.digest, s.last = chain(s.digest, in), in
	// To send a setting again changes nothing. A move again shows that nothing came between.
	isIdle := s.count > 1 && taken.from == in && in.Opcode != decode.MVP
	if !isIdle && !s.full {
		s.rounds.add(in, frame, &run.Machine.Budget)
	}
	if s.count == 1 {
		s.first, s.firsts, s.steps = in, map[instruction]int64{in: frame}, map[step]int64{}
		return
	}
	if s.full || isIdle || s.steps[taken] != 0 {
		return
	}
	s.full = len(s.steps) == mostSteps || !run.Machine.Budget.TakeDetail(stepCost)
	if s.full {
		return
	}
	s.steps[taken] = frame
	if s.firsts[in] == 0 {
		s.firsts[in] = frame
	}
}

// cycles reports whether the sequence has come back to a request.
func (s *sequence) cycles() bool { return len(s.steps) >= len(s.firsts) }

// covers reports whether the sequence takes every step that another does.
func (s *sequence) covers(other *sequence) bool {
	for taken := range other.steps {
		if s.steps[taken] == 0 {
			return false
		}
	}
	return !other.full
}
