package properties

import (
	"math"
	"slices"
	"testing"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/analysis/motion"
	"github.com/tmclsniff/tmclsniff/internal/sim/device"
	"github.com/tmclsniff/tmclsniff/internal/sim/hosts"
)

func TestTheTruthLiesWithinTheEnvelope(t *testing.T) {
	for s := range healthy {
		known := newTrial(t, s.Run())
		for _, tr := range []*trial{known, known.withoutModel()} {
			axes := make([]*machine.Axis, len(tr.Axes))
			tr.analyse(func(step *machine.Step) {
				tr.noteAxes(step, axes)
				tr.checkEnvelopes(step, axes)
			})
		}
	}
}

// noteAxes fills in the machine's axes as they turn up, in the order of the capture's.
func (tr *trial) noteAxes(step *machine.Step, axes []*machine.Axis) {
	for _, e := range step.Events {
		if e.Axis == nil {
			continue
		}
		if i := slices.Index(tr.Axes, hosts.AxisID{Address: e.Module.Address, Motor: e.Axis.Number}); i >= 0 {
			axes[i] = e.Axis
		}
	}
}

func (tr *trial) checkEnvelopes(step *machine.Step, axes []*machine.Axis) {
	n := step.Row.N
	e := tr.exchangeAt(n)
	if tr.frameOf(e) != n || e.Reply.Silent() {
		return // the truth is noted only around an exchange, and a timeout is too long for that
	}
	for i, a := range axes {
		if a != nil {
			tr.checkPosition(n, a, e.Before[i], e.After[i])
			tr.checkEnd(step, a, i)
		}
	}
}

// meets reports whether an interval holds any value between two.
func meets(i motion.Interval, x, y float64) bool { return i.Least <= max(x, y) && min(x, y) <= i.Most }

// checkPosition wants the envelope to hold a position that the axis had during the exchange.
func (tr *trial) checkPosition(n int64, a *machine.Axis, before, after hosts.State) {
	const counterSpan, rounding = 1 << 32, 1
	within := a.Envelope().Position
	within.Least, within.Most = within.Least-rounding, within.Most+rounding
	unwrap := func(count int) float64 {
		for _, bound := range []float64{within.Least, within.Most} {
			if !math.IsInf(bound, 0) {
				return bound + math.Remainder(float64(count)-bound, counterSpan)
			}
		}
		return float64(count)
	}
	if !meets(within, unwrap(before.Position), unwrap(after.Position)) {
		tr.fail(n, "position: axis %d.%d is at %d to %d, outside %.0f", a.Module.Address, a.Number, before.Position, after.Position, a.Envelope().Position)
	}
}

// checkEnd wants the envelope of a move under way to hold the time at which it will arrive.
func (tr *trial) checkEnd(step *machine.Step, a *machine.Axis, i int) {
	if !a.Move.Active() {
		return
	}
	n, order := step.Row.N, tr.exchangeAt(a.Move.Start.Frame)
	truth := order.Began(i)
	wasObeyed := order.Request.Opcode == device.MVP && truth != nil
	if !wasObeyed || !truth.Done || truth.HeldUp || tr.exchangeAt(n).After[i].Motion != truth {
		return
	}
	end := a.Move.Start.At + truth.Ended - tr.timeAt(a.Move.Start.Frame)
	latest := end + tr.endSlack()
	if within := a.Envelope().End; !meets(within, end.Seconds(), latest.Seconds()) {
		tr.fail(n, "end: the move of frame %d ends at %.4f s, outside %.4f", a.Move.Start.Frame, end.Seconds(), within)
	}
}
