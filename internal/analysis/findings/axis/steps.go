package axis

import (
	"math"
	"slices"
	"sync"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/analysis/motion"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// steps tells of the slips that the encoder shows against the step counter.
type steps struct {
	*findings.Bus
	supplies *supplies
	axes     machine.Per[slips]
}

// slips is the evidence on one axis.
type slips struct {
	latest *motion.Slip
	// mayBeSought means that the shaft stayed behind by much of the way, as against a stop.
	mayBeSought bool
	// open holds those since the shaft last followed a move, whose cause may yet be read. The last is the latest's.
	open []*findings.Incident
}

var lostSteps = &findings.Rule{Code: "lost-steps", ExplainedBy: hasCause}

func watchSteps(b *findings.Bus, supplies *supplies) {
	w := &steps{Bus: b, supplies: supplies}
	watchPositions := sync.OnceFunc(func() { b.OnRead(w.read, role.ActualPosition, role.PositionReached) })
	b.OnRead(func(e *machine.Event) {
		if e.Axis != nil && !e.Axis.IsServo() {
			watchPositions()
			w.axes.Of(e.Axis.Serial)
			w.read(e)
		}
	}, role.EncoderPosition)
	b.On(w.written, machine.SettingWritten)
	b.On(w.began, machine.MoveBegan)
}

func (w *steps) began(e *machine.Event) {
	s, previous := w.axes.Find(e.Axis.Serial), e.Axis.Previous()
	if s == nil || previous == nil {
		return
	}
	if len(s.open) > 0 && s.latest.Verdict != motion.Unconfirmed && previous.Start.After(s.latest.After.At) {
		w.settle(s, 0)
	}
}

func (w *steps) settle(s *slips, keep int) {
	for len(s.open) > keep {
		w.Settle(s.open[0])
		s.open = slices.Delete(s.open, 0, 1)
	}
}

// written takes a new origin. A host that runs into a stop to find that loses steps on purpose.
func (w *steps) written(e *machine.Event) {
	if e.Axis == nil || e.Setting.Role() != role.ActualPosition || e.Axis.WroteCopy {
		return
	}
	s := w.axes.Find(e.Axis.Serial)
	if s != nil && len(s.open) > 0 && s.mayBeSought && w.Now.At-s.latest.After.At.At <= originWithin {
		w.Retract(s.open[len(s.open)-1])
	}
}

func (w *steps) read(e *machine.Event) {
	if e.Axis == nil {
		return
	}
	a, s := e.Axis, w.axes.Find(e.Axis.Serial)
	slip := a.Motion.Encoder.Slip
	switch {
	case s == nil || slip == nil:
	case slip != s.latest:
		s.latest = slip
		w.raise(a, s)
	case len(s.open) == 0 || s.open[len(s.open)-1].FirstFrame() != slip.Before.At.Frame:
	case slip.Verdict == motion.Play:
		w.Retract(s.open[len(s.open)-1])
	case slip.Verdict == motion.Lost && !s.open[len(s.open)-1].Shown:
		w.confirm(a, s)
	}
}

func (w *steps) raise(a *machine.Axis, s *slips) {
	slip := s.latest
	failedSince := func(move *machine.Move) bool {
		return move != nil && move.Failed() && move.Failure.Code != lostSteps.Code && move.Failure.At.After(slip.Before.At)
	}
	if len(a.Faults()) > 0 || failedSince(a.Move) || failedSince(a.Previous()) || w.supplies.deadAt(a.Module) != nil {
		return // that says why
	}
	const muchOfTheWay = 0.2
	way := slip.After.Counter - slip.Before.Counter
	s.mayBeSought = slip.Steps == 0 || -slip.Steps/way >= muchOfTheWay
	in := w.Open(lostSteps, findings.OfAxis(a))
	w.Cite(in, slip.Before.At, slip.After.At)
	s.open = append(s.open, in)
	w.settle(s, mostTries)
	isOnlyMove := a.Previous() == nil || slip.Before.At.After(a.Previous().Start.Moment) // since the reads before
	if move := a.Move; isOnlyMove && (move.Open() && !move.Failed() || awaitsLook(move)) {
		w.Blame(in, move)
		in.OpenUntil(w.Now.At + originWithin)
	}
	in.Story = w.tell(a, slip)
	if slip.Verdict == motion.Lost || !slip.IsAfterTurn {
		w.Show(in)
	}
}

func (w *steps) confirm(a *machine.Axis, s *slips) {
	in := s.open[len(s.open)-1]
	in.Assumption = assumed(a.Setting(role.EncoderPosition))
	w.Show(in)
}

func (w *steps) tell(a *machine.Axis, slip *motion.Slip) findings.Story {
	before, after := slip.Before, slip.After
	story, assumption := findings.Say("lost steps"), assumed(a.Setting(role.EncoderPosition))
	if steps := int64(math.Round(math.Abs(slip.Steps))); steps > 0 {
		story = findings.Say("lost about %d steps", steps)
		if a.UserUnit().Name != "" {
			story = story.Then(" (%s)", a.Place(steps))
		}
	}
	story = story.Then("%v: its counter stood at %.0f and its encoder at %.0f (%v), after %.0f and %.0f (%v).", w.When(after.At),
		after.Counter, after.Encoder, findings.Frame(after.At.Frame), before.Counter, before.Encoder, findings.Frame(before.At.Frame))
	switch {
	case slip.Scale == 0:
		assumption = assumption.Or(findings.Say("the encoder is fitted, and makes at most a few counts a step"))
	case slip.Verdict == motion.Unconfirmed && slip.IsAfterTurn:
		assumption = assumption.Or(findings.Say("it is no backlash, which a move the other way would show"))
		fallthrough
	default:
		story = story.Then(" Until then the ratio of its encoder to its counter was %.3g.", slip.Scale)
	}
	if a.Move != nil {
		story = story.Then(" The last order was %v.", order(a.Move))
	}
	return findings.Story{
		Text:       story.Then(" The counter, and so the position reached flag, no longer says where the shaft is."),
		Assumption: assumption,
		Remedy:     "Lower the speed or the acceleration, raise the run current, or find what binds. Check the encoder's coupling too, and home the axis again.",
	}
}
