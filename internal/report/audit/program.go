package audit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
)

// program is one download.
type program struct {
	start    int32
	frame    int64
	count    int64 // downloads of this same program
	words    []decode.Instruction
	meanings []string
	heard    bool // its start was heard
	whole    bool // its start and its end were
	lostWord bool // a word went unanswered, so it may or may not be there
}

// wordCost is what a word of a program takes of the machine's budget.
const wordCost = 256

// download takes a request that starts or ends a download.
func (a *Audit) download(m *module, r *dissect.Row) {
	if p := m.loading; p != nil {
		p.whole = p.heard && r.Opcode == decode.QuitDownload
		m.loading = nil
		// The same program again is counted, not listed.
		if first := m.programs[slices.IndexFunc(m.programs, p.equal)]; first != p {
			first.count++
			m.programs = m.programs[:len(m.programs)-1]
			a.machine.Budget.Return(entryCost + len(p.words)*wordCost)
		}
	}
	if r.Opcode == decode.StartDownload && a.beginProgram(m, r) {
		m.loading.start, m.loading.heard = r.Value, true
	}
}

func (p *program) equal(other *program) bool {
	return p.start == other.start && slices.Equal(p.words, other.words)
}

// beginProgram reports whether there was room for one.
func (a *Audit) beginProgram(m *module, r *dissect.Row) bool {
	if !a.room() {
		return false
	}
	m.loading = &program{frame: r.N, count: 1}
	m.programs = append(m.programs, m.loading)
	return true
}

func (a *Audit) storeWord(m *module, r *dissect.Row) {
	hasProgram := m.loading != nil || a.beginProgram(m, r)
	if !hasProgram || !a.machine.Budget.TakeDetail(wordCost) {
		return
	}
	p := m.loading
	p.words = append(p.words, r.Instruction)
	p.meanings = append(p.meanings, strings.TrimPrefix(string(r.Meaning), "in the program: "))
	p.lostWord = p.lostWord || r.Answer == nil
}

// jumps reports whether a word's value is a place in the program.
func jumps(word decode.Instruction) bool {
	return slices.Contains([]string{"JC", "JA", "CSUB", "VECT", "RST", "DJNZ", "CALL"}, word.Opcode.Mnemonic())
}

// listing returns the program in the TMCL-IDE's syntax, with labels.
func (p *program) listing() []string {
	labels := map[int32]string{}
	for _, word := range p.words {
		isWithin := word.Value >= p.start && int(word.Value-p.start) < len(p.words)
		if jumps(word) && p.heard && isWithin {
			labels[word.Value] = fmt.Sprint("L", word.Value)
		}
	}
	lines := []string{}
	for i, word := range p.words {
		code := word.String()
		if target := labels[word.Value]; target != "" && jumps(word) {
			code = strings.TrimSuffix(code, fmt.Sprint(word.Value)) + target
		}
		at := p.start + int32(i)
		label := labels[at]
		if label != "" {
			label += ":"
		}
		lines = append(lines, fmt.Sprintf("%-7s%-22s // %d: %s", label, code, at, p.meanings[i]))
	}
	return lines
}
