package decode

import (
	"cmp"
	"slices"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/input/canframe"
)

const (
	maxGlitch = 2 // noise this short cannot have been a frame

	// How many bytes of recent noise a frame makes up for.
	clearedByFrame  = 36
	clearedByDamage = 4
)

// bus is all that the decoder knows of one bus.
type bus struct {
	*capture.Bus
	decoder *Decoder
	now     capture.Time
	timeout int64
	hearing int64 // the time of the bytes being decided
	ended   bool
	decided queue // frames that have no number yet
	count   int64 // frames so far
	errors  int   // line errors that no frame carries yet

	knowledge
	waiting
	serialState
	cutState
	pasteState
	canState
}

func newBus(d *Decoder, described *capture.Bus) *bus {
	timeout := cmp.Or(d.options.ReplyTimeout, DefaultReplyTimeout)
	b := &bus{Bus: described, decoder: d, timeout: int64(timeout)}
	for i := range b.wires {
		b.wires[i] = wire{direction: capture.Direction(i), fresh: true}
	}
	if d.options.CANIDs != nil {
		b.givenRequests, b.givenReplies = d.options.CANIDs(described)
	}
	return b
}

func (b *bus) push(c *capture.Chunk) {
	if c.Record != nil && c.Record.Timeout > 0 && b.decoder.options.ReplyTimeout == 0 {
		b.timeout = int64(c.Record.Timeout)
	}
	b.errors += c.LineErrors
	switch c.Type {
	case capture.Idle:
		b.idle(c.Time)
	case capture.End:
		b.end()
	case capture.Gap:
		b.gap(c)
	case capture.Data:
		b.data(c)
	}
}

func (b *bus) data(c *capture.Chunk) {
	b.ended = false
	b.now = c.Time
	if c.CAN.Error && canframe.Overflowed(c.CAN.ID, c.Data) {
		b.overflow(c)
	}
	if c.Record != nil && b.replay(c) {
		return
	}
	if b.CAN {
		b.canFrame(c)
	} else if len(c.Data) > 0 {
		b.hear(c)
	}
}

func (b *bus) idle(now capture.Time) {
	if !now.Known() {
		b.hostGaveUp()
		return
	}
	if b.now.Clock == now.Clock && now.Nanos < b.now.Nanos {
		return
	}
	b.now = now
	if !b.CAN {
		b.quiet()
	}
}

func (b *bus) end() {
	b.drain()
	b.ended = true
}

// gap does not move the clock on first: the replies that seem overdue may be
// among what was lost.
func (b *bus) gap(c *capture.Chunk) {
	b.drain()
	b.noteGap(c)
	for i := range b.recent.len() {
		if q := b.recent.at(i); q.open {
			b.abandon(q)
		}
	}
	f := b.frame(c.Time, unmarked, nil)
	f.Kind = Gap
	f.Lost, f.Cause, f.Reason = c.Lost, c.Cause, c.Reason
	f.Record = c.Record
	b.accept(f)
	b.afterGap = b.count
}

// settled is the time before which the bus will produce no more frames.
func (b *bus) settled() int64 {
	settled := b.now.Nanos
	for i := range b.wires {
		if w := &b.wires[i]; !w.empty() {
			settled = min(settled, w.marks[0].time.Nanos)
		}
	}
	if b.Live {
		return max(settled, b.now.Nanos-maxLag)
	}
	return settled
}

// mayPrecede reports whether the bus may yet produce a frame before t.
func (b *bus) mayPrecede(t capture.Time) bool {
	if b.ended || b.decided.len() > 0 {
		return false
	}
	sharesClock := t.Known() && b.now.Clock == t.Clock
	return sharesClock && b.settled() < t.Nanos
}

func (b *bus) frame(t capture.Time, direction capture.Direction, raw []byte) *Frame {
	f := b.decoder.newFrame()
	f.Bus, f.bus = b.Bus, b
	f.Time = t
	f.Direction = direction
	if len(raw) == FrameSize { // a copy of a fixed size needs no call
		f.Raw = slices.Grow(f.Raw, FrameSize)[:FrameSize]
		*(*[FrameSize]byte)(f.Raw) = [FrameSize]byte(raw)
	} else {
		f.Raw = append(f.Raw, raw...)
	}
	f.LineErrors = b.errors
	b.errors = 0
	return f
}

// accept reads a frame whose kind and form are settled, and learns from it.
func (b *bus) accept(f *Frame) {
	b.hearing = f.Time.Nanos
	f.place = b.count + 1
	b.heardTX = b.heardTX || f.Direction == capture.TX
	switch f.Kind {
	case Request:
		readRequest(f)
		b.request(f)
	case Echo:
		readRequest(f)
		b.echoed(f)
	case Reply:
		b.readReply(f)
		b.reply(f)
	case Damaged:
		b.readDamaged(f)
		b.damaged(f)
		b.noteFragment(f)
	case Noise:
		b.noteFragment(f)
		b.noise = min(b.noise+len(f.Raw), maxRun)
		if len(f.Raw) > maxGlitch {
			b.disturbances++
		}
	case Gap:
		b.disturbances++
		b.latest, b.broken = nil, nil
	}
	if f.Kind != Noise {
		b.noise = max(0, b.noise-either(f.Kind == Damaged, clearedByDamage, clearedByFrame))
	}
	if !b.isRecord {
		b.weighPaste(f)
	}
	b.count++
	if len(b.decoder.buses) == 1 {
		b.decoder.append(f)
	} else {
		b.decided.push(f)
	}
}
