package findings

import (
	"slices"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

// counted is the hits since the window began.
type counted struct {
	ledgers []*ledger
	byKey   map[key]*ledger
	passing map[*machine.Module][]*ledger // those that a passing cause may explain
	bursts  int                           // in all of them
}

// ledger holds a rule's hits on one subject. If some may yet be taken out, it keeps
// the latest one by one, and the others in bursts of those that came close together.
type ledger struct {
	key
	bursts []*Tally
	apart  bool
}

const (
	// ledgerCost is what a ledger takes of the budget, with its details.
	ledgerCost = 1024

	latestKept = 16 // a late reply comes within this many missing ones
	mostBursts = latestKept + 8
	// allBursts bounds the memory of a bus on which thousands of addresses fail.
	allBursts = 4096
)

// ledgerOf returns the ledger for a rule and a subject. With no room left, that is the whole bus's.
func (b *Bus) ledgerOf(rule *Rule, subject Subject) *ledger {
	c, k := &b.counted, key{rule, subject}
	l := c.byKey[k]
	if l == nil && !b.engine.machine.Budget.Take(ledgerCost) {
		k.subject = WholeBus
		l = c.byKey[k]
	}
	if l != nil {
		return l
	}
	if c.byKey == nil {
		c.byKey, c.passing = map[key]*ledger{}, map[*machine.Module][]*ledger{}
	}
	// What has failed a move is final once it is counted, since the move has been listed with it.
	mayPass := slices.ContainsFunc(rule.ExplainedBy, Cause.passes) && !Lookup(rule.Code).FailsMove
	l = &ledger{key: k, apart: mayPass || rule.Provisional}
	c.byKey[k], c.ledgers = l, append(c.ledgers, l)
	if mayPass {
		c.passing[k.subject.Module] = append(c.passing[k.subject.Module], l)
	}
	return l
}

// next returns the tally that the next hit goes into.
func (b *Bus) next(rule *Rule, subject Subject) *Tally {
	l := b.ledgerOf(rule, subject)
	if len(l.bursts) > 0 && !l.apart {
		return l.bursts[0]
	}
	var t *Tally
	if isFull := len(l.bursts) == mostBursts || b.counted.bursts >= allBursts; isFull && len(l.bursts) > 1 {
		t = l.joinClosest()
	} else {
		t = new(Tally)
		b.counted.bursts++
	}
	*t = Tally{Rule: rule, Subject: l.subject, Bus: b, Frames: t.Frames[:0], Details: t.Details[:0]}
	l.bursts = append(l.bursts, t)
	return t
}

// joinClosest makes one of two older bursts, and returns the memory of the other.
func (l *ledger) joinClosest() (spare *Tally) {
	distance := func(i int) int64 { return l.bursts[i].first - l.bursts[i-1].last }
	closest := 1
	for i := 2; i <= len(l.bursts)-latestKept; i++ {
		if distance(i) < distance(closest) {
			closest = i
		}
	}
	spare = l.bursts[closest]
	l.bursts[closest-1].absorb(spare)
	l.bursts = slices.Delete(l.bursts, closest, closest+1)
	return spare
}

func (b *Bus) remove(l *ledger, isGone func(*Tally) bool) (found bool) {
	before := len(l.bursts)
	l.bursts = slices.DeleteFunc(l.bursts, isGone)
	b.counted.bursts -= before - len(l.bursts)
	return len(l.bursts) < before
}

// Hit counts a hit and marks the present row. Its frame is the reply's, if the code is about that.
func (b *Bus) Hit(rule *Rule, subject Subject) *Tally {
	b.Mark(rule)
	at := b.Now
	if reply := b.Step.Row.Reply; reply != nil && Lookup(rule.Code).OfReply {
		at.Frame, at.Time = reply.N, reply.Time
		at.Elapsed += reply.Latency
	}
	return b.Count(rule, subject, at)
}

// Count counts a hit at some moment, and marks no row.
func (b *Bus) Count(rule *Rule, subject Subject, at machine.Stamp) *Tally {
	t := b.next(rule, subject)
	t.add(at)
	return t
}

// Mark adds a rule's code to the present row.
func (b *Bus) Mark(rule *Rule) {
	if r := b.Step.Row; !slices.Contains(r.Findings, rule.Code) {
		r.Findings = append(r.Findings, rule.Code)
	}
}

// Withdraw takes back a provisional rule's hit at a frame, and reports whether there was one.
func (b *Bus) Withdraw(rule *Rule, subject Subject, frame int64) bool {
	l := b.counted.byKey[key{rule, subject}]
	return l != nil && b.remove(l, func(t *Tally) bool { return t.Count == 1 && t.first == frame })
}

// Latest returns the tally that holds a rule's latest hit on a subject, or nil.
func (b *Bus) Latest(rule *Rule, subject Subject) *Tally {
	if l := b.counted.byKey[key{rule, subject}]; l != nil && len(l.bursts) > 0 {
		return l.bursts[len(l.bursts)-1]
	}
	return nil
}

// Hits returns how often a rule has hit a subject.
func (b *Bus) Hits(rule *Rule, subject Subject) (count int64) {
	if l := b.counted.byKey[key{rule, subject}]; l != nil {
		for _, t := range l.bursts {
			count += t.Count
		}
	}
	return count
}

// Tallies returns all of a rule's hits so far, with a new tally for each subject.
func (b *Bus) Tallies(rule *Rule) []*Tally {
	var hits []*Tally
	for _, l := range b.counted.ledgers {
		if l.rule == rule {
			hits = append(hits, l.bursts...)
		}
	}
	return (&Conclusion{bus: b}).fold(hits)
}
