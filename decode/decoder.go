// Package decode finds TMCL frames in what was heard on a bus, and pairs
// replies with requests.
//
// A serial frame is nine bytes with no start marker, so a capture may begin
// in the middle of one. Every input byte comes back exactly once, in a frame
// or in a run of noise. The package opens no device and reads no clock: the
// same input gives the same frames, however it is split into chunks.
// docs/decoding.md explains the rules.
package decode

import (
	"math"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
)

// DefaultReplyTimeout is how long a request waits for its reply.
const DefaultReplyTimeout = 500 * time.Millisecond

const (
	untimedTimeout = 16 // frames, in input with no times
	// maxHeld limits the frames behind a waiting request, whatever the timeout.
	maxHeld = 1 << 15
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
	if f == nil || f.open && !f.bus.conclude(f, d.ready.len() > maxHeld) || f.last != nil && f.last.N == 0 {
		return nil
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
		var first *bus
		earliest := int64(math.MaxInt64)
		for _, b := range d.buses {
			if f := b.decided.first(); f != nil && (first == nil || f.Time.Nanos < earliest) {
				first, earliest = b, f.Time.Nanos
			}
		}
		if first == nil {
			return
		}
		for _, b := range d.buses {
			if b != first && b.mayPrecede(first.decided.first().Time) && first.decided.len() < maxHeld/8 {
				return
			}
		}
		d.append(first.decided.pop())
	}
}

func (d *Decoder) append(f *Frame) {
	d.count++
	if f.N = d.count; f.request != nil {
		f.Answers = f.request.N
	}
	d.ready.push(f)
}

// newFrame returns a blank frame that one holder has.
func (d *Decoder) newFrame() *Frame {
	if len(d.spare) == 0 {
		d.spare = append(d.spare, &Frame{Raw: make([]byte, 0, 16)})
	}
	f := d.spare[len(d.spare)-1]
	d.spare = d.spare[:len(d.spare)-1]
	raw := f.Raw[:0]
	*f = Frame{}
	f.Raw, f.Address, f.Host, f.Asked, f.alias, f.holders = raw, None, None, None, None, 1
	return f
}

func (d *Decoder) release(f *Frame) {
	if f.holders--; f.holders == 0 {
		d.spare = append(d.spare, f)
	}
}

// queue is a first-in, first-out list that reuses its memory.
type queue struct {
	ring       []*Frame // its length is a power of two
	head, size int
}

func (q *queue) len() int { return q.size }

func (q *queue) at(i int) *Frame { return q.ring[(q.head+i)&(len(q.ring)-1)] }

func (q *queue) first() *Frame {
	if q.size == 0 {
		return nil
	}
	return q.ring[q.head]
}

func (q *queue) pop() *Frame {
	f := q.ring[q.head]
	q.head, q.size = (q.head+1)&(len(q.ring)-1), q.size-1
	return f
}

func (q *queue) push(f *Frame) {
	if q.size == len(q.ring) {
		ring := make([]*Frame, max(16, 2*q.size))
		for i := range q.size {
			ring[i] = q.at(i)
		}
		q.ring, q.head = ring, 0
	}
	q.ring[(q.head+q.size)&(len(q.ring)-1)] = f
	q.size++
}
