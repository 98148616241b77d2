package audit_test

import (
	"fmt"
	"strings"
	"testing"

	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func TestTheGridMarksWhatDiffersChangesAndIsNotStored(t *testing.T) {
	run := Accepted(t, "SAP 4, 0, 500; SAP 4, 1, 500; STAP 4, 0; STAP 4, 1; "+
		"SAP 5, 0, 100; SAP 5, 1, 100; SAP 5, 1, 200; STAP 5, 0; SAP 214, 1, 9 unanswered; GAP 1, 0")
	Contains(t, report(t, run, "6110"),
		"axis 0 axis 1 4 max velocity 500 internal units 500 internal units",
		"! 5 max acceleration 100 internal units 200 internal units*^",
		"214 power down delay - 9 (90 ms)^?",
		"! differs between axes", "^ not seen to be stored")
	json, err := auditOf(t, run, "6110").JSON()
	Check(t, err)
	for key, want := range map[string]int{"differs": 2, "changed": 1, "not_stored": 2} {
		Equal(t, key, strings.Count(json, `"`+key+`": true`), want)
	}
}

func TestAGridOfSixAxesFitsATerminal(t *testing.T) {
	for value, want := range map[int]struct{ width, blocks int }{1: {80, 1}, 250000: {100, 1}, 2000000000: {100, 2}} {
		var requests []string
		for axis := range 6 {
			requests = append(requests, fmt.Sprintf("SAP 182, %d, 0; SAP 182, %d, %d; SAP 6, %d, 9", axis, axis, value+axis, axis))
		}
		out := report(t, Accepted(t, strings.Join(requests, "; ")), "6214")
		for line := range strings.SplitSeq(out, "\n") {
			if len(line) > want.width {
				t.Errorf("a line has %d columns in\n%s", len(line), out)
			}
		}
		Equal(t, out, strings.Count(out, "! 182 "), want.blocks)
		Contains(t, out, fmt.Sprint(value+5, "*^"))
	}
}

func TestReadsHaveTheirLeastMostAndLast(t *testing.T) {
	run := Accepted(t, "GAP 3, 0 = 100 5; GAP 3, 0 = 100 -20; GAP 3, 0 = 100 70; GAP 3, 0 = 100 6; GAP 3, 0 = 3 999")
	Contains(t, report(t, run, "3351"), "least -20 pps, most 70 pps, last 6 pps")
	json, err := auditOf(t, run, "3351").JSON()
	Check(t, err)
	Contains(t, json, `"least": -20`, `"most": 70`, `"last": 6`)
}
