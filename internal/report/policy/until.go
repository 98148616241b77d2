package policy

import (
	"iter"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/output/fields"
)

// until is what lifts a rule's forbid.
type until struct {
	match condition
	lifts map[target]lift
	// atStart says by axis whether a rule over moves was lifted when the latest move began.
	atStart machine.Per[answer]
}

func newUntil(match condition) *until { return &until{match: match, lifts: map[target]lift{}} }

// target is an axis, or with decode.None a whole module.
type target struct {
	module *machine.Module
	axis   int
}

// lift is the request or move that met an until, or that may have.
type lift struct {
	machine.Moment
	matches, taken answer
	byHoming       bool
}

var (
	notTaken = fields.Lack{Why: "the request that would lift it drew no reply", Remedy: fields.Unanswered.Remedy}
	unheard  = fields.Lack{Why: "the request that would lift it may have been lost", Remedy: captureAgain}
)

// follow looks for what lifts a rule.
func (p *Policy) follow(step *machine.Step) {
	for _, r := range p.judged {
		if r.until != nil {
			p.followRule(r, step)
		}
	}
}

func (p *Policy) followRule(r *rule, step *machine.Step) {
	for _, e := range step.Events {
		switch {
		case e.Kind == machine.MoveBegan && r.isOverMoves():
			p.liftByMove(r, e.Axis)
		case e.Kind == machine.HomingEnded && e.Move.Aborted:
			r.until.abort(e)
		case e.Kind == machine.TrackLost:
			p.note(r.until, target{e.Module, decode.None}, lift{Moment: step.Bus.Now.Moment, matches: maybe(unheard), taken: yes})
		}
	}
	row := step.Row
	switch {
	case r.isOverMoves(), row == nil || !row.HasOperands || !row.Intact():
	case row.Kind == decode.Request:
		p.lift(r, step)
	case step.IsLateReply():
		r.until.settle(target{step.Module, row.Axis}, step)
	}
}

// wasTaken says whether a module carried a request out.
func wasTaken(step *machine.Step) answer {
	switch step.Fate() {
	case machine.Rejected:
		return no
	case machine.Awaited, machine.Presumed:
		return maybe(notTaken)
	}
	return yes
}

func (p *Policy) lift(r *rule, step *machine.Step) {
	row := step.Row
	l := lift{Moment: step.Bus.Now.Moment, taken: wasTaken(step), byHoming: row.Opcode == decode.RFS}
	if l.taken == no {
		return
	}
	l.matches = p.ask(r, r.until.match, row, step)
	if l.matches == no {
		return
	}
	for _, m := range step.Modules {
		a := m.Axis(row.Axis)
		wasAborted := a != nil && a.Move != nil && a.Move.Aborted
		if !l.byHoming || !wasAborted {
			p.note(r.until, target{m, row.Axis}, l)
		}
	}
}

// note keeps a lift, unless a sure one holds already.
func (p *Policy) note(u *until, at target, l lift) {
	_, known := u.lifts[at]
	if u.holds(at) != yes && (known || p.room(targetCost)) {
		u.lifts[at] = l
	}
}

// abort takes back what a reference search seemed to lift.
func (u *until) abort(e machine.Event) {
	at := target{e.Module, e.Axis.Number}
	l := u.lifts[at]
	if l.byHoming && l.Frame >= e.Move.Start.Frame {
		u.lifts[at] = lift{}
	}
}

// settle takes a late reply.
func (u *until) settle(at target, reply *machine.Step) {
	l, known := u.lifts[at]
	if known && l.Frame == reply.Row.Answers {
		l.taken = wasTaken(reply)
		u.lifts[at] = l
	}
}

// holds says whether until was met for a target, and no restart has undone that.
func (u *until) holds(at target) answer {
	l := u.lifts[at]
	if !l.Happened() || at.module.Restart.Undid(l.Moment) {
		return no
	}
	return l.matches.and(l.taken)
}

// isLifted says whether until holds for each of some axes.
// A request with no axis, such as an output, lifts it for the whole module.
func (u *until) isLifted(m *machine.Module, motors iter.Seq[int]) answer {
	whole := u.holds(target{m, decode.None})
	if gap := m.Bus.Gap; gap.Happened() && !m.Restart.Undid(gap) {
		whole = whole.or(maybe(unheard)) // also for a module that is first heard after the gap
	}
	each, axes := yes, 0
	for axis := range motors {
		each = each.and(u.holds(target{m, axis}))
		axes++
	}
	if axes == 0 {
		return whole
	}
	return whole.or(each)
}
