package decode

import "github.com/tmclsniff/tmclsniff/internal/base/tmcl"

// linePoints weighs a line that parses, which noise all but never does.
func linePoints(length int) int {
	const forParsing, forEachByte = 20, 3
	return forParsing + forEachByte*length
}

// lineAt decides whether an ASCII line begins at w.scan.
func (b *bus) lineAt(w *wire) (reading, verdict) {
	rest := w.bytes[w.scan:]
	inStep := w.scan == w.start && (!w.adrift || w.pauseAt(w.scan))
	m := b.module(addressOf(rest[0]))
	l := scanLine(rest, false)
	if l.open {
		hasNoEnd := l.length == 0
		limit := lookAheadWait
		if hasNoEnd && inStep { // someone may be typing
			limit = either(m.ascii, typingWait, lineWait)
		}
		isVersionReply := hasNoEnd && len(rest) >= FrameSize && isVersion(rest[tmcl.AtPayload:FrameSize])
		if !isVersionReply && !b.waited(w, len(w.bytes), limit) {
			return reading{}, needMore
		}
		l = scanLine(rest, true)
	}
	r := reading{at: w.scan, length: l.length, kind: l.kind, form: ASCII}
	switch l.kind {
	case Noise:
		return r, notHere
	case Damaged:
		isMistyped := inStep && m.ascii && !hasLineWithin(rest[:l.length])
		if !isMistyped {
			return r, notHere
		}
	case Request:
		if b.isLineEcho(w, l, m) {
			r.kind = Echo
		}
	}
	return r, found
}

// hasLineWithin reports whether text is a few stray letters and then a good
// line to the same module, as when a person starts again.
func hasLineWithin(text []byte) bool {
	for at := 1; at < len(text); at++ {
		l := scanLine(text[at:], true)
		toSameModule := l.kind == Request && l.address == addressOf(text[0])
		if toSameModule || l.kind == Reply {
			return true
		}
	}
	return false
}
