package diagnosis

import (
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings/firmware"
	"github.com/tmclsniff/tmclsniff/internal/analysis/health"
	"github.com/tmclsniff/tmclsniff/internal/base/layout"
)

type reportJSON struct {
	Modules   []moduleJSON         `json:"modules"`
	Findings  []findings.Finding   `json:"findings"`
	Unchecked []findings.Unchecked `json:"unchecked"`
	Omitted   int64                `json:"omitted,omitempty"`
	Updates   []firmware.Update    `json:"firmware_updates,omitempty"`
	Window    string               `json:"window,omitempty"` // for people
	Verdict   analysis.Verdict     `json:"verdict"`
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

type latencyJSON struct {
	P50 int64 `json:"p50"`
	P99 int64 `json:"p99"`
	Max int64 `json:"max"`
}

// JSON returns the report for scripts.
func (d *Diagnosis) JSON() (string, error) {
	report := reportJSON{
		Modules:   []moduleJSON{}, // never null
		Findings:  d.judgment.Findings,
		Unchecked: d.unchecked,
		Omitted:   d.analysis.Machine.Budget.Refused,
		Updates:   d.updates,
		Verdict:   d.judgment.Verdict,
	}
	if w := d.analysis.Window; w != nil {
		report.Window = w.String()
	}
	for _, b := range d.health.Buses {
		for _, m := range b.Modules() {
			report.Modules = append(report.Modules, moduleJSON{
				Bus:        b.Name,
				Address:    m.Address,
				Module:     m.Name,
				Requests:   m.Requests,
				Replies:    m.Replies,
				Refused:    m.Refused,
				Unanswered: m.Unanswered,
				Latency:    latencyOf(&m.Latency),
				Firmware:   m.Firmware,
			})
		}
	}
	return layout.JSON(report)
}

// latencyOf returns nil if no reply was timed.
func latencyOf(h *health.Histogram) *latencyJSON {
	if h.Count == 0 {
		return nil
	}
	return &latencyJSON{P50: h.Percentile(0.5), P99: h.Percentile(0.99), Max: h.Max}
}
