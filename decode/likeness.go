package decode

import (
	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// minDamaged is the fewest bytes that can be recognised as a broken frame.
const minDamaged = headerSize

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
	if b.asked[first] || b.hasRole(first) || first == b.lastHost() {
		return true
	}
	if Status(raw[tmcl.AtStatus]) == OK || Status(first) == OK { // a reply, or one without its addresses
		return true
	}
	// A port that is not raw may have put a line end where the motor should be.
	mayHaveMotor := raw[tmcl.AtMotor] < motorLimit || raw[tmcl.AtType] == '\n' || isLineEnd(raw[tmcl.AtMotor])
	return mayHaveMotor && Opcode(raw[tmcl.AtOpcode]).hasName()
}

// resembles takes the start of raw as a broken frame.
func (b *bus) resembles(raw []byte, direction capture.Direction) likeness {
	const (
		missingByte    = -2 // it is weighed as a zero, which is more than it deserves
		leastInGarbage = 6
		least          = -4
	)
	var l likeness
	n := l.fill(raw)
	if n < minDamaged {
		return l
	}
	l.whole = n == FrameSize
	if direction != capture.TX && b.resemblesReply(&l, n) {
		return l
	}
	l.points = b.requestPoints(l.bytes[:], direction) + missingByte*max(0, tmcl.AtChecksum-n)
	if b.inGarbage(l.bytes[tmcl.AtAddress], 0) && l.points < leastInGarbage {
		return l
	}
	opcode := l.bytes[tmcl.AtOpcode]
	if l.points >= least && opcode != 0 {
		l.meant = Request
		lacksOnlyChecksum := n == tmcl.AtChecksum && (!uses[opcode].value || l.bytes[tmcl.AtValue] == 0)
		l.whole = l.whole || lacksOnlyChecksum
	}
	return l
}

// fill takes up to a frame's worth of raw, and returns how many bytes that is.
// A port that is not raw puts a CR before each LF. Those are left out if that
// mends the frame.
func (l *likeness) fill(raw []byte) int {
	n, used := 0, 0
	for ; used < len(raw) && n < FrameSize; used++ {
		isAddedReturn := raw[used] == '\r' && used+1 < len(raw) && raw[used+1] == '\n'
		if !isAddedReturn {
			l.bytes[n] = raw[used]
			n++
		}
	}
	if n == FrameSize && used > n && isFrame(l.bytes[:]) {
		l.length = used
		return n
	}
	l.bytes = [FrameSize]byte{}
	return copy(l.bytes[:], raw)
}

// headerLosses are the ways in which a reply may lack part of its header, with
// a bit for each byte that is gone.
var headerLosses = [...]uint8{0, 1 << tmcl.AtHost, 1 << tmcl.AtModule, 1 << tmcl.AtStatus, 1 << tmcl.AtCommand, 1<<tmcl.AtHost | 1<<tmcl.AtModule}

// resemblesReply looks for a reply's four header bytes, of which one may be
// wrong or missing, or the first two missing. n bytes of l are filled.
func (b *bus) resemblesReply(l *likeness, n int) bool {
	const enough = headerSize - 1
	expected := b.expectedHeader(&l.bytes)
losses:
	for _, missing := range headerLosses {
		var mended [FrameSize]byte
		present, good := 0, 0
		for field := range headerSize {
			mended[field] = expected.bytes[field]
			if missing>>field&1 != 0 {
				continue
			}
			if c := l.bytes[present]; b.fitsHeader(&expected, field, c) {
				mended[field] = c
				good++
			} else if missing != 0 {
				continue losses // a header may lack a byte or have a wrong one, but not both
			}
			present++
		}
		copy(mended[tmcl.AtValue:], l.bytes[present:])
		isProvenBySum := missing != 0 && serialframe.Sums(mended[:])
		if good < enough && !isProvenBySum {
			continue
		}
		length := present + FrameSize - headerSize
		l.meant, l.points = Reply, sure
		l.bytes = mended
		l.whole = n >= length
		if l.whole && isProvenBySum {
			l.length = length
		}
		return true
	}
	return false
}

// header is how the next reply should begin.
type header struct {
	bytes        [headerSize]byte
	isDue        bool // a request waits, so that the module and the command are known
	namesCommand bool // the bytes at hand have that command in its place
}

// expectedHeader takes what no waiting request tells from the bytes at hand.
func (b *bus) expectedHeader(f *[FrameSize]byte) header {
	h := header{bytes: [headerSize]byte{b.lastHost(), f[tmcl.AtModule], byte(OK), f[tmcl.AtCommand]}}
	q := b.broken
	if q == nil && b.pending(b.latest) && b.latest.Outcome != Garbled {
		q = b.latest
	}
	if q != nil {
		h.isDue = true
		h.bytes[tmcl.AtModule] = byte(q.Address)
		h.bytes[tmcl.AtCommand] = byte(q.Opcode)
		h.namesCommand = Opcode(f[tmcl.AtCommand]) == q.Opcode
	}
	return h
}

// fitsHeader reports whether c is plausible in that field of a reply.
func (b *bus) fitsHeader(h *header, field int, c byte) bool {
	isExpected := c == h.bytes[field]
	switch field {
	case tmcl.AtHost:
		mayBeFirstHost := !b.anyHost && h.isDue && c != h.bytes[tmcl.AtModule]
		return isExpected || b.hosts[c] || mayBeFirstHost
	case tmcl.AtModule:
		return either(h.isDue, isExpected, b.answered[c])
	case tmcl.AtStatus:
		isRefusal := h.namesCommand && statusPoints(Status(c)) == usualError
		return isExpected || Status(c) == Stored || isRefusal
	}
	return either(h.isDue, isExpected, b.opcodes[c])
}
