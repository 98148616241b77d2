package tmclsniff

import (
	"iter"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/output/moves"
)

// Move is one move, rotation or homing run. Its fields are those of
// `tmclsniff moves`: N, Time, Elapsed, Bus, Address, Module, Axis, Name, Kind,
// From, Target, Reached (each nil if unknown), Unit, Outcome, EndN, Duration and Findings.
type Move = moves.Move

// Moves reads the capture in place of Rows. It yields each move when it ends,
// and those that are still open last. If an input failed, the error comes after them.
func (c *Capture) Moves() iter.Seq2[*Move, error] {
	return func(yield func(*Move, error) bool) {
		stopped := false
		c.analysis.OnStep = func(step *machine.Step) {
			for move := range moves.Ended(step) {
				stopped = stopped || !yield(move, nil)
			}
			if stopped {
				c.cancel() // a silent bus has no row at which to stop
			}
		}
		for _, err := range c.Rows() {
			if stopped || err != nil && !yield(nil, err) {
				return
			}
		}
	}
}
