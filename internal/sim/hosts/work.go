package hosts

import (
	"math"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/sim/device"
)

// connect is what a host does first.
func (r *run) connect() {
	for _, a := range r.axes {
		if r.Host.Identifies && a.Motor == 0 {
			r.insist(a, device.Request{Opcode: device.GetVersion, Type: device.AsText})
		}
		r.setUp(a)
		if r.work.oneIn(2) {
			r.home(a)
		}
	}
}

func (r *run) setUp(a *axis) {
	if r.Host.SetsUp == Stored {
		return
	}
	for _, s := range a.ramp {
		r.set(a, s.role, s.value)
	}
}

// job is one piece of a healthy machine's work.
func (r *run) job() {
	jobs := []func(*axis){r.plainMove, r.stopMidway, r.stopAll, r.restart}
	if r.Host.Orders == Absolute || r.Host.Orders == Relative {
		jobs = append(jobs, r.plainMove, r.creep, r.changeTarget, r.jog, r.newOrigin, r.home)
	}
	pick(r.work, jobs...)(pick(r.work, r.axes...))
}

// nextPlace returns a place well between the ends, on the other side of the middle.
func (r *run) nextPlace(a *axis) float64 {
	return -math.Copysign(a.reach*r.work.between(0.2, 0.7), a.Shaft())
}

func (r *run) plainMove(a *axis) {
	place := r.nextPlace(a)
	r.prepare(a)
	switch {
	case r.Host.Orders == Speeds:
		r.roll(a)
	case r.Host.Orders == Targets:
		r.watch(a, r.order(a, (a.Shaft()+place)/2)/3)
		r.moveTo(a, place)
	case r.Host.TakesUpBacklash:
		r.moveTo(a, place-a.reach/20)
		r.moveTo(a, place)
	default:
		r.moveTo(a, place)
	}
	r.conclude(a)
}

// prepare is what the host does before a move.
func (r *run) prepare(a *axis) {
	r.read(a, r.Host.Before...)
	if r.Host.SetsUp == EachMove {
		r.setUp(a)
	}
	if r.Host.CopiesEncoder && a.model.Has(device.EncoderPosition) && a.EncoderScale == 1 {
		r.send(a, device.MST, 0, 0)
		if count, wasRead := r.read(a, Encoder)[Encoder]; wasRead {
			r.set(a, device.ActualPosition, count)
		}
	}
}

// conclude is what the host does after a move, until the next.
func (r *run) conclude(a *axis) {
	r.read(a, union(r.Host.After, r.Checks)...)
	if r.Host.HasKnob && r.work.oneIn(3) {
		a.Skip(r.work.IntN(5) - 2)
	}
	r.idle(a, seconds(r.work.between(0.05, 1)))
}

// order sends the axis to a place, and returns how long that should take.
func (r *run) order(a *axis, place float64) time.Duration {
	target, expected := a.countAt(place), a.timeFor(place-a.Shaft())
	if len(r.Host.Until) > 0 && r.Host.Until[0] == Event {
		r.insist(a, device.Request{Opcode: device.RequestEvent, Type: device.NextMove, Value: 1 << a.Motor})
	}
	switch r.Host.Orders {
	case Relative: // a second try might go twice as far
		r.exchange(a.AxisID, a.command(device.MVP, device.Rel, target-a.Origin()), NoReading)
	case Program:
		r.runProgram(a, target)
	case Speeds:
		r.set(a, device.TargetSpeed, a.setting(device.MaxSpeed)/2)
	default:
		r.send(a, device.MVP, device.Abs, target)
	}
	r.began(expected)
	return expected
}

// began lets a fault that waits for a motion know of one.
func (r *run) began(expected time.Duration) {
	if tell := r.ordered; tell != nil {
		r.ordered = nil
		tell(expected)
	}
}

// runProgram leaves the target in a user variable, and starts the program. A simulated
// program cannot read a variable, so it is rewritten where no capture sees that.
func (r *run) runProgram(a *axis, target int) {
	r.insist(a, device.Request{Opcode: device.SGP, Type: a.Motor, Motor: device.VariablesBank, Value: target})
	a.module.Configure(device.EnterDownload, 0, 0, 0)
	a.module.Configure(device.MVP, device.Abs, a.Motor, target)
	a.module.Configure(device.WAIT, device.WaitPosition, a.Motor, 0)
	a.module.Configure(device.ExitDownload, 0, 0, 0)
	r.insist(a, device.Request{Opcode: device.RunProgram, Type: device.FromAddress})
}

// moveTo waits for a move. If the host gives it up, it stops the axis.
func (r *run) moveTo(a *axis, place float64) {
	if !r.await(a, r.order(a, place), r.Host.Until...) {
		r.stop(a)
	}
}

// roll turns a wheel for a while, and repeats the speed at every poll.
func (r *run) roll(a *axis) {
	speed := int(float64(a.setting(device.MaxSpeed)) * pick(r.work, r.work.between(0.3, 1), r.work.between(-1, -0.3)))
	lasts := seconds(r.work.between(2, 4))
	r.set(a, device.TargetSpeed, speed)
	r.began(lasts)
	for end := r.rig.Now() + lasts; r.rig.Now() < end; r.doze() {
		r.set(a, device.TargetSpeed, speed)
		r.poll(a)
	}
	r.stop(a)
}

func (r *run) stop(a *axis) {
	switch {
	case r.Host.Orders == Speeds:
		r.set(a, device.TargetSpeed, 0)
	case r.Host.Orders == Program:
		r.insist(a, device.Request{Opcode: device.StopProgram})
		r.send(a, device.MST, 0, 0)
	case r.Host.StopsByROR:
		r.send(a, device.ROR, 0, 0)
	default:
		r.send(a, device.MST, 0, 0)
	}
	r.awaitRest(a, a.timeFor(0))
}

// awaitRest waits for a speed of 0, if the host is one that waits for anything.
func (r *run) awaitRest(a *axis, expected time.Duration) {
	if len(r.Host.Until) == 0 {
		r.await(a, expected)
		return
	}
	r.await(a, expected, Speed)
}

// setOff begins a move, and polls through a part of it.
func (r *run) setOff(a *axis) {
	r.prepare(a)
	expected := r.order(a, r.nextPlace(a))
	r.watch(a, time.Duration(r.work.between(0.1, 0.4)*float64(expected)))
}

func (r *run) stopMidway(a *axis) {
	r.setOff(a)
	r.stop(a)
	r.conclude(a)
}

// stopAll stops an axis by the address that all modules share. The host goes on polling.
func (r *run) stopAll(a *axis) {
	if r.Host.Orders == Program {
		r.stopMidway(a)
		return
	}
	r.setOff(a)
	for moving := a.Motion(); a.Motion() == moving; { // it is sent again if it was lost
		r.exchange(AxisID{secondaryAddress, a.Motor}, a.command(device.MST, 0, 0), NoReading)
	}
	r.watch(a, a.timeFor(0)+seconds(r.work.between(0.2, 3)))
	r.conclude(a)
}

func (r *run) changeTarget(a *axis) {
	r.setOff(a)
	r.moveTo(a, a.reach*r.work.between(-0.7, 0.7))
	r.conclude(a)
}

// creep goes a short way at a hundredth of the speed, or less.
func (r *run) creep(a *axis) {
	r.prepare(a)
	usual := a.setting(device.MaxSpeed)
	r.set(a, device.MaxSpeed, 1+usual/pick(r.work, 100, 1000))
	top, _ := a.Ramp()
	r.moveTo(a, a.Shaft()-math.Copysign(top*r.work.between(1, 4), a.Shaft()))
	r.set(a, device.MaxSpeed, usual)
	r.conclude(a)
}

// jog turns the axis towards the middle for a moment.
func (r *run) jog(a *axis) {
	opcode := device.ROR
	if a.Shaft() > 0 {
		opcode = device.ROL
	}
	r.send(a, opcode, 0, a.setting(device.MaxSpeed)/5)
	r.watch(a, seconds(r.work.between(0.3, 1.5)))
	r.stop(a)
	r.conclude(a)
}

func (r *run) newOrigin(a *axis) {
	r.setCounter(a, pick(r.work, 0, 0, int(a.reach*r.work.between(-1, 1))))
	r.conclude(a)
}

func (r *run) setCounter(a *axis, count int) {
	switch r.Host.Origin {
	case AfterStop:
		r.send(a, device.MST, 0, 0)
		r.set(a, device.ActualPosition, count)
		r.set(a, device.TargetPosition, count)
	case TargetFirst:
		r.set(a, device.TargetPosition, count)
		r.set(a, device.ActualPosition, count)
		r.rig.Sleep(a.timeFor(0) + r.Host.Every) // it has twitched
	case AtNoSpeed:
		usual := a.setting(device.MaxSpeed)
		r.set(a, device.MaxSpeed, 0)
		r.set(a, device.TargetPosition, count)
		r.set(a, device.ActualPosition, count)
		r.set(a, device.MaxSpeed, usual)
	}
	r.set(a, device.EncoderPosition, int(float64(count)*a.EncoderScale))
}

// restart resets the module, waits for it and sets it up again.
func (r *run) restart(a *axis) {
	for restarts := a.module.Restarts(); a.module.Restarts() == restarts; {
		r.exchange(a.AxisID, device.Request{Opcode: device.SoftwareReset, Value: device.ResetKey}, NoReading)
	}
	r.rig.Sleep(2 * time.Second)
	for _, other := range r.axes {
		if other.module == a.module {
			r.setUp(other)
		}
	}
	r.conclude(a)
}

func (r *run) home(a *axis) {
	if r.Host.Homes == Never || a.model.Brushless() {
		return
	}
	r.prepare(a)
	const allowance = time.Second // to leave the switch and enter it again
	expected := a.timeFor(a.Shaft()+a.reach) + allowance
	switch r.Host.Homes {
	case ByStatus:
		r.send(a, device.RFS, device.Start, 0)
		r.await(a, expected, Searching)
	case BySpeed:
		r.send(a, device.RFS, device.Start, 0)
		for r.await(a, expected, Speed) && a.Homing() { //nolint:revive // it stands for an instant as it turns round
		}
	default:
		r.homeByHand(a, 2*expected)
	}
	if r.Host.AlwaysEndsRFS {
		r.send(a, device.RFS, device.Stop, 0)
	}
	r.read(a, r.Host.AfterHoming...)
	r.conclude(a)
}

// homeByHand turns the axis left until a switch or a stall stops it, and calls that 0.
func (r *run) homeByHand(a *axis, expected time.Duration) {
	const sensitive = 4
	speed := a.setting(device.MaxSpeed) / 2
	guard := func(level, above int) {
		if r.Host.Homes == AgainstStop {
			r.set(a, device.StallLevel, level)
			r.set(a, device.StallSpeed, above)
		}
	}
	guard(sensitive, speed/2)
	r.send(a, device.ROL, 0, speed)
	r.awaitRest(a, expected)
	r.read(a, union(r.Host.After, r.Checks)...)
	r.send(a, device.MST, 0, 0)
	r.setCounter(a, 0)
	guard(0, 0)
}
