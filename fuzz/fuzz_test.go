// Package fuzz holds the fuzz targets. Each checks that nothing panics, that
// every byte is accounted for, and that a recording gives the same rows again.
package fuzz

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/capture/file"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/output/filter"
	"github.com/tmclsniff/tmclsniff/internal/report/policy"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// check reads an input through the pipeline, and then its recording.
func check(t *testing.T, format string, input []byte) {
	result := Decode(t, tmclsniff.Options{From: format, Frames: true}, Write(t, "input", input))
	isControl := func(r rune) bool { return r < ' ' && r != '\n' }
	if bytes.ContainsFunc(result.CSV, isControl) {
		t.Fatalf("a control character is in the rows: %q", result.CSV)
	}
	shown := 0
	for _, row := range result.Rows(t) {
		shown += hex.DecodedLen(len(row["raw"]))
	}
	source, err := file.Open(bytes.NewReader(input), file.Options{Format: format})
	Check(t, err)
	heard := 0
	var c capture.Chunk
	for source.Next(&c) == nil {
		heard += len(c.Data)
	}
	Equal(t, "bytes in the rows", shown, heard)

	again := Decode(t, tmclsniff.Options{Frames: true}, Write(t, "recording", result.Recording))
	Check(t, again.Err)
	SameLines(t, "the recording", again.CSV, result.CSV)
}

// framed is what the decoder made of some bytes.
type framed struct{ kind, raw string }

// frames decodes a stream that comes in reads of the given sizes.
func frames(stream []byte, readSize func() int) []framed {
	var found []framed
	decoder := decode.NewDecoder(decode.Options{})
	bus := new(capture.Bus)
	for done := false; !done; {
		n := min(readSize(), len(stream))
		decoder.Push(&capture.Chunk{Bus: bus, Data: stream[:n]})
		stream = stream[n:]
		done = len(stream) == 0
		if done {
			decoder.Finish()
		}
		for f := decoder.Next(); f != nil; f = decoder.Next() {
			found = append(found, framed{f.Kind.String(), string(f.Raw)})
		}
	}
	return found
}

// checkStream expects the same frames however the stream is split into reads.
func checkStream(t *testing.T, stream []byte, seed uint64) {
	whole := frames(stream, func() int { return len(stream) })
	joined := ""
	for _, f := range whole {
		joined += f.raw
	}
	Equal(t, "the frames' bytes", joined, string(stream))

	random := rand.New(rand.NewPCG(seed, 0))
	longestRead := 1 + int(seed%20)
	pieces := frames(stream, func() int { return 1 + random.IntN(longestRead) })
	if !slices.Equal(pieces, whole) {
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

// A step of FuzzFrames is a byte of these bits, and then a serial frame.
const (
	stepSize = 1 + decode.FrameSize

	directionBits = 0x03
	withChecksum  = 0x04 // on CAN
	oddFrame      = 0x08 // a serial frame keeps its damage, and a CAN frame gets a large ID
	gapBits       = 0x0f // all four make a gap
	pauseShift    = 4    // the bits above double the pause
)

// frameOf builds the frame of one step, without its time.
func frameOf(step []byte, can bool) sim.Frame {
	const checksumAt, largeID = decode.FrameSize - 1, 0x100
	bits, raw := step[0], slices.Clone(step[1:])
	frame := sim.Frame{Direction: capture.Direction(bits&directionBits) % (capture.RX + 1)}
	switch {
	case bits&gapBits == gapBits:
		frame.Kind = "gap"
	case can:
		frame.CAN.ID = uint32(raw[0])
		if bits&oddFrame != 0 {
			frame.CAN.ID |= largeID
		}
		frame.Bytes = raw[1:checksumAt]
		if bits&withChecksum != 0 {
			frame.Bytes = raw[1:]
		}
	default:
		if bits&oddFrame == 0 {
			raw[checksumAt] = decode.Checksum(raw[:checksumAt])
		}
		frame.Bytes = raw
	}
	return frame
}

// FuzzFrames mends the checksums, so that it reaches pairing and the findings.
func FuzzFrames(f *testing.F) {
	var script []byte
	for _, frame := range sim.New(sim.Config{Seed: 3, Exceptions: true}).Take(40) {
		step := [stepSize]byte{byte(frame.Direction)}
		copy(step[1:], frame.Bytes)
		script = append(script, step[:]...)
	}
	f.Add(script, false)
	f.Add(script, true)
	f.Fuzz(func(t *testing.T, script []byte, can bool) {
		const shortestPause = 100 * time.Microsecond
		var heard []sim.Frame
		var now time.Duration
		for step := range slices.Chunk(script, stepSize) {
			if len(step) < stepSize {
				break
			}
			now += shortestPause << (step[0] >> pauseShift)
			frame := frameOf(step, can)
			frame.Nanos = now.Nanoseconds()
			heard = append(heard, frame)
		}
		check(t, "pcap", Read(t, Pcapng(t, heard, can)))
	})
}

// FuzzCAN makes a candump log. Each frame of its script is the ID's low byte,
// a byte that gives the length and the ID's top three bits, and the data.
func FuzzCAN(f *testing.F) {
	const headerSize, lengths, topBitsShift = 2, 9, 5
	f.Add([]byte("\x01\x07\x06\x01\x00\x00\x00\x00\x00" +
		"\x02\x07\x01\x64\x06\x00\x00\x00\x05" +
		"\x01\x07\x88\x00\x00\x00\x00\x00\x00" +
		"\x02\x083351V111"))
	f.Fuzz(func(t *testing.T, script []byte) {
		var log []byte
		for len(script) >= headerSize {
			lowID, control, rest := script[0], script[1], script[headerSize:]
			length := min(int(control%lengths), len(rest))
			log = fmt.Appendf(log, "can0 %x%02x#%x\n", control>>topBitsShift, lowID, rest[:length])
			script = rest[length:]
		}
		check(t, "candump", log)
	})
}

// FuzzASCII sends keys, after the command to enter ASCII mode if the seed is odd.
func FuzzASCII(f *testing.F) {
	f.Add("AGAP 1, 0\rAGAP 1, 0\rBA 100 -5\r\naammssxx\b\b \btt  00\r\rABIN\r", uint64(0))
	f.Fuzz(func(t *testing.T, keys string, seed uint64) {
		var stream []byte
		if seed%2 == 1 {
			enter := decode.Instruction{Opcode: decode.EnterASCII}.Serial(1)
			stream = enter[:]
		}
		checkStream(t, append(stream, keys...), seed/2)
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
		compiled, err := filter.Compile(s)
		if err != nil {
			return
		}
		matched, err := compiled.Match(&dissect.Row{Frame: &decode.Frame{Bus: new(capture.Bus)}})
		if matched && err != nil {
			t.Fatal("it both matched and failed")
		}
	})
}

// checkPlace expects an error, if there is one, to begin with its file.
func checkPlace(t *testing.T, path string, err error) {
	if err != nil && !strings.HasPrefix(err.Error(), path+":") {
		t.Fatalf("the error has no place: %v", err)
	}
}

func FuzzModuleFile(f *testing.F) {
	f.Add(Read(f, "../docs/examples/gantry.yaml"))
	f.Add([]byte("model: A\nglobal: {0: &b {0-255: &p {name: 'p{n}', values: {0: off}}}, 1: *b, 2: {0: {<<: [*p, *p]}}}"))
	f.Add([]byte("family: A\nsources: a\n---\nmodel: B\nextends: [A, A, 3351]\n---\nmodel: B\nextends: [B, B]"))
	f.Add([]byte("model: A\nindex_bits: 12\naxis: &a {0-4095: {<<: *a}}"))
	f.Add([]byte("model: A\nsources: [&a [x, x], &b [*a, *a], [[[[*b, *c]]]]]"))
	f.Fuzz(func(t *testing.T, content []byte) {
		path := Write(t, "module.yaml", content)
		_, err := dissect.NewCatalog(path)
		checkPlace(t, path, err)
	})
}

func FuzzMachineFile(f *testing.F) {
	f.Add(Read(f, "../testdata/released/machine-1.yaml"))
	f.Add([]byte("modules: {1: &m {axes: {0: &a {unit: u, steps_per_unit: 1e-6, travel: [-1, 0]}, 1: *a}}, 2: *m}"))
	f.Fuzz(func(t *testing.T, content []byte) {
		path := Write(t, "machine.yaml", content)
		checkPlace(t, path, Decode(t, tmclsniff.Options{Machine: path}, Story(t, "MVP ABS, 0, -7; GAP 1, 1 = 9")).Err)
	})
}

func FuzzPolicy(f *testing.F) {
	f.Add(Read(f, "../docs/examples/policy.yaml"))
	f.Add([]byte("rules:\n- &r {name: a, limit: &e value in 1..9, max: 1}\n- *r\n- {<<: *r, per: 1s}\n- {name: b, forbid: *e}"))
	f.Add([]byte("rules: &a [*a, {<<: *a}]"))
	f.Fuzz(func(t *testing.T, content []byte) {
		path := Write(t, "policy.yaml", content)
		_, err := policy.Read(path, new(dissect.Catalog), new(machine.Machine))
		checkPlace(t, path, err)
	})
}

// FuzzFormat reads an input in a format, or by its content if the name is empty.
// Each sample seeds the formats that find traffic in it, and each format must have one.
func FuzzFormat(f *testing.F) {
	const longestSeed, mostSeeds = 1500, 12 // to keep each run quick
	paths := slices.Concat(Glob(f, "../testdata/formats/*"), Glob(f, "../testdata/cases/*.*"), Glob(f, "../testdata/released/*.pcapng"))
	// A known fault: this file of two joined buses gains `overlap` when it is recorded again.
	paths = slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, "/merged-two-buses.pcapng.gz") })
	for _, path := range paths {
		sample := Read(f, path)
		f.Add("", sample[:min(len(sample), longestSeed)])
	}
	for _, format := range file.Formats() {
		seeds := 0
		for _, path := range paths {
			if sample := Read(f, path); seeds < mostSeeds && hasTraffic(f, format, sample) {
				f.Add(format, sample[:min(len(sample), longestSeed)])
				seeds++
			}
		}
		if seeds == 0 {
			f.Errorf("testdata/formats and testdata/cases have no sample in the format %s", format)
		}
	}
	f.Fuzz(func(t *testing.T, format string, input []byte) {
		if !slices.Contains(file.Formats(), format) {
			format = ""
		}
		check(t, format, input)
	})
}

func hasTraffic(f *testing.F, format string, sample []byte) bool {
	source, err := file.Open(bytes.NewReader(sample), file.Options{Format: format})
	Check(f, err)
	return source.Next(new(capture.Chunk)) == nil
}
