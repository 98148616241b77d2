package findings

import (
	"slices"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
)

// Limits on what one engine remembers, whatever the input.
const (
	maxModules = 4096
	maxTallies = 4096
	maxCells   = 1 << 16 // settings and EEPROM cells
)

// Engine holds the evidence for any number of buses. The zero value is ready.
type Engine struct {
	buses  []*bus
	budget budget
}

type budget struct{ modules, tallies, cells int }

// bus is the evidence from one bus.
type bus struct {
	*capture.Bus
	budget   *budget
	near     [256]*module
	far      map[int]*module
	blank    module
	answered []int // the addresses that have replied
	tallies  map[key]*tally
	order    []*tally

	rows              int64
	requests, replies int64 // intact ones
	previous          previous

	tapState
	wireState
	addressState
	portState
	lastRequest capture.Time
	beating     []int // the addresses whose heartbeat is on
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
	address  int  // of the last request
}

// module is the evidence about one address.
type module struct {
	name                        string
	requests, answered, garbled int64
	wrote                       bool // it was sent more than reads
	stores                      map[cell]*stores
	pairingState
	retryState
	heartbeatState
	driveState
}

func newBus(described *capture.Bus) *bus {
	if described == nil {
		described = new(capture.Bus)
	}
	return &bus{Bus: described, far: map[int]*module{}, tallies: map[key]*tally{}, previous: previous{resumed: true}}
}

// Watch makes a bus known, so that its silence can be reported.
func (e *Engine) Watch(described *capture.Bus) { e.bus(described) }

func (e *Engine) bus(described *capture.Bus) *bus {
	for _, b := range e.buses {
		if b.Bus == described {
			return b
		}
	}
	b := newBus(described)
	b.budget, e.buses = &e.budget, append(e.buses, b)
	return b
}

// known returns an address's evidence, or a blank that is not kept.
func (b *bus) known(address int) *module {
	if uint(address) < 256 && b.near[address] != nil {
		return b.near[address]
	}
	if m := b.far[address]; m != nil {
		return m
	}
	b.blank = module{}
	return &b.blank
}

func (b *bus) module(address int) *module {
	m := b.known(address)
	if m == &b.blank && b.budget.modules < maxModules {
		m = new(module)
		if b.budget.modules++; uint(address) < 256 {
			b.near[address] = m
		} else {
			b.far[address] = m
		}
	}
	return m
}

// count returns how often a rule about the whole bus has hit.
func (b *bus) count(rule *rule) int64 {
	if t := b.tallies[key{rule, decode.None}]; t != nil {
		return t.count
	}
	return 0
}

// tally counts a hit at frame n.
func (b *bus) tally(rule *rule, address int, n int64) *tally {
	k := key{rule, address}
	t := b.tallies[k]
	if t == nil && b.budget.tallies >= maxTallies {
		k.address = decode.None
		t = b.tallies[k]
	}
	if t == nil {
		t = &tally{key: k, bus: b}
		b.tallies[k], b.order = t, append(b.order, t)
		b.budget.tallies++
	}
	if t.count++; len(t.frames) < maxFrames {
		t.frames = append(t.frames, n)
	}
	return t
}

// hit counts a hit and marks the row. Its frame is the reply's, if the code is about that.
func (b *bus) hit(rule *rule, address int, r *dissect.Row) *tally {
	n := r.N
	if r.Answer != nil && OfReply(rule.code) {
		n = r.Answer.N
	}
	mark(r, rule)
	return b.tally(rule, address, n)
}

func mark(r *dissect.Row, rule *rule) {
	if !slices.Contains(r.Findings, rule.code) {
		r.Findings = append(r.Findings, rule.code)
	}
}

// Mark takes each exchange row in order, and adds the codes of what it shows.
func (e *Engine) Mark(r *dissect.Row) {
	b := e.bus(r.Bus)
	b.rows++
	b.listen(r)
	if b.answersReply(r) {
		b.hit(replyIDConflict, int(r.CAN.ID), r)
		return
	}
	switch r.Kind {
	case decode.Request:
		b.request(r)
	case decode.Reply:
		b.loneReply(r)
	case decode.Echo:
		b.echo(r)
	case decode.Damaged:
		b.damaged(r)
	case decode.Noise:
		b.noise(r)
	case decode.Foreign:
		b.foreign(r)
	case decode.Error:
		b.canError(r)
	case decode.Gap:
		b.gap(r)
	}
	p := &b.previous
	p.kind, p.form, p.answered = r.Kind, r.Form, r.Answer != nil
	switch r.Kind {
	case decode.Request:
		p.stray, p.resumed, p.restarts, p.address = false, false, r.Restarts(), r.Address
		p.ascii = r.Form == decode.ASCII || r.Opcode == decode.EnterASCII
	case decode.Noise, decode.Damaged:
		p.stray = true
	case decode.Gap:
		p.resumed = true
	}
}

func (b *bus) request(r *dissect.Row) {
	m := b.module(r.Address)
	b.requests++
	m.requests, m.name = m.requests+1, r.Module
	b.checkOverlap(m, r)
	if len(b.beating) > 0 || r.Opcode != decode.GAP {
		b.checkHeartbeat(m, r)
	}
	b.lastRequest, m.askedAt, m.gaps = r.Time, r.Time, b.gaps
	b.checkRetry(m, r)
	b.checkOutcome(m, r)
	if r.HasOperands && !r.IsProbe() {
		b.checkCommand(r)
		b.checkWear(m, r)
		b.checkModule(m, r)
	}
}
