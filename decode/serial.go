package decode

import (
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
)

const (
	// A silence counts as a pause if it is longer than a module tolerates
	// within a frame, or, for read times, than a USB adapter holds bytes back.
	wirePause = int64(5 * time.Millisecond)
	readPause = int64(25 * time.Millisecond)

	lookAheadWait = int64(50 * time.Millisecond)  // for the bytes after a frame
	frameWait     = int64(150 * time.Millisecond) // for the rest of a frame
	lineWait      = int64(10 * time.Second)       // for the next key of what may be a line
	typingWait    = int64(2 * time.Minute)        // for that, from a module known to be in ASCII mode

	maxBacklog = 256 // bytes on other wires that end the wait on this one
	maxRun     = 128 // bytes of noise in one row
)

// serialState is the framer's part of a bus.
type serialState struct {
	wires    [3]wire // by direction
	chunks   int64
	draining bool
	heardTX  bool
	echoing  bool // the latest binary requests were echoed
	single   int  // how many requests in a row were heard just once
	scratch  []reading
}

// verdict is the answer to "does a frame begin here?".
type verdict uint8

const (
	notHere verdict = iota
	found
	needMore
)

func (b *bus) hear(c *capture.Chunk) {
	w := &b.wires[c.Direction]
	for i := range b.wires {
		if other := &b.wires[i]; other != w && b.Tap != capture.TwoPorts {
			other.pause()
		}
	}
	b.notePause(w, c.Time.Nanos-b.airTime(len(c.Data)))
	b.chunks++
	w.add(c, b.chunks)
	b.settle()
}

// airTime is how long n bytes take on the wire, or 0 if the rate is unknown.
func (b *bus) airTime(n int) int64 {
	if b.Baud <= 0 {
		return 0
	}
	return int64(n) * 10 * int64(time.Second) / int64(b.Baud)
}

func (b *bus) notePause(w *wire, silentUntil int64) {
	least := readPause
	if b.WireTimed {
		least = wirePause
	}
	if w.heardAt.Known() && silentUntil-w.heardAt.Nanos >= least {
		w.pause()
	}
}

// quiet lets time pass with nothing heard.
func (b *bus) quiet() {
	for i := range b.wires {
		b.notePause(&b.wires[i], b.now.Nanos)
	}
	b.settle()
}

// drain decides all that is left, as nothing will follow it.
func (b *bus) drain() {
	if b.wires[0].empty() && b.wires[1].empty() && b.wires[2].empty() && b.chunks == 0 {
		return
	}
	for i := range b.wires {
		b.wires[i].pause()
	}
	b.draining = true
	b.settle()
	b.draining, b.chunks = false, 0
	for i := range b.wires {
		b.wires[i].fresh = true
	}
}

// settle decides as many frames as the bytes so far allow.
func (b *bus) settle() {
	if w := &b.wires[0]; b.wires[capture.TX].empty() && b.wires[capture.RX].empty() && b.Tap != capture.TwoPorts {
		for !w.empty() && b.step(w) { // with no directions there is no order to choose
		}
		return
	}
	for w := b.nextWire(); w != nil && b.step(w); w = b.nextWire() {
	}
}

// nextWire returns the wire whose undecided bytes came first.
func (b *bus) nextWire() *wire {
	var first *wire
	for i := range b.wires {
		if w := &b.wires[i]; !w.empty() && (first == nil || w.marks[0].order < first.marks[0].order) {
			first = w
		}
	}
	if first == nil || b.Tap != capture.TwoPorts {
		return first
	}
	// Two adapters deliver with different delays, so a reply may be read before
	// its request. Where the times are that close, the protocol gives the order.
	tx, rx := &b.wires[capture.TX], &b.wires[capture.RX]
	proper := tx
	if q := b.latest; b.pending(q) && !q.optional && (rx.empty() || b.continues(rx, q)) {
		proper = rx
	}
	switch at := first.marks[0].time.Nanos; {
	case first == proper:
	case !proper.empty() && proper.marks[0].time.Nanos-at < readPause:
		return proper
	case proper.empty() && b.now.Nanos-at < readPause && !b.draining:
		return nil
	}
	return first
}

// continues reports whether the bytes waiting on rx are not plainly the reply
// to some other request than q.
func (b *bus) continues(rx *wire, q *Frame) bool {
	f := rx.bytes[rx.start:]
	return !isFrame(f) || f[3] == byte(q.Opcode) && f[1] == byte(q.Address) || Status(f[2]) != OK
}

// waited reports whether the wire's bytes up to end have waited long enough
// for what follows them.
func (b *bus) waited(w *wire, end int, limit int64) bool {
	if b.draining {
		return true
	}
	backlog := 0
	for i := range b.wires {
		if other := &b.wires[i]; other != w {
			backlog += len(other.bytes) - other.start
		}
	}
	m := w.markOf(end)
	return m.time.Known() && b.now.Nanos-m.time.Nanos >= limit || backlog > either(b.Tap == capture.TwoPorts, 64*maxBacklog, maxBacklog)
}

// step decides the next frame on a wire, or reports false if it needs more bytes.
func (b *bus) step(w *wire) bool {
	if kind := b.usual(w); kind != Noise {
		b.emit(w, FrameSize, kind, Binary, false)
		return true
	}
	for ; ; w.scan++ {
		b.hearing = w.markOf(w.scan + 1).time.Nanos
		switch run := w.scan - w.start; {
		case run > 0 && w.pauseAt(w.scan), run >= maxRun+2*FrameSize:
			b.flushRun(w, run < maxRun+2*FrameSize)
			return true
		case w.scan == len(w.bytes):
			if b.waited(w, w.scan, lookAheadWait) {
				b.flushRun(w, true)
				return true
			}
			return false
		}
		switch r, v := b.frameAt(w); v {
		case needMore:
			return false
		case found:
			b.flushRun(w, true)
			b.emit(w, r.length, r.kind, r.form, false)
			return true
		}
	}
}

func (b *bus) emit(w *wire, length int, kind Kind, form Form, edge bool) {
	first := &w.marks[0]
	isPacket := first.size == length && first.end == w.start+length
	raw, at := w.take(length)
	w.adrift = kind == Noise
	f := b.frame(at, w.direction, raw)
	if f.Kind, f.Form, f.Edge = kind, form, edge; isPacket {
		f.Record = first.record
	}
	b.accept(f)
}

// frameAt decides whether a frame begins at w.scan.
func (b *bus) frameAt(w *wire) (reading, verdict) {
	rest := w.bytes[w.scan:]
	if isAddressLetter(rest[0]) {
		if r, v := b.lineAt(w); v != notHere {
			return r, v
		}
	}
	if len(rest) < FrameSize {
		limit := lookAheadWait
		if w.scan == w.start && !w.adrift || w.pauseAt(w.scan) {
			limit = frameWait
		}
		if b.waited(w, len(w.bytes), limit) {
			return reading{}, notHere
		}
		return reading{}, needMore
	}
	if !serialframe.Sums(rest) {
		if _, points := b.special(rest); points == impossible {
			return reading{}, notHere
		}
	}
	end := w.scan + FrameSize
	if len(rest) < 2*FrameSize && !w.pauseAt(end) && !b.waited(w, end, lookAheadWait) {
		return reading{}, needMore
	}
	if allZero(rest) && w.direction != capture.TX && len(rest) >= 2*FrameSize && !isFrame(rest[FrameSize:]) {
		return reading{}, notHere // a stuck line needs no search
	}
	if len(rest) < lookAhead+FrameSize && !b.waited(w, end, lookAheadWait) {
		return reading{}, needMore
	}
	r, ok := b.bestChain(w)
	if !ok {
		return r, notHere
	}
	if r.kind == Request && b.repeats(w) && b.isEcho(w) {
		r.kind = Echo
	}
	if r.kind == Reply && r.form == Binary && rest[3] == byte(ramDebug) {
		return b.withSamples(w, r)
	}
	return r, found
}

// repeats reports whether the frame at w.scan is the latest request again,
// with nothing heard in between.
func (b *bus) repeats(w *wire) bool {
	q := b.latest
	return b.pending(q) && !q.hasEcho && string(q.Raw) == string(w.bytes[w.scan:w.scan+FrameSize]) &&
		(q.place == b.count || w.direction == capture.RX)
}

// isEcho tells an adapter's echo from a retry. With no direction to go by, it
// is an echo only if it comes at once and the requests around it are doubled too.
func (b *bus) isEcho(w *wire) bool {
	q := b.latest
	if q.Direction != w.direction {
		return w.direction == capture.RX
	}
	at := w.markOf(w.scan + FrameSize).time
	if w.direction == capture.TX || at.Known() && at.Nanos-q.Time.Nanos > readPause+b.airTime(FrameSize) {
		return false
	}
	f := w.bytes[w.scan+FrameSize:]
	switch {
	case b.echoing:
		return true
	case !isFrame(f) || f[3] != byte(q.Opcode) || Status(f[2]) != OK:
		return false
	case len(f) >= 3*FrameSize:
		return isFrame(f[FrameSize:]) && string(f[FrameSize:2*FrameSize]) == string(f[2*FrameSize:3*FrameSize])
	}
	// The next request is too far off to be seen, so go by those before.
	secondReply := isFrame(f[FrameSize:]) && string(f[:4]) == string(f[FrameSize:FrameSize+4])
	return b.single < 2 && !secondReply && at.Known() && at.Nanos-q.Time.Nanos < 2*wirePause+b.airTime(FrameSize) &&
		w.markOf(w.scan+2*FrameSize).time.Nanos > q.Time.Nanos
}

// withSamples extends the reply to command 142, type 22, by the samples and
// CRC that an evaluation board sends after it over USB.
func (b *bus) withSamples(w *wire, r reading) (reading, verdict) {
	const bulkRead, maxLength = 22, 256
	f, q := w.bytes[w.scan:], b.latest
	length := FrameSize + 4*int(f[7]) + 4
	if !b.pending(q) || q.Opcode != ramDebug || q.Type != bulkRead || Status(f[2]) != OK || f[4]|f[5]|f[6] != 0 || length > maxLength {
		return r, found
	}
	if len(f) < max(length, 2*FrameSize) && !b.waited(w, len(w.bytes), lookAheadWait) {
		return r, needMore
	}
	if next := f[FrameSize:]; len(f) >= length && (!isFrame(next) || !b.asked[next[0]] || b.requestPoints(next, 0) < 0) {
		r.length = length
	}
	return r, found
}
