package diagnosis

import (
	"cmp"
	"slices"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/findings"
)

// Limits that keep the page small, however long the capture is.
const (
	slots     = 512 // across a chart
	maxLanes  = 64
	maxCharts = 96
)

// history keeps what the charts show, in slots that double in width as the
// capture grows. A slot keeps its least and greatest value, so spikes survive.
type history struct {
	timed   bool
	started bool
	width   int64 // of a slot: nanoseconds, or frames if there are no times
	end     int64
	lanes   []*lane
	byPlace map[place]*lane
	charts  int
	omitted bool
}

type place struct {
	bus     *capture.Bus
	address int // decode.None for what belongs to no module
}

// lane is one module's history.
type lane struct {
	place
	name            string
	traffic, faults [slots]int32
	plots           []*plot
}

// plot is one quantity of one axis.
type plot struct {
	quantity       int // in quantities
	axis           int
	name, unit     string
	guessed        bool
	actual, target series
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

func newHistory() *history { return &history{width: 1, byPlace: map[place]*lane{}} }

func (h *history) add(r *dissect.Row) {
	if !h.started {
		h.started, h.timed = true, r.Time.Known()
	}
	at := r.N - 1
	if h.timed {
		if at = max(0, int64(r.Elapsed)); !r.Time.Known() {
			at = h.end
		}
	}
	for h.end = max(h.end, at); at/h.width >= slots; h.width *= 2 {
		h.fold()
	}
	l, slot := h.lane(r), int(at/h.width)
	if l == nil {
		return
	}
	l.traffic[slot]++
	if r.Outcome == decode.Garbled || slices.ContainsFunc(r.Findings, func(code string) bool { return findings.Severity(code) != findings.Note }) {
		l.faults[slot]++
	}
	if r.Accepted() && r.Axis != decode.None {
		h.measure(l, r, slot)
	}
}

func (h *history) lane(r *dissect.Row) *lane {
	at := place{r.Bus, decode.None}
	if r.Intact() {
		at.address = r.Address
	}
	l := h.byPlace[at]
	if l == nil && len(h.lanes) == maxLanes {
		h.omitted = true
		return nil
	}
	if l == nil {
		l = &lane{place: at}
		h.byPlace[at], h.lanes = l, append(h.lanes, l)
	}
	l.name = cmp.Or(r.Module, l.name)
	return l
}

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
		if last < 0 {
			return
		}
		value += into[last].last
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
	if h.charts == maxCharts {
		h.omitted = true
		return nil
	}
	h.charts++
	l.plots = append(l.plots, &plot{quantity: quantity, axis: axis})
	return l.plots[len(l.plots)-1]
}

// fold makes one slot of each two.
func (h *history) fold() {
	for _, l := range h.lanes {
		for _, counts := range [...]*[slots]int32{&l.traffic, &l.faults} {
			var folded [slots]int32
			for i, n := range counts {
				folded[i/2] += n
			}
			*counts = folded
		}
		for _, p := range l.plots {
			for _, s := range [...]*series{&p.actual, &p.target} {
				var folded series
				for i := range s {
					folded[i/2].merge(s[i])
				}
				*s = folded
			}
		}
	}
}
