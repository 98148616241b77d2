package findings

import (
	"slices"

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

	machine *machine.Machine
	health  *health.Health
	buses   machine.Per[bus]

	firstFrame int64    // of the window, or 0 if there is none
	recalled   []string // the codes that a cut was recorded with, and that its rows do not show again
}

// New returns an engine that reads a machine and its counts.
func New(m *machine.Machine, h *health.Health) *Engine { return &Engine{machine: m, health: h} }

// bus is the evidence from one bus.
type bus struct {
	*machine.Bus
	engine    *Engine
	step      *machine.Step
	tallies   map[key]*tally
	order     []*tally
	incidents []*incident

	earlierCodes []string // of the faults before the window
	hasEarlier   bool     // some incident may be from before it

	// What the detectors want to be called for. One that needs the frequent rows
	// only after some rare one asks for them then.
	rowHandlers     [decode.Gap + 1][]func(*dissect.Row)
	commandHandlers []func(*dissect.Row)
	eventHandlers   [machine.EventKinds][]func(*machine.Event)
	readHandlers    [role.Count][]func(*machine.Event)
	idleHandlers    []func()

	rows              int64
	requests, replies int64 // intact ones
	previous          previous

	// The detectors whose evidence others weigh. Each is set by its watch function.
	tap           *tap
	wire          *wire
	port          *port
	neighbours    *neighbours
	addressing    *addressing
	supplies      *supplies
	refusedValues *refusedValues
	downloads     *downloads
	heartbeats    *heartbeats
}

// previous is what rules need of the row before.
type previous struct {
	kind     decode.Kind
	form     decode.Form
	answered bool
	stray    bool // noise or damage came since the last request
	resumed  bool // no request has come since the start or a gap
	restarts bool // the last request made a module restart
	ascii    bool // the last request had to do with ASCII mode

	// Of the last request:
	n       int64
	address int
	opcode  decode.Opcode
}

func (e *Engine) bus(described *machine.Bus) *bus {
	b := e.buses.Of(described.Serial)
	if b.Bus == nil {
		b.start(e, described)
	}
	return b
}

func (b *bus) start(e *Engine, described *machine.Bus) {
	b.Bus, b.engine, b.step = described, e, e.machine.Step()
	b.tallies = map[key]*tally{}
	b.previous.resumed = true
	for _, code := range Codes {
		if code.detector != nil {
			code.detector(b)
		}
	}
}

// onRow has a detector called for each row of a kind.
func (b *bus) onRow(kind decode.Kind, handle func(*dissect.Row)) {
	b.rowHandlers[kind] = append(b.rowHandlers[kind], handle)
}

// onCommand has a detector called for each request that is not a GAP. Those
// are most of the traffic, and few detectors need them.
func (b *bus) onCommand(handle func(*dissect.Row)) {
	b.commandHandlers = append(b.commandHandlers, handle)
}

// on has a detector called for each event of some kinds, after the row that caused it.
func (b *bus) on(handle func(*machine.Event), kinds ...machine.EventKind) {
	for _, kind := range kinds {
		b.eventHandlers[kind] = append(b.eventHandlers[kind], handle)
	}
}

// onRead has a detector called for each read of a setting with one of some roles.
func (b *bus) onRead(handle func(*machine.Event), roles ...role.Role) {
	for _, r := range roles {
		b.readHandlers[r] = append(b.readHandlers[r], handle)
	}
}

// onIdle has a detector called as time passes with no row.
func (b *bus) onIdle(handle func()) { b.idleHandlers = append(b.idleHandlers, handle) }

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
	if b.tap.wasCut && step.Row != nil {
		e.recall(step.Row)
	}
	if b.hasEarlier {
		b.renewEarlier()
	}
	if step.Idle {
		for _, handle := range b.idleHandlers {
			handle()
		}
	}
}

func (b *bus) takeRow(r *dissect.Row) {
	b.rows++
	b.tap.listen(r)
	if r.Bus.CAN && b.addressing.answersReply(r) {
		b.hit(replyIDConflict, int(r.CAN.ID), r)
		return
	}
	if r.Kind == decode.Request {
		b.requests++
	}
	for _, handle := range b.rowHandlers[r.Kind] {
		handle(r)
	}
	if r.Opcode != decode.GAP && r.Kind == decode.Request {
		for _, handle := range b.commandHandlers {
			handle(r)
		}
	}
	b.previous.follow(r)
}

func (p *previous) follow(r *dissect.Row) {
	p.kind, p.form, p.answered = r.Kind, r.Form, r.Answer != nil
	switch r.Kind {
	case decode.Request:
		p.stray, p.resumed = false, false
		p.restarts = r.Restarts()
		p.ascii = r.Form == decode.ASCII || r.Opcode == decode.EnterASCII
		p.n, p.address, p.opcode = r.N, r.Address, r.Opcode
	case decode.Noise, decode.Damaged:
		p.stray = true
	case decode.Gap:
		p.resumed = true
	}
}

// count returns how often a rule about the whole bus has hit.
func (b *bus) count(rule *rule) int64 {
	if t := b.tallies[ofBus(rule)]; t != nil {
		return t.count
	}
	return 0
}

// keyAt returns the key of a rule for whoever has an address.
func (b *bus) keyAt(rule *rule, address int) key {
	if m := b.At(address); m != nil {
		return ofModule(rule, m)
	}
	return key{rule: rule, otherAddress: address}
}

// tally counts a hit at an address at frame n.
func (b *bus) tally(rule *rule, address int, n int64) *tally { return b.add(b.keyAt(rule, address), n) }

// tallyCost is what a tally takes of the budget, with its details.
const tallyCost = 1024

// tallyFor returns the tally with a key. With no room left, that is the whole bus's.
func (b *bus) tallyFor(k key) *tally {
	t := b.tallies[k]
	if t == nil && !b.engine.machine.Budget.Take(tallyCost) {
		k = ofBus(k.rule)
		t = b.tallies[k]
	}
	if t == nil {
		t = &tally{key: k, bus: b}
		b.tallies[k] = t
		b.order = append(b.order, t)
	}
	return t
}

// add counts a hit at frame n, which is the present row's or its reply's.
func (b *bus) add(k key, n int64) *tally {
	stamp := b.Now
	if reply := b.step.Row.Reply; reply != nil && reply.N == n {
		stamp.Frame, stamp.Time = n, reply.Time
		stamp.Elapsed += reply.Latency
	}
	return b.addAt(k, stamp)
}

func (b *bus) addAt(k key, stamp machine.Stamp) *tally {
	t := b.tallyFor(k)
	t.count++
	t.last = max(t.last, stamp.Frame)
	if len(t.frames) < maxFrames {
		t.frames = append(t.frames, stamp)
	}
	return t
}

// hitSince reports whether a rule has hit since frame n.
func (b *bus) hitSince(k key, n int64) bool { return b.tallies[k] != nil && b.tallies[k].last >= n }

// hasFound reports whether a rule has hit, or has an open incident.
func (b *bus) hasFound(k key) bool {
	return b.hitSince(k, 0) || slices.ContainsFunc(b.incidents, func(in *incident) bool { return in.key == k })
}

// hit counts a hit at an address, and marks the row.
func (b *bus) hit(rule *rule, address int, r *dissect.Row) *tally {
	isRefusal := rule == refusal || rule == unknownParameter || rule == decimalStatus
	if isRefusal && b.isIgnored(r) {
		return new(tally) // a symptom, which is not kept
	}
	if rule == unexpectedReply && b.tap.cutHidesRequest(r) {
		return new(tally)
	}
	return b.raise(b.keyAt(rule, address), r)
}

// raise counts a hit and marks the row. Its frame is the reply's, if the code is about that.
func (b *bus) raise(k key, r *dissect.Row) *tally {
	n := r.N
	if r.Answer != nil && Lookup(k.rule.code).OfReply {
		n = r.Answer.N
	}
	mark(r, k.rule)
	return b.add(k, n)
}

func mark(r *dissect.Row, rule *rule) {
	if !slices.Contains(r.Findings, rule.code) {
		r.Findings = append(r.Findings, rule.code)
	}
}

// announce tells the user of a finding that no row can carry yet.
func (b *bus) announce(t *tally) {
	if b.engine.Notice != nil {
		f := t.finding()
		b.engine.Notice(b.Name + ": " + f.Code + ": " + f.Message + "\n" + f.Remedy)
	}
}
