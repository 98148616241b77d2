package findings

import (
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
)

// noteCut takes a gap.
func (b *Bus) noteCut(r *dissect.Row) {
	if r.Cause.WasAskedFor() {
		b.scope.wasCut = true
		b.scope.beginsCut = b.scope.beginsCut || b.Traffic.Frames == 0
	}
}

// WasCut reports whether the input is a recording from which the user had traffic left out.
func (b *Bus) WasCut() bool { return b.scope.wasCut }

// recall notes the faults that a cut's packets were marked with, when more was known.
func (e *Engine) recall(r *dissect.Row) {
	for _, f := range [...]*decode.Frame{r.Frame, r.Reply} {
		if f == nil || f.Record == nil {
			continue
		}
		for name := range strings.FieldsSeq(f.Record.Findings) {
			isNew := name != GapCode && !slices.Contains(r.Findings, name) && !slices.Contains(e.recalled, name)
			if code := Lookup(name); isNew && code != nil && code.Severity != Note {
				e.recalled = append(e.recalled, name)
			}
		}
	}
}

// Unconfirmed returns the codes that a cut was recorded with, and that are worse than all that it shows alone.
func (e *Engine) Unconfirmed() []string {
	if len(e.recalled) == 0 {
		return nil
	}
	worst := Note
	if report := e.Report(); len(report) > 0 {
		worst = report[0].Severity
	}
	return slices.DeleteFunc(slices.Clone(e.recalled), func(name string) bool {
		return slices.Index(Severities, Lookup(name).Severity) >= slices.Index(Severities, worst)
	})
}
