package analysis

import (
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/health"
)

// Verdict is what the traffic as a whole says of the machine and its bus.
type Verdict string

// The verdicts.
const (
	Healthy      Verdict = "healthy"
	Faulty       Verdict = "faulty"
	Inconclusive Verdict = "inconclusive"
)

// Doubt says why traffic that shows no fault is not called healthy.
type Doubt uint8

// The doubts.
const (
	HalfHeard   Doubt = iota + 1 // a bus has no request or no reply at all
	Unconfirmed                  // a cut was recorded with faults that it does not show alone
	EndedEarly                   // not all was read that was asked for
	Gaps                         // the capture lost data
)

// Judgment is a verdict with its grounds.
type Judgment struct {
	Verdict  Verdict
	Findings []findings.Finding // the worst first

	Fault *findings.Finding // the worst, if Faulty
	Doubt Doubt             // the weightiest, if Inconclusive
	Bus   *health.Bus       // the first that is HalfHeard
	Codes []string          // those that are Unconfirmed
}

// Judge gives the verdict on the traffic so far.
func (a *Analysis) Judge(endedEarly bool) Judgment {
	j := Judgment{
		Verdict:  Inconclusive,
		Findings: a.Findings.Report(),
		Bus:      a.halfHeard(),
		Codes:    a.Findings.Unconfirmed(),
	}
	fault := slices.IndexFunc(j.Findings, isFault)
	switch {
	case fault >= 0:
		j.Verdict, j.Fault = Faulty, &j.Findings[fault]
	case j.Bus != nil && !j.HasWarning():
		j.Doubt = HalfHeard
	case len(j.Codes) > 0:
		j.Doubt = Unconfirmed
	case endedEarly:
		j.Doubt = EndedEarly
	case j.HasWarning():
		j.Doubt = Gaps
	default:
		j.Verdict = Healthy
	}
	return j
}

// HasWarning reports whether any finding is more than a note.
func (j *Judgment) HasWarning() bool {
	return len(j.Findings) > 0 && j.Findings[0].Severity != findings.Note
}

// isFault leaves out a gap, which is a flaw of the capture.
func isFault(f findings.Finding) bool {
	return f.Code != findings.GapCode && f.Severity != findings.Note
}

func (a *Analysis) halfHeard() *health.Bus {
	for _, b := range a.Health.Buses {
		if b.Kinds[decode.Request] == 0 || b.Kinds[decode.Reply] == 0 {
			return b
		}
	}
	return nil
}
