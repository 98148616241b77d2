package findings

import (
	"slices"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

// scope is what a bus's findings leave out: the traffic before a window, or what a recording was cut from.
type scope struct {
	earlierCodes []string          // of the faults before the window
	hasEarlier   bool              // some incident may be from before it
	answered     machine.Per[bool] // the modules that replied before it
	wasCut       bool              // the user had some traffic left out
	beginsCut    bool              // and that before the first frame
}

// Counts returns a blank T for what a detector counts, which a window makes blank again.
func Counts[T any](b *Bus) *T {
	counts := new(T)
	b.resets = append(b.resets, func() { *counts = *new(T) })
	return counts
}

// BeginAt makes the findings be about the frames from one on. The detectors
// keep what they have learned, such as a heartbeat or a supply's usual level.
// Call it while the modules' counts are still those of the earlier frames.
func (e *Engine) BeginAt(frame int64) {
	for _, described := range e.machine.Buses {
		b := e.bus(described)
		b.noteEarlier()
		b.forgetCounts()
	}
	e.firstFrame, e.recalled = frame, nil
}

// noteEarlier remembers what has been found so far, for Unchecked to tell.
func (b *Bus) noteEarlier() {
	if b.Traffic.Frames == 0 {
		return
	}
	for _, m := range b.Modules() {
		*b.scope.answered.Of(m.Serial) = b.EverAnswered(m)
	}
	for _, t := range b.conclude() {
		if t.severity() != Note && !slices.Contains(b.scope.earlierCodes, t.Rule.Code) {
			b.scope.earlierCodes = append(b.scope.earlierCodes, t.Rule.Code)
		}
	}
}

func (b *Bus) forgetCounts() {
	b.engine.machine.Budget.Return(ledgerCost * len(b.counted.ledgers))
	b.counted = counted{}
	for _, reset := range b.resets {
		reset()
	}
	for _, in := range b.incidents {
		in.isEarlier, b.scope.hasEarlier = true, true
	}
	b.scope.beginsCut = false
}

// EverAnswered reports whether a module, which may be nil, has sent a reply, even a broken one or before the window.
func (b *Bus) EverAnswered(m *machine.Module) bool {
	counts := b.Health(m)
	return m != nil && (counts.Answers+counts.Damaged > 0 || *b.scope.answered.Of(m.Serial))
}

// Predates reports whether a frame came before the window.
func (b *Bus) Predates(frame int64) bool { return frame < b.engine.firstFrame }

// IsPart reports whether the user had some of the bus's traffic left out.
func (b *Bus) IsPart() bool { return b.scope.wasCut || b.Predates(1) }

// renewEarlier lets an incident from before the window count, once a step shows that it goes on.
func (b *Bus) renewEarlier() {
	b.scope.hasEarlier = false
	for _, in := range b.incidents {
		in.isEarlier = in.isEarlier && !b.goesOn(in)
		b.scope.hasEarlier = b.scope.hasEarlier || in.isEarlier
	}
}

func (b *Bus) goesOn(in *Incident) bool {
	step := b.Step
	if step.Row == nil || step.Module != in.Module {
		return false
	}
	isCited := len(in.frames) > 0 && !b.Predates(in.frames[len(in.frames)-1].Frame)
	isAboutIt := in.Axis == nil || in.Axis.Number == step.Row.Axis
	if isCited || isAboutIt && slices.Contains(step.Row.Findings, in.Rule.Code) {
		return true
	}
	return isAboutIt && slices.ContainsFunc(step.Events, func(e machine.Event) bool {
		return e.Axis != nil && e.Axis.Move.Active() && e.Axis.Move.Failed() && e.Axis.Move.Failure == in.failure
	})
}
