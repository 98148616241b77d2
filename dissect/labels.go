package dissect

import (
	"cmp"
	"maps"
	"math"
	"strconv"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// Labels is what a machine file calls a module and its axes. It is shared: do not change it.
type Labels struct {
	Name string
	Axes map[int]AxisLabels
}

// AxisLabels is what a machine file says of an axis. Any part may be zero.
type AxisLabels struct {
	Name   string
	Unit   UserUnit    // of positions
	Travel *[2]float64 // the least and the most position, in Unit or else in counts
}

// Axis returns the labels of an axis. The receiver may be nil.
func (l *Labels) Axis(number int) AxisLabels {
	if l == nil {
		return AxisLabels{}
	}
	return l.Axes[number]
}

// UserUnit is a unit of the machine, such as mm. The zero value is the module's counts.
type UserUnit struct {
	Name   string
	Counts float64 // how many make one
}

// Of returns a number of counts in the unit.
func (u UserUnit) Of(counts int64) float64 {
	if u.Name == "" {
		return float64(counts)
	}
	return float64(counts) / u.Counts
}

// Format returns such as "20.5 mm", with just the decimals that tell counts apart.
func (u UserUnit) Format(counts int64) string { return string(u.append(nil, counts)) }

func (u UserUnit) append(b []byte, counts int64) []byte {
	if u.Name == "" {
		return text.AppendInt(b, counts)
	}
	b = text.AppendScaled(b, counts, u.Counts)
	return append(append(b, ' '), u.Name...)
}

// perTime makes the unit of a speed and of an acceleration from that of a position.
var perTime = [...]string{speed: "/s", acceleration: "/s^2"}

// label gives a row the user's unit, if that applies to its value.
func (m *module) label(r *Row) {
	r.Labels = m.labels
	unit := m.labels.Axis(r.Axis).Unit
	p := r.Quantity
	switch {
	case unit.Name == "":
	case r.isAboutPosition():
		r.UserUnit = unit
	case p != nil && p.rate() != noRate && r.Unit == p.Unit:
		if steps, known := m.stepRate(r, 1); known {
			r.UserUnit = UserUnit{unit.Name + perTime[p.rate()], unit.Counts / steps}
		}
	}
}

// isAboutPosition reports whether the row's value is a place or a distance.
func (r *Row) isAboutPosition() bool {
	switch r.Opcode {
	case decode.MVP:
		return r.Type < tmcl.MoveToCoordinate
	case decode.SCO, decode.GCO:
		return true
	}
	switch r.Role() {
	case role.TargetPosition, role.ActualPosition, role.PositionTolerance, role.VirtualStopLeft, role.VirtualStopRight:
		return true
	}
	return r.Quantity != nil && r.Quantity.Unit == "usteps"
}

// recorded is the labels in one packet of a recording.
type recorded struct{ name, axis, axisUnit, travel string }

// maxLabelLength is the limit on a name or a unit, in columns.
const maxLabelLength = 64

// recallLabels takes the labels from a recording, unless the user has given others that are more than a default.
func (d *Dissector) recallLabels(m *module, r *Row) {
	now := recorded{r.Record.Name, r.Record.AxisName, r.Record.AxisUnit, r.Record.Travel}
	isOverruled := m.hasOwnLabels && !m.labelsYield
	if now == (recorded{}) || isOverruled || r.Axis >= mostMotors || m.recalled[r.Axis] == now {
		return
	}
	if m.hasOwnLabels {
		if difference := m.labels.contradiction(r.Axis, now); difference != "" {
			d.yield(m, r.Frame, difference)
		}
	}
	if m.recalled == nil {
		m.recalled = map[int]recorded{}
	}
	m.recalled[r.Axis] = now
	labels := m.labels.with(r.Axis, now)
	if m.hasOwnLabels { // a default that agrees adds what the recording lacks
		labels.Name = cmp.Or(labels.Name, m.labels.Name)
		if r.Axis != decode.None {
			labels.Axes[r.Axis] = labels.Axis(r.Axis).or(m.labels.Axis(r.Axis))
		}
	}
	m.labels = labels
}

// with returns a copy that has what a recording says of the module and of one axis. The receiver may be nil.
func (l *Labels) with(axis int, r recorded) *Labels {
	labels := &Labels{Name: safeLabel(r.name), Axes: map[int]AxisLabels{}}
	if l != nil {
		maps.Copy(labels.Axes, l.Axes)
	}
	if axis != decode.None {
		labels.Axes[axis] = r.axisLabels()
	}
	return labels
}

func safeLabel(s string) string { return text.Shorten(text.Safe(s), maxLabelLength) }

// axisLabels leaves out what does not read as it should.
func (r recorded) axisLabels() AxisLabels {
	labels := AxisLabels{Name: safeLabel(r.axis)}
	counts, unit, _ := strings.Cut(r.axisUnit, " ")
	if n, isNumber := finite(counts); isNumber && n >= 1/maxCounts && unit != "" {
		labels.Unit = UserUnit{safeLabel(unit), n}
	}
	from, to, _ := strings.Cut(r.travel, " ")
	least, hasLeast := finite(from)
	most, hasMost := finite(to)
	if hasLeast && hasMost {
		labels.Travel = &[2]float64{least, most}
	}
	return labels
}

// maxCounts bounds the numbers in recorded labels, so that every value stays short and finite.
const maxCounts = 1e15

func finite(s string) (n float64, ok bool) {
	n, err := strconv.ParseFloat(s, 64)
	return n, err == nil && math.Abs(n) <= maxCounts
}
