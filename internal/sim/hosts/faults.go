package hosts

import (
	"math"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/sim/device"
)

// Fault is what goes wrong with a machine.
type Fault string

// The faults. Each befalls the first axis, or the supply of all.
const (
	Healthy       Fault = ""
	Stuck         Fault = "stuck"          // the drivers are disabled in mid-move, and the counter stands
	Obstacle      Fault = "obstacle"       // it closes the limit switch ahead in mid-move
	Stall         Fault = "stall"          // the shaft jams, and the module stops it
	Overheating   Fault = "overheating"    // the driver warns, and goes on
	LostSteps     Fault = "lost-steps"     // the shaft falls behind in mid-move
	RestartAtRest Fault = "restart"        // between two moves
	RestartMoving Fault = "restart-moving" // in mid-move
	Dip           Fault = "dip"            // the supply sags for a second or two
	DipAndRestart Fault = "dip-restart"    // and then fails for a moment
	Hunting       Fault = "hunting"
	Overload      Fault = "overload"
	Chatter       Fault = "switch-chatter"
	Scatter       Fault = "homing-scatter"
)

// Faults lists every fault.
var Faults = []Fault{
	Stuck, Obstacle, Stall, Overheating, LostSteps, RestartAtRest, RestartMoving, Dip, DipAndRestart, Hunting, Overload, Chatter, Scatter,
}

func (f Fault) String() string {
	if f == Healthy {
		return "none"
	}
	return string(f)
}

func (f Fault) canBefall(s Scenario) bool {
	brushless, hasEnds := s.Model.Brushless(), s.Host.Orders != Speeds
	switch f {
	case Obstacle, Chatter:
		return s.Model.Has(device.RightSwitchState) && hasEnds
	case Stall:
		return s.Model.Has(device.StallSpeed)
	case Overheating, LostSteps:
		return !brushless
	case Hunting:
		return brushless && hasEnds
	case Overload:
		return brushless
	case Scatter:
		return s.Model.Has(device.LastReference) && (s.Host.Homes == ByStatus || s.Host.Homes == BySpeed)
	}
	return true
}

// strike lets the fault happen, and has the host do the work that it spoils.
func (r *run) strike() {
	a, d := r.axes[0], newDice(r.Seed, faultStream)
	r.Struck = r.rig.Now()
	switch r.Fault {
	case Healthy:
	case Stuck:
		r.midway(d, func() { a.module.Disabled = true })
	case Obstacle:
		r.midway(d, a.obstruct)
	case Stall:
		a.preset(device.StallSpeed, 1)
		r.midway(d, func() { a.Jammed = true })
	case Overheating:
		a.Warm = true
	case LostSteps:
		r.midway(d, func() { a.Skip(int(math.Copysign(float64(1+d.IntN(8)), a.Speed()))) })
	case RestartAtRest:
		a.module.Restart()
		r.idle(a, seconds(d.between(0.2, 3)))
	case RestartMoving:
		r.midway(d, a.module.Restart)
	case Dip, DipAndRestart:
		r.midway(d, func() { r.dip(d) })
	case Hunting:
		a.Hunting = d.between(50, 400)
	case Overload:
		a.Sag = d.between(0.35, 0.6)
	case Chatter:
		a.Chatter = true
		r.watch(a, 4*time.Second)
		a.Chatter, r.Over = false, r.rig.Now()
	case Scatter:
		a.HomingScatter = a.fullStep() * d.between(8, 20)
		const homings = 5
		for range homings {
			r.home(a)
			r.plainMove(a)
		}
	}
	r.plainMove(a)
	a.Release()
}

// midway plans something for the first part of the next motion.
func (r *run) midway(d dice, do func()) {
	r.ordered = func(expected time.Duration) {
		r.rig.After(time.Duration(d.between(0.1, 0.3)*float64(expected)), func() {
			r.Struck = r.rig.Now()
			do()
		})
	}
}

// obstruct closes the limit switch ahead, from here on.
func (a *axis) obstruct() {
	if a.Speed() < 0 {
		a.LeftSwitch = a.Shaft()
	} else {
		a.RightSwitch = a.Shaft()
	}
}

// dip lets the shared supply sag, though not so far that the motors stop.
func (r *run) dip(d dice) {
	const outage = 50 * time.Millisecond
	lasts := seconds(d.between(1, 2))
	r.Over = r.rig.Now() + lasts
	r.rig.SetSupply(d.between(11, 16))
	if r.Fault == DipAndRestart {
		r.rig.After(lasts, func() { r.rig.SetSupply(0) })
		lasts += outage
	}
	r.rig.After(lasts, func() { r.rig.SetSupply(device.NominalSupply) })
}
