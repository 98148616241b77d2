package timing

import (
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

// Counterparts gives, for a module of run A, the one that stands for it in run B.
type Counterparts map[*machine.Module]*machine.Module

// pair is the same move in two runs. One side is nil if only the other has it.
type pair struct{ a, b *slot }

func (t Counterparts) haveSameAxis(a, b *slot) bool {
	return t[a.axis.Module] == b.axis.Module && a.axis.Number == b.axis.Number
}

func (t Counterparts) areSame(a, b *slot) bool {
	return t.haveSameAxis(a, b) && a.kind == b.kind && a.by == b.by && a.value == b.value
}

// pairSlots matches the moves of two cycles, wherever each was found to begin.
// A move whose target changed is matched with another of its axis.
func (t Counterparts) pairSlots(as, bs []*slot) []pair {
	pairs := make([]pair, len(as))
	isTaken := make([]bool, len(bs))
	for _, fits := range []func(a, b *slot) bool{t.areSame, t.haveSameAxis} {
		for i, a := range as {
			pairs[i].a = a
			best, bestPast := -1, -1
			for j, b := range bs {
				if pairs[i].b != nil || isTaken[j] || !fits(a, b) {
					continue
				}
				if past := t.commonPast(as, bs, i, j); past > bestPast {
					best, bestPast = j, past
				}
			}
			if best >= 0 {
				pairs[i].b, isTaken[best] = bs[best], true
			}
		}
	}
	for j, b := range bs {
		if !isTaken[j] {
			pairs = append(pairs, pair{b: b})
		}
	}
	return pairs
}

// commonPast counts the moves before two slots that are the same, going round.
func (t Counterparts) commonPast(as, bs []*slot, i, j int) int {
	most := min(len(as), len(bs))
	for back := 1; back < most; back++ {
		if !t.areSame(as[(i-back+len(as))%len(as)], bs[(j-back+len(bs))%len(bs)]) {
			return back - 1
		}
	}
	return most
}

func (p pair) isWhole() bool { return p.a != nil && p.b != nil }

// shareDuration lets the run that shows a move's duration better lend it to the
// other, whose own polls may still refute it. Slower polls then do not look like a slower move.
func (p pair) shareDuration() {
	const muchWider = 2
	if p.a.usual().ramp.differsFrom(&p.b.usual().ramp) {
		return
	}
	lends := func(lender, other *slot) bool {
		isBetter := lender.usual().fitsRamp() || muchWider*lender.bracket() < other.bracket()
		return lender.isShown() && isBetter && !other.usual().fitsRamp()
	}
	switch {
	case lends(p.a, p.b):
		p.b.expect(p.a.took().typical())
	case lends(p.b, p.a):
		p.a.expect(p.b.took().typical())
	}
}

func (s *slot) expect(seconds float64) {
	for _, l := range s.legs {
		l.expected = time.Duration(seconds * float64(time.Second))
	}
}
