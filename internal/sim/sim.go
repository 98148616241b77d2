// Package sim simulates a TMCL bus whose true frames are known. The demo, the
// tests and the benchmarks all use it. It shares no code with the decoder.
//
// A Bus has a host that works at random, and a Rig has one that follows a
// test's script. The modules on both are those of package device.
package sim

import (
	"cmp"
	"math/rand/v2"
	"slices"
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
	// On a serial bus, these addresses have a fault throughout. Zero is none.
	WrongSumsTo int // the host leaves the address out of the checksum
	TwinAt      int // a second module answers at the same time
}

const (
	serialBaud, canBaud         = 115200, 1000000
	factoryAddress, factoryHost = 1, 2
	usualFaultEvery             = 20
	exceptionEvery              = 12 // turns, on average
)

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
	random  *rand.Rand
	modules []*module
	now     time.Duration
	count   int // of frames
	turns   int
	queue   []Frame
	lasting map[string]bool // the faults, for those that hold throughout
	// spoil, if set, is applied to the next frame in that direction.
	spoil [capture.RX + 1]func([]byte) []byte
	// unrecorded is set while the capture misses what is on the bus.
	unrecorded bool
}

// New returns a bus whose host first asks each module what it is.
func New(config Config) *Bus {
	b := newEmptyBus(config)
	if b.Modules == nil {
		b.Modules = []Module{{1, Stepper}, {3, Brushless}, {4, Servo}}
	}
	for _, placed := range b.Modules {
		b.modules = append(b.modules, b.newModule(placed))
	}
	for _, m := range b.modules {
		b.identify(m)
	}
	return b
}

func newEmptyBus(config Config) *Bus {
	b := &Bus{Config: config, random: rand.New(rand.NewPCG(config.Seed, 0)), lasting: map[string]bool{}}
	if b.CAN {
		b.Baud = cmp.Or(b.Baud, canBaud)
	}
	b.Baud = cmp.Or(b.Baud, serialBaud)
	b.Host = cmp.Or(b.Host, factoryHost)
	b.FaultEvery = cmp.Or(b.FaultEvery, usualFaultEvery)
	for _, fault := range b.Faults {
		b.lasting[fault] = true
	}
	return b
}

// Next returns the next frame. There always is one.
func (b *Bus) Next() Frame {
	for len(b.queue) == 0 {
		b.takeTurn()
	}
	f := b.queue[0]
	b.queue = slices.Delete(b.queue, 0, 1) // which keeps the storage
	return f
}

func (b *Bus) takeTurn() {
	b.turns++
	switch {
	case len(b.Faults) > 0 && b.turns%b.FaultEvery == 0:
		injected := b.turns/b.FaultEvery - 1
		b.inject(b.Faults[injected%len(b.Faults)])
	case b.Exceptions && b.oneIn(exceptionEvery):
		pick(b, exceptions)(b, pick(b, b.modules))
	default:
		b.routine()
	}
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

func (b *Bus) oneIn(n int) bool { return b.random.IntN(n) == 0 }

func pick[T any](b *Bus, choices []T) T { return choices[b.random.IntN(len(choices))] }
