package diagnosis

import (
	"cmp"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// plot is one quantity of one axis.
type plot struct {
	quantity       int
	axis           int
	unit           string
	guessed        bool
	actual, target series
	targetGuessed  bool
}

func (p *plot) isEmpty() bool { return p.actual == series{} && p.target == series{} }

type series [slots]sample

// fold makes one slot of each two.
func (s *series) fold() {
	var folded series
	for i := range s {
		folded[i/2].merge(s[i])
	}
	*s = folded
}

// sample sums up the values that fell in one slot.
type sample struct {
	least, most, first, last int32
	used                     bool
}

func (s *sample) merge(next sample) {
	switch {
	case !s.used:
		*s = next
	case next.used:
		s.least = min(s.least, next.least)
		s.most = max(s.most, next.most)
		s.last = next.last
	}
}

// The quantities that are plotted.
const (
	position = iota
	velocity
	current
)

var quantityTitles = [...]string{position: "position", velocity: "velocity", current: "current"}

// quantityOf says on which plot a parameter belongs, and whether it is a target there.
func quantityOf(r role.Role) (quantity int, isTarget, plotted bool) {
	switch r {
	case role.ActualPosition, role.TargetPosition:
		return position, r == role.TargetPosition, true
	case role.ActualVelocity, role.TargetVelocity:
		return velocity, r == role.TargetVelocity, true
	case role.ActualTorque, role.ActualCurrent, role.TargetTorque:
		return current, r == role.TargetTorque, true
	}
	return 0, false, false
}

// measure plots what an event shows of an axis.
func (h *history) measure(l *lane, e machine.Event, slot int) {
	if l == nil {
		return
	}
	axis, move := e.Axis, e.Move
	switch {
	case e.Kind == machine.SettingRead:
		h.plotSetting(l, e.Setting, e.Setting.Read, slot)
	case e.Kind == machine.SettingWritten && e.Setting.Written.IsSure():
		h.plotSetting(l, e.Setting, e.Setting.Written, slot)
	case e.Kind == machine.MoveBegan && move.Kind.HasTarget():
		h.plot(l, position, axis.Number).aim(move.Target, move.Unit, slot)
	case e.Kind == machine.MoveBegan && move.Kind == machine.Rotation:
		h.plot(l, velocity, axis.Number).aim(move.Asked, move.Unit, slot)
	case e.Kind == machine.StopOrdered && axis.Mode == machine.VelocityMode:
		h.plot(l, velocity, axis.Number).aim(axis.TargetSpeed, "", slot)
	}
}

func (h *history) plotSetting(l *lane, s *machine.Setting, value machine.Fact, slot int) {
	quantity, isTarget, plotted := quantityOf(s.Role())
	if !plotted {
		return
	}
	p := h.plot(l, quantity, s.Axis.Number)
	if p == nil {
		return
	}
	p.guessed = p.guessed || s.RoleIsGuess()
	if isTarget {
		p.aim(value, s.Unit(), slot)
		return
	}
	p.unit = cmp.Or(s.Unit(), p.unit)
	p.actual[slot].add(value.Value)
}

// aim plots a target, on a plot that may be nil.
func (p *plot) aim(target machine.Fact, unit string, slot int) {
	if p == nil || !target.Known() {
		return
	}
	p.unit = cmp.Or(unit, p.unit)
	p.targetGuessed = p.targetGuessed || !target.IsSure()
	p.target[slot].add(target.Value)
}

func (s *sample) add(value int64) {
	v := int32(value)
	s.merge(sample{least: v, most: v, first: v, last: v, used: true})
}

// plot returns a lane's plot, which is new at first, or nil if there are too many.
func (h *history) plot(l *lane, quantity, axis int) *plot {
	for _, p := range l.plots {
		if p.quantity == quantity && p.axis == axis {
			return p
		}
	}
	if h.plots == maxCharts {
		h.omitted = true
		return nil
	}
	h.plots++
	l.plots = append(l.plots, &plot{quantity: quantity, axis: axis})
	return l.plots[len(l.plots)-1]
}
