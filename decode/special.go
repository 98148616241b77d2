package decode

import (
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// isVersion reports whether text looks like 1140V146, 140V2.50 or C160B208.
func isVersion(text []byte) bool {
	const afterFourDigits, afterThreeDigits = 4, 3
	letter := either(isVersionLetter(text[afterFourDigits]), afterFourDigits, afterThreeDigits)
	if !isVersionLetter(text[letter]) {
		return false
	}
	for i, c := range text {
		switch {
		case i == letter, isDigit(c):
		case i == 0 && isUpper(c):
		case i == letter+2 && c == '.':
		default:
			return false
		}
	}
	return true
}

// isVersionLetter reports whether c is the V of firmware or the B of a bootloader.
func isVersionLetter(c byte) bool { return c == 'V' || c == 'B' }

// isOrdinaryReply reports whether p is the usual kind of reply to q, as a
// module sends when it refuses a special command.
func isOrdinaryReply(p payload, q *Frame) bool {
	if p.module() != byte(q.Address) {
		return false
	}
	if p.command() == q.Opcode && isKnownStatus(p.status()) {
		return true
	}
	isComplaint := p.status() == WrongChecksum && p.command() == 0
	return isComplaint && (p.value() == 0 || p.value() == q.Value)
}

// mayBeProgram reports whether p could be a stored instruction, and is neither
// the next request for one nor an event.
func mayBeProgram(p payload) bool { return p.opcode() != ReadMemory && p.status() != Delayed }

// special reads nine bytes as one of the replies that break the layout.
func (b *bus) special(f []byte) (Form, int) {
	const (
		versionPattern = 20
		anyText        = 4  // in answer to a request for the version
		storable       = 12 // the opcode is one that a program can hold
	)
	host := b.hostPoints(f[tmcl.AtHost])
	p := payloadOf(f[:FrameSize])
	if isVersion(p) {
		return Version, versionPattern + host + pointsIf(b.awaits(GetVersion) != nil, paired)
	}
	q := b.latest
	mayBeAnswer := q != nil && q.Outcome != Answered && q.Form == Binary
	if !mayBeAnswer || host < 0 {
		return Binary, impossible
	}
	if q.Opcode == GetVersion && q.Type == tmcl.TextVersion && isPrintable(p) {
		return Version, host + anyText
	}
	if !serialframe.Sums(f) || allZero(f) || isOrdinaryReply(p, q) {
		return Binary, impossible
	}
	mayGoToHost := host > 0 || !b.asked[f[tmcl.AtHost]]
	switch {
	case q.Opcode == ReadMemory && mayBeProgram(p) && mayGoToHost:
		return Program, host + paired + pointsIf(p.opcode().isStorable(), storable)
	case q.Opcode == twoPositions && p.module() == byte(q.Address):
		return Position, host + paired
	}
	return Binary, impossible
}

// specialCAN recognises the replies that break the layout.
func (b *bus) specialCAN(id canRoles, p payload) Form {
	toHost := id.replies || len(b.replyIDs) == 0 && id.number == tmcl.FactoryHost
	if isVersion(p) && (toHost || id.number <= maxAddress) {
		return Version
	}
	if (isVersion(p) || toHost && isPrintable(p)) && b.awaits(GetVersion) != nil {
		return Version
	}
	if toHost && b.isProgramOnCAN(id, p) {
		return Program
	}
	return Binary
}

// isProgramOnCAN reports whether p is the stored instruction that was asked for.
func (b *bus) isProgramOnCAN(id canRoles, p payload) bool {
	q := b.awaits(ReadMemory)
	if q == nil || id.requests && !b.pending(q) {
		return false
	}
	answersAnother := p.status() == OK && b.expects(p.module(), p.command()) != nil
	return mayBeProgram(p) && !isOrdinaryReply(p, q) && !answersAnother
}

// bulkRead is the type of command 142 that reads many samples at once.
const bulkRead = 22

// bulkLength returns the length of a bulk read's reply with its samples, or 0 if it counts too many.
func bulkLength(reply payload) int {
	const (
		crcSize    = tmcl.SampleSize
		maxSamples = (256 - FrameSize - crcSize) / tmcl.SampleSize // so that the reply has 256 bytes at most
	)
	samples := uint32(reply.value())
	if samples > maxSamples {
		return 0
	}
	return FrameSize + tmcl.SampleSize*int(samples) + crcSize
}

// withSamples extends the reply to a bulk read by the samples and
// CRC that an evaluation board sends after it over USB.
func (b *bus) withSamples(w *wire, r reading) (reading, verdict) {
	f := w.bytes[w.scan:]
	q := b.latest
	wasAsked := b.pending(q) && q.Opcode == tmcl.RAMDebug && q.Type == bulkRead
	length := bulkLength(payloadOf(f))
	if !wasAsked || Status(f[tmcl.AtStatus]) != OK || length == 0 {
		return r, found
	}
	if len(f) < max(length, 2*FrameSize) && !b.waited(w, len(w.bytes), lookAheadWait) {
		return r, needMore
	}
	next := f[FrameSize:]
	requestFollows := isFrame(next) && b.asked[next[tmcl.AtAddress]] && b.requestPoints(next, unmarked) >= 0
	replyFollows := isFrame(next) && next[tmcl.AtHost] == f[tmcl.AtHost] && payloadOf(next).module() == payloadOf(f).module()
	if len(f) >= length && !requestFollows && !replyFollows {
		r.length = length
	}
	return r, found
}
