package export

import (
	"cmp"
	"strconv"

	"github.com/tmclsniff/tmclsniff/dissect"
)

// setLabels notes what the user calls a row's module and axis, so that any part of a recording has that.
func (p *Packer) setLabels(r *dissect.Row) {
	if r.Model != nil {
		p.record.AxisName = r.Model.MotorNames[r.Axis]
	}
	if r.Labels == nil {
		return
	}
	axis := r.Labels.Axis(r.Axis)
	p.record.Name = r.Labels.Name
	p.record.AxisName = cmp.Or(axis.Name, p.record.AxisName)
	p.record.AxisUnit = unitText(axis.Unit)
	if axis.Travel != nil {
		p.record.Travel = travelText(*axis.Travel)
	}
}

func travelText(travel [2]float64) string { return numberText(travel[0]) + " " + numberText(travel[1]) }

func unitText(u dissect.UserUnit) string {
	if u.Name == "" {
		return ""
	}
	return numberText(u.Counts) + " " + u.Name
}

func numberText(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
