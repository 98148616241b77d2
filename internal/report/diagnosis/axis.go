package diagnosis

import (
	"fmt"
	"math"
	"time"
)

// tick is a labelled place on an axis.
type tick struct {
	At    float64
	Label string
}

// ticks returns round values from least to most, placed along length.
func ticks(least, most, length float64, label func(float64) string) []tick {
	span := most - least
	step := roundStep(span)
	var list []tick
	for n := math.Ceil(least / step); n*step <= most; n++ {
		value := n*step + 0 // not -0
		at := math.Round((value - least) / span * length)
		list = append(list, tick{At: at, Label: label(value)})
	}
	return list
}

// roundStep returns 1, 2 or 5 times a power of ten, which parts span into a few steps.
func roundStep(span float64) float64 {
	const leastSteps, mostSteps = 2, 6
	step := math.Pow(10, math.Floor(math.Log10(span/leastSteps)))
	for _, factor := range [...]float64{2, 2.5, 2} { // to 2, to 5 and to 10
		if span/step > mostSteps {
			step *= factor
		}
	}
	return max(step, 1) // the labels are whole numbers
}

func whole(v float64) string { return fmt.Sprintf("%.0f", v) }

// timeUnits go from the smallest to the largest.
var timeUnits = [...]struct {
	size time.Duration
	name string
}{
	{size: time.Nanosecond, name: "ns"},
	{size: time.Microsecond, name: "us"},
	{size: time.Millisecond, name: "ms"},
	{size: time.Second, name: "s"},
	{size: time.Minute, name: "min"},
	{size: time.Hour, name: "h"},
}

// timeTicks counts frames if the capture has no clock.
func (h *history) timeTicks(length float64) []tick {
	const leastUnits = 3 // along the axis, so that it has several labels
	span := float64(int64(h.used()) * h.width)
	if !h.timed() {
		first := float64(h.origin.Nanos)
		return ticks(first, first+span, length, whole)
	}
	unit := timeUnits[0]
	for _, u := range timeUnits {
		if span >= leastUnits*float64(u.size) {
			unit = u
		}
	}
	label := func(v float64) string { return whole(v) + " " + unit.name }
	return ticks(0, span/float64(unit.size), length, label)
}
