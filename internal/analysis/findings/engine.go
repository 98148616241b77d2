package findings

import (
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/health"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// Engine holds the evidence for any number of buses.
type Engine struct {
	// Notice, if set, receives what is found while a live bus is silent, when
	// there is no row to mark.
	Notice func(string)

	machine   *machine.Machine
	health    *health.Health
	detectors []Detector
	buses     machine.Per[Bus]

	firstFrame int64    // of the window, or 0 if there is none
	recalled   []string // the codes that a cut was recorded with, and that its rows do not show again
}

// Detector starts watching a bus, by asking it for the rows and events that it needs.
type Detector func(*Bus)

// New returns an engine that reads a machine and its counts. Each row goes to
// the detectors in their order, which is therefore that of its codes.
func New(m *machine.Machine, h *health.Health, detectors ...Detector) *Engine {
	return &Engine{machine: m, health: h, detectors: detectors}
}

// Bus is a bus as the detectors see it.
type Bus struct {
	*machine.Bus
	Step     *machine.Step // the present one
	Previous Previous
	Traffic  *Traffic
	// HasAnswered means that some request has drawn a reply, perhaps before the window.
	HasAnswered bool

	engine    *Engine
	counted   counted
	resets    []func()
	incidents []*Incident
	scope     scope

	// What the detectors want to be called for. One that needs the frequent rows
	// only after some rare one asks for them then.
	screen             func(*dissect.Row) bool
	rowHandlers        [decode.Gap + 1][]func(*dissect.Row)
	commandHandlers    []func(*dissect.Row)
	eventHandlers      [machine.EventKinds][]func(*machine.Event)
	readHandlers       [role.Count][]func(*machine.Event)
	idleHandlers       []func()
	conclusionHandlers []func(*Conclusion)
	coverageHandlers   []func(*Coverage)
}

// Traffic counts what a bus has carried, with the present row.
type Traffic struct {
	Frames            int64 // of any kind but a gap
	Requests, Replies int64 // intact ones; a second reply to a request does not count
}

// Previous is what detectors need of the row before.
type Previous struct {
	N        int64 // or 0 if there is none
	Kind     decode.Kind
	Form     decode.Form
	Answered bool
	Stray    bool // noise or damage came since the last request
	Resumed  bool // no request has come since the start or a gap

	// Of the last request:
	Address  int
	Opcode   decode.Opcode
	Restarts bool // it made a module restart
	ASCII    bool // it had to do with ASCII mode
}

func (e *Engine) bus(described *machine.Bus) *Bus {
	b := e.buses.Of(described.Serial)
	if b.Bus == nil {
		b.start(e, described)
	}
	return b
}

func (b *Bus) start(e *Engine, described *machine.Bus) {
	b.Bus, b.engine, b.Step = described, e, e.machine.Step()
	b.Traffic = Counts[Traffic](b)
	b.Previous.Resumed = true
	for _, watch := range e.detectors {
		watch(b)
	}
}

// Health returns a module's counts, which are blank for nil.
func (b *Bus) Health(m *machine.Module) *health.Module {
	if m == nil {
		return new(health.Module)
	}
	return b.engine.health.Of(m)
}

// Screen has a detector see each row first. If it reports true, the row is
// not what it seems to be, and goes to no other.
func (b *Bus) Screen(claims func(*dissect.Row) bool) { b.screen = claims }

// OnRow has a detector called for each row of some kinds.
func (b *Bus) OnRow(handle func(*dissect.Row), kinds ...decode.Kind) {
	for _, kind := range kinds {
		b.rowHandlers[kind] = append(b.rowHandlers[kind], handle)
	}
}

// OnCommand has a detector called for each request that is not a GAP. Those
// are most of the traffic, and few detectors need them.
func (b *Bus) OnCommand(handle func(*dissect.Row)) {
	b.commandHandlers = append(b.commandHandlers, handle)
}

// On has a detector called for each event of some kinds, after the row that caused it.
func (b *Bus) On(handle func(*machine.Event), kinds ...machine.EventKind) {
	for _, kind := range kinds {
		b.eventHandlers[kind] = append(b.eventHandlers[kind], handle)
	}
}

// OnRead has a detector called for each read of a setting with one of some roles.
func (b *Bus) OnRead(handle func(*machine.Event), roles ...role.Role) {
	for _, r := range roles {
		b.readHandlers[r] = append(b.readHandlers[r], handle)
	}
}

// OnIdle has a detector called as time passes with no row.
func (b *Bus) OnIdle(handle func()) { b.idleHandlers = append(b.idleHandlers, handle) }

// OnConclusion has a detector called for each report, to add what only the whole capture shows.
func (b *Bus) OnConclusion(handle func(*Conclusion)) {
	b.conclusionHandlers = append(b.conclusionHandlers, handle)
}

// OnCoverage has a detector called to say what it had no means to judge.
func (b *Bus) OnCoverage(handle func(*Coverage)) {
	b.coverageHandlers = append(b.coverageHandlers, handle)
}

// Take adds to a step's row the codes of what it shows.
func (e *Engine) Take(step *machine.Step) {
	b := e.bus(step.Bus)
	if step.Row != nil {
		b.takeRow(step.Row)
	}
	for i := range step.Events {
		event := &step.Events[i]
		if event.Kind == machine.SettingRead {
			for _, handle := range b.readHandlers[event.Setting.Role()] {
				handle(event)
			}
		}
		for _, handle := range b.eventHandlers[event.Kind] {
			handle(event)
		}
	}
	if b.scope.wasCut && step.Row != nil {
		e.recall(step.Row)
	}
	if b.scope.hasEarlier {
		b.renewEarlier()
	}
	if step.Idle {
		for _, handle := range b.idleHandlers {
			handle()
		}
	}
}

func (b *Bus) takeRow(r *dissect.Row) {
	if r.Kind == decode.Gap {
		b.noteCut(r)
	} else {
		b.Traffic.Frames++
	}
	if b.screen != nil && b.screen(r) {
		return
	}
	b.count(r)
	for _, handle := range b.rowHandlers[r.Kind] {
		handle(r)
	}
	if r.Opcode != decode.GAP && r.Kind == decode.Request {
		for _, handle := range b.commandHandlers {
			handle(r)
		}
	}
	b.Previous.follow(r)
}

func (b *Bus) count(r *dissect.Row) {
	t := b.Traffic
	if r.Kind == decode.Request {
		t.Requests++
	}
	switch {
	case r.Reply != nil, r.Kind == decode.Reply && r.Pairing == decode.Late:
		t.Replies++
		b.HasAnswered = true
	case r.Kind == decode.Reply && r.Pairing == decode.Unpaired:
		t.Replies++
	}
}

func (p *Previous) follow(r *dissect.Row) {
	p.N, p.Kind, p.Form, p.Answered = r.N, r.Kind, r.Form, r.Answer != nil
	switch r.Kind {
	case decode.Request:
		p.Stray, p.Resumed = false, false
		p.Address, p.Opcode = r.Address, r.Opcode
		p.Restarts = r.Restarts()
		p.ASCII = r.Form == decode.ASCII || r.Opcode == decode.EnterASCII
	case decode.Noise, decode.Damaged:
		p.Stray = true
	case decode.Gap:
		p.Resumed = true
	}
}
