package diff

import (
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/report/activity"
	"github.com/tmclsniff/tmclsniff/internal/report/timing"
)

// Run gathers the steps of a machine in one of the two captures.
type Run struct {
	*activity.Log
	modules machine.Per[module]
	timing  *timing.Timing // nil unless time is compared

	notes      machine.Queue[note]
	places     places
	all        sequence           // every request that changes something
	unanswered decode.Instruction // the latest of those, if it drew no reply
}

// module is what a comparison needs of a module, beside its activity.
type module struct {
	*activity.Module
	commands  [256]bool // the opcodes that were sent
	sequences map[key]*sequence
	inForce   map[uint8]uint64 // a fingerprint of each axis's settings
}

func (m *module) described() *machine.Module { return m.Module.Module }

type key = activity.Key

// NewRun returns a run that has seen nothing.
func NewRun(m *machine.Machine, withTiming bool) *Run {
	run := &Run{Log: activity.New(m)}
	if withTiming {
		run.timing = new(timing.Timing)
	}
	return run
}

func (run *Run) module(described *machine.Module) *module {
	m := run.modules.Of(described.Serial)
	if m.Module == nil {
		*m = module{Module: run.Of(described), sequences: map[key]*sequence{}, inForce: map[uint8]uint64{}}
	}
	return m
}

// Watch takes every step, whatever the filter.
func (run *Run) Watch(step *machine.Step) {
	run.Log.Watch(step)
	if run.timing != nil {
		run.timing.Take(step)
	}
	if step.IsLateReply() {
		run.notes.Settle(step)
	}
	if step.Has(machine.MoveBegan) || step.Has(machine.StopOrdered) || step.Has(machine.MoveEnded) {
		run.noteProgress(step)
		run.countSettled()
	}
}

// Add takes the row of the machine's latest step, if the filter lets it through.
func (run *Run) Add(r *dissect.Row) error {
	step := run.Machine.Step()
	if !run.Log.Add(step) || r.Kind != decode.Request || r.Stored {
		return nil
	}
	for _, described := range step.Modules {
		m := run.module(described)
		m.commands[r.Opcode] = true
		switch {
		case r.Refused():
		case activity.IsRead(r.Opcode):
			run.CountRow(m.Module, activity.Read, r)
		default:
			run.noteRequest(m, step)
		}
	}
	if step.Has(machine.SettingStored) {
		run.noteStores(step)
	}
	run.countSettled()
	return nil
}

// End says that the input is over, and why if that was early.
func (run *Run) End(shortfall string) {
	run.Log.End(shortfall)
	run.notes.Close()
	run.countSettled()
}
