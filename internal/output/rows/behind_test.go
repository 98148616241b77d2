package rows_test

import (
	"bytes"
	"errors"
	"testing"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/export"
	"github.com/tmclsniff/tmclsniff/internal/output/rows"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// writeAll flushes once on the way, and returns the first error.
func writeAll(t *testing.T, w export.Writer, options tmclsniff.Options, input string) error {
	const flushAtExchange = 3000
	c, err := tmclsniff.Open(t.Context(), options, input)
	Check(t, err)
	defer c.Close()
	for row, err := range c.Rows() {
		Check(t, err)
		err = w.Write(row)
		if err == nil && row.N/2 == flushAtExchange {
			err = w.Flush()
		}
		if err != nil {
			return err
		}
	}
	return w.Flush()
}

func traffic(t *testing.T) string {
	config := sim.Config{Exceptions: true, Damage: 0.02, Faults: []string{"late-reply", "drive-fault"}}
	return Pcapng(t, sim.New(config).Take(20_000), false)
}

func TestBehindWritesTheSameRows(t *testing.T) {
	input := traffic(t)
	for _, options := range []tmclsniff.Options{{}, {Frames: true}} {
		var out bytes.Buffer
		Check(t, writeAll(t, rows.Behind(export.NewCSV(&out)), options, input))
		SameLines(t, "rows", out.Bytes(), Decode(t, options, input).CSV)
	}
}

var errFull = errors.New("full")

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestBehindReportsAFailure(t *testing.T) {
	for _, input := range []string{traffic(t), "../../../testdata/formats/candump_log.log"} {
		Equal(t, input, writeAll(t, rows.Behind(export.NewCSV(fullDisk{})), tmclsniff.Options{}, input), errFull)
	}
}
