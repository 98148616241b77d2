package policy

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/output/filter"
)

// applying returns each rule, or its nameless form if the capture lacks a name that it uses.
func (p *Policy) applying() (list []*rule) {
	names := p.userNames()
	for _, r := range p.rules {
		if r.nameless != nil && (len(names) == 0 || r.missingName(names) != nil) {
			r = r.nameless
		}
		list = append(list, r)
	}
	return list
}

// userNames returns what the user calls the modules that were heard, and their axes.
func (p *Policy) userNames() (names []string) {
	for _, b := range p.coverage.Machine.Buses {
		for _, m := range b.Modules() {
			if m.Model != nil {
				names = slices.AppendSeq(names, maps.Values(m.Model.MotorNames))
			}
			if m.Labels == nil {
				continue
			}
			names = append(names, m.Labels.Name)
			for _, axis := range m.Labels.Axes {
				names = append(names, axis.Name)
			}
		}
	}
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return name == "" })
}

// missingName finds the first name in the rule that is not among the user's.
func (r *rule) missingName(names []string) (err error) {
	for _, c := range r.conditions() {
		err = cmp.Or(err, filter.UserNames(names).Check(c.Expression))
	}
	return err
}

func (p *Policy) unjudgedAmong(rules ...*rule) (list []Unjudged) {
	for _, r := range rules {
		if u, isOpen := p.doubtOn(r); isOpen {
			list = append(list, u)
		}
	}
	return list
}

// doubtOn says why a rule that was not seen to be broken may be, if the reason is its own.
func (p *Policy) doubtOn(r *rule) (u Unjudged, isOpen bool) {
	u = r.unjudged
	u.Rule, u.noun = r.Rule, "request"
	if r.isOverMoves() {
		u.noun = "move"
	}
	switch {
	case r.Count > 0:
		return u, false
	case !r.isOverMoves() || p.sawMove:
		return u, u.Count > 0
	case p.sawHidden:
		u.Why, u.Remedy = "the filter lets no move through", widenFilter
	default:
		u.Why, u.Remedy = "the capture shows no move", "Capture while the host moves the axes; a stored program's moves are not on the bus"
	}
	return u, true
}

func (u Unjudged) String() string {
	if u.Count == 0 {
		return fmt.Sprintf("the rule %q cannot be judged: %s", u.Rule, u.Why)
	}
	return fmt.Sprintf("the rule %q cannot be judged for %s, first at frame %d: %s", u.Rule, text.Count(u.Count, u.noun), u.Frame, u.Why)
}

// IdleRules tells of the rules that use a name which only other models have. One
// policy may serve many machines, but models also name the same thing differently.
func (p *Policy) IdleRules() (hints []string) {
	var models []*dissect.Model
	for _, m := range p.coverage.Modules() {
		if m.Model != nil && !slices.Contains(models, m.Model) {
			models = append(models, m.Model)
		}
	}
	names, userNames := filter.CaptureNames(models), p.userNames()
	for _, r := range p.applying() {
		isSilent := r.Count == 0 && r.unjudged.Count == 0
		if err := r.missingName(userNames); err != nil {
			hints = append(hints, fmt.Sprintf("the rule %q: %v", r.Rule, err))
		}
		for _, c := range r.conditions() {
			err := names.Check(c.Expression)
			if err != nil && isSilent && len(models) > 0 {
				hints = append(hints, fmt.Sprintf("the rule %q: %v", r.Rule, err))
			}
		}
	}
	return hints
}

// Verdict is what a capture shows of a policy.
type Verdict struct {
	Violations []Violation
	Unjudged   []Unjudged // the rules that were not seen to be broken, and may be

	rules int
	// Why the capture cannot show that the policy holds. A rule that was seen
	// to be broken is a conclusion, whatever else was lost.
	reasons, remedies []string
}

// Verdict judges all that came before End.
func (p *Policy) Verdict() *Verdict {
	rules := p.applying()
	v := &Verdict{Unjudged: p.unjudgedAmong(rules...), rules: len(rules)}
	for _, r := range rules {
		if r.Count > 0 {
			v.Violations = append(v.Violations, r.Violation)
		}
	}
	if !v.Violated() {
		v.reasons, v.remedies = p.doubts(v.Unjudged)
	}
	return v
}

// Violated reports whether a rule is broken.
func (v *Verdict) Violated() bool { return len(v.Violations) > 0 }

// Reason says why the verdict is inconclusive, or returns "".
func (v *Verdict) Reason() string {
	if len(v.reasons) == 0 {
		return ""
	}
	return "the policy check is inconclusive: " + strings.Join(v.reasons, "; ")
}

// Inconclusive returns the reason with its remedies, or nil.
func (v *Verdict) Inconclusive() error {
	if len(v.reasons) == 0 {
		return nil
	}
	return errors.New(v.Reason() + "\n" + strings.Join(v.remedies, "\n"))
}

// doubts lists what keeps any rule from holding, and then what keeps some.
func (p *Policy) doubts(unjudged []Unjudged) (reasons, remedies []string) {
	reasons = p.coverage.Losses()
	if !p.sawRequest {
		reasons = append(reasons, "the capture holds no requests")
	}
	if p.overflow {
		reasons = append(reasons, "its rules had more to remember than the limit allows")
	}
	if len(reasons) > 0 {
		remedies = append(remedies, captureAgain)
	}
	if p.sawRequest && p.coverage.Requests == 0 {
		reasons, remedies = append(reasons, "the filter lets no request through"), append(remedies, widenFilter)
	}
	for _, u := range unjudged {
		reasons = append(reasons, u.String())
		if !slices.Contains(remedies, u.Remedy) {
			remedies = append(remedies, u.Remedy)
		}
	}
	return reasons, remedies
}

const (
	captureAgain = "Capture again; `tmclsniff diagnose` says what is wrong with this capture. " +
		"If it was cut from a longer one, check that with --since and --until"
	widenFilter = "Widen --filter"
)

// summary says how often a rule was broken, and first by what.
func (v Violation) summary() string {
	return fmt.Sprintf("broken %s, first by %s at frame %d", text.Times(v.Count), v.cases[0].what, v.cases[0].frame)
}

// Text returns the verdict for a terminal.
func (v *Verdict) Text() string {
	rules := text.Count(v.rules, "rule")
	switch {
	case len(v.reasons) > 0:
		return "Policy inconclusive: no rule was seen to be broken, but the capture cannot show that.\n\n"
	case !v.Violated():
		return "Policy holds: " + rules + " checked.\n\n"
	}
	out := fmt.Sprintf("Policy broken: %d of %s.\n", len(v.Violations), rules)
	for _, broken := range v.Violations {
		out += text.Wrap("  - ", broken.Rule+": "+broken.summary())
	}
	for _, u := range v.Unjudged {
		out += text.Wrap("  - ", u.String())
	}
	return out + "\n"
}

// Mentions says what Text shows.
func (v *Verdict) Mentions() (shown analysis.Mentions) {
	for _, broken := range v.Violations {
		shown.Add(broken.cases[0].shown)
	}
	return shown
}
