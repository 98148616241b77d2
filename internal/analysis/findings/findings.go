// Package findings says what is wrong with a bus and the machine on it. It
// marks each row with what is known as it passes, and can at any time report
// the findings so far.
//
// This package is the engine and the table of [Codes]. The detectors lie in the
// packages below it, and know nothing of each other. A detector watches rows and
// the machine's events, and counts hits of its rules. A [Rule] names the causes
// that explain it, and one pass lets those replace their symptoms. A [Tally]
// holds the evidence as data, and the sentences are made from that, last.
//
// What a detector has learned lies in its own fields. What it has counted lies
// in its tallies and in [Counts], which a window resets whole.
package findings

import (
	"cmp"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

// Finding is one thing that is wrong, or worth knowing, with its evidence.
type Finding struct {
	Code     string  `json:"code"`
	Severity string  `json:"severity"` // "error", "warning" or "note"
	Bus      string  `json:"bus,omitempty"`
	Address  *int    `json:"address,omitempty"` // nil if it concerns the whole bus
	Count    int64   `json:"count"`
	Frames   []int64 `json:"frames"` // the first few
	Message  string  `json:"message"`
	Remedy   string  `json:"remedy"`

	Axis *int `json:"axis,omitempty"` // nil unless it concerns one
	// When its first frame was: by the clock, and in seconds since the capture's
	// first frame. They are zero and nil if the input does not say.
	Time    time.Time `json:"time,omitzero"`
	Elapsed *float64  `json:"elapsed,omitempty"`
	// Guessed means that it rests on the likeliest reading. Message says what it assumes.
	Guessed bool `json:"guessed,omitempty"`
	// Name is what the user calls the axis, or else the module.
	Name string `json:"name,omitempty"`
	// ProofFrame is the frame at which the evidence sufficed, or 0 if no one frame is.
	ProofFrame int64 `json:"proof_frame,omitempty"`

	message Phrase
}

// MessageIn returns the message for someone who has only a part of the capture.
func (f *Finding) MessageIn(part Numbering) string { return f.message.in(part) }

// Report returns the findings so far, worst first.
func (e *Engine) Report() []Finding {
	buses := make([]*Bus, len(e.machine.Buses))
	for i, described := range e.machine.Buses {
		buses[i] = e.bus(described)
	}
	if len(buses) == 0 { // the detectors say so of a bus with no name
		buses = append(buses, new(Bus))
		buses[0].start(e, &machine.Bus{Bus: new(capture.Bus)})
	}
	list := []Finding{}
	for _, b := range buses {
		for _, t := range b.conclude() {
			list = append(list, t.finding())
		}
	}
	names := Names()
	slices.SortStableFunc(list, func(a, b Finding) int {
		return cmp.Or(
			slices.Index(Severities, a.Severity)-slices.Index(Severities, b.Severity),
			slices.Index(names, a.Code)-slices.Index(names, b.Code),
			slices.Compare(a.Frames, b.Frames))
	})
	return list
}

func (t *Tally) finding() Finding {
	f := Finding{
		Code:       t.Rule.Code,
		Severity:   t.severity(),
		Bus:        t.Bus.Name,
		Count:      t.Count,
		Frames:     []int64{},
		ProofFrame: t.Proof,
	}
	if t.Address() != decode.None {
		f.Address = new(t.Address())
	}
	if t.Module != nil {
		f.Name = t.Module.Label()
	}
	if t.Axis != nil {
		f.Axis = new(t.Axis.Number)
		f.Name = cmp.Or(t.Axis.Name(), f.Name)
	}
	for _, stamp := range t.Frames {
		f.Frames = append(f.Frames, stamp.Frame)
	}
	if len(t.Frames) > 0 {
		f.setTimes(t.Frames[0])
	}
	say := t.Rule.Say
	if say == nil {
		say = tellStory
	}
	f.message, f.Remedy = say(t)
	if assumption := t.Story.Assumption; !assumption.IsEmpty() {
		f.Guessed = true
		f.message = f.message.Then(" This assumes that %v.", assumption)
	}
	f.Message = f.message.String()
	return f
}

func (t *Tally) severity() string {
	if t.Rule.IsNote != nil && t.Rule.IsNote(t) {
		return Note
	}
	return Lookup(t.Rule.Code).Severity
}

func (f *Finding) setTimes(first machine.Stamp) {
	if first.Time.Known() {
		f.Elapsed = new(first.Elapsed.Seconds())
	}
	if first.Time.Clock == capture.Wall {
		f.Time = time.Unix(0, first.Time.Nanos).UTC()
	}
}
