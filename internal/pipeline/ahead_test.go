package pipeline_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/export"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// Decode also records, which keeps the decoder in the caller's goroutine.
func TestALargeFileGivesTheSameRowsOnASecondCore(t *testing.T) {
	const frames = 30_000 // over 1 MiB as text
	faults := []string{"late-reply", "silent-address", "module-reset"}
	serial := sim.Config{Exceptions: true, Damage: 0.02, Faults: faults, FaultEvery: 500}
	can := logOf(sim.Config{CAN: true, Faults: faults, FaultEvery: 500}, frames)
	for name, log := range map[string][]byte{
		"serial":    logOf(serial, frames),
		"two buses": slices.Concat(can, bytes.ReplaceAll(can, []byte("can0"), []byte("can1"))),
	} {
		path := Write(t, "bus", log)
		var got bytes.Buffer
		out := export.NewCSV(&got)
		eachRow(t, analysis.New(), "", path, out.Write)
		Check(t, out.Flush())
		SameLines(t, name, got.Bytes(), Decode(t, tmclsniff.Options{}, path).CSV)
	}
}

func TestALargeFileCanBeLeftEarly(t *testing.T) {
	c, err := tmclsniff.Open(t.Context(), tmclsniff.Options{}, Write(t, "bus", logOf(sim.Config{}, 60_000)))
	Check(t, err)
	for row, err := range c.Rows() {
		Check(t, err)
		Equal(t, "the first row", row.N, 1)
		break
	}
	Check(t, c.Close())
}
