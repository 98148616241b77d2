package analysis

import (
	"slices"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/health"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

// openWindow forgets the counts and the findings so far. What the machine has learned stays.
func (a *Analysis) openWindow() {
	a.Findings.BeginAt(a.Window.First())
	*a.Health = health.Health{}
}

// Place tells the window of the next exchange row, before Take.
func (a *Analysis) Place(r *dissect.Row) error {
	wasOpen := a.Window.Opened()
	err := a.Window.Take(r)
	if a.Window.Opened() && !wasOpen {
		a.openWindow()
	}
	return err
}

// Scope returns a sentence on what the window covers, or "" if there is none.
func (a *Analysis) Scope() string {
	if a.Window == nil {
		return ""
	}
	return "This covers only " + a.Window.String() + "."
}

// AwaitsWindow reports whether there is a window, and no row has been within it.
func (a *Analysis) AwaitsWindow() bool { return a.Window != nil && !a.Window.Opened() }

// Predates reports whether a frame came before the window.
func (a *Analysis) Predates(frame int64) bool { return a.Window != nil && frame < a.Window.First() }

// dropEarlierMoves takes out the ends of the moves of which the window shows
// nothing. One that nobody polled is given up only at its axis's next order.
func (a *Analysis) dropEarlierMoves(step *machine.Step) {
	step.Events = slices.DeleteFunc(step.Events, func(e machine.Event) bool {
		return e.Kind == machine.MoveEnded && a.Predates(lastSign(e.Move))
	})
	step.Listed = slices.DeleteFunc(step.Listed, func(move *machine.Move) bool { return a.Predates(lastSign(move)) })
}

// lastSign returns the last frame that showed a move under way, or its end.
func lastSign(move *machine.Move) int64 {
	switch {
	case move.Failed():
		return max(move.FailedAt().Frame, move.Reached.Frame)
	case move.Outcome != machine.NotShown:
		return move.End.Frame
	}
	return max(move.Start.Frame, move.Reached.Frame)
}
