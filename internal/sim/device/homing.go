package device

import (
	"math"
	"slices"
)

// What may be added to a homing mode. The home switch is taken to be wired to
// match, so invertedHome changes nothing.
const swappedSides, invertedHome = 64, 128

// backOff is how far the axis leaves a switch before it enters it again, in counts.
const backOff = 200

// search is a run at the search speed, which stops dead when its switch closes.
type search struct {
	which        Role
	direction    float64
	turnsAtLimit bool
}

// searches lists the runs of each homing mode. A simulated limit switch has no
// far side, so modes 3 and 4 are the same as 2 and 1.
var searches = map[int][]search{
	1: {{LeftSwitchState, -1, false}},
	2: {{RightSwitchState, 1, false}, {LeftSwitchState, -1, false}},
	3: {{RightSwitchState, 1, false}, {LeftSwitchState, -1, false}},
	4: {{LeftSwitchState, -1, false}},
	5: {{homeSwitch, -1, true}},
	6: {{homeSwitch, 1, true}},
	7: {{homeSwitch, 1, false}},
	8: {{homeSwitch, -1, false}},
}

// homing is what is left of a reference search: first the searches, and then
// the counter positions to visit slowly, of which the last becomes 0.
type homing struct {
	searches  []search
	waypoints []float64
	measures  bool // it visits both limit switches
}

func (a *Axis) homingCommand(r Request) Reply {
	switch r.Type {
	case Start:
		a.startHoming()
	case Stop:
		if a.Homing() {
			a.rotate(0)
		}
	case Status:
		if !a.Homing() {
			return answer(0)
		}
		return answer(1 + len(a.homing.searches))
	default:
		return echo(r, WrongType)
	}
	return echo(r, OK)
}

func (a *Axis) startHoming() {
	mode := a.get(homingMode)
	runs := slices.Clone(searches[mode&^(swappedSides|invertedHome)])
	if len(runs) == 0 {
		return
	}
	for i, run := range runs {
		if mode&swappedSides != 0 && run.which != homeSwitch {
			runs[i] = search{which: switchAhead(-run.direction), direction: -run.direction}
		}
	}
	a.begin(searching)
	a.stopReason = 0
	a.homing = homing{searches: runs, measures: len(runs) > 1}
}

// homingRamp takes the reference search as far as it has come, and returns its next segment.
func (a *Axis) homingRamp() segment {
	h := &a.homing
	for len(h.searches) > 0 {
		run := &h.searches[0]
		if !a.closed(run.which) {
			return a.seek(run)
		}
		a.speed = 0
		h.searches = h.searches[1:]
		h.waypoints = a.calibration(*run)
	}
	for len(h.waypoints) > 0 {
		way := a.model.wrap(h.waypoints[0] - a.position)
		if a.speed != 0 || math.Abs(way) >= halfCount {
			return a.approach(way, a.homingSpeed(SwitchSpeed))
		}
		h.waypoints = h.waypoints[1:]
	}
	a.finishHoming()
	return segment{}
}

func (a *Axis) seek(run *search) segment {
	if run.turnsAtLimit && a.closed(switchAhead(run.direction)) {
		run.direction, run.turnsAtLimit = -run.direction, false
		a.speed = 0
	}
	return changeSpeed(a.speed, run.direction*a.homingSpeed(SearchSpeed), a.rate(Acceleration))
}

// calibration returns the way off the switch that a run has found, and back to its place.
func (a *Axis) calibration(run search) []float64 {
	place, clearance := a.HomeSwitch, backOff+a.HomeWidth/2
	switch run.which {
	case LeftSwitchState:
		place, clearance = a.LeftSwitch, backOff
	case RightSwitchState:
		place, clearance = a.RightSwitch, backOff
	}
	zero := a.position + place - a.shaft + a.HomingScatter*a.noise(scatterNoise)
	return []float64{zero - run.direction*clearance, zero}
}

func (a *Axis) homingSpeed(role Role) float64 {
	speed := float64(a.get(role))
	if a.model.classic {
		speed = math.Ldexp(float64(a.get(MaxSpeed)), -a.get(role))
	}
	return speed * a.speedUnit()
}

func (a *Axis) finishHoming() {
	a.record(LastReference, a.Position())
	if a.homing.measures {
		a.record(switchDistance, a.model.count(a.RightSwitch-a.LeftSwitch))
	}
	a.mode = positioning
	a.target = 0
	a.setPosition(0)
	a.setEncoder(0)
}

// record sets a read-only parameter, if the model has it.
func (a *Axis) record(role Role, value int) {
	if a.model.Has(role) {
		a.settings.ram[a.model.Number(role)] = value
	}
}
