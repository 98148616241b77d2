package sim

import (
	"cmp"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/sim/device"
)

// Rig is a bus whose host follows a test's script.
//
//	rig := sim.NewRig(sim.Serial)
//	stage := rig.Add(1, device.TMCM3351)
//	stage.Axes[0].Jammed = true
//	move := rig.Do(1, device.MVP, device.Abs, 0, 90000)
//	rig.AwaitArrival(1, 0)
//	frames := rig.Frames() // the move is frames[move.N-1]
//
// Between calls every module has reached the rig's present time, so a test may
// read its state and plant faults in it.
type Rig struct {
	Timeout      time.Duration // how long the host waits for a reply that does not come
	PollInterval time.Duration
	Patience     time.Duration // how long the host polls before it gives up

	bus     *Bus
	modules []*device.Module
	added   map[int]*device.Model // by the address given to Add
	late    []lateReply
	planned []plan // earliest first
}

type plan struct {
	at time.Duration
	do func()
}

type pendingEvent struct {
	device.Event
	from *device.Module
}

type lateReply struct {
	asked, opcode int
	reply         device.Reply
}

// Medium is a kind of bus.
type Medium int

// The kinds of bus.
const (
	Serial Medium = iota
	CAN
)

// Mishap is something that goes wrong with one exchange. With each, the host times out.
type Mishap int

const (
	// LoseRequest leaves the request in the capture, but no module hears it.
	LoseRequest Mishap = iota
	// LoseReply lets the module obey, but its reply never reaches the bus.
	LoseReply
	// LateReply holds the reply back until just after the next request, or
	// until Sleep or Frames if that comes first.
	LateReply
)

// Result is one exchange as the host saw it. The reply is silent after a timeout.
type Result struct {
	N int // the request's frame number, or 0 within a gap
	device.Reply
}

// NewRig returns a bus with no modules yet.
func NewRig(medium Medium) *Rig {
	return &Rig{
		Timeout: hostTimeout, PollInterval: 50 * time.Millisecond, Patience: 30 * time.Second,
		bus:   newEmptyBus(Config{CAN: medium == CAN}),
		added: map[int]*device.Model{},
	}
}

// Add puts a module on the bus.
func (r *Rig) Add(address int, model *device.Model) *device.Module {
	m := device.New(model, address)
	m.CAN = r.bus.CAN
	m.Advance(r.Now())
	r.modules = append(r.modules, m)
	r.added[address] = model
	return m
}

// Now returns the time since the start.
func (r *Rig) Now() time.Duration { return r.bus.now }

// Frames returns all that the capture holds so far.
func (r *Rig) Frames() []Frame {
	r.Sleep(0)
	return slices.Clone(r.bus.queue)
}

// Log returns the frames as a log, with times from a start.
func (r *Rig) Log(start time.Time) (log []byte) {
	for _, f := range r.Frames() {
		log = f.AppendLog(log, start, r.bus.CAN)
	}
	return log
}

// Do sends one request, and waits for the reply or the timeout.
func (r *Rig) Do(address, opcode, typ, motor, value int, mishaps ...Mishap) Result {
	sent := request(opcode, typ, motor, value)
	result := Result{N: r.bus.ask(address, sent)}
	r.sendLateReplies()
	var replies []device.Reply
	if !slices.Contains(mishaps, LoseRequest) {
		replies = r.deliver(address, sent)
	}
	for _, reply := range replies {
		switch {
		case slices.Contains(mishaps, LoseReply):
		case slices.Contains(mishaps, LateReply):
			r.late = append(r.late, lateReply{result.N, opcode, reply})
		default:
			r.bus.answer(result.N, opcode, reply)
			result.Reply = reply
		}
	}
	if result.Silent() {
		r.pass(r.Timeout)
	} else {
		r.pass(0)
	}
	return result
}

// deliver has every module at an address obey a request, and returns the replies.
func (r *Rig) deliver(address int, sent device.Request) []device.Reply {
	var replies []device.Reply
	for _, m := range r.modules {
		if !m.Hears(address) {
			continue
		}
		reply := m.Do(r.Now(), sent)
		// A secondary address draws no reply.
		if !reply.Silent() && reply.Address == address {
			replies = append(replies, reply)
		}
	}
	return replies
}

func (r *Rig) sendLateReplies() {
	for _, late := range r.late {
		r.bus.answer(late.asked, late.opcode, late.reply)
	}
	r.late = nil
}

// Sleep keeps the host silent while the machine goes on.
func (r *Rig) Sleep(d time.Duration) {
	r.sendLateReplies()
	r.pass(d)
}

// pass lets time go by, and puts the modules' events on the bus.
func (r *Rig) pass(d time.Duration) {
	end := r.Now() + d
	for {
		events := r.advance(end)
		for _, event := range events {
			r.bus.announce(event.from, event.Event)
		}
		if r.Now() <= end {
			r.bus.now = end
			return
		}
		end = r.Now() // sending the events took longer, and the modules must catch up
	}
}

// advance brings every module to a time, and returns their events, oldest first.
func (r *Rig) advance(to time.Duration) []pendingEvent {
	var events []pendingEvent
	if len(r.planned) > 0 && r.planned[0].at <= to {
		next := r.planned[0]
		r.planned = r.planned[1:]
		for _, m := range r.modules {
			m.Advance(next.at)
		}
		r.bus.now = max(r.Now(), next.at)
		next.do()
		return r.advance(to)
	}
	for _, m := range r.modules {
		m.Advance(to)
		for _, event := range m.Events() {
			events = append(events, pendingEvent{event, m})
		}
	}
	slices.SortStableFunc(events, func(a, b pendingEvent) int { return cmp.Compare(a.At, b.At) })
	return events
}

// Gap loses from the capture all that happens during the call, and marks the loss.
func (r *Rig) Gap(during func()) {
	wasUnrecorded := r.bus.unrecorded
	r.bus.unrecorded = true
	during()
	r.bus.unrecorded = wasUnrecorded
	r.bus.put(Frame{Kind: "gap"})
	r.pass(0)
}

// After plans something that happens to the machine, whatever the host is doing by then.
func (r *Rig) After(d time.Duration, do func()) {
	r.planned = append(r.planned, plan{r.Now() + d, do})
	slices.SortStableFunc(r.planned, func(a, b plan) int { return cmp.Compare(a.at, b.at) })
}

// SetSupply sets the voltage of the supply that all modules share.
func (r *Rig) SetSupply(volts float64) {
	for _, m := range r.modules {
		m.Supply = volts
	}
}
