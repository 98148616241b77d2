// Package fuzz holds the fuzz targets. Each checks that nothing panics, that
// every byte is accounted for, and that a recording gives the same rows again.
package fuzz

import (
	"bytes"
	"encoding/hex"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/capture/file"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/output/filter"
	"github.com/tmclsniff/tmclsniff/internal/report/audit"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// check reads an input through the pipeline, and then its recording.
func check(t *testing.T, format string, input []byte) {
	result := Decode(t, tmclsniff.Options{From: format, Frames: true}, Write(t, "input", input))
	if strings.ContainsFunc(string(result.CSV), func(r rune) bool { return r < ' ' && r != '\n' }) {
		t.Fatalf("a control character is in the rows: %q", result.CSV)
	}
	rows := 0
	for _, row := range result.Rows(t) {
		rows += len(row["raw"]) / 2
	}
	source, err := file.Open(bytes.NewReader(input), file.Options{Format: format})
	Check(t, err)
	heard := 0
	for c := new(capture.Chunk); source.Next(c) == nil; {
		heard += len(c.Data)
	}
	Equal(t, "bytes in the rows", rows, heard)
	again := Decode(t, tmclsniff.Options{Frames: true}, Write(t, "recording", result.Recording))
	Check(t, again.Err)
	SameLines(t, "the recording", again.CSV, result.CSV)
}

func frames(stream []byte, size func() int) (rows []string) {
	d, bus := decode.NewDecoder(decode.Options{}), new(capture.Bus)
	for done := false; !done; {
		n := min(size(), len(stream))
		d.Push(&capture.Chunk{Bus: bus, Data: stream[:n]})
		if stream, done = stream[n:], n == len(stream); done {
			d.Finish()
		}
		for f := d.Next(); f != nil; f = d.Next() {
			rows = append(rows, f.Kind.String(), string(f.Raw))
		}
	}
	return rows
}

func checkStream(t *testing.T, stream []byte, seed uint64) {
	whole := frames(stream, func() int { return len(stream) })
	joined := ""
	for i := 1; i < len(whole); i += 2 {
		joined += whole[i]
	}
	Equal(t, "the frames' bytes", joined, string(stream))
	random := rand.New(rand.NewPCG(seed, 0))
	if pieces := frames(stream, func() int { return 1 + random.IntN(1+int(seed%20)) }); !slices.Equal(pieces, whole) {
		t.Fatalf("split reads give %q, and one read gives %q", pieces, whole)
	}
	check(t, "raw", append([]byte{0}, stream...)) // the zero keeps it from looking gzipped
}

func FuzzSerial(f *testing.F) {
	for seed := range uint64(8) {
		f.Add(sim.Bytes(sim.New(sim.Config{Seed: seed, Exceptions: true, Damage: 0.1}).Take(30)), seed)
	}
	f.Fuzz(checkStream)
}

// FuzzFrames mends the checksums, so that it reaches pairing and the findings.
// Each tenth byte gives the direction, the pause and whether to leave damage.
func FuzzFrames(f *testing.F) {
	for _, can := range []bool{false, true} {
		var script []byte
		for _, frame := range sim.New(sim.Config{Seed: 3, Exceptions: true}).Take(40) {
			script = append(append(script, byte(frame.Direction)), append(frame.Bytes, make([]byte, 9)...)[:9]...)
		}
		f.Add(script, can)
	}
	f.Fuzz(func(t *testing.T, script []byte, can bool) {
		var heard []sim.Frame
		now := int64(0)
		for step := range slices.Chunk(script[:len(script)/10*10], 10) {
			now += 1e5 << (step[0] >> 4)
			frame := sim.Frame{Nanos: now, Direction: capture.Direction(step[0] & 3 % 3), Bytes: slices.Clone(step[1:])}
			switch {
			case step[0]&15 == 15:
				frame.Kind, frame.Bytes = "gap", nil
			case can:
				frame.CAN.ID, frame.Bytes = uint32(step[1])|uint32(step[0]&8)<<5, step[2:9+step[0]>>2&1]
			case step[0]&8 == 0:
				frame.Bytes[8] = decode.Checksum(step[1:9])
			}
			heard = append(heard, frame)
		}
		check(t, "pcap", Read(t, Pcapng(t, heard, can)))
	})
}

func FuzzCAN(f *testing.F) {
	f.Add([]byte("\x01\x07\x06\x01\x00\x00\x00\x00\x00\x02\x07\x01\x64\x06\x00\x00\x00\x05\x01\x07\x88\x00\x00\x00\x00\x00\x00\x02\x083351V111"))
	f.Fuzz(func(t *testing.T, script []byte) {
		var log []byte
		for len(script) >= 2 {
			n := min(int(script[1]%9), len(script)-2)
			log = append(hex.AppendEncode(append(log, "can0 "+string('0'+script[1]>>5)...), script[:1]), '#')
			log, script = append(hex.AppendEncode(log, script[2:2+n]), '\n'), script[2+n:]
		}
		check(t, "candump", log)
	})
}

func FuzzASCII(f *testing.F) {
	f.Add("AGAP 1, 0\rAGAP 1, 0\rBA 100 -5\r\naammssxx\b\b \btt  00\r\rABIN\r", uint64(0))
	f.Fuzz(func(t *testing.T, keys string, seed uint64) {
		enter := decode.Instruction{Opcode: decode.EnterASCII}.Serial(1)
		checkStream(t, append(enter[:seed%2*9], keys...), seed/2)
	})
}

func FuzzMnemonic(f *testing.F) {
	for _, s := range []string{"MVP COORD, $47, 2", "gap 1 0", "OP99 1, 2, -3", "CALC MUL, 0xFFFFFFFF"} {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) {
		if in, err := decode.ParseInstruction(s); err == nil {
			again, err := decode.ParseInstruction(in.String())
			Check(t, err)
			Equal(t, s, again.String(), in.String())
		}
	})
}

func FuzzFilter(f *testing.F) {
	f.Add(`address == 3 && status not in [100, 101] || "no-reply" in findings`)
	f.Fuzz(func(t *testing.T, s string) {
		if compiled, err := filter.Compile(s); err == nil {
			if matched, err := compiled.Match(&dissect.Row{Frame: &decode.Frame{Bus: new(capture.Bus)}}); matched && err != nil {
				t.Fatal("it both matched and failed")
			}
		}
	})
}

func FuzzModuleFile(f *testing.F) {
	f.Add(Read(f, "../docs/examples/gantry.yaml"))
	f.Fuzz(func(t *testing.T, content []byte) {
		path := Write(t, "module.yaml", content)
		if _, err := dissect.NewCatalog(path); err != nil && !strings.HasPrefix(err.Error(), path+":") {
			t.Fatalf("the error has no place: %v", err)
		}
	})
}

func FuzzPolicy(f *testing.F) {
	f.Add(Read(f, "../docs/examples/policy.yaml"))
	f.Fuzz(func(t *testing.T, content []byte) {
		path := Write(t, "policy.yaml", content)
		if _, err := audit.ReadPolicy(path); err != nil && !strings.HasPrefix(err.Error(), path+":") {
			t.Fatalf("the error has no place: %v", err)
		}
	})
}

// fuzzFormat seeds a reader's target with its samples.
func fuzzFormat(f *testing.F, format string, patterns ...string) {
	for _, pattern := range patterns {
		for _, path := range Glob(f, filepath.Join("../testdata/formats", pattern)) {
			sample := Read(f, path)
			f.Add(sample[:min(len(sample), 1500)])
		}
	}
	f.Fuzz(func(t *testing.T, input []byte) { check(t, format, input) })
}

func FuzzDetect(f *testing.F)     { fuzzFormat(f, "", "*") }
func FuzzPcap(f *testing.F)       { fuzzFormat(f, "pcap", "socketcan*", "../released/*.pcapng") }
func FuzzUSB(f *testing.F)        { fuzzFormat(f, "pcap", "usb*") }
func FuzzHex(f *testing.F)        { fuzzFormat(f, "hex", "paste*", "docklight*") }
func FuzzDump(f *testing.F)       { fuzzFormat(f, "dump", "raw_xxd*") }
func FuzzCandump(f *testing.F)    { fuzzFormat(f, "candump", "candump*") }
func FuzzPeak(f *testing.F)       { fuzzFormat(f, "trc", "peak*") }
func FuzzVector(f *testing.F)     { fuzzFormat(f, "asc", "*.asc") }
func FuzzPyTrinamic(f *testing.F) { fuzzFormat(f, "pytrinamic", "pytrinamic*") }
func FuzzOdemis(f *testing.F)     { fuzzFormat(f, "odemis", "odemis*") }
func FuzzSaleae(f *testing.F)     { fuzzFormat(f, "saleae", "saleae*") }
func FuzzSigrok(f *testing.F)     { fuzzFormat(f, "sigrok", "sigrok*") }
func FuzzStrace(f *testing.F)     { fuzzFormat(f, "strace", "strace*") }
func FuzzSocat(f *testing.F)      { fuzzFormat(f, "socat", "socat*") }
func FuzzSpy(f *testing.F)        { fuzzFormat(f, "spy", "pyserial*") }
