// Package audit says what a host did to its modules, checks that against a
// policy, and compares two runs.
package audit

import (
	"cmp"
	"slices"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/health"
	"github.com/tmclsniff/tmclsniff/internal/base/uart"
)

// Limits on what an audit keeps, whatever the input.
const (
	maxModules = 1024
	maxEntries = 10_000 // settings, polls, refusals, events and program words together
	maxFrames  = 5
)

// Audit gathers exchange rows.
type Audit struct {
	Requests   int64
	Incomplete bool // the input failed part-way

	policy  *Policy
	buses   []*bus
	modules int
	entries int
	omitted int64 // requests that found no room
	lost    loss
}

// loss is what the capture may have hidden.
type loss struct {
	gaps, broken int64
	first        int64
}

type bus struct {
	*capture.Bus
	modules map[int]*module
	bits    int64
}

type module struct {
	address        int
	name, firmware string
	requests       int64
	answered       int64
	commands       [4]uint64 // a bit for each opcode that was sent
	items          map[key]*item
	axes           map[int]*motion
	events         []*event
	programs       []*program
	loading        *program
}

// key tells apart the things that a module is asked to do. It holds the
// numbers on the wire, so that it is the same whether or not the model is known.
type key struct {
	what   what
	opcode decode.Opcode
	typ    uint8
	motor  uint8
	status decode.Status // of a refusal
}

type what uint8

const (
	setting what = iota
	store
	refusal
	poll
	command // any other with operands, which only a comparison shows
)

func (k key) compare(other key) int {
	return cmp.Or(cmp.Compare(k.what, other.what), cmp.Compare(k.opcode, other.opcode), cmp.Compare(k.motor, other.motor), cmp.Compare(k.typ, other.typ), cmp.Compare(k.status, other.status))
}

// item is one of those things.
type item struct {
	key
	space          dissect.Space
	number, axis   int
	parameter      *dissect.Parameter
	guessed        bool
	count          int64
	frame          int64 // the first
	value          int32 // the latest written or read, and the one before
	previous       int32
	hasValue       bool
	hasPrevious    bool
	unconfirmed    bool // the latest write drew no reply
	unset          bool // a store of what was not set in this capture
	least, most    int32
	bits           int64
	firstAt, endAt capture.Time
}

// New returns an empty audit. The policy may be nil.
func New(policy *Policy) *Audit { return &Audit{policy: policy} }

// Add takes the next exchange row.
func (a *Audit) Add(r *dissect.Row) error {
	b := a.bus(r)
	switch {
	case r.Kind == decode.Gap && r.Reason != uart.FindingBaud:
		a.lost.gaps++
	case r.Kind == decode.Damaged && r.Meant == decode.Request && !r.Edge, slices.Contains(r.Findings, "unexpected-reply"),
		r.Kind == decode.Noise && !r.Edge && len(r.Raw) >= decode.FrameSize-1 && !slices.Contains(r.Findings, "foreign-traffic"):
		a.lost.broken++
	case r.Kind == decode.Request && r.HasOperands && !r.IsProbe():
		a.Requests++
		if m := a.module(b, r.Address); m != nil {
			a.request(m, r)
		}
		if a.policy != nil {
			return a.policy.check(r)
		}
		return nil
	default:
		return nil
	}
	a.lost.first = cmp.Or(a.lost.first, r.N)
	return nil
}

func (a *Audit) bus(r *dissect.Row) *bus {
	at := slices.IndexFunc(a.buses, func(b *bus) bool { return b.Bus == r.Bus })
	if at < 0 {
		at, a.buses = len(a.buses), append(a.buses, &bus{Bus: r.Bus, modules: map[int]*module{}})
	}
	b := a.buses[at]
	b.bits += bits(r)
	return b
}

func bits(r *dissect.Row) int64 {
	if r.Reply != nil {
		return health.Bits(r.Frame) + health.Bits(r.Reply)
	}
	return health.Bits(r.Frame)
}

func (a *Audit) module(b *bus, address int) *module {
	m := b.modules[address]
	switch {
	case m != nil:
	case a.modules == maxModules:
		a.omitted++
	default:
		m = &module{address: address, items: map[key]*item{}, axes: map[int]*motion{}}
		b.modules[address] = m
		a.modules++
	}
	return m
}

// room reports whether another entry may be kept.
func (a *Audit) room() bool {
	if a.entries == maxEntries {
		a.omitted++
		return false
	}
	a.entries++
	return true
}

func (a *Audit) request(m *module, r *dissect.Row) {
	m.name, m.firmware, m.requests = cmp.Or(r.Module, m.name), cmp.Or(r.Firmware, m.firmware), m.requests+1
	if r.Answer != nil {
		m.answered++
	}
	if !r.Stored {
		m.commands[r.Opcode/64] |= 1 << (r.Opcode % 64)
	}
	switch {
	case r.Refused():
		if it := a.item(m, refusal, r); it != nil {
			it.value = r.Value
		}
		return
	case r.Stored:
		a.storeWord(m, r)
		return
	}
	switch r.Opcode {
	case decode.SAP, decode.SGP, decode.SIO, decode.SCO:
		a.write(m, r)
	case decode.GAP, decode.GGP, decode.GIO, decode.GCO:
		a.read(m, r)
	case decode.ROR, decode.ROL, decode.MST, decode.MVP, decode.RFS:
		a.move(m, r)
	case decode.StartDownload, decode.QuitDownload:
		a.download(m, r)
	default:
		a.other(m, r)
	}
	if findings.Stores(r) {
		if it := a.item(m, store, r); it != nil && (r.Opcode == decode.STAP || r.Opcode == decode.STGP) {
			// STAP follows SAP, and STGP follows SGP, by two.
			it.unset = it.unset || m.items[key{what: setting, opcode: r.Opcode - 2, typ: r.Type, motor: r.Motor}] == nil
		}
	}
	a.noteEvent(m, r)
}

// item counts a request, and returns its item, or nil if there is no room.
func (a *Audit) item(m *module, what what, r *dissect.Row) *item {
	k := key{what: what, opcode: r.Opcode, typ: r.Type, motor: r.Motor}
	if what == refusal {
		k.status = r.Answer.Status
	}
	it := m.items[k]
	if it == nil {
		if !a.room() {
			return nil
		}
		it = &item{key: k, frame: r.N, firstAt: r.Time}
		m.items[k] = it
	}
	it.space, it.number, it.axis, it.parameter, it.guessed = r.Space, r.Number, r.Axis, r.Parameter, r.Guessed
	it.count, it.bits, it.endAt = it.count+1, it.bits+bits(r), r.Time
	return it
}

func (a *Audit) read(m *module, r *dissect.Row) {
	if it := a.item(m, poll, r); it != nil && r.Accepted() {
		it.value, it.hasValue = r.Answer.Result, true
	}
}

func (a *Audit) other(m *module, r *dissect.Row) {
	if r.Opcode.Operands() == "" || r.Opcode == decode.GetVersion || findings.Stores(r) {
		return
	}
	if it := a.item(m, command, r); it != nil {
		it.value = r.Value
	}
}

func (a *Audit) write(m *module, r *dissect.Row) {
	if x := m.axes[r.Axis]; x != nil && r.Opcode == decode.SAP && findings.IsPosition(r.Parameter) {
		x.position = int64(r.Value)
	}
	if r.Opcode == decode.SCO && r.Axis == decode.None {
		return // it stores, and sets nothing
	}
	it := a.item(m, setting, r)
	if it == nil {
		return
	}
	switch read := m.items[key{what: poll, opcode: r.Opcode + 1, typ: r.Type, motor: r.Motor}]; {
	case it.hasValue && it.value != r.Value:
		it.previous, it.hasPrevious = it.value, true
	case it.hasValue:
	case read != nil && read.hasValue: // each read's opcode follows its write's
		it.previous, it.hasPrevious = read.value, true
	}
	if !it.hasValue {
		it.least, it.most = r.Value, r.Value
	}
	it.value, it.hasValue, it.unconfirmed = r.Value, true, r.Answer == nil && r.Outcome != decode.Excused
	it.least, it.most = min(it.least, r.Value), max(it.most, r.Value)
}
