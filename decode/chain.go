package decode

import (
	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
	"github.com/tmclsniff/tmclsniff/internal/base/uart"
)

// lookAhead is how far past a doubtful frame's start other frames may begin
// and still be weighed with it.
const lookAhead = 5 * FrameSize

// reading is one way to take some bytes as a frame.
type reading struct {
	at, length int
	kind       Kind
	form       Form
	points     int // for the frame on its own
	total      int // for the best chain that ends with it
	first      int // which reading that chain begins with
}

func (r *reading) end() int { return r.at + r.length }

// readings appends every way to read the bytes at offset at of the wire.
func (b *bus) readings(list []reading, w *wire, at, end int) []reading {
	rest := w.bytes[at:end]
	if isAddressLetter(rest[0]) {
		if l := scanLine(rest, true); l.parses() {
			return append(list, reading{at: at, length: l.length, kind: l.kind, form: ASCII, points: linePoints(l.length)})
		}
	}
	if len(rest) < FrameSize {
		return list
	}
	if form, points := b.special(rest); points > impossible {
		list = append(list, reading{at: at, length: FrameSize, kind: Reply, form: form, points: points})
	}
	if !serialframe.Sums(rest) {
		return list
	}
	if allZero(rest) {
		if b.isProbe(w, at, end) {
			list = append(list, reading{at: at, length: FrameSize, kind: Request, points: sure})
		}
		return list
	}
	request := b.requestPoints(rest, w.direction)
	reply := b.replyPoints(rest, w.direction)
	place := b.placePoints(w, at, end, max(request, reply))
	return append(list,
		reading{at: at, length: FrameSize, kind: Request, points: request + place},
		reading{at: at, length: FrameSize, kind: Reply, points: reply + place})
}

// placePoints returns what its place adds to a frame whose checksum fits. best
// is what the better of its two readings scores on its own.
func (b *bus) placePoints(w *wire, at, end, best int) int {
	next := at + FrameSize
	least := 1 - 2*adjacent // so that any frame is believed between two pauses
	if w.touchesLeft(at) && (isFrame(w.bytes[next:end]) || w.pauseAt(next)) {
		least = flanked
	}
	points := max(0, least-best)
	if b.inGarbage(w.bytes[at], w.scan-w.start) {
		points = garbage
	} else if b.isStranger(w, at) {
		points += stranger
	}
	return points + pointsIf(w.direction == capture.TX && w.straddles(at), astride)
}

// isStranger reports whether a frame comes after noise with an address that
// has no part in an established bus.
func (b *bus) isStranger(w *wire, at int) bool {
	address := w.bytes[at]
	if b.replies <= warmUp || b.hasRole(address) || w.touchesLeft(at) {
		return false
	}
	isPollAfterGlitch := at == w.start+1 && b.askedAgain[address] && address != 0
	return !isPollAfterGlitch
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
		b.chainTo(w, r, list[:i])
		total := r.total + pointsIf(w.closes(r), adjacent)
		if total > most {
			best, most = r.first, total
		}
	}
	if best == None || list[best].at != w.scan {
		return reading{}, false
	}
	return list[best], true
}

// chainTo finds the best chain that ends with r, given all the readings that
// come before r in the list.
func (b *bus) chainTo(w *wire, r *reading, earlier []reading) {
	r.total = b.openingPoints(w, r)
	r.first = len(earlier) // r itself
	for i := range earlier {
		before := &earlier[i]
		if before.end() > r.at {
			continue
		}
		total := before.total + b.linkPoints(w, before, r)
		if total > r.total {
			r.total, r.first = total, before.first
		}
	}
	r.total += r.points
}

// openingPoints weighs r as the next frame after those that are decided.
func (b *bus) openingPoints(w *wire, r *reading) int {
	skipped := w.bytes[w.start:r.at]
	points := apart
	switch {
	case w.opens(r):
		points = adjacent
	case !w.fresh && !w.adrift:
		points = closeness(skipped)
	}
	if r.kind == Reply && r.form == Binary {
		points += b.pendingPoints(w.bytes[r.at:], skipped)
	}
	return points
}

// linkPoints weighs r as the next frame after before.
func (b *bus) linkPoints(w *wire, before, r *reading) int {
	between := w.bytes[before.end():r.at]
	points := closeness(between)
	if len(between) > 0 {
		byPauses := pointsIf(w.closes(before), adjacent) + either(w.opens(r), adjacent, apart)
		points = max(points, byPauses)
	}
	if r.kind != Reply || r.form != Binary {
		return points
	}
	f := w.bytes[r.at:]
	if before.kind == Request && before.form == Binary {
		q := w.bytes[before.at:]
		if answer := b.answerPoints(q[tmcl.AtAddress], Opcode(q[tmcl.AtOpcode]), f); answer != 0 {
			return points + answer
		}
	}
	noRequestLost := len(between) == 0 && (before.kind == Request || b.hearsRequests())
	if noRequestLost && Status(f[tmcl.AtStatus]).Refused() {
		return points + unasked
	}
	// It may answer an earlier request.
	return points + min(b.pendingPoints(f, between), likelyPaired)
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
	if w.scan != w.start || w.scan != w.checked && !isFrame(f) {
		return Noise
	}
	if isFrame(f[FrameSize:]) {
		w.checked = w.scan + FrameSize
	} else if !w.pauseAt(w.scan + FrameSize) {
		return Noise
	}
	if q := b.latest; q != nil && q.Outcome != Answered {
		if q.Opcode >= twoPositions {
			return Noise // a special reply may come
		}
		if string(q.Raw) == string(f[:FrameSize]) {
			return Noise // it may be an echo
		}
	}
	first := f[0]
	if b.hosts[first] {
		status := Status(f[tmcl.AtStatus])
		if status == OK && b.answered[f[tmcl.AtModule]] && b.opcodes[f[tmcl.AtCommand]] {
			return Reply
		}
		if isKnownStatus(status) {
			return Noise // it may be a refusal, or a request to a module at the host's address
		}
	}
	if isAddressLetter(first) && isPrintable(f[tmcl.AtPayload:headerSize]) {
		return Noise // it may be text
	}
	isPolled := b.answered[first] || b.askedAgain[first] && b.noise == 0
	if isPolled && b.opcodes[f[tmcl.AtOpcode]] && f[tmcl.AtOpcode] != 0 {
		return Request
	}
	return Noise
}

// isProbe tells nine zeros that a host sent on purpose from a stuck line.
func (b *bus) isProbe(w *wire, at, end int) bool {
	const mostInARow = 3
	if b.answersProbe(w.bytes[at+FrameSize : end]) {
		return true
	}
	zerosBeginHere := w.touchesLeft(at) || at > w.start && w.bytes[at-1] != 0
	if w.direction != capture.TX || !zerosBeginHere {
		return false
	}
	// The zeros must end after a whole number of frames.
	for next := at + FrameSize; next <= min(end, at+mostInARow*FrameSize); next += FrameSize {
		rest := w.bytes[next:end]
		if w.pauseAt(next) || isFrame(rest) {
			return true
		}
		isAnotherProbe := len(rest) >= FrameSize && allZero(rest) && rest[tmcl.AtChecksum] == 0
		if !isAnotherProbe {
			break
		}
	}
	return false
}

// answersProbe reports whether f begins with a module's complaint at nine zeros.
func (b *bus) answersProbe(f []byte) bool {
	if !isFrame(f) {
		return false
	}
	p := payloadOf(f)
	isComplaint := p.status() == WrongChecksum || p.status() == InvalidCommand && p.command() == 0
	return isComplaint && b.replyPoints(f, unmarked)+paired/2 > b.requestPoints(f, unmarked)
}
