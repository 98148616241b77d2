package axis

import (
	"math"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

const (
	// A move is overdue after this many times what its settings allow, and then this
	// long. The settings may leave out a slow stage of the ramp, which earlier moves do not.
	overdueFactor      = 4
	usualOverdueFactor = 2
	overdueMargin      = 3 * time.Second
	// It is late after this many times, which counts only beside a cause.
	lateFactor = 1.5

	unknownRamps = 10 * time.Second // if the acceleration was not seen
)

// pace judges by the clock a move whose progress the host does not watch.
type pace struct {
	// Of the farthest move that has arrived since the settings changed:
	usualDuration time.Duration
	usualDistance int64

	tookOver bool // the latest move cut another short, so it began at speed

	// The latest move may repeat earlier ones that never arrived. These are of the first.
	start    machine.Moment
	distance int64 // 0 if it is unknown
}

func (p *pace) began(move *machine.Move) {
	previous := move.Axis.Previous()
	p.tookOver = previous != nil && previous.Outcome == machine.Superseded
	if p.tookOver && repeats(move, previous) {
		return
	}
	p.start, p.distance = move.Start.Moment, distanceOf(move)
}

// repeats reports whether a move is another try at the one before, which may be nil.
func repeats(move, previous *machine.Move) bool {
	if previous == nil || previous.Outcome == machine.Arrived {
		return false
	}
	return move.Target.IsSure() && previous.Target.Is(move.Target.Value)
}

func (p *pace) arrived(move *machine.Move) {
	distance := distanceOf(move)
	duration := move.End.At - move.Start.At
	isQuicker := distance == p.usualDistance && duration < p.usualDuration
	if !p.tookOver && (distance > p.usualDistance || isQuicker) {
		p.usualDistance, p.usualDuration = distance, duration
	}
}

// forget gives up what earlier moves took, since the speed may now be another.
func (p *pace) forget() { p.usualDistance, p.usualDuration = 0, 0 }

// distanceOf returns how far a move goes, or 0 if that is unknown.
func distanceOf(move *machine.Move) int64 {
	switch {
	case move.Kind == machine.Relative:
		return max(move.Asked.Value, -move.Asked.Value)
	case move.From.IsSure() && move.Target.IsSure():
		return move.Axis.Distance(move.From.Value, move.Target.Value)
	}
	return 0
}

// waited returns for how long a move is known not to have arrived.
func (p *pace) waited(move *machine.Move) time.Duration {
	if move.Outcome == machine.Stopped {
		return move.End.At - p.start.At
	}
	return move.UnderWay.At - p.start.At
}

// isWatched reports whether reads in a row show how a move is getting on.
func (p *pace) isWatched(move *machine.Move) bool {
	return move.Speed != 0 || move.Axis.BeforeLastStep.After(p.start)
}

func (p *pace) isOverdue(move *machine.Move) bool {
	if !p.canJudge(move, overdueMargin) {
		return false
	}
	limit := min(overdueFactor*p.bySettings(move.Axis), usualOverdueFactor*p.byEarlierMoves())
	return (p.waited(move) - overdueMargin).Seconds() >= limit
}

func (p *pace) isLate(move *machine.Move) bool {
	return p.canJudge(move, startTime) && (p.waited(move)-startTime).Seconds() >= lateFactor*p.expected(move.Axis)
}

func (p *pace) canJudge(move *machine.Move, margin time.Duration) bool {
	return p.waited(move) >= margin && p.distance != 0 && !p.isWatched(move)
}

// expected returns how many seconds the move should take at most, which may be infinite.
func (p *pace) expected(a *machine.Axis) float64 { return min(p.bySettings(a), p.byEarlierMoves()) }

func (p *pace) bySettings(a *machine.Axis) float64 {
	speed := a.Value(role.MaxVelocity)
	if !speed.IsSure() || speed.Value <= 0 || a.Setting(role.MaxVelocity).Written.After(p.start) {
		return math.Inf(1)
	}
	ramps := unknownRamps.Seconds()
	if acceleration := a.Value(role.MaxAcceleration); acceleration.Value > 0 {
		ramps = 2 * float64(speed.Value) / float64(acceleration.Value)
	}
	return float64(p.distance)/(float64(speed.Value)*leastCountsPerUnit(a)) + ramps
}

func (p *pace) byEarlierMoves() float64 {
	if p.usualDistance == 0 {
		return math.Inf(1)
	}
	timesAsFar := max(1, float64(p.distance)/float64(p.usualDistance))
	return p.usualDuration.Seconds() * timesAsFar
}
