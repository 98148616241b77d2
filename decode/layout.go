package decode

import (
	"encoding/binary"

	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// FrameSize is the length of a binary request or reply on a serial bus.
const FrameSize = tmcl.FrameSize // 9

const (
	headerSize = tmcl.AtValue
	maxAddress = 255 // on a serial bus; a CAN ID may be higher
)

// payload is a frame without its first address, as CAN sends it.
type payload []byte

func payloadOf(serial []byte) payload { return serial[tmcl.AtPayload:] }

// In a request:
func (p payload) opcode() Opcode { return Opcode(p[tmcl.AtOpcode-tmcl.AtPayload]) }
func (p payload) typ() byte      { return p[tmcl.AtType-tmcl.AtPayload] }
func (p payload) motor() byte    { return p[tmcl.AtMotor-tmcl.AtPayload] }

// In a reply:
func (p payload) module() byte    { return p[tmcl.AtModule-tmcl.AtPayload] }
func (p payload) status() Status  { return Status(p[tmcl.AtStatus-tmcl.AtPayload]) }
func (p payload) command() Opcode { return Opcode(p[tmcl.AtCommand-tmcl.AtPayload]) }

func (p payload) value() int32 {
	return int32(binary.BigEndian.Uint32(p[tmcl.AtValue-tmcl.AtPayload:]))
}

func (p payload) instruction() Instruction {
	return Instruction{p.opcode(), p.typ(), p.motor(), p.value()}
}

// allZero reports whether all that comes before the checksum is zero.
func allZero(b []byte) bool { return binary.LittleEndian.Uint64(b) == 0 }

// isFrame reports whether b begins with a checksum that is worth anything.
func isFrame(b []byte) bool { return len(b) >= FrameSize && serialframe.Sums(b) && !allZero(b) }
