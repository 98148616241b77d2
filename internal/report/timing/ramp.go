package timing

import (
	"fmt"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// The settings that decide how long a move takes.
const (
	topSpeed = iota
	acceleration
	deceleration
	pulseDivisor
	rampDivisor
	rampSettings
)

var rampRoles = [rampSettings]struct {
	role role.Role
	name string
}{
	topSpeed:     {role.MaxVelocity, "top speed"},
	acceleration: {role.MaxAcceleration, "acceleration"},
	deceleration: {role.MaxDeceleration, "deceleration"},
	pulseDivisor: {role.PulseDivisor, "pulse divisor"},
	rampDivisor:  {role.RampDivisor, "ramp divisor"},
}

// ramp is what was known of a move as it began.
type ramp struct {
	way    int64 // from start to target, or 0 if that is unknown
	values [rampSettings]int64
	known  [rampSettings]bool
}

func rampOf(move *machine.Move) (r ramp) {
	a := move.Axis
	for i, setting := range rampRoles {
		fact := a.Value(setting.role)
		r.values[i], r.known[i] = fact.Value, fact.Known()
	}
	from := move.From
	if previous := a.Previous(); !from.Known() && previous != nil && previous.Kind.HasTarget() {
		from = previous.Target // hosts mostly let a move end first
	}
	switch {
	case move.Kind == machine.Relative:
		r.way = move.Asked.Value
	case move.Kind.HasTarget() && from.Known() && move.Target.Known():
		r.way = a.Wrap(move.Target.Value - from.Value)
	}
	return r
}

func (r *ramp) distance() int64 { return max(r.way, -r.way) }

// duration returns how long the move takes by its ramp, or 0, and whether that rests on no assumption.
func (r *ramp) duration(a *machine.Axis) (d time.Duration, sure bool) {
	seconds, sure := a.Motion.Motor().Nominal(float64(r.distance()))
	if seconds > forever.Seconds() {
		return 0, false
	}
	return time.Duration(seconds * float64(time.Second)), sure && a.Module.Model != nil
}

// differsFrom reports whether two moves are known to differ.
func (r *ramp) differsFrom(other *ramp) bool {
	return r.isSetUnlike(other) || r.way != 0 && other.way != 0 && r.distance() != other.distance()
}

func (r *ramp) isSetUnlike(other *ramp) bool {
	for i := range rampSettings {
		if r.known[i] && other.known[i] && r.values[i] != other.values[i] {
			return true
		}
	}
	return false
}

// rampChanges says what differs between a move in run A and one in run B.
func rampChanges(a, b *leg) (changes []string) {
	for i, setting := range rampRoles {
		before, after := a.ramp.values[i], b.ramp.values[i]
		switch inA, inB := a.ramp.known[i], b.ramp.known[i]; {
		case inA && inB && before != after:
			verb := choose(after > before, "rose", "fell")
			changes = append(changes, fmt.Sprintf("its %s %s from %s to %s", b.settingName(i), verb, a.settingValue(i), b.settingValue(i)))
		case inB && !inA:
			changes = append(changes, fmt.Sprintf("only B shows its %s, which is %s", setting.name, b.settingValue(i)))
		case inA && !inB:
			changes = append(changes, fmt.Sprintf("only A shows its %s, which is %s", setting.name, a.settingValue(i)))
		}
	}
	before, after := a.ramp.distance(), b.ramp.distance()
	if before != after && before != 0 && after != 0 && a.by != anyValue {
		changes = append(changes, fmt.Sprintf("it goes %s rather than %s", b.axis.Place(after), a.axis.Place(before)))
	}
	return changes
}

func (l *leg) settingName(i int) string {
	name := rampRoles[i].name
	if s := l.axis.Setting(rampRoles[i].role); s != nil && s.RoleIsGuess() {
		return fmt.Sprintf("%s (if parameter %d is that)", name, s.Number)
	}
	return name
}

func (l *leg) settingValue(i int) string {
	if s := l.axis.Setting(rampRoles[i].role); s != nil {
		return s.Format(l.ramp.values[i])
	}
	return fmt.Sprint(l.ramp.values[i])
}
