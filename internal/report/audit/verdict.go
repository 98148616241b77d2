package audit

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/output/filter"
)

func (a *Audit) rules() []*rule {
	if a.policy == nil {
		return nil
	}
	return a.policy.rules
}

func (a *Audit) violations() []Violation {
	list := []Violation{}
	for _, r := range a.rules() {
		if r.Count > 0 {
			list = append(list, r.Violation)
		}
	}
	return list
}

// unjudged lists the rules that were not seen to be broken, and may be.
func (a *Audit) unjudged() (list []Unjudged) {
	for _, r := range a.rules() {
		if r.Count == 0 && r.unjudged.Count > 0 {
			list = append(list, r.unjudged)
		}
	}
	return list
}

func (u Unjudged) String() string {
	return fmt.Sprintf("the rule %q cannot be judged for %s, first at frame %d: %s", u.Rule, text.Count(u.Count, "request"), u.Frame, u.Why)
}

// IdleRules tells of the rules that use a name which only other models have. One
// policy may serve many machines, but models also name the same thing differently.
func (a *Audit) IdleRules() (hints []string) {
	var models []*dissect.Model
	for _, b := range a.machine.Buses {
		for _, m := range a.modulesOn(b) {
			if m.Model != nil && !slices.Contains(models, m.Model) {
				models = append(models, m.Model)
			}
		}
	}
	names := filter.CaptureNames(models)
	for _, r := range a.rules() {
		isSilent := r.Count == 0 && r.unjudged.Count == 0
		for _, source := range r.sources {
			err := names.Check(source)
			if err != nil && isSilent && len(models) > 0 {
				hints = append(hints, fmt.Sprintf("the rule %q: %v", r.Rule, err))
			}
		}
	}
	return hints
}

// Violated reports whether a rule of the policy is broken.
func (a *Audit) Violated() bool { return len(a.violations()) > 0 }

// Inconclusive returns why the capture cannot show that the policy holds. A
// rule that was seen to be broken is a conclusion, whatever else was lost.
func (a *Audit) Inconclusive() error {
	if a.policy == nil || a.Violated() {
		return nil
	}
	reasons := a.losses()
	if !a.policy.sawRequest {
		reasons = append(reasons, "the capture holds no requests")
	}
	if a.policy.overflow {
		reasons = append(reasons, "its rules had more to remember than the limit allows")
	}
	var remedies []string
	if len(reasons) > 0 {
		remedies = append(remedies, captureAgain)
	}
	if a.policy.sawRequest && a.Requests == 0 {
		reasons, remedies = append(reasons, "the filter lets no request through"), append(remedies, "Widen --filter")
	}
	for _, u := range a.unjudged() {
		reasons = append(reasons, u.String())
		if !slices.Contains(remedies, u.Remedy) {
			remedies = append(remedies, u.Remedy)
		}
	}
	if len(reasons) == 0 {
		return nil
	}
	return errors.New("the policy check is inconclusive: " + strings.Join(reasons, "; ") + "\n" + strings.Join(remedies, "\n"))
}

const captureAgain = "Capture again; `tmclsniff diagnose` says what is wrong with this capture"

func (a *Audit) policyText() string {
	if a.policy == nil {
		return ""
	}
	rules, violations := text.Count(len(a.policy.rules), "rule"), a.violations()
	switch {
	case a.Inconclusive() != nil:
		return "Policy inconclusive: no rule was seen to be broken, but the capture cannot show that.\n\n"
	case len(violations) == 0:
		return "Policy holds: " + rules + " checked.\n\n"
	}
	out := fmt.Sprintf("Policy broken: %d of %s.\n", len(violations), rules)
	for _, v := range violations {
		out += text.Wrap("  - ", fmt.Sprintf("%s: broken %s, first by %s at frame %d", v.Rule, text.Times(v.Count), v.first, v.Frames[0]))
	}
	for _, u := range a.unjudged() {
		out += text.Wrap("  - ", u.String())
	}
	return out + "\n"
}
