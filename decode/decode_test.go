package decode_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// seen is what the tests compare of a frame.
type seen struct {
	kind    string
	raw     string
	answers int64
}

func collect(d *decode.Decoder, frames []seen) []seen {
	for f := d.Next(); f != nil; f = d.Next() {
		frames = append(frames, seen{f.Kind.String(), string(f.Raw), f.Answers})
	}
	return frames
}

func decodeChunks(chunks []capture.Chunk) (frames []seen) {
	d := decode.NewDecoder(decode.Options{})
	for i := range chunks {
		d.Push(&chunks[i])
		frames = collect(d, frames)
	}
	d.Finish()
	return collect(d, frames)
}

func split(stream []byte, size func() int) (chunks []capture.Chunk) {
	bus := new(capture.Bus)
	for len(stream) > 0 {
		n := min(size(), len(stream))
		chunks = append(chunks, capture.Chunk{Bus: bus, Data: stream[:n]})
		stream = stream[n:]
	}
	return chunks
}

func decodeBytes(stream []byte) []seen {
	return decodeChunks(split(stream, func() int { return 4096 }))
}

func modulesAt(addresses ...int) (modules []sim.Module) {
	models := []*sim.Model{sim.Stepper, sim.Brushless, sim.Servo}
	for i, address := range addresses {
		modules = append(modules, sim.Module{Address: address, Model: models[i%len(models)]})
	}
	return modules
}

func span(first, last int) (numbers []int) {
	for n := first; n <= last; n++ {
		numbers = append(numbers, n)
	}
	return numbers
}

var buses = map[string]sim.Config{
	"usual":            {},
	"31 modules":       {Modules: modulesAt(span(1, 31)...), Host: 40},
	"module at host":   {Modules: modulesAt(1, 2, 3, 4, 5, 6)},
	"letters":          {Modules: modulesAt('A', 'G', 'a', 'V', ' '), Host: 'B'},
	"statuses":         {Modules: modulesAt(100, 101, 128, 1, 6), Host: 4},
	"line ends":        {Modules: modulesAt('\r', '\n', '\b', 1), Host: 255},
	"host is a status": {Modules: modulesAt(1, 3, 255), Host: 100},
}

func matchTruth(t *testing.T, got []seen, truth []sim.Frame) {
	t.Helper()
	for i, f := range truth {
		want := seen{f.Kind, string(f.Bytes), int64(f.Answers)}
		if i >= len(got) || got[i] != want {
			t.Fatalf("frame %d: got %x, want %s %x answering %d\nafter %x",
				f.N, got[min(i, len(got)-1)], f.Kind, f.Bytes, f.Answers, sim.Bytes(truth[max(0, i-3):i]))
		}
	}
}

func TestHealthyBusesDecodeExactly(t *testing.T) {
	for name, config := range buses {
		for seed := range uint64(6) {
			config.Seed = seed
			config.Exceptions = true
			truth := sim.New(config).Take(4000)
			t.Run(fmt.Sprint(name, "/bytes/", seed), func(t *testing.T) {
				matchTruth(t, decodeBytes(sim.Bytes(truth)), truth)
			})
			for _, can := range []bool{false, true} {
				t.Run(fmt.Sprint(name, "/timed/", can, seed), func(t *testing.T) {
					config := config
					config.CAN = can
					truth := sim.New(config).Take(4000)
					var chunks []capture.Chunk
					bus := &capture.Bus{CAN: can}
					for _, f := range truth {
						chunks = append(chunks, f.Chunk(bus, capture.Time{Clock: capture.Relative}))
					}
					matchTruth(t, decodeChunks(chunks), truth)
				})
			}
		}
	}
}

func TestDamagedBuses(t *testing.T) {
	const leastFound = 0.998 // of the intact frames
	const mostInvented = 20
	for name, config := range buses {
		config.Seed = 7
		config.Damage = 0.1
		truth := sim.New(config).Take(20000)
		stream := sim.Bytes(truth)
		got := decodeBytes(stream)
		intact := map[int]seen{} // by offset
		offset := 0
		for _, f := range truth {
			if f.Kind != "damaged" {
				intact[offset] = seen{kind: f.Kind, raw: string(f.Bytes)}
			}
			offset += len(f.Bytes)
		}
		var joined []byte
		found, invented := 0, 0
		for _, f := range got {
			want, wasSent := intact[len(joined)]
			if wasSent && want.kind == f.kind && want.raw == f.raw {
				found++
			} else if !wasSent && f.kind != "damaged" && f.kind != "noise" {
				invented++
			}
			joined = append(joined, f.raw...)
		}
		if !bytes.Equal(joined, stream) {
			t.Errorf("%s: the frames do not add up to the input", name)
		}
		if float64(found) < leastFound*float64(len(intact)) || invented > mostInvented {
			t.Errorf("%s: found %d of %d and invented %d", name, found, len(intact), invented)
		}
	}
}

func TestSplitsDoNotMatter(t *testing.T) {
	for seed := range uint64(20) {
		stream := sim.Bytes(sim.New(sim.Config{Seed: seed, Exceptions: true, Damage: 0.2}).Take(2000))[seed:]
		whole := decodeBytes(stream)
		random := rand.New(rand.NewPCG(seed, 1))
		for _, most := range []int{1, 5, 70} {
			chunks := split(stream, func() int { return 1 + random.IntN(most) })
			if !slices.Equal(decodeChunks(chunks), whole) {
				t.Fatalf("seed %d: reads of up to %d bytes give other frames", seed, most)
			}
		}
	}
}

func TestAnyOneFrameDecodesAlone(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		in := decode.Instruction{
			Opcode: decode.Opcode(1 + random.IntN(255)),
			Type:   uint8(random.Uint32()),
			Motor:  uint8(random.Uint32()),
			Value:  int32(random.Uint32()),
		}
		frame := in.Serial(uint8(random.Uint32()))
		got := decodeBytes(frame[:])
		if len(got) != 1 || got[0].kind == "noise" || got[0].kind == "damaged" {
			t.Fatalf("% X gives %x", frame, got)
		}
	}
}

// timeline plays "MILLISECONDS DIRECTION HEX" lines, or just a time for idling,
// and returns the kinds that have come out after each.
func timeline(t *testing.T, bus *capture.Bus, steps ...string) string {
	d := decode.NewDecoder(decode.Options{})
	directions := map[string]capture.Direction{"tx": capture.TX, "rx": capture.RX}
	var log []string
	for _, step := range steps {
		words := append(strings.SplitN(step, " ", 3), "", "")
		at, err := time.ParseDuration(words[0] + "ms")
		Check(t, err)
		c := capture.Chunk{Bus: bus, Time: capture.Time{Nanos: int64(at), Clock: capture.Wall}, Data: Hex(t, words[2])}
		c.Direction = directions[words[1]]
		if words[1] == "" {
			c.Type = capture.Idle
		}
		d.Push(&c)
		var kinds []string
		for _, f := range collect(d, nil) {
			kinds = append(kinds, strings.TrimSuffix(fmt.Sprint(f.kind, ">", f.answers), ">0"))
		}
		log = append(log, strings.Join(kinds, " "))
	}
	return strings.Join(log, "|")
}

func TestSilenceSettles(t *testing.T) {
	const poll, answer = "01 06 01 00 00 00 00 00 08", "02 01 64 06 00 00 00 0A 77"
	for name, c := range map[string]struct {
		tap   capture.Tap
		steps []string
		want  string
	}{
		"an exchange": {
			steps: []string{"0 - " + poll, "2 - " + answer, "20", "53"},
			want:  "|||request reply>1",
		},
		"no reply": {
			steps: []string{"0 - " + poll, "490", "510"},
			want:  "||request",
		},
		"garbage": {
			steps: []string{"0 - 95 E7 13 F2 01 02 03 04 05 06 07", "55"},
			want:  "|noise",
		},
		"a frame split by USB": {
			steps: []string{"0 - " + poll, "2 - 02 01 64 06", "80", "90 - 00 00 00 0A 77", "145"},
			want:  "||||request reply>1",
		},
		"a line typed by hand": {
			steps: []string{"0 - 41", "900", "1000 - 4D5354", "4000", "4001 - 2030 0D", "4600"},
			want:  "|||||request",
		},
		"reply read first": {
			tap:   capture.TwoPorts,
			steps: []string{"0 rx " + answer, "9 tx " + poll, "70"},
			want:  "||request reply>1",
		},
		"two ports, in batches": {
			tap:   capture.TwoPorts,
			steps: []string{"0 tx " + poll + poll, "9 rx " + answer + answer, "70"},
			want:  "||request reply>1 request reply>3",
		},
	} {
		Equal(t, name, timeline(t, &capture.Bus{Live: true, Tap: c.tap}, c.steps...), c.want)
	}
}

func TestEndlessLineIsCut(t *testing.T) {
	const longestRow = 160 // about 128 bytes, and the tail that was kept back
	got := decodeBytes([]byte("AGAP" + strings.Repeat(" ", 5000) + "AMST 0\r"))
	for _, f := range got[:len(got)-1] {
		if f.kind != "noise" || len(f.raw) > longestRow {
			t.Fatalf("got %s of %d bytes", f.kind, len(f.raw))
		}
	}
	Equal(t, "the next line", got[len(got)-1], seen{kind: "request", raw: "AMST 0\r"})
}
