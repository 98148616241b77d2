package timing

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/layout"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

const (
	leastRepeats = 2
	// oneMoveIn is the least share of the moves that a cycle must hold.
	oneMoveIn = 3
	maxLines  = 10 // of costs in a text

	notShownName = "not shown"
)

// Report is what a capture shows of its time. Its figures are for one cycle, or
// for the whole run if there is none.
type Report struct {
	Cycle   *Cycle `json:"cycle,omitempty"`
	NoCycle string `json:"no_cycle,omitempty"` // why
	Split   []Part `json:"split,omitempty"`
	Waste   []Cost `json:"waste,omitempty"`
	// Unmeasured counts the cycles, or else the moves, that have a gap or a step of the clock.
	Unmeasured int `json:"unmeasured,omitempty"`

	profile *profile
	shown   analysis.Mentions
}

// Cycle is a run of moves that repeats. Four in five repeats lie between Low and High.
type Cycle struct {
	Moves      []string `json:"moves"`
	Frame      int64    `json:"frame"`
	Count      int      `json:"count"`
	Median     int64    `json:"median_us"`
	Low        int64    `json:"low_us"`
	High       int64    `json:"high_us"`
	Least      int64    `json:"least_us"`
	Most       int64    `json:"most_us"`
	OtherMoves int      `json:"other_moves"`
}

// Part is a share of the time, with the bounds that the traffic sets it.
type Part struct {
	Name   string `json:"part"`
	Micros int64  `json:"us"`
	Least  int64  `json:"least_us"`
	Most   int64  `json:"most_us"`
}

// Cost is something that takes time.
type Cost struct {
	Kind    string `json:"kind"`
	Micros  int64  `json:"cost_us"`
	Message string `json:"message"`
}

func costOf(kind string, seconds float64, message string) []Cost {
	return []Cost{{kind, micros(seconds), message}}
}

// Report ends the work.
func (t *Timing) Report() *Report {
	t.finish()
	r := &Report{NoCycle: t.whyUnmeasured()}
	if r.NoCycle != "" {
		return r
	}
	r.NoCycle = t.whyNoCycle()
	if r.NoCycle == "" {
		c := t.cycles[0]
		r.profile, r.Unmeasured = profileOf(c, c.samples.items), c.spoilt
		r.Cycle = c.describe(t.sorted)
	} else {
		r.profile, r.Unmeasured = profileOfRun(&t.whole), t.whole.spoilt
	}
	if r.profile.lengths().typical() > 0 {
		r.Split, r.Waste = r.profile.split(), t.waste(r.profile, &r.shown)
	}
	r.shown.ModuleFlag = r.hasUnwatchedTime()
	return r
}

// Mentions says what Text shows.
func (r *Report) Mentions() analysis.Mentions { return r.shown }

func (r *Report) hasUnwatchedTime() bool {
	return slices.ContainsFunc(r.Split, func(p Part) bool { return p.Name == notShownName })
}

func (t *Timing) finish() {
	if len(t.legs) > 0 {
		last := &t.legs[len(t.legs)-1]
		last.length = max(t.now, t.talkUntil) - last.start
		t.sort(len(t.legs))
	}
	t.rankCycles()
}

func (t *Timing) whyUnmeasured() string {
	switch {
	case t.sorted == 0:
		return "the host begins no move"
	case slices.ContainsFunc(t.buses, func(b *machine.Bus) bool { return !b.Timed() }):
		return "the input has no times; record with `tmclsniff capture -w FILE`, or add times to the host's log"
	case slices.ContainsFunc(t.buses, func(b *machine.Bus) bool { return b.Tick() > 0 }):
		return "the input's times are whole seconds; record with `tmclsniff capture -w FILE`, or log milliseconds"
	}
	return ""
}

func (t *Timing) whyNoCycle() string {
	if len(t.cycles) == 0 {
		return fmt.Sprintf("in %s, no run of up to %d comes round a third time", text.Count(t.sorted, "move"), maxPeriod)
	}
	switch c := t.cycles[0]; {
	case c.moves()*oneMoveIn < t.sorted:
		return fmt.Sprintf("only %d of %s repeat in the same order", c.moves(), text.Count(t.sorted, "move"))
	case c.lengths.seen < leastRepeats:
		return "the moves repeat, but gaps or steps of the clock leave too few whole cycles to measure"
	case sampleOf(c.lengths.items, time.Duration.Seconds).median() == 0:
		return "the moves repeat, but the input's times are too coarse to tell them apart"
	}
	return ""
}

func (c *cycle) describe(allMoves int) *Cycle {
	lengths := sampleOf(c.lengths.items, time.Duration.Seconds)
	low, high := lengths.usual()
	described := &Cycle{
		Frame:      c.frame,
		Count:      c.lengths.seen,
		Median:     micros(lengths.median()),
		Low:        micros(low),
		High:       micros(high),
		Least:      micros(c.least.Seconds()),
		Most:       micros(c.most.Seconds()),
		OtherMoves: allMoves - c.moves(),
	}
	for _, k := range c.pattern {
		described.Moves = append(described.Moves, k.title())
	}
	return described
}

func (p *profile) split() (list []Part) {
	for _, part := range []struct {
		name string
		sums []quantity
	}{
		{"moving", []quantity{moving}},
		{"waiting to notice", []quantity{noticing, sleeping}},
		{"talking", []quantity{talking}},
		{"idle", []quantity{idle}},
		{notShownName, []quantity{notShown}},
	} {
		var by [bounds]int64
		for b := range bounds {
			by[b] = micros(p.total[b].typical(part.sums...))
		}
		if part.name != notShownName || by[likeliest] > micros(leastChange) {
			list = append(list, Part{part.name, by[likeliest], slices.Min(by[:]), slices.Max(by[:])})
		}
	}
	return list
}

// Text returns the report for a terminal.
func (r *Report) Text() (string, error) {
	if r.Split == nil {
		return text.Wrap("", "There is no cycle time: "+r.NoCycle+"."), nil
	}
	var out strings.Builder
	out.WriteString("\nTime\n" + text.Wrap("  ", r.summary()))
	table, err := r.table()
	for line := range strings.Lines(table) {
		out.WriteString("    " + line)
	}
	if r.hasUnwatchedTime() {
		out.WriteString(text.Wrap("  ", "The host does not watch every move to its end. With the model (--module), and a capture that "+
			"includes the setting of speed and acceleration, the ramps give an estimate."))
	}
	if len(r.Waste) > 0 {
		out.WriteString(choose(r.Cycle != nil, "  Waste in each cycle\n", "  Waste in all\n"))
	}
	out.WriteString(listCosts(r.Waste, spanOf))
	return out.String(), err
}

func (r *Report) summary() string {
	c := r.Cycle
	if c == nil {
		return fmt.Sprintf("There is no cycle: %s. This is all the time from the first move on.%s", r.NoCycle, r.leftOut("move"))
	}
	summary := fmt.Sprintf("A cycle takes %s. It has %s, and first begins at frame %d with %s.",
		c, text.Count(len(c.Moves), "move"), c.Frame, c.Moves[0])
	if c.OtherMoves > len(c.Moves) { // the last repeat has no end
		summary += fmt.Sprintf(" Of the moves, %d are in no whole cycle.", c.OtherMoves)
	}
	return summary + r.leftOut("cycle")
}

func (r *Report) leftOut(what string) string {
	if r.Unmeasured == 0 {
		return ""
	}
	return fmt.Sprintf(" Gaps or steps of the clock leave %s out.", text.Count(r.Unmeasured, what))
}

// String returns the cycle's length and spread.
func (c *Cycle) String() string {
	spread := fmt.Sprintf("all take %s to %s", spanOf(c.Least), spanOf(c.Most))
	hasOutliers := c.Most-c.Least > 2*(c.High-c.Low)+micros(leastChange)
	if hasOutliers {
		spread = fmt.Sprintf("four in five take %s to %s, and %s", spanOf(c.Low), spanOf(c.High), spread)
	}
	return fmt.Sprintf("%s (the median of %d; %s)", spanOf(c.Median), c.Count, spread)
}

func (r *Report) table() (string, error) {
	var total int64
	for _, part := range r.Split {
		total += part.Micros
	}
	var lines [][]string
	for _, part := range r.Split {
		share := fmt.Sprintf("%.0f%%", 100*float64(part.Micros)/float64(max(total, 1)))
		lines = append(lines, []string{part.Name, spanOf(part.Micros), share, spanOf(part.Least), spanOf(part.Most)})
	}
	return layout.Table([]string{"SPENT", "ABOUT", "SHARE", "AT LEAST", "AT MOST"}, lines, 0)
}

func listCosts(costs []Cost, format func(micros int64) string) (list string) {
	const lead = "    - "
	for _, c := range costs[:min(len(costs), maxLines)] {
		list += text.Wrap(lead, format(c.Micros)+": "+c.Message)
	}
	if more := len(costs) - maxLines; more > 0 {
		list += text.Wrap(lead, fmt.Sprintf("`--format json` has %d more.", more))
	}
	return list
}

func micros(seconds float64) int64 { return int64(math.Round(seconds * 1e6)) }

func span(seconds float64) string { return spanOf(micros(seconds)) }

// spanOf keeps more digits than [text.Span], since cycles differ by little.
func spanOf(micros int64) string {
	switch d := time.Duration(micros) * time.Microsecond; {
	case d == 0:
		return "0"
	case d >= time.Minute:
		return d.Round(time.Second / 10).String()
	case d >= time.Second:
		return fmt.Sprintf("%.2f s", d.Seconds())
	default:
		return text.Span(d)
	}
}

func choose(condition bool, ifTrue, otherwise string) string {
	if condition {
		return ifTrue
	}
	return otherwise
}
