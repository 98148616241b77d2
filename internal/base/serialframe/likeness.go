package serialframe

import (
	"encoding/binary"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// Degrees of likeness. A point is roughly a bit of evidence.
const (
	Possible = 4  // one field is odd
	Likely   = 8  // as a refusal is, or a request to a rare address
	Typical  = 11 // as most traffic is
)

const (
	lowAddresses = 8

	misfit     = -4
	impossible = -10
)

// Likeness says how much nine bytes look like a request or a reply, whatever
// their checksum. It is for numbers that may have nothing to do with a bus, so
// it is stricter than the decoder.
func Likeness(b []byte) int {
	const flagValues = 3 // tables of 0, 1 and 2 are everywhere
	points := max(requestPoints(b), replyPoints(b))
	if slices.Max(b[:tmcl.AtChecksum]) < flagValues {
		points += misfit
	}
	return points
}

// LooksLikeReply reports whether nine bytes are more like a reply than a request.
func LooksLikeReply(b []byte) bool { return replyPoints(b) > requestPoints(b) }

// Answers reports whether a reply names the module and the command of a request.
func Answers(reply, request []byte) bool {
	isAbout := reply[tmcl.AtModule] == request[tmcl.AtAddress] && reply[tmcl.AtCommand] == request[tmcl.AtOpcode]
	return isAbout && replyPoints(reply) >= Possible
}

func requestPoints(b []byte) int {
	const fitsAsZero, fitsAsSymbol = 2, 2
	command := &tmcl.Commands[b[tmcl.AtOpcode]]
	typ, motor, value := b[tmcl.AtType], b[tmcl.AtMotor], valueOf(b)
	points := addressPoints(b[tmcl.AtAddress], tmcl.FactoryAddress) + opcodePoints(b[tmcl.AtOpcode])

	switch {
	case !strings.Contains(command.Operands, "t"):
		points += fitIf(typ == 0, fitsAsZero)
	case command.Symbols != nil:
		points += fitIf(int(typ) < len(command.Symbols), fitsAsSymbol)
	}
	if strings.Contains(command.Operands, "m") {
		points += fitIf(motor < tmcl.MostMotors, fitsAsZero)
	} else {
		points += fitIf(motor == 0, fitsAsZero)
	}
	if strings.Contains(command.Operands, "v") {
		return points + valuePoints(value)
	}
	return points + fitIf(value == 0, 2*fitsAsZero)
}

func replyPoints(b []byte) int {
	points := addressPoints(b[tmcl.AtAddress], tmcl.FactoryHost) + addressPoints(b[tmcl.AtModule], tmcl.FactoryAddress)
	return points + statusPoints(b[tmcl.AtStatus], valueOf(b)) + opcodePoints(b[tmcl.AtCommand])
}

func valueOf(b []byte) int32 { return int32(binary.BigEndian.Uint32(b[tmcl.AtValue:])) }

func fitIf(fits bool, points int) int {
	if fits {
		return points
	}
	return misfit
}

func addressPoints(address, usual byte) int {
	const isUsual, isLow, isRare = 3, 1, -2
	switch {
	case address == usual:
		return isUsual
	case address > 0 && address <= lowAddresses:
		return isLow
	}
	return isRare
}

func opcodePoints(opcode byte) int {
	const everyday = 3
	isBasic := opcode < tmcl.SAPX
	isForRegisters := opcode >= tmcl.WriteController && opcode <= tmcl.ReadDriver
	switch {
	case tmcl.Commands[opcode].Mnemonic == "":
		return impossible
	case isBasic || isForRegisters || opcode == tmcl.GetVersion:
		return everyday
	}
	return 0
}

func valuePoints(value int32) int {
	const short, long = 3, 2
	switch {
	case value > -1<<16 && value < 1<<16:
		return short
	case value > -1<<24 && value < 1<<24:
		return long
	}
	return misfit
}

// statusPoints counts the value only with an error, whose small number says little.
func statusPoints(status byte, value int32) int {
	const success = 6
	switch {
	case status == tmcl.StatusOK || status == tmcl.StatusStored:
		return success
	case status == tmcl.StatusDelayed || status > 0 && status <= tmcl.StatusNotAvailable:
		return min(valuePoints(value), 0)
	}
	return impossible
}
