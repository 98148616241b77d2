package filter_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/internal/output/fields"
	"github.com/tmclsniff/tmclsniff/internal/output/filter"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func TestMatches(t *testing.T) {
	const log = "../../../testdata/formats/candump_log_mixed.log"
	// The rows: 1 SAP, 3 MVP, 5 GAP to 3, 7 GAP refused, 9 GAP unanswered, 10 MST, 12 and 13 foreign, 14 error.
	for source, want := range map[string]string{
		`address == 3 && status == 100`:          "[5]",
		`status != 100`:                          "[7]",
		`!(status == 100)`:                       "[7 9 12 13 14]",
		`status not in [100]`:                    "[7]",
		`not (status in [100])`:                  "[7 9 12 13 14]",
		`"no-reply" in findings`:                 "[9]",
		`"refused" not in findings && type == 1`: "[5 9]",
		`command != "GAP"`:                       "[1 3 10]",
		`result - value == 0`:                    "[1 3 7 10]",
		`abs(value) > 2000 && value < 0`:         "[3]",
		`type in 2..255`:                         "[1 7]",
		`elapsed > 0.2 && latency_us <= 400`:     "[10]",
		`text startsWith "MVP" || extended`:      "[3 13]",
		`raw contains "fa" or kind == "error"`:   "[7 14]",
		`guessed == true && number == 4`:         "[1]",
		`value in -2000000000..-1`:               "[3]",
		`status not in 100..2000000000`:          "[7]",
		`elapsed in 0.1..0.16`:                   "[5 7]",
		`time >= "2026-03-14T10:26:53.6+01:00"`:  "[12 13 14]",
		`"2026-03-14 09:26:53.6Z" <= time`:       "[12 13 14]",
		`time startsWith "2026-03" && n == 1`:    "[1]",
		`module != "TMCM-3351"`:                  "[]",
		`time >= "2026-03-14T09:26:53.6"`:        "[12 13 14]",
	} {
		f, err := filter.Compile(source)
		Check(t, err)
		c, err := tmclsniff.Open(t.Context(), tmclsniff.Options{}, log)
		Check(t, err)
		var got []int64
		for row, err := range c.Rows() {
			Check(t, err)
			matches, err := f.Match(row)
			Check(t, err)
			if matches {
				got = append(got, row.N)
			}
		}
		Equal(t, source, fmt.Sprint(got), want)
		Check(t, c.Close())
	}
}

func TestMistakes(t *testing.T) {
	for source, want := range map[string]string{
		`adress == 3`:           "did you mean address?",
		`address = 3`:           "Compare with ==",
		`address == "3"`:        "mismatched types",
		`address`:               "expected bool",
		`command == SAP`:        "Text needs quotes",
		`command == "sap"`:      "did you mean SAP?",
		`"no-repy" in findings`: "did you mean no-reply?",
		`command in 1..5`:       "command is no number",
		`time > "yesterday"`:    "is not a date and time",
		`status == nil`:         "!(status == status)",
	} {
		_, err := filter.Compile(source)
		Contains(t, fmt.Sprint(err), want)
	}
}

func TestALongExpressionIsNotEchoed(t *testing.T) {
	for source, want := range map[string]string{
		strings.Repeat("n == 1 || ", 50_000) + "true": "the limit is 65536",
		strings.Repeat("n<1||", 5000) + "true":        "more than 10000 parts",
		strings.Repeat("n == 1 || ", 500) + "n = 1":   "at character 5003",
		strings.Repeat("x", 5000):                     "there is no field",
	} {
		_, err := filter.Compile(source)
		Contains(t, fmt.Sprint(err), want)
		Equal(t, "short", len(fmt.Sprint(err)) < 600, true)
	}
}

func TestAnotherTable(t *testing.T) {
	type move struct {
		n    int64
		kind string
	}
	table := []fields.Field[move]{
		{Name: "n", Number: func(m move) (int64, bool) { return m.n, true }},
		{Name: "kind", Type: fields.Name, String: func(m move) string { return m.kind }, Words: []string{"homing"}},
	}
	f, err := filter.CompileOver(table, `kind == "homing" && 10 % (n - 7) == 0`)
	Check(t, err)
	for m, want := range map[move]bool{{9, "homing"}: true, {10, "homing"}: false, {9, ""}: false} {
		matches, err := f.Match(m)
		Check(t, err)
		Equal(t, fmt.Sprint(m), matches, want)
	}
	_, err = f.Match(move{7, "homing"})
	Contains(t, fmt.Sprint(err), "failed at frame 7")

	_, err = filter.CompileOver(table, `kind == "request"`)
	Contains(t, fmt.Sprint(err), `kind never holds "request"`)
	_, err = filter.CompileOver(table, `status == 100`)
	Contains(t, fmt.Sprint(err), "The fields are n, kind")
}
