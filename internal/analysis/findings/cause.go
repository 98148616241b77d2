package findings

import "slices"

// Cause is a state of affairs that explains what other rules find. A rule
// names those that explain it, so no detector needs to know of another.
type Cause uint8

// The causes.
const (
	noCause Cause = iota

	// These hold for the whole capture.

	DeafTap         // the tap hears no TMCL, which explains all but a gap
	DroppedPackets  // the capture dropped enough for every frame that lacks its partner
	BrokenRequests  // the host gets nearly every checksum wrong
	SomeLineEnds    // the host appends a line end to some requests
	LineEnds        // and to most
	SplitRequests   // a module never answers, and most of what it is sent comes in pieces
	LowSupply       // a read shows that
	WarningCameTrue // the drive then reported the fault of which it had warned

	// These pass, and explain only the hits of their time.

	Bootloader // the module is in it, or has fallen silent in an update
	Restart    // the module was restarting, unasked
	BlankReply // the module answered with nine zeros
	DeadSupply // the supply was too low to drive a motor
	AxisHeld   // a stall, a fault of the driver, a switch or a setting kept the shaft from turning
)

func (c Cause) passes() bool { return c >= Bootloader }

// Instance is a cause as the traffic shows it.
type Instance struct {
	Cause   Cause
	Subject Subject
	// The first and the last frame that a passing cause holds for. An Until of 0 is no end.
	From, Until int64
	// Rule tells of the cause, and is held against the moves that its symptoms had failed.
	Rule *Rule
}

// explains is the one place that decides whether hits are symptoms.
func (c Instance) explains(hits *Tally) bool {
	rule := hits.Rule
	if c.Cause == DeafTap {
		return rule.Shows != DeafTap && rule.Code != GapCode
	}
	isInTime := hits.first >= c.From && (c.Until == 0 || hits.last <= c.Until)
	return slices.Contains(rule.ExplainedBy, c.Cause) && c.Subject.includes(hits.Subject) && isInTime
}

// Explain takes a passing cause that nothing later can put in doubt. Its symptoms
// go at once, also from the present row, so that it need not be remembered.
func (b *Bus) Explain(cause Instance) (symptoms int64) {
	for _, in := range slices.Backward(b.incidents) {
		if slices.Contains(in.Rule.ExplainedBy, cause.Cause) && cause.explains(b.tallyOf(in)) {
			b.Replace(in, cause.Rule)
		}
	}
	for _, l := range b.counted.passing[cause.Subject.Module] {
		b.remove(l, func(hits *Tally) bool {
			if !cause.explains(hits) {
				return false
			}
			symptoms += hits.Count
			if r := b.Step.Row; r != nil && hits.last >= r.N {
				r.Findings = slices.DeleteFunc(r.Findings, func(code string) bool { return code == l.rule.Code })
			}
			return true
		})
	}
	return symptoms
}

// Conclusion is what a bus's traffic so far shows as a whole.
type Conclusion struct {
	bus     *Bus
	tallies []*Tally
	causes  []Instance
}

// NewTally returns a tally that no row has counted.
func (b *Bus) NewTally(rule *Rule, subject Subject, count int64) *Tally {
	return &Tally{Rule: rule, Subject: subject, Bus: b, Count: count}
}

// Add adds such a tally.
func (c *Conclusion) Add(t *Tally) { c.tallies = append(c.tallies, t) }

// Show adds a cause.
func (c *Conclusion) Show(cause Instance) { c.causes = append(c.causes, cause) }

// conclude returns a tally for each finding that the capture so far supports.
func (b *Bus) conclude() []*Tally {
	c := &Conclusion{bus: b}
	for _, l := range b.counted.ledgers {
		c.tallies = append(c.tallies, l.bursts...)
	}
	for _, in := range b.incidents {
		if !in.isEarlier {
			c.tallies = append(c.tallies, b.tallyOf(in))
		}
	}
	for _, add := range b.conclusionHandlers {
		add(c)
	}
	return c.resolve()
}

// resolve lets causes replace their symptoms, and folds what is left by rule and subject.
func (c *Conclusion) resolve() []*Tally {
	for _, t := range c.tallies {
		if t.Rule.Shows != noCause {
			c.Show(Instance{Cause: t.Rule.Shows, Subject: t.Subject})
		}
	}
	// A symptom must not weigh in a conclusion, and a conclusion may itself be one.
	tallies := c.fold(c.tallies)
	for _, t := range tallies {
		if rule, subject := t.Concluded(); rule != nil {
			t.Sources = []int{t.Address()}
			t.Rule, t.Subject = rule, subject
		} else {
			t.Count = 0
		}
	}
	return c.fold(tallies)
}

// fold returns a new tally for each rule and subject, without the hits that a cause explains.
func (c *Conclusion) fold(tallies []*Tally) (list []*Tally) {
	folded := map[key]*Tally{}
	for _, t := range tallies {
		isSymptom := slices.ContainsFunc(c.causes, func(cause Instance) bool { return cause.explains(t) })
		if isSymptom || t.Count == 0 {
			continue
		}
		k := key{t.Rule, t.Subject}
		if folded[k] == nil {
			folded[k] = &Tally{Rule: t.Rule, Subject: t.Subject, Bus: c.bus}
			list = append(list, folded[k])
		}
		folded[k].absorb(t)
	}
	return list
}
