package machine

import (
	"cmp"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/motion"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// Bus is what is known of one bus.
type Bus struct {
	*capture.Bus
	Serial Serial
	Now    Stamp  // of the latest row; while the bus is idle, only Now.At goes on
	Gap    Moment // the latest gap in the capture
	// Stepped is the latest row at which the input's clock had stepped back.
	// Now.At takes no time to have passed over that step.
	Stepped Moment
	Clock   motion.Clock

	machine   *Machine
	heard     capture.Time  // the latest time
	rowAt     time.Duration // the steady time of the latest row
	fineTimes bool          // some time was not a whole second
	modules   []*Module
	axes      []*Axis
	addresses addresses
	lingering []*Axis // those whose move waits for the host's last reads
	unlisted  []*Move // those that have ended, behind an open failure
	awaited   awaited
}

func newBus(m *Machine, described *capture.Bus) *Bus {
	return &Bus{Bus: described, Serial: next(&m.serial.buses), machine: m}
}

// Timed reports whether the input has times.
func (b *Bus) Timed() bool { return b.Clock.Timed }

// Modules returns the modules that were asked or that answered, by address.
func (b *Bus) Modules() []*Module {
	return slices.SortedStableFunc(slices.Values(b.modules), func(x, y *Module) int { return cmp.Compare(x.Address, y.Address) })
}

// StampOf returns a past moment with its times.
func (b *Bus) StampOf(m Moment) Stamp {
	ago := b.rowAt - m.At
	stamp := Stamp{Moment: m, Time: b.Now.Time, Elapsed: b.Now.Elapsed - ago}
	stamp.Time.Nanos -= int64(ago)
	return stamp
}

// Tick returns by how much a span between two of the input's times may be off,
// if they are whole seconds. Otherwise it returns 0.
func (b *Bus) Tick() time.Duration { return b.Clock.Tick }

// disorder is how far the times of a host's threads, or of two wires, may be out of order.
const disorder = 50 * time.Millisecond

func (b *Bus) advance(r *dissect.Row) {
	hasStepped := r.Time.Nanos < b.Now.Time.Nanos-int64(disorder) && r.Time.Known()
	b.Now.Frame, b.Now.Time, b.Now.Elapsed = r.N, r.Time, r.Elapsed
	if hasStepped {
		b.heard, b.Stepped, b.Clock.Stepped = r.Time, b.Now.Moment, b.Now.Moment
	}
	if !b.fineTimes && r.Time.Known() {
		b.fineTimes = r.Time.Nanos%int64(time.Second) != 0 || r.Answer != nil && r.Answer.Latency%time.Second != 0
		b.Clock.Timed, b.Clock.Tick = true, time.Second
		if b.fineTimes {
			b.Clock.Tick = 0
		}
	}
	if r.Answer != nil && b.fineTimes {
		const fading = 32 // exchanges
		b.Clock.Latency = max(r.Answer.Latency, b.Clock.Latency-b.Clock.Latency/fading)
	}
	b.wait(r.Time)
	b.rowAt = b.Now.At
}

// wait moves the steady clock on, which never runs backwards.
func (b *Bus) wait(until capture.Time) {
	passed := time.Duration(until.Nanos - b.heard.Nanos)
	switch {
	case !until.Known():
	case until.Clock != b.heard.Clock:
		b.heard = until
	case passed > 0:
		b.heard = until
		b.Now.At += passed
	}
	if len(b.lingering) > 0 {
		b.endLingering()
	}
}

func (b *Bus) gap() {
	b.Gap = b.Now.Moment
	for _, m := range b.modules {
		m.loseTrack()
		m.missBootRows()
	}
}

// request carries a request out on each module that hears it.
func (b *Bus) request(step *Step) {
	r := step.Row
	if r.IsProbe() {
		return // it is meant for no module
	}
	b.meet(step, r.Address)
	for _, m := range step.Modules {
		m.obey(r)
	}
}

// loneReply takes a reply that has a row of its own.
func (b *Bus) loneReply(step *Step) {
	r := step.Row
	switch {
	case r.IsProbe():
	case r.Pairing == decode.Late:
		b.meet(step, r.Asked)
		b.settle(step)
	case r.Pairing == decode.Extra:
		b.meet(step, r.Asked)
	case r.Address != decode.None:
		b.meet(step, r.Address)
		// The request was missed or came damaged, but the module understood it.
		obeyedUnheard := r.HasStatus && r.Status == decode.OK && !OnlyReads(r.Opcode)
		if obeyedUnheard && step.Module != nil {
			step.Module.loseTrack()
		}
	}
}

// positionEvent takes a module's unasked "position reached".
func (b *Bus) positionEvent(step *Step) {
	b.meet(step, step.Row.Address)
	if step.Module == nil {
		return
	}
	for _, a := range step.Module.axes {
		if tmcl.EventMotors(step.Row.Result)>>a.Number&1 != 0 {
			a.reportedArrival()
			a.follow()
		}
	}
}
