// Package audit is the report of what a host did to its modules, as text or JSON.
//
// It counts requests. Who the modules are, and what the requests did to them,
// it reads from the machine.
package audit

import (
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/health"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/report/activity"
	"github.com/tmclsniff/tmclsniff/internal/report/policy"
	"github.com/tmclsniff/tmclsniff/internal/report/timing"
)

// Audit gathers the steps of a machine.
type Audit struct {
	// Verdict, if it is set, begins the report.
	Verdict *policy.Verdict

	log     *activity.Log
	bits    machine.Per[int64] // of each bus's rows
	modules machine.Per[module]
	timing  timing.Timing
	events  machine.Queue[occurrence]
	shown   analysis.Mentions
}

// module is what the audit tells of a module, beside its activity.
type module struct {
	*activity.Module
	answered int64
	reads    machine.Per[reads] // by item
	events   []*event
	updates  []*machine.Update
}

// reads is what the polls of one value took and returned.
type reads struct {
	bits     int64
	setting  *machine.Setting // nil until one is answered
	returned activity.Extent
	last     int64
}

// New returns an empty audit of a machine.
func New(m *machine.Machine) *Audit { return &Audit{log: activity.New(m)} }

// Recall takes a step from before the part of a capture that is audited, and counts none of it.
func (a *Audit) Recall(*machine.Step) {}

// Watch takes every step, whatever the filter.
func (a *Audit) Watch(step *machine.Step) {
	a.log.Watch(step)
	a.timing.Take(step)
	if step.IsLateReply() {
		a.events.Settle(step)
	}
}

// Add takes the row of the machine's latest step, if the filter lets it through.
func (a *Audit) Add(r *dissect.Row) error {
	step, bits := a.log.Machine.Step(), bitsOf(r)
	*a.bits.Of(step.Bus.Serial) += bits
	if !a.log.Add(step) {
		return nil
	}
	if r.Kind == decode.Request {
		for _, m := range step.Modules {
			a.request(a.module(m), step, bits)
		}
	} else {
		a.lateReply(a.module(step.Module), step)
	}
	if step.Has(machine.Restarted) || step.Has(machine.RestartWithdrawn) {
		a.noteRestarts(step)
	}
	return nil
}

// End says that the input is over, and why if that was early.
func (a *Audit) End(shortfall string) {
	a.log.End(shortfall)
	a.events.Close()
	a.countEvents()
}

func bitsOf(r *dissect.Row) int64 {
	if r.Reply != nil {
		return health.Bits(r.Frame) + health.Bits(r.Reply)
	}
	return health.Bits(r.Frame)
}

func (a *Audit) module(described *machine.Module) *module {
	m := a.modules.Of(described.Serial)
	if m.Module == nil {
		m.Module = a.log.Of(described)
	}
	return m
}

func (a *Audit) request(m *module, step *machine.Step, bits int64) {
	r := step.Row
	if r.Answer != nil && m.Module.Module == step.Module {
		m.answered++
	}
	m.noteUpdate(r)
	switch {
	case step.Fate() == machine.Rejected:
	case activity.IsRead(r.Opcode):
		if it := a.log.CountRow(m.Module, activity.Read, r); it != nil {
			polls := m.reads.Of(it.Serial)
			polls.bits += bits
			polls.takeValue(m, step)
		}
	default:
		if name := eventOf(m, r); name != "" {
			a.noteEvent(occurrence{module: m, name: name, frame: r.N}, step)
		}
	}
}

func (a *Audit) lateReply(m *module, step *machine.Step) {
	m.answered++
	if it := m.Items[activity.KeyOf(activity.Read, step.Row)]; it != nil {
		m.reads.Of(it.Serial).takeValue(m, step)
	}
}

// takeValue takes what a step read from a module, if anything.
func (p *reads) takeValue(m *module, step *machine.Step) {
	for i := range step.Events {
		if e := &step.Events[i]; e.Kind == machine.SettingRead && e.Module == m.Module.Module {
			p.setting, p.last = e.Setting, e.Setting.Read.Value
			p.returned.Add(p.last)
		}
	}
}
