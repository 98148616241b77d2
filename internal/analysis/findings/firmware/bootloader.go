// Package firmware finds updates that fail, and work that is asked of a bootloader.
package firmware

import (
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

type bootloaders struct {
	*findings.Bus
	watching bool
	unshown  []*machine.Update // the latest updates whose failure no row or notice has told of
}

// Watch is a [findings.Detector].
func Watch(b *findings.Bus) {
	w := &bootloaders{Bus: b}
	b.On(w.ignored, machine.WorkIgnored)
	b.On(w.found, machine.BootloaderFound)
	b.On(w.began, machine.UpdateBegan)
	b.OnConclusion(w.addFailedUpdates)
}

// explaining returns the cause of a run's refusals and silences.
func explaining(m *machine.Module, run *machine.Run) findings.Instance {
	lastReply := run.Last.Frame + 1
	return findings.Instance{Cause: findings.Bootloader, Subject: findings.OfModule(m), From: run.First.Frame, Until: lastReply}
}

func (w *bootloaders) ignored(e *machine.Event) {
	module := findings.OfModule(e.Module)
	w.Explain(findings.Instance{Cause: findings.Bootloader, Subject: module, From: w.Now.Frame})
	t := w.Hit(askedToWork, module)
	if t.Count == 1 {
		t.Story = inBootloader(&e.Module.Bootloader)
	}
	noteRequest(t, w.Step.Row.Instruction)
}

func noteRequest(t *findings.Tally, request decode.Instruction) {
	t.Note(findings.IDOf(request), func() findings.Phrase { return findings.Say("%v", request) })
}

// found takes the first sign of a bootloader, which explains the requests that failed just before it.
func (w *bootloaders) found(e *machine.Event) {
	m := e.Module
	run := &m.Bootloader.Unheeded
	const startUpTime = 5 * time.Second
	mayHaveBeenOff := run.Refused == 0 && w.Now.At-run.Last.At > startUpTime
	if run.Count() == 0 || mayHaveBeenOff {
		return
	}
	count, first := run.Count(), run.First
	if symptoms := w.Explain(explaining(m, run)); w.Predates(first.Frame) {
		count, first = symptoms, run.Last
	}
	if count == 0 {
		return
	}
	w.Mark(askedToWork)
	t := w.Count(askedToWork, findings.OfModule(m), w.StampOf(first))
	if t.Count == 1 {
		t.Story, t.Proof = inBootloader(&m.Bootloader), w.Now.Frame
		t.Story.Assumption = findings.Say("it was in its bootloader from %v on", findings.Frame(run.First.Frame))
	}
	t.Count += count - 1
	noteRequest(t, run.Request)
}

func inBootloader(b *machine.Bootloader) (t findings.Story) {
	seen := findings.Frame(b.Seen.Frame)
	switch b.Sign {
	case machine.SaidSo:
		t.Text = findings.Say("Its version has B for V, in the reply to %v", seen)
	case machine.ObeyedUpdate:
		t.Text = findings.Say("It carried out a bootloader's command at %v", seen)
	case machine.ToldToEnter:
		t.Text = findings.Say("The host sent it there at %v", seen)
		t.Assumption = findings.Say("it obeyed, which no reply confirms")
	default:
		t.Text = findings.Say("It was told at %v to start firmware whose update had failed", seen)
		t.Assumption = findings.Say("it did not start that")
	}
	if b.Doubted {
		t.Assumption = findings.Say("it did not leave the bootloader during a gap in the capture")
	}
	return t
}

var askedToWork = &findings.Rule{Code: "bootloader", Say: func(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("%s was asked to work while in its bootloader (%v): %v. %v. The commands are not at fault.",
			t.Title(), t.Seen("request"), t.AllDetails(), t.Story.Text),
		"If its firmware is whole, command 205 or a power cycle starts that. If the module stays in its bootloader, " + loadFirmware
}}

const loadFirmware = "load the firmware again, with the TMCL-IDE or PyTrinamic's tmclfwupload."

func (w *bootloaders) began(e *machine.Event) {
	if !w.watching {
		w.watching = true
		w.OnRow(func(*dissect.Row) { w.showFailures() }, decode.Request, decode.Reply)
		w.OnIdle(w.showFailures)
	}
	w.unshown = append(w.unshown, e.Module.Update())
}

// showFailures marks the row that shows an update to have failed, or announces that if the bus is silent.
func (w *bootloaders) showFailures() {
	w.unshown = slices.DeleteFunc(w.unshown, func(u *machine.Update) bool {
		failure := u.Failure()
		mayBeRetried := failure == machine.CutShort && !u.IsLeft()
		if failure == machine.NoFailure || mayBeRetried {
			return u.IsOver()
		}
		if w.Step.Row != nil {
			w.Mark(updateFailed)
		} else {
			w.Announce(w.failureOf(u))
		}
		return true
	})
}

// addFailedUpdates works them out for each report, since a host may yet take an update up again.
func (w *bootloaders) addFailedUpdates(c *findings.Conclusion) {
	for _, m := range w.Modules() {
		for _, u := range m.Updates {
			if u.Failure() == machine.NoFailure {
				continue
			}
			if u.Unheeded.Count() > 0 {
				c.Show(explaining(m, &u.Unheeded))
			}
			if t := w.failureOf(u); !w.Predates(t.Proof) {
				c.Add(t)
			}
		}
	}
}

func (w *bootloaders) failureOf(u *machine.Update) *findings.Tally {
	t := w.NewTally(updateFailed, findings.OfModule(u.Module), 1)
	t.Cite(u.Began, u.Latest, u.CameBack)
	t.Proof = max(u.Began.Frame, u.Latest.Frame, u.CameBack.Frame)
	t.Story.Text = findings.Say("had a firmware update that %v", updateStory(u))
	if latest := u.Module.Update(); latest.Succeeded() {
		t.Story.Text = t.Story.Text.Then(" A later update, from %v, succeeded.", findings.Frame(latest.Began.Frame))
		t.Story.Remedy = "Nothing now. If updates fail again, check the supply and the connection."
	} else {
		t.Story.Remedy = updateAdvice[u.Failure()] + " Then " + loadFirmware + " Until then, expect the module to stay in its bootloader."
	}
	return t
}

var updateAdvice = map[machine.UpdateFailure]string{
	machine.WrongChecksum: "Check that the file is for this model, and that the supply is steady.",
	machine.CutShort:      "Check that the file is for this model, the supply and the connection.",
	machine.GivenUp:       "Look in the host's log for why it stopped.",
	machine.DidNotStart:   "Check that the file is for this model.",
}

var updateFailed = &findings.Rule{Code: "bootloader"}
