package source_test

import (
	"bytes"
	"context"
	"encoding/hex"
	"fmt"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// A large input is read ahead, in batches and through a buffer that is refilled.
func TestLargeInput(t *testing.T) {
	eachFrame := tmclsniff.Options{Frames: true}
	traffic := sim.Bytes(sim.New(sim.Config{Damage: 0.01}).Take(30_000))
	want := Decode(t, eachFrame, Write(t, "raw", traffic))
	recording := want.Recording
	Equal(t, "over 1 MiB", len(recording) > 1<<20, true)
	SameLines(t, "the recording", Decode(t, eachFrame, Write(t, "whole", recording)).CSV, want.CSV)

	cut := Decode(t, eachFrame, Write(t, "cut", recording[:len(recording)-9]))
	Contains(t, fmt.Sprint(cut.Err), "the file ends in the middle")
	Equal(t, "rows before the cut", len(cut.Rows(t)), len(want.Rows(t))-1)

	var joined []byte
	for _, row := range Decode(t, eachFrame, Write(t, "hex", hex.Dump(traffic))).Rows(t) {
		joined = append(joined, Hex(t, row["raw"])...)
	}
	Equal(t, "the bytes of a dump", bytes.Equal(joined, traffic), true)
}

func TestStoppingInALargeFileWithNoTraffic(t *testing.T) {
	log := Write(t, "log", strings.Repeat("nothing to see\n", 2_000_000))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	c, err := tmclsniff.Open(ctx, tmclsniff.Options{From: "hex"}, log)
	Check(t, err)
	for _, err := range c.Rows() {
		Check(t, err)
	}
	Check(t, c.Close())
	Equal(t, "read to the end", c.Progress() == 1, false)
}
