package machine

import (
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/motion"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// A secondary address that was stored before the capture draws no reply, and so
// looks like no module's. Only an axis that obeys it shows whose it is.

// aliased is the latest order to such an address while a move was going well.
type aliased struct {
	Moment
	axis        *Axis // the one that stands for that address
	wasUnderWay bool
}

// Aliased returns the latest order that may have reached the axis in that way during a move.
func (m *Move) Aliased() Moment { return m.aliased.Moment }

// offerToAliases takes an order to an axis at an address where nothing has answered.
func (a *Axis) offerToAliases() {
	b := a.Module.Bus
	_, secondary := role.Addresses(b.CAN)
	for _, other := range b.axes {
		mayBeIts := other.Number == a.Number && other.Module.Answered.Happened() && !other.Module.Value(secondary).Known()
		if mayBeIts && other.Move.Active() && !other.Motion.Stand().IsStuck {
			other.Move.aliased = aliased{a.now(), a, other.Move.IsUnderWay()}
		}
	}
}

// obeysAlias ends a move whose axis has come to rest as such an order told it to.
func (a *Axis) obeysAlias(progress motion.Progress) bool {
	// brakingTime is how long after a stop an axis may still be seen to move.
	const brakingTime = 3 * time.Second
	move, alias := a.Move, a.Move.aliased
	isShort := a.Motion.Stand().Seen()
	if progress == motion.Going && !isShort || a.Motion.IsAtTarget() {
		return false
	}
	told, soon := alias.axis, Moment{Frame: alias.Frame, At: alias.At + brakingTime}
	switch {
	case !isShort && !alias.wasUnderWay: // it may have arrived first
		move.Outcome = NotShown
		a.Motion.Stop(false, alias.Moment)
		a.endMove()
		return true
	case told.Mode == VelocityMode && told.TargetSpeed.Value == 0 && a.Motion.LastMoved().At <= soon.At:
		move.Outcome = Stopped
	case told.Mode == PositionMode && a.Position.After(alias.Moment) && a.Position.Value == told.Target.Value:
		move.Outcome = Superseded
	default:
		return false
	}
	told.Module.IsAlias = true
	move.End, move.Aborted = a.Module.Bus.StampOf(alias.Moment), move.Kind == Homing
	a.Mode, a.Target = told.Mode, a.Target.atMost(Assumed)
	a.Motion.Stop(true, alias.Moment)
	a.endMove()
	return true
}
