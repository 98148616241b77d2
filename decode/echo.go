package decode

import (
	"bytes"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// repeats reports whether the frame at w.scan is the latest request again,
// with nothing heard in between.
func (b *bus) repeats(w *wire) bool {
	q := b.latest
	if !b.pending(q) || q.hasEcho {
		return false
	}
	comesNext := q.place == b.count || w.direction == capture.RX
	return comesNext && bytes.Equal(q.Raw, w.bytes[w.scan:w.scan+FrameSize])
}

// isEcho tells an adapter's echo from a retry. With no direction to go by, it
// is an echo only if it comes at once and the requests around it are doubled too.
func (b *bus) isEcho(w *wire) bool {
	q := b.latest
	if q.Direction != w.direction || w.direction == capture.TX {
		return w.direction == capture.RX
	}
	at := w.markOf(w.scan + FrameSize).time
	delay := at.Nanos - q.Time.Nanos - b.airTime(FrameSize)
	if at.Known() && delay > readPause {
		return false
	}
	if b.echoing {
		return true
	}
	reply := w.bytes[w.scan+FrameSize:]
	isAnswered := isFrame(reply) && Opcode(reply[tmcl.AtCommand]) == q.Opcode && Status(reply[tmcl.AtStatus]) == OK
	if !isAnswered {
		return false
	}
	next := reply[FrameSize:]
	if len(next) >= 2*FrameSize {
		return isFrame(next) && bytes.Equal(next[:FrameSize], next[FrameSize:2*FrameSize])
	}
	// The next request is too far off to be seen, so go by those before.
	const enoughSingles = 2 // to show that the adapter does not echo
	isAnsweredTwice := isFrame(next) && bytes.Equal(reply[:headerSize], next[:headerSize])
	if b.single >= enoughSingles || isAnsweredTwice {
		return false
	}
	cameAtOnce := at.Known() && delay < 2*wirePause
	timesAreFine := w.markOf(w.scan+2*FrameSize).time.Nanos > q.Time.Nanos // they tell the reply from the request
	return cameAtOnce && timesAreFine
}

// isLineEcho tells a module's echo of the latest line from a retry.
func (b *bus) isLineEcho(w *wire, l line, m *module) bool {
	q := b.latest
	if q == nil || q.Form != ASCII {
		return false
	}
	isSameLine := q.Address == l.address && q.Instruction == l.instruction
	if !isSameLine || q.hasEcho || q.Outcome == Answered {
		return false
	}
	if q.Direction != w.direction || w.direction == capture.TX {
		return w.direction == capture.RX
	}
	if at := w.markOf(w.scan + l.length).time; at.Known() {
		return at.Nanos-q.Time.Nanos < frameWait+b.airTime(l.length)
	}
	return !m.mute
}

// noteDoubling learns from the request before q whether the adapter echoes.
func (b *bus) noteDoubling(before, q *Frame) {
	if before.Form == Binary && !before.hasEcho {
		b.echoing = false
		b.single++
	}
	isRepeated := before.place == b.count && bytes.Equal(before.Raw, q.Raw)
	if before.hasEcho || isRepeated {
		b.single = 0
	}
}

func (b *bus) echoed(f *Frame) {
	if b.latest != nil {
		b.latest.hasEcho = true
		f.Stored = b.latest.Stored
	}
	b.echoing = f.Form == Binary
}
