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
)

// tick is a labelled place on an axis.
type tick struct {
	At    float64
	Label string
}

// ticks returns round values from least to most, placed along length.
func ticks(least, most, length float64, label func(float64) string) []tick {
	step := math.Pow(10, math.Floor(math.Log10((most-least)/2)))
	for _, factor := range [...]float64{2, 2.5, 2} {
		if (most-least)/step > 6 {
			step *= factor
		}
	}
	var list []tick
	for n := math.Ceil(least / max(step, 1)); n*max(step, 1) <= most; n++ {
		value := n*max(step, 1) + 0 // not -0
		list = append(list, tick{math.Round((value - least) / (most - least) * length), label(value)})
	}
	return list
}

func whole(v float64) string { return fmt.Sprintf("%.0f", v) }

// used is how many slots the capture reaches into.
func (h *history) used() int { return int(h.end/h.width) + 1 }

func (h *history) timeTicks(length float64) []tick {
	span := float64(int64(h.used()) * h.width)
	if first := float64(h.origin.Nanos); !h.timed() {
		return ticks(first, first+span, length, whole)
	}
	unit, name := float64(time.Nanosecond), "ns"
	for _, u := range []struct {
		size time.Duration
		name string
	}{{time.Microsecond, "us"}, {time.Millisecond, "ms"}, {time.Second, "s"}, {time.Minute, "min"}, {time.Hour, "h"}} {
		if span >= 3*float64(u.size) {
			unit, name = float64(u.size), u.name
		}
	}
	return ticks(0, span/unit, length, func(v float64) string { return whole(v) + " " + name })
}

// bars draws counts as a path. A count of one still shows beside large ones.
func bars(counts []int32, most int32, length, height float64) string {
	var path strings.Builder
	width := length / float64(len(counts))
	for i, n := range counts {
		if n > 0 {
			fmt.Fprintf(&path, "M%.1f %.0fv-%.1fh%.1fV%.0fz", float64(i)*width, height, max(2, height*float64(n)/float64(most)), max(width*0.9, 2), height)
		}
	}
	return path.String()
}

// shade draws the slots where a bus's capture has gaps.
func (h *history) shade(bus *coverage, length, height float64) string {
	var path strings.Builder
	width := length / float64(h.used())
	for i := 0; i < h.used(); i++ {
		start := i
		for i < h.used() && bus.missing[i] {
			i++
		}
		if i > start {
			fmt.Fprintf(&path, "M%.1f 0h%.1fv%.0fH%.1[1]fz", float64(start)*width, float64(i-start)*width, height)
		}
	}
	return path.String()
}

type laneView struct {
	Label, Traffic, Faults, Gaps string
	Y                            int
}

func (h *history) laneView(l *lane, label string, row int) laneView {
	marks := make([]int32, h.used())
	for i := range marks {
		marks[i] = min(l.faults[i], 1)
	}
	traffic := l.traffic[:h.used()]
	return laneView{label, bars(traffic, slices.Max(traffic), wide, laneHeight), bars(marks, 1, wide, laneHeight), h.shade(l.coverage, wide, laneHeight), row * (laneHeight + 8)}
}

// chartView is a plot or a histogram.
type chartView struct {
	Title, Remark              string
	Actual, Target, Bars, Gaps string // paths
	X, Y                       []tick
}

func (h *history) plotView(p *plot, bus *coverage, label string) chartView {
	least, most := math.Inf(1), math.Inf(-1)
	for _, s := range slices.Concat(p.actual[:], p.target[:]) {
		if s.used {
			least, most = min(least, float64(s.least)), max(most, float64(s.most))
		}
	}
	v := chartView{Title: fmt.Sprintf("%s, axis %d: %s", label, p.axis, quantityTitles[p.quantity]), X: h.timeTicks(narrow)}
	if p.unit != "" {
		v.Title += " (" + p.unit + ")"
	}
	v.Remark = fmt.Sprintf("%.0f to %.0f", least, most)
	if p.guessed {
		v.Remark += "; the model is unknown, so that this is the " + quantityTitles[p.quantity] + " is a guess"
	}
	if p.targetGuessed {
		v.Remark += "; some targets are presumed, since the traffic does not show them for sure"
	}
	margin := max((most-least)/20, 1)
	least, most = least-margin, most+margin
	for _, t := range ticks(least, most, plotHeight, whole) {
		v.Y = append(v.Y, tick{plotHeight - t.At, t.Label})
	}
	y := func(value int32) float64 { return plotHeight * (most - float64(value)) / (most - least) }
	v.Actual, v.Target, v.Gaps = h.line(&p.actual, bus, y, false), h.line(&p.target, bus, y, true), h.shade(bus, narrow, plotHeight)
	return v
}

// line draws a series through each slot's extremes, and never across a gap. A
// target holds until the next.
func (h *history) line(s *series, bus *coverage, y func(int32) float64, holds bool) string {
	var path strings.Builder
	drawing, width := false, narrow/float64(h.used())
	lift := func(slot int) {
		if holds && drawing {
			fmt.Fprintf(&path, "H%.1f", float64(slot)*width)
		}
		drawing = false
	}
	for i, slot := range s[:h.used()] {
		if !slot.used {
			if bus.missing[i] {
				lift(i)
			}
			continue
		}
		switch x := (float64(i) + 0.5) * width; {
		case !drawing:
			fmt.Fprintf(&path, "M%.1f %.1fh0", x, y(slot.first))
		case holds:
			fmt.Fprintf(&path, "H%.1fV%.1f", x, y(slot.first))
		default:
			fmt.Fprintf(&path, "L%.1f %.1f", x, y(slot.first))
		}
		if drawing = true; slot.least != slot.most {
			fmt.Fprintf(&path, "V%.1fV%.1fV%.1f", y(slot.least), y(slot.most), y(slot.last))
		}
	}
	lift(h.used())
	return path.String()
}

// histogramView has a logarithmic axis, so that a few slow replies show beside the usual ones.
func histogramView(h *health.Histogram, label string) chartView {
	const bins = 48
	low := math.Log10(float64(h.Buckets[0].Micros)) - 0.1
	high := math.Log10(float64(h.Max)) + 0.1
	counts := make([]int32, bins)
	for _, b := range h.Buckets {
		counts[min(bins-1, int((math.Log10(float64(b.Micros))-low)/(high-low)*bins))] += int32(b.Count)
	}
	most := slices.Max(counts)
	v := chartView{Title: label + ": latency", Remark: text.Count(h.Count, "reply"), Bars: bars(counts, most, narrow, plotHeight)}
	for i := range 5 {
		share := float64(i) / 4
		v.X = append(v.X, tick{narrow * share, text.Span(time.Duration(1000 * math.Pow(10, low+share*(high-low))))})
	}
	v.Y = []tick{{0, fmt.Sprint(most)}, {plotHeight, "0"}}
	return v
}
