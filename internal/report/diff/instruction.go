package diff

import "github.com/tmclsniff/tmclsniff/decode"

// instruction is a [decode.Instruction] with no padding, which maps hash in one step and not in two.
type instruction struct {
	Opcode      decode.Opcode
	Type, Motor uint8
	Zero        uint8 // fills the eight bytes; a blank field would count as padding
	Value       int32
}

func (in instruction) String() string {
	return decode.Instruction{Opcode: in.Opcode, Type: in.Type, Motor: in.Motor, Value: in.Value}.String()
}

// meant returns a request without the fields that its command ignores.
func meant(sent decode.Instruction) instruction {
	in := instruction{Opcode: sent.Opcode}
	for _, operand := range sent.Opcode.Operands() {
		switch operand {
		case 't':
			in.Type = sent.Type
		case 'm':
			in.Motor = sent.Motor
		case 'v':
			in.Value = sent.Value
		}
	}
	return in
}
