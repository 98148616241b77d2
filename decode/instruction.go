package decode

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strconv"

	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// FrameSize is the length of a binary request or reply on a serial bus.
const FrameSize = 9

// Instruction is a command with its operands.
type Instruction struct {
	Opcode Opcode
	Type   uint8
	Motor  uint8 // or bank
	Value  int32
}

// instructionAt reads the seven bytes that serial and CAN requests share.
func instructionAt(b []byte) Instruction {
	return Instruction{Opcode(b[0]), b[1], b[2], int32(binary.BigEndian.Uint32(b[3:]))}
}

// Checksum returns the 8-bit sum of b.
func Checksum(b []byte) byte {
	var sum byte
	for _, c := range b {
		sum += c
	}
	return sum
}

// Serial returns the request as it is sent to an address on a serial bus. On
// CAN, the first and the last byte are left out.
func (in Instruction) Serial(address uint8) [FrameSize]byte {
	b := [FrameSize]byte{address, byte(in.Opcode), in.Type, in.Motor}
	binary.BigEndian.PutUint32(b[4:], uint32(in.Value))
	b[8] = Checksum(b[:8])
	return b
}

// Symbol returns the name of the type, such as "ABS" in a move, or "".
func (in Instruction) Symbol() string {
	if symbols := commands[in.Opcode].symbols; int(in.Type) < len(symbols) {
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
		switch b = append(b, ' '); {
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

var opcodes = func() map[string]Opcode {
	byName := map[string]Opcode{}
	for opcode, c := range commands {
		if c.mnemonic != "" {
			byName[c.mnemonic] = Opcode(opcode)
		}
	}
	return byName
}()

// ParseOpcode returns the command with this mnemonic, in either letter case,
// or with this number.
func ParseOpcode(name string) (Opcode, error) {
	upper := bytes.ToUpper([]byte(name))
	if opcode, ok := opcodes[string(upper)]; ok {
		return opcode, nil
	}
	if number, err := strconv.ParseUint(string(bytes.TrimPrefix(upper, []byte("OP"))), 10, 8); err == nil {
		return Opcode(number), nil
	}
	var names []string
	for _, c := range commands {
		names = append(names, c.mnemonic)
	}
	return 0, fmt.Errorf("%q is no TMCL command%s", name, text.Suggest(name, names))
}

// ParseInstruction reads an instruction as the manuals write it, in either
// letter case. Numbers may be hexadecimal, as $47 or 0x47. Any command also
// takes all three fields: type, motor and value.
func ParseInstruction(s string) (Instruction, error) {
	name, operands := splitMnemonic(bytes.ToUpper(bytes.TrimSpace([]byte(s))))
	opcode, err := ParseOpcode(string(name))
	if err != nil {
		return Instruction{}, err
	}
	in, ok := parseOperands(opcode, operands)
	if !ok {
		return Instruction{}, errors.New("write " + usage(opcode))
	}
	return in, nil
}

func usage(opcode Opcode) string {
	s, separator := opcode.String(), " "
	for _, operand := range opcode.Operands() {
		what := map[rune]string{'t': "type, 0 to 255", 'm': "motor or bank, 0 to 255", 'v': "value, 32 bits"}[operand]
		if symbols := commands[opcode].symbols; operand == 't' && symbols != nil {
			what = text.List(symbols, "or")
		}
		s, separator = s+separator+"<"+what+">", ", "
	}
	if separator == " " {
		return s + " with no operands"
	}
	return s
}

func splitMnemonic(upper []byte) (name, operands []byte) {
	end := 0
	for end < len(upper) && (upper[end] == '_' || isUpper(upper[end]) || isDigit(upper[end])) {
		end++
	}
	return upper[:end], upper[end:]
}

// parseOperands takes upper-case text and does not allocate, since ASCII
// lines come through here too.
func parseOperands(opcode Opcode, rest []byte) (Instruction, bool) {
	var words [3][]byte
	count := 0
	for rest = bytes.TrimSpace(rest); len(rest) > 0; count++ {
		end := bytes.IndexAny(rest, ", \t")
		if end < 0 {
			end = len(rest)
		}
		if end == 0 || count == len(words) {
			return Instruction{}, false
		}
		words[count] = rest[:end]
		rest = bytes.TrimSpace(bytes.TrimPrefix(bytes.TrimSpace(rest[end:]), []byte(",")))
	}
	in, order := Instruction{Opcode: opcode}, opcode.Operands()
	if count == 3 {
		order = "tmv"
	}
	if count != len(order) {
		return Instruction{}, false
	}
	for i, word := range words[:count] {
		n, ok := parseNumber(word)
		for value, symbol := range commands[opcode].symbols {
			if order[i] == 't' && symbol == string(word) {
				n, ok = int64(value), true
			}
		}
		if !ok || order[i] != 'v' && (n < 0 || n > 255) {
			return Instruction{}, false
		}
		switch order[i] {
		case 't':
			in.Type = uint8(n)
		case 'm':
			in.Motor = uint8(n)
		default:
			in.Value = int32(n)
		}
	}
	return in, true
}

// parseNumber reads a number that fits 32 bits, signed or not.
func parseNumber(word []byte) (int64, bool) {
	word, negative := bytes.CutPrefix(word, []byte("-"))
	if !negative {
		word = bytes.TrimPrefix(word, []byte("+"))
	}
	base := int64(10)
	for _, prefix := range [...]string{"$", "0X"} {
		if len(word) > len(prefix) && string(word[:len(prefix)]) == prefix {
			word, base = word[len(prefix):], 16
			break
		}
	}
	var n int64
	for _, c := range word {
		digit := int64(text.HexDigit(c))
		if n = n*base + digit; digit < 0 || digit >= base || n >= 1<<32 {
			return 0, false
		}
	}
	if negative {
		n = -n
	}
	return n, len(word) > 0 && n >= -1<<31
}

func isUpper(c byte) bool { return c >= 'A' && c <= 'Z' }
func isDigit(c byte) bool { return c >= '0' && c <= '9' }
