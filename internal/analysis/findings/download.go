package findings

import (
	"fmt"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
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
	*bus
	modules machine.Per[download]
}

// download is the evidence on one module since it entered download mode.
type download struct {
	began, latest machine.Moment // its command 132, if that was heard, and the latest stored request
	reads         []decode.Instruction
	paused, polls bool

	failure *incident
	first   string // the request at which the work seems to begin
	work    int64  // requests from there on
}

var downloadFailed = storyRule("download-failed")

func watchDownloads(b *bus) {
	w := &downloads{bus: b}
	b.downloads = w
	b.onRow(decode.Request, w.request)
	b.on(func(e *machine.Event) { w.end(e.Module) }, machine.Restarted)
}

func (w *downloads) request(r *dissect.Row) {
	isUsual := r.Opcode == decode.GAP && !r.Stored && len(w.incidents) == 0
	m := w.step.Module
	if isUsual || m == nil || r.Answer == nil || r.Refused() {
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
			w.retract(d.failure)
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
		w.settle(d.failure)
		*d = download{}
	}
}

func (w *downloads) stored(m *machine.Module, r *dissect.Row) {
	d := w.modules.Of(m.Serial)
	before := later(d.latest, d.began)
	d.latest = w.Now.Moment
	if before.Happened() && w.Now.At-before.At >= downloadPause+w.Tick() {
		d.paused = true
	}
	d.notePoll(r.Instruction)
	if !d.paused && !d.polls {
		return
	}
	if d.failure == nil {
		d.failure = w.open(ofModule(downloadFailed, m))
		d.first = fmt.Sprintf("%s at frame %d%s", r.Text, r.N, w.when(w.Now.Moment))
		w.cite(d.failure, d.began, w.Now.Moment)
	}
	d.work++
	d.failure.tale = d.tell()
	if d.polls && (d.paused || !w.Timed()) {
		mark(r, downloadFailed)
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

func (d *download) tell() tale {
	since := "before the capture shows it"
	if d.began.Happened() {
		since = fmt.Sprint("at frame ", d.began.Frame)
	}
	t := tale{
		story: fmt.Sprintf("was left in download mode, which it entered %s. It carried out none of the host's work (%s, from %s), "+
			"and stored it in its program instead, with status 101.", since, text.Count(d.work, "request"), d.first),
		remedy: "Send command 133, or restart the module, and download its program again. " +
			"Make the host end each download with 133, also after an error, and take only status 100 as done.",
	}
	if !d.paused || !d.polls {
		t.assumption = "those requests were not meant as more of the program"
	}
	return t
}

// isOpen reports whether a module is still in a download of which nothing is known to be wrong.
func (w *downloads) isOpen(m *machine.Module) bool {
	d := w.modules.Find(m.Serial)
	return d != nil && d.failure == nil && later(d.latest, d.began).Happened()
}
