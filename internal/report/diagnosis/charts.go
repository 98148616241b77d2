package diagnosis

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/health"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// The drawing areas, in the units of report.html's view boxes.
const (
	wide       = 1000.0
	narrow     = 420.0
	plotHeight = 130.0
	laneHeight = 26.0
	lanePitch  = laneHeight + 8 // from one lane to the next
)

// bars draws counts as a path. A count of one still shows beside large ones.
func bars(counts []int32, most int32, length, height float64) string {
	const (
		leastSize = 2   // of a bar, either way
		fill      = 0.9 // of its slot, which leaves a space between bars
	)
	var path strings.Builder
	slotWidth := length / float64(len(counts))
	barWidth := max(slotWidth*fill, leastSize)
	for i, n := range counts {
		if n > 0 {
			left := float64(i) * slotWidth
			barHeight := max(leastSize, height*float64(n)/float64(most))
			fmt.Fprintf(&path, "M%.1f %.0fv-%.1fh%.1fV%.0fz", left, height, barHeight, barWidth, height)
		}
	}
	return path.String()
}

// shade draws the slots where a bus's capture has gaps.
func (h *history) shade(bus *coverage, length, height float64) string {
	var path strings.Builder
	slotWidth := length / float64(h.used())
	for i := 0; i < h.used(); i++ {
		start := i
		for i < h.used() && bus.missing[i] {
			i++
		}
		if i > start {
			left := float64(start) * slotWidth
			width := float64(i-start) * slotWidth
			fmt.Fprintf(&path, "M%.1f 0h%.1fv%.0fH%.1fz", left, width, height, left)
		}
	}
	return path.String()
}

type laneView struct {
	Label                 string
	Traffic, Faults, Gaps string // paths
	Y                     int
}

func (h *history) laneView(l *lane, label string, row int) laneView {
	marks := make([]int32, h.used()) // one fault is drawn as tall as many
	for i := range marks {
		marks[i] = min(l.faults[i], 1)
	}
	traffic := l.traffic[:h.used()]
	return laneView{
		Label:   label,
		Traffic: bars(traffic, slices.Max(traffic), wide, laneHeight),
		Faults:  bars(marks, 1, wide, laneHeight),
		Gaps:    h.shade(l.coverage, wide, laneHeight),
		Y:       row * lanePitch,
	}
}

// chartView is a plot or a histogram.
type chartView struct {
	Title, Remark              string
	Actual, Target, Bars, Gaps string // paths
	X, Y                       []tick
}

// extremes returns the least and the greatest value of both series.
func (p *plot) extremes() (least, most float64) {
	least, most = math.Inf(1), math.Inf(-1)
	for _, s := range slices.Concat(p.actual[:], p.target[:]) {
		if s.used {
			least = min(least, float64(s.least))
			most = max(most, float64(s.most))
		}
	}
	return least, most
}

func (h *history) plotView(p *plot, bus *coverage, label string) chartView {
	const marginsPerRange = 20 // a margin keeps the line off the chart's edges
	least, most := p.extremes()
	quantity := quantityTitles[p.quantity]
	v := chartView{
		Title:  fmt.Sprintf("%s, axis %d: %s", label, p.axis, quantity),
		Remark: fmt.Sprintf("%.0f to %.0f", least, most),
		Gaps:   h.shade(bus, narrow, plotHeight),
		X:      h.timeTicks(narrow),
	}
	if p.unit != "" {
		v.Title += " (" + p.unit + ")"
	}
	if p.guessed {
		v.Remark += "; the model is unknown, so that this is the " + quantity + " is a guess"
	}
	if p.targetGuessed {
		v.Remark += "; some targets are presumed, since the traffic does not show them for sure"
	}

	margin := max((most-least)/marginsPerRange, 1)
	bottom, top := least-margin, most+margin
	for _, t := range ticks(bottom, top, plotHeight, whole) {
		v.Y = append(v.Y, tick{At: plotHeight - t.At, Label: t.Label}) // y grows downwards
	}
	y := func(value int32) float64 { return plotHeight * (top - float64(value)) / (top - bottom) }
	v.Actual = h.line(&p.actual, bus, y, sloping)
	v.Target = h.line(&p.target, bus, y, stepped)
	return v
}

// join is how a line gets from one value to the next.
type join int

const (
	sloping join = iota
	stepped      // a value holds until the next, as a target does
)

// line draws a series through each slot's extremes, and never across a gap.
func (h *history) line(s *series, bus *coverage, y func(int32) float64, how join) string {
	var path strings.Builder
	slotWidth := narrow / float64(h.used())
	drawing := false
	liftPen := func(slot int) {
		if drawing && how == stepped {
			fmt.Fprintf(&path, "H%.1f", float64(slot)*slotWidth)
		}
		drawing = false
	}
	for i, slot := range s[:h.used()] {
		if !slot.used {
			if bus.missing[i] {
				liftPen(i)
			}
			continue
		}
		middle := (float64(i) + 0.5) * slotWidth
		switch {
		case !drawing:
			fmt.Fprintf(&path, "M%.1f %.1fh0", middle, y(slot.first)) // h0 shows a lone value as a dot
		case how == stepped:
			fmt.Fprintf(&path, "H%.1fV%.1f", middle, y(slot.first))
		default:
			fmt.Fprintf(&path, "L%.1f %.1f", middle, y(slot.first))
		}
		drawing = true
		if slot.least != slot.most {
			fmt.Fprintf(&path, "V%.1fV%.1fV%.1f", y(slot.least), y(slot.most), y(slot.last))
		}
	}
	liftPen(h.used())
	return path.String()
}

// histogramView has a logarithmic axis, so that a few slow replies show beside the usual ones.
func histogramView(h *health.Histogram, label string) chartView {
	const (
		bins   = 48
		labels = 5
		margin = 0.1 // in decades
	)
	low := math.Log10(float64(h.Buckets[0].Micros)) - margin
	high := math.Log10(float64(h.Max)) + margin
	counts := make([]int32, bins)
	for _, b := range h.Buckets {
		share := (math.Log10(float64(b.Micros)) - low) / (high - low)
		bin := min(bins-1, int(share*bins))
		counts[bin] += int32(b.Count)
	}
	most := slices.Max(counts)
	v := chartView{
		Title:  label + ": latency",
		Remark: text.Count(h.Count, "reply"),
		Bars:   bars(counts, most, narrow, plotHeight),
		Y:      []tick{{At: 0, Label: fmt.Sprint(most)}, {At: plotHeight, Label: "0"}},
	}
	for i := range labels {
		share := float64(i) / (labels - 1)
		micros := math.Pow(10, low+share*(high-low))
		latency := time.Duration(micros * float64(time.Microsecond))
		v.X = append(v.X, tick{At: narrow * share, Label: text.Span(latency)})
	}
	return v
}
