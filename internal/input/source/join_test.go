package source_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

const ask, answer = " TX 01 06 01 00 00 00 00 00 08\n", " RX 02 01 64 06 00 00 00 05 72\n"

// Wherever a log is cut, its pieces in any order give the rows of the whole.
func TestPiecesAreTheWhole(t *testing.T) {
	logs := map[string]func(i int) string{
		"frames in halves": func(i int) string {
			halves := []string{"TX 01 06 01 00", "TX 00 00 00 00 08", "RX 02 01 64 06 00", "RX 00 00 05 72"}
			return fmt.Sprintf("2026-11-03 10:00:00.%03d %s\n", i, halves[i%4])
		},
		"two channels": func(i int) string {
			frames := []string{"can0 001#06010000000000", "can1 003#06010000000000", "can1 002#03640600000007", "can0 002#01640600000005"}
			return fmt.Sprintf("(1770000000.%03d000) %s\n", i, frames[i%4])
		},
		"times of day across midnight": func(i int) string {
			second := []string{"23:59:59", "00:00:00"}[i/50]
			return fmt.Sprintf("%s.%03d%s", second, i%50*20, []string{ask, answer}[i%2])
		},
	}
	random := rand.New(rand.NewPCG(1, 2))
	for name, line := range logs {
		var lines []string
		for i := range 100 {
			lines = append(lines, line(i))
		}
		want := Decode(t, tmclsniff.Options{}, Write(t, "whole", strings.Join(lines, "")))
		for range 20 {
			a, b := 10+random.IntN(41), 60+random.IntN(30)
			pieces := []string{
				Write(t, "a", strings.Join(lines[:a], "")),
				Write(t, "b.gz", Gzipped(t, []byte(strings.Join(lines[a:b], "")))),
				Write(t, "c", strings.Join(lines[b:], "")),
				Write(t, "empty", ""),
			}
			random.Shuffle(len(pieces), func(i, j int) { pieces[i], pieces[j] = pieces[j], pieces[i] })
			got := Decode(t, tmclsniff.Options{}, pieces...)
			Check(t, got.Err)
			SameLines(t, fmt.Sprint(name, " cut at ", a, b), got.CSV, want.CSV)
		}
	}
}

func TestWhichFilesAreOneBus(t *testing.T) {
	polls := func(start string) string { return start + ".100" + ask + start + ".900" + answer }
	can := func(second int, channel string) string {
		return fmt.Sprintf("(177000000%d.100) %s 001#06010000000000\n(177000000%[1]d.101) %[2]s 002#01640600000005\n", second, channel)
	}
	monday, tuesday := polls("2026-11-02 10:00:00"), polls("2026-11-03 10:00:00")
	const trace = `1900000000.0000 write(3</dev/ttyS0>, "\1\6\1\0\0\0\0\0\10", 9) = 9`
	for _, c := range []struct {
		name           string
		files          []string
		unnamed, named string // the buses of the requests
		hint           string
	}{
		{"two formats", []string{trace, monday}, "serial serial", "x x", "one bus"},
		{"at once", []string{monday, monday}, "a b", "x x", "overlap in time"},
		{"two machines on two days", []string{monday, monday, tuesday, tuesday}, "a b c d", "x x x x", "overlap in time"},
		{"two channels at once", []string{can(1, "can0"), can(1, "can1"), can(2, "can1"), can(2, "can0")}, "a b a b", "x x x x", "one bus"},
		{"other channels", []string{can(1, "can0"), can(2, "can1")}, "a b", "x x", "different names"},
		{"no times", []string{ask + answer, ask + answer}, "a b", "x x", "no times show"},
		{"each from its own start", []string{polls("0"), polls("0")}, "a b", "x x", "no times show"},
		{"a running count", []string{polls("101"), polls("100")}, "serial serial", "x x", "one bus"},
		{"counts far apart", []string{polls("100"), polls("900")}, "a b", "x x", "no times show"},
		{"with and without times", []string{monday, ask + answer}, "a b", "x x", "no times show"},
	} {
		var unnamed, named []string
		for i, content := range c.files {
			path := Write(t, string(rune('a'+i)), content)
			unnamed, named = append(unnamed, path), append(named, "x="+path)
		}
		requests := func(inputs []string) (buses, notices string) {
			result := Decode(t, tmclsniff.Options{}, inputs...)
			Check(t, result.Err)
			for _, row := range result.Rows(t) {
				if row["kind"] == "request" {
					buses += " " + row["bus"]
				}
			}
			return strings.TrimSpace(buses), strings.Join(result.Notices, "\n")
		}
		buses, notices := requests(unnamed)
		Equal(t, c.name, buses, c.unnamed)
		Contains(t, notices, c.hint)
		buses, _ = requests(named)
		Equal(t, c.name+", with one name", buses, c.named)
	}
}

func TestADamagedFileLeavesAGap(t *testing.T) {
	packed := Gzipped(t, []byte("2026-11-02 10:00:00.1"+ask+"2026-11-02 10:00:00.2"+answer))
	result := Decode(t, tmclsniff.Options{}, Write(t, "cut.gz", packed[:len(packed)-4]), Write(t, "next", "2026-11-03 10:00:00.1"+ask))
	Contains(t, fmt.Sprint(result.Err), "cut short")
	Contains(t, string(result.CSV), "cut.gz is damaged", "2026-11-03")
}
