package pipeline_test

import (
	"context"
	"io"
	"math/rand/v2"
	"runtime"
	"testing"
	"time"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/export"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/pipeline"
	"github.com/tmclsniff/tmclsniff/internal/report/audit"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	"github.com/tmclsniff/tmclsniff/internal/sim/hosts"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func toCSV(t testing.TB, path string) {
	eachRow(t, analysis.New(), "", path, export.NewCSV(io.Discard).Write)
}

func eachRow(t testing.TB, a *analysis.Analysis, format, path string, take func(*dissect.Row) error) {
	c, err := pipeline.Open(context.Background(), a, pipeline.Options{From: format}, path)
	Check(t, err)
	for row, err := range c.Rows() {
		if err == nil {
			err = take(row)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	Check(t, c.Close())
}

// allocations names the format, since detection's patterns allocate at random under the race detector.
func allocations(t *testing.T, format, path string) float64 {
	return testing.AllocsPerRun(1, func() {
		runtime.GOMAXPROCS(2) // AllocsPerRun has set 1, with which nothing is framed ahead
		eachRow(t, analysis.New(), format, path, export.NewCSV(io.Discard).Write)
	})
}

func TestNoAllocationPerFrame(t *testing.T) {
	const (
		tolerated = 100
		forText   = 200 // which takes one more for each 64 KiB
	)
	for format, c := range map[string]struct {
		most float64
		save func(frames int) string
	}{
		"raw": {tolerated, func(n int) string {
			bus := sim.New(sim.Config{Damage: 0.01, Faults: []string{"silent-address", "out-of-range"}})
			return Write(t, "bus", sim.Bytes(bus.Take(n)))
		}},
		"pcap":    {tolerated, func(n int) string { return Pcapng(t, sim.New(sim.Config{CAN: true}).Take(n), true) }},
		"hex":     {forText, func(n int) string { return Write(t, "bus", logOf(sim.Config{}, n)) }},
		"candump": {forText, func(n int) string { return Write(t, "bus", logOf(sim.Config{CAN: true}, n)) }},
	} {
		// What the start of a capture allocates is in both, and cancels out. For
		// that, both must be large enough to be read on a second core.
		more := allocations(t, format, c.save(180_000)) - allocations(t, format, c.save(120_000))
		if more > c.most {
			t.Errorf("%s: 60,000 more frames take %.0f more allocations", format, more)
		}
	}
}

const (
	benchFrames = 200_000
	benchBytes  = 9 * benchFrames // as serial frames
)

func benchmark(b *testing.B, job func(testing.TB, string), path string) {
	b.SetBytes(benchBytes)
	b.ReportAllocs()
	for b.Loop() {
		job(b, path)
	}
	b.ReportMetric(benchFrames*float64(b.N)/b.Elapsed().Seconds(), "frames/s")
}

func benchTraffic() []byte { return sim.Bytes(sim.New(sim.Config{}).Take(benchFrames)) }

func BenchmarkRawToCSV(b *testing.B) { benchmark(b, toCSV, Write(b, "bus", benchTraffic())) }

func BenchmarkRawToAudit(b *testing.B) { benchmark(b, toAudit, Write(b, "bus", benchTraffic())) }

// toAudit covers a diagnosis too, which is the same work without the audit's share.
func toAudit(t testing.TB, path string) {
	a := analysis.New()
	report := audit.New(a.Machine)
	a.OnStep = report.Watch
	eachRow(t, a, "", path, report.Add)
}

// BenchmarkMovesToCSV gives the analysis of motion its share of the work.
func BenchmarkMovesToCSV(b *testing.B) { benchmark(b, toCSV, Write(b, "bus", logOfMoves())) }

// logOfMoves has many hosts take turns at a serial bus, with one model of module.
func logOfMoves() (log []byte) {
	start := time.Date(2026, time.March, 9, 9, 14, 7, 0, time.UTC)
	model := hosts.Random(1).Model
	for seed, left := uint64(0), benchFrames; left > 0; seed++ {
		s := hosts.Random(seed)
		s.Model, s.CAN = model, false
		if !s.Possible() {
			continue
		}
		frames := s.Run().Frames
		for _, f := range frames[:min(left, len(frames))] {
			log = f.AppendLog(log, start, s.CAN)
		}
		left -= len(frames)
		start = start.Add(time.Hour)
	}
	return log
}

func BenchmarkRecordingToCSV(b *testing.B) {
	input := Pcapng(b, sim.New(sim.Config{}).Take(benchFrames), false)
	recording := Decode(b, tmclsniff.Options{}, input).Recording
	benchmark(b, toCSV, Write(b, "bus", recording))
}

func BenchmarkCANToCSV(b *testing.B) {
	benchmark(b, toCSV, Pcapng(b, sim.New(sim.Config{CAN: true}).Take(benchFrames), true))
}

func BenchmarkCandumpToCSV(b *testing.B) {
	benchmark(b, toCSV, Write(b, "bus", logOf(sim.Config{CAN: true}, benchFrames)))
}

func BenchmarkHexLogToCSV(b *testing.B) {
	benchmark(b, toCSV, Write(b, "bus", logOf(sim.Config{}, benchFrames)))
}

func logOf(config sim.Config, frames int) (log []byte) {
	start := time.Date(2026, time.March, 9, 9, 14, 7, 0, time.UTC)
	for _, f := range sim.New(config).Take(frames) {
		log = f.AppendLog(log, start, config.CAN)
	}
	return log
}

func BenchmarkNoiseToCSV(b *testing.B) {
	noise := make([]byte, benchBytes)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise) // it cannot fail
	benchmark(b, toCSV, Write(b, "bus", noise))
}
