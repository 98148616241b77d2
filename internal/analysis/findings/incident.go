package findings

import (
	"cmp"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

// Incident is a story that later traffic may yet explain away: an axis that
// stands may go on, and a stall may turn out to be homing. Reports show it
// until it is retracted, and it is counted once it is settled.
type Incident struct {
	Rule *Rule
	Subject
	Story
	Shown bool // a row or a notice has told of it

	frames []machine.Stamp
	proof  int64
	// failure is that of the moves that it has failed, or nil.
	failure  *machine.Failure
	isClosed bool
	// isEarlier means that it began before the window, which has not shown it since.
	isEarlier bool
}

// Open begins an incident, for which the present frame is the proof.
func (b *Bus) Open(rule *Rule, subject Subject) *Incident {
	in := &Incident{Rule: rule, Subject: subject, proof: b.Now.Frame}
	b.incidents = append(b.incidents, in)
	return in
}

// Revise gives an incident another rule, since the present frame shows its cause.
func (b *Bus) Revise(in *Incident, rule *Rule) {
	in.Rule, in.Shown, in.proof = rule, false, b.Now.Frame
	b.relabel(in, rule)
}

// Blame holds an incident against a move, which is listed once the incident is closed.
func (b *Bus) Blame(in *Incident, move *machine.Move) {
	if in.failure == nil {
		in.failure = cmp.Or(move.Failure, new(machine.Failure)) // one that has ended may wait with a blank one
		in.failure.OpenUntil = machine.Forever
		b.relabel(in, in.Rule)
	}
	move.Failure = in.failure
}

func (b *Bus) relabel(in *Incident, rule *Rule) {
	if f := in.failure; f != nil {
		f.Code, f.At = rule.Code, b.Now.Moment
	}
}

// OpenUntil lets the incident's moves be listed after a time, even if it is still open.
func (in *Incident) OpenUntil(at time.Duration) {
	if in.failure != nil && !in.isClosed {
		in.failure.OpenUntil = at
	}
}

// FirstFrame returns the first that it cites.
func (in *Incident) FirstFrame() int64 {
	if len(in.frames) == 0 {
		return in.proof
	}
	return in.frames[0].Frame
}

// Cite sets the frames that show an incident, of which some may not have happened.
func (b *Bus) Cite(in *Incident, moments ...machine.Moment) {
	in.frames = b.stampsOf(in.frames[:0], moments)
}

// Show marks the present row with an incident, or announces it if the bus is silent.
func (b *Bus) Show(in *Incident) {
	if in.Shown || in.isClosed {
		return
	}
	in.Shown = true
	if b.Step.Row != nil {
		b.Mark(in.Rule)
	} else if b.Step.Idle {
		b.Announce(b.tallyOf(in))
	}
}

// Retract drops an incident, which may be nil.
func (b *Bus) Retract(in *Incident) { b.Replace(in, new(Rule)) }

// Replace drops an incident that another rule tells of. Once its moves have been listed, it stands.
func (b *Bus) Replace(in *Incident, cause *Rule) {
	switch {
	case in == nil || in.isClosed:
	case in.failure != nil && in.failure.IsListed:
		b.Settle(in)
	default:
		b.relabel(in, cause)
		b.close(in)
	}
}

// Settle counts an incident for good. It may be nil.
func (b *Bus) Settle(in *Incident) {
	if in == nil || in.isClosed {
		return
	}
	b.close(in)
	if !in.isEarlier {
		b.next(in.Rule, in.Subject).absorb(b.tallyOf(in))
	}
}

func (b *Bus) close(in *Incident) {
	in.isClosed = true
	if in.failure != nil {
		in.failure.Close()
	}
	b.incidents = slices.DeleteFunc(b.incidents, func(other *Incident) bool { return other == in })
}

// Tell counts and shows a story that is settled from the start. Only the first is told.
func (b *Bus) Tell(rule *Rule, subject Subject, moments []machine.Moment, tell func() Story) {
	b.Mark(rule)
	if t := b.Count(rule, subject, b.Now); t.Count == 1 {
		t.Story = tell()
		t.Cite(append(moments, b.Now.Moment)...)
	}
}

func (b *Bus) tallyOf(in *Incident) *Tally {
	t := &Tally{Rule: in.Rule, Subject: in.Subject, Bus: b, Count: 1, Frames: in.frames, Proof: in.proof, Story: in.Story}
	t.last = b.Now.Frame
	if len(in.frames) > 0 {
		t.first = in.frames[0].Frame
	}
	return t
}

// Announce tells the user of a finding that no row can carry yet.
func (b *Bus) Announce(t *Tally) {
	if b.engine.Notice != nil {
		f := t.finding()
		b.engine.Notice(b.Name + ": " + f.Code + ": " + f.Message + "\n" + f.Remedy)
	}
}
