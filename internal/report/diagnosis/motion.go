package diagnosis

import (
	"cmp"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// axisHistory is what one axis was told, and how that ended.
type axisHistory struct {
	axis     *machine.Axis
	targets  [len(quantities)]target
	moves    series // their values are outcomes
	outcomes [len(outcomeNames)]int64
}

type target struct {
	series
	unit    string
	guessed bool
}

// The quantities that have a target.
const (
	position = iota
	velocity
	current
)

var quantities = [...]struct {
	title  string
	target role.Role
	actual []role.Role
}{
	position: {title: "position", target: role.TargetPosition, actual: []role.Role{role.ActualPosition}},
	velocity: {title: "velocity", target: role.TargetVelocity, actual: []role.Role{role.ActualVelocity}},
	current:  {title: "current", target: role.TargetTorque, actual: []role.Role{role.ActualTorque, role.ActualCurrent}},
}

// The outcomes go from the best to the worst, since a thinned bar shows its greatest value.
const (
	arrived = iota
	superseded
	stopped
	unknown
	failed
)

var outcomeNames = [...]string{arrived: "arrived", superseded: "superseded", stopped: "stopped", unknown: "unknown", failed: "failed"}

func outcomeOf(move *machine.Move) int64 {
	switch {
	case move.Failed():
		return failed
	case move.Outcome == machine.Arrived:
		return arrived
	case move.Outcome == machine.Superseded:
		return superseded
	case move.Outcome == machine.Stopped:
		return stopped
	}
	return unknown
}

// axis returns the history of an axis, which is new at first, or nil if there are too many.
func (l *lane) axis(axis *machine.Axis) *axisHistory {
	for _, a := range l.axes {
		if a.axis == axis {
			return a
		}
	}
	h := l.bus.history
	if !h.admit(&h.axisCount, maxAxes) {
		return nil
	}
	a := &axisHistory{axis: axis, moves: series{history: h}}
	for i := range a.targets {
		a.targets[i].history = h
	}
	if axis.Mode == machine.PositionMode { // it may have been told so before --since
		a.targets[position].aim(l.bus.last, axis.Target, axis.Unit())
	}
	l.axes = append(l.axes, a)
	return a
}

func (l *lane) addMotion(e machine.Event) {
	if e.Kind == machine.TrackLost || e.Kind == machine.Undone {
		for _, a := range l.axes {
			a.dropTargets()
		}
	}
	if e.Axis == nil {
		return
	}
	a, at := l.axis(e.Axis), l.bus.last
	if a == nil {
		return
	}
	switch e.Kind {
	case machine.SettingRead:
		a.aimBySetting(at, e.Setting, e.Setting.Read)
		a.prolongTargets(at)
	case machine.SettingWritten:
		a.written(at, e.Setting)
	case machine.MoveBegan:
		a.begin(at, e.Move)
	case machine.StopOrdered:
		a.prolongTargets(at)
		a.targets[position].open = false
		if e.Axis.Mode == machine.VelocityMode {
			a.targets[velocity].aim(at, e.Axis.TargetSpeed, "")
		}
	}
}

func (a *axisHistory) written(at int64, s *machine.Setting) {
	if s.Role() == role.ActualPosition {
		a.targets[position].open = false
	}
	if s.Written.IsSure() {
		a.aimBySetting(at, s, s.Written)
	}
}

func (a *axisHistory) aimBySetting(at int64, s *machine.Setting, fact machine.Fact) {
	for i, q := range quantities {
		if s.Role() == q.target {
			a.targets[i].aim(at, fact, s.Unit())
			a.targets[i].guessed = a.targets[i].guessed || s.RoleIsGuess()
		}
	}
}

func (a *axisHistory) begin(at int64, move *machine.Move) {
	switch {
	case move.Kind.HasTarget():
		a.targets[velocity].open = false
		a.targets[position].aim(at, move.Target, move.Unit)
	case move.Kind == machine.Rotation:
		a.targets[position].open = false
		a.targets[velocity].aim(at, move.Asked, move.Unit)
	default:
		a.dropTargets()
	}
}

func (a *axisHistory) end(bus *busHistory, move *machine.Move) {
	const mostFailures = 8
	h, outcome := bus.history, outcomeOf(move)
	bar := instant(max(h.begin, bus.position(move.Start.Moment)), outcome)
	shown := []machine.Moment{move.UnderWay, move.Reached.Moment, move.FailedAt()}
	if move.Outcome != machine.NotShown {
		shown = []machine.Moment{move.End.Moment, move.FailedAt()}
	}
	for _, m := range shown {
		if m.Happened() {
			bar.to = max(bar.to, bus.position(m))
		}
	}
	a.moves.add(bar)
	a.outcomes[outcome]++
	if outcome == failed && len(h.failures) < mostFailures {
		h.failures = append(h.failures, bus.position(move.FailedAt()))
	}
}

// prolongTargets draws the targets on, for as long as the host looks at the axis.
func (a *axisHistory) prolongTargets(at int64) {
	for i := range a.targets {
		a.targets[i].prolong(at)
	}
}

func (a *axisHistory) dropTargets() {
	for i := range a.targets {
		a.targets[i].open = false
	}
}

func (t *target) aim(at int64, fact machine.Fact, unit string) {
	if !fact.Known() {
		t.open = false
		return
	}
	t.unit = cmp.Or(unit, t.unit)
	t.guessed = t.guessed || !fact.IsSure()
	t.hold(at, fact.Value)
}
