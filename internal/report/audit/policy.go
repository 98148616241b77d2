package audit

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
	"github.com/tmclsniff/tmclsniff/internal/output/fields"
	"github.com/tmclsniff/tmclsniff/internal/output/filter"
	"github.com/tmclsniff/tmclsniff/internal/output/moves"
)

// Policy is a set of rules over requests and moves.
type Policy struct {
	Hints      []string // about rules that may match less than was meant
	rules      []*rule
	judged     []*rule            // those, and their twins
	hidden     machine.Per[int64] // by axis, the request of its latest move if the filter kept that out
	actsAlone  machine.Per[bool]  // by module, as of its latest request
	budget     *machine.Budget
	overflow   bool
	sawRequest bool
	sawMove    bool  // one that the filter let through
	sawHidden  bool  // and one that it did not
	failure    error // of an expression
}

// Violation is a broken rule.
type Violation struct {
	Rule   string   `json:"rule"`
	Count  int64    `json:"count"`
	Frames []int64  `json:"frames"`
	cases  []breach // the first ones
}

// breach is one request or move that broke a rule.
type breach struct {
	frame int64
	what  string
}

// Unjudged is a rule that some requests or moves may have broken.
type Unjudged struct {
	Rule   string `json:"rule"`
	Count  int64  `json:"count"`
	Frame  int64  `json:"frame"` // of the first, which the rest is about
	Why    string `json:"why"`
	Remedy string `json:"remedy"`
	noun   string // for what Count counts
}

type rule struct {
	Violation
	unjudged Unjudged
	awaited  []int64 // the latest unjudged requests whose reply may yet come
	match    condition
	until    *until // or nil
	limit    *limit // or nil
	// A recording gives its names one by one, so only the end shows whether the
	// rule's names exist. Its twin judges the same traffic as if they did not.
	twin   *rule // or nil if it uses no names
	isTwin bool
}

// condition is an expression over either requests or moves.
type condition struct {
	*filter.Expression
	requests    *filter.Filter
	moves       *filter.Over[*moves.Move]
	hasUserUnit bool
}

func (r *rule) isOverMoves() bool { return r.match.moves != nil }

func (r *rule) conditions() []condition {
	if r.until == nil {
		return []condition{r.match}
	}
	return []condition{r.match, r.until.match}
}

// answer is yes, no, or that the capture cannot tell.
type answer struct {
	yes   bool
	doubt fields.Lack // then yes does not count
}

var yes, no = answer{yes: true}, answer{}

func maybe(why fields.Lack) answer { return answer{doubt: why} }

func (a answer) and(b answer) answer {
	switch {
	case a == no || b == no:
		return no
	case a == yes:
		return b
	}
	return a
}

func (a answer) or(b answer) answer { return a.not().and(b.not()).not() }

func (a answer) not() answer {
	if a.doubt.Any() {
		return a
	}
	return answer{yes: !a.yes}
}

func circumstances(step *machine.Step) fields.Circumstances {
	row, bus := step.Row, step.Bus
	// A reset draws no reply in any case, and nor does a secondary address.
	wouldReply := row.Opcode < tmcl.FirstControlCommand && step.Module != nil && step.Module.Address == row.Address
	return fields.Circumstances{
		Tick:       bus.Tick(),
		Stepped:    bus.Stepped.Happened(),
		Suppressed: wouldReply && row.Outcome == decode.Excused,
	}
}

// ask holds an expression of a rule against a request.
func (p *Policy) ask(r *rule, c condition, request *dissect.Row, step *machine.Step) answer {
	given := circumstances(step)
	given.UnknownNames, given.UserUnit = r.isTwin, c.hasUserUnit
	matches, doubt, err := c.requests.Judge(request, given)
	if err != nil {
		p.failure = cmp.Or(p.failure, fmt.Errorf("the rule %q: %w", r.Rule, err))
		return no
	}
	return r.answer(matches, doubt)
}

func (r *rule) answer(matches bool, doubt filter.Doubt) answer {
	// A rule such as !(status == 100) means to catch a reply that never came.
	if !doubt.Any() || matches && doubt.Lack == fields.Unanswered {
		return answer{yes: matches}
	}
	if r.unjudged.Count == 0 || r.isOverMoves() { // only the first is told, and a move may be judged after a later one
		doubt.Why = "it needs the field " + doubt.Field + ", and " + doubt.Why
	}
	return maybe(doubt.Lack)
}

// watch takes every step, whatever the filter.
func (p *Policy) watch(step *machine.Step) {
	if row := step.Row; row != nil && row.Kind == decode.Request {
		p.sawRequest = p.sawRequest || row.HasOperands && !row.IsProbe()
	}
	p.watchMoves(step)
	p.follow(step)
}

// check takes a step that the filter lets through.
func (p *Policy) check(step *machine.Step) error {
	row := step.Row
	if row.Kind != decode.Request {
		p.checkLate(step)
		return p.failure
	}
	p.overflow = p.overflow || len(step.Modules) == 0
	p.admitMoves(step)
	p.checkUnseen(step)
	for _, r := range p.judged {
		if !r.isOverMoves() {
			p.countRequest(r, p.breaks(r, step), row)
		}
	}
	return p.failure
}

// checkLate judges a request anew, now that its reply has come.
func (p *Policy) checkLate(step *machine.Step) {
	request, frame := *step.Row, *step.Row.Frame
	frame.Kind, frame.N = decode.Request, frame.Answers
	request.Frame = &frame
	for _, r := range p.judged {
		at := slices.Index(r.awaited, frame.N)
		if at < 0 {
			continue
		}
		r.awaited = slices.Delete(r.awaited, at, at+1)
		r.unjudged.Count--
		if r.unjudged.Frame == frame.N && len(r.awaited) > 0 {
			r.unjudged.Frame = r.awaited[0]
		}
		p.countRequest(r, p.ask(r, r.match, &request, step), &request)
	}
}

func (p *Policy) breaks(r *rule, step *machine.Step) answer {
	matches := p.ask(r, r.match, step.Row, step)
	if matches == no || r.until == nil && r.limit == nil {
		return matches
	}
	broken := no
	for _, m := range step.Modules {
		if r.limit != nil {
			broken = broken.or(p.exceeds(r.limit, m.Serial, m.Bus, m.Bus.Now, matches))
		} else {
			broken = broken.or(matches.and(r.until.isLifted(m, machine.Motors(step.Row)).not()))
		}
	}
	return broken
}

func (p *Policy) countRequest(r *rule, broken answer, row *dissect.Row) {
	isPlain := r.until == nil && r.limit == nil
	if broken.doubt.Any() && isPlain && mayBeRefused(row) {
		r.awaited = append(r.awaited[max(0, len(r.awaited)-maxUndos):], row.N)
	}
	p.count(r, broken, row.N, func() string { return describeRequest(row) })
}

func describeRequest(row *dissect.Row) string {
	what := fmt.Sprintf("%s to address %d", row.Text, row.Address)
	if row.Name() != "" {
		what += " (" + string(row.Meaning) + ")"
	}
	return what
}

// How many breaches are described, for one rule and for all.
const (
	mostCasesEach = 100
	mostCases     = 10 * mostRules
)

// count takes the verdict on the request or move at a frame.
func (p *Policy) count(r *rule, broken answer, frame int64, describe func() string) {
	switch {
	case broken == no:
	case broken == yes:
		r.Count++
		r.keep(frame, describe, min(mostCasesEach, mostCases/len(p.rules)))
	case r.unjudged.Count == 0, r.isOverMoves() && frame < r.unjudged.Frame:
		r.unjudged = Unjudged{Count: r.unjudged.Count + 1, Frame: frame, Why: broken.doubt.Why, Remedy: broken.doubt.Remedy}
	default:
		r.unjudged.Count++
	}
}

// keep notes a breach if it is among the earliest. Moves end in another order than they begin.
func (v *Violation) keep(frame int64, describe func() string, most int) {
	at := sort.Search(len(v.cases), func(i int) bool { return v.cases[i].frame > frame })
	if at == most {
		return
	}
	v.cases = slices.Insert(v.cases[:min(len(v.cases), most-1)], at, breach{frame, describe()})
	v.Frames = v.Frames[:0]
	for _, c := range v.cases[:min(len(v.cases), maxFrames)] {
		v.Frames = append(v.Frames, c.frame)
	}
}

// targetCost is what a rule takes of the machine's budget for a module or an axis.
const targetCost = 256

func (p *Policy) room(cost int) bool {
	p.overflow = p.overflow || !p.budget.Take(cost)
	return !p.overflow
}
