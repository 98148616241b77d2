package diff

import (
	"hash/maphash"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

// rounds is the ways by which a sequence has come back to each of its requests.
// Two runs of one cycle have the same rounds, however long they are, while
// another order of the same steps has others.
type rounds struct {
	length uint64
	// sum is a polynomial hash of all requests, so that two sums give that of the stretch between them.
	sum      uint64
	requests map[instruction]*returns
	size     int  // how many different rounds there are
	partial  bool // not every round could be kept
}

// returns is the rounds that end in one request.
type returns struct {
	length, sum uint64           // of the sequence, when the request last came
	count       int              // how many rounds there were
	frames      map[uint64]int64 // where each different one first ended
}

const hashBase = 0x9E3779B97F4A7C15 // odd, so that no power of it is 0

func (r *rounds) add(in instruction, frame int64, budget *machine.Budget) {
	if r.partial {
		return
	}
	r.length++
	r.sum = r.sum*hashBase + maphash.Comparable(seed, in)
	to := r.requests[in]
	if to == nil {
		if r.requests == nil {
			r.requests = map[instruction]*returns{}
		}
		r.requests[in] = &returns{length: r.length, sum: r.sum}
		return // the sequence pays for it with the step
	}
	round := r.sum - to.sum*power(hashBase, r.length-to.length)
	to.length, to.sum = r.length, r.sum
	to.count++
	if to.frames[round] != 0 {
		return
	}
	if to.frames == nil {
		to.frames = map[uint64]int64{}
	}
	to.frames[round] = frame
	r.size++
	r.partial = r.size == mostSteps || !budget.TakeDetail(stepCost)
}

func power(base, exponent uint64) uint64 {
	result := uint64(1)
	for ; exponent > 0; exponent >>= 1 {
		if exponent&1 != 0 {
			result *= base
		}
		base *= base
	}
	return result
}

// firstNotIn returns the earliest round that another run lacks, though it is
// long enough to show it. The frame is 0 if there is none.
func (r *rounds) firstNotIn(other *rounds) (request instruction, frame int64) {
	if other.partial {
		return request, 0
	}
	for in, own := range r.requests {
		its := other.requests[in]
		// A request that comes only at the start and at the end has the whole run for its round.
		if its == nil || own.count < 2 || its.count < 2 {
			continue
		}
		hasRepeated := its.count >= 2*len(own.frames)
		if !hasRepeated && other.length < r.length {
			continue
		}
		for round, at := range own.frames {
			if its.frames[round] == 0 && (frame == 0 || at < frame) {
				request, frame = in, at
			}
		}
	}
	return request, frame
}
