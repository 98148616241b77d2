package machine

import (
	"math"
	"slices"
	"time"
)

// Failure is why a move failed, as the findings say. What the host does next can change
// that: it may make the place its origin, or try again and only then read the cause.
// A move is listed only once its failure is closed, so that the two never disagree.
type Failure struct {
	Code string // or "" if nothing is held against the move
	// Precedes means that this may have befallen the axis just before the move, whose own end is not shown.
	Precedes bool
	At       Moment // the frame that showed it
	// OpenUntil is the time on the bus's clock up to which the findings may change it.
	OpenUntil time.Duration
	IsListed  bool
}

// Forever is for a failure that the findings will close themselves.
const Forever = time.Duration(math.MaxInt64)

// Close makes a failure final.
func (f *Failure) Close() { f.OpenUntil = -1 }

const (
	// mostUnlisted bounds the moves that wait behind an open failure.
	mostUnlisted = 256
	// liveWait bounds how long they do so while someone watches.
	liveWait = 30 * time.Second
)

// List gives a step the moves of which no more can be learned, in the order of their ends.
// It is called once the findings have seen the step.
func (m *Machine) List(step *Step) {
	b := step.Bus
	isOver := step.Row == nil && !step.Idle
	if step.Has(MoveEnded) || len(b.unlisted) > 0 && (isOver || !b.mustWait(b.unlisted[0])) {
		b.list(step, isOver)
	}
}

func (b *Bus) list(step *Step, isOver bool) {
	for i := range step.Events {
		switch e := &step.Events[i]; {
		case e.Kind != MoveEnded || e.Move.Refused:
		case len(b.unlisted) == 0 && !b.mustWait(e.Move):
			step.list(e.Move)
		default:
			b.unlisted = append(b.unlisted, new(*e.Move))
		}
	}
	ready := 0
	for ready < len(b.unlisted) && (isOver || len(b.unlisted)-ready > mostUnlisted || !b.mustWait(b.unlisted[ready])) {
		step.list(b.unlisted[ready])
		ready++
	}
	b.unlisted = slices.Delete(b.unlisted, 0, ready)
}

func (b *Bus) mustWait(move *Move) bool {
	f := move.Failure
	return f != nil && b.Now.At <= f.OpenUntil && (!b.Live || b.Now.At-move.endedAt <= liveWait)
}

func (s *Step) list(move *Move) {
	if move.Failure != nil {
		move.Failure.IsListed = true
	}
	s.Listed = append(s.Listed, move)
}
