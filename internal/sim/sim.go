// Package sim simulates a TMCL bus whose true frames are known. The demo, the
// tests and the benchmarks all use it. It shares no code with the decoder.
package sim

import (
	"encoding/binary"
	"math/rand/v2"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
)

// Config describes a bus. The same config always gives the same traffic.
type Config struct {
	Seed    uint64
	CAN     bool
	Baud    int           // default 115200, or 1 Mbit/s on CAN
	Pause   time.Duration // between exchanges
	Host    int           // default 2
	Modules []Module      // default: one of each model
	// Exceptions mixes in every legal exception to one reply for each request.
	Exceptions bool
	// Faults are finding codes. Their causes are injected in turn, one every
	// FaultEvery exchanges (default 20), or throughout if they are of that kind.
	Faults     []string
	FaultEvery int
	Damage     float64 // the share of serial frames that are broken at random
}

// Frame is something that was on the bus.
type Frame struct {
	Nanos     int64 // when it ended, from the start
	Direction capture.Direction
	CAN       capture.CANHeader
	Bytes     []byte
	Kind      string // as rows spell it
	N         int    // from 1
	Answers   int    // in a reply, the N of its request if that is intact
}

// Bus is a running simulation.
type Bus struct {
	Config
	random    *rand.Rand
	modules   []*module
	now       int64
	count     int
	exchanges int
	queue     []Frame
	always    map[string]bool
	// spoil, if set, is applied to the next frame in that direction.
	spoil [capture.RX + 1]func([]byte) []byte
}

// New returns a bus whose host first asks each module what it is.
func New(config Config) *Bus {
	b := &Bus{Config: config, random: rand.New(rand.NewPCG(config.Seed, 0)), always: map[string]bool{}}
	if b.Baud == 0 {
		if b.Baud = 115200; b.CAN {
			b.Baud = 1000000
		}
	}
	if b.Host == 0 {
		b.Host = 2
	}
	if b.FaultEvery == 0 {
		b.FaultEvery = 20
	}
	if b.Modules == nil {
		b.Modules = []Module{{1, Stepper}, {3, Brushless}, {4, Servo}}
	}
	for _, fault := range b.Faults {
		b.always[fault] = true
	}
	for _, m := range b.Modules {
		b.modules = append(b.modules, newModule(m))
	}
	for _, m := range b.modules {
		b.identify(m)
	}
	return b
}

// Next returns the next frame. There always is one.
func (b *Bus) Next() Frame {
	for len(b.queue) == 0 {
		b.exchanges++
		switch turn := b.exchanges / b.FaultEvery; {
		case len(b.Faults) > 0 && b.exchanges%b.FaultEvery == 0:
			b.inject(b.Faults[(turn-1)%len(b.Faults)])
		case b.Exceptions && b.random.IntN(12) == 0:
			b.exception()
		default:
			b.routine()
		}
	}
	f := b.queue[0]
	b.queue = b.queue[1:]
	return f
}

// Take returns at least n frames, and ends with a whole exchange.
func (b *Bus) Take(n int) []Frame {
	var frames []Frame
	for len(frames) < n || len(b.queue) > 0 {
		frames = append(frames, b.Next())
	}
	return frames
}

// Bytes joins frames into the stream that a serial tap hears.
func Bytes(frames []Frame) []byte {
	var stream []byte
	for _, f := range frames {
		stream = append(stream, f.Bytes...)
	}
	return stream
}

func (b *Bus) wait(d time.Duration) { b.now += int64(d) }

// put adds bytes to the bus, and returns their N.
func (b *Bus) put(kind string, direction capture.Direction, id int, data []byte) int {
	bits := 10 * len(data)
	if b.CAN {
		bits = 47 + 8*len(data)
	}
	b.now += int64(bits) * int64(time.Second) / int64(b.Baud)
	if data = b.heard(direction, data); len(data) == 0 && kind != "gap" {
		return 0
	}
	b.count++
	b.queue = append(b.queue, Frame{Nanos: b.now, Direction: direction, CAN: capture.CANHeader{ID: uint32(id)}, Bytes: data, Kind: kind, N: b.count})
	return b.count
}

// send adds a frame in its serial form, and returns its N, or 0 if it was broken.
func (b *Bus) send(kind string, direction capture.Direction, first int, frame []byte, answers int) int {
	if b.CAN {
		frame = frame[1:8]
	}
	spoil := b.spoil[direction]
	if b.spoil[direction] = nil; b.Damage > 0 && b.random.Float64() < b.Damage {
		spoil = b.damage
	}
	if spoil != nil {
		b.put("damaged", direction, first, spoil(frame))
		return 0
	}
	n := b.put(kind, direction, first, frame)
	if n != 0 {
		b.queue[len(b.queue)-1].Answers = answers
	}
	return n
}

func frame(a, b, c, d, value int) []byte {
	f := binary.BigEndian.AppendUint32([]byte{byte(a), byte(b), byte(c), byte(d)}, uint32(value))
	return append(f, sum(f))
}

func sum(f []byte) (total byte) {
	for _, c := range f[:8] {
		total += c
	}
	return total
}

// command is a request without its address.
type command struct{ opcode, typ, motor, value int }

// ask sends a request, and returns its N, or 0 if it was broken.
func (b *Bus) ask(address int, c command) int {
	b.wait(b.Pause + 200*time.Microsecond)
	f := frame(address, c.opcode, c.typ, c.motor, c.value)
	n := b.send("request", capture.TX, address, f, 0)
	if b.always["echo"] {
		b.put("echo", capture.RX, address, f)
	}
	return n
}

func (b *Bus) think() { b.wait(time.Duration(300+b.random.IntN(300)) * time.Microsecond) }

func (b *Bus) answer(asked, address, status, opcode, value int) {
	b.think()
	b.send("reply", capture.RX, b.Host, frame(b.Host, address, status, opcode, value), asked)
}

// exchange sends a request and lets the module answer as it would.
func (b *Bus) exchange(m *module, c command) {
	if asked := b.ask(m.Address, c); b.understood(asked) {
		b.answer(asked, m.Address, ok, c.opcode, m.run(c, b.now))
	} else if b.random.IntN(2) == 0 && !b.always["hex-as-text"] {
		b.answer(0, m.Address, wrongChecksum, 0, 0)
	}
}

// understood reports whether the module heard the request with this N intact.
func (b *Bus) understood(asked int) bool {
	return asked != 0 && !b.always["host-checksum"] || b.always["one-way"]
}

func (b *Bus) identify(m *module) {
	asked := b.ask(m.Address, command{opcode: getVersion})
	if b.think(); b.understood(asked) {
		// The text has no checksum, so damage to it could not be seen.
		text := []byte(m.Model.version)
		if !b.CAN {
			text = append([]byte{byte(b.Host)}, text...)
		}
		if b.put("reply", capture.RX, b.Host, text) != 0 {
			b.queue[len(b.queue)-1].Answers = asked
		}
	}
}

func (b *Bus) anyModule() *module { return b.modules[b.random.IntN(len(b.modules))] }

// routine is a host's usual work: mostly polls, some moves and settings.
func (b *Bus) routine() {
	m := b.anyModule()
	axis := b.random.IntN(m.Model.motors)
	switch roll := b.random.IntN(20); {
	case roll < 2 && m.Model.rotates:
		b.exchange(m, command{ror, 0, axis, 50 * b.random.IntN(40)})
	case roll < 2:
		b.exchange(m, command{mvp, 0, axis, 1000 * (b.random.IntN(200) - 50)})
	case roll < 3:
		s := m.Model.settings[b.random.IntN(len(m.Model.settings))]
		b.exchange(m, command{sap, s[0], axis, s[1]})
	default:
		b.exchange(m, command{gap, m.Model.polls[b.random.IntN(len(m.Model.polls))], axis, 0})
	}
}
