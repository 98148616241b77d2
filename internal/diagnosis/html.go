package diagnosis

import (
	"cmp"
	_ "embed"
	"fmt"
	"html/template"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/findings"
	"github.com/tmclsniff/tmclsniff/internal/health"
	"github.com/tmclsniff/tmclsniff/internal/text"
)

//go:embed report.html
var page string

type pageView struct {
	Inputs, Verdict, Class      string
	Findings                    []findingView
	Remarks                     []string
	Buses                       []busView
	Headings                    []string
	Timed                       bool
	Lanes                       []laneView
	LanesHeight, TimelineHeight int
	Times                       []tick
	Plots, Histograms           []chartView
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
				v.Histograms = append(v.Histograms, histogramView(&m.Latency, d.label(place{b.Bus, m.Address}, m.Name)))
			}
		}
	}
	d.addHistory(&v)
	t, err := template.New("report").Parse(page)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = t.Execute(&out, v)
	return out.String(), err
}

func (d *Diagnosis) label(at place, name string) string {
	label := strings.TrimSpace(fmt.Sprint(at.address, " ", name))
	if at.address == decode.None {
		label = "other frames"
	}
	if len(d.health.Buses) > 1 {
		label = at.bus.Name + ": " + label
	}
	return label
}

func (d *Diagnosis) addHistory(v *pageView) {
	h := d.history
	v.Timed, v.Times, v.LanesHeight = h.timed, h.timeTicks(wide), len(h.lanes)*(laneHeight+8)
	v.TimelineHeight = v.LanesHeight + 28 // with the labels above
	slices.SortFunc(h.lanes, func(a, b *lane) int {
		return cmp.Or(strings.Compare(a.bus.Name, b.bus.Name), cmp.Compare(uint(a.address), uint(b.address)))
	})
	for row, l := range h.lanes {
		label := d.label(l.place, l.name)
		v.Lanes = append(v.Lanes, h.laneView(l, label, row))
		slices.SortFunc(l.plots, func(a, b *plot) int { return cmp.Or(a.axis-b.axis, a.quantity-b.quantity) })
		for _, p := range l.plots {
			if p.actual != (series{}) || p.target != (series{}) {
				v.Plots = append(v.Plots, h.plotView(p, label))
			}
		}
	}
	if h.omitted {
		v.Remarks = append(v.Remarks, fmt.Sprintf("Only the first %d addresses and %d plots are drawn.", maxLanes, maxCharts))
	}
}
