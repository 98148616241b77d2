// Package timing says where a machine's time goes, and why one run is slower
// than another.
//
// It records a leg for each move: how long the traffic allows the move to have
// taken, and what the host said until the next. Legs that repeat make a cycle.
// Only a sample of the cycles is kept, so memory does not grow with the run.
package timing

import (
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// turnaround is how much longer than a reply takes a host may be silent between
// two exchanges, and still count as talking.
const turnaround = 5 * time.Millisecond

// Timing follows the moves and the traffic of all buses, on one clock. The zero value is ready.
type Timing struct {
	now       time.Duration // of the latest row; it never runs backwards
	elapsed   time.Duration // as that row shows it
	clock     capture.Clock
	talkUntil time.Duration // the end of the latest exchange

	legs   []leg              // those that are not yet sorted into cycles
	sorted int                // how many came before them
	latest machine.Per[int]   // of each axis: how many legs there were once its latest had begun
	buses  []*machine.Bus     // those that have moves
	resent machine.Per[int64] // of each setting: how often it was written unchanged
	repeat []*machine.Setting // those that were

	tails  int              // how many have begun
	readIn machine.Per[int] // of each setting: the tail in which it was last read

	cycles []*cycle
	whole  tally
}

// Take follows one step.
func (t *Timing) Take(step *machine.Step) {
	r := step.Row
	if r == nil {
		t.follow(step)
		return
	}
	t.advance(step)
	if r.Kind != decode.Request {
		t.follow(step)
		return
	}
	purpose, length := t.purposeOf(step), exchangeTime(r)
	lastRead := t.lastRead(step)
	// The time up to a request belongs to the leg before the one that it may begin.
	lead := t.now - t.talkUntil
	if lead > 0 && lead <= length+turnaround {
		t.spend(purpose, usage{time: lead}, lastRead)
	}
	t.follow(step)
	begins := max(t.now, t.talkUntil) // buses may talk at the same time
	t.talkUntil = max(begins, t.now+length)
	t.spend(purpose, usage{count: 1, time: t.talkUntil - begins}, lastRead)
	if lastRead != nil {
		*lastRead = t.tails
	}
}

func (t *Timing) advance(step *machine.Step) {
	r := step.Row
	if r.Kind == decode.Gap {
		t.spoil()
	}
	if !r.Time.Known() {
		return
	}
	if r.Time.Clock != t.clock || step.Bus.Stepped.Frame == r.N {
		t.spoil()
		t.clock, t.elapsed = r.Time.Clock, r.Elapsed
	}
	if passed := r.Elapsed - t.elapsed; passed > 0 {
		t.now += passed
		t.elapsed = r.Elapsed
	}
}

// spoil says that the latest leg cannot be measured.
func (t *Timing) spoil() {
	if len(t.legs) > 0 {
		t.legs[len(t.legs)-1].spoilt = true
	}
}

func exchangeTime(r *dissect.Row) time.Duration {
	if r.Answer != nil {
		return r.Answer.Latency
	}
	if r.Outcome == decode.Unanswered {
		return r.Waited
	}
	return 0
}

func (t *Timing) purposeOf(step *machine.Step) purpose {
	r := step.Row
	switch {
	case r.Outcome == decode.Unanswered:
		return timeout
	case machine.IsPoll(r.Instruction):
		return poll
	}
	for _, e := range step.Events {
		if e.Kind == machine.SettingWritten && changesNothing(e.Setting) {
			t.countResent(e.Setting)
			return resend
		}
	}
	return order
}

// changesNothing reports whether the latest write was needless. Outputs are
// left out, since hosts refresh them on purpose.
func changesNothing(s *machine.Setting) bool {
	return !s.Changed && s.Space != machine.Port && !role.ChangesByItself(s.Role())
}

func (t *Timing) countResent(s *machine.Setting) {
	count := t.resent.Of(s.Serial)
	if *count == 0 {
		t.repeat = append(t.repeat, s)
	}
	*count++
}

// lastRead returns where the tail is kept in which a step's value was last read, or nil if it reads none.
func (t *Timing) lastRead(step *machine.Step) *int {
	for i := range step.Events {
		if e := &step.Events[i]; e.Kind == machine.SettingRead {
			return t.readIn.Of(e.Setting.Serial)
		}
	}
	return nil
}

// spend counts an exchange. One that only repeats a read holds nothing up: a
// display goes on polling while the host sleeps.
func (t *Timing) spend(p purpose, u usage, lastRead *int) {
	if len(t.legs) == 0 {
		return
	}
	l := &t.legs[len(t.legs)-1]
	l.traffic[p].add(u)
	isRepeat := lastRead != nil && *lastRead == t.tails
	if !isRepeat {
		l.tail[p].add(u)
	}
}

func (t *Timing) beginTail() {
	t.legs[len(t.legs)-1].tail = traffic{}
	t.tails++
}

// latestLeg returns that of an axis, or nil if it has none in the block.
func (t *Timing) latestLeg(a *machine.Axis) *leg {
	index := *t.latest.Of(a.Serial) - t.sorted - 1
	if index < 0 {
		return nil
	}
	return &t.legs[index]
}

func (t *Timing) follow(step *machine.Step) {
	for i := range step.Events {
		switch e := &step.Events[i]; {
		case e.Kind == machine.MoveBegan:
			t.begin(e.Move)
		case e.Kind == machine.MoveEnded, e.Kind == machine.CameToRest, e.Kind == machine.StopOrdered && e.Move != nil:
			t.end(e.Move, e.Move.End.Moment, step)
		case e.Kind != machine.SettingRead || e.Axis == nil:
		case e.Setting.Role() == role.ActualPosition:
			if l := t.latestLeg(e.Axis); l != nil && l.approach(e.Axis) {
				t.beginTail()
			}
		}
	}
}

func (t *Timing) begin(move *machine.Move) {
	if len(t.legs) > 0 {
		before := &t.legs[len(t.legs)-1]
		before.length = t.now - before.start
	}
	if len(t.legs) == blockSize {
		t.sort(blockSize / 2) // the rest may still be open, or lack the end of its cycle
	}
	t.legs = append(t.legs, newLeg(move, t.now))
	*t.latest.Of(move.Axis.Serial) = t.sorted + len(t.legs)
	t.beginTail()
	t.noteBus(move.Axis.Module.Bus)
}

func (t *Timing) noteBus(b *machine.Bus) {
	if !slices.Contains(t.buses, b) {
		t.buses = append(t.buses, b)
	}
}

// end takes the first sign that a move is over, or that it will not be seen to end.
func (t *Timing) end(move *machine.Move, at machine.Moment, step *machine.Step) {
	l := t.latestLeg(move.Axis)
	if l == nil || l.frame != move.Start.Frame || l.ended {
		return
	}
	newest := &t.legs[len(t.legs)-1]
	l.end(move, at, step)
	// A host that begins other moves, and then looks at this one again, did not wait for it.
	unseen := l.most - l.least
	turnedAway := newest.start > l.start+l.least && newest != l && unseen > l.least
	if turnedAway && l.watch != exact {
		l.watch = unwatched
	}
	if at.Happened() && !step.Has(machine.MoveBegan) {
		t.beginTail()
	}
}
