package decode

import (
	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
)

// minDamaged is the fewest bytes that can be recognised as a broken frame.
const minDamaged = 4

// likeness is what some bytes were probably meant to be.
type likeness struct {
	meant  Kind // Request, Reply, or Noise if they resemble neither
	points int
	bytes  [FrameSize]byte // the likely frame
	whole  bool            // its value is all there
	length int             // how many bytes it took, if that is certain
}

// mayResemble is a quick first look, which most noise fails.
func (b *bus) mayResemble(raw []byte) bool {
	if len(raw) < minDamaged {
		return false
	}
	first := raw[0]
	return b.asked[first] || b.answered[first] || first == b.lastHost() || b.hosts[first] || Status(first) == OK || Status(raw[2]) == OK ||
		(raw[3] < 8 || raw[2] == '\n' || raw[3] == '\r' || raw[3] == '\n') && commands[raw[1]].mnemonic != ""
}

// resembles takes the start of b as a broken frame.
func (b *bus) resembles(raw []byte, direction capture.Direction) likeness {
	var l likeness
	// A port that is not raw puts a CR before each LF.
	n, used := 0, 0
	for ; used < len(raw) && n < FrameSize; used++ {
		if raw[used] != '\r' || used+1 == len(raw) || raw[used+1] != '\n' {
			l.bytes[n] = raw[used]
			n++
		}
	}
	if n == FrameSize && used > n && isFrame(l.bytes[:]) {
		l.length = used
	} else {
		l.bytes = [FrameSize]byte{}
		n = copy(l.bytes[:], raw)
	}
	if n < minDamaged {
		return l
	}
	l.whole = n == FrameSize
	if direction != capture.TX && b.resemblesReply(&l, n) {
		return l
	}
	l.points = b.requestPoints(l.bytes[:], direction) - 2*max(0, FrameSize-1-n) // missing bytes are not zeros
	if b.inGarbage(l.bytes[0], 0) && l.points < 6 {
		return l
	}
	if l.points >= -4 && l.bytes[1] != 0 {
		l.meant = Request
		l.whole = n == FrameSize || n == FrameSize-1 && (!uses[l.bytes[1]].value || l.bytes[4] == 0)
	}
	return l
}

// resemblesReply looks for a reply's four header bytes, of which one may be
// wrong or missing, or the first two missing.
func (b *bus) resemblesReply(l *likeness, n int) bool {
	f, q := l.bytes, b.latest
	if b.broken != nil {
		q = b.broken
	} else if !b.pending(q) || q.Outcome == Garbled {
		q = nil
	}
	likely := [4]byte{b.lastHost(), f[1], byte(OK), f[3]}
	if q != nil {
		likely[1], likely[3] = byte(q.Address), byte(q.Opcode)
	}
	fits := func(field int, c byte) bool {
		switch {
		case c == likely[field] && (q != nil || field%2 == 0):
			return true
		case field == 0:
			return b.hosts[c] || !b.anyHost && q != nil && c != byte(q.Address)
		case field == 2:
			return Status(c) == Stored || statusPoints(Status(c)) == -2 && q != nil && f[3] == likely[3]
		case field == 1:
			return q == nil && b.answered[c]
		}
		return q == nil && b.opcodes[c]
	}
	for _, missing := range [...]uint8{0, 1, 2, 4, 8, 3} { // a bit for each header byte that is gone
		var mended [FrameSize]byte
		at, good, wrong := 0, 0, 0
		for field := range 4 {
			if mended[field] = likely[field]; missing>>field&1 != 0 {
				continue
			}
			if fits(field, f[at]) {
				mended[field] = f[at]
				good++
			} else {
				wrong++
			}
			at++
		}
		copy(mended[4:], f[at:])
		if missing == 0 && good >= 3 || missing != 0 && wrong == 0 && (good == 3 || serialframe.Sums(mended[:])) {
			l.meant, l.points, l.bytes = Reply, sure, mended
			if l.whole = n >= at+5; l.whole && missing != 0 && serialframe.Sums(mended[:]) {
				l.length = at + 5
			}
			return true
		}
	}
	return false
}

// flushRun passes on the bytes between w.start and w.scan, in which no frame
// begins, as damaged frames and noise. Unless the run is complete it keeps the
// last few, which may belong with those that follow.
func (b *bus) flushRun(w *wire, complete bool) {
	for w.start < w.scan {
		run := w.bytes[w.start:w.scan]
		if !complete && len(run) <= 2*FrameSize {
			return
		}
		// A capture may begin and end in the middle of a frame. A host's own log does not.
		cut := (w.direction != capture.TX || b.Live) && (len(run) < FrameSize || len(run) < maxLine && isLinePart(run))
		opens, closes := cut && w.fresh, cut && b.draining && w.scan == len(w.bytes)
		if opens && b.latest == nil && !closes {
			b.emit(w, len(run), Noise, Binary, true)
			return
		}
		noise, length := b.nextDamaged(w, run, complete)
		if noise > 0 {
			b.emit(w, noise, Noise, Binary, closes || opens)
		}
		if length > 0 {
			b.emit(w, length, Damaged, Binary, closes)
		}
	}
}

// isLinePart reports whether run could be part of one ASCII line.
func isLinePart(run []byte) bool {
	for len(run) > 0 && (run[len(run)-1] == '\r' || run[len(run)-1] == '\n') {
		run = run[:len(run)-1]
	}
	return isPrintable(run)
}

// nextDamaged returns how much noise comes before the first damaged frame in
// run, and that frame's length, which is 0 if there is none.
func (b *bus) nextDamaged(w *wire, run []byte, complete bool) (noise, length int) {
	last := len(run) - either(complete, 0, 2*FrameSize)
	for ; noise < last; noise++ {
		rest := run[noise:]
		// Bytes that fill a frame's place between two others need less to go on.
		inPlace := noise <= maxGlitch && (!w.adrift || w.paused) && complete && len(rest) >= FrameSize-1 && len(rest) <= FrameSize+1
		if !inPlace && !b.mayResemble(rest) {
			continue
		}
		l := b.resembles(rest, w.direction)
		if l.meant == Noise || l.points < 4 && !inPlace {
			continue
		}
		if l.length > 0 {
			return noise, l.length
		}
		if len(rest) <= FrameSize {
			return noise, len(rest)
		}
		length, most := FrameSize, 0
		for _, n := range [...]int{9, 8, 10, 7, 6, 5, 4} {
			next := b.resembles(rest[n:], w.direction)
			if l.meant == Request && len(rest) >= n+minDamaged && rest[n+1] == l.bytes[0] && statusPoints(Status(rest[n+2])) > 0 {
				next.meant, next.points = Reply, 2*sure // its reply, broken too
			}
			if next.meant != Noise && next.points > most {
				length, most = n, next.points+either(n == FrameSize, oneApart, 0)
			}
		}
		return noise, length
	}
	return last, 0
}
