package tmclsniff_test

import (
	"context"
	"io"
	"math/rand/v2"
	"testing"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/export"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func toCSV(t testing.TB, path string) {
	c, err := tmclsniff.Open(context.Background(), tmclsniff.Options{}, path)
	Check(t, err)
	w := export.NewCSV(io.Discard)
	for row, err := range c.Rows() {
		if err == nil {
			err = w.Write(row)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	Check(t, c.Close())
}

func TestNoAllocationPerFrame(t *testing.T) {
	for name, save := range map[string]func(int) string{
		"raw": func(n int) string {
			return Write(t, "bus", sim.Bytes(sim.New(sim.Config{Damage: 0.01, Faults: []string{"silent-address", "out-of-range"}}).Take(n)))
		},
		"CAN": func(n int) string { return Pcapng(t, sim.New(sim.Config{CAN: true}).Take(n), true) },
	} {
		few, many := save(60_000), save(120_000)
		if more := testing.AllocsPerRun(1, func() { toCSV(t, many) }) - testing.AllocsPerRun(1, func() { toCSV(t, few) }); more > 100 {
			t.Errorf("%s: 60,000 more frames take %.0f more allocations", name, more)
		}
	}
}

const benchFrames = 200_000

func benchmark(b *testing.B, path string) {
	b.SetBytes(9 * benchFrames)
	b.ReportAllocs()
	for b.Loop() {
		toCSV(b, path)
	}
	b.ReportMetric(benchFrames*float64(b.N)/b.Elapsed().Seconds(), "frames/s")
}

func benchTraffic() []byte { return sim.Bytes(sim.New(sim.Config{}).Take(benchFrames)) }

func BenchmarkRawToCSV(b *testing.B) { benchmark(b, Write(b, "bus", benchTraffic())) }

func BenchmarkRecordingToCSV(b *testing.B) {
	benchmark(b, Write(b, "bus", Decode(b, tmclsniff.Options{}, Pcapng(b, sim.New(sim.Config{}).Take(benchFrames), false)).Recording))
}

func BenchmarkCANToCSV(b *testing.B) {
	benchmark(b, Pcapng(b, sim.New(sim.Config{CAN: true}).Take(benchFrames), true))
}

func BenchmarkNoiseToCSV(b *testing.B) {
	noise := make([]byte, 9*benchFrames)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise) // it cannot fail
	benchmark(b, Write(b, "bus", noise))
}
