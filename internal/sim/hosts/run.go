package hosts

import (
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/sim"
	"github.com/tmclsniff/tmclsniff/internal/sim/device"
)

// run is a scenario under way.
type run struct {
	Capture
	rig        *sim.Rig
	modules    []*device.Module
	axes       []*axis
	work, line dice
	polls      int
	ordered    func(expected time.Duration) // if set, it hears of the next order
}

// Run plays the scenario. The host works for a while, does plain moves around the fault, and goes on.
func (s Scenario) Run() Capture {
	const jobs, movesBefore, movesAfter = 4, 3, 2
	medium := sim.Serial
	if s.CAN {
		medium = sim.CAN
	}
	r := &run{Capture: Capture{Scenario: s}, rig: sim.NewRig(medium), work: newDice(s.Seed, workStream), line: newDice(s.Seed, lineStream)}
	r.build()
	r.connect()
	r.job()
	early := len(r.Exchanges)
	for range jobs {
		r.job()
	}
	for range movesBefore {
		r.plainMove(r.axes[0])
	}
	r.strike()
	for range movesAfter {
		r.plainMove(r.axes[0])
	}
	return r.finish(early)
}

// finish returns the capture. One that begins mid-run misses some of the early exchanges.
func (r *run) finish(early int) Capture {
	r.Frames = r.rig.Frames()
	stamp(r.Frames, r.line)
	if r.Over == 0 {
		r.Over = r.rig.Now()
	}
	for _, a := range r.axes {
		r.Axes = append(r.Axes, a.AxisID)
	}
	if r.MidRun {
		r.Exchanges = r.Exchanges[r.line.IntN(early+1):]
		r.Frames = r.Frames[r.Exchanges[0].N-1:]
	}
	return r.Capture
}

func (r *run) states() []State {
	states := make([]State, len(r.axes))
	for i, a := range r.axes {
		states[i] = State{a.Position(), a.Target(), a.Speed(), a.Motion()}
	}
	return states
}

// exchange sends a request once, and notes the truth around it.
func (r *run) exchange(to AxisID, request device.Request, reading Reading) device.Reply {
	var mishaps []sim.Mishap
	if r.line.Float64() < r.Loss {
		mishaps = append(mishaps, pick(r.line, sim.LoseRequest, sim.LoseReply))
	}
	e := Exchange{At: r.rig.Now(), Axis: to, Request: request, Reading: reading, Before: r.states()}
	result := r.rig.Do(to.Address, request.Opcode, request.Type, request.Motor, request.Value, mishaps...)
	e.N, e.Reply, e.After = result.N, result.Reply, r.states()
	r.Exchanges = append(r.Exchanges, e)
	return e.Reply
}

// insist sends a request until it is answered, for longer than a module takes to restart.
func (r *run) insist(a *axis, request device.Request) {
	const attempts = 30
	for range attempts {
		if !r.exchange(a.AxisID, request, NoReading).Silent() {
			return
		}
		if r.Host.ProbesOnRetry {
			r.exchange(a.AxisID, device.Request{Opcode: device.GetVersion, Type: device.AsNumber}, NoReading)
		}
	}
}

func (r *run) send(a *axis, opcode, typ, value int) { r.insist(a, a.command(opcode, typ, value)) }

// set writes a setting, if the model has it.
func (r *run) set(a *axis, role device.Role, value int) {
	if a.model.Has(role) {
		r.send(a, device.SAP, a.model.Number(role), value)
	}
}

// read returns the values of those readings that the model has and the module answers.
func (r *run) read(a *axis, readings ...Reading) map[Reading]int {
	values := map[Reading]int{}
	for _, reading := range readings {
		if request, has := a.request(reading); has {
			if reply := r.exchange(a.AxisID, request, reading); !reply.Silent() {
				values[reading] = reply.Value
			}
		}
	}
	return values
}

// poll is one round of the host's reads, with any more that it needs now. It returns those of one axis.
func (r *run) poll(a *axis, more ...Reading) map[Reading]int {
	const checkEvery = 4
	readings := r.Host.Polls
	if r.polls++; r.polls%checkEvery == 0 && len(readings) > 0 {
		readings = union(readings, r.Checks)
	}
	values := r.read(a, union(readings, more)...)
	for _, other := range r.axes {
		if other != a && r.Host.Monitors {
			r.read(other, readings...)
		}
	}
	return values
}

func union(some, more []Reading) []Reading {
	more = slices.DeleteFunc(slices.Clone(more), func(r Reading) bool { return slices.Contains(some, r) })
	return slices.Concat(some, more)
}

// doze sleeps until the next poll, which now and then comes far too late.
func (r *run) doze() {
	late := r.line.between(1, 1.2)
	if r.line.oneIn(50) {
		late = r.line.between(2, 4)
	}
	r.rig.Sleep(time.Duration(late * float64(r.Host.Every)))
}

// watch polls for a time.
func (r *run) watch(a *axis, d time.Duration) {
	for end := r.rig.Now() + d; r.rig.Now() < end; r.doze() {
		r.poll(a)
	}
}

// idle lets time pass with nothing to wait for.
func (r *run) idle(a *axis, d time.Duration) {
	if r.Host.Monitors {
		r.watch(a, d)
		return
	}
	r.rig.Sleep(d)
}

// await polls until one of the signs says that the motion is over, and reports whether one did in time.
func (r *run) await(a *axis, expected time.Duration, signs ...Reading) bool {
	const grace = time.Second
	const untilSomeoneLooks = 4 // a host with no timeout is interrupted
	if len(signs) == 0 {
		r.watch(a, expected+expected/10+grace/4)
		return true
	}
	patience := r.Host.Patience
	if patience == 0 {
		patience = untilSomeoneLooks
	}
	if slices.Contains(signs, Speed) {
		r.doze() // so that the axis has gathered speed
	}
	deadline := r.rig.Now() + time.Duration(patience*float64(expected)) + grace
	for inARow := 0; r.rig.Now() < deadline || inARow > 0; r.doze() {
		values := r.poll(a, signs...)
		isOver := slices.ContainsFunc(signs, func(sign Reading) bool {
			value, wasRead := values[sign]
			return wasRead && a.isOver(sign, value) || sign == Event && a.Motion().Done
		})
		if inARow++; !isOver {
			inARow = 0
		}
		if inARow > r.Host.Confirms {
			return true
		}
	}
	return false
}
