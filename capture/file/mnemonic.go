package file

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// A parameter number of 12 bits has its highest four in the high half of the motor byte.
const (
	wideShift     = 4
	wideAxisMask  = 1<<wideShift - 1
	maxWideNumber = 1<<12 - 1
)

var takeWideNumbers = []string{"SAP", "GAP", "STAP", "RSAP"}

// cutMnemonic splits an instruction into its name and its operands, in upper case.
func cutMnemonic(s string) (name string, operands []string) {
	isSeparator := func(r rune) bool { return r == ',' || r == ';' || unicode.IsSpace(r) }
	words := strings.FieldsFunc(strings.ToUpper(s), isSeparator)
	if len(words) == 0 {
		return "", nil
	}
	return words[0], words[1:]
}

func beginsWithMnemonic(s string) bool {
	name, _ := cutMnemonic(s)
	return isMnemonic(name)
}

func isMnemonic(word string) bool {
	_, isKnown := tmcl.Opcodes[strings.ToUpper(word)]
	return isKnown
}

// disagreement says how a logged instruction differs from the nine bytes
// beside it, or returns "". Names that it does not know count as right.
func disagreement(logged string, request []byte) string {
	name, operands := cutMnemonic(logged)
	opcode, isKnown := tmcl.Opcodes[name]
	if !isKnown {
		return ""
	}
	differs := func(field string, sent int64) string {
		return fmt.Sprintf("the log says %s, but the bytes beside it have the %s %d. The bytes are what is decoded.",
			excerpt(logged), field, sent)
	}
	if opcode != request[tmcl.AtOpcode] {
		return differs("command number", int64(request[tmcl.AtOpcode]))
	}
	said := operandsOf(tmcl.Commands[opcode], operands)
	typ, motor := int64(request[tmcl.AtType]), int64(request[tmcl.AtMotor])
	value := int32(binary.BigEndian.Uint32(request[tmcl.AtValue:]))

	number := said['t']
	isWide := number > math.MaxUint8 && number&math.MaxUint8 == typ
	switch {
	case !isWide:
	case !slices.Contains(takeWideNumbers, name) || number > maxWideNumber:
		// Chips differ in how much of the motor byte a register's address takes.
		typ = number
		delete(said, 'm')
	case motor>>wideShift == 0:
		return fmt.Sprintf("the log says %s %d, but the bytes ask for parameter %d: "+
			"the number's high bits are missing from the motor byte. Update the TMCL-IDE.", name, number, typ)
	default:
		typ |= motor >> wideShift << 8
		if said['m'] != motor {
			motor &= wideAxisMask
		}
	}

	if n, isGiven := said['t']; isGiven && n != typ {
		return differs("type", typ)
	}
	if n, isGiven := said['m']; isGiven && n != motor {
		return differs("motor or bank", motor)
	}
	if n, isGiven := said['v']; isGiven && int32(n) != value {
		return differs("value", int64(value))
	}
	return ""
}

// operandsOf returns the operands that are numbers or the protocol's own
// symbols, by their letters in tmcl.Command.
func operandsOf(command tmcl.Command, words []string) map[byte]int64 {
	order := command.Operands
	if len(words) == len(tmcl.AllOperands) {
		order = tmcl.AllOperands
	}
	if len(words) != len(order) {
		return nil
	}
	operands := map[byte]int64{}
	for i, word := range words {
		if n, isNumber := tmcl.ParseNumber([]byte(word)); isNumber {
			operands[order[i]] = n
		} else if at := slices.Index(command.Symbols, word); at >= 0 && order[i] == 't' {
			operands['t'] = int64(at)
		}
	}
	return operands
}
