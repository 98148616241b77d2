package tmclsniff

import (
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
)

// Finding is something that is wrong with a machine or its bus, with its evidence,
// cause and remedy. As JSON it is what `tmclsniff diagnose --format json` prints.
type Finding struct {
	Code     string  `json:"code"`              // such as "limit-switch"; it stays the same in later releases
	Severity string  `json:"severity"`          // "error", "warning" or "note"
	Bus      string  `json:"bus,omitempty"`     // empty if no bus was heard
	Address  *int    `json:"address,omitempty"` // nil if it concerns the whole bus
	Count    int64   `json:"count"`             // how often it was seen
	Frames   []int64 `json:"frames"`            // the numbers of the first few frames that show it
	Message  string  `json:"message"`           // for people: what was seen, and its cause
	Remedy   string  `json:"remedy"`            // for people: what to do

	Axis *int `json:"axis,omitempty"` // nil unless it concerns one
	// When its first frame was: by the clock, and in seconds since the capture's
	// first frame. They are zero and nil if the input does not say.
	Time    time.Time `json:"time,omitzero"`
	Elapsed *float64  `json:"elapsed,omitempty"`
	// Guessed means that it rests on the likeliest reading. Message says what it assumes.
	Guessed bool `json:"guessed,omitempty"`
	// Name is what the user calls the axis, or else the module.
	Name string `json:"name,omitempty"`
	// ProofFrame is the frame at which the evidence sufficed, or 0 if only the whole capture shows it.
	ProofFrame int64 `json:"proof_frame,omitempty"`
}

func findingOf(f findings.Finding) Finding {
	return Finding{
		Code:       f.Code,
		Severity:   f.Severity,
		Bus:        f.Bus,
		Address:    f.Address,
		Count:      f.Count,
		Frames:     f.Frames,
		Message:    f.Message,
		Remedy:     f.Remedy,
		Axis:       f.Axis,
		Time:       f.Time,
		Elapsed:    f.Elapsed,
		Guessed:    f.Guessed,
		Name:       f.Name,
		ProofFrame: f.ProofFrame,
	}
}

// Findings returns what is wrong so far, worst first. Call it from the
// goroutine that ranges over Rows, or afterwards.
func (c *Capture) Findings() []Finding {
	list := []Finding{}
	for _, f := range c.analysis.Findings.Report() {
		list = append(list, findingOf(f))
	}
	return list
}

// Verdict is what the traffic as a whole says, as in `tmclsniff diagnose`.
type Verdict string

// The verdicts.
const (
	// Healthy means that requests and replies were heard to the end, with no warning and no error.
	Healthy = Verdict(analysis.Healthy)
	// Faulty means that there is a warning or an error other than a gap in the capture.
	Faulty = Verdict(analysis.Faulty)
	// Inconclusive means that no fault shows, but not all could be checked: the
	// capture has gaps or only one direction, or was not read to its end.
	Inconclusive = Verdict(analysis.Inconclusive)
)

// String returns "healthy", "faulty" or "inconclusive".
func (v Verdict) String() string { return string(v) }

// Verdict judges the traffic that Rows or Moves has read. It is never Healthy
// while that pass is under way, nor after one that met an error or left a file
// unfinished. Call it as you would Findings.
func (c *Capture) Verdict() Verdict {
	if !c.pipeline.HasBegun() {
		return Inconclusive // that nothing was heard is no fault of the bus
	}
	return Verdict(c.analysis.Judge(!c.pipeline.IsComplete()).Verdict)
}
