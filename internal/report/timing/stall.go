package timing

import (
	"fmt"
	"math"
	"slices"
	"time"
)

// A stall is a cycle that takes far longer than the jitter of the others
// explains. Stalls are compared apart, so that they do not pass for jitter and
// hide themselves and every other change.

const (
	leastStall = 0.050 // seconds; a desktop's scheduler delays a host by less
	// A stall stands off from the calm cycles by this many times their range.
	stallFactor = 3
	// A cycle takes a poll more or less by chance.
	pollsInAStall = 1.5

	stallsKind = "stalls"
)

// stalls is those of one run.
type stalls struct {
	cycles  int     // all that were looked at
	limit   float64 // the longest that a calm cycle takes
	excess  sample  // how much longer each stall takes than a calm cycle
	regular bool    // they come at even intervals
}

// findStalls draws one line for both runs, each measured from its own quick cycles.
func findStalls(a, b *cycle, pollInterval float64) [2]stalls {
	var pool sample
	var bases [2]float64
	for i, c := range []*cycle{a, b} {
		lengths := sampleOf(c.lengths.items, time.Duration.Seconds)
		bases[i] = lengths[(len(lengths)+1)/4] // not the least, since a first cycle may have less far to go
		for _, length := range lengths {
			pool = append(pool, math.Abs(length-bases[i]))
		}
	}
	slices.Sort(pool)
	calm := pool.calmUpTo(max(leastStall, leastShare*min(bases[0], bases[1]), pollsInAStall*pollInterval))
	return [2]stalls{a.stallsOver(bases[0], calm), b.stallsOver(bases[1], calm)}
}

// calmUpTo returns a point in the first wide gap, or infinity if there is none.
func (s sample) calmUpTo(leastGap float64) float64 {
	// Few cycles may lie close together by chance, so their range counts for more.
	const fewCalm = 5
	leastCalm := max(fewCalm, 2*len(s)/5)
	for i := leastCalm; i < len(s); i++ {
		factor := stallFactor * (1 + float64(fewCalm)/float64(i))
		if s[i]-s[i-1] > max(leastGap, factor*s[i-1]) {
			return (s[i-1] + s[i]) / 2
		}
	}
	return math.Inf(1)
}

func (c *cycle) stallsOver(base, calm float64) stalls {
	s := stalls{cycles: len(c.lengths.items), limit: base + calm}
	var intervals []int
	latest := -1
	for i, length := range c.lengths.items {
		if length.Seconds() <= s.limit {
			continue
		}
		s.excess = append(s.excess, length.Seconds()-base)
		if latest >= 0 {
			intervals = append(intervals, i-latest)
		}
		latest = i
	}
	slices.Sort(s.excess)
	s.regular = len(intervals) > 1 && slices.Max(intervals)-slices.Min(intervals) <= 1
	return s
}

func (s stalls) recur() bool { return len(s.excess) >= leastRepeats }

// loss returns what the stalls cost each cycle. One alone is a hiccup.
func (s stalls) loss() float64 {
	if !s.recur() {
		return 0
	}
	return s.excess.sum() / float64(s.cycles)
}

// matter reports whether the stalls are more than two slight hiccups.
func (s stalls) matter(cycleTime float64) bool {
	return len(s.excess) > leastRepeats || s.loss() > leastShare*cycleTime
}

// exceed reports whether the stalls are longer or more frequent than another run's.
func (s stalls) exceed(other stalls) bool {
	if !s.recur() {
		return false
	}
	// Where a capture begins and ends makes a difference of one. Stalls that come at random vary more.
	slack := func(s stalls) float64 { return 1 }
	if other.recur() {
		if by, counts := change(other.excess, s.excess); counts && by > leastStall {
			return true
		}
		if !s.regular || !other.regular {
			slack = func(s stalls) float64 { return 2 * math.Sqrt(float64(len(s.excess))) }
		}
	}
	leastRate := (float64(len(s.excess)) - slack(s)) / float64(s.cycles-1)
	return leastRate > (float64(len(other.excess))+slack(other))/float64(other.cycles)
}

func (s stalls) String() string {
	switch len(s.excess) {
	case 0:
		return fmt.Sprintf("stalls in none of %d cycles", s.cycles)
	case 1:
		return fmt.Sprintf("stalls in 1 of %d cycles, for %s", s.cycles, span(s.excess[0]))
	}
	return fmt.Sprintf("stalls in %d of %d cycles, for about %s", len(s.excess), s.cycles, span(s.excess.median()))
}

// stalling compares the stalls. It also returns why it cannot, if only one run has any.
func (c *comparer) stalling(a, b *cycle, both [2]stalls) (costs []Cost, unsure *doubt) {
	for i, run := range []*cycle{a, b} {
		own, other := both[i], both[1-i]
		switch {
		case !own.matter(c.a.lengths().typical()):
		case own.exceed(other):
			message := fmt.Sprintf("B %s, and A %s.", both[1], both[0])
			return costOf(stallsKind, both[1].loss()-both[0].loss(), message+run.whereStalls("AB"[i], own.limit)), nil
		case !other.recur():
			unsure = &doubt{
				fmt.Sprintf("%c %s, and %c is too short to show whether it does so too", "AB"[i], own, "AB"[1-i]),
				fmt.Sprintf("Capture more cycles of %c", "AB"[1-i]),
			}
		}
	}
	return nil, unsure
}

// whereStalls names the move at which the first sampled stall loses most, or returns "".
func (c *cycle) whereStalls(run byte, limit float64) string {
	at := slices.IndexFunc(c.samples.items, func(legs []leg) bool { return lengthOf(legs).Seconds() > limit })
	if at < 0 {
		return ""
	}
	legs, worst, most := c.samples.items[at], 0, 0.0
	for i := range legs {
		usual := sampleOf(c.samples.items, func(legs []leg) float64 { return legs[i].length.Seconds() })[0]
		if lost := legs[i].length.Seconds() - usual; lost > most {
			worst, most = i, lost
		}
	}
	return fmt.Sprintf(" In %c, one comes in or after %s (frame %d).", run, c.pattern[worst].title(), legs[worst].frame)
}

// calmCycles returns the sampled cycles that are no stalls, or all if that leaves too few.
func (c *cycle) calmCycles(limit float64) [][]leg {
	calm := slices.DeleteFunc(slices.Clone(c.samples.items), func(legs []leg) bool { return lengthOf(legs).Seconds() > limit })
	if len(calm) < leastRepeats {
		return c.samples.items
	}
	return calm
}

// interludes compares the time between cycles, as for a tool change, if both runs have such.
func interludes(a, b *cycle) []Cost {
	inA, inB := sampleOf(a.interludes.items, time.Duration.Seconds), sampleOf(b.interludes.items, time.Duration.Seconds)
	if min(len(inA), len(inB)) < leastRepeats {
		return nil
	}
	by, counts := change(inA, inB)
	if !counts {
		return nil
	}
	perCycle := float64(b.interludes.seen) / float64(b.lengths.seen)
	return costOf("interlude", by*perCycle, fmt.Sprintf("other moves come between the cycles %d times in B, and each time that takes %s.", b.interludes.seen, longer(by)))
}
