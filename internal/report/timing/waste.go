package timing

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

const (
	leastWasteShare = 0.01  // of the cycle
	quickPolls      = 0.025 // seconds apart at most
	fullBus         = 0.5   // of the time
	steadyWithin    = 0.1   // of a pause, for its spread
)

// waste returns what the host could save, the most first.
func (t *Timing) waste(p *profile, shown *analysis.Mentions) []Cost {
	costs := slices.Concat(t.resending(p, shown), p.timeouts(), p.polling(), p.sleeps(), p.turnTaking())
	slices.SortStableFunc(costs, func(a, b Cost) int { return cmp.Compare(b.Micros, a.Micros) })
	return costs
}

// matters reports whether a time is worth a line.
func (p *profile) matters(seconds float64) bool {
	return seconds > max(leastChange, leastWasteShare*p.lengths().typical())
}

func (p *profile) requests(of purpose) int64 {
	return int64(math.Round(p.total[likeliest].typical(countOf(of))))
}

func (t *Timing) resending(p *profile, shown *analysis.Mentions) []Cost {
	count := p.requests(resend)
	if count == 0 {
		return nil
	}
	return costOf("resent-settings", p.total[likeliest].typical(timeOf(resend)),
		fmt.Sprintf("the host sends %s again unchanged (%s). A module keeps its settings until it restarts.",
			text.Count(count, "setting"), t.mostResent(shown)))
}

// mostResent names the settings that were sent again most often.
func (t *Timing) mostResent(shown *analysis.Mentions) string {
	slices.SortStableFunc(t.repeat, func(a, b *machine.Setting) int {
		return cmp.Compare(*t.resent.Of(b.Serial), *t.resent.Of(a.Serial))
	})
	var names []string
	isNamed := map[string]bool{}
	for _, s := range t.repeat {
		if name := s.Name(); !isNamed[name] {
			names, isNamed[name] = append(names, name), true
			shown.Add(analysis.Mentions{GuessedName: s.Guessed, Register: s.Space == machine.Register})
		}
	}
	return text.FirstFew(names, "and")
}

func (p *profile) timeouts() []Cost {
	cost := p.total[likeliest].typical(timeOf(timeout))
	if !p.matters(cost) {
		return nil
	}
	return costOf("timeouts", cost, fmt.Sprintf("the host waits in vain for the reply to %s. `tmclsniff diagnose` may say why.",
		text.Count(p.requests(timeout), "request")))
}

func (p *profile) polling() []Cost {
	all, length := p.total[likeliest], p.lengths().typical()
	late, busy := all.typical(noticing), all.typical(pollTime)
	if busy > fullBus*length {
		return costOf("busy-polling", late+all.typical(timeOf(poll)),
			fmt.Sprintf("polls fill the bus for %s (%.0f%% of the time, %.0f a second), so each request waits its turn. "+
				"Read fewer values, or have the module announce arrivals (command 138).",
				span(busy), 100*min(1, busy/length), all.typical(countOf(poll))/length))
	}
	if p.pollInterval <= quickPolls || !p.matters(late) {
		return nil
	}
	return costOf("slow-polling", late,
		fmt.Sprintf("the host polls only every %s, so it notices the end of a move late (by %s in all at most). Poll more often.",
			span(p.pollInterval), span(p.total[shortest].typical(noticing))))
}

// sleeps finds the pauses that are the same in every cycle. Those after the same move make one entry.
func (p *profile) sleeps() (costs []Cost) {
	var firsts []*slot
	pauses := map[key]sample{}
	for _, s := range p.slots {
		pause := s.pause()
		isSteady := pause.middleHalf().spread() <= steadyWithin*pause.typical()+leastChange
		if !isSteady || pause.typical() <= leastChange {
			continue
		}
		if pauses[s.key] == nil {
			firsts = append(firsts, s)
		}
		pauses[s.key] = append(pauses[s.key], pause.typical())
	}
	for _, s := range firsts {
		title := s.title
		if count := len(pauses[s.key]); count > 1 {
			title = fmt.Sprintf("%s (%d times in the cycle)", s.key.title(), count)
		}
		if cost := pauses[s.key].sum(); p.matters(cost) {
			costs = append(costs, costOf("fixed-sleep", cost, s.describeSleep(title))...)
		}
	}
	return costs
}

func (s *slot) describeSleep(title string) string {
	own := s.figures[likeliest]
	if own.typical(sleeping, notShown) == 0 && s.usual().watch != unwatched {
		return fmt.Sprintf("the host pauses for a fixed time after %s. Shorten that if nothing needs it.", title)
	}
	sleep := fmt.Sprintf("the host sleeps for a fixed %s from the start of %s", span(s.allowed().typical()), title)
	if s.isShown() {
		ramps := choose(s.usual().isSure, "the ramps", "ramps that are partly assumed")
		return fmt.Sprintf("%s, and by %s the axes stand after %s. Poll for the end instead.", sleep, ramps, span(own.typical(moving)))
	}
	return sleep + ". The traffic does not show how much of that the move needs, so polling for its end saves this at most."
}

// turnTaking finds moves of different axes that wait for each other. Like groups make one entry.
func (p *profile) turnTaking() (costs []Cost) {
	var groups [][]*slot // of each cost
	for rest := p.slots; len(rest) > 0; {
		var group []*slot
		group, rest = splitOffAxes(rest)
		var alone, longest float64
		var order string
		for i, s := range group {
			duration := s.took().typical()
			alone += duration - s.figures[likeliest].typical(beside)
			longest = max(longest, duration)
			if i > 0 {
				order += choose(s.runsBeside(), " with ", ", then ")
			}
			order += s.key.title()
		}
		saving := alone - longest
		if !p.matters(saving) {
			continue
		}
		if i := slices.IndexFunc(groups, func(other []*slot) bool { return takeTurnsAlike(group, other) }); i >= 0 {
			costs[i].Micros += micros(saving)
			continue
		}
		groups = append(groups, group)
		costs = append(costs, costOf("serial-axes", saving,
			"axes move one after the other: "+order+". Start them together, if they cannot collide.")...)
	}
	return costs
}

// takeTurnsAlike reports whether two groups have the same moves, and the same of them wait.
func takeTurnsAlike(a, b []*slot) bool {
	return a[0].key == b[0].key && slices.EqualFunc(a[1:], b[1:], func(x, y *slot) bool {
		return x.key == y.key && x.runsBeside() == y.runsBeside()
	})
}

// splitOffAxes returns the first moves that all have different axes, and the rest.
func splitOffAxes(slots []*slot) (group, rest []*slot) {
	for i, s := range slots {
		isBusy := slices.ContainsFunc(slots[:i], func(earlier *slot) bool { return earlier.axis == s.axis })
		if s.kind == machine.Rotation || isBusy {
			return slots[:i], slots[max(i, 1):]
		}
	}
	return slots, nil
}
