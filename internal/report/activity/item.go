package activity

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

// Key tells apart the things that a module is asked to do. It holds the
// numbers on the wire, so that it is the same whether or not the model is known.
type Key struct {
	Kind   Kind
	Opcode decode.Opcode
	Type   uint8
	Motor  uint8
	Status decode.Status // of a refusal
}

// Kind says what a request does.
type Kind uint32 // so that a key has eight bytes, which makes the quickest map

// The kinds. A log counts the first three by itself.
const (
	Write Kind = iota
	Store
	Refusal
	Read
	OtherCommand  // any other with operands
	MotionCommand // any that starts or stops a motor
)

// KeyOf returns the key of a row's request.
func KeyOf(kind Kind, r *dissect.Row) Key {
	k := Key{Kind: kind, Opcode: r.Opcode, Type: r.Type, Motor: r.Motor}
	if kind == Refusal {
		k.Status = r.Answer.Status
	}
	return k
}

// Compare orders keys as reports list them.
func (k Key) Compare(other Key) int {
	return cmp.Or(
		cmp.Compare(k.Kind, other.Kind),
		cmp.Compare(k.Opcode, other.Opcode),
		cmp.Compare(k.Motor, other.Motor),
		cmp.Compare(k.Type, other.Type),
		cmp.Compare(k.Status, other.Status))
}

// Request is what is kept of a row.
type Request struct {
	Key
	Value        int32
	Space        dissect.Space
	Guessed      bool
	Number, Axis int
	Parameter    *dissect.Parameter
	Frame        int64
	At           time.Duration

	model *dissect.Model
	bank  int
}

// Keep takes the request from a row of a module's.
func (q *Request) Keep(m *Module, kind Kind, r *dissect.Row) {
	q.Key, q.Value = KeyOf(kind, r), r.Value
	q.Space, q.Number, q.Axis = r.Space, r.Number, r.Axis
	q.Parameter, q.Guessed = r.Parameter, r.Guessed
	q.Frame, q.At = r.N, m.Bus.Now.At
	if r.Space == dissect.Register {
		q.model, q.bank = r.Model, r.Bank()
	}
}

// Sent returns the value, signed unless it is known not to be.
func (q *Request) Sent() int64 {
	if q.Parameter != nil && !q.Guessed && q.Parameter.Unsigned {
		return int64(uint32(q.Value))
	}
	return int64(q.Value)
}

// Text returns the request as the manuals write it.
func (q *Request) Text() string {
	return decode.Instruction{Opcode: q.Opcode, Type: q.Type, Motor: q.Motor, Value: q.Value}.String()
}

// Item counts the requests that have one key.
type Item struct {
	Request                // the latest
	Serial  machine.Serial // among the module's items
	owner   *machine.Module

	Count      int64
	FirstFrame int64
	FirstAt    time.Duration

	// A filter may hide later writes and stores, so these facts are as of the
	// latest that was counted.
	Setting           *machine.Setting // nil unless it is a write or a store
	Written, Previous machine.Fact
	Values            Extent // that were written
	Stored            machine.Fact
	NeverSet          bool // it stored what was not set in this capture
}

// Sorted returns items in the order of their keys.
func Sorted(items map[Key]*Item) []*Item {
	return slices.SortedFunc(maps.Values(items), func(a, b *Item) int { return a.Compare(b.Key) })
}

// Count counts a settled request, and returns its item, or nil if there is no room.
func (l *Log) Count(m *Module, q *Request) *Item {
	it := l.count(m, q.Key, q.Frame, q.At)
	if it != nil {
		it.Request = *q
	}
	return it
}

// CountRow is Count for a read or a refusal, which no late reply can take back.
func (l *Log) CountRow(m *Module, kind Kind, r *dissect.Row) *Item {
	it := l.count(m, KeyOf(kind, r), cmp.Or(r.Answers, r.N), m.Bus.Now.At)
	if it != nil {
		it.Keep(m, kind, r)
	}
	return it
}

func (l *Log) count(m *Module, k Key, frame int64, at time.Duration) *Item {
	const motorStride = 13 // to spread the usual polls over the table
	recent := &m.recent[int(k.Type+motorStride*k.Motor)%len(m.recent)]
	it := *recent
	if it == nil || it.Key != k {
		it = m.Items[k]
	}
	if it == nil {
		if !l.Room() {
			return nil
		}
		it = &Item{Serial: machine.Serial(len(m.Items)), owner: m.Module, FirstFrame: frame, FirstAt: at}
		m.Items[k] = it
	}
	*recent = it
	it.Count++
	return it
}

// change is a write or a store that waits to be settled.
type change struct {
	Request
	setting                   *machine.Setting
	written, previous, stored machine.Fact
	wasUnanswered             bool
}

func (l *Log) noteChange(e *machine.Event, step *machine.Step) {
	s := e.Setting
	if e.Kind == machine.SettingWritten && !s.Written.Known() {
		return // the value was in the accumulator
	}
	c := l.changes.Add(step)
	c.setting, c.written, c.previous = s, s.Written, s.Previous
	c.wasUnanswered = step.Fate() == machine.Awaited
	kind := Write
	if e.Kind == machine.SettingStored {
		kind, c.stored = Store, s.Stored()
	}
	c.Keep(l.Of(e.Module), kind, step.Row)
}

// countChanges counts those that are settled.
func (l *Log) countChanges() {
	for c, fate := l.changes.Next(); c != nil; c, fate = l.changes.Next() {
		if fate == machine.Rejected {
			continue
		}
		switch it := l.Count(l.Of(c.setting.Module), &c.Request); {
		case it == nil:
		case c.Kind == Write:
			it.write(c, fate)
		default:
			it.store(c)
		}
	}
}

func (it *Item) write(c *change, fate machine.Fate) {
	s := c.setting
	it.Setting, it.Written, it.Previous = s, c.written, c.previous
	it.Values.Add(int64(c.Value))
	if s.Written.Frame == c.Frame {
		it.Previous = s.Previous // the write before it may have been refused since
	}
	if fate == machine.CarriedOut && c.wasUnanswered {
		it.Written.Certainty = machine.Sure
	}
}

func (it *Item) store(c *change) {
	it.Setting, it.Stored = c.setting, c.stored
	if c.setting.Space != machine.Coordinate && !c.written.Happened() {
		it.NeverSet = true
	}
}

// Name returns such as "axis 0, parameter 6 (max current)".
func (it *Item) Name() string {
	var name string
	switch it.Space {
	case dissect.Axis:
		name = fmt.Sprintf("%s, parameter %d", it.owner.AxisTitle(it.Axis), it.Number)
	case dissect.Global, dissect.Port:
		name = fmt.Sprintf("bank %d, %s %d", it.Motor, it.Space, it.Number)
	case dissect.Register:
		name = fmt.Sprintf("%s register 0x%02X", machine.ChipName(it.model, it.bank), it.Number)
	default:
		name = fmt.Sprintf("%s, coordinate %d", cmp.Or(it.owner.AxisName(int(it.Motor)), fmt.Sprint("motor ", it.Motor)), it.Type)
	}
	switch {
	case it.Guessed:
		return name + " (" + it.Parameter.Name + "?)"
	case it.Parameter != nil:
		return name + " (" + it.Parameter.Name + ")"
	}
	return name
}

// Mentions says what Name shows.
func (it *Item) Mentions() analysis.Mentions {
	return analysis.Mentions{GuessedName: it.Guessed, Register: it.Space == dissect.Register}
}

// Format gives a value that the item wrote or stored.
func (it *Item) Format(value int64) string { return it.Setting.FormatWithNumber(value) }
