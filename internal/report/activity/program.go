package activity

import (
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// Program is one download.
type Program struct {
	Start     int32
	Frame     int64
	Downloads int64 // of this same program
	Words     []decode.Instruction
	Meanings  []string          // of each word
	Mentions  analysis.Mentions // of those

	StartHeard bool
	endHeard   bool
	lostWord   bool // a word went unanswered, so it may or may not be there
}

// wordCost is what a word of a program takes of the machine's budget.
const wordCost = 256

// IsComplete reports whether its start, its end and the reply to each word were heard.
func (p *Program) IsComplete() bool { return p.StartHeard && p.endHeard && !p.lostWord }

// Equal reports whether two programs have the same words at the same place.
func (p *Program) Equal(other *Program) bool {
	return p.Start == other.Start && slices.Equal(p.Words, other.Words)
}

// download takes a word of a program, or a request that starts or ends a download.
func (l *Log) download(m *Module, r *dissect.Row) {
	if r.Stored {
		l.storeWord(m, r)
		return
	}
	if p := m.loading; p != nil {
		p.endHeard = r.Opcode == decode.QuitDownload
		m.loading = nil
		// The same program again is counted, not listed.
		if first := m.Programs[slices.IndexFunc(m.Programs, p.Equal)]; first != p {
			first.Downloads++
			m.Programs = m.Programs[:len(m.Programs)-1]
			l.Machine.Budget.Return(entryCost + len(p.Words)*wordCost)
		}
	}
	if r.Opcode == decode.StartDownload && l.beginProgram(m, r) {
		m.loading.Start, m.loading.StartHeard = r.Value, true
	}
}

// beginProgram reports whether there was room for one.
func (l *Log) beginProgram(m *Module, r *dissect.Row) bool {
	if !l.Room() {
		return false
	}
	m.loading = &Program{Frame: r.N, Downloads: 1}
	m.Programs = append(m.Programs, m.loading)
	return true
}

func (l *Log) storeWord(m *Module, r *dissect.Row) {
	hasProgram := m.loading != nil || l.beginProgram(m, r)
	if !hasProgram || !l.Machine.Budget.TakeDetail(wordCost) {
		return
	}
	p := m.loading
	p.Words = append(p.Words, r.Instruction)
	p.Meanings = append(p.Meanings, string(text.AfterLead(r, r.Meaning)))
	p.Mentions.Add(analysis.MentionsOf(r))
	p.lostWord = p.lostWord || r.Answer == nil
}
