package machine

import (
	"iter"

	"github.com/tmclsniff/tmclsniff/decode"
)

// Fate says what became of a request. Every fate but Awaited is settled.
type Fate uint8

// The fates.
const (
	CarriedOut Fate = iota // the module accepted it, or owed no reply
	Rejected               // the module refused it, or only put it into a program
	Presumed               // no reply will tell, so it is assumed to have worked
	Awaited                // no reply came in time, and a late one may yet settle it
)

// Fate returns that of the step's request: its row, or the one that its late reply answers.
func (s *Step) Fate() Fate {
	switch r := s.Row; {
	case r.Stored || r.Refused():
		return Rejected
	case r.Answer != nil, r.Outcome == decode.Excused:
		return CarriedOut
	case r.Outcome == decode.Unanswered:
		return Awaited
	}
	return Presumed
}

// IsLateReply reports whether the step settles an earlier request, that at the frame Row.Answers.
func (s *Step) IsLateReply() bool {
	r := s.Row
	return r != nil && r.Kind == decode.Reply && r.Pairing == decode.Late && r.HasOperands
}

// maxQueued keeps a queue within about a MiB. It is far more than the
// requests among which the decoder looks for that of a late reply.
const maxQueued = 4096

// Queue holds a reader's notes on requests until those are settled, and hands
// them back in their order. A reader that counts only what it is handed has
// nothing to undo when a late reply refuses a request. The zero value is ready.
type Queue[T any] struct {
	notes  []queued[T]
	next   int // the first that has not been handed back
	closed bool
}

type queued[T any] struct {
	note  T
	frame int64
	fate  Fate
}

// Add returns a blank note on a step, to be filled in at once. What a step with
// no request shows is a fact, and waits only for the notes before it.
func (q *Queue[T]) Add(step *Step) *T {
	if q.next == len(q.notes) || q.next >= maxQueued {
		q.notes, q.next = q.notes[:copy(q.notes, q.notes[q.next:])], 0
	}
	q.notes = append(q.notes, queued[T]{})
	added := &q.notes[len(q.notes)-1]
	if r := step.Row; r != nil && r.Kind == decode.Request {
		added.frame, added.fate = r.N, step.Fate()
	}
	return &added.note
}

// Settle takes a late reply.
func (q *Queue[T]) Settle(reply *Step) {
	for n := range q.answeredBy(reply) {
		n.fate = reply.Fate()
	}
}

// AnsweredBy yields the notes on the request that a late reply answers.
func (q *Queue[T]) AnsweredBy(reply *Step) iter.Seq[*T] {
	return func(yield func(*T) bool) {
		for n := range q.answeredBy(reply) {
			if !yield(&n.note) {
				return
			}
		}
	}
}

func (q *Queue[T]) answeredBy(reply *Step) iter.Seq[*queued[T]] {
	return func(yield func(*queued[T]) bool) {
		for i := q.next; i < len(q.notes); i++ {
			if n := &q.notes[i]; n.frame == reply.Row.Answers && !yield(n) {
				return
			}
		}
	}
}

// Close says that no more replies will come.
func (q *Queue[T]) Close() { q.closed = true }

// Next hands back the earliest note if its request is settled, or else nil.
// The note is good until the next Add.
func (q *Queue[T]) Next() (*T, Fate) {
	if q.next == len(q.notes) {
		return nil, Awaited
	}
	n := &q.notes[q.next]
	if n.fate == Awaited {
		if !q.closed && len(q.notes)-q.next < maxQueued {
			return nil, Awaited
		}
		n.fate = Presumed
	}
	q.next++
	return &n.note, n.fate
}
