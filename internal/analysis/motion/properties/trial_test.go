// Package properties tests the analysis of motion on random simulated machines
// and hosts, against what the simulator knows to have happened.
//
//	go test ./internal/analysis/motion/properties -seeds 1000
//	go test ./internal/analysis/motion/properties -seed 17 -save DIR
package properties

import (
	"flag"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/output/moves"
	"github.com/tmclsniff/tmclsniff/internal/pipeline"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	"github.com/tmclsniff/tmclsniff/internal/sim/hosts"
	"github.com/tmclsniff/tmclsniff/internal/testkit"
)

// usualSeeds is enough for some host to show each fault.
const usualSeeds = 80

var (
	seeds   = flag.Uint64("seeds", usualSeeds, "how many random machines to try")
	oneSeed = flag.Uint64("seed", 0, "try only this machine")
	save    = flag.String("save", "", "a folder for the log of each capture that fails")
)

// rareSeeds give machines with what the usual ones lack, such as a top speed of 0 or a small loss of steps.
var rareSeeds = []uint64{85, 120, 183, 200, 213, 276, 278, 385, 496, 780}

// healthy yields the random scenarios.
func healthy(yield func(hosts.Scenario) bool) {
	for seed := uint64(1); seed <= max(*seeds, *oneSeed, slices.Max(rareSeeds)); seed++ {
		isChosen := seed == *oneSeed || *oneSeed == 0 && (seed <= *seeds || slices.Contains(rareSeeds, seed))
		if isChosen && !yield(hosts.Random(seed)) {
			return
		}
	}
}

// faulty yields each scenario with some of the faults that can befall it, which take turns.
func faulty(each int) iter.Seq[hosts.Scenario] {
	return func(yield func(hosts.Scenario) bool) {
		for s := range healthy {
			for i := range each {
				s.Fault = hosts.Faults[(int(s.Seed)*each+i)%len(hosts.Faults)]
				if s.Possible() && !yield(s) {
					return
				}
			}
		}
	}
}

// trial is a capture, and what the analysis makes of it.
type trial struct {
	hosts.Capture
	t       *testing.T
	model   string // as --module would give it, or empty
	variant string // how the capture was changed, if it was

	findings []findings.Finding // the warnings and errors
	moves    []*moves.Move
	failed   bool
}

func newTrial(t *testing.T, c hosts.Capture) *trial {
	return &trial{Capture: c, t: t, model: c.Model.Name}
}

func (tr *trial) withoutModel() *trial {
	return &trial{Capture: tr.Capture, t: tr.t, variant: "no-model"}
}

// analyse reads the capture as the commands do. It calls onStep, unless that is nil, after each row.
func (tr *trial) analyse(onStep func(*machine.Step)) *trial {
	a := analysis.New()
	a.OnStep = func(step *machine.Step) {
		tr.moves = slices.AppendSeq(tr.moves, moves.Ended(step))
		if onStep != nil && step.Row != nil {
			onStep(step)
		}
	}
	options := pipeline.Options{Modules: strings.Fields(tr.model), From: "hex"}
	if tr.CAN {
		options.From = "candump"
	}
	p, err := pipeline.Open(tr.t.Context(), a, options, testkit.Write(tr.t, "capture.log", tr.Log()))
	testkit.Check(tr.t, err)
	for _, err := range p.Rows() {
		testkit.Check(tr.t, err)
	}
	testkit.Check(tr.t, p.Close())
	tr.findings = slices.DeleteFunc(a.Findings.Report(), func(f findings.Finding) bool { return f.Severity == "note" })
	return tr
}

// indexAt returns the index of the latest exchange up to a row's frame number.
func (tr *trial) indexAt(n int64) int {
	i, found := slices.BinarySearchFunc(tr.Exchanges, tr.Frames[n-1].N, func(e hosts.Exchange, n int) int { return e.N - n })
	if found {
		return i
	}
	return max(0, i-1)
}

func (tr *trial) exchangeAt(n int64) hosts.Exchange { return tr.Exchanges[tr.indexAt(n)] }

// timeAt returns a frame's time stamp, on the simulator's clock.
func (tr *trial) timeAt(n int64) time.Duration { return time.Duration(tr.Frames[n-1].Nanos) }

// frameOf returns the number that an exchange's request has in the rows.
func (tr *trial) frameOf(e hosts.Exchange) int64 {
	i, _ := slices.BinarySearchFunc(tr.Frames, e.N, func(f sim.Frame, n int) int { return f.N - n })
	return int64(i + 1)
}

// axisOf returns the index of a move's axis among the capture's, or -1.
func (tr *trial) axisOf(m *moves.Move) int {
	return slices.Index(tr.Axes, hosts.AxisID{Address: m.Address, Motor: m.Axis})
}

func (tr *trial) count(code string) (n int) {
	for _, f := range tr.findings {
		if f.Code == code {
			n++
		}
	}
	return n
}

// fail reports the first thing that is wrong in a trial, with the traffic around a frame.
func (tr *trial) fail(n int64, format string, args ...any) {
	tr.t.Helper()
	if tr.failed {
		return
	}
	tr.failed = true
	heading := strings.TrimSuffix(fmt.Sprintf("%v, %s", tr.Scenario, tr.variant), ", ")
	tr.t.Errorf("%s: frame %d: %s\n%s%s", heading, n, fmt.Sprintf(format, args...), tr.around(n), tr.saved())
}

func (tr *trial) around(n int64) string {
	const before, after = 12, 4
	var lines strings.Builder
	at := tr.indexAt(n)
	for _, e := range tr.Exchanges[max(0, at-before):min(len(tr.Exchanges), at+after+1)] {
		r, reply := e.Request, "no reply"
		if !e.Reply.Silent() {
			reply = fmt.Sprint("= ", e.Reply.Value)
		}
		fmt.Fprintf(&lines, "%6d %9.3f s  %d: %v %d, %d, %d %s\n",
			tr.frameOf(e), (e.At - tr.timeAt(1)).Seconds(), e.Axis.Address, decode.Opcode(r.Opcode), r.Type, r.Motor, r.Value, reply)
	}
	return lines.String()
}

func (tr *trial) saved() string {
	if *save == "" {
		return fmt.Sprintf("To keep the capture, add -seed %d -save DIR", tr.Seed)
	}
	name := strings.TrimSuffix(fmt.Sprintf("%d-%s-%v-%s", tr.Seed, tr.Host.Name, tr.Fault, tr.variant), "-")
	path := filepath.Join(*save, name+".log")
	testkit.Check(tr.t, os.WriteFile(path, tr.Log(), 0o600))
	if tr.model != "" {
		path += " --module " + tr.model
	}
	return "tmclsniff diagnose " + path
}
