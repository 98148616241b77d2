package diff

import (
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
	"github.com/tmclsniff/tmclsniff/internal/report/activity"
)

// note is something that waits until its request, and every earlier one, is settled.
type note struct {
	kind     noteKind
	module   *module
	order    sentOrder         // of an orderNote or a storeNote
	stored   int32             // of a storeNote
	command  *activity.Request // of a commandNote
	progress progress          // of a progressNote
}

type noteKind uint8

const (
	orderNote    noteKind = iota // a request that changes something
	storeNote                    // a value reached an EEPROM cell
	commandNote                  // a request of which the activity tells nothing
	progressNote                 // a move began or ended
)

// sentOrder is a request that changes something, with what the machine made of it.
type sentOrder struct {
	decode.Instruction
	frame      int64
	axis       int  // or decode.None
	unanswered bool // no reply came in time
	answered   bool // one did
	placesAxis bool // it is a write that moves an axis or its origin
	isMove     bool
	hasEffect  bool // it is no write of the value that holds already
}

func (run *Run) add(kind noteKind, m *module, step *machine.Step) *note {
	n := run.notes.Add(step)
	n.kind, n.module = kind, m
	return n
}

func (run *Run) noteRequest(m *module, step *machine.Step) {
	r := step.Row
	if isOtherCommand(r.Opcode) {
		command := new(activity.Request)
		command.Keep(m.Module, activity.OtherCommand, r)
		run.add(commandNote, m, step).command = command
	}
	if machine.IsPoll(r.Instruction) {
		return
	}
	o := &run.add(orderNote, m, step).order
	o.Instruction, o.frame, o.axis = r.Instruction, r.N, r.Axis
	o.unanswered, o.answered = step.Fate() == machine.Awaited, r.Answer != nil
	o.isMove, o.hasEffect = step.Has(machine.MoveBegan), true
	for i := range step.Events {
		if e := &step.Events[i]; e.Kind == machine.SettingWritten {
			has := e.Setting.Role()
			o.placesAxis = o.placesAxis || has == role.TargetPosition || has == role.TargetVelocity || has == role.ActualPosition
			o.hasEffect = o.hasEffect && e.Setting.Changed
		}
	}
}

// isOtherCommand reports whether a command has operands, and is told of in no other way.
func isOtherCommand(opcode decode.Opcode) bool {
	switch opcode {
	case decode.SAP, decode.SGP, decode.SIO, decode.SCO, decode.STAP, decode.STGP, tmcl.WriteController, tmcl.WriteDriver,
		decode.ROR, decode.ROL, decode.MST, decode.MVP, decode.RFS,
		decode.StartDownload, decode.QuitDownload, decode.GetVersion, tmcl.BootWriteWord, tmcl.BootWritePage:
		return false
	}
	return opcode.Operands() != ""
}

func (run *Run) noteStores(step *machine.Step) {
	for _, e := range step.Events {
		if e.Kind == machine.SettingStored && e.Setting.Stored().Known() {
			n := run.add(storeNote, run.module(e.Module), step)
			n.order.Instruction, n.order.frame = step.Row.Instruction, step.Row.N
			n.stored = int32(e.Setting.Stored().Value)
		}
	}
}

func (run *Run) noteProgress(step *machine.Step) {
	for i := range step.Events {
		e := &step.Events[i]
		if e.Kind != machine.MoveBegan && e.Kind != machine.StopOrdered && e.Kind != machine.MoveEnded || e.Move == nil {
			continue
		}
		run.add(progressNote, nil, step).progress = progressOf(e)
	}
}

// countSettled counts the notes whose requests are settled.
func (run *Run) countSettled() {
	for n, fate := run.notes.Next(); n != nil; n, fate = run.notes.Next() {
		switch {
		case fate == machine.Rejected:
		case n.kind == orderNote:
			run.trace(n.module, &n.order)
		case n.kind == storeNote:
			run.traceStore(n.module, &n.order, n.stored)
		case n.kind == commandNote:
			run.Count(n.module.Module, n.command)
		default:
			run.places.follow(&n.progress)
		}
	}
}
