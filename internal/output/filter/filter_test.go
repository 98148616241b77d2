package filter_test

import (
	"fmt"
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
		`status == nil`:         "!(status == status)",
	} {
		_, err := filter.Compile(source)
		Contains(t, fmt.Sprint(err), want)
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
