// Package pairing finds what is wrong with who answers: requests that draw no
// reply, a late one or two, and replies that answer nothing.
package pairing

import (
	"time"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

type detector struct {
	*findings.Bus
	*counts

	silenceRules
	spareRules
	overlap *findings.Rule

	modules    machine.Per[module]
	awaited    awaited // on a serial bus, where all modules share the wire
	replyIDs   []int
	heartbeats [canopenLastNode + 1]int64 // the first frame of each CANopen node
	scan       scan                       // as of the latest report
}

// counts is what the bus has carried since the window began.
type counts struct {
	droppedPackets int64 // at unknown times
	untimedOverlap bool  // requests overlapped, with no times to say by how much
	shown          machine.Per[shown]
}

// module is what is learned of how one module answers.
type module struct {
	awaited      awaited       // on CAN
	latency      time.Duration // smoothed
	result       int32         // the latest
	longestPause time.Duration // within a request that it answered
	wrote        bool          // it was sent more than reads
	answers      [256]bool     // the commands that it has answered
}

// shown is what one module's hits have shown.
type shown struct {
	repliesDiffer bool          // a second reply differed from the first
	longestPause  time.Duration // within a request that it did not answer
}

// Watch is a [findings.Detector].
func Watch(b *findings.Bus) {
	w := &detector{Bus: b, counts: findings.Counts[counts](b)}
	w.overlap = &findings.Rule{Code: "overlap", Say: w.sayOverlap}
	w.watchSilences()
	w.watchSpareReplies()
	b.OnRow(w.request, decode.Request)
	b.OnRow(w.loneReply, decode.Reply)
	if b.CAN {
		b.Screen(w.takeAnswerToReply)
		b.OnRow(w.foreign, decode.Foreign)
	}
}

// of returns a module's entry, or for nil a blank that is not kept.
func of[T any](entries *machine.Per[T], m *machine.Module) *T {
	if m == nil {
		return new(T)
	}
	return entries.Of(m.Serial)
}

func (w *detector) request(r *dissect.Row) {
	m := of(&w.modules, w.Step.Module)
	w.checkOverlap(m, r)
	switch r.Opcode {
	case decode.GAP, decode.GGP, decode.GIO, decode.GetVersion:
	default:
		m.wrote = true
	}
	switch r.Outcome {
	case decode.Answered:
		w.heardFrom(r.Address, m, r)
		w.checkLate(m, r)
		m.longestPause = max(m.longestPause, r.Pause)
	case decode.Unanswered:
		w.countMiss(m, r)
	}
}

func (w *detector) heardFrom(address int, m *module, r *dissect.Row) {
	m.result, m.answers[r.Opcode] = r.Answer.Result, true
	if w.CAN {
		w.checkReplyID(address, r)
	}
}

// loneReply takes a reply that has a row of its own.
func (w *detector) loneReply(r *dissect.Row) {
	m := of(&w.modules, w.Step.Module)
	switch r.Pairing {
	case decode.Late:
		w.heardFrom(r.Asked, m, r)
		asked := w.OfAddress(r.Asked)
		wasMissed := w.Withdraw(w.missed, asked, r.Answers) || w.Withdraw(w.splitRequest, asked, r.Answers)
		if (wasMissed || w.Predates(r.Answers)) && r.Opcode != tmcl.BootErase {
			w.late(r)
		}
	case decode.Extra:
		w.countExtra(m, r)
	case decode.Unpaired:
		w.countUnexpected(r)
	}
}
