package decode

import (
	"encoding/binary"

	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// Instruction is a command with its operands.
type Instruction struct {
	Opcode Opcode
	Type   uint8
	Motor  uint8 // or bank
	Value  int32
}

// Checksum returns the 8-bit sum of b.
func Checksum(b []byte) byte { return serialframe.Checksum(b) }

// Serial returns the request as it is sent to an address on a serial bus. On
// CAN, the first and the last byte are left out.
func (in Instruction) Serial(address uint8) [FrameSize]byte {
	b := [FrameSize]byte{address, byte(in.Opcode), in.Type, in.Motor}
	binary.BigEndian.PutUint32(b[tmcl.AtValue:], uint32(in.Value))
	b[tmcl.AtChecksum] = Checksum(b[:tmcl.AtChecksum])
	return b
}

// Symbol returns the name of the type, such as "ABS" in a move, or "".
func (in Instruction) Symbol() string {
	if symbols := tmcl.Commands[in.Opcode].Symbols; int(in.Type) < len(symbols) {
		return symbols[in.Type]
	}
	return ""
}

// String returns the instruction as the manuals write it.
func (in Instruction) String() string { return string(in.AppendMnemonic(nil, false)) }

// AppendMnemonic appends the instruction as the manuals write it, such as
// "MVP ABS, 0, 90000". A command with no name is "OP" and its number.
func (in Instruction) AppendMnemonic(b []byte, unsigned bool) []byte {
	b = in.Opcode.appendName(b)
	for i, operand := range []byte(in.Opcode.Operands()) {
		if i > 0 {
			b = append(b, ',')
		}
		b = append(b, ' ')
		switch {
		case operand == 't' && in.Symbol() != "":
			b = append(b, in.Symbol()...)
		case operand == 't':
			b = text.AppendInt(b, int64(in.Type))
		case operand == 'm':
			b = text.AppendInt(b, int64(in.Motor))
		case unsigned:
			b = text.AppendInt(b, int64(uint32(in.Value)))
		default:
			b = text.AppendInt(b, int64(in.Value))
		}
	}
	return b
}
