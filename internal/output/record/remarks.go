package record

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/pcap"
)

// When a remark was made. findings.lua reads these words.
const (
	soFar     = "so far"
	doubted   = "doubted"
	inTheEnd  = "in the end"
	withdrawn = "withdrawn"
)

const (
	maxRemarks = 200 // on one packet, which keeps it under the limit on a block
	// lookEvery is how often a live recording looks for findings that no row shows.
	lookEvery = 3 * time.Second
)

// remarks words the findings as packet comments, which Wireshark makes expert items of.
type remarks struct {
	report func() []findings.Finding

	shown   map[subject]int  // how many packets have each code
	told    map[subject]bool // in this file
	numbers numbering        // of this file

	isTriggered bool // the report is also about traffic that was left out
	isWindow    bool // the report rests on earlier traffic

	lookedAt  time.Time
	lookIsDue bool
	untold    map[subject]bool // at the last look
	waiting   []string         // for the packet in hand
}

type subject struct{ bus, code string }

func subjectOf(f *findings.Finding) subject { return subject{f.Bus, f.Code} }

// symptomOfFault returns the code by which rows show a warning or an error of the whole capture, if any.
func symptomOfFault(f *findings.Finding) subject {
	if f.Severity == findings.Note {
		return subject{}
	}
	return subject{f.Bus, findings.Lookup(f.Code).Symptom}
}

// beginFile has the findings told again, since each file may be opened alone.
func (r *remarks) beginFile() {
	if r.shown == nil {
		r.shown = map[subject]int{}
	}
	r.told, r.numbers = map[subject]bool{}, numbering{}
	for s := range r.shown {
		r.shown[s] = 0
	}
}

// on returns the remarks for a packet: the findings of which it is the first sign.
func (r *remarks) on(p *pcap.Packet, frame int64) string {
	r.numbers.add(frame)
	if r.report == nil || p.Record.Findings == "" && !r.lookIsDue {
		return ""
	}
	if r.lookIsDue {
		r.look()
	}
	for code := range strings.FieldsSeq(p.Record.Findings) {
		s := subject{p.Interface.Name, code}
		r.shown[s]++
		// A report is slow, and may never have the code, so it is asked for ever more rarely.
		isPowerOfTwo := r.shown[s]&(r.shown[s]-1) == 0
		if !r.told[s] && isPowerOfTwo {
			r.explain(s)
		}
	}
	lines := r.waiting
	r.waiting = nil
	return joined(lines)
}

// explain tells what is known of a code, or else that it is no fault as things stand.
func (r *remarks) explain(s subject) {
	report := r.report()
	r.tell(report, s)
	isSymptom := slices.ContainsFunc(report, func(f findings.Finding) bool { return symptomOfFault(&f) == s })
	if !r.told[s] && !isSymptom {
		r.waiting = append(r.waiting, s.note(doubted, "The capture so far does not bear this out."))
	}
}

func (s subject) note(when, message string) string {
	return remark(when, &findings.Finding{Code: s.code, Severity: findings.Note, Bus: s.bus, Message: message})
}

// tell has the packet in hand say what a report has on a subject.
func (r *remarks) tell(report []findings.Finding, s subject) {
	for _, f := range report {
		if subjectOf(&f) == s {
			r.told[s] = true
			r.waiting = append(r.waiting, r.word(soFar, f))
		}
	}
}

// tick has the next packet of a live capture, which may never have an end, bring a look.
// Until there is a packet, what a look finds might be out of date by then.
func (r *remarks) tick() { r.lookIsDue = time.Since(r.lookedAt) >= lookEvery }

// look tells the findings that have lasted since the look before.
func (r *remarks) look() {
	r.lookedAt, r.lookIsDue = time.Now(), false
	report := r.report()
	untold := map[subject]bool{}
	for _, f := range report {
		s := subjectOf(&f)
		if r.untold[s] && !r.told[s] && r.concerns(&f) {
			r.tell(report, s)
		}
		untold[s] = true
	}
	r.untold = untold
}

// concerns reports whether a finding belongs in the recording. One that --trigger cuts has only those that its packets show.
func (r *remarks) concerns(f *findings.Finding) bool { return !r.isTriggered || r.isShown(f) }

func (r *remarks) isShown(f *findings.Finding) bool {
	_, hasCode := r.shown[subjectOf(f)]
	_, hasSymptom := r.shown[subject{f.Bus, findings.Lookup(f.Code).Symptom}]
	return hasCode || hasSymptom
}

// unshown returns the codes of a window's faults that no packet has, such as one that began
// before it. The last packet takes them, so that the cut does not pass for healthy.
func (r *remarks) unshown() (codes []string) {
	if !r.isWindow || r.isTriggered {
		return nil
	}
	for _, f := range r.report() {
		if f.Severity != findings.Note && !r.isShown(&f) && !slices.Contains(codes, f.Code) {
			codes = append(codes, f.Code)
		}
	}
	return codes
}

// word returns the remark for a finding, in the numbers of this file.
func (r *remarks) word(when string, f findings.Finding) string {
	f.Message = f.MessageIn(part{&r.numbers, when == soFar})
	return remark(when, &f)
}

// final returns the diagnosis, and takes back the codes that it does not bear out.
func (r *remarks) final() string {
	if r.report == nil {
		return ""
	}
	unfounded := maps.Clone(r.told)
	for s := range r.shown {
		unfounded[s] = true
	}
	var lines, retractions []string
	for _, f := range r.report() {
		delete(unfounded, subjectOf(&f))
		delete(unfounded, symptomOfFault(&f))
		if r.concerns(&f) {
			lines = append(lines, r.word(inTheEnd, f))
		}
	}
	for s := range unfounded {
		retractions = append(retractions, s.note(withdrawn, "The whole capture shows that this was no fault of its own."))
	}
	slices.Sort(retractions)
	return joined(append(lines, retractions...))
}

// joined returns the lines for one packet. If they are too many, the last says so.
func joined(lines []string) string {
	if len(lines) > maxRemarks {
		lines = append(lines[:maxRemarks], remark(inTheEnd, &findings.Finding{
			Code: "more", Severity: findings.Note,
			Message: "There is no room here for " + text.Count(len(lines)-maxRemarks, "further finding") + ".",
			Remedy:  "Run `tmclsniff diagnose` on this file.",
		}))
	}
	return strings.Join(lines, "\n")
}

// remark is one line, whose cells cannot run into each other whatever the user's names hold.
func remark(when string, f *findings.Finding) string {
	address := ""
	if f.Address != nil {
		address = fmt.Sprint(*f.Address)
	}
	cells := []string{"tmclsniff finding, " + when, f.Severity, f.Code, f.Bus, address, f.Message, f.Remedy}
	for i, cell := range cells {
		cells[i] = strings.NewReplacer("|", "¦", "\n", " ").Replace(cell)
	}
	return strings.Join(cells, " | ")
}
