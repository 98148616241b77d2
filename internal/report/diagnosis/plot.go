package diagnosis

import (
	"cmp"
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
)

// plot is one quantity of one axis.
type plot struct {
	quantity       int // in quantities
	axis           int
	name, unit     string
	guessed        bool
	actual, target series
	gaps           int // the bus's count at the latest target
}

type series [slots]sample

type sample struct {
	least, most, first, last int32
	used                     bool
}

func (s *sample) merge(next sample) {
	switch {
	case !s.used:
		*s = next
	case next.used:
		s.least, s.most, s.last = min(s.least, next.least), max(s.most, next.most), next.last
	}
}

// quantities lists what is plotted, by the names of its parameters.
var quantities = [...]struct {
	title          string
	actual, target []string
}{
	{"position", []string{"actual position"}, []string{"target position"}},
	{"velocity", []string{"actual velocity"}, []string{"target velocity"}},
	{"current", []string{"actual torque", "actual current", "actual motor current", "smartenergy actual current"}, []string{"target torque", "target current"}},
}

const position, velocity = 0, 1

func (h *history) measure(l *lane, r *dissect.Row, slot int) {
	quantity, isTarget, value := -1, true, r.Value
	switch observed, ok := r.Observed(); {
	case r.Opcode == decode.MVP && r.Type <= 1:
		quantity = position
	case r.Opcode == decode.ROR:
		quantity = velocity
	case r.Opcode == decode.ROL:
		quantity, value = velocity, -value
	case r.Opcode == decode.MST:
		quantity, value = velocity, 0
	case ok && r.Space == dissect.Axis && r.Parameter != nil:
		for i, q := range quantities {
			if isActual := slices.Contains(q.actual, r.Parameter.Name); isActual || slices.Contains(q.target, r.Parameter.Name) {
				quantity, isTarget, value = i, !isActual, int32(observed)
			}
		}
	}
	p := h.plot(l, quantity, r.Axis)
	if p == nil {
		return
	}
	p.unit, p.guessed = cmp.Or(r.Unit, p.unit), p.guessed || r.Guessed
	into := &p.target
	if !isTarget {
		into, p.name = &p.actual, r.Parameter.Name
	}
	if r.Opcode == decode.MVP && r.Type == 1 { // relative to the last target, if that is known
		last := slot
		for last >= 0 && !into[last].used {
			last--
		}
		if last < 0 || p.gaps != l.coverage.gaps {
			return
		}
		value += into[last].last
	}
	if isTarget {
		p.gaps = l.coverage.gaps
	}
	into[slot].merge(sample{value, value, value, value, true})
}

func (h *history) plot(l *lane, quantity, axis int) *plot {
	for _, p := range l.plots {
		if p.quantity == quantity && p.axis == axis {
			return p
		}
	}
	if quantity < 0 {
		return nil
	}
	if h.plots == maxCharts {
		h.omitted = true
		return nil
	}
	h.plots++
	l.plots = append(l.plots, &plot{quantity: quantity, axis: axis})
	return l.plots[len(l.plots)-1]
}
