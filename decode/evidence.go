package decode

import (
	"bytes"
	"encoding/binary"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// One window in 256 passes the checksum by chance, and far more among the zeros
// of real traffic, so a frame needs other evidence too.
//
// Evidence is counted in points, each about one bit of surprise if the bytes
// were noise. A chain of frames is believed if its points add up to more than 0.
// The weights that only one function uses are in that function.
const (
	checksumOnly = -14 // one window in 256 passes by chance
	impossible   = -1000

	adjacent     = 12  // the frame touches another, or a pause
	oneApart     = 8   // a single glitch lies between
	apart        = -5  // other noise lies before it
	paired       = 16  // a reply fits a waiting request
	likelyPaired = 12  // it does, but names no command or is not the next frame
	unasked      = -8  // a reply fits none, though no request can have been lost
	stranger     = -8  // after noise, an address that has never answered
	garbage      = -12 // such an address, while nearly all that is heard is noise
	flanked      = -8  // the least that a frame scores between two others
	wrongWay     = -6  // the direction mark says otherwise
	astride      = -24 // it begins within one of the host's writes and ends in the next
	sure         = 10  // a reading that needs nothing else

	secondHost  = -6  // a reply goes to another host than the one that is known
	namedOpcode = 3   // a command of the manuals that this bus has not seen
	usualError  = -2  // the status is a refusal that every module knows
	noStatus    = -18 // the status byte is none that is known
)

const (
	// warmUp is how many requests or replies it takes to know who is on a bus.
	warmUp = 16
	// motorLimit is more motors or banks than any module has.
	motorLimit = 8
)

func either[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}

// pointsIf returns points if the condition holds, and otherwise none.
func pointsIf(condition bool, points int) int { return either(condition, points, 0) }

// checksumPoints is less if no byte has a low bit set. Bytes heard at too high
// a rate are like that, and one window in 16 or 32 of them passes.
func checksumPoints(f []byte) int {
	const (
		lowBits   = 0x0707070707070707
		noLowBits = -12
	)
	return checksumOnly + pointsIf(binary.LittleEndian.Uint64(f)&lowBits == 0, noLowBits)
}

// hasRole reports whether an address has answered, or has been answered.
func (k *knowledge) hasRole(address byte) bool { return k.answered[address] || k.hosts[address] }

// inGarbage reports whether an address that has never answered turns up amid
// so much noise that it is probably more of the same.
func (k *knowledge) inGarbage(address byte, noiseBefore int) bool {
	const muchNoise = 32 // bytes
	return k.noise+noiseBefore >= muchNoise && !k.hasRole(address)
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

// smallValue rewards a value whose high bytes are only its sign.
func smallValue(value int32) int {
	const twoSignBytes, oneSignByte = 10, 5
	switch {
	case value >= -1<<16 && value < 1<<16:
		return twoSignBytes
	case value >= -1<<24 && value < 1<<24:
		return oneSignByte
	}
	return 0
}

func (k *knowledge) addressPoints(address byte, isReply bool) int {
	const (
		hasAnswered = 7
		nowAnswers  = 6 // it has been asked, and this is a reply
		askedBefore = 4
		unheardOf   = -3 // once there has been any request
		mostForAge  = 4  // taken off besides, a point for each warm-up's worth of requests
		zeroAddress = -10
		hostAddress = -4
	)
	if k.answered[address] {
		return hasAnswered
	}
	if k.asked[address] && !k.hosts[address] {
		if isReply {
			return nowAnswers
		}
		if k.askedAgain[address] || k.requests < warmUp {
			return pointsIf(address != 0, askedBefore)
		}
	}
	// The longer a bus has been heard, the less likely a new address is.
	points := pointsIf(k.requests > 0, unheardOf) - min(k.requests/warmUp, mostForAge)
	return points + pointsIf(address == 0, zeroAddress) + pointsIf(k.hosts[address], hostAddress)
}

func (k *knowledge) opcodePoints(opcode Opcode) int {
	const seenBefore, unnamed = 6, -6
	if k.opcodes[opcode] && opcode != 0 {
		return seenBefore
	}
	return either(opcode.hasName(), namedOpcode, unnamed)
}

// payloadPoints weighs the operands of an instruction.
func payloadPoints(p payload) int {
	const lowMotor = 2
	if !p.opcode().hasName() { // its operands are unknown, so they count for less
		return pointsIf(p.motor() < motorLimit, lowMotor) + smallValue(p.value())/2
	}
	return typePoints(p) + motorPoints(p) + valuePoints(p)
}

func typePoints(p payload) int {
	const fits, misfits, anyWouldFit = 4, -5, 1
	symbols := tmcl.Commands[p.opcode()].Symbols
	switch {
	case !uses[p.opcode()].typ:
		return either(p.typ() == 0, fits, misfits)
	case symbols != nil:
		return either(int(p.typ()) < len(symbols), fits, misfits)
	}
	return anyWouldFit
}

func motorPoints(p payload) int {
	const (
		unusedAndZero = 5
		usualMotor    = 4
		rareMotor     = 2
		unlikely      = -4
		noSuchMotor   = -10

		usualMotors = 3
	)
	opcode, motor := p.opcode(), p.motor()
	drivesOneMotor := opcode <= MST || opcode == MVP && p.typ() != tmcl.MoveToCoordinate
	switch {
	case !uses[opcode].motor:
		return either(motor == 0, unusedAndZero, unlikely)
	case motor < motorLimit:
		return either(motor < usualMotors, usualMotor, rareMotor)
	case drivesOneMotor:
		return noSuchMotor
	}
	return unlikely // it may hold a mask, or the high bits of a number
}

func valuePoints(p payload) int {
	const unusedAndZero, unusedButSet = 12, -4
	if uses[p.opcode()].value {
		return smallValue(p.value())
	}
	return either(p.value() == 0, unusedAndZero, unusedButSet)
}

// requestPoints weighs eight bytes as a request.
func (b *bus) requestPoints(f []byte, direction capture.Direction) int {
	p := payloadOf(f)
	points := checksumPoints(f) + b.addressPoints(f[tmcl.AtAddress], false)
	points += b.opcodePoints(p.opcode()) + payloadPoints(p)
	return points + pointsIf(direction == capture.RX && b.heardTX, wrongWay)
}

func (k *knowledge) hostPoints(host byte) int {
	const (
		knownHost     = 7
		factoryHost   = 4
		mostForAge    = 8 // taken off besides, a point for each warm-up's worth of replies
		moduleAddress = -8
	)
	switch {
	case k.hosts[host]:
		return knownHost
	case k.anyHost:
		return secondHost - min(k.replies/warmUp, mostForAge)
	case host == tmcl.FactoryHost:
		return factoryHost
	}
	return pointsIf(k.asked[host], moduleAddress)
}

func statusPoints(s Status) int {
	const ok, otherSuccess, rareStatus = 8, 5, -5
	switch {
	case s == OK:
		return ok
	case s == Stored, s == Delayed:
		return otherSuccess
	case s >= WrongChecksum && s <= NotAvailable:
		return usualError
	case s > NotAvailable && s <= tmcl.ChipReadFailed, s == activeCommunication:
		return rareStatus
	}
	return noStatus
}

func isKnownStatus(s Status) bool { return statusPoints(s) > noStatus }

// isSuccess reports whether s is ok, stored or delayed.
func isSuccess(s Status) bool { return statusPoints(s) > 0 }

// isNotUnderstood reports whether a module may have been unable to name the command.
func isNotUnderstood(s Status) bool { return s == WrongChecksum || s == InvalidCommand }

// replyPoints weighs eight bytes as an ordinary reply, on their own.
func (b *bus) replyPoints(f []byte, direction capture.Direction) int {
	const (
		mostForValue = 8
		// A reply to a wrong checksum normally has no value.
		withNoValue, withValue = 2, -6
	)
	p := payloadOf(f)
	host, module := f[tmcl.AtHost], p.module()
	if p.command() == RequestEvent && b.swapped(f) {
		host, module = module, host
	}
	command := b.opcodePoints(p.command())
	if p.command() == 0 && isNotUnderstood(p.status()) {
		command = namedOpcode
	}
	value := min(smallValue(p.value()), mostForValue)
	if p.status() == WrongChecksum {
		value += either(p.value() == 0, withNoValue, withValue)
	}
	header := b.hostPoints(host) + b.addressPoints(module, true) + statusPoints(p.status()) + command
	return checksumPoints(f) + header + value + pointsIf(direction == capture.TX, wrongWay)
}

// answerPoints weighs a reply against the request just before it.
func (k *knowledge) answerPoints(address byte, opcode Opcode, f []byte) int {
	const barelyPaired = 2
	p := payloadOf(f)
	fromAddressee := p.module() == address
	mayBeProbe := address == 0
	switch {
	case p.status() == WrongChecksum && (fromAddressee || mayBeProbe):
		// Such a reply names no command, and reads as a request too.
		return either(k.answered[p.module()] || mayBeProbe, likelyPaired, barelyPaired)
	case p.command() != opcode:
		return 0
	case fromAddressee:
		return k.pairPoints(p.status())
	case f[tmcl.AtHost] == address && opcode == RequestEvent: // with its addresses swapped
		return k.pairPoints(p.status())
	}
	return pointsIf(!k.answered[address], k.pairPoints(p.status())/2) // USB ignores the address
}

// hearsRequests is false on a tap that hears replies only.
func (k *knowledge) hearsRequests() bool {
	const mostRepliesPerRequest = 4
	return k.replies < mostRepliesPerRequest*k.requests
}

// pairPoints trusts a refusal less on a bus where many requests have drawn no
// reply: the tap may hear only requests, and some look like refusals.
func (k *knowledge) pairPoints(status Status) int {
	mayHearNoReplies := !k.anyAnswered && k.requests > warmUp
	return either(status.Refused() && mayHearNoReplies, paired/2, paired)
}

// pendingPoints weighs a reply against the requests that wait for one. lost
// holds the bytes just before it that are in no frame.
func (b *bus) pendingPoints(f, lost []byte) int {
	p := payloadOf(f)
	status := p.status()
	toStranger := b.anyHost && !b.hosts[f[tmcl.AtHost]]
	if toStranger && !isSuccess(status) {
		return 0
	}
	if status == WrongChecksum {
		if points := b.complaintPoints(p.module(), lost); points != 0 {
			return points
		}
	} else if b.expects(p.module(), p.command()) != nil {
		return b.pairPoints(status)
	}
	if q := b.broken; q != nil {
		return b.answerPoints(byte(q.Address), q.Opcode, f)
	}
	points := 0
	if q := b.latest; b.pending(q) {
		points = b.answerPoints(byte(q.Address), q.Opcode, f)
	}
	noRequestLost := len(lost) == 0 && b.hearsRequests()
	if points == 0 && noRequestLost && status.Refused() {
		return unasked
	}
	return points
}

// complaintPoints weighs a "wrong checksum" from a module against the broken
// request that may have caused it. It returns 0 if there is no sign of one.
func (b *bus) complaintPoints(module byte, lost []byte) int {
	if b.broken != nil && b.broken.Address == int(module) {
		return likelyPaired
	}
	mayHearReplies := b.anyAnswered || b.requests < warmUp
	if len(lost) == 0 || !mayHearReplies {
		return 0
	}
	justBefore := lost[max(0, len(lost)-2*FrameSize):]
	return either(bytes.IndexByte(justBefore, module) >= 0, likelyPaired, paired/4)
}
