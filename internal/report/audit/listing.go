package audit

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/report/activity"
)

// jumps reports whether a word's value is a place in the program.
func jumps(word decode.Instruction) bool {
	return slices.Contains([]string{"JC", "JA", "CSUB", "VECT", "RST", "DJNZ", "CALL"}, word.Opcode.Mnemonic())
}

// listing returns the program in the TMCL-IDE's syntax, with labels.
func listing(p *activity.Program) []string {
	labels := map[int32]string{}
	for _, word := range p.Words {
		isWithin := word.Value >= p.Start && int(word.Value-p.Start) < len(p.Words)
		if jumps(word) && p.StartHeard && isWithin {
			labels[word.Value] = fmt.Sprint("L", word.Value)
		}
	}
	lines := []string{}
	for i, word := range p.Words {
		code := word.String()
		if target := labels[word.Value]; target != "" && jumps(word) {
			code = jumpText(word, target)
		}
		at := p.Start + int32(i)
		label := labels[at]
		if label != "" {
			label += ":"
		}
		lines = append(lines, fmt.Sprintf("%-7s%-22s // %d: %s", label, code, at, p.Meanings[i]))
	}
	return lines
}

// jumpText returns a jump with a label in the place of its value.
func jumpText(word decode.Instruction, label string) string {
	if word.Opcode.Operands() == "v" {
		return word.Opcode.Mnemonic() + " " + label
	}
	return word.Opcode.Mnemonic() + " " + cmp.Or(word.Symbol(), fmt.Sprint(word.Type)) + ", " + label
}
