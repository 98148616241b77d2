// Package health counts each module's requests, replies and latencies.
package health

import (
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// Health holds the counts of any number of buses. The zero value is ready.
type Health struct {
	Buses []*Bus // those that have had a row

	buses      machine.Per[Bus]
	modules    machine.Per[Module]
	histograms shared
}

// Bus is the counts of one bus.
type Bus struct {
	*machine.Bus
	Kinds       [decode.Gap + 1]int64 // frames of each kind
	First, Last capture.Time
	Bits        int64
	Unresolved  int64 // replies that came in the same read as their requests

	health *Health
}

// Module is the counts of one module.
type Module struct {
	*machine.Module
	Requests   int64
	Answers    int64 // requests that drew a reply, in time or late
	Unanswered int64
	Damaged    int64 // requests whose reply came broken
	Replies    int64 // those to no known request too
	Refused    int64
	Latency    Histogram

	Moves     int64 // that have ended
	MovesSeen int64 // those whose outcome the traffic shows
}

// Take counts an exchange.
func (h *Health) Take(step *machine.Step) {
	r := step.Row
	b := h.buses.Of(step.Bus.Serial)
	if b.Bus == nil {
		b.Bus, b.health = step.Bus, h
		h.Buses = append(h.Buses, b)
	}
	b.count(r.Frame)
	if r.Reply != nil {
		b.count(r.Reply)
	}
	if step.Module == nil || r.Kind == decode.Event {
		return
	}
	m := h.Of(step.Module)
	if r.Kind == decode.Request {
		m.countRequest(r)
	}
	if r.Answer != nil {
		b.countReply(m, r.Answer)
	}
}

// CountMoves counts the moves that a step lists.
func (h *Health) CountMoves(step *machine.Step) {
	for _, move := range step.Listed {
		m := h.Of(move.Axis.Module)
		m.Moves++
		if move.Outcome != machine.NotShown || move.Failed() {
			m.MovesSeen++
		}
	}
}

// Of returns the counts of a module.
func (h *Health) Of(described *machine.Module) *Module {
	m := h.modules.Of(described.Serial)
	m.Module = described
	return m
}

func (m *Module) countRequest(r *dissect.Row) {
	m.Requests++
	switch r.Outcome {
	case decode.Unanswered:
		m.Unanswered++
	case decode.Garbled:
		m.Damaged++
	}
}

func (b *Bus) countReply(m *Module, reply *decode.Frame) {
	m.Replies++
	if reply.Refused() {
		m.Refused++
	}
	if reply.Pairing == decode.Late {
		m.Unanswered = max(0, m.Unanswered-1)
	} else if reply.Pairing != decode.Joined {
		return
	}
	m.Answers++
	switch {
	case reply.Opcode == tmcl.BootErase: // its time is that of the flash memory, and the update's story gives it
	case reply.Latency > 0:
		m.Latency.add(reply.Latency, &b.health.histograms, int(m.Serial))
	case reply.Time.Known():
		b.Unresolved++
	}
}

func (b *Bus) count(f *decode.Frame) {
	b.Kinds[f.Kind]++
	b.Bits += Bits(f)
	if !b.First.Known() {
		b.First = f.Time
	}
	if f.Time.Nanos >= b.Last.Nanos || !b.Last.Known() {
		b.Last = f.Time
	}
}

// The bits on the wire: of a serial byte with its start and stop bits, and of a
// CAN frame beside its data and its stuff bits.
const (
	serialByteBits  = 10
	canBits         = 47
	extendedCANBits = 67
)

// Bits returns how long a frame occupies the bus.
func Bits(f *decode.Frame) int64 {
	bytes := int64(len(f.Raw))
	switch {
	case !f.Bus.CAN || f.Kind == decode.Gap:
		return serialByteBits * bytes
	case f.CAN.Extended:
		return extendedCANBits + 8*bytes
	}
	return canBits + 8*bytes
}

// Modules returns the counts of the bus's modules, by address.
func (b *Bus) Modules() []*Module {
	var list []*Module
	for _, m := range b.Bus.Modules() {
		list = append(list, b.health.Of(m))
	}
	return list
}

// Frames counts the frames that were heard, which a gap is not.
func (b *Bus) Frames() (frames int64) {
	for _, n := range b.Kinds {
		frames += n
	}
	return frames - b.Kinds[decode.Gap]
}

// Span is the time from the first frame to the last, or 0 if there are no times.
func (b *Bus) Span() time.Duration { return time.Duration(b.Last.Nanos - b.First.Nanos) }

// Load returns the share of the time that the bus was busy, if that is known.
func (b *Bus) Load() (float64, bool) {
	if b.Baud <= 0 || b.Span() <= 0 {
		return 0, false
	}
	return min(1, float64(b.Bits)/float64(b.Baud)/b.Span().Seconds()), true
}

// PerDay returns a rate, or 0 if the span is unknown.
func PerDay(count int64, span time.Duration) float64 {
	if span <= 0 {
		return 0
	}
	return float64(count) * float64(24*time.Hour) / float64(span)
}
