package audit

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/yamlfile"
	"github.com/tmclsniff/tmclsniff/internal/output/filter"
)

// maxTracked limits the axes and times that all rules together remember.
const maxTracked = 1 << 20

// Policy is a set of rules over requests.
type Policy struct {
	Hints    []string // about rules that may match less than was meant
	rules    []*rule
	tracked  int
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
	released     map[target]bool
	recent       map[target][]int64 // the times of the latest matches
	counts       map[target]int64
	untimed      bool // it needed times, and a match had none
}

type target struct {
	bus           *capture.Bus
	address, axis int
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
	r := &rule{most: -1, released: map[target]bool{}, recent: map[target][]int64{}, counts: map[target]int64{}}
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

func (p *Policy) check(row *dissect.Row) error {
	for _, r := range p.rules {
		broken, err := p.breaks(r, row)
		if err != nil {
			return fmt.Errorf("the rule %q: %w", r.Rule, err)
		}
		if !broken {
			continue
		}
		if r.Count++; r.Count == 1 {
			r.first = fmt.Sprintf("%s to address %d", row.Text, row.Address)
		}
		if len(r.Frames) < maxFrames {
			r.Frames = append(r.Frames, row.N)
		}
	}
	return nil
}

func (p *Policy) room(cost int) bool {
	if p.overflow = p.overflow || p.tracked+cost > maxTracked; !p.overflow {
		p.tracked += cost
	}
	return !p.overflow
}

// entryCost is what a map entry takes, counted in times.
const entryCost = 16

func (p *Policy) breaks(r *rule, row *dissect.Row) (bool, error) {
	at := target{row.Bus, row.Address, row.Axis}
	// What was refused, or only stored in a program, has not happened.
	if r.until != nil && !row.Refused() && !row.Stored && !r.released[at] {
		releases, err := r.until.Match(row)
		if err != nil {
			return false, err
		}
		if releases && p.room(entryCost) {
			r.released[at] = true
		}
	}
	matches, err := r.match.Match(row)
	switch {
	case !matches:
		return false, err
	case r.most < 0:
		return r.until == nil || !r.isReleased(at, row), nil
	}
	at.axis = decode.None
	if r.counts[at] == 0 && !p.room(entryCost) {
		return false, nil
	}
	if r.counts[at]++; r.per == 0 {
		return r.counts[at] > r.most, nil
	}
	if !row.Time.Known() {
		r.untimed = r.untimed || r.counts[at] > r.most // fewer cannot break it at any speed
		return false, nil
	}
	times := r.recent[at]
	for len(times) > 0 && (row.Time.Nanos-times[0] >= int64(r.per) || int64(len(times)) > r.most) {
		times, p.tracked = times[1:], p.tracked-1
	}
	if p.room(1) {
		times = append(times, row.Time.Nanos)
	}
	r.recent[at] = times
	return int64(len(times)) > r.most, nil
}

// isReleased reports whether until has held for every axis that a request is
// about. A request with no axis, such as an output, releases the whole module.
func (r *rule) isReleased(at target, row *dissect.Row) bool {
	if r.released[at] || r.released[target{at.bus, at.address, decode.None}] {
		return true
	}
	if at.axis != decode.None || row.Opcode != decode.MVP {
		return false
	}
	for at.axis = range 6 {
		if row.Motor>>at.axis&1 != 0 && !r.released[at] {
			return false
		}
	}
	return true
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
		out += text.Wrap("  - ", fmt.Sprintf("%s: broken %s, first by %s at frame %d", v.Rule, times(v.Count), v.first, v.Frames[0]))
	}
	return out + "\n"
}
