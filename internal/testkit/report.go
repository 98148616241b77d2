package testkit

import (
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

// Collector is what gathers a report.
type Collector interface {
	Watch(*machine.Step)
	Add(*dissect.Row) error
	End(shortfall string)
}

// Collect feeds a file to an analysis, and all of it to a collector.
func Collect(t testing.TB, a *analysis.Analysis, c Collector, path string, modules ...string) {
	t.Helper()
	a.OnStep = c.Watch
	Analyse(t, a, path, strings.Join(modules, " "), c.Add)
	c.End("")
}

// ScriptFile saves a [Script].
func ScriptFile(t testing.TB, lines ...string) string {
	return Write(t, "run.txt", Script(t, lines...))
}

// Accepted returns a capture in which module 1 accepts each request that does not give its reply.
func Accepted(t testing.TB, requests string) string {
	t.Helper()
	var lines []string
	for request := range strings.SplitSeq(requests, "; ") {
		unanswered, isUnanswered := strings.CutSuffix(request, " unanswered")
		switch {
		case isUnanswered:
			request = unanswered
		case !strings.Contains(request, "="):
			request += " = 100 0"
		}
		lines = append(lines, "1 "+request)
	}
	return ScriptFile(t, lines...)
}
