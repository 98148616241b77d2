package decode

import (
	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
	"github.com/tmclsniff/tmclsniff/internal/base/uart"
)

// lookAhead is how far past a doubtful frame's start other frames may begin
// and still be weighed with it.
const lookAhead = 45

// reading is one way to take some bytes as a frame.
type reading struct {
	at, length int
	kind       Kind
	form       Form
	points     int // for the frame on its own
	total      int // for the best chain that ends with it
	first      int // which reading that chain begins with
}

// readings appends every way to read the bytes at offset at of the wire.
func (b *bus) readings(list []reading, w *wire, at, end int) []reading {
	rest := w.bytes[at:end]
	if isAddressLetter(rest[0]) {
		if l := scanLine(rest, true); l.kind == Request || l.kind == Reply {
			return append(list, reading{at: at, length: l.length, kind: l.kind, form: ASCII, points: linePoints(l.length)})
		}
	}
	if len(rest) < FrameSize {
		return list
	}
	if form, points := b.special(rest); points > impossible {
		list = append(list, reading{at: at, length: FrameSize, kind: Reply, form: form, points: points})
	}
	switch {
	case !serialframe.Sums(rest):
	case allZero(rest):
		if b.isProbe(w, at, end) {
			list = append(list, reading{at: at, length: FrameSize, kind: Request, points: sure})
		}
	default:
		least := 1 - 2*adjacent
		if w.touchesLeft(at) && (isFrame(rest[FrameSize:]) || w.pauseAt(at+FrameSize)) {
			least = flanked
		}
		request, reply := b.requestPoints(rest, w.direction), b.replyPoints(rest, w.direction)
		lift := max(0, least-max(request, reply))
		if b.inGarbage(rest[0], w.scan-w.start) {
			lift = garbage
		} else if b.replies > 16 && !b.answered[rest[0]] && !b.hosts[rest[0]] && !w.touchesLeft(at) && (at != w.start+1 || !b.askedAgain[rest[0]] || rest[0] == 0) {
			lift += stranger
		}
		if w.direction == capture.TX && w.straddles(at) {
			lift += astride
		}
		list = append(list,
			reading{at: at, length: FrameSize, kind: Request, points: request + lift},
			reading{at: at, length: FrameSize, kind: Reply, points: reply + lift})
	}
	return list
}

// bestChain weighs all the frames that could begin in the look-ahead, and
// returns the first frame of the best chain if that begins at w.scan.
func (b *bus) bestChain(w *wire) (reading, bool) {
	end := min(len(w.bytes), w.scan+lookAhead+FrameSize)
	list := b.scratch[:0]
	for at := w.scan; at < min(end, w.scan+lookAhead+1); at++ {
		list = b.readings(list, w, at, end)
	}
	b.scratch = list
	best, most := None, 0
	for i := range list {
		r := &list[i]
		r.total, r.first = b.openingPoints(w, r), i
		for j := range list[:i] {
			if before := &list[j]; before.at+before.length <= r.at {
				if total := before.total + b.linkPoints(w, before, r); total > r.total {
					r.total, r.first = total, before.first
				}
			}
		}
		r.total += r.points
		if total := r.total + either(w.closes(r), adjacent, 0); total > most {
			best, most = r.first, total
		}
	}
	if best == None || list[best].at != w.scan {
		return reading{}, false
	}
	return list[best], true
}

// openingPoints weighs r as the next frame after those that are decided.
func (b *bus) openingPoints(w *wire, r *reading) int {
	points := apart
	switch {
	case w.opens(r):
		points = adjacent
	case !w.fresh && !w.adrift:
		points = closeness(w.bytes[w.start:r.at])
	}
	if r.kind == Reply && r.form == Binary {
		points += b.pendingPoints(w.bytes[r.at:], w.bytes[w.start:r.at])
	}
	return points
}

// linkPoints weighs r as the next frame after before.
func (b *bus) linkPoints(w *wire, before, r *reading) int {
	between := w.bytes[before.at+before.length : r.at]
	points := closeness(between)
	if len(between) > 0 {
		points = max(points, either(w.closes(before), adjacent, 0)+either(w.opens(r), adjacent, apart))
	}
	if r.kind != Reply || r.form != Binary {
		return points
	}
	f := w.bytes[r.at:]
	answer := 0
	if q := w.bytes[before.at:]; before.kind == Request && before.form == Binary {
		answer = b.answerPoints(q[0], Opcode(q[1]), f)
	}
	switch {
	case answer != 0:
	case len(between) == 0 && Status(f[2]).Refused() && (before.kind == Request || b.hearsRequests()):
		answer = unasked
	default: // it may answer an earlier request
		answer = min(b.pendingPoints(f, between), paired-4)
	}
	return points + answer
}

// closeness weighs the bytes between two frames.
func closeness(between []byte) int {
	switch {
	case len(between) == 0:
		return adjacent
	case len(between) == 1 && uart.IsGlitch(between[0]):
		return oneApart
	}
	return apart
}

// usual is the cheap path. It takes the frame at w.scan with no search if the
// bus is in step, its addresses and command are known, and a frame or a pause
// follows. Otherwise it returns Noise.
func (b *bus) usual(w *wire) Kind {
	f := w.bytes[w.scan:]
	if w.scan != w.start || !isFrame(f) || !isFrame(f[FrameSize:]) && !w.pauseAt(w.scan+FrameSize) {
		return Noise
	}
	if q := b.latest; q != nil && q.Outcome != Answered && (q.Opcode >= twoPositions || string(q.Raw) == string(f[:FrameSize])) {
		return Noise // a special reply may come, or this may be an echo
	}
	switch first, status := f[0], Status(f[2]); {
	case b.hosts[first] && status == OK && b.answered[f[1]] && b.opcodes[f[3]]:
		return Reply
	case b.hosts[first] && statusPoints(status) > noStatus, isAddressLetter(first) && isPrintable(f[1:4]):
		// It may be a refusal, a request to a module at the host's address, or text.
	case (b.answered[first] || b.askedAgain[first] && b.noise == 0) && b.opcodes[f[1]] && f[1] != 0:
		return Request
	}
	return Noise
}

// isProbe tells nine zeros that a host sent on purpose from a stuck line.
func (b *bus) isProbe(w *wire, at, end int) bool {
	rest := w.bytes[at+FrameSize : end]
	if isFrame(rest) && (Status(rest[2]) == WrongChecksum || Status(rest[2]) == InvalidCommand && rest[3] == 0) &&
		b.replyPoints(rest, 0)+paired/2 > b.requestPoints(rest, 0) {
		return true
	}
	if w.direction != capture.TX || !w.touchesLeft(at) && (at == w.start || w.bytes[at-1] == 0) {
		return false
	}
	for next := at + FrameSize; next <= min(end, at+3*FrameSize); next += FrameSize {
		if w.pauseAt(next) || isFrame(w.bytes[next:end]) {
			return true
		}
		if next+FrameSize > end || !allZero(w.bytes[next:]) || w.bytes[next+8] != 0 {
			break
		}
	}
	return false
}
