package findings_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/window"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// since analyses a file from a frame on, or with 0 the whole of it. It returns the rows of the window too.
func since(t *testing.T, path string, frame int64) (a *analysis.Analysis, first, rows, bytes int64) {
	t.Helper()
	a = analysis.New()
	if frame > 0 {
		var err error
		a.Window, err = window.New(fmt.Sprint("frame:", frame), "")
		Check(t, err)
	}
	Analyse(t, a, path, "", func(r *dissect.Row) error {
		if !a.AwaitsWindow() {
			if rows == 0 {
				first = r.N
			}
			rows, bytes = rows+1, bytes+int64(len(r.Raw))
		}
		return nil
	})
	return a, first, rows, bytes
}

// faultyCaptures returns simulated captures with each fault that can be injected, and some of random hosts.
func faultyCaptures(t *testing.T) map[string]string {
	paths := map[string]string{}
	for i, fault := range findings.Names() {
		can := slices.Contains([]string{"can-error", "reply-id-conflict", "canopen-firmware"}, fault)
		config := sim.Config{Seed: uint64(i), CAN: can, Faults: []string{fault}}
		paths[fault] = Pcapng(t, sim.New(config).Take(300), can)
	}
	for seed := range uint64(6) {
		h := NewHost(seed, sim.Medium(seed%2))
		for range 150 {
			h.Act()
		}
		paths[fmt.Sprint("host ", seed)] = Pcapng(t, h.Frames(), seed%2 == 1)
	}
	return paths
}

func TestAWindowFromTheFirstFrameChangesNothing(t *testing.T) {
	report := func(a *analysis.Analysis) string {
		text, err := json.Marshal([]any{a.Findings.Report(), a.Findings.Unchecked()})
		Check(t, err)
		return string(text)
	}
	for name, path := range faultyCaptures(t) {
		whole, _, _, _ := since(t, path, 0)
		part, _, _, _ := since(t, path, 1)
		Equal(t, name, report(part), report(whole))
	}
}

func TestNoCountExceedsItsWindow(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	checked := 0
	for name, path := range faultyCaptures(t) {
		_, _, frames, _ := since(t, path, 0)
		for range 6 {
			a, first, rows, bytes := since(t, path, 2+random.Int64N(frames-1))
			for _, f := range a.Findings.Report() {
				checked++
				most := rows
				if findings.Lookup(f.Code).NoTraffic {
					most = bytes // those count garbage
				}
				// A move that failed before the window counts if the window shows it still failing.
				provedBefore := f.ProofFrame != 0 && f.ProofFrame < first && !findings.Lookup(f.Code).FailsMove
				if f.Count > most || provedBefore {
					t.Errorf("%s: the window has %d rows from frame %d, but: %+v", name, rows, first, f)
				}
				kinds := a.Health.Buses[0].Kinds
				checkNumbers(t, name, f, max(rows, bytes), kinds[decode.Request]+kinds[decode.Damaged])
			}
		}
	}
	if checked < 100 {
		t.Errorf("only %d findings were checked", checked)
	}
}

var counted = regexp.MustCompile(`(\d+) (bytes?|requests?|repl(?:y|ies)|frames?|stores?|times?|other IDs?|gaps?)\b`)

// checkNumbers holds the counts that a message gives against the window.
func checkNumbers(t *testing.T, name string, f findings.Finding, bytes, requests int64) {
	for _, match := range counted.FindAllStringSubmatch(f.Message, -1) {
		n, _ := strconv.ParseInt(match[1], 10, 64)
		most := bytes
		if strings.HasPrefix(match[2], "request") && !findings.Lookup(f.Code).NoTraffic {
			most = requests
		}
		if n > most && !strings.Contains(f.Message, "At least "+match[0]) { // what went missing is not in the window
			t.Errorf("%s: the window has at most %d, but: %s", name, most, f.Message)
		}
	}
}

func TestAFindingHasItsProof(t *testing.T) {
	path := Story(t, "GAP 1, 0 = 0; MVP ABS, 0, 90000; 1s; GAP 1, 0 = 500; 1s; GAP 1, 0 = 900; 4s; GAP 1, 0 = 900; 1s; GAP 1, 0 = 900; SAP 99, 0, 1 ! 3")
	a, _, _, _ := since(t, path, 0)
	var proofs []string
	for _, f := range a.Findings.Report() {
		proofs = append(proofs, fmt.Sprint(f.Code, " ", f.ProofFrame))
	}
	Equal(t, "proofs", fmt.Sprint(proofs), "[move-stuck 9 refused 14]")
}
