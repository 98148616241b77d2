package timing

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// Comparison is how the time of two runs differs. A cost is what B loses in each cycle.
type Comparison struct {
	A *Report `json:"a"`
	B *Report `json:"b"`
	// Threshold is how far apart the cycle times must be to differ.
	Threshold int64  `json:"threshold_us,omitempty"`
	Changes   []Cost `json:"changes"`

	shown analysis.Mentions
	doubt *doubt // why the times cannot be called the same, if no change says that they are not
}

// Compare ranks what changed between two runs, the largest first. It needs a cycle in each.
func Compare(a, b *Timing, counterparts Counterparts) *Comparison {
	c := &Comparison{A: a.Report(), B: b.Report(), Changes: []Cost{}}
	if c.inDoubt() != nil {
		return c
	}
	cycleA, cycleB := a.cycles[0], b.cycles[0]
	stalls := findStalls(cycleA, cycleB, max(c.A.profile.pollInterval, c.B.profile.pollInterval))
	c.A.profile = profileOf(cycleA, cycleA.calmCycles(stalls[0].limit))
	c.B.profile = profileOf(cycleB, cycleB.calmCycles(stalls[1].limit))
	runs := comparer{a: c.A.profile, b: c.B.profile, shown: &c.shown}
	runs.pairs = counterparts.pairSlots(runs.a.slots, runs.b.slots)
	runs.reconcile()
	c.Threshold = micros(threshold(runs.a.lengths(), runs.b.lengths()))
	c.Changes = slices.Concat(c.Changes, runs.moves(), runs.overlap(), runs.noticing(), runs.talk(a, b))
	c.Changes = append(c.Changes, runs.remainder(c.Changes)...)
	stalling, unsure := runs.stalling(cycleA, cycleB, stalls)
	c.Changes = slices.Concat(c.Changes, stalling, interludes(cycleA, cycleB))
	if len(c.Changes) == 0 {
		c.Changes, c.doubt = []Cost{}, cmp.Or(unsure, runs.tooUneven())
	}
	size := func(c Cost) int64 { return max(c.Micros, -c.Micros) }
	slices.SortStableFunc(c.Changes, func(x, y Cost) int { return cmp.Compare(size(y), size(x)) })
	return c
}

// Inconclusive returns why time could not be compared, or nil.
func (c *Comparison) Inconclusive() error {
	if d := c.inDoubt(); d != nil {
		return errors.New(d.why + "\n" + d.remedy)
	}
	return nil
}

// Mentions says what Text shows.
func (c *Comparison) Mentions() analysis.Mentions { return c.shown }

// doubt is why two runs' times cannot be called the same, and what to do.
type doubt struct{ why, remedy string }

func (c *Comparison) inDoubt() *doubt {
	for i, r := range []*Report{c.A, c.B} {
		if r.Cycle == nil {
			return &doubt{
				fmt.Sprintf("time was not compared, because %c has no cycle: %s", "AB"[i], r.NoCycle),
				"Only repeats tell a change from jitter, so capture three or more in each run",
			}
		}
	}
	return cmp.Or(c.unlikeCycles(), c.doubt)
}

// unlikeCycles catches a run that is too short to show that its targets come round.
func (c *Comparison) unlikeCycles() *doubt {
	short, long, name := c.A.profile.slots, c.B.profile.slots, "A"
	if len(short) > len(long) {
		short, long, name = long, short, "B"
	}
	varies := func(s *slot) bool { return s.by == anyValue }
	isMultiple := len(long) > len(short) && len(long)%len(short) == 0
	if !isMultiple || !slices.ContainsFunc(short, varies) || slices.ContainsFunc(long, varies) {
		return nil
	}
	return &doubt{
		"time was not compared, because the targets vary in " + name + " and come round in the other run",
		"Capture " + name + " for longer, or choose windows of the same length with --until",
	}
}

// Text returns the comparison for a terminal.
func (c *Comparison) Text() string {
	out := "\nTime\n"
	for i, r := range []*Report{c.A, c.B} {
		if r.Cycle == nil {
			out += text.Wrap("  ", fmt.Sprintf("%c has no cycle: %s.", "AB"[i], r.NoCycle))
			continue
		}
		out += text.Wrap("  ", fmt.Sprintf("%c's cycle of %s takes %s.%s", "AB"[i], text.Count(len(r.Cycle.Moves), "move"), r.Cycle, r.leftOut("cycle")))
	}
	if c.A.Cycle == nil || c.B.Cycle == nil {
		return out
	}
	if d := c.inDoubt(); d != nil {
		return out + text.Wrap("  But ", d.why+". "+d.remedy+".")
	}
	if _, counts := change(c.A.profile.lengths(), c.B.profile.lengths()); counts {
		by := c.B.profile.lengths().median() - c.A.profile.lengths().median()
		share := 100 * math.Abs(by) / c.A.profile.lengths().typical()
		out += fmt.Sprintf("  B takes %s (%.0f%%).\n", longer(by), share)
	} else {
		hasStalls := slices.ContainsFunc(c.Changes, func(c Cost) bool { return c.Kind == stallsKind })
		out += text.Wrap("  ", fmt.Sprintf("%s are within %s of each other, which counts as no difference.",
			choose(hasStalls, "The cycles with no stall", "The cycle times"), spanOf(c.Threshold)))
	}
	if len(c.Changes) > 0 {
		out += "  What changed in B, for each cycle\n"
	}
	return out + listCosts(c.Changes, gainOrLoss)
}

func gainOrLoss(micros int64) string {
	switch {
	case micros > 0:
		return spanOf(micros) + " lost"
	case micros < 0:
		return spanOf(-micros) + " gained"
	}
	return "no cost"
}

// longer returns such as "1.20 s longer" or "300 ms less".
func longer(by float64) string { return span(math.Abs(by)) + choose(by > 0, " longer", " less") }

type comparer struct {
	a, b  *profile
	pairs []pair
	shown *analysis.Mentions
}

func (c *comparer) reconcile() {
	for _, p := range c.pairs {
		if p.isWhole() {
			p.shareDuration()
		}
	}
	c.a.measure()
	c.b.measure()
}

// tooUneven returns a doubt if the jitter may hide a change of the cycle time.
func (c *comparer) tooUneven() *doubt {
	a, b := c.a.lengths(), c.b.lengths()
	if !mayDiffer(a, b) {
		return nil
	}
	return &doubt{
		"the cycles are too few or too uneven to tell from jitter that B takes " + longer(b.typical()-a.typical()),
		"Capture more cycles in each run",
	}
}

// totals compares a quantity over the whole cycle.
func (c *comparer) totals(summed ...quantity) (by float64, counts bool) {
	return change(c.a.total[likeliest].of(summed...), c.b.total[likeliest].of(summed...))
}

func (c *comparer) moves() (costs []Cost) {
	for _, p := range c.pairs {
		switch {
		case p.a == nil:
			costs = append(costs, costOf("added-move", p.b.ownTime(), "only B has "+p.b.title+".")...)
		case p.b == nil:
			costs = append(costs, costOf("dropped-move", -p.a.ownTime(), "only A has "+p.a.title+".")...)
		default:
			costs = slices.Concat(costs, c.duration(p), p.pause())
		}
	}
	return costs
}

// ownTime returns what a move and the pause after it add to the cycle.
func (s *slot) ownTime() float64 {
	return s.took().typical() - s.figures[likeliest].typical(beside) + s.pause().typical()
}

func (c *comparer) duration(p pair) []Cost {
	by, counts := change(p.a.took(), p.b.took())
	a, b := p.a.usual(), p.b.usual()
	// Moves to varying targets spread widely, but a changed setting is no jitter.
	counts = counts || a.ramp.isSetUnlike(&b.ramp) && math.Abs(by) > leastChange
	if !counts || !p.a.isShown() || !p.b.isShown() {
		return nil
	}
	message := fmt.Sprintf("%s takes %s", p.b.title, longer(by))
	switch doubt := (p.a.bracket() + p.b.bracket()) / 2; {
	case math.Abs(by) <= doubt && !a.ramp.differsFrom(&b.ramp):
		return nil // the polls may only have fallen differently
	case doubt <= leastChange:
	case a.isSure && a.fitsRamp() && b.isSure && b.fitsRamp():
		message += " by its ramp"
	default:
		message += ", give or take " + span(doubt)
	}
	causes := rampChanges(a, b)
	if causes == nil {
		causes = []string{"no setting that the captures show explains that"}
	}
	message += "; " + text.List(causes, "and") + "."
	// It costs only what the longer moves beside it do not hide in the quicker run.
	slack := c.a.slack(p.a)
	if by < 0 {
		slack = c.b.slack(p.b)
	}
	if slack > leastChange {
		by = math.Copysign(max(0, math.Abs(by)-slack), by)
		message += " A longer move runs beside it."
	}
	return costOf("move", by, message)
}

func (p pair) pause() []Cost {
	a, b := p.a.pause(), p.b.pause()
	format := "the pause after %s is %s in A and %s in B."
	if !p.a.isShown() || !p.b.isShown() {
		a, b = p.a.allowed(), p.b.allowed()
		format = "for %s the host allows %s in A and %s in B. The traffic does not show how much of that the move needs."
	}
	by, counts := change(a, b)
	if !counts {
		return nil
	}
	return costOf("pause", by, fmt.Sprintf(format, p.b.title, span(a.typical()), span(b.typical())))
}

// overlap finds moves that run beside others in just one run.
func (c *comparer) overlap() []Cost {
	var lost, gained []string
	var by float64
	for _, p := range c.pairs {
		if !p.isWhole() || p.a.runsBeside() == p.b.runsBeside() {
			continue
		}
		by += p.a.figures[likeliest].typical(beside) - p.b.figures[likeliest].typical(beside)
		if p.a.runsBeside() {
			lost = append(lost, p.b.title)
		} else {
			gained = append(gained, p.b.title)
		}
	}
	if _, counts := c.totals(beside); !counts || len(lost) == len(gained) {
		return nil // moves that run together may start in either order
	}
	titles, together, apart := lost, "A", "B"
	if len(gained) > len(lost) {
		titles, together, apart = gained, "B", "A"
	}
	return costOf("serial-axes", by, fmt.Sprintf("axes that move together in %s move one after the other in %s: there the host waits before %s.",
		together, apart, text.FirstFew(titles, "and")))
}

// noticing leaves out runs that poll alike, where it is chance how soon a poll follows a move's end.
func (c *comparer) noticing() []Cost {
	by, counts := c.totals(noticing)
	if !counts || c.a.pollsAboutEvery(c.b.pollInterval) {
		return nil
	}
	polls := func(p *profile) string {
		return choose(p.pollInterval > 0, "polls every "+span(p.pollInterval), "never polls while a move is under way")
	}
	return costOf("polling", by, fmt.Sprintf("the host notices the ends of moves %s; A %s, and B %s.",
		choose(by > 0, "later", "sooner"), polls(c.a), polls(c.b)))
}

func (c *comparer) talk(a, b *Timing) (costs []Cost) {
	if by, counts := c.totals(timeOf(resend)); counts {
		sender := a
		if by > 0 {
			sender = b
		}
		names := sender.mostResent(c.shown)
		costs = costOf("resent-settings", by, fmt.Sprintf("B sends %s again unchanged, and A %d (%s).",
			text.Count(c.b.requests(resend), "setting"), c.a.requests(resend), names))
	}
	if by, counts := c.totals(timeOf(timeout)); counts {
		costs = append(costs, costOf("timeouts", by, fmt.Sprintf("B waits in vain for the reply to %s, and A to %d.",
			text.Count(c.b.requests(timeout), "request"), c.a.requests(timeout)))...)
	}
	if by, counts := c.totals(timeOf(order), timeOf(poll)); counts {
		costs = append(costs, costOf("talking", by, fmt.Sprintf("the host talks for %s while nothing moves. In all, A sends %s, and B %s.",
			longer(by), c.a.describeRequests(), c.b.describeRequests()))...)
	}
	return costs
}

func (p *profile) describeRequests() string {
	parts := []string{text.Count(p.requests(order), "order"), text.Count(p.requests(poll), "read")}
	if reads := p.total[likeliest].typical(countOf(poll)); reads > 0 {
		parts[1] += " of " + span(p.total[likeliest].typical(pollTime)/reads)
	}
	return strings.Join(parts, " and ")
}

// remainder returns the change in the cycle that the others do not explain.
func (c *comparer) remainder(explained []Cost) []Cost {
	by, counts := change(c.a.lengths(), c.b.lengths())
	for _, cost := range explained {
		by -= float64(cost.Micros) / 1e6
	}
	if !counts || math.Abs(by) <= threshold(c.a.lengths(), c.b.lengths()) {
		return nil
	}
	return costOf("other", by, "the rest is in changes that are too small or too uneven to name.")
}
