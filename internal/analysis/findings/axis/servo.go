package axis

import (
	"fmt"
	"math"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/analysis/motion"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// servos watches for regulated axes that swing around their target, or lack the torque for their speed.
type servos struct {
	*findings.Bus
	axes      machine.Per[regulation]
	unweighed *machine.Per[motion.Sag] // that no read of the current went with
}

// regulation is the evidence on one axis.
type regulation struct {
	hunted, sagged machine.Moment // the start of the latest that was told
	current        *machine.Setting
	usualCurrent   float64 // while it keeps its speed
	mostCurrent    float64
}

var (
	hunting  = &findings.Rule{Code: "hunting"}
	overload = &findings.Rule{Code: "overload"}
)

func watchServos(b *findings.Bus) {
	w := &servos{Bus: b, unweighed: findings.Counts[machine.Per[motion.Sag]](b)}
	b.OnRead(w.checkSwings, role.ActualPosition, role.ActualVelocity)
	b.OnRead(w.readCurrent, role.ActualTorque, role.ActualCurrent, role.Measurement) // if the model is unknown, those may be the torque
	b.OnRead(w.checkSag, role.ActualVelocity)
	b.OnCoverage(w.cover)
}

func (w *servos) checkSwings(e *machine.Event) {
	a := e.Axis
	if a == nil || !a.Motion.Hunts() {
		return
	}
	swings, state := a.Motion.Swings(), w.axes.Of(a.Serial)
	if state.hunted == swings.Since {
		return
	}
	state.hunted = swings.Since
	if a.Move.Open() || awaitsLook(a.Move) {
		blame(w.Bus, a.Move, hunting)
	}
	w.Tell(hunting, findings.OfAxis(a), []machine.Moment{a.Move.Start.Moment, swings.Since}, func() findings.Story {
		by := findings.Say("at speeds of up to %.0f", swings.Amplitude)
		if !swings.BySpeed {
			by = findings.Say("by up to %s", a.Place(int64(swings.Amplitude)))
		}
		return findings.Story{
			Text: findings.Say("swings around its target and does not settle%v: after %v it turned round %d times in %s, %v.",
				w.When(swings.Since), order(a.Move), swings.Count, text.Span(swings.Until.At-swings.Since.At), by),
			Remedy:     "Lower the gains of the position and velocity regulators, and look for play between the motor and its encoder or load.",
			Assumption: assumed(e.Setting),
		}
	})
}

func (w *servos) readCurrent(e *machine.Event) {
	const smoothing = 16
	a := e.Axis
	isTorque := func(r role.Role) bool { return r == role.ActualTorque }
	if a == nil || a.Move == nil || e.Setting != w.axes.Of(a.Serial).current && !e.Setting.MayBe(isTorque) {
		return
	}
	state, current := w.axes.Of(a.Serial), math.Abs(float64(e.Setting.Read.Value))
	state.current, state.mostCurrent = e.Setting, max(state.mostCurrent, current)
	switch {
	case !a.Motion.KeepsItsSpeed():
	case state.usualCurrent == 0:
		state.usualCurrent = current
	default:
		state.usualCurrent += (min(current, 2*state.usualCurrent) - state.usualCurrent) / smoothing
	}
	w.checkSag(e)
}

func (w *servos) checkSag(e *machine.Event) {
	a := e.Axis
	if a == nil {
		return
	}
	sag, hasLasted := a.Motion.Sag()
	if !hasLasted || w.axes.Of(a.Serial).sagged == sag.Since {
		return
	}
	state := w.axes.Of(a.Serial)
	torque := state.current
	if torque == nil || !torque.Read.After(sag.Since) {
		*w.unweighed.Of(a.Serial) = sag
		return
	}
	current, limit := math.Abs(float64(torque.Read.Value)), a.Value(role.RunCurrent)
	// With no limit to go by, it is a current that stays at its highest, and far above the usual.
	seemsAtLimit := !limit.Known() && state.usualCurrent > 0 && current >= 2*state.usualCurrent && current >= nearlyAll*state.mostCurrent
	*w.unweighed.Of(a.Serial) = motion.Sag{}
	if !seemsAtLimit && !drawsItsLimit(a, torque) {
		if !limit.Known() && state.usualCurrent == 0 {
			*w.unweighed.Of(a.Serial) = sag
		}
		return
	}
	state.sagged = sag.Since
	w.Tell(overload, findings.OfAxis(a), []machine.Moment{sag.Since, sag.Until}, func() findings.Story {
		t := findings.Story{
			Text: findings.Say("ran at a speed of %.0f where %.0f was ordered%v, for %s or more, with its current at %.0f.",
				sag.Speed, sag.Ordered, w.When(sag.Since), text.Span(sag.Until.At-sag.Since.At), current),
			Remedy:     "Look for what loads or brakes the axis. If the load is right and the motor can take it, raise the current limit, or lower the speed.",
			Assumption: assumed(torque, a.Setting(role.ActualVelocity)),
		}
		if seemsAtLimit {
			t.Text = t.Text.Then(" It usually draws %.0f.", state.usualCurrent)
			t.Assumption = findings.Say("that is its current limit, which the capture does not show")
		} else {
			t.Text = t.Text.Then(" Its limit is %d.", limit.Value)
		}
		return t
	})
}

func (w *servos) cover(c *findings.Coverage) {
	for _, m := range w.Modules() {
		for _, a := range m.Axes() {
			if sag := w.unweighed.Find(a.Serial); sag != nil && sag.Since.Happened() && a.IsServo() {
				c.Lacks(m, fmt.Sprintf("why %s ran at %.0f and not at %.0f", m.AxisTitle(a.Number), sag.Speed, sag.Ordered), "the capture does not show both its current and the limit of that")
			}
		}
	}
}
