package cells_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/output/cells"
	"github.com/tmclsniff/tmclsniff/internal/output/fields"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

type sample struct {
	number int64 // 0 is absent
	text   string
	codes  []string
}

func number(s sample) (int64, bool) { return s.number, s.number != 0 }
func bytesOf(s sample) []byte       { return []byte(s.text) }

var table = []fields.Field[sample]{
	{Name: "int", Number: number},
	{Name: "bool", Type: fields.Bool, Number: number},
	{Name: "seconds", Type: fields.Seconds, Number: number},
	{Name: "time", Type: fields.Time, Number: number},
	{Name: "name", Type: fields.Name, String: func(s sample) string { return s.text }},
	{Name: "phrase", Type: fields.Phrase, Bytes: bytesOf},
	{Name: "hex", Type: fields.Hex, Bytes: bytesOf},
	{Name: "codes", Type: fields.Codes, List: func(s sample) []string { return s.codes }},
}

var full = sample{number: 1_500_000_000, text: `="\`, codes: []string{"a", "b"}}

func TestCSVOfEveryType(t *testing.T) {
	var csv cells.CSV[sample]
	b := cells.AppendHeader(nil, table)
	for _, s := range []sample{full, {}} {
		b = csv.AppendLine(b, table, s)
	}
	Equal(t, "CSV", string(b), `int,bool,seconds,time,name,phrase,hex,codes
1500000000,true,1.500000,1970-01-01T00:00:01.500000Z,"'=""\","'=""\",3d225c,a b
,,,,,,,
`)
}

func TestJSONOfEveryType(t *testing.T) {
	var json cells.JSON[sample]
	Equal(t, "a full row", string(json.AppendLine(nil, table, full)),
		`{"int":1500000000,"bool":true,"seconds":1.500000,"time":"1970-01-01T00:00:01.500000Z",`+
			`"name":"=\"\\","phrase":"=\"\\","hex":"3d225c","codes":["a","b"]}`+"\n")
	Equal(t, "an empty row", string(json.AppendLine(nil, table, sample{})), "{}\n")
}

func TestACommaIsFoundAnywhereInACell(t *testing.T) {
	var csv cells.CSV[sample]
	column := []fields.Field[sample]{{Type: fields.Phrase, Bytes: bytesOf}}
	for before := range 20 {
		for after := range 20 {
			cell := strings.Repeat("a", before) + "," + strings.Repeat("b", after)
			Equal(t, cell, string(csv.AppendLine(nil, column, sample{text: cell})), `"`+cell+"\"\n")
		}
	}
}

// If this fails, a column in one of the runs depends on more than fields.Key.
func TestTrafficCSVWritesWhatCSVWrites(t *testing.T) {
	inputs := Glob(t, "../../../corpus/*/capture.*")
	inputs = append(inputs, "../../../testdata/formats/candump_log_mixed.log")
	for _, can := range []bool{false, true} {
		config := sim.Config{CAN: can, Exceptions: true, Damage: 0.1, Faults: []string{"capture-gap", "drive-fault"}}
		inputs = append(inputs, Pcapng(t, sim.New(config).Take(3000), can))
	}
	for _, input := range inputs {
		compareWriters(t, tmclsniff.Options{}, input)
		compareWriters(t, tmclsniff.Options{Frames: true}, input)
	}
}

func TestANewColumnIsOneRow(t *testing.T) {
	before := fields.All
	t.Cleanup(func() { fields.All = before })
	added := fields.Field[*dissect.Row]{Name: "twice", Number: func(r *dissect.Row) (int64, bool) { return 2 * r.N, true }}
	fields.All = append(slices.Clone(before), added)

	rows := Decode(t, tmclsniff.Options{}, Write(t, "log", Script(t, "1 GAP 1, 0 = 100 5"))).Rows(t)
	Equal(t, "the cells", rows[0].Cells("result", "twice"), "5|2")
}

func compareWriters(t *testing.T, options tmclsniff.Options, input string) {
	c, err := tmclsniff.Open(t.Context(), options, input)
	Check(t, err)
	defer c.Close()
	var plain cells.CSV[*dissect.Row]
	var got, want []byte
	fast := cells.NewTrafficCSV()
	for row, err := range c.Rows() {
		Check(t, err)
		got = fast.AppendLine(got, row)
		want = plain.AppendLine(want, fields.All, row)
	}
	SameLines(t, input, got, want)
}
