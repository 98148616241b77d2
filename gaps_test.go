package tmclsniff_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// codes returns the findings of a file, apart from notes.
func codes(t *testing.T, path string) string {
	c, err := tmclsniff.Open(t.Context(), tmclsniff.Options{}, path)
	Check(t, err)
	for _, err := range c.Rows() {
		Check(t, err)
	}
	Check(t, c.Close())
	var list []string
	for _, f := range c.Findings() {
		if fmt.Sprint(f.Severity) != "note" {
			list = append(list, f.Code)
		}
	}
	return fmt.Sprint(list)
}

// cutByGap keeps the first bytes of one frame and the last of a later one, with a gap between.
func cutByGap(frames []sim.Frame, before, head, after, tail int) []sim.Frame {
	stump, rest := frames[before], frames[after]
	stump.Bytes = stump.Bytes[:min(head, len(stump.Bytes))]
	rest.Bytes = rest.Bytes[max(0, len(rest.Bytes)-tail):]
	gap := sim.Frame{Kind: "gap", Nanos: stump.Nanos + int64(time.Millisecond)}
	return slices.Concat(frames[:before], []sim.Frame{stump, gap, rest}, frames[after+1:])
}

func TestFramesCutByAGapAreNoFault(t *testing.T) {
	binary := sim.New(sim.Config{Seed: 3}).Take(80)
	var ascii []sim.Frame
	for i := range int64(40) {
		at := i * int64(20*time.Millisecond)
		ascii = append(ascii,
			sim.Frame{Nanos: at, Direction: capture.TX, Bytes: []byte("AGAP 1, 0\r")},
			sim.Frame{Nanos: at + int64(5*time.Millisecond), Direction: capture.RX, Bytes: []byte("BA 100 5\r")})
	}
	for name, marked := range map[string][]sim.Frame{"binary": binary, "ASCII": ascii} {
		unmarked := slices.Clone(marked)
		for i := range unmarked {
			unmarked[i].Direction = 0
		}
		for _, frames := range [][]sim.Frame{marked, unmarked} {
			for n := range 4 * 8 {
				before, after, head := 30+n%2, 50+n/2%2, 1+n/4
				path := Pcapng(t, cutByGap(frames, before, head, after, 9-head), false)
				what := fmt.Sprintf("%s, %v: %d bytes of frame %d, then the end of %d", name, frames[0].Direction, head, before, after)
				Equal(t, what, codes(t, path), "[capture-gap]")
				recording := Decode(t, tmclsniff.Options{}, path).Recording
				Equal(t, what+", recorded", codes(t, Write(t, "again", recording)), "[capture-gap]")
			}
		}
	}
}

func TestAGapExcusesOnlyWhatItTouches(t *testing.T) {
	frames := sim.New(sim.Config{Seed: 3}).Take(80)
	frames[26].Bytes = frames[26].Bytes[:6]
	Contains(t, codes(t, Pcapng(t, cutByGap(frames, 30, 4, 50, 4), false)), "bad-checksum")
}
