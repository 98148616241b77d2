package command

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

// checkDistance watches for a move of more than half the position counter's
// range. The module takes the shorter way round, which is the other way.
func (w *mistakes) checkDistance(e *machine.Event) {
	move, r := e.Move, w.Step.Row
	distance, known := meantDistance(move)
	longest := e.Axis.LongestMove()
	if !known || max(distance, -distance) <= longest || e.Module.Model == nil {
		return
	}
	if slices.Contains(r.Findings, reversedValue.Code) || slices.Contains(r.Findings, outOfRange.Code) { // which says more
		return
	}
	w.Hit(tooFar, findings.OfModule(e.Module)).Note(int64(e.Axis.Number), func() findings.Phrase {
		return findings.Say("%s goes a distance of %d, and the limit is %d", string(r.Text), distance, longest)
	})
}

// meantDistance returns how far the host means a move to go.
func meantDistance(move *machine.Move) (distance int64, known bool) {
	switch {
	case !move.Kind.HasTarget():
		return 0, false
	case move.Kind == machine.Relative:
		return move.Asked.Value, move.Asked.Known()
	}
	return move.Target.Value - move.From.Value, move.Target.Known() && move.From.Certainty >= machine.Likely
}

var tooFar = &findings.Rule{Code: "out-of-range", Say: func(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("%s was told to move further than half the range of its position counter (%v): %v. "+
			"It then takes the shorter way round, so the motor runs the wrong way.", t.Title(), t.Seen("request"), t.AllDetails()),
		"Split the move into shorter ones, or use fewer microsteps."
}}

// checkTravel watches for a move to beyond the travel that a machine file gives.
func (w *mistakes) checkTravel(e *machine.Event) {
	labels, move := e.Module.Labels.Axis(e.Axis.Number), e.Move
	isAsked := move.Kind == machine.Absolute && move.Asked.Known() // on the wire, even if no reply came
	if labels.Travel == nil || !move.Kind.HasTarget() || move.Target.Certainty < machine.Likely && !isAsked {
		return
	}
	target, slack := labels.Unit.Of(move.Target.Value), labels.Unit.Of(1)/2 // a host rounds to counts
	if target >= labels.Travel[0]-slack && target <= labels.Travel[1]+slack {
		return
	}
	w.Tell(beyondTravel, findings.OfAxis(e.Axis), nil, func() findings.Story {
		travel := strings.TrimSpace(fmt.Sprint(labels.Travel[0], " to ", labels.Travel[1], " ", labels.Unit.Name))
		t := findings.Story{
			Text: findings.Say("was sent to %s%v, beyond its travel of %s. The order was %s at %v.",
				labels.Unit.Format(move.Target.Value), w.When(w.Now.Moment), travel, move.Request, findings.Frame(move.Start.Frame)),
			Remedy: "Keep the host's targets within the travel, and check that the axis was homed. If the target is right, correct the machine file.",
		}
		if !isAsked && !move.Target.IsSure() {
			t.Assumption = findings.Say("the relative move counted from where the axis stood")
		}
		return t
	})
}

var beyondTravel = &findings.Rule{Code: "out-of-range"}
