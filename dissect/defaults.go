package dissect

import (
	"cmp"
	"fmt"

	"github.com/tmclsniff/tmclsniff/decode"
)

// yieldModel drops a default model that a recording contradicts.
func (d *Dissector) yieldModel(m *module, f *decode.Frame) {
	if f.Record == nil || f.Record.Model == "" || f.Record.Model == m.name {
		return
	}
	m.modelYields = false // it is judged once
	if m.admits(f.Record.Model, d.catalog.exactly(f.Record.Model)) {
		return
	}
	m.given = false
	d.yield(m, f, fmt.Sprintf("the model %s, not %s", safeLabel(f.Record.Model), m.name))
}

// yield drops a module's default labels, which seem to be those of another machine, and says why.
func (d *Dissector) yield(m *module, f *decode.Frame, difference string) {
	if m.hasOwnLabels && m.labelsYield {
		m.labels, m.hasOwnLabels = new(Labels), false
		for axis, r := range m.recalled {
			m.labels = m.labels.with(axis, r)
		}
	}
	d.notice(fmt.Sprintf("%s: the recording and the machine file in TMCLSNIFF_MACHINE differ: address %d was recorded with %s.\n"+
		"The rows follow the recording. To follow the file, name it with --machine.", f.Bus.Name, f.Address, difference))
}

// contradiction returns the first thing that a recording says otherwise, or "".
func (l *Labels) contradiction(axis int, r recorded) string {
	ours, theirs := l.Axis(axis), r.axisLabels()
	differ := func(own, recorded string) bool { return own != "" && recorded != "" && safeLabel(own) != recorded }
	switch {
	case differ(l.Name, safeLabel(r.name)):
		return fmt.Sprintf("the name %q, not %q", safeLabel(r.name), l.Name)
	case differ(ours.Name, theirs.Name):
		return fmt.Sprintf("the name %q for axis %d, not %q", theirs.Name, axis, ours.Name)
	case differ(ours.scale(), theirs.scale()):
		return fmt.Sprintf("%s for axis %d, not %s", theirs.scale(), axis, ours.scale())
	case ours.Travel != nil && theirs.Travel != nil && *ours.Travel != *theirs.Travel:
		return fmt.Sprintf("the travel %v for axis %d, not %v", *theirs.Travel, axis, *ours.Travel)
	}
	return ""
}

// scale says what the axis's positions are in, or returns "" if nothing depends on that.
func (a AxisLabels) scale() string {
	switch {
	case a.Unit.Name != "":
		return fmt.Sprintf("%v steps per %s", a.Unit.Counts, a.Unit.Name)
	case a.Travel != nil:
		return "a travel in counts"
	}
	return ""
}

// or fills in what the labels lack.
func (a AxisLabels) or(other AxisLabels) AxisLabels {
	return AxisLabels{cmp.Or(a.Name, other.Name), cmp.Or(a.Unit, other.Unit), cmp.Or(a.Travel, other.Travel)}
}
