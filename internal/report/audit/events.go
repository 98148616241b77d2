package audit

import (
	"fmt"
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// event is something drastic that happened to a module.
type event struct {
	Event  string  `json:"event"`
	Count  int64   `json:"count"`
	Frames []int64 `json:"frames"`
}

// maxEvents limits the kinds of event of one module, which are searched in turn.
const maxEvents = 300

// maxFrames is how many of an event's frames are listed.
const maxFrames = 5

const unaskedRestart = "restart that nobody asked for"

// eventOf names what a request does, other than a restart, or returns "".
func eventOf(m *module, r *dissect.Row) string {
	switch r.Opcode {
	case decode.SGP:
		return addressEvent(m, r)
	case decode.SIO:
		return unnamedOutput(r)
	case decode.RunApplication:
		return "program started"
	case decode.StopApplication, decode.ResetApplication:
		return "program stopped"
	}
	return ""
}

// unnamedOutput names an SIO that the list of settings cannot show, or returns "".
func unnamedOutput(r *dissect.Row) string {
	if machine.SetsUnnamedOption(r) || machine.WritesAccumulator(r.Instruction) {
		return string(r.Meaning)
	}
	return ""
}

func addressEvent(m *module, r *dissect.Row) string {
	k, _ := machine.KeyOf(r)
	s := m.Find(k)
	if s == nil {
		return ""
	}
	switch s.Role() {
	case role.SerialAddress:
		return fmt.Sprint("serial address changed to ", r.Value)
	case role.CANID:
		return fmt.Sprint("CAN ID changed to ", r.Value)
	}
	return ""
}

func restartName(m *machine.Module, r *dissect.Row) string {
	switch {
	case !m.Restart.Asked:
		return unaskedRestart
	case r.Opcode == decode.FactoryReset:
		return "factory settings restored"
	case r.Opcode == decode.EnterBootloader:
		return "bootloader entered"
	case r.Opcode == decode.StartFirmware:
		return "firmware started from the bootloader"
	}
	return "software reset"
}

// occurrence is an event that waits for its request to be settled.
type occurrence struct {
	module    *module
	name      string
	frame     int64
	withdrawn bool // the one at that frame turned out to be none
}

func (a *Audit) noteRestarts(step *machine.Step) {
	for _, e := range step.Events {
		switch e.Kind {
		case machine.Restarted:
			a.noteEvent(occurrence{module: a.module(e.Module), name: restartName(e.Module, step.Row), frame: step.Row.N}, step)
		case machine.RestartWithdrawn:
			a.noteEvent(occurrence{module: a.module(e.Module), name: unaskedRestart, frame: e.Module.Withdrawn.Frame, withdrawn: true}, step)
		}
	}
}

func (a *Audit) noteEvent(o occurrence, step *machine.Step) {
	*a.events.Add(step) = o
	a.countEvents()
}

// countEvents counts those that are settled.
func (a *Audit) countEvents() {
	for o, fate := a.events.Next(); o != nil; o, fate = a.events.Next() {
		switch {
		case fate == machine.Rejected:
		case o.withdrawn:
			o.module.withdraw(o)
		default:
			a.countEvent(o)
		}
	}
}

func (a *Audit) countEvent(o *occurrence) {
	m := o.module
	at := slices.IndexFunc(m.events, func(e *event) bool { return e.Event == o.name })
	if at < 0 {
		if len(m.events) == maxEvents {
			a.log.Machine.Budget.Refused++
			return
		}
		if !a.log.Room() {
			return
		}
		at = len(m.events)
		m.events = append(m.events, &event{Event: o.name})
	}
	e := m.events[at]
	e.Count++
	if len(e.Frames) < maxFrames {
		e.Frames = append(e.Frames, o.frame)
	}
}

func (m *module) withdraw(o *occurrence) {
	for _, e := range m.events {
		if e.Event == o.name {
			e.Count--
			e.Frames = slices.DeleteFunc(e.Frames, func(n int64) bool { return n == o.frame })
		}
	}
	m.events = slices.DeleteFunc(m.events, func(e *event) bool { return len(e.Frames) == 0 })
}

// noteUpdate lists the firmware update that a request belongs to, if there is one.
func (m *module) noteUpdate(r *dissect.Row) {
	if r.Opcode < tmcl.BootErase {
		return
	}
	u := m.Update()
	isItsCommand := u != nil && u.Latest.Frame == r.N
	isListed := len(m.updates) > 0 && m.updates[len(m.updates)-1] == u
	if isItsCommand && !isListed {
		m.updates = append(m.updates, u)
	}
}
