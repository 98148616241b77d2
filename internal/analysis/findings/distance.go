package findings

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

// checkDistance watches for a move of more than half the position counter's
// range. The module takes the shorter way round, which is the other way.
func (b *bus) checkDistance(e *machine.Event) {
	move, r := e.Move, b.step.Row
	distance, known := meantDistance(move)
	longest := e.Axis.LongestMove()
	if !known || max(distance, -distance) <= longest || e.Module.Model == nil {
		return
	}
	if slices.Contains(r.Findings, reversedValue.code) || slices.Contains(r.Findings, outOfRange.code) { // which says more
		return
	}
	b.raise(ofModule(tooFar, e.Module), r).note(int64(e.Axis.Number), func() string {
		return fmt.Sprintf("%s goes a distance of %d, and the limit is %d", r.Text, distance, longest)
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

var tooFar = &rule{code: "out-of-range", explain: func(t *tally) (string, string) {
	return t.subject() + " was told to move further than half the range of its position counter (" + t.seen("request") + "): " +
			t.detail() + ". It then takes the shorter way round, so the motor runs the wrong way.",
		"Split the move into shorter ones, or use fewer microsteps."
}}

// checkTravel watches for a move to beyond the travel that a machine file gives.
func (b *bus) checkTravel(e *machine.Event) {
	labels, move := e.Module.Labels.Axis(e.Axis.Number), e.Move
	isAsked := move.Kind == machine.Absolute && move.Asked.Known() // on the wire, even if no reply came
	if labels.Travel == nil || !move.Kind.HasTarget() || move.Target.Certainty < machine.Likely && !isAsked {
		return
	}
	target, slack := labels.Unit.Of(move.Target.Value), labels.Unit.Of(1)/2 // a host rounds to counts
	if target >= labels.Travel[0]-slack && target <= labels.Travel[1]+slack {
		return
	}
	k := ofModule(beyondTravel, e.Module)
	k.axis = e.Axis
	b.tell(k, nil, func() tale {
		travel := strings.TrimSpace(fmt.Sprint(labels.Travel[0], " to ", labels.Travel[1], " ", labels.Unit.Name))
		t := tale{
			story: fmt.Sprintf("was sent to %s%s, beyond its travel of %s. The order was %s at frame %d.",
				labels.Unit.Format(move.Target.Value), b.when(b.Now.Moment), travel, move.Request, move.Start.Frame),
			remedy: "Keep the host's targets within the travel, and check that the axis was homed. If the target is right, correct the machine file.",
		}
		if !isAsked && !move.Target.IsSure() {
			t.assumption = "the relative move counted from where the axis stood"
		}
		return t
	})
}

var beyondTravel = storyRule("out-of-range")
