package tmclsniff

import (
	"iter"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/output/moves"
)

// Move is one move, rotation or homing run, as `tmclsniff moves` lists it.
type Move struct {
	// These describe the request that began it.
	N       int64 // the frame's number
	Time    capture.Time
	Elapsed time.Duration // since the first frame, if Time is known
	Bus     string
	Address int
	Module  string // the model, if known
	Axis    int
	Name    string // what the user calls the axis, or else its module

	Kind string // "absolute", "relative", "coordinate", "rotation" or "homing"
	// Positions in the module's counts, or nil if the traffic does not show
	// them: before the move, asked for, and last seen.
	From, Target, Reached *int64
	Unit                  string

	Outcome  string        // "arrived", "stopped", "superseded", "failed" or "unknown"
	EndN     int64         // the frame that showed the end, or 0
	Duration time.Duration // until that frame, or 0 if unknown; polling makes it an upper bound
	Findings []string      // the codes that say why it failed
}

func moveOf(m *moves.Move) Move {
	return Move{
		N:        m.N,
		Time:     m.Time,
		Elapsed:  m.Elapsed,
		Bus:      m.Bus,
		Address:  m.Address,
		Module:   m.Module,
		Axis:     m.Axis,
		Name:     m.Name,
		Kind:     m.Kind,
		From:     m.From,
		Target:   m.Target,
		Reached:  m.Reached,
		Unit:     m.Unit,
		Outcome:  m.Outcome,
		EndN:     m.EndN,
		Duration: m.Duration,
		Findings: m.Findings,
	}
}

// Moves reads the capture in place of Rows. It yields each move once its outcome is
// sure, and those that are still open last. If an input failed, the error comes after them.
// To get rows and moves from one pass, set [Options.OnMove].
func (c *Capture) Moves() iter.Seq2[*Move, error] {
	return func(yield func(*Move, error) bool) {
		stopped := false
		take := func(m Move) {
			stopped = stopped || !yield(&m, nil)
			if stopped {
				c.pipeline.Stop() // a silent bus has no row at which to stop
			}
		}
		if !c.pipeline.HasBegun() { // or else Rows has only an error to give
			c.onMove(take)
		}
		for _, err := range c.Rows() {
			if stopped || err != nil && !yield(nil, err) {
				break
			}
		}
	}
}

// onMove adds a receiver of the moves that end.
func (c *Capture) onMove(take func(Move)) {
	earlier := c.analysis.OnStep
	c.analysis.OnStep = func(step *machine.Step) {
		if earlier != nil {
			earlier(step)
		}
		for m := range moves.Ended(step) {
			take(moveOf(m))
		}
	}
}
