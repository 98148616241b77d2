// Package program finds what is wrong with stored programs and their download.
package program

import (
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/analysis/motion"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

const (
	// A host sends a program as fast as the module answers, so after this long it is doing something else.
	downloadPause = time.Second
	// mostReads is how many different reads a polling loop may have.
	mostReads = 32
)

// downloads watches for a module that stores what it is asked to do.
//
// Work differs from a program in two ways: it comes with pauses, and it repeats a
// read whose result no instruction has used. Either is enough unless the host
// ends the download after all, since a person may type a program slowly.
type downloads struct {
	*findings.Bus
	modules machine.Per[download]
	work    *machine.Per[int64] // the requests to each module that seem to be no program
}

// download is the evidence on one module since it entered download mode.
type download struct {
	began, latest machine.Moment // its command 132, if that was heard, and the latest stored request
	reads         []decode.Instruction
	paused, polls bool

	failure *findings.Incident
	first   findings.Phrase // the request at which the work seems to begin
}

var downloadFailed = &findings.Rule{Code: "download-failed"}

// Watch is a [findings.Detector].
func Watch(b *findings.Bus) {
	w := &downloads{Bus: b, work: findings.Counts[machine.Per[int64]](b)}
	b.OnRow(w.request, decode.Request)
	b.OnCoverage(w.cover)
	b.On(func(e *machine.Event) { w.end(e.Module) }, machine.Restarted)
}

func (w *downloads) request(r *dissect.Row) {
	m := w.Step.Module
	if m == nil || r.Answer == nil {
		return
	}
	isUsual := r.Opcode == decode.GAP && !r.Stored && w.modules.Find(m.Serial) == nil
	if isUsual || r.Refused() {
		return
	}
	switch {
	case r.Answer.HasStatus && r.Answer.Status == decode.Stored:
		w.stored(m, r)
	case r.Opcode == decode.StartDownload:
		w.end(m)
		w.modules.Of(m.Serial).began = w.Now.Moment
	case r.Opcode == decode.QuitDownload:
		if d := w.modules.Of(m.Serial); !d.paused || !d.polls {
			w.Retract(d.failure)
			d.failure = nil
		}
		w.end(m)
	case r.Accepted() && r.Opcode < decode.StopApplication:
		w.end(m) // it works again
	}
}

// end takes a module that is no longer in download mode.
func (w *downloads) end(m *machine.Module) {
	if d := w.modules.Find(m.Serial); d != nil {
		w.Settle(d.failure)
		*d, *w.work.Of(m.Serial) = download{}, 0
	}
}

func (w *downloads) stored(m *machine.Module, r *dissect.Row) {
	d := w.modules.Of(m.Serial)
	before := motion.Later(d.latest, d.began)
	d.latest = w.Now.Moment
	if before.Happened() && w.Now.At-before.At >= downloadPause+w.Tick() {
		d.paused = true
	}
	d.notePoll(r.Instruction)
	if !d.paused && !d.polls {
		return
	}
	if d.failure == nil {
		d.failure = w.Open(downloadFailed, findings.OfModule(m))
		d.first = findings.Say("%s at %v%v", string(r.Text), findings.Frame(r.N), w.When(w.Now.Moment))
		w.Cite(d.failure, d.began, w.Now.Moment)
	}
	work := w.work.Of(m.Serial)
	*work++
	d.failure.Story = d.tell(*work)
	if d.polls && (d.paused || !w.Timed()) {
		w.Mark(downloadFailed)
	}
}

func (d *download) notePoll(in decode.Instruction) {
	switch {
	case !machine.IsPoll(in):
		d.reads = d.reads[:0]
	case slices.Contains(d.reads, in):
		d.polls = true
	case len(d.reads) < mostReads:
		d.reads = append(d.reads, in)
	}
}

func (d *download) tell(work int64) findings.Story {
	since := findings.Say("before the capture shows it")
	if d.began.Happened() {
		since = findings.Say("at %v", findings.Frame(d.began.Frame))
	}
	t := findings.Story{
		Text: findings.Say("was left in download mode, which it entered %v. It carried out none of the host's work (%s, from %v), "+
			"and stored it in its program instead, with status 101.", since, text.Count(work, "request"), d.first),
		Remedy: "Send command 133, or restart the module, and download its program again. " +
			"Make the host end each download with 133, also after an error, and take only status 100 as done.",
	}
	if !d.paused || !d.polls {
		t.Assumption = findings.Say("those requests were not meant as more of the program")
	}
	return t
}

// cover lists the downloads that are still open, with nothing known to be wrong.
func (w *downloads) cover(c *findings.Coverage) {
	for _, m := range w.Modules() {
		if d := w.modules.Find(m.Serial); d != nil && d.failure == nil && motion.Later(d.latest, d.began).Happened() {
			c.Lacks(m, "whether the download was completed", "the capture ends before command 133, and until that the module carries nothing out")
		}
	}
}
