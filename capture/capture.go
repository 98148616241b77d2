// Package capture defines what is heard on a bus, before it has any meaning.
//
// A [Source] yields [Chunk] values and has no way to send. The back ends are
// the subpackages serial, socketcan, tcp and file.
package capture

import "github.com/tmclsniff/tmclsniff/pcap"

// Source yields the chunks of one input.
type Source interface {
	// Next fills c, whose Data is good until the next call. It returns io.EOF
	// at the end. A live source returns every few milliseconds, with an Idle
	// chunk if it heard nothing, and ends when its context does.
	Next(c *Chunk) error
	Close() error
}

// Type says what a chunk holds.
type Type uint8

// The types of chunk.
const (
	Data Type = iota // serial bytes split anywhere, or one CAN frame
	Gap              // the capture lost data here
	Idle             // nothing more was heard up to Time; with no Time, until the host gave up waiting
	End              // the bus has no more input
)

// Chunk is one piece of input.
type Chunk struct {
	Type       Type
	Direction  Direction // in a Gap: RX if no reply can be heard until the next Gap
	Bus        *Bus
	Time       Time // when the last byte arrived
	Data       []byte
	CAN        CANHeader
	LineErrors int    // framing and parity errors since the chunk before
	Lost       int64  // in a Gap: bytes or CAN frames lost, or 0 if unknown
	Cause      Cause  // in a Gap: why it is there
	Reason     string // in a Gap: the same in words, for people
	// Record is set if the chunk comes from a recording. It is then one whole
	// frame, unless the record has no kind.
	Record *pcap.Record
}

// Bus describes a bus. Chunks of one bus share one pointer.
type Bus struct {
	Name      string
	CAN       bool
	Baud      int  // bits per second, or 0 if unknown
	Live      bool // the source reports idle time
	WireTimed bool // times were taken on the wire, not when a program read the bytes
	Tap       Tap
}

// Tap says how a serial link is tapped, where that matters for decoding.
type Tap uint8

// The kinds of tap. Zero is one port that hears all traffic.
const (
	OneWire  Tap = iota + 1 // only one direction is heard
	TwoPorts                // each direction has its own port, so their order is uncertain
)

// String returns the name that recordings use, or "" for zero.
func (t Tap) String() string { return [...]string{"", "one-wire", "two-ports"}[t] }

// Direction says who sent the bytes. Zero means that the source does not say.
type Direction uint8

// The directions.
const (
	TX Direction = iota + 1 // from the host
	RX                      // to the host
)

// String returns "tx", "rx" or "".
func (d Direction) String() string { return [...]string{"", "tx", "rx"}[d] }

// Clock says what a time counts from.
type Clock uint8

// The clocks.
const (
	NoClock  Clock = iota // the input has no times
	Relative              // some moment in the input
	Wall                  // 1970, in UTC
)

// String returns the name that recordings use.
func (c Clock) String() string { return [...]string{"none", "relative", "wall"}[c] }

// Time is a time as far as the input has one.
type Time struct {
	Nanos int64
	Clock Clock
}

// Known reports whether there is a time.
func (t Time) Known() bool { return t.Clock != NoClock }

// CANHeader is a CAN frame without its data.
type CANHeader struct {
	ID       uint32 // in an error frame, SocketCAN's error class bits
	Extended bool   // the ID has 29 bits
	Remote   bool
	Error    bool
	FD       bool
}
