package timing

import (
	"cmp"
	"slices"
	"time"
)

const (
	blockSize   = 2048    // legs that are searched at once
	maxPeriod   = 256     // moves in a cycle
	maxPatterns = 4       // kinds of cycle in a run
	maxLengths  = 1 << 15 // cycles whose length is kept
	maxSamples  = 128     // cycles that are kept whole
	maxKeptLegs = 4096    // in those together
)

// cycle is a run of moves that repeats.
type cycle struct {
	pattern     []key
	frame       int64 // where it first begins
	spoilt      int   // repeats that could not be measured
	least, most time.Duration
	lengths     reservoir[time.Duration]
	samples     reservoir[[]leg]

	end        time.Duration            // of the latest repeat, or 0 if that could not be measured
	interludes reservoir[time.Duration] // from there to the next, where other moves came between
}

func newCycle(pattern []key) *cycle {
	return &cycle{
		pattern: pattern,
		least:   forever,
		lengths: reservoir[time.Duration]{size: maxLengths},
		samples: reservoir[[]leg]{size: min(maxSamples, maxKeptLegs/len(pattern))},

		interludes: reservoir[time.Duration]{size: maxSamples},
	}
}

// moves counts those of all repeats.
func (c *cycle) moves() int { return (c.lengths.seen + c.spoilt) * len(c.pattern) }

// begins reports whether legs begin with the whole cycle and the first move of
// the next, which marks its end.
func (c *cycle) begins(legs []leg) bool {
	if len(legs) <= len(c.pattern) {
		return false
	}
	for i, k := range c.pattern {
		if !k.fits(&legs[i]) {
			return false
		}
	}
	return c.pattern[0].fits(&legs[len(c.pattern)])
}

func (c *cycle) add(legs []leg) {
	c.frame = cmp.Or(c.frame, legs[0].frame)
	if slices.ContainsFunc(legs, func(l leg) bool { return l.spoilt }) {
		c.spoilt++
		c.end = 0
		return
	}
	if between := legs[0].start - c.end; c.end > 0 && between > 0 {
		if place := c.interludes.place(); place != nil {
			*place = between
		}
	}
	length := lengthOf(legs)
	c.end = legs[0].start + length
	c.least, c.most = min(c.least, length), max(c.most, length)
	if place := c.lengths.place(); place != nil {
		*place = length
	}
	if place := c.samples.place(); place != nil {
		*place = append((*place)[:0], legs...)
	}
}

func lengthOf(legs []leg) time.Duration {
	last := &legs[len(legs)-1]
	return last.start + last.length - legs[0].start
}

// sort takes at least the first n legs off the block, into the cycles that they belong to.
func (t *Timing) sort(n int) {
	if movesIn(t.cycles, t.legs) < len(t.legs)/2 {
		t.learn(findPattern(t.legs))
	}
	done := 0
	for done < n {
		c, size := cycleAt(t.cycles, t.legs[done:])
		legs := t.legs[done : done+size]
		if c != nil {
			c.add(legs)
		}
		t.whole.add(legs)
		done += size
	}
	t.legs = slices.Delete(t.legs, 0, done)
	t.sorted += done
}

// cycleAt returns the cycle that legs begin with, and its moves; or nil and 1.
func cycleAt(cycles []*cycle, legs []leg) (c *cycle, size int) {
	for _, c := range cycles {
		if c.begins(legs) {
			return c, len(c.pattern)
		}
	}
	return nil, 1
}

func movesIn(cycles []*cycle, legs []leg) (moves int) {
	for len(legs) > 0 {
		c, size := cycleAt(cycles, legs)
		if c != nil {
			moves += size
		}
		legs = legs[size:]
	}
	return moves
}

// learn adds a pattern unless it is known, if need be in the place of the rarest.
func (t *Timing) learn(pattern []key) {
	isKnown := func(c *cycle) bool { return isRotation(c.pattern, pattern) }
	if pattern == nil || slices.ContainsFunc(t.cycles, isKnown) {
		return
	}
	t.rankCycles()
	t.cycles = append(t.cycles[:min(len(t.cycles), maxPatterns-1)], newCycle(pattern))
}

func (t *Timing) rankCycles() {
	slices.SortStableFunc(t.cycles, func(a, b *cycle) int { return b.moves() - a.moves() })
}

func isRotation(a, b []key) bool {
	twice := slices.Concat(a, a)
	for i := range a {
		if slices.Equal(twice[i:i+len(a)], b) {
			return true
		}
	}
	return false
}
