package audit

import (
	"fmt"
	"strings"
	"time"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/yamlfile"
	"github.com/tmclsniff/tmclsniff/internal/output/filter"
)

// The limits of what a policy may say.
const (
	mostMax   = 1_000_000 // the highest max of a limit
	mostRules = 1000
	mostText  = 96 << 10 // bytes of rules, which are slow to compile
)

// ReadPolicy reads a policy file, whose names must be those of some model in
// the catalog. docs/auditing.md describes the format.
func ReadPolicy(path string, catalog *dissect.Catalog) (*Policy, error) {
	f, err := yamlfile.Open(path)
	if err != nil {
		return nil, err
	}
	reader := &policyReader{policy: new(Policy), names: filter.CatalogNames(catalog)}
	for _, document := range f.Documents {
		document.CheckVersion()
		rules, ok := document.Fields("version", "rules")["rules"]
		if !ok || len(rules.Items()) == 0 {
			document.Fail(`the policy has no rules; list them under "rules:"`)
			break
		}
		for _, v := range rules.Items() {
			if reader.hasRoom(v, v.Size()) {
				reader.readRule(v)
			}
		}
	}
	return reader.policy, f.Err
}

type policyReader struct {
	policy *Policy
	names  *filter.Names
	size   int // of the rules so far
}

// hasRoom counts some bytes of a rule against the limits, and reports whether to go on.
func (p *policyReader) hasRoom(v yamlfile.Value, size int) bool {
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

func (p *policyReader) readRule(v yamlfile.Value) {
	keys := v.Fields("name", "forbid", "until", "limit", "max", "per")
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
		p.policy.rules = append(p.policy.rules, p.ruleOf(keys))
	}
}

func (p *policyReader) ruleOf(keys map[string]yamlfile.Value) *rule {
	r := new(rule)
	r.Rule = keys["name"].Text()
	if v, ok := keys["forbid"]; ok {
		r.match = p.compile(r, "forbid", v)
	}
	if v, ok := keys["until"]; ok {
		r.until = &until{match: p.compile(r, "until", v), lifts: map[target]lift{}}
	}
	if v, ok := keys["limit"]; ok {
		r.match = p.compile(r, "limit", v)
		r.limit = &limit{most: keys["max"].Int(0, mostMax)}
	}
	if v, ok := keys["per"]; ok {
		r.limit.per = readSpan(v)
	}
	return r
}

func (p *policyReader) compile(r *rule, key string, v yamlfile.Value) *filter.Filter {
	if !p.hasRoom(v, patternSize(v.Source())) {
		return nil
	}
	f, err := filter.Compile(v.Source())
	if err == nil {
		err = p.names.Check(v.Source())
	}
	if err != nil {
		v.Fail(key + ": " + err.Error())
		return nil
	}
	r.sources = append(r.sources, v.Source())
	if f.Hint != "" {
		p.policy.Hints = append(p.policy.Hints, fmt.Sprintf("the rule %q: %s", r.Rule, f.Hint))
	}
	return f
}

func readSpan(v yamlfile.Value) time.Duration {
	span, err := time.ParseDuration(strings.ReplaceAll(v.Text(), " ", ""))
	if err != nil || span <= 0 {
		v.Fail(fmt.Sprintf("per is a time with a unit, such as 1s, 500ms or 24h, not %q", v.Text()))
	}
	return span
}
