// Package policy checks the requests and moves of a capture against a user's rules.
//
// A rule holds only on evidence: where the capture cannot tell, the verdict says so.
package policy

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
	"github.com/tmclsniff/tmclsniff/internal/output/fields"
	"github.com/tmclsniff/tmclsniff/internal/output/filter"
	"github.com/tmclsniff/tmclsniff/internal/output/moves"
	"github.com/tmclsniff/tmclsniff/internal/report/coverage"
)

// Policy is a set of rules over requests and moves.
type Policy struct {
	Hints      []string // about rules that may match less than was meant
	rules      []*rule
	judged     []*rule            // those, and their nameless forms
	hidden     machine.Per[int64] // by axis, the request of its latest move if the filter kept that out
	ended      []endedMove
	actsAlone  machine.Per[bool] // by module, as of its latest request
	coverage   coverage.Coverage
	awaited    machine.Queue[judgment]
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
	shown analysis.Mentions // by what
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
	match    condition
	until    *until // or nil
	limit    *limit // or nil
	// A recording gives its names one by one, so only the end shows whether the
	// rule's names exist. Its nameless form judges the same traffic as if they did not.
	nameless     *rule // or nil if it uses no names
	ignoresNames bool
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
	doubt filter.Doubt // then yes does not count
}

var yes, no = answer{yes: true}, answer{}

func maybe(why fields.Lack) answer { return answer{doubt: filter.Doubt{Lack: why}} }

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
	given.UnknownNames, given.UserUnit = r.ignoresNames, c.hasUserUnit
	matches, doubt, err := c.requests.Judge(request, given)
	if err != nil {
		p.failure = cmp.Or(p.failure, fmt.Errorf("the rule %q: %w", r.Rule, err))
		return no
	}
	return answerOf(matches, doubt)
}

func answerOf(matches bool, doubt filter.Doubt) answer {
	// A rule such as !(status == 100) means to catch a reply that never came.
	if !doubt.Any() || matches && doubt.Lack == fields.Unanswered {
		return answer{yes: matches}
	}
	return answer{doubt: doubt}
}

// why says what keeps the capture from telling.
func (a answer) why() string {
	if a.doubt.Field == "" {
		return a.doubt.Why
	}
	return "it needs the field " + a.doubt.Field + ", and " + a.doubt.Why
}

// Recall takes a step from before the window. It breaks no rule, but may lift one, as homing does.
func (p *Policy) Recall(step *machine.Step) { p.follow(step) }

// Watch takes every later step: a filter hides no loss, and no restart, from a policy.
func (p *Policy) Watch(step *machine.Step) {
	p.coverage.Watch(step)
	if row := step.Row; row != nil && row.Kind == decode.Request {
		p.sawRequest = p.sawRequest || row.HasOperands && !row.IsProbe()
	}
	p.watchMoves(step)
	p.follow(step)
}

// Add takes the row of the machine's latest step, if the filter lets it through.
func (p *Policy) Add(row *dissect.Row) error {
	step := p.coverage.Machine.Step()
	if !p.coverage.Admit(step) {
		return nil
	}
	if row.Kind != decode.Request {
		p.checkLate(step)
		return p.failure
	}
	p.overflow = p.overflow || len(step.Modules) == 0
	p.admitMoves(step)
	p.checkUnseen(step)
	for _, r := range p.judged {
		if !r.isOverMoves() {
			p.checkRequest(r, step)
		}
	}
	return p.failure
}

// End says that the input is over, and why if that was early.
func (p *Policy) End(shortfall string) {
	p.coverage.End(shortfall)
	p.awaited.Close()
	p.countSettled()
}

// judgment is a rule's answer on a request, which a late reply may yet change.
type judgment struct {
	rule   *rule
	broken answer
	breach breach
}

func (p *Policy) checkRequest(r *rule, step *machine.Step) {
	broken, row := p.breaks(r, step), step.Row
	isPlain := r.until == nil && r.limit == nil
	if broken.doubt.Any() && isPlain && step.Fate() == machine.Awaited {
		*p.awaited.Add(step) = judgment{r, broken, breach{frame: row.N}}
		p.countSettled()
		return
	}
	p.count(r, broken, row.N, func() breach { return requestBreach(row) })
}

// checkLate judges a request whose reply has come after all.
func (p *Policy) checkLate(step *machine.Step) {
	request, frame := *step.Row, *step.Row.Frame
	frame.Kind, frame.N = decode.Request, frame.Answers
	request.Frame = &frame
	for j := range p.awaited.AnsweredBy(step) {
		j.broken, j.breach = p.ask(j.rule, j.rule.match, &request, step), requestBreach(&request)
	}
	p.awaited.Settle(step)
}

// countSettled counts a refused request too, since a rule is about what the host asks.
func (p *Policy) countSettled() {
	for j, _ := p.awaited.Next(); j != nil; j, _ = p.awaited.Next() {
		p.count(j.rule, j.broken, j.breach.frame, func() breach { return j.breach })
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

func requestBreach(row *dissect.Row) breach {
	b := breach{frame: row.N, what: fmt.Sprintf("%s to address %d", row.Text, row.Address)}
	if row.Name() != "" {
		b.what += " (" + string(row.Meaning) + ")"
		b.shown = analysis.MentionsOf(row)
	}
	return b
}

// How many breaches are described, for one rule and for all.
const (
	mostCasesEach = 100
	mostCases     = 10 * mostRules
)

// maxFrames is how many frames a violation lists.
const maxFrames = 5

// count takes the verdict on the request or move at a frame.
func (p *Policy) count(r *rule, broken answer, frame int64, describe func() breach) {
	switch {
	case broken == no:
	case broken == yes:
		r.Count++
		r.keep(frame, describe, min(mostCasesEach, mostCases/len(p.rules)))
	case r.unjudged.Count == 0, frame < r.unjudged.Frame:
		r.unjudged = Unjudged{Count: r.unjudged.Count + 1, Frame: frame, Why: broken.why(), Remedy: broken.doubt.Remedy}
	default:
		r.unjudged.Count++
	}
}

// keep notes a breach if it is among the earliest. Moves end in another order than they begin.
func (v *Violation) keep(frame int64, describe func() breach, most int) {
	at := sort.Search(len(v.cases), func(i int) bool { return v.cases[i].frame > frame })
	if at == most {
		return
	}
	v.cases = slices.Insert(v.cases[:min(len(v.cases), most-1)], at, describe())
	v.Frames = v.Frames[:0]
	for _, c := range v.cases[:min(len(v.cases), maxFrames)] {
		v.Frames = append(v.Frames, c.frame)
	}
}

// targetCost is what a rule takes of the machine's budget for a module or an axis.
const targetCost = 256

func (p *Policy) room(cost int) bool {
	p.overflow = p.overflow || !p.coverage.Machine.Budget.Take(cost)
	return !p.overflow
}
