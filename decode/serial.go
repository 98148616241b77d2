package decode

import (
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

const (
	// A silence counts as a pause if it is longer than a module tolerates
	// within a frame, or, for read times, than a USB adapter holds bytes back.
	// A pause is evidence and never cuts a frame, since adapters also split frames.
	wirePause = int64(5 * time.Millisecond)
	readPause = int64(25 * time.Millisecond)

	lookAheadWait = int64(50 * time.Millisecond)  // for the bytes after a frame
	frameWait     = int64(150 * time.Millisecond) // for the rest of a frame
	lineWait      = int64(10 * time.Second)       // for the next key of what may be a line
	typingWait    = int64(2 * time.Minute)        // for that, from a module known to be in ASCII mode

	maxBacklog = 256 // bytes on other wires that end the wait on this one
	// maxTwoPortBacklog is far more, since one adapter may deliver long before the other.
	maxTwoPortBacklog = 64 * maxBacklog
	maxRun            = 128 // bytes of noise in one row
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
	const bitsPerByte = 10 // with the start and stop bits
	if b.Baud <= 0 {
		return 0
	}
	return int64(n) * bitsPerByte * int64(time.Second) / int64(b.Baud)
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
	if b.wires[unmarked].empty() && !b.hasMarkedBytes() && b.chunks == 0 {
		return
	}
	for i := range b.wires {
		b.wires[i].pause()
	}
	b.draining = true
	b.settle()
	b.draining = false
	b.chunks = 0
	for i := range b.wires {
		b.wires[i].fresh = true
	}
}

// hasMarkedBytes reports whether any undecided bytes have a direction.
func (b *bus) hasMarkedBytes() bool {
	return !b.wires[capture.TX].empty() || !b.wires[capture.RX].empty()
}

// settle decides as many frames as the bytes so far allow.
func (b *bus) settle() {
	if !b.hasMarkedBytes() && b.Tap != capture.TwoPorts { // there is no order to choose
		w := &b.wires[unmarked]
		for !w.empty() {
			if !b.step(w) {
				return
			}
		}
		return
	}
	for w := b.nextWire(); w != nil; w = b.nextWire() {
		if !b.step(w) {
			return
		}
	}
}

// nextWire returns the wire whose undecided bytes came first.
func (b *bus) nextWire() *wire {
	var first *wire
	for i := range b.wires {
		w := &b.wires[i]
		if !w.empty() && (first == nil || w.marks[0].order < first.marks[0].order) {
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
	replyIsDue := b.pending(b.latest) && !b.latest.optional
	if replyIsDue && !answersAnother(rx, b.latest) || b.owesReply(first.marks[0].time) {
		proper = rx
	}
	at := first.marks[0].time.Nanos
	switch {
	case first == proper:
	case !proper.empty() && proper.marks[0].time.Nanos-at < readPause:
		return proper
	case proper.empty() && b.now.Nanos-at < readPause && !b.draining:
		return nil // its bytes may yet come
	}
	return first
}

// answersAnother reports whether the bytes waiting on rx are plainly the reply
// to some other request than q.
func answersAnother(rx *wire, q *Frame) bool {
	f := rx.bytes[rx.start:]
	if !isFrame(f) || Status(f[tmcl.AtStatus]) != OK {
		return false
	}
	return Opcode(f[tmcl.AtCommand]) != q.Opcode || f[tmcl.AtModule] != byte(q.Address)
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
	if backlog > either(b.Tap == capture.TwoPorts, maxTwoPortBacklog, maxBacklog) {
		return true
	}
	heard := w.markOf(end).time
	return heard.Known() && b.now.Nanos-heard.Nanos >= limit
}

// step decides the next frame on a wire, or reports false if it needs more bytes.
func (b *bus) step(w *wire) bool {
	if kind := b.usual(w); kind != Noise {
		b.emit(w, FrameSize, kind, Binary, false)
		return true
	}
	for ; ; w.scan++ {
		b.hearing = w.markOf(w.scan + 1).time.Nanos
		run := w.scan - w.start
		switch {
		case run >= maxRun+undecidedTail:
			b.flushRun(w, false)
			return true
		case run > 0 && w.pauseAt(w.scan):
			b.flushRun(w, true)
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
			if r.kind == Damaged && r.form == ASCII && b.resumes(w) { // the rest of a line
				b.emit(w, r.length, Noise, Binary, true)
				return true
			}
			b.emit(w, r.length, r.kind, r.form, false)
			return true
		}
	}
}

// emit makes a frame of the wire's next bytes.
func (b *bus) emit(w *wire, length int, kind Kind, form Form, edge bool) {
	first := &w.marks[0]
	isPacket := first.size == length && first.end == w.start+length
	var pause time.Duration
	if first.end < w.start+length && kind == Request && form == Binary {
		pause = b.pauseWithin(w)
	}
	raw, at := w.take(length)
	w.adrift = kind == Noise
	f := b.frame(at, w.direction, raw)
	f.Kind, f.Form = kind, form
	f.Edge = edge
	f.Pause = pause
	if isPacket {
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
		limit := either(w.isBoundary(w.scan), frameWait, lookAheadWait)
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
	seesNextFrame := len(rest) >= 2*FrameSize
	if !seesNextFrame && !w.pauseAt(end) && !b.waited(w, end, lookAheadWait) {
		return reading{}, needMore
	}
	mayBeStuck := allZero(rest) && w.direction != capture.TX
	if mayBeStuck && seesNextFrame && !isFrame(rest[FrameSize:]) {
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
	if r.kind == Reply && r.form == Binary && Opcode(rest[tmcl.AtCommand]) == tmcl.RAMDebug {
		return b.withSamples(w, r)
	}
	return r, found
}
