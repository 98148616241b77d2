// Package health counts each module's requests, replies and latencies.
package health

import (
	"cmp"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
)

const maxModules = 4096

// Health holds the counts of any number of buses. The zero value is ready.
type Health struct {
	Buses      []*Bus
	modules    int
	histograms shared
}

// Bus is the counts of one bus.
type Bus struct {
	*capture.Bus
	Kinds       [decode.Gap + 1]int64 // frames of each kind
	First, Last capture.Time
	Bits        int64
	Unlisted    int64 // requests to addresses past the limit
	Unresolved  int64 // replies that came in the same read as their requests
	near        [256]*Module
	far         map[int]*Module
	modules     []*Module
}

// Module is the counts of one address.
type Module struct {
	Address                                int
	Name, Firmware                         string
	Requests, Replies, Refused, Unanswered int64
	Damaged                                int64 // replies
	Latency                                Histogram
}

// Add counts a row: an exchange, or with frames set a single frame.
func (h *Health) Add(r *dissect.Row) {
	b := h.Bus(r.Bus)
	b.count(r.Frame)
	if r.Answer != nil && r.Answer != r.Frame {
		b.count(r.Answer)
	}
	address := r.Address
	if r.Asked != decode.None && r.Pairing != decode.OfDamaged {
		address = r.Asked
	}
	if r.Kind != decode.Request && r.Kind != decode.Reply || address == decode.None {
		return
	}
	m := h.module(b, address)
	if m == nil {
		b.Unlisted++
		return
	}
	m.Name, m.Firmware = cmp.Or(r.Module, m.Name), cmp.Or(r.Firmware, m.Firmware)
	switch {
	case r.Kind == decode.Request:
		if m.Requests++; r.Outcome == decode.Unanswered {
			m.Unanswered++
		} else if r.Outcome == decode.Garbled {
			m.Damaged++
		}
	case r.Pairing == decode.Late:
		m.Unanswered = max(0, m.Unanswered-1)
	}
	a := r.Answer
	if a == nil {
		return
	}
	if m.Replies++; a.Refused() && !r.IsProbe() {
		m.Refused++
	}
	switch {
	case a.Pairing != decode.Joined && a.Pairing != decode.Late:
	case a.Latency > 0:
		m.Latency.add(a.Latency, &h.histograms, m.Address)
	case a.Time.Known():
		b.Unresolved++
	}
}

// Bus returns the counts of a bus.
func (h *Health) Bus(described *capture.Bus) *Bus {
	for _, b := range h.Buses {
		if b.Bus == described {
			return b
		}
	}
	h.Buses = append(h.Buses, &Bus{Bus: described, far: map[int]*Module{}})
	return h.Buses[len(h.Buses)-1]
}

func (h *Health) module(b *Bus, address int) *Module {
	if address < 256 && b.near[address] != nil {
		return b.near[address]
	}
	m := b.far[address]
	if m == nil && h.modules < maxModules {
		h.modules++
		m = &Module{Address: address}
		if b.modules = append(b.modules, m); address < 256 {
			b.near[address] = m
		} else {
			b.far[address] = m
		}
	}
	return m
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

// Bits returns how long a frame occupies the bus, on CAN without stuff bits.
func Bits(f *decode.Frame) int64 {
	switch n := int64(len(f.Raw)); {
	case !f.Bus.CAN || f.Kind == decode.Gap:
		return 10 * n
	case f.CAN.Extended:
		return 67 + 8*n
	default:
		return 47 + 8*n
	}
}

// Modules returns the addresses that were asked or that answered, in order.
func (b *Bus) Modules() []*Module {
	slices.SortFunc(b.modules, func(x, y *Module) int { return x.Address - y.Address })
	return b.modules
}

// Frames counts the frames of all kinds.
func (b *Bus) Frames() (frames int64) {
	for _, n := range b.Kinds {
		frames += n
	}
	return frames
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
