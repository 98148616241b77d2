package moves_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/output/moves"
	"github.com/tmclsniff/tmclsniff/internal/pipeline"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func list(t *testing.T, options pipeline.Options, path, format string) []byte {
	t.Helper()
	var out bytes.Buffer
	w := moves.NewWriter(&out, format)
	a := analysis.New()
	a.OnStep = func(step *machine.Step) {
		for move := range moves.Ended(step) {
			Check(t, w.WriteMove(move))
		}
	}
	p, err := pipeline.Open(t.Context(), a, options, path)
	Check(t, err)
	for _, err := range p.Rows() {
		Check(t, err)
	}
	Check(t, p.Close())
	Check(t, w.Flush())
	return out.Bytes()
}

func summary(t *testing.T, model, path string) string {
	var lines []string
	for _, row := range Table(t, list(t, pipeline.Options{Modules: strings.Fields(model)}, path, "csv"), ',') {
		lines = append(lines, row.Cells("axis", "kind", "from", "target", "reached", "outcome"))
	}
	return strings.Join(lines, " ")
}

func TestOutcomes(t *testing.T) {
	const start = "GAP 1, 0 = 100; MVP ABS, 0, 90000; 1s;"
	for _, c := range []struct{ model, story, want string }{
		{"3351", start, "0|absolute|100|90000||unknown"},
		{"3351", start + "GAP 1, 0 = 90000", "0|absolute|100|90000|90000|arrived"},
		{"3351", start + "GAP 8, 0 = 1", "0|absolute|100|90000||arrived"},
		{"3351", start + "reached 1", "0|absolute|100|90000||arrived"},
		{"3351", start + "reached 2", "0|absolute|100|90000||unknown"},
		{"3351", start + "GAP 1, 0 = 500; MST 0", "0|absolute|100|90000|500|stopped"},
		{"3351", start + "MST 0", "0|absolute|100|90000||unknown"},
		{"3351", start + "MST 0; 1s; GAP 1, 0 = 700", "0|absolute|100|90000|700|stopped"},
		{"3351", start + "MST 0; 1s; GAP 1, 0 = 90000", "0|absolute|100|90000|90000|arrived"},
		{"3351", start + "GAP 8, 0 = 0; ROR 0, 9; MST 0", "0|absolute|100|90000||superseded 0|rotation||||stopped"},
		{"3351", start + "GAP 8, 0 = 0; 9s; ROL 0, 9", "0|absolute|100|90000||unknown 0|rotation||||unknown"},
		{"3351", start + "GAP 3, 0 = 9; GAP 3, 0 = 0; MST 0", "0|absolute|100|90000||unknown"},
		{"1617", "GAP 52, 0 = 0; MVP ABS, 0, 200; 1s; GAP 52, 0 = 185; 1s; GAP 52, 0 = 185", "0|absolute|0|200|185|arrived"},
		{"1617", "SAP 53, 0, 5; GAP 52, 0 = 0; MVP ABS, 0, 200; 1s; GAP 52, 0 = 185; 1s; GAP 52, 0 = 185; MST 0", "0|absolute|0|200|185|unknown"},
		{"3351", "MVP REL, 0, 70; 1s; GAP 1, 0 = 500; MVP REL, 0, 900; 1s; GAP 1, 0 = 1400", "0|relative|||500|unknown 0|relative|500|1400|1400|arrived"},
		{"3351", start + "gap; GAP 8, 0 = 1", "0|absolute|100|90000||unknown"},
		{"3351", start + "GAP 207, 0 = 1; MST 0", "0|absolute|100|90000||failed"},
		{"3351", start + "GAP 8, 0 = 1; MVP REL, 0, -50; GAP 8, 0 = 1", "0|absolute|100|90000||arrived 0|relative|90000|89950||arrived"},
		{"3351", start + "GAP 8, 0 = 1; SAP 0, 0, 7; 2s; GAP 1, 0 = 7", "0|absolute|100|90000||arrived 0|absolute|90000|7|7|arrived"},
		{"3351", "MVP REL, 0, 50; GAP 8, 0 = 1", "0|relative||||arrived"},
		{"3351", "MVP ABS, 0, 50 ?; GAP 8, 0 = 1", "0|absolute||50||unknown"},
		{"3351", "MVP ABS, 0, 50 ?; GAP 1, 0 = 50", "0|absolute||50|50|arrived"},
		{"3351", "MVP ABS, 0, 50 ?; late 4; MVP ABS, 0, 9 ! 4", ""},
		{"3351", "START_DOWNLOAD_MODE 0; MVP ABS, 0, 50 ! 101", ""},
		{"3351", "MST 0; SAP 2, 0, -400; SAP 2, 0, 0", "0|rotation||||stopped"},
		{"3351", "SCO 1, 0, 10; SCO 1, 2, 30; MVP COORD, $47, 1; reached 5", "0|coordinate||10||arrived 2|coordinate||30||arrived 1|coordinate||||unknown"},
		{"3351", "RFS START, 0; RFS STATUS, 0 = 2; RFS STATUS, 0 = 0", "0|homing||||arrived"},
		{"3351", "RFS START, 0; 1s; RFS STATUS, 0 = 2; RFS STOP, 0; RFS STATUS, 0 = 0", "0|homing||||stopped"},
		{"113", "MVP ABS, 0, 8388600; GAP 8, 0 = 1; MVP REL, 0, 100; 1s; GAP 1, 0 = -8388516", "0|absolute||8388600||arrived 0|relative|8388600|-8388516|-8388516|arrived"},
		{"TMCC160", "MVP ABS, 0, 900; GAP 156, 0 = 0x4000", "0|absolute||900||arrived"},
		{"1617", "SAP 50, 0, 900; GAP 52, 0 = 897", "0|absolute||900|897|arrived"},
		{"", "MVP ABS, 0, 900; GAP 1, 0 = 900", "0|absolute||900|900|arrived"},
		{"", "MVP ABS, 0, 900; GAP 1, 0 = 32768", "0|absolute||900||unknown"}, // on a servo that is an ADC
	} {
		Equal(t, c.model+" "+c.story, summary(t, c.model, Story(t, c.story)), c.want)
	}
}

func TestASCIIMode(t *testing.T) {
	path := Write(t, "ascii.bin", "AMVP ABS, 0, 5000\rBA 100 5000\rAGAP 1, 0\rBA 100 5000\r")
	Equal(t, "moves", summary(t, "113", path), "0|absolute||5000|5000|arrived")
}

func TestFormats(t *testing.T) {
	options := pipeline.Options{ModuleFiles: []string{"../../../docs/examples/gantry.yaml"}, Modules: []string{"gantry"}}
	path := Story(t, "MVP ABS, 2, 640; 1s; GAP 1, 2 = 640")
	Equal(t, "JSON", string(list(t, options, path, "jsonl")),
		`{"n":1,"time":"2026-02-02T02:40:00.002000Z","elapsed":0.000000,"bus":"sim","address":1,"module":"Gantry","axis":2,"name":"lift",`+
			`"kind":"absolute","target":640,"reached":640,"unit":"usteps","outcome":"arrived","end_n":3,"duration_us":1004000}`+"\n")
	Contains(t, string(list(t, options, path, "table")), "0.000 1 lift absolute 640 640 1.0 s arrived")
}

func TestTheTableHasTheUsersNamesAndUnits(t *testing.T) {
	options := pipeline.Options{Machine: Write(t, "machine.yaml", `version: 1
modules:
  1: {model: TMCM-3351, name: stage, axes: {0: {name: 搬送軸, unit: mm, steps_per_unit: 6400}}}
`)}
	path := Story(t, "GAP 1, 0 = 0; MVP ABS, 0, 128000; 1s; GAP 1, 0 = 128000; MVP ABS, 0, -2000000001; GAP 207, 0 = 1; MVP ABS, 1, 5")
	table := string(list(t, options, path, "table"))
	Contains(t, table, "搬送軸 absolute 0 mm 20 mm 20 mm 1.0 s arrived", "-312500.0002 mm", "failed: drive-fault", "stage 1 absolute")
	var kindAt int
	for line := range strings.Lines(table) {
		Equal(t, line+" fits", text.Width(strings.TrimSuffix(line, "\n")) <= text.PageWidth, true)
		if before, _, found := strings.Cut(line, "KIND"); found {
			kindAt = len(before)
		}
		if before, _, found := strings.Cut(line, "absolute"); found {
			Equal(t, "the kind's column", text.Width(before), kindAt)
		}
	}
	Contains(t, string(list(t, options, path, "csv")), "搬送軸,absolute,0,128000,128000,usteps", ",1,stage,absolute")
}
