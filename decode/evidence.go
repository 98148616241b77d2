package decode

import (
	"bytes"
	"encoding/binary"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
)

// Evidence is counted in points, each about one bit of surprise if the bytes
// were noise. A chain of frames is believed if its points add up to more than 0.
const (
	checksumOnly = -14 // one window in 256 passes by chance
	impossible   = -1000

	adjacent = 12  // the frame touches another, or a pause
	oneApart = 8   // a single glitch lies between
	apart    = -5  // other noise lies before it
	paired   = 16  // a reply fits a waiting request
	unasked  = -8  // a reply fits none, though no request can have been lost
	stranger = -8  // after noise, an address that has never answered
	garbage  = -12 // such an address, while nearly all that is heard is noise
	flanked  = -8  // the least that a frame scores between two others
	wrongWay = -6  // the direction mark says otherwise
	astride  = -24 // it begins within one of the host's writes and ends in the next
	noStatus = -18 // the status byte is none that is known
	sure     = 10  // a reading that needs nothing else
)

func allZero(b []byte) bool { return binary.LittleEndian.Uint64(b) == 0 }

// isFrame reports whether b begins with a checksum that is worth anything.
func isFrame(b []byte) bool { return len(b) >= FrameSize && serialframe.Sums(b) && !allZero(b) }

// checksumPoints is less if no byte has a low bit set. Bytes heard at too high
// a rate are like that, and one window in 16 or 32 of them passes.
func checksumPoints(f []byte) int {
	return checksumOnly + either(binary.LittleEndian.Uint64(f)&0x0707070707070707 == 0, -12, 0)
}

// inGarbage reports whether an address that has never answered turns up amid
// so much noise that it is probably more of the same.
func (k *knowledge) inGarbage(address byte, noiseBefore int) bool {
	return k.noise+noiseBefore >= 32 && !k.answered[address] && !k.hosts[address]
}

// uses tells which fields each command has.
var uses = func() (table [256]struct{ typ, motor, value bool }) {
	for opcode := range table {
		operands := Opcode(opcode).Operands()
		table[opcode].typ = strings.Contains(operands, "t")
		table[opcode].motor = strings.Contains(operands, "m")
		table[opcode].value = strings.Contains(operands, "v")
	}
	return table
}()

func either[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

// smallValue rewards a value whose high bytes are only its sign.
func smallValue(b []byte) int {
	if b[0] != 0 && b[0] != 0xff {
		return 0
	}
	return either(b[1] == b[0], 10, 5)
}

func (k *knowledge) addressPoints(address byte, isReply bool) int {
	switch {
	case k.answered[address]:
		return 7
	case k.asked[address] && !k.hosts[address] && (k.askedAgain[address] || isReply || k.requests < 16):
		return either(isReply, 6, either(address == 0, 0, 4))
	}
	// The longer a bus has been heard, the less likely a new address is.
	return -min(3*k.requests, 3) - min(k.requests/16, 4) + either(address == 0, -10, 0) + either(k.hosts[address], -4, 0)
}

func (k *knowledge) opcodePoints(opcode byte) int {
	if k.opcodes[opcode] && opcode != 0 {
		return 6
	}
	return either(commands[opcode].mnemonic != "", 3, -6)
}

// payloadPoints weighs the operands in the seven bytes of an instruction.
func payloadPoints(p []byte) int {
	c, used := &commands[p[0]], uses[p[0]]
	if c.mnemonic == "" {
		return either(p[2] < 8, 2, 0) + smallValue(p[3:])/2
	}
	points := 1
	switch {
	case !used.typ:
		points = either(p[1] == 0, 4, -5)
	case c.symbols != nil:
		points = either(int(p[1]) < len(c.symbols), 4, -5)
	}
	switch {
	case !used.motor:
		points += either(p[2] == 0, 5, -4)
	case p[2] < 8:
		points += either(p[2] < 3, 4, 2)
	case Opcode(p[0]) <= MST, Opcode(p[0]) == MVP && p[1] != 2:
		points -= 10
	default: // it may hold a mask, or the high bits of a number
		points -= 4
	}
	if used.value {
		return points + smallValue(p[3:])
	}
	return points + either(binary.BigEndian.Uint32(p[3:]) == 0, 12, -4)
}

// requestPoints weighs eight bytes as a request.
func (b *bus) requestPoints(f []byte, direction capture.Direction) int {
	return checksumPoints(f) + b.addressPoints(f[0], false) + b.opcodePoints(f[1]) + payloadPoints(f[1:]) +
		either(direction == capture.RX && b.heardTX, wrongWay, 0)
}

func (k *knowledge) hostPoints(host byte) int {
	if k.anyHost {
		return either(k.hosts[host], 7, -6-min(k.replies/16, 8))
	}
	return either(host == defaultHost, 4, either(k.asked[host], -8, 0))
}

const defaultHost = 2

func statusPoints(s Status) int {
	switch {
	case s == OK:
		return 8
	case s == Stored, s == Delayed:
		return 5
	case s >= WrongChecksum && s <= NotAvailable:
		return -2
	case s > NotAvailable && s <= 11, s == 129:
		return -5
	}
	return noStatus
}

// replyPoints weighs eight bytes as an ordinary reply, on their own.
func (b *bus) replyPoints(f []byte, direction capture.Direction) int {
	host, module, status := f[0], f[1], Status(f[2])
	if f[3] == byte(RequestEvent) && b.swapped(f) {
		host, module = module, host
	}
	command := b.opcodePoints(f[3])
	if f[3] == 0 && (status == WrongChecksum || status == InvalidCommand) {
		command = 3
	}
	value := min(smallValue(f[4:]), 8)
	if status == WrongChecksum {
		value += either(binary.BigEndian.Uint32(f[4:]) == 0, 2, -6)
	}
	return checksumPoints(f) + b.hostPoints(host) + b.addressPoints(module, true) + statusPoints(status) + command +
		value + either(direction == capture.TX, wrongWay, 0)
}

// answerPoints weighs a reply against the request just before it.
func (k *knowledge) answerPoints(address byte, opcode Opcode, f []byte) int {
	switch {
	case Status(f[2]) == WrongChecksum && (f[1] == address || address == 0):
		// Such a reply names no command, and reads as a request too.
		return either(k.answered[f[1]] || address == 0, paired-4, 2)
	case f[3] != byte(opcode):
		return 0
	case f[1] == address, f[0] == address && opcode == RequestEvent:
		return k.pairPoints(Status(f[2]))
	}
	return either(k.answered[address], 0, k.pairPoints(Status(f[2]))/2) // USB ignores the address
}

// hearsRequests is false on a tap that hears replies only.
func (k *knowledge) hearsRequests() bool { return 4*k.requests > k.replies }

// pairPoints trusts a refusal less on a bus where many requests have drawn no
// reply: the tap may hear only requests, and some look like refusals.
func (k *knowledge) pairPoints(status Status) int {
	return either(status.Refused() && !k.anyAnswered && k.requests > 16, paired/2, paired)
}

// pendingPoints weighs a reply against the requests that wait for one. lost
// holds the bytes just before it that are in no frame.
func (b *bus) pendingPoints(f, lost []byte) int {
	status := Status(f[2])
	if statusPoints(status) < 0 && b.anyHost && !b.hosts[f[0]] {
		return 0
	}
	if status != WrongChecksum && b.expects(f[1], Opcode(f[3])) != nil {
		return b.pairPoints(status)
	}
	if status == WrongChecksum && b.broken != nil && b.broken.Address == int(f[1]) {
		return paired - 4
	}
	if len(lost) > 0 && status == WrongChecksum && (b.anyAnswered || b.requests < 16) { // it may answer a request that was broken
		return either(bytes.IndexByte(lost[max(0, len(lost)-2*FrameSize):], f[1]) >= 0, paired-4, paired/4)
	}
	points := 0
	q := b.latest
	if b.broken != nil {
		q = b.broken
	}
	if b.broken != nil || b.pending(q) {
		points = b.answerPoints(byte(q.Address), q.Opcode, f)
	}
	if points == 0 && len(lost) == 0 && b.broken == nil && b.hearsRequests() && status.Refused() {
		return unasked
	}
	return points
}

// isVersion reports whether text looks like 1140V146, 140V2.50 or C160B208.
func isVersion(text []byte) bool {
	letter := either(text[4] == 'V' || text[4] == 'B', 4, 3)
	if text[letter] != 'V' && text[letter] != 'B' {
		return false
	}
	for i, c := range text {
		if i != letter && !isDigit(c) && (i != 0 || !isUpper(c)) && (i != letter+2 || c != '.') {
			return false
		}
	}
	return true
}

func isPrintable(text []byte) bool {
	for _, c := range text {
		if c < ' ' || c > '~' {
			return false
		}
	}
	return true
}

// isOrdinaryReply reports whether p, without its first address, is the usual
// kind of reply to q, as a module sends when it refuses a special command.
func isOrdinaryReply(p []byte, q *Frame) bool {
	value := instructionAt(p).Value
	return p[0] == byte(q.Address) && (Opcode(p[2]) == q.Opcode && statusPoints(Status(p[1])) > noStatus || Status(p[1]) == WrongChecksum && p[2] == 0 && (value == 0 || value == q.Value))
}

// special reads nine bytes as one of the replies that break the layout.
func (b *bus) special(f []byte) (Form, int) {
	host := b.hostPoints(f[0])
	if isVersion(f[1:FrameSize]) {
		return Version, 20 + host + either(b.awaits(GetVersion) != nil, paired, 0)
	}
	q := b.latest
	if q == nil || q.Outcome == Answered || q.Form != Binary || host < 0 {
		return Binary, impossible
	}
	switch {
	case q.Opcode == GetVersion && q.Type == 0 && isPrintable(f[1:FrameSize]):
		return Version, host + 4
	case !serialframe.Sums(f) || allZero(f) || isOrdinaryReply(f[1:], q):
	case q.Opcode == ReadMemory && f[1] != byte(ReadMemory) && Status(f[2]) != Delayed && (host > 0 || !b.asked[f[0]]):
		return Program, host + paired + either(f[1] < byte(StopApplication), 12, 0)
	case q.Opcode == twoPositions && f[1] == byte(q.Address):
		return Position, host + paired
	}
	return Binary, impossible
}
