package axis

import (
	"cmp"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

// What the host does next can change the meaning of a failed move: it may make
// the place its origin, or try again and only then read the cause.

// A switch or a stall that the host takes as its origin this soon was homing.
// If the host was seen to seek it, a few moves may come between, to back off.
const (
	originWithin       = 10 * time.Second
	soughtOriginWithin = 30 * time.Second
	backOffMoves       = 2
	seekingPolls       = 2
)

// mostTries is how many failed tries at one move wait for their cause.
const mostTries = 8

// handOver keeps the trouble of the move before, if the new move may bear on it.
func (w *motion) handOver(c *evidence, move *machine.Move) {
	if c.trouble == nil {
		w.settleTries(c, 0)
		return
	}
	previous := move.Axis.Previous()
	if c.trouble.Rule == moveStuck && goesTheSameWay(move, previous) {
		c.unexplained = append(c.unexplained, c.trouble)
		w.settleTries(c, mostTries)
		return
	}
	w.settleTries(c, 0)
	within := originWithin
	switch {
	case c.wasSought(previous):
		within = soughtOriginWithin
	case !c.mayBeOrigin() || !backsOff(move, previous):
		w.Settle(c.trouble)
		return
	}
	w.Settle(c.sought)
	c.sought, c.soughtUntil, c.movesSince = c.trouble, c.troubleAt+within, 1
}

// settleTries counts the oldest failed tries for good, so that only so many are left.
func (w *motion) settleTries(c *evidence, left int) {
	for len(c.unexplained) > left {
		w.Settle(c.unexplained[0])
		c.unexplained = slices.Delete(c.unexplained, 0, 1)
	}
}

// explainTries lets the cause that the latest try shows take the place of the earlier ones.
func (w *motion) explainTries(c *evidence) {
	for _, in := range c.unexplained {
		w.Retract(in)
	}
	c.unexplained = nil
}

// backsOff reports whether a move may be a short step back from where the one before ended.
func backsOff(move, previous *machine.Move) bool {
	const shorter = 10 // times
	if previous == nil || !previous.Kind.HasTarget() {
		return false
	}
	sought := cmp.Or(distanceOf(previous), previous.Axis.Distance(previous.Target.Value, 0))
	return !goesTheSameWay(move, previous) && shorter*distanceOf(move) < sought
}

// goesTheSameWay reports whether a move heads where the one before did, which may be nil.
func goesTheSameWay(move, previous *machine.Move) bool {
	if previous == nil {
		return false
	}
	side, known := headingOf(move)
	wasSide, wasKnown := headingOf(previous)
	return repeats(move, previous) || known && wasKnown && side == wasSide
}

// wasSought reports whether the host seems to have looked for what ended a move.
func (c *evidence) wasSought(move *machine.Move) bool {
	isRotation := move != nil && move.Kind == machine.Rotation
	return (isRotation || c.polls > seekingPolls) && c.mayBeOrigin()
}

func (c *evidence) mayBeOrigin() bool {
	switch c.trouble.Rule {
	case atLimitSwitch, stalled:
		return true
	case moveStuck:
		return c.stand.position.Known() || c.stand.zeroSpeed
	}
	return false
}

// takeOrigin takes back a switch or a stall that the host now makes its origin.
func (w *motion) takeOrigin(a *machine.Axis, c *evidence) {
	if c.sought != nil && w.Now.At <= c.soughtUntil {
		w.Retract(c.sought)
		c.sought = nil
	}
	if c.trouble == nil || !c.mayBeOrigin() {
		return
	}
	within := originWithin
	if c.wasSought(a.Move) {
		within = soughtOriginWithin
	}
	if c.trouble.Rule == moveStuck && !a.Move.Moved {
		within = 0 // it found nothing: it never left
	}
	if w.Now.At-c.troubleAt <= within && within > 0 {
		w.clear(c, a.Move)
	} else {
		w.close(c)
	}
}
