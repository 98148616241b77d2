package policy

import (
	"fmt"
	"slices"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/output/fields"
	"github.com/tmclsniff/tmclsniff/internal/output/moves"
)

var (
	byProgram = fields.Lack{
		Why:    "the module moves by itself, so not all of its moves are on the bus",
		Remedy: "Write the rule for the request that starts its program",
	}
	byOtherMeans = fields.Lack{
		Why:    "that request may set an axis in motion, and does not show how",
		Remedy: `Write the rule for such requests, without "over: moves"`,
	}
	inOtherMode = fields.Lack{
		Why:    "the order moves the axis only in a mode that it may not have been in",
		Remedy: "Let the host read the position twice after such an order",
	}
)

// watchMoves judges the moves that a step ended.
func (p *Policy) watchMoves(step *machine.Step) {
	for _, e := range step.Events {
		switch {
		case e.Kind == machine.MoveBegan:
			*p.hidden.Of(e.Axis.Serial) = e.Move.Start.Frame
		case e.Kind != machine.MoveEnded || e.Move.Refused:
		case *p.hidden.Of(e.Axis.Serial) == e.Move.Start.Frame:
			p.sawHidden = true
		default:
			p.sawMove = true
			p.awaitListing(e.Move)
		}
	}
	for _, move := range step.Listed {
		isIt := func(e endedMove) bool { return e.axis == move.Axis && e.frame == move.Start.Frame }
		if at := slices.IndexFunc(p.ended, isIt); at >= 0 {
			p.checkMove(move, p.ended[at].lifted)
			p.ended = slices.Delete(p.ended, at, at+1)
		}
	}
}

// endedMove is a move whose failure the findings may yet take back.
type endedMove struct {
	axis   *machine.Axis
	frame  int64
	lifted []answer // for each rule, as the move began
}

func (p *Policy) awaitListing(move *machine.Move) {
	if !slices.ContainsFunc(p.rules, (*rule).isOverMoves) {
		return
	}
	e := endedMove{axis: move.Axis, frame: move.Start.Frame, lifted: make([]answer, len(p.judged))}
	for i, r := range p.judged {
		if r.until != nil {
			e.lifted[i] = *r.until.atStart.Of(move.Axis.Serial)
		}
	}
	p.ended = append(p.ended, e)
}

// admitMoves takes a request that the filter lets through, and with it the moves that it began.
func (p *Policy) admitMoves(step *machine.Step) {
	for _, e := range step.Events {
		if e.Kind == machine.MoveBegan {
			*p.hidden.Of(e.Axis.Serial) = 0
		}
	}
}

// checkUnseen judges the motion that a request lets happen with no move of its own.
func (p *Policy) checkUnseen(step *machine.Step) {
	for _, m := range step.Modules {
		actedAlone := p.actsAlone.Of(m.Serial)
		switch {
		case m.ActsAlone() && !*actedAlone:
			p.checkAnyMove(m, byProgram)
		case step.Has(machine.MayHaveMoved):
			p.checkAnyMove(m, byOtherMeans)
		}
		*actedAlone = m.ActsAlone()
	}
}

func (p *Policy) checkAnyMove(m *machine.Module, why fields.Lack) {
	for _, r := range p.judged {
		if !r.isOverMoves() {
			continue
		}
		broken := maybe(why).and(r.askMove(r.match, moves.Unseen(m, why), m.Bus))
		p.count(r, broken, m.Bus.Now.Frame, nil)
	}
}

func (p *Policy) checkMove(move *machine.Move, lifted []answer) {
	weighed, serial, bus := moves.Weigh(move), move.Axis.Serial, move.Axis.Module.Bus
	for i, r := range p.judged {
		if !r.isOverMoves() {
			continue
		}
		broken := r.askMove(r.match, weighed, bus)
		if move.Doubtful {
			broken = broken.and(maybe(inOtherMode))
		}
		switch {
		case broken == no:
		case r.limit != nil:
			broken = p.exceeds(r.limit, serial, bus, move.Start, broken)
		case r.until != nil:
			broken = broken.and(lifted[i].not())
		}
		p.count(r, broken, weighed.N, func() breach { return breach{frame: weighed.N, what: describeMove(move, weighed)} })
	}
}

// askMove holds an expression of a rule against a move.
func (r *rule) askMove(c condition, move *moves.Move, bus *machine.Bus) answer {
	given := fields.Circumstances{Tick: bus.Tick(), Stepped: bus.Stepped.Happened(), UnknownNames: r.ignoresNames}
	matches, doubt, err := c.moves.Judge(move, given)
	if err != nil {
		return maybe(fields.Lack{Why: err.Error(), Remedy: "Mend the rule's expression"})
	}
	return answerOf(matches, doubt)
}

// liftByMove takes the start of a move, by which the one before it has ended.
// A restart during the move does not make it one that was forbidden.
func (p *Policy) liftByMove(r *rule, a *machine.Axis) {
	u, m := r.until, a.Module
	at := target{m, a.Number}
	if before := a.Previous(); before != nil && !before.Refused && u.holds(at) != yes {
		matches := r.askMove(u.match, moves.Weigh(before), m.Bus)
		if matches != no {
			p.note(u, at, lift{Moment: before.Start.Moment, matches: matches, taken: yes})
		}
	}
	isLifted := u.isLifted(m, slices.Values([]int{a.Number}))
	if m.ActsAlone() {
		isLifted = isLifted.or(maybe(byProgram))
	}
	*u.atStart.Of(a.Serial) = isLifted
}

// describeMove returns such as "the move of X at address 1 to 20 mm (no end seen)".
func describeMove(move *machine.Move, m *moves.Move) string {
	a := move.Axis
	noun := "move"
	switch move.Kind {
	case machine.Rotation:
		noun = "rotation"
	case machine.Homing:
		noun = "homing run"
	}
	what := fmt.Sprintf("the %s of %s at address %d", noun, a.Module.AxisTitle(a.Number), m.Address)
	if m.Target != nil {
		what += " to " + a.Place(*m.Target)
	}
	end := moves.Verdict(move)
	switch {
	case m.EndN == 0 && move.UnderWay.At > move.Start.At:
		end = "still under way after " + text.Span(move.UnderWay.At-move.Start.At)
	case m.EndN == 0:
		end = "no end seen"
	case m.Duration > 0:
		end += fmt.Sprintf(", as frame %d shows after %s", m.EndN, text.Span(m.Duration))
	default:
		end += fmt.Sprintf(", as frame %d shows", m.EndN)
	}
	return what + " (" + end + ")"
}
