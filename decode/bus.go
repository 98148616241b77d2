package decode

import (
	"cmp"
	"slices"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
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
	pairing
	serialState
	canState
}

func newBus(d *Decoder, described *capture.Bus) *bus {
	b := &bus{Bus: described, decoder: d, timeout: int64(cmp.Or(d.options.ReplyTimeout, DefaultReplyTimeout))}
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
		b.ended, b.now = false, c.Time
		switch {
		case c.Record != nil && b.replay(c):
		case b.CAN:
			b.canFrame(c)
		case len(c.Data) > 0:
			b.hear(c)
		}
	}
}

func (b *bus) idle(now capture.Time) {
	if b.now.Clock == now.Clock && now.Nanos < b.now.Nanos {
		return
	}
	if b.now = now; !b.CAN {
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
	for i := range b.recent.len() {
		if q := b.recent.at(i); q.open {
			b.abandon(q)
		}
	}
	f := b.frame(c.Time, 0, nil)
	f.Kind, f.Lost, f.Reason, f.Record = Gap, c.Lost, c.Reason, c.Record
	b.accept(f)
}

// settled is the time before which the bus will produce no more frames.
func (b *bus) settled() int64 {
	settled := b.now.Nanos
	for i := range b.wires {
		if w := &b.wires[i]; w.start < len(w.bytes) {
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
	return !b.ended && b.decided.len() == 0 && t.Known() && b.now.Clock == t.Clock && b.settled() < t.Nanos
}

func (b *bus) frame(t capture.Time, direction capture.Direction, raw []byte) *Frame {
	f := b.decoder.newFrame()
	f.Bus, f.bus, f.Time, f.Direction, f.Raw = b.Bus, b, t, direction, append(f.Raw, raw...)
	f.LineErrors, b.errors = b.errors, 0
	return f
}

// accept reads a frame whose kind and form are settled, and learns from it.
func (b *bus) accept(f *Frame) {
	b.hearing, f.place = f.Time.Nanos, b.count+1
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
	case Noise:
		b.noise = min(b.noise+len(f.Raw), maxRun)
		if len(f.Raw) > maxGlitch {
			b.disturbances++
		}
	case Gap:
		b.disturbances++
		b.latest, b.broken = nil, nil
	}
	if f.Kind != Noise {
		b.noise = max(0, b.noise-either(f.Kind == Damaged, 4, 36))
	}
	b.count++
	if len(b.decoder.buses) == 1 {
		b.decoder.append(f)
	} else {
		b.decided.push(f)
	}
}

// replay takes a frame from a recording as it is. It reports false if the
// record does not fit the bytes, which are then framed like any others.
func (b *bus) replay(c *capture.Chunk) bool {
	kind, form := slices.Index(kindNames[:], c.Record.Kind), slices.Index(formNames[:], c.Record.Form)
	if kind < 0 || form < 0 || !b.fits(c, Kind(kind), Form(form)) {
		return false
	}
	if b.chunks > 0 {
		b.drain()
	}
	f := b.frame(c.Time, c.Direction, c.Data)
	f.Kind, f.Form, f.CAN, f.Edge, f.Record, f.replayed = Kind(kind), Form(form), c.CAN, c.Record.Edge, c.Record, true
	if f.Kind == Event {
		f.Kind = Reply // its bytes make it an event again
	}
	// A request that only its reply proved takes the same path again, since
	// the pairs around it depend on that.
	if b.CAN && f.Kind == Request && !c.Record.Unanswered {
		if first, _ := b.classify(c.CAN.ID, c.Data); first == Foreign {
			f.Kind, f.proven = Foreign, true
		}
	}
	b.accept(f)
	f.Stored = c.Record.Stored // the download may have begun in an earlier file
	if f.Kind == Foreign {
		b.suspect(f)
	}
	return true
}

func (b *bus) fits(c *capture.Chunk, kind Kind, form Form) bool {
	data := c.Data
	switch kind {
	case Gap:
		return false
	case Foreign, Error:
		return b.CAN && form == Binary
	case Noise, Damaged:
		return !b.CAN && len(data) > 0 && form <= ASCII
	}
	switch {
	case form > ASCII && kind != Reply:
		return false
	case b.CAN:
		return form != ASCII && carriesTMCL(c.CAN, data)
	case form == ASCII:
		l := scanLine(data, true)
		return l.length == len(data) && l.kind != Noise && (l.kind == Reply) == (kind == Reply || kind == Event) && l.kind != Damaged
	}
	return len(data) >= FrameSize && (form == Version || serialframe.Sums(data))
}
