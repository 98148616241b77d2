package policy

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/yamlfile"
	"github.com/tmclsniff/tmclsniff/internal/output/fields"
	"github.com/tmclsniff/tmclsniff/internal/output/filter"
	"github.com/tmclsniff/tmclsniff/internal/output/moves"
	"github.com/tmclsniff/tmclsniff/internal/report/coverage"
)

// The limits of what a policy may say.
const (
	mostMax   = 1_000_000 // the highest max of a limit
	mostRules = 1000
	mostText  = 96 << 10 // bytes of rules, which are slow to compile
)

// Read reads a policy file, to be checked against the steps of a machine. Its
// names must be those of some model in the catalog.
func Read(path string, catalog *dissect.Catalog, m *machine.Machine) (*Policy, error) {
	f, err := yamlfile.Open(path)
	if err != nil {
		return nil, err
	}
	r := &reader{policy: &Policy{coverage: coverage.Coverage{Machine: m}}, names: filter.CatalogNames(catalog)}
	for _, document := range f.Documents {
		document.CheckVersion()
		rules, ok := document.Fields("version", "rules")["rules"]
		if !ok || len(rules.Items()) == 0 {
			document.Fail(`the policy has no rules; list them under "rules:"`)
			break
		}
		for _, v := range rules.Items() {
			if r.hasRoom(v, v.Size()) {
				r.readRule(v)
			}
		}
	}
	return r.policy, f.Err
}

type reader struct {
	policy *Policy
	names  *filter.Names
	size   int // of the rules so far
}

// hasRoom counts some bytes of a rule against the limits, and reports whether to go on.
func (p *reader) hasRoom(v yamlfile.Value, size int) bool {
	const advice = "split the policy into several, and check each in its own run"
	p.size += size
	switch {
	case len(p.policy.rules) == mostRules:
		v.Fail(fmt.Sprintf("more than the limit of %d rules; %s", mostRules, advice))
	case p.size > mostText:
		v.Fail(fmt.Sprintf("with aliases and patterns written out, the rules pass the limit of %d KiB; %s", mostText>>10, advice))
	}
	return !v.Failed()
}

func (p *reader) readRule(v yamlfile.Value) {
	keys := v.Fields("name", "over", "forbid", "until", "limit", "max", "per")
	has := func(key string) bool {
		_, ok := keys[key]
		return ok
	}
	switch {
	case !has("name"):
		v.Fail(`the rule needs a name, as in "- name: home before moving"`)
	case has("forbid") == has("limit"):
		v.Fail("a rule has either forbid or limit")
	case has("forbid") && (has("max") || has("per")):
		v.Fail("max and per go with limit, not with forbid")
	case has("limit") && (has("until") || !has("max")):
		v.Fail("a limit needs max, may have per, and takes no until")
	default:
		r := p.ruleOf(keys)
		if !v.Failed() {
			p.policy.add(r)
		}
	}
}

func (p *reader) ruleOf(keys map[string]yamlfile.Value) *rule {
	r := new(rule)
	r.Rule = keys["name"].Text()
	over, hasOver := keys["over"]
	overMoves := hasOver && readsMoves(over)
	if v, ok := keys["forbid"]; ok {
		r.match = p.compile("forbid", v, overMoves)
	}
	if v, ok := keys["until"]; ok {
		r.until = newUntil(p.compile("until", v, overMoves))
	}
	if v, ok := keys["limit"]; ok {
		r.match = p.compile("limit", v, overMoves)
		r.limit = &limit{most: keys["max"].Int(0, mostMax)}
	}
	if v, ok := keys["per"]; ok {
		r.limit.per = readSpan(v)
	}
	return r
}

func readsMoves(over yamlfile.Value) bool {
	if over.Text() != "moves" && over.Text() != "requests" {
		over.Fail(fmt.Sprintf("over is moves or requests, not %q", over.Text()))
	}
	return over.Text() == "moves"
}

func (p *reader) compile(key string, v yamlfile.Value, overMoves bool) (c condition) {
	e, err := filter.Parse(v.Source())
	if err == nil && p.hasRoom(v, e.PatternSize(mostText)) {
		c, err = p.bind(e, overMoves)
	}
	if err != nil {
		v.Fail(key + ": " + err.Error())
	}
	return c
}

func (p *reader) bind(e *filter.Expression, overMoves bool) (condition, error) {
	c := condition{Expression: e, hasUserUnit: p.names.HasUserUnit(e)}
	var err error
	if overMoves {
		c.moves, err = filter.Bind(moves.Judged, e)
	} else {
		c.requests, err = filter.Bind(fields.All, e)
	}
	if err != nil {
		return c, withOtherTable(err, e, overMoves)
	}
	return c, p.names.Check(e)
}

// withOtherTable says so if an expression that failed would fit the other kind of rule.
func withOtherTable(err error, e *filter.Expression, overMoves bool) error {
	_, asRequests := filter.Bind(fields.All, e)
	_, asMoves := filter.Bind(moves.Judged, e)
	switch {
	case overMoves && asRequests == nil:
		return fmt.Errorf(`this condition is about requests, and the rule has "over: moves"`+"\n%w", err)
	case !overMoves && asMoves == nil:
		return fmt.Errorf(`this condition is about moves, so the rule needs "over: moves"`+"\n%w", err)
	}
	return err
}

func (p *Policy) add(r *rule) {
	p.rules = append(p.rules, r)
	p.judged = append(p.judged, r)
	for _, c := range r.conditions() {
		if hint := c.Hint(); hint != "" {
			p.Hints = append(p.Hints, fmt.Sprintf("the rule %q: %s", r.Rule, hint))
		}
	}
	if slices.ContainsFunc(r.conditions(), func(c condition) bool { return c.Uses("name") }) {
		r.nameless = r.withoutNames()
		p.judged = append(p.judged, r.nameless)
	}
}

func (r *rule) withoutNames() *rule {
	nameless := &rule{Violation: r.Violation, match: r.match, ignoresNames: true}
	if r.until != nil {
		nameless.until = newUntil(r.until.match)
	}
	if r.limit != nil {
		nameless.limit = &limit{most: r.limit.most, per: r.limit.per}
	}
	return nameless
}

func readSpan(v yamlfile.Value) time.Duration {
	span, err := time.ParseDuration(strings.ReplaceAll(v.Text(), " ", ""))
	if err != nil || span <= 0 {
		v.Fail(fmt.Sprintf("per is a time with a unit, such as 1s, 500ms or 24h, not %q", v.Text()))
	}
	return span
}
