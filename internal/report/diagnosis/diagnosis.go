// Package diagnosis is the report of `diagnose`: a verdict, each module's
// health and the findings, as text, JSON or HTML.
package diagnosis

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/health"
	"github.com/tmclsniff/tmclsniff/internal/base/layout"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// Diagnosis reports on an analysis.
type Diagnosis struct {
	inputs   []string
	analysis *analysis.Analysis
	health   *health.Health
	charts   *charts // nil unless there will be a page
	findings []findings.Finding
	failure  error
}

// New returns an empty diagnosis. Only one with charts can be written as HTML.
func New(a *analysis.Analysis, inputs []string, withCharts bool) *Diagnosis {
	d := &Diagnosis{analysis: a, health: a.Health, inputs: inputs}
	if withCharts {
		d.charts = &charts{buses: map[*capture.Bus]*coverage{}}
		a.OnStep = d.charts.add
	}
	return d
}

// Conclude ends the diagnosis. It takes the error if the input failed part-way.
func (d *Diagnosis) Conclude(failure error) {
	d.findings, d.failure = d.analysis.Findings.Report(), failure
}

// Healthy reports whether there is no warning and no error.
func (d *Diagnosis) Healthy() bool {
	return len(d.findings) == 0 || d.findings[0].Severity == findings.Note
}

func (d *Diagnosis) verdict() string {
	var counts []string
	for _, severity := range findings.Severities {
		if n := len(slices.DeleteFunc(slices.Clone(d.findings), func(f findings.Finding) bool { return f.Severity != severity })); n > 0 {
			counts = append(counts, text.Count(n, severity))
		}
	}
	var requests, replies int64
	for _, b := range d.health.Buses {
		requests += b.Kinds[decode.Request]
		replies += b.Kinds[decode.Reply]
	}
	partly := ""
	if d.failure != nil {
		partly = " The input could be read only in part."
	}
	if shortfall := d.analysis.Machine.Budget.Shortfall(); shortfall != "" {
		partly += " Not all was checked: " + shortfall + "."
	}
	if d.Healthy() {
		counts = append([]string{text.Count(requests, "request"), text.Count(replies, "reply")}, counts...)
		return "Healthy: no fault in " + text.List(counts[:2], "and") + strings.Join(append([]string{""}, counts[2:]...), "; ") + "." + partly
	}
	// A gap is a flaw of the capture, so any fault of the bus comes first.
	first := slices.IndexFunc(d.findings, func(f findings.Finding) bool { return f.Code != "capture-gap" && f.Severity != findings.Note })
	if first < 0 {
		return "Incomplete: the capture has gaps. No fault is in the " + text.Count(requests, "request") + " that it holds." + partly
	}
	return "Faulty: " + text.List(counts, "and") + ". Start with " + d.title(d.findings[first]) + "." + partly
}

// title names a finding and where it is.
func (d *Diagnosis) title(f findings.Finding) string {
	title := f.Code
	if f.Address != nil {
		title += fmt.Sprint(" at address ", *f.Address)
	}
	if len(d.health.Buses) > 1 {
		title += " on " + f.Bus
	}
	return title
}

func frames(f findings.Finding) string {
	s := strings.ReplaceAll(strings.Trim(fmt.Sprint(f.Frames), "[]"), " ", ", ")
	if s != "" && f.Count > int64(len(f.Frames)) {
		s += ", ..."
	}
	return s
}

// maxListed limits the findings in a report for people.
const maxListed = 50

func (d *Diagnosis) listed() (list []findings.Finding, remark string) {
	if len(d.findings) <= maxListed {
		return d.findings, ""
	}
	return d.findings[:maxListed], text.Count(len(d.findings)-maxListed, "more finding") + " are left out; --format json lists them all."
}

// Text returns the report for a terminal.
func (d *Diagnosis) Text() (string, error) {
	tables, err := d.health.Text()
	out := text.Wrap("", d.verdict()) + tables
	list, remark := d.listed()
	for _, f := range list {
		out += "\n" + strings.ToUpper(f.Severity) + " " + d.title(f) + "\n" + text.Wrap("  ", f.Message) + text.Wrap("  Remedy: ", f.Remedy)
		if len(f.Frames) > 1 {
			out += "  Frames: " + frames(f) + "\n"
		}
	}
	if remark != "" {
		out += "\n" + remark + "\n"
	}
	return out, err
}

type latencyJSON struct {
	P50 int64 `json:"p50"`
	P99 int64 `json:"p99"`
	Max int64 `json:"max"`
}

type moduleJSON struct {
	Bus        string       `json:"bus"`
	Address    int          `json:"address"`
	Module     string       `json:"module,omitempty"`
	Requests   int64        `json:"requests"`
	Replies    int64        `json:"replies"`
	Refused    int64        `json:"refused"`
	Unanswered int64        `json:"unanswered"`
	Latency    *latencyJSON `json:"latency_us,omitempty"`
	Firmware   string       `json:"firmware,omitempty"`
}

// JSON returns the report for scripts.
func (d *Diagnosis) JSON() (string, error) {
	modules := []moduleJSON{}
	for _, b := range d.health.Buses {
		for _, m := range b.Modules() {
			j := moduleJSON{b.Name, m.Address, m.Name, m.Requests, m.Replies, m.Refused, m.Unanswered, nil, m.Firmware}
			if h := &m.Latency; h.Count > 0 {
				j.Latency = &latencyJSON{h.Percentile(0.5), h.Percentile(0.99), h.Max}
			}
			modules = append(modules, j)
		}
	}
	return layout.JSON(struct {
		Modules  []moduleJSON       `json:"modules"`
		Findings []findings.Finding `json:"findings"`
		Omitted  int64              `json:"omitted,omitempty"`
	}{modules, d.findings, d.analysis.Machine.Budget.Refused})
}
