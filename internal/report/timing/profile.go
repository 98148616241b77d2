package timing

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

// series holds the figures of each sampled cycle.
type series []figures

// of returns the sum of some quantities in each cycle.
func (s series) of(summed ...quantity) sample {
	return sampleOf(s, func(f figures) (sum float64) {
		for _, q := range summed {
			sum += f[q]
		}
		return sum
	})
}

func (s series) typical(summed ...quantity) float64 { return s.of(summed...).typical() }

// profile is the measured figures of a cycle, or else of a whole run.
type profile struct {
	total        [bounds]series
	slots        []*slot // none without a cycle
	cycles       [][]leg // in order of length
	pollInterval float64
}

// slot is one move of a cycle.
type slot struct {
	key
	title   string
	legs    []*leg // one in each cycle
	figures [bounds]series
}

func profileOfRun(whole *tally) *profile {
	p := &profile{pollInterval: whole.sums[likeliest][interval] / float64(max(1, whole.polled))}
	for b := range bounds {
		p.total[b] = series{whole.sums[b]}
	}
	return p
}

// profileOf measures some of the sampled repeats of a cycle.
func profileOf(c *cycle, repeats [][]leg) *profile {
	p := &profile{}
	for _, legs := range repeats {
		p.cycles = append(p.cycles, slices.Clone(legs))
	}
	slices.SortStableFunc(p.cycles, func(a, b []leg) int { return cmp.Compare(lengthOf(a), lengthOf(b)) })
	for i, k := range c.pattern {
		s := &slot{key: k, title: k.title()}
		if slices.Contains(c.pattern[:i], k) || slices.Contains(c.pattern[i+1:], k) {
			s.title += fmt.Sprintf(" (move %d of the cycle)", i+1)
		}
		for _, legs := range p.cycles {
			legs[i].key = k
			s.legs = append(s.legs, &legs[i])
		}
		s.fillInRamps()
		p.slots = append(p.slots, s)
	}
	p.findPolling()
	p.measure()
	return p
}

// findPolling finds the interval of the polls. A first look that comes after
// just that long is one of them, and no sleep.
func (p *profile) findPolling() {
	var intervals []time.Duration
	for _, s := range p.slots {
		for _, l := range s.legs {
			if l.watch == polled {
				intervals = append(intervals, l.most-l.least)
			}
		}
	}
	if len(intervals) == 0 {
		return
	}
	p.pollInterval = sampleOf(intervals, time.Duration.Seconds).median()
	for _, s := range p.slots {
		for _, l := range s.legs {
			if l.watch == looked && p.pollsAboutEvery(l.most.Seconds()) {
				l.watch = polled
			}
		}
	}
}

func (p *profile) pollsAboutEvery(seconds float64) bool {
	const within = 0.2
	return math.Abs(seconds-p.pollInterval) <= within*p.pollInterval
}

func (p *profile) measure() {
	for b := range bounds {
		p.total[b] = make(series, len(p.cycles))
		for _, s := range p.slots {
			s.figures[b] = make(series, len(p.cycles))
		}
		for n, legs := range p.cycles {
			for i, f := range measureCycle(legs, b) {
				p.slots[i].figures[b][n] = f
				p.total[b][n].add(&f)
			}
		}
	}
}

func (p *profile) lengths() sample {
	return sampleOf(p.total[likeliest], func(f figures) float64 { return f.length() })
}

// slack returns how much longer a move could take, behind others that run longer.
func (p *profile) slack(s *slot) (seconds float64) {
	start, end := s.span()
	for _, other := range p.slots {
		otherStart, otherEnd := other.span()
		if other.kind != machine.Rotation && otherStart < end && otherEnd > start {
			seconds = max(seconds, otherEnd-end)
		}
	}
	return seconds
}

// fillInRamps gives a move whose start was unknown, as in the first cycle, the ramp of its repeats.
func (s *slot) fillInRamps() {
	i := slices.IndexFunc(s.legs, func(l *leg) bool { return l.expected > 0 })
	if i < 0 || s.by == anyValue {
		return
	}
	known := s.legs[i]
	for _, l := range s.legs {
		if l.ramp.way == 0 && !l.ramp.differsFrom(&known.ramp) {
			l.ramp, l.expected, l.isSure = known.ramp, known.expected, known.isSure
		}
	}
}

// usual returns the slot's leg in the cycle of median length.
func (s *slot) usual() *leg { return s.legs[len(s.legs)/2] }

func (s *slot) span() (start, end float64) {
	l := s.usual()
	duration, _ := l.took(likeliest)
	return l.start.Seconds(), (l.start + duration).Seconds()
}

func (s *slot) took() sample { return s.figures[likeliest].of(took) }

func (s *slot) isShown() bool {
	_, shown := s.usual().took(likeliest)
	return shown
}

// bracket returns how far apart the shortest and the longest duration are.
func (s *slot) bracket() float64 {
	return s.figures[longest].typical(took) - s.figures[shortest].typical(took)
}

// pause returns the time after the move's start in which the host neither polls
// for the end of a move nor talks, and nothing is known to move.
func (s *slot) pause() sample { return s.figures[likeliest].of(sleeping, notShown, idle) }

// allowed returns the pause together with the time that is known to be motion.
func (s *slot) allowed() sample { return s.figures[likeliest].of(moving, sleeping, notShown, idle) }

// runsBeside reports whether the move begins while another is under way.
func (s *slot) runsBeside() bool { return s.figures[likeliest].typical(ahead) > leastChange }
