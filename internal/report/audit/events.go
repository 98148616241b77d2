package audit

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
)

// event is something drastic that the host did.
type event struct {
	Event  string  `json:"event"`
	Count  int64   `json:"count"`
	Frames []int64 `json:"frames"`
}

const (
	bootErase     decode.Opcode = 200
	bootWritePage decode.Opcode = 202
)

func eventOf(r *dissect.Row) string {
	switch {
	case r.Opcode == decode.SGP && (r.Motor == 0 && r.Type == 66 || r.Quantity != nil && r.Quantity.Name == "serial address"):
		return fmt.Sprint("serial address changed to ", r.Value)
	case r.Opcode == decode.SGP && r.Motor == 0 && r.Type == 71:
		return fmt.Sprint("CAN ID changed to ", r.Value)
	case r.Opcode == bootErase:
		return "firmware update: erased"
	case r.Opcode == bootWritePage:
		return "firmware update: page written"
	case r.Opcode == decode.RunApplication:
		return "program started"
	case r.Opcode == decode.StopApplication, r.Opcode == decode.ResetApplication:
		return "program stopped"
	case !r.Restarts():
		return ""
	case r.Opcode == decode.FactoryReset:
		return "factory settings restored"
	case r.Opcode == decode.EnterBootloader:
		return "bootloader entered"
	case r.Opcode == decode.StartFirmware:
		return "firmware started from the bootloader"
	}
	return "software reset"
}

func (a *Audit) noteEvent(m *module, r *dissect.Row) {
	name := eventOf(r)
	if name == "" {
		return
	}
	at := slices.IndexFunc(m.events, func(e *event) bool { return e.Event == name })
	if at < 0 {
		if len(m.events) == 300 || !a.room() {
			return
		}
		at, m.events = len(m.events), append(m.events, &event{Event: name})
	}
	e := m.events[at]
	if e.Count++; len(e.Frames) < maxFrames {
		e.Frames = append(e.Frames, r.N)
	}
}

// program is one download.
type program struct {
	start    int32
	frame    int64
	count    int64 // downloads of this same program
	words    []decode.Instruction
	meanings []string
	whole    bool // its start and its end were both heard
	lostWord bool // a word went unanswered, so it may or may not be there
	heard    bool // its start was
}

func (a *Audit) download(m *module, r *dissect.Row) {
	if p := m.loading; p != nil {
		p.whole, m.loading = p.heard && r.Opcode == decode.QuitDownload, nil
		// The same program again is counted, not listed.
		if at := slices.IndexFunc(m.programs, p.equal); m.programs[at] != p {
			m.programs[at].count++
			m.programs, a.entries = m.programs[:len(m.programs)-1], a.entries-len(p.words)-1
		}
	}
	if r.Opcode == decode.StartDownload {
		if a.begin(m, r); m.loading != nil {
			m.loading.start, m.loading.heard = r.Value, true
		}
	}
}

func (p *program) equal(other *program) bool {
	return p.start == other.start && slices.Equal(p.words, other.words)
}

func (a *Audit) begin(m *module, r *dissect.Row) {
	if a.room() {
		m.loading = &program{frame: r.N, count: 1}
		m.programs = append(m.programs, m.loading)
	}
}

func (a *Audit) storeWord(m *module, r *dissect.Row) {
	if m.loading == nil {
		a.begin(m, r)
	}
	if p := m.loading; p != nil && a.room() {
		p.words, p.meanings = append(p.words, r.Instruction), append(p.meanings, strings.TrimPrefix(string(r.Meaning), "in the program: "))
		p.lostWord = p.lostWord || r.Answer == nil
	}
}

// jumps lists the commands whose value is a place in the program.
var jumps = []string{"JC", "JA", "CSUB", "VECT", "RST", "DJNZ", "CALL"}

// listing returns the program in the TMCL-IDE's syntax, with labels.
func (p *program) listing() []string {
	labels := map[int32]string{}
	for _, w := range p.words {
		if slices.Contains(jumps, w.Opcode.Mnemonic()) && p.heard && w.Value >= p.start && int(w.Value-p.start) < len(p.words) {
			labels[w.Value] = fmt.Sprint("L", w.Value)
		}
	}
	var lines []string
	for i, w := range p.words {
		at, code, label := p.start+int32(i), w.String(), ""
		if target := labels[w.Value]; target != "" && slices.Contains(jumps, w.Opcode.Mnemonic()) {
			code = strings.TrimSuffix(code, fmt.Sprint(w.Value)) + target
		}
		if labels[at] != "" {
			label = labels[at] + ":"
		}
		lines = append(lines, fmt.Sprintf("%-7s%-22s // %d: %s", label, code, at, p.meanings[i]))
	}
	return lines
}

func sorted[V any](byNumber map[int]V) []V {
	var list []V
	for _, number := range slices.Sorted(maps.Keys(byNumber)) {
		list = append(list, byNumber[number])
	}
	return list
}
