// Package testkit holds what the tests of several packages share.
package testkit

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/export"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	"github.com/tmclsniff/tmclsniff/pcap"
)

// Check ends the test on an error.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Need returns a program's path, and skips the test if it is not installed.
func Need(t testing.TB, program string) string {
	t.Helper()
	path, err := exec.LookPath(program)
	if err != nil {
		t.Skipf("%s is not installed", program)
	}
	return path
}

// Reference returns the folder with the vendor's tables and public logs, which
// are not ours to ship, and skips the test if there is none.
func Reference(t testing.TB) string {
	t.Helper()
	folder := os.Getenv("TMCLSNIFF_REFERENCE")
	if folder == "" {
		t.Skip("TMCLSNIFF_REFERENCE does not name the reference material")
	}
	return folder
}

// Read returns a file's content.
func Read(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	Check(t, err)
	return data
}

// Write makes a temporary file and returns its path.
func Write[T string | []byte](t testing.TB, name string, content T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	Check(t, os.WriteFile(path, []byte(content), 0o644))
	return path
}

// Glob returns the matching paths, of which there must be some.
func Glob(t testing.TB, pattern string) []string {
	t.Helper()
	paths, _ := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatalf("nothing matches %s", pattern)
	}
	return paths
}

// Hex reads spaced hex.
func Hex(t testing.TB, s string) []byte {
	t.Helper()
	data, err := hex.DecodeString(strings.Join(strings.Fields(s), ""))
	Check(t, err)
	return data
}

// Script turns lines into a hex log. A line is a request such as "1 GAP 1, 0",
// or that with "= 100 5000" for a reply's status and value, or else is hex.
func Script(t testing.TB, lines ...string) string {
	t.Helper()
	var log strings.Builder
	for _, line := range lines {
		address, rest, _ := strings.Cut(line, " ")
		request, reply, answered := strings.Cut(rest, " = ")
		in, err := decode.ParseInstruction(request)
		to, addressErr := decode.ParseOpcode(address) // it reads a byte in decimal
		if err != nil || addressErr != nil || len(rest) < 3 || rest[2] == ' ' && rest[0] <= '9' {
			log.WriteString(line + "\n")
			continue
		}
		frame := in.Serial(uint8(to))
		log.WriteString(hex.EncodeToString(frame[:]) + "\n")
		if answered {
			status, value, _ := strings.Cut(reply, " ")
			in, err = decode.ParseInstruction(fmt.Sprintf("%s %s, %d, %s", address, status, in.Opcode, value)) // a reply has the same layout
			Check(t, err)
			frame = in.Serial(2)
			log.WriteString(hex.EncodeToString(frame[:]) + "\n")
		}
	}
	return log.String()
}

// Row is a row's cells by field name.
type Row map[string]string

// Cells joins some cells with "|".
func (r Row) Cells(names ...string) string {
	cells := make([]string, len(names))
	for i, name := range names {
		cells[i] = r[name]
	}
	return strings.Join(cells, "|")
}

// Table reads separated values under a header.
func Table(t testing.TB, data []byte, comma rune) []Row {
	t.Helper()
	r := csv.NewReader(bytes.NewReader(data))
	r.Comma, r.LazyQuotes = comma, comma == '\t'
	records, err := r.ReadAll()
	Check(t, err)
	var rows []Row
	for _, record := range records[min(1, len(records)):] {
		row := Row{}
		for i, cell := range record {
			row[records[0][i]] = cell
		}
		rows = append(rows, row)
	}
	return rows
}

// Result is all that reading some inputs gave.
type Result struct {
	CSV       []byte
	Recording []byte
	Findings  []tmclsniff.Finding
	Notices   []string
	Err       error
}

// Rows parses the CSV.
func (r Result) Rows(t testing.TB) []Row {
	t.Helper()
	return Table(t, r.CSV, ',')
}

// Decode reads inputs through the whole pipeline, and records them too.
func Decode(t testing.TB, options tmclsniff.Options, inputs ...string) (r Result) {
	t.Helper()
	var rows, recording bytes.Buffer
	w, err := pcap.NewWriter(&recording, pcap.Part{})
	Check(t, err)
	packer, out := export.Packer{ReplyTimeout: options.ReplyTimeout}, export.NewCSV(&rows)
	options.Record = func(row *dissect.Row) error { return w.Write(packer.Pack(row)) }
	options.Notice = func(s string) { r.Notices = append(r.Notices, s) }
	c, err := tmclsniff.Open(context.Background(), options, inputs...)
	if err != nil {
		return Result{Err: err}
	}
	for row, err := range c.Rows() {
		if r.Err = err; err == nil {
			Check(t, out.Write(row))
		}
	}
	Check(t, errors.Join(out.Flush(), w.Close(), c.Close()))
	r.CSV, r.Recording, r.Findings = rows.Bytes(), recording.Bytes(), c.Findings()
	return r
}

// Pcapng saves simulated frames with their times and directions, as another
// tool would: with no record, so that they have to be framed.
func Pcapng(t testing.TB, frames []sim.Frame, can bool) string {
	t.Helper()
	var file bytes.Buffer
	w, err := pcap.NewWriter(&file, pcap.Part{})
	Check(t, err)
	var packer export.Packer
	bus := &capture.Bus{Name: "sim", CAN: can}
	for _, f := range frames {
		c := f.Chunk(bus, capture.Time{Nanos: 1.77e18, Clock: capture.Wall})
		frame := decode.Frame{Bus: bus, Time: c.Time, Direction: c.Direction, CAN: c.CAN, Raw: c.Data}
		if c.Type == capture.Gap {
			frame.Kind = decode.Gap
		}
		p := packer.Pack(&dissect.Row{Frame: &frame})
		if c.Type != capture.Gap {
			p.Record = nil
		} else {
			p.Record.WireTimed = can
		}
		Check(t, w.Write(p))
	}
	Check(t, w.Close())
	return Write(t, "sim.pcapng", file.Bytes())
}

// Contains fails the test for each wanted text that got lacks.
func Contains(t testing.TB, got string, wanted ...string) {
	t.Helper()
	flat := strings.Join(strings.Fields(got), " ")
	for _, want := range wanted {
		if !strings.Contains(flat, want) && !strings.Contains(got, want) {
			t.Errorf("%q is missing from:\n%s", want, got)
		}
	}
}

// Equal fails the test if two values differ.
func Equal[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got\n%v\nwant\n%v", what, got, want)
	}
}

// SameLines fails the test at the first line where two texts differ.
func SameLines(t testing.TB, what string, got, want []byte) {
	t.Helper()
	a, b := strings.Split(string(got)+"\n(end)", "\n"), strings.Split(string(want)+"\n(end)", "\n")
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] {
			t.Fatalf("%s, line %d: got\n%s\nwant\n%s", what, i+1, a[i], b[i])
		}
	}
}
