package policy_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/report/policy"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func checked(t *testing.T, rule, model, input string) *policy.Policy {
	t.Helper()
	lines := strings.ReplaceAll(rule, "; ", "\n    ")
	return checkedByFile(t, "rules:\n  - name: r\n    "+lines, model, input)
}

func checkedByFile(t *testing.T, content, model, input string) *policy.Policy {
	t.Helper()
	stages := analysis.New()
	p, err := policy.Read(Write(t, "p.yaml", content), new(dissect.Catalog), stages.Machine)
	Check(t, err)
	Collect(t, stages, p, input, model)
	return p
}

func verdict(p *policy.Policy) string {
	switch v := p.Verdict(); {
	case v.Violated():
		return "broken"
	case v.Inconclusive() != nil:
		return v.Inconclusive().Error()
	}
	return "holds"
}

// polls returns a CAN log with a poll and its reply at each of some times.
func polls(t *testing.T, latency float64, times ...float64) string {
	var log strings.Builder
	for _, at := range times {
		fmt.Fprintf(&log, "(%f) can0 001#06010000000000\n(%f) can0 002#01640600000005\n", 1.7e9+at, 1.7e9+at+latency)
	}
	return Write(t, "polls.log", log.String())
}

func TestAPolicyHoldsOnlyOnEvidence(t *testing.T) {
	const (
		current   = `forbid: parameter == "max current" && value > 200`
		homeFirst = `forbid: command == "MVP"; until: command == "RFS" && type == 0`
		twoASec   = `limit: command == "GAP"; max: 2; per: 1s`
		move      = "MVP ABS, 0, 5"
		homed     = "RFS START, 0; 1s; RFS STATUS, 0 = 0;"
	)
	untimed := ScriptFile(t, "1 GAP 1, 0 = 100 5", "1 GAP 1, 0 = 100 5", "1 GAP 1, 0 = 100 5")
	for i, c := range []struct{ rule, model, input, want string }{
		{current, "3351", Story(t, "SAP 6, 0, 250"), "broken"},
		{current, "3351", Story(t, "SAP 4, 0, 250"), "holds"},
		{current, "", Story(t, "SAP 6, 0, 250"), "needs the field parameter, and the model is unknown"},
		{current, "", Story(t, "SAP 4, 0, 250"), "--module"},
		{current, "", Story(t, "SAP 6, 0, 100; MVP ABS, 0, 900"), "holds"},
		{`forbid: let p = parameter;p == "max current"`, "", Story(t, "SAP 4, 0, 1"), "the model is unknown"},
		{`forbid: not (module == "TMCM-3351")`, "", Story(t, "MST 0"), "the model is unknown"},
		{`forbid: module not in ["TMCM-3351"]`, "", Story(t, "MST 0"), "the model is unknown"},
		{`forbid: module == "TMCM-3351" || value > 0`, "", Story(t, move), "broken"},
		{`forbid: unit == "pps" && value > 9`, "", Story(t, "ROR 0, 10"), "the model is unknown"},
		{`forbid: any(findings, {# == "out-of-range"})`, "", Story(t, "SAP 6, 0, 300"), "the model is unknown"},
		{`forbid: ("silent-address" in findings)`, "", Story(t, "MST 0"), "no row carries that code"},

		{"forbid: status != 100", "", Story(t, "MST 0; GAP 1, 0 ?; 2s; MST 0"), "no reply came"},
		{"forbid: status != 100 && opcode == 3", "", Story(t, "MST 0; GAP 1, 0 ?; 2s; MST 0"), "holds"},
		{"forbid: status != 100", "", Story(t, "MST 0 ! 2; GAP 1, 0 ?; 2s; MST 0"), "broken"},
		{"forbid: not (status == 100)", "", Story(t, "MST 0; GAP 1, 0 ?; 2s; MST 0"), "broken"},
		{"forbid: latency_us > 1000", "", untimed, "the input has no times"},
		{"forbid: elapsed > 60", "", untimed, "the input has no times"},
		{"forbid: latency_us > 1000", "", polls(t, 0.0005, 0.1), "holds"},
		{"forbid: latency_us > 1000", "", polls(t, 0, 0.1), "too coarse"},
		{"forbid: latency_us > 50000", "", polls(t, 0, 0.1), "holds"},
		{"forbid: latency_us > 50000", "", polls(t, 0, 1), "too coarse"},
		{"forbid: latency_us > 5000000", "", polls(t, 0, 1), "holds"},
		{"forbid: elapsed > 0.5", "", polls(t, 0, 1, 1), "too coarse"},
		{"forbid: elapsed > 9", "", polls(t, 0, 1, 1), "holds"},
		{"forbid: elapsed > 9", "", polls(t, 0.001, 3600, 1), "clock stepped back"},
		{"forbid: status != 100", "", Story(t, "MST 0; MST 1 ?; 2s; late 4; MST 0"), "broken"},
		{"forbid: status != 100", "", Story(t, "MST 0; MST 1 ?; 2s; late 100; MST 0"), "holds"},
		{"forbid: status != 100", "3351", Story(t, "SGP 255, 0, 1; MST 1 ?; 2s; GAP 1, 0 = 5"), "replies are turned off"},
		{`forbid: kind == "reply" && status != 100`, "", Story(t, "MST 0 ! 2"), "sees only requests"},

		{homeFirst, "", Story(t, homed+move), "holds"},
		{homeFirst, "", Story(t, "MST 0; RFS START, 0 ?; 9s;"+move), "would lift it drew no reply"},
		{homeFirst, "", Story(t, "MST 0; RFS START, 0 ?; 2s; late 100; 9s;"+move), "holds"},
		{homeFirst, "", Story(t, "MST 0; RFS START, 0 ?; 2s; late 4; 9s;"+move), "broken"},
		{homeFirst, "", Story(t, "MST 0; RFS START, 1 ?; 9s;"+move), "broken"},
		{homeFirst, "", Story(t, "MST 0; gap;"+move), "may have been lost"},
		{homeFirst, "", Story(t, "MST 0; gap; SOFTWARE_RESET 1234; 2s;"+move), "broken"},
		{`forbid: command == "MVP"; until: parameter == "max current"`, "", Story(t, "SAP 6, 0, 9;"+move), "the model is unknown"},

		{twoASec, "", polls(t, 0.001, 0, 0.4, 0.8), "broken"},
		{twoASec, "", polls(t, 0.001, 0, 0.6, 1.2), "holds"},
		{twoASec, "", untimed, "no times"},
		{twoASec, "", polls(t, 0.001, 3600, 3600.6, 1.2, 1.8, 2.4), "clock stepped back"},
		{twoASec, "", polls(t, 0.001, 3600, 3602, 4, 6, 8), "holds"},
		{twoASec, "", polls(t, 0.001, 3600, 4, 4.1, 4.2), "broken"},
		{twoASec, "", polls(t, 0, 1, 1, 1), "broken"},
		{twoASec, "", polls(t, 0, 1, 1, 2), "too coarse"},
		{twoASec, "", polls(t, 0, 1, 1, 3), "holds"},
		{`limit: parameter == "max current"; max: 1`, "", Story(t, "SAP 6, 0, 9"), "holds"},
		{`limit: parameter == "max current"; max: 1`, "", Story(t, "SAP 6, 0, 9; SAP 6, 0, 9"), "the model is unknown"},
	} {
		got := verdict(checked(t, c.rule, c.model, c.input))
		isConclusion := c.want == "holds" || c.want == "broken"
		if got != c.want && (isConclusion || !strings.Contains(got, c.want)) {
			t.Errorf("case %d, %s: got %q, want %q", i, c.rule, got, c.want)
		}
	}
}

func TestAnotherModelsNameDrawsAHint(t *testing.T) {
	a := checked(t, `forbid: parameter == "maximum current"`, "3351", Story(t, "SAP 6, 0, 250"))
	Contains(t, fmt.Sprint(a.IdleRules()), "no module in this capture", "did you mean max current?")
}
