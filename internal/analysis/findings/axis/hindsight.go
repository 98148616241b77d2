package axis

import (
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

// What the host does next can change the meaning of a failed move: it may make
// the place its origin, or try again and only then read the cause.

const (
	// A switch or a stall that the host takes as its origin this soon was homing.
	originWithin = 30 * time.Second
	// It may first back off and come again, in this many moves.
	backOffMoves = 3
	// mostTries is how many failed moves of an axis wait for their cause.
	mostTries = 8
)

// keep sets the trouble of the move before aside.
func (w *moves) keep(c *evidence) {
	c.earlier, c.trouble = append(c.earlier, c.trouble), nil
	if len(c.earlier) > mostTries {
		w.Settle(c.earlier[0].Incident)
		c.earlier = slices.Delete(c.earlier, 0, 1)
	}
}

// wentWell takes a move that shows the axis to be free again, so that no later cause explains what failed before.
func (w *moves) wentWell(c *evidence, move *machine.Move) {
	c.earlier = slices.DeleteFunc(c.earlier, func(t *trouble) bool {
		t.movesSince++
		backsOff := t.movesSince > 1 || move.Heading != t.heading
		if t.mayBeOrigin(w.Now.At) && backsOff && t.movesSince <= backOffMoves {
			t.OpenUntil(t.endedAt + originWithin)
			return false
		}
		w.Settle(t.Incident)
		return true
	})
}

// explainEarlier lets the cause that the latest move shows take the place of the tries before it.
func (w *moves) explainEarlier(a *machine.Axis, c *evidence, cause *findings.Rule) {
	from := w.Now.Frame
	if a.Move != nil {
		from = a.Move.Start.Frame
	}
	for _, t := range c.earlier {
		isSameWay := t.heading == a.Motion.Heading() || cause != atLimitSwitch
		if t.movesSince == 0 && isSameWay && !a.Move.Moved {
			from = min(from, t.FirstFrame())
		}
	}
	w.Explain(findings.Instance{Cause: findings.AxisHeld, Subject: findings.OfAxis(a), From: from, Rule: cause})
}

func (t *trouble) mayBeOrigin(now time.Duration) bool {
	foundSomething := t.Rule == atLimitSwitch || t.Rule == stalled || t.Rule == moveStuck && t.hadMoved
	return foundSomething && now-t.endedAt <= originWithin
}

// takeOrigin takes back a switch or a stall that the host now makes its origin.
// To copy the encoder into the counter only mends a loss.
func (w *moves) takeOrigin(a *machine.Axis, c *evidence) {
	if c.trouble != nil {
		w.keep(c)
	}
	for _, t := range c.earlier {
		wasHeldForIt := t.Rule == cannotMove && !t.Shown
		if wasHeldForIt || t.mayBeOrigin(w.Now.At) && !a.WroteCopy {
			w.Retract(t.Incident)
		}
	}
	w.close(c)
}

// close settles an axis's troubles, since nothing later can bear on them.
func (w *moves) close(c *evidence) {
	if c.trouble != nil {
		w.keep(c)
	}
	for _, t := range c.earlier {
		w.Settle(t.Incident)
	}
	c.earlier, c.forbidding = nil, nil
}
