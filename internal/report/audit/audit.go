// Package audit says what a host did to its modules, checks that against a
// policy, and compares two runs.
//
// It counts requests. Who the modules are, and what the requests did to them,
// it reads from the machine.
package audit

import (
	"cmp"
	"slices"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/health"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
	"github.com/tmclsniff/tmclsniff/internal/report/timing"
)

const (
	maxFrames = 5
	// entryCost is what a line of the report takes of the machine's budget, with its text.
	entryCost = 1024
	// maxUndos is how many effects of unanswered requests a late reply can still take back.
	maxUndos = 64
)

// Audit gathers the steps of a machine.
type Audit struct {
	Requests   int64
	Incomplete string // why the input ended early, if it did
	// Comparable, if it is set from the start, keeps what [Compare] needs.
	Comparable bool
	// NoScript, if it is set from the start, spares the work that only [Audit.Script] needs.
	NoScript bool

	machine *machine.Machine
	policy  *Policy
	bits    machine.Per[int64] // of each bus's rows
	modules machine.Per[module]
	timing  timing.Timing
	history history
	lost    loss
	undos   []undo

	places     places
	all        trail              // every request that changes something
	unanswered decode.Instruction // the latest of those, if it drew no reply
}

// loss is what the capture may have hidden.
type loss struct {
	gaps, broken int64
	first        int64
}

// module is what the host did to one module.
type module struct {
	*machine.Module
	requests int64
	answered int64
	ownFrame int64     // of the latest request that no other module heard
	commands [256]bool // the opcodes that were sent
	items    map[key]*item
	axes     map[int]*motion
	events   []*event
	programs []*program
	loading  *program
	updates  []*machine.Update

	trails  map[key]*trail
	inForce map[uint8]uint64 // a fingerprint of each axis's settings
}

// undo takes back what was counted for a request, if a late reply refuses it.
type undo struct {
	frame int64
	do    func()
}

// New returns an empty audit of a machine. The policy may be nil.
func New(m *machine.Machine, policy *Policy) *Audit {
	if policy != nil {
		policy.budget = &m.Budget
	}
	return &Audit{machine: m, policy: policy}
}

// Watch takes every step, whatever the filter: a filter hides no loss, and no
// restart, from a policy.
func (a *Audit) Watch(step *machine.Step) {
	if r := step.Row; r != nil && (r.Kind != decode.Request || len(r.Findings) > 0) {
		a.lost.add(r)
	}
	a.timing.Take(step)
	if !a.NoScript {
		a.history.take(step)
	}
	if a.Comparable {
		a.places.watch(step)
	}
	if a.policy != nil {
		a.policy.watch(step)
	}
}

func (l *loss) add(r *dissect.Row) {
	switch {
	case r.Kind == decode.Gap && r.Cause.Kind != capture.FindingBaud:
		l.gaps++
	case mayHideRequest(r):
		l.broken++
	default:
		return
	}
	l.first = cmp.Or(l.first, r.N)
}

func mayHideRequest(r *dissect.Row) bool {
	switch r.Kind {
	case decode.Damaged:
		return r.Meant == decode.Request && !r.Edge
	case decode.Noise:
		isFrameSized := len(r.Raw) >= decode.FrameSize-1
		return isFrameSized && !r.Edge && !slices.Contains(r.Findings, "foreign-traffic")
	}
	return slices.Contains(r.Findings, "unexpected-reply")
}

// Add takes the row of the machine's latest step, if the filter lets it through.
func (a *Audit) Add(r *dissect.Row) error {
	step := a.machine.Step()
	*a.bits.Of(step.Bus.Serial) += bits(r)
	if !r.HasOperands || r.IsProbe() || !r.Intact() {
		return nil
	}
	switch {
	case r.Kind == decode.Request:
		a.Requests++
		for _, m := range step.Modules {
			a.request(a.module(m), r)
		}
	case r.Pairing == decode.Late && step.Module != nil:
		a.lateReply(a.module(step.Module), r)
	default:
		return nil
	}
	for _, e := range step.Events {
		a.event(e, r)
	}
	if a.policy == nil {
		return nil
	}
	return a.policy.check(step)
}

func bits(r *dissect.Row) int64 {
	if r.Reply != nil {
		return health.Bits(r.Frame) + health.Bits(r.Reply)
	}
	return health.Bits(r.Frame)
}

func (a *Audit) module(described *machine.Module) *module {
	m := a.modules.Of(described.Serial)
	if m.Module == nil {
		*m = module{Module: described, items: map[key]*item{}, axes: map[int]*motion{}}
		m.trails, m.inForce = map[key]*trail{}, map[uint8]uint64{}
	}
	return m
}

// modulesOn returns those that the audit has requests to, by address.
func (a *Audit) modulesOn(b *machine.Bus) (list []*module) {
	for _, described := range b.Modules() {
		if m := a.modules.Find(described.Serial); m != nil {
			list = append(list, m)
		}
	}
	return list
}

// room reports whether another entry may be kept.
func (a *Audit) room() bool { return a.machine.Budget.TakeDetail(entryCost) }

func (a *Audit) request(m *module, r *dissect.Row) {
	m.requests++
	if len(a.machine.Step().Modules) == 1 {
		m.ownFrame = r.N
	}
	if r.Answer != nil && m.Module == a.machine.Step().Module {
		m.answered++
	}
	if !r.Stored {
		m.commands[r.Opcode] = true
	}
	m.noteUpdate(r)
	switch {
	case r.Refused():
		a.count(m, refusal, r)
		return
	case r.Stored:
		a.storeWord(m, r)
		return
	}
	switch r.Opcode {
	case decode.GAP, decode.GGP, decode.GIO, decode.GCO, tmcl.ReadController, tmcl.ReadDriver:
		a.count(m, poll, r)
		return
	case decode.StartDownload, decode.QuitDownload:
		a.download(m, r)
	case decode.SAP, decode.SGP, decode.SIO, decode.SCO, decode.STAP, decode.STGP, tmcl.WriteController, tmcl.WriteDriver:
	case decode.ROR, decode.ROL, decode.MST, decode.MVP, decode.RFS:
		// The machine's events say what these did.
	case tmcl.BootWriteWord, tmcl.BootWritePage:
		// The update's story stands for these.
	default:
		if r.Opcode.Operands() != "" && r.Opcode != decode.GetVersion {
			a.count(m, command, r)
		}
	}
	a.noteEvent(m, eventOf(m, r), r)
	if a.Comparable {
		a.trace(m, r)
	}
}

func (a *Audit) event(e machine.Event, r *dissect.Row) {
	switch e.Kind {
	case machine.SettingWritten:
		a.write(a.module(e.Module), e.Setting, r)
	case machine.SettingRead:
		a.module(e.Module).noteRead(e.Setting, r)
	case machine.SettingStored:
		a.store(a.module(e.Module), e.Setting, r)
	case machine.MoveBegan, machine.StopOrdered, machine.HomingEnded:
		a.move(a.module(e.Module), e, r)
	case machine.Restarted:
		a.noteEvent(a.module(e.Module), restartName(e.Module, r), r)
	case machine.RestartWithdrawn:
		a.module(e.Module).takeBackEvent(unaskedRestart, e.Module.Withdrawn.Frame)
	case machine.Settled:
		a.module(e.Module).confirm(r)
	}
}

func (a *Audit) lateReply(m *module, r *dissect.Row) {
	m.answered++
	if !r.Refused() {
		return
	}
	for _, u := range a.undos {
		if u.frame == r.Answers {
			u.do()
		}
	}
	a.count(m, refusal, r)
}

// mayBeRefused reports whether a late reply could still refuse a request.
func mayBeRefused(r *dissect.Row) bool { return r.Outcome == decode.Unanswered }

func (a *Audit) ifRefused(r *dissect.Row, do func()) {
	if len(a.undos) == maxUndos {
		a.undos = slices.Delete(a.undos, 0, 1)
	}
	a.undos = append(a.undos, undo{r.N, do})
}
