package diagnosis

import (
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/health"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

//go:embed report.html
var page string

type pageView struct {
	Inputs, Verdict, Class string
	Findings               []findingView
	Remarks                []string
	Buses                  []busView
	Headings               []string
	Timelines              []timelineView
	Plots, Histograms      []chartView
}

type timelineView struct {
	Axis        string // what it counts
	ViewBox     string
	Lanes       []laneView
	LanesHeight int
	Times       []tick
}

type findingView struct {
	findings.Finding
	Title, FrameList string
}

type busView struct {
	Heading string
	Lines   [][]string
	Remarks []string
}

// HTML returns the report as one page that needs no other file, no script and no network.
func (d *Diagnosis) HTML() (string, error) {
	v := pageView{Inputs: text.Safe(strings.Join(d.inputs, ", ")), Verdict: d.verdict(), Class: "healthy", Headings: health.Headings}
	if !d.Healthy() {
		v.Class = d.findings[0].Severity
	}
	list, remark := d.listed()
	for _, f := range list {
		v.Findings = append(v.Findings, findingView{f, d.title(f), frames(f)})
	}
	if remark != "" {
		v.Remarks = append(v.Remarks, remark)
	}
	for _, b := range d.health.Buses {
		lines, remarks := b.Lines()
		v.Buses = append(v.Buses, busView{b.Heading(), lines, remarks})
		for _, m := range b.Modules() {
			if m.Latency.Count > 0 && len(v.Histograms) < maxLanes {
				v.Histograms = append(v.Histograms, histogramView(&m.Latency, d.label(place{b.Bus.Bus, m.Module})))
			}
		}
	}
	for _, h := range d.charts.histories {
		d.addHistory(&v, h)
	}
	if d.charts.omitted {
		v.Remarks = append(v.Remarks, fmt.Sprintf("Only the first %d addresses and %d plots are drawn.", maxLanes, maxCharts))
	}
	t, err := template.New("report").Parse(page)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = t.Execute(&out, v)
	return out.String(), err
}

// rank orders the lanes of a bus by address, with what belongs to no module last.
func (at place) rank() int {
	if at.module == nil {
		return math.MaxInt
	}
	return at.module.Address
}

func (d *Diagnosis) label(at place) string {
	label := "other frames"
	if at.module != nil {
		label = strings.TrimSpace(fmt.Sprint(at.module.Address, " ", at.module.Name))
	}
	if len(d.health.Buses) > 1 {
		label = text.Shorten(at.bus.Name, 32) + ": " + label
	}
	return label
}

func (d *Diagnosis) addHistory(v *pageView, h *history) {
	const letter = 7.5 // the width of one in a label
	t, margin := timelineView{Times: h.timeTicks(wide), LanesHeight: len(h.lanes) * (laneHeight + 8)}, 150.0
	switch t.Axis = "By frame number"; h.origin.Clock {
	case capture.Wall:
		t.Axis = "By time since " + time.Unix(0, h.origin.Nanos).UTC().Format("2006-01-02 15:04:05 UTC")
	case capture.Relative:
		t.Axis = "By time since the first frame"
	}
	slices.SortFunc(h.lanes, func(a, b *lane) int {
		return cmp.Or(strings.Compare(a.bus.Name, b.bus.Name), cmp.Compare(a.rank(), b.rank()))
	})
	for row, l := range h.lanes {
		label := d.label(l.place)
		t.Lanes, margin = append(t.Lanes, h.laneView(l, label, row)), max(margin, 12+letter*float64(text.Width(label)))
		slices.SortFunc(l.plots, func(a, b *plot) int { return cmp.Or(a.axis-b.axis, a.quantity-b.quantity) })
		for _, p := range l.plots {
			if p.actual != (series{}) || p.target != (series{}) {
				v.Plots = append(v.Plots, h.plotView(p, l.coverage, label))
			}
		}
	}
	if t.ViewBox = fmt.Sprintf("-%.0f -24 %.0f %d", margin, margin+wide+30, t.LanesHeight+28); len(t.Lanes) > 0 {
		v.Timelines = append(v.Timelines, t)
	}
}
