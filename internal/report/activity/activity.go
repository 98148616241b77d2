// Package activity counts what a host did to each module: its writes, stores,
// refusals, moves and downloads. The audit prints that, and diff compares it.
//
// A request that changes something is counted once the machine has settled it.
package activity

import (
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
	"github.com/tmclsniff/tmclsniff/internal/report/coverage"
)

// entryCost is what a line of a report takes of the machine's budget, with its text.
const entryCost = 1024

// Log gathers the steps of a machine.
type Log struct {
	coverage.Coverage
	modules machine.Per[Module]
	changes machine.Queue[change]
	orders  machine.Queue[order]
}

// Module is what the host did to one module.
type Module struct {
	*machine.Module
	Items    map[Key]*Item
	Motions  map[int]*Motion // by axis
	Programs []*Program
	loading  *Program
	recent   [64]*Item // spares most polls the lookup in Items
}

// New returns an empty log of a machine.
func New(m *machine.Machine) *Log { return &Log{Coverage: coverage.Coverage{Machine: m}} }

// Of returns what the host did to a module.
func (l *Log) Of(described *machine.Module) *Module {
	m := l.modules.Of(described.Serial)
	if m.Module == nil {
		*m = Module{Module: described, Items: map[Key]*Item{}, Motions: map[int]*Motion{}}
	}
	return m
}

// Room reports whether another entry may be kept.
func (l *Log) Room() bool { return l.Machine.Budget.TakeDetail(entryCost) }

// Watch takes every step, whatever the filter.
func (l *Log) Watch(step *machine.Step) {
	l.Coverage.Watch(step)
	if step.IsLateReply() {
		l.changes.Settle(step)
		l.orders.Settle(step)
	}
}

// Add takes a step whose row the filter lets through, and reports whether it counts.
func (l *Log) Add(step *machine.Step) bool {
	if !l.Admit(step) {
		return false
	}
	switch r := step.Row; {
	case r.Kind != decode.Request:
		if r.Refused() {
			l.CountRow(l.Of(step.Module), Refusal, r)
		}
	case r.Refused():
		for _, m := range step.Modules {
			l.CountRow(l.Of(m), Refusal, r)
		}
	case r.Stored, r.Opcode == decode.StartDownload, r.Opcode == decode.QuitDownload:
		for _, m := range step.Modules {
			l.download(l.Of(m), r)
		}
	}
	for i := range step.Events {
		switch e := &step.Events[i]; e.Kind {
		case machine.SettingWritten, machine.SettingStored:
			l.noteChange(e, step)
			l.countChanges()
		case machine.MoveBegan, machine.StopOrdered, machine.HomingEnded:
			l.noteOrder(e, step)
			l.countOrders()
		}
	}
	return true
}

// End says that the input is over, and why if that was early.
func (l *Log) End(shortfall string) {
	l.Coverage.End(shortfall)
	l.changes.Close()
	l.countChanges()
	l.orders.Close()
	l.countOrders()
}

// IsRead reports whether a command asks for the value of a setting.
func IsRead(opcode decode.Opcode) bool {
	switch opcode {
	case decode.GAP, decode.GGP, decode.GIO, decode.GCO, tmcl.ReadController, tmcl.ReadDriver:
		return true
	}
	return false
}
