package policy_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/report/policy"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func TestThePolicysLimits(t *testing.T) {
	const short = "value == 1"
	long := short + strings.Repeat(" || value == 2", 100)
	for _, c := range []struct {
		condition string
		copies    int
		want      string
	}{
		{short, 999, "<nil>"},
		{short, 1000, "policy.yaml:1002: more than the limit of 1000 rules"},
		{`text matches "` + strings.Repeat(`\\pL`, 9000) + `"`, 0, "limit of 96 KiB"},
		{long, 100, "limit of 96 KiB"},
		{`text matches "^S.P [0-9]{1,3}"`, 99, "<nil>"},
		{`text matches "a{1000}b{1000}"`, 99, "limit of 96 KiB"},
	} {
		content := "rules:\n- &r {name: a, forbid: '" + c.condition + "'}\n" + strings.Repeat("- {<<: *r, name: b}\n", c.copies)
		_, err := policy.Read(Write(t, "policy.yaml", content), new(dissect.Catalog), new(machine.Machine))
		Contains(t, fmt.Sprint(err), c.want)
	}
}

func TestMistakesInAPolicy(t *testing.T) {
	for content, want := range map[string]string{
		"rules:\n  - name: a\n    forbid: adress == 1":                                      `:3: forbid: there is no field "adress"; did you mean address?`,
		"rules:\n  - name: a\n    frobid: value > 1":                                        `:3: unknown key "frobid"; did you mean forbid?`,
		"rules:\n  - {name: a, limit: value > 1, max: 1,\n     per: 5}":                     ":3: per is a time with a unit",
		"rules:\n  - {name: a, forbid: parameter == 'max curent'}":                          `:2: forbid: no model has a parameter that fits "max curent"; did you mean max current?`,
		"rules:\n  - {name: a, forbid: value > 1,\n     until: 'module in [\"tmcm3351\"]'}": ":3: until: no model has a name that fits",
		"rules:\n  - {name: a, forbid: unit startsWith 'furlong'}":                          ":2: forbid: no model has a unit",
		"rules: []":             ":1: the policy has no rules",
		"version: 2\nrules: []": ":1: the file has format version 2",
	} {
		_, err := policy.Read(Write(t, "p.yaml", content), new(dissect.Catalog), new(machine.Machine))
		Contains(t, fmt.Sprint(err), "p.yaml"+want)
	}
}
