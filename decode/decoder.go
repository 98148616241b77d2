// Package decode finds TMCL frames in what was heard on a bus, and pairs
// replies with requests.
//
// A serial frame is nine bytes with no start marker, so a capture may begin
// in the middle of one. Every input byte comes back exactly once, in a frame
// or in a run of noise. The package opens no device and reads no clock: the
// same input gives the same frames, however it is split into chunks.
// docs/decoding.md outlines the method.
package decode

import (
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
)

// DefaultReplyTimeout is how long a request waits for its reply.
const DefaultReplyTimeout = 500 * time.Millisecond

const (
	untimedTimeout = 16 // frames, in input with no times
	// maxHeld limits the frames behind a waiting request, whatever the timeout.
	maxHeld = 1 << 15
	// maxUnordered limits the frames of one bus that wait for a slower one.
	maxUnordered = maxHeld / 8
	// maxLag limits how long undecided bytes on a live bus hold up
	// timeouts and other buses.
	maxLag = int64(200 * time.Millisecond)
)

// Options adjusts a Decoder. The zero value is good.
type Options struct {
	// ReplyTimeout is by default the recording's, or else DefaultReplyTimeout.
	ReplyTimeout time.Duration
	// MaxHold, if set, passes a waiting request on after this long with the
	// outcome Unknown. Its reply is then Late.
	MaxHold time.Duration
	// CANIDs returns the IDs that requests and replies use on a bus. Where it
	// gives none, they are learned from the traffic.
	CANIDs func(*capture.Bus) (requests, replies []uint32)
}

// Decoder turns chunks into frames. Call Push, then Next until it returns nil.
type Decoder struct {
	options Options
	buses   []*bus
	ready   queue // numbered frames, in order
	lent    *Frame
	spare   []*Frame
	count   int64
}

// NewDecoder returns a decoder for any number of buses.
func NewDecoder(options Options) *Decoder { return &Decoder{options: options} }

// Push takes the next chunk and keeps no reference to its data.
func (d *Decoder) Push(c *capture.Chunk) {
	b := d.bus(c.Bus)
	b.push(c)
	if len(d.buses) > 1 && c.Time.Known() {
		// In a file, time passes for the quiet buses too. A live bus has to
		// say so itself, since its reader may be behind.
		for _, other := range d.buses {
			if other != b && !other.Live && other.now.Clock == c.Time.Clock {
				other.idle(c.Time)
			}
		}
	}
	d.number()
}

// Finish ends the input, so that Next gives all that is left.
func (d *Decoder) Finish() {
	for _, b := range d.buses {
		b.end()
	}
	d.number()
}

// Next returns the next frame, or nil if that needs more input. A request
// comes once its outcome is known, and holds later frames back until then.
// The frame is good until the next call of any method.
func (d *Decoder) Next() *Frame {
	if d.lent != nil {
		d.release(d.lent)
		d.lent = nil
	}
	f := d.ready.first()
	if f == nil {
		return nil
	}
	if f.open && !f.bus.conclude(f, d.ready.len() > maxHeld) {
		return nil
	}
	isBroken := f.Kind == Noise || f.Kind == Damaged
	if isBroken && f.bus.mayYetBeCut(f) && d.ready.len() <= maxHeld {
		return nil
	}
	if f.last != nil && f.last.N == 0 {
		return nil // its reply has no number yet, since another bus is behind
	}
	d.lent = d.ready.pop()
	f.passed = true
	return f
}

func (d *Decoder) bus(described *capture.Bus) *bus {
	for _, b := range d.buses {
		if b.Bus == described {
			return b
		}
	}
	b := newBus(d, described)
	d.buses = append(d.buses, b)
	return b
}

// number moves decided frames on in the order of their times, as far as no
// other bus may yet produce an earlier one.
func (d *Decoder) number() {
	for len(d.buses) > 1 {
		first := d.earliest()
		if first == nil || d.mustWait(first) {
			return
		}
		d.append(first.decided.pop())
	}
}

// earliest returns the bus with the earliest decided frame, or nil.
func (d *Decoder) earliest() (first *bus) {
	var at int64
	for _, b := range d.buses {
		f := b.decided.first()
		if f != nil && (first == nil || f.Time.Nanos < at) {
			first, at = b, f.Time.Nanos
		}
	}
	return first
}

// mustWait reports whether another bus may yet produce a frame before first's.
func (d *Decoder) mustWait(first *bus) bool {
	if first.decided.len() >= maxUnordered {
		return false
	}
	for _, b := range d.buses {
		if b != first && b.mayPrecede(first.decided.first().Time) {
			return true
		}
	}
	return false
}

func (d *Decoder) append(f *Frame) {
	d.count++
	f.N = d.count
	if f.request != nil {
		f.Answers = f.request.N
	}
	d.ready.push(f)
}

// newFrame returns a blank frame that one holder has.
func (d *Decoder) newFrame() *Frame {
	const usualSize = 16 // bytes
	if len(d.spare) == 0 {
		d.spare = append(d.spare, &Frame{Raw: make([]byte, 0, usualSize)})
	}
	f := d.spare[len(d.spare)-1]
	d.spare = d.spare[:len(d.spare)-1]
	raw := f.Raw[:0]
	*f = Frame{}
	f.Raw = raw
	f.Address, f.Host = None, None
	f.Asked, f.alias = None, None
	f.holders = 1
	return f
}

func (d *Decoder) release(f *Frame) {
	f.holders--
	if f.holders == 0 {
		d.spare = append(d.spare, f)
	}
}
