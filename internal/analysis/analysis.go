// Package analysis joins the stages that understand the traffic: machine
// remembers, health counts, and findings says what is wrong.
package analysis

import (
	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/health"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/analysis/window"
)

// Analysis sees every exchange row, before any filter.
type Analysis struct {
	Machine  *machine.Machine
	Health   *health.Health
	Findings *findings.Engine

	// EndsBefore, if set, ends the input at the first row that it accepts,
	// before anything is learned from that row.
	EndsBefore func(*dissect.Row) bool
	// Window, if set, is what the counts and findings are about. Earlier rows only teach.
	Window *window.Window
	// OnStep, if set, receives every step once the findings have seen it.
	// OnEarlierStep takes its place before the window.
	OnStep, OnEarlierStep func(*machine.Step)

	// LoneRequests is about the requests whose outcome is unknown, which a diagnosis may list.
	LoneRequests Mentions

	// Selective means that the user sees only the rows that are passed to Shown.
	Selective bool
	guessedAt machine.Moment // the first row that was shown with a guessed name
	hinted    bool
	unnamed   bool // a register was shown with no name
}

// New returns an analysis that has seen nothing.
func New() *Analysis {
	m, h := new(machine.Machine), new(health.Health)
	return &Analysis{Machine: m, Health: h, Findings: findings.New(m, h, detectors...)}
}

// Take learns from the next exchange row, and marks it with what it shows.
func (a *Analysis) Take(r *dissect.Row) *machine.Step {
	step := a.Machine.Take(r)
	a.Health.Take(step)
	if r.Kind == decode.Request && r.Outcome == decode.Unknown {
		a.LoneRequests.Add(MentionsOf(r))
	}
	if !a.Selective {
		a.Shown(r)
	}
	a.conclude(step)
	return step
}

// Idle says that a live bus has no more rows up to a time.
func (a *Analysis) Idle(bus *capture.Bus, until capture.Time) {
	a.conclude(a.Machine.Idle(a.Machine.Bus(bus), until))
}

// Finish says that the input is over.
func (a *Analysis) Finish() {
	for _, b := range a.Machine.Buses {
		a.conclude(a.Machine.Finish(b))
	}
	if a.guessedAt.Happened() && !a.hinted {
		a.hintModels()
	}
	if a.unnamed {
		a.hintBoards()
	}
}

func (a *Analysis) conclude(step *machine.Step) {
	a.Findings.Take(step)
	a.Machine.List(step)
	if a.AwaitsWindow() {
		if a.OnEarlierStep != nil {
			a.OnEarlierStep(step)
		}
		return
	}
	if step.Has(machine.MoveEnded) || len(step.Listed) > 0 {
		a.dropEarlierMoves(step)
		a.Health.CountMoves(step)
	}
	awaitsHint := a.guessedAt.Happened() && !a.hinted
	if awaitsHint && step.Bus.Live && step.Bus.Now.At-a.guessedAt.At > hintAfter {
		a.hintModels()
	}
	if a.OnStep != nil {
		a.OnStep(step)
	}
}
