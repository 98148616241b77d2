package diff

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/report/activity"
)

// sequencePair is what one thing got in two runs, with the words for it.
type sequencePair struct {
	a, b    *sequence
	kind    string            // of Difference
	subject string            // ends with ": ", or is empty
	shown   analysis.Mentions // by subject
	verb    string
	show    func(instruction) string
}

// likeness is how two runs stand to each other as wholes.
type likeness struct {
	sameLength      bool // they hold as many requests that change something
	mayBeCut        bool // one may be a piece of the other
	shifted         bool // they may be pieces of one cycle that begin and end elsewhere
	beginsElsewhere bool // they may at least begin elsewhere in it
}

func likenessOf(a, b *sequence) likeness {
	mayBeCut := a.covers(b) || b.covers(a)
	endsDiffer := a.first != b.first && a.last != b.last
	return likeness{
		sameLength: a.count == b.count,
		mayBeCut:   mayBeCut,
		shifted:    mayBeCut && endsDiffer && a.cycles() && b.cycles(),

		beginsElsewhere: mayBeCut && a.first != b.first && (a.cycles() || b.cycles()),
	}
}

// compareSequences compares the sequences of all that has shown no difference yet.
func (c *comparison) compareSequences() {
	var sameMoves []key
	both := maps.Clone(c.a.sequences)
	maps.Copy(both, c.b.sequences)
	for _, k := range slices.SortedFunc(maps.Keys(both), key.Compare) {
		p := c.pairOf(k)
		if c.told[k] {
			continue
		}
		before := len(c.Differences)
		c.compareSequence(p)
		if len(c.Differences) > before {
			c.told[k] = true
			c.shown.Add(p.shown)
		}
		movesAlike := k.Kind == activity.MotionCommand && p.a.digest == p.b.digest && !c.shifted
		if movesAlike && p.a.circumstances != p.b.circumstances {
			sameMoves = append(sameMoves, k)
		}
	}
	for _, k := range sameMoves {
		if !c.toldOfSettings(k.Motor) {
			c.told[k] = true
			c.add("move", c.axisTitle(int(k.Motor))+": the moves and the settings are the same, but not which settings each move begins under")
		}
	}
}

func (c *comparison) toldOfSettings(motor uint8) bool {
	for k, told := range c.told {
		if told && k.Kind == activity.Write && k.Motor == motor {
			return true
		}
	}
	return false
}

func (c *comparison) pairOf(k key) sequencePair {
	p := sequencePair{kind: "command", verb: "sends", show: instruction.String}
	p.a, p.b = cmp.Or(c.a.sequences[k], new(sequence)), cmp.Or(c.b.sequences[k], new(sequence))
	it := cmp.Or(c.a.Items[k], c.b.Items[k])
	switch {
	case k.Kind == activity.MotionCommand:
		p.kind, p.subject = "move", c.axisTitle(int(k.Motor))+": "
	case it == nil || it.Setting == nil:
	case k.Kind == activity.Write:
		p.kind, p.subject = "setting", it.Name()+": "
		p.shown = it.Mentions()
	case k.Kind == activity.Store:
		p.kind, p.subject, p.verb = "store", it.Name()+": ", "stores"
		p.shown = it.Mentions()
		p.show = func(in instruction) string {
			if isReset(in) {
				return "the factory setting over its own"
			}
			return it.Format(int64(in.Value)) + " in the EEPROM"
		}
	}
	return p
}

func (c *comparison) compareSequence(p sequencePair) {
	a, b := p.a, p.b
	if a.digest == b.digest {
		return
	}
	if a.full || b.full {
		c.add(p.kind, fmt.Sprintf("%sthe %d requests of A are not the %d of B, and are too varied to compare one by one", p.subject, a.count, b.count))
		return
	}
	inA, inB := c.tellOwnRequests(p, "A", a, b), c.tellOwnRequests(p, "B", b, a)
	switch {
	case inA || inB:
	case p.kind == "store" && a.last != b.last:
		c.add(p.kind, fmt.Sprintf("%sA leaves %s, and B %s", p.subject, p.show(a.last), p.show(b.last)))
	case c.tellOwnStep(p, "A", a, b) || c.tellOwnStep(p, "B", b, a):
	case a.last != b.last && !c.mayBeCut:
		c.add(p.kind, fmt.Sprintf("%sA ends with %s, and B with %s", p.subject, p.show(a.last), p.show(b.last)))
	case a.count != b.count && (c.tellOwnRound(p, "A", a, b) || c.tellOwnRound(p, "B", b, a)):
	case a.count != b.count && (a.rounds.partial || b.rounds.partial):
		c.Caveats = append(c.Caveats, fmt.Sprintf("At address %d, the order of requests like %s could be compared only in part.", c.at.Address, p.show(a.last)))
	case c.shifted:
	// A run that is only longer is no difference, but one of the same length must be the same.
	case a.count == b.count:
		c.add(p.kind, fmt.Sprintf("%seach run %s the same, such as %s, but in another order", p.subject, p.verb, p.show(a.last)))
	case c.sameLength:
		c.add(p.kind, fmt.Sprintf("%sA has %s like %s, and B has %d", p.subject, text.Count(a.count, "request"), p.show(a.last), b.count))
	}
}

// tellOwnRequests reports whether one run has requests that the other lacks.
func (c *comparison) tellOwnRequests(p sequencePair, run string, own, other *sequence) (found bool) {
	var extra []instruction
	for in := range own.firsts {
		if other.firsts[in] != 0 {
			continue
		}
		found = true
		if c.a.commands[in.Opcode] && c.b.commands[in.Opcode] { // or else that was told
			extra = append(extra, in)
		}
	}
	if len(extra) == 0 {
		return found
	}
	first := slices.MinFunc(extra, func(x, y instruction) int { return int(own.firsts[x] - own.firsts[y]) })
	message := fmt.Sprintf("%sonly %s %s %s (frame %d)", p.subject, run, p.verb, p.show(first), own.firsts[first])
	if isReset(first) && p.kind == "setting" {
		message += " after setting it"
	}
	if len(extra) > 1 {
		message += ", and " + text.Count(len(extra)-1, "other")
	}
	c.add(p.kind, message)
	return true
}

// tellOwnStep reports whether one run goes from one request to another as the other never does.
func (c *comparison) tellOwnStep(p sequencePair, run string, own, other *sequence) bool {
	var first step
	var frame int64
	for s, at := range own.steps {
		beginsAgain := !other.cycles() && own.count > other.count && own.firsts[s.to] < own.firsts[s.from]
		isEarliest := frame == 0 || at < frame
		if other.steps[s] == 0 && !beginsAgain && isEarliest {
			first, frame = s, at
		}
	}
	if frame != 0 {
		c.add(p.kind, fmt.Sprintf("%sonly %s %s %s straight after %s (frame %d)", p.subject, run, p.verb, p.show(first.to), p.show(first.from), frame))
	}
	return frame != 0
}

// tellOwnRound reports whether one run comes back to a request by a way that the other never takes.
func (c *comparison) tellOwnRound(p sequencePair, run string, own, other *sequence) bool {
	request, frame := own.rounds.firstNotIn(&other.rounds)
	if frame != 0 {
		c.add(p.kind, fmt.Sprintf("%seach run %s the same, but %s comes back to %s in another order (frame %d)", p.subject, p.verb, run, p.show(request), frame))
	}
	return frame != 0
}
