package audit

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/yamlfile"
	"github.com/tmclsniff/tmclsniff/internal/output/filter"
)

// Policy is a set of rules over requests.
type Policy struct {
	Hints    []string // about rules that may match less than was meant
	rules    []*rule
	budget   *machine.Budget
	overflow bool
}

// Violation is a broken rule.
type Violation struct {
	Rule   string  `json:"rule"`
	Count  int64   `json:"count"`
	Frames []int64 `json:"frames"`
	first  string
}

type rule struct {
	Violation
	match, until *filter.Filter
	most         int64 // matches within per; -1 if the rule forbids
	per          time.Duration
	lifts        map[target]lift
	recent       map[target][]time.Duration // the times of the latest matches
	counts       map[target]int64
	untimed      bool // it needed times, and a match had none
}

// target is an axis, or with decode.None a whole module.
type target struct {
	module *machine.Module
	axis   int
}

// lift is the request that met a rule's until.
type lift struct {
	machine.Moment
	byHoming bool
}

// ReadPolicy reads a policy file. docs/auditing.md describes the format.
func ReadPolicy(path string) (*Policy, error) {
	f, err := yamlfile.Open(path)
	if err != nil {
		return nil, err
	}
	p := new(Policy)
	for _, document := range f.Documents {
		document.CheckVersion()
		rules, ok := document.Fields("version", "rules")["rules"]
		if !ok || len(rules.Items()) == 0 {
			document.Fail(`the policy has no rules; list them under "rules:"`)
			break
		}
		for _, v := range rules.Items() {
			r := readRule(v)
			for _, f := range []*filter.Filter{r.match, r.until} {
				if f != nil && f.Hint != "" {
					p.Hints = append(p.Hints, fmt.Sprintf("the rule %q: %s", r.Rule, f.Hint))
				}
			}
			p.rules = append(p.rules, r)
		}
	}
	return p, f.Err
}

func readRule(v yamlfile.Value) *rule {
	fields := v.Fields("name", "forbid", "until", "limit", "max", "per")
	has := func(key string) bool { _, ok := fields[key]; return ok }
	compile := func(key string) *filter.Filter {
		if !has(key) {
			return nil
		}
		f, err := filter.Compile(fields[key].Source())
		if err != nil {
			fields[key].Fail(key + ": " + err.Error())
		}
		return f
	}
	r := &rule{most: -1, lifts: map[target]lift{}, recent: map[target][]time.Duration{}, counts: map[target]int64{}}
	switch {
	case !has("name"):
		v.Fail(`the rule needs a name, as in "- name: home before moving"`)
	case has("forbid") == has("limit"):
		v.Fail("a rule has either forbid or limit")
	case has("forbid") && (has("max") || has("per")):
		v.Fail("max and per go with limit, not with forbid")
	case has("limit") && (has("until") || !has("max")):
		v.Fail("a limit needs max, may have per, and takes no until")
	case has("forbid"):
		r.Rule, r.match, r.until = fields["name"].Text(), compile("forbid"), compile("until")
	default:
		r.Rule, r.match, r.most = fields["name"].Text(), compile("limit"), fields["max"].Int(0, 1e6)
	}
	if has("per") {
		var err error
		if r.per, err = time.ParseDuration(strings.ReplaceAll(fields["per"].Text(), " ", "")); err != nil || r.per <= 0 {
			fields["per"].Fail(fmt.Sprintf("per is a time with a unit, such as 1s, 500ms or 24h, not %q", fields["per"].Text()))
		}
	}
	return r
}

// watch takes back what an aborted reference search, or a late refusal, seemed to lift.
func (p *Policy) watch(step *machine.Step) {
	for _, e := range step.Events {
		if e.Kind != machine.HomingEnded || !e.Move.Aborted {
			continue
		}
		at := target{e.Module, e.Axis.Number}
		for _, r := range p.rules {
			if l := r.lifts[at]; l.byHoming && l.Frame >= e.Move.Start.Frame {
				r.lifts[at] = lift{}
			}
		}
	}
}

func (p *Policy) check(step *machine.Step) error {
	row := step.Row
	if row.Kind != decode.Request {
		return nil
	}
	p.overflow = p.overflow || len(step.Modules) == 0
	for _, r := range p.rules {
		broken, err := p.breaks(r, step)
		if err != nil {
			return fmt.Errorf("the rule %q: %w", r.Rule, err)
		}
		if !broken {
			continue
		}
		if r.Count == 0 {
			r.first = fmt.Sprintf("%s to address %d", row.Text, row.Address)
		}
		r.Count++
		if len(r.Frames) < maxFrames {
			r.Frames = append(r.Frames, row.N)
		}
	}
	return nil
}

// What the rules take of the machine's budget, for an axis and for a time.
const (
	targetCost = 128
	timeCost   = 16
)

func (p *Policy) room(cost int) bool {
	p.overflow = p.overflow || !p.budget.Take(cost)
	return !p.overflow
}

func (p *Policy) breaks(r *rule, step *machine.Step) (broken bool, err error) {
	row := step.Row
	if err := p.lift(r, step); err != nil {
		return false, err
	}
	matches, err := r.match.Match(row)
	if !matches || r.most < 0 && r.until == nil {
		return matches, err
	}
	for _, m := range step.Modules {
		if r.most < 0 && !r.isLifted(m, row) || r.most >= 0 && p.exceeds(r, m) {
			broken = true
		}
	}
	return broken, nil
}

func (p *Policy) lift(r *rule, step *machine.Step) error {
	row := step.Row
	// What was refused, or only stored in a program, has not happened.
	if r.until == nil || row.Refused() || row.Stored {
		return nil
	}
	lifts, err := r.until.Match(row)
	if !lifts {
		return err
	}
	for _, m := range step.Modules {
		at := target{m, row.Axis}
		byHoming := row.Opcode == decode.RFS
		if a := m.Axis(row.Axis); byHoming && a != nil && a.Move != nil && a.Move.Aborted {
			continue
		}
		if _, known := r.lifts[at]; !r.holds(at) && (known || p.room(targetCost)) {
			r.lifts[at] = lift{m.Bus.Now.Moment, byHoming}
		}
	}
	return nil
}

// holds reports whether until was met for a target, and no restart has undone that.
func (r *rule) holds(at target) bool {
	l := r.lifts[at]
	return l.Happened() && !at.module.Restart.Undid(l.Moment)
}

// isLifted reports whether until holds for every axis that a request is about.
// A request with no axis, such as an output, lifts it for the whole module.
func (r *rule) isLifted(m *machine.Module, row *dissect.Row) bool {
	if r.holds(target{m, decode.None}) {
		return true
	}
	lifted := false
	for axis := range machine.Motors(row) {
		lifted = r.holds(target{m, axis})
		if !lifted {
			break
		}
	}
	return lifted
}

func (p *Policy) exceeds(r *rule, m *machine.Module) bool {
	at, now := target{m, decode.None}, m.Bus.Now
	if r.counts[at] == 0 && !p.room(targetCost) {
		return false
	}
	r.counts[at]++
	if r.per == 0 {
		return r.counts[at] > r.most
	}
	if !now.Time.Known() {
		r.untimed = r.untimed || r.counts[at] > r.most // fewer cannot break it at any speed
		return false
	}
	times := r.recent[at]
	for len(times) > 0 && (now.At-times[0] >= r.per || int64(len(times)) > r.most) {
		times = times[1:]
		p.budget.Return(timeCost)
	}
	if p.room(timeCost) {
		times = append(times, now.At)
	}
	r.recent[at] = times
	return int64(len(times)) > r.most
}

func (a *Audit) violations() []Violation {
	list := []Violation{}
	if a.policy != nil {
		for _, r := range a.policy.rules {
			if r.Count > 0 {
				list = append(list, r.Violation)
			}
		}
	}
	return list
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
	if a.Requests == 0 {
		reasons = append(reasons, "the capture holds no requests")
	}
	if a.policy.overflow {
		reasons = append(reasons, "its rules had more to remember than the limit allows")
	}
	if at := slices.IndexFunc(a.policy.rules, func(r *rule) bool { return r.untimed }); at >= 0 {
		reasons = append(reasons, fmt.Sprintf("the rule %q needs times, and the input has none", a.policy.rules[at].Rule))
	}
	if len(reasons) == 0 {
		return nil
	}
	return errors.New("the policy check is inconclusive: " + strings.Join(reasons, "; ") + "\nCapture again; `tmclsniff diagnose` says what is wrong with this capture")
}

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
	return out + "\n"
}
