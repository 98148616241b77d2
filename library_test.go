package tmclsniff_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/export"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/output/moves"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

const (
	goodMove = "GAP 1, 0 = 0; MVP ABS, 0, 900; 1s; GAP 1, 0 = 900; GAP 8, 0 = 1;"
	refusal  = "SAP 6, 0, 999 ! 4;"
)

func open(t *testing.T, options tmclsniff.Options, input string) *tmclsniff.Capture {
	t.Helper()
	c, err := tmclsniff.Open(t.Context(), options, input)
	Check(t, err)
	t.Cleanup(func() { Check(t, c.Close()) })
	return c
}

// readAll returns a capture's rows as CSV, and its error.
func readAll(t *testing.T, c *tmclsniff.Capture) ([]byte, error) {
	t.Helper()
	var rows bytes.Buffer
	var failure error
	out := export.NewCSV(&rows)
	for row, err := range c.Rows() {
		if failure = err; err == nil {
			Check(t, out.Write(row))
		}
	}
	Check(t, out.Flush())
	return rows.Bytes(), failure
}

func asJSON(t *testing.T, value any) []byte {
	t.Helper()
	data, err := json.MarshalIndent(value, "", " ")
	Check(t, err)
	return data
}

func faultyTraffic(t *testing.T) string {
	config := sim.Config{Exceptions: true, Damage: 0.02, Faults: []string{"late-reply", "out-of-range"}, FaultEvery: 50}
	return Pcapng(t, sim.New(config).Take(2000), false)
}

func TestOnePassGivesWhatTheCommandsGet(t *testing.T) {
	for _, path := range []string{faultyTraffic(t), "testdata/cases/limit-switch.txt"} {
		var wantMoves []*moves.Move
		a := analysis.New()
		a.OnStep = func(step *machine.Step) {
			for move := range moves.Ended(step) {
				wantMoves = append(wantMoves, move)
			}
		}
		Analyse(t, a, path, "TMCM-3351", nil)

		var gotMoves []tmclsniff.Move
		var found []tmclsniff.Finding
		c := open(t, tmclsniff.Options{
			Modules:   []string{"TMCM-3351"},
			OnMove:    func(m tmclsniff.Move) { gotMoves = append(gotMoves, m) },
			OnFinding: func(f tmclsniff.Finding) { found = append(found, f) },
		}, path)
		_, err := readAll(t, c)
		Check(t, err)
		Equal(t, "there are moves and findings", len(gotMoves) > 0 && len(found) > 0, true)
		SameLines(t, "moves", asJSON(t, gotMoves), asJSON(t, wantMoves))
		SameLines(t, "findings", asJSON(t, found), asJSON(t, a.Findings.Report()))
		Equal(t, "Findings has the same", reflect.DeepEqual(c.Findings(), found), true)
	}
}

func TestALiveFindingComesOnceAndBeforeTheEnd(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	refusals := 0
	c, err := tmclsniff.Open(ctx, tmclsniff.Options{OnFinding: func(f tmclsniff.Finding) {
		if f.Code == "out-of-range" {
			refusals++
			cancel() // nothing else ends the demo
		}
	}}, "demo")
	Check(t, err)
	_, err = readAll(t, c)
	Check(t, errors.Join(err, c.Close()))
	Equal(t, "times that it came", refusals, 1)
	Equal(t, "verdict", c.Verdict(), tmclsniff.Faulty)
}

func TestVerdicts(t *testing.T) {
	for input, want := range map[string]string{
		Story(t, goodMove):                          "healthy",
		Story(t, goodMove+refusal):                  "faulty",
		Story(t, goodMove+"gap;"+goodMove):          "inconclusive",
		Story(t, goodMove+"gap;"+goodMove+refusal):  "faulty",
		Write(t, "a", "01 06 01 00 00 00 00 00 08"): "inconclusive",
	} {
		c := open(t, tmclsniff.Options{}, input)
		Equal(t, "before the pass", c.Verdict(), tmclsniff.Inconclusive)
		for _, err := range c.Rows() {
			Check(t, err)
			Equal(t, "healthy within the pass", c.Verdict() == tmclsniff.Healthy, false)
		}
		Equal(t, "verdict", fmt.Sprint(c.Verdict()), want)
	}
}

func TestAFileThatIsReadInPartIsNotHealthy(t *testing.T) {
	path := Story(t, goodMove+strings.Repeat("GAP 1, 0 = 900;", 200))

	left := open(t, tmclsniff.Options{}, path)
	for _, err := range left.Moves() {
		Check(t, err)
		break
	}
	Equal(t, "left early", left.Verdict(), tmclsniff.Inconclusive)

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	cancelled, err := tmclsniff.Open(ctx, tmclsniff.Options{OnMove: func(tmclsniff.Move) { cancel() }}, path)
	Check(t, err)
	_, err = readAll(t, cancelled)
	Check(t, errors.Join(err, cancelled.Close()))
	Equal(t, "cancelled", cancelled.Verdict(), tmclsniff.Inconclusive)

	broken := errors.New("the disk broke")
	failed, err := tmclsniff.OpenReader(t.Context(), tmclsniff.Options{},
		io.MultiReader(bytes.NewReader(Read(t, path)), iotest.ErrReader(broken)))
	Check(t, err)
	defer failed.Close()
	_, err = readAll(t, failed)
	Contains(t, fmt.Sprint(err), "the reader", broken.Error())
	Equal(t, "failed", failed.Verdict(), tmclsniff.Inconclusive)
}

func TestASecondPassIsAnError(t *testing.T) {
	found := 0
	c := open(t, tmclsniff.Options{OnFinding: func(tmclsniff.Finding) { found++ }}, Story(t, goodMove+refusal))
	again := func() {
		_, err := readAll(t, c)
		said := fmt.Sprintln(err)
		for _, err := range c.Moves() {
			said += fmt.Sprintln(err)
		}
		Equal(t, "errors", strings.Count(said, "has been read already"), 2)
	}
	rows := 0
	for _, err := range c.Rows() {
		Check(t, err)
		rows++
		again()
	}
	again()
	Equal(t, "rows", rows, 5)
	Equal(t, "findings", found, 1)
}

func TestAReaderGivesTheRowsOfItsFile(t *testing.T) {
	for _, path := range append(Glob(t, "testdata/formats/*.*"), "testdata/cases/dup.strace", "testdata/cases/day3.log.gz") {
		want, wantErr := readAll(t, open(t, tmclsniff.Options{}, path))
		c, err := tmclsniff.OpenReader(t.Context(), tmclsniff.Options{}, iotest.OneByteReader(bytes.NewReader(Read(t, path))))
		Check(t, err)
		got, err := readAll(t, c)
		Check(t, c.Close())
		Equal(t, path+" fails", err != nil, wantErr != nil)
		SameLines(t, path, got, want)
	}
}

func TestTheContextEndsAReaderThatBlocks(t *testing.T) {
	r, w := io.Pipe()
	defer func() { Check(t, w.Close()) }()
	go func() { _, _ = io.WriteString(w, "01 06 01 00 00 00 00 00 08\n02 01 64 06 00 00 00 00 6D\n") }()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	c, err := tmclsniff.OpenReader(ctx, tmclsniff.Options{LivePipes: true}, r)
	Check(t, err)
	for _, err := range c.Rows() {
		Check(t, err)
		cancel()
	}
	Check(t, c.Close())
	Equal(t, "verdict", c.Verdict(), tmclsniff.Healthy)
}

func TestClonesOutliveThePass(t *testing.T) {
	path := faultyTraffic(t)
	for _, options := range []tmclsniff.Options{{}, {Frames: true}} {
		var clones []*dissect.Row
		var lines []string
		for row, err := range open(t, options, path).Rows() {
			Check(t, err)
			clones = append(clones, row.Clone())
			lines = append(lines, fmt.Sprint(row, row.Refused()))
		}
		var got bytes.Buffer
		out := export.NewCSV(&got)
		for i, row := range clones {
			Check(t, out.Write(row))
			Equal(t, "line", fmt.Sprint(row, row.Refused()), lines[i])
		}
		Check(t, out.Flush())
		SameLines(t, "rows", got.Bytes(), Decode(t, options, path).CSV)
	}
}

func TestRowsPrint(t *testing.T) {
	var got string
	options := tmclsniff.Options{Modules: []string{"TMCM-3351"}}
	for row, err := range open(t, options, Story(t, "MST 0 ?; late 100; reached 1; gap")).Rows() {
		Check(t, err)
		got += fmt.Sprintln(row)
	}
	Equal(t, "rows", got, `#1 address 1: MST 0: stop motor 0 (no reply) [no-reply]
#2 reply address 1: MST 0: stop motor 0 (ok) [late-reply]
#3 event address 1: position reached by motor 0
#4 gap: the capture lacks data here [capture-gap]
`)
}

func TestTheREADMEShowsAnExample(t *testing.T) {
	shown := regexp.MustCompile("(?s)```go\n(.*?)```").FindSubmatch(Read(t, "README.md"))
	if shown == nil {
		t.Fatal("the README shows no Go")
	}
	Contains(t, string(Read(t, "example_test.go")), "{ "+strings.Join(strings.Fields(string(shown[1])), " ")+" // Output:")
}
