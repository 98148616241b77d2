package decode

import (
	"time"

	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// fitsCommand reports whether r could answer q, whoever sent it.
func fitsCommand(q, r *Frame) bool {
	return !r.HasOpcode || !q.HasOpcode || q.Opcode == r.Opcode
}

// fitsRequest reports whether r could answer q.
func fitsRequest(q, r *Frame) bool {
	if q.Kind == Damaged || !fitsCommand(q, r) {
		return false
	}
	sender := byte(r.Address)
	if r.Address == None || q.isFor(sender) {
		return true
	}
	// Several modules may share a secondary address.
	return q.alias != None && q.Address > 0 && q.bus.near[sender].second == q.Address
}

// echoesValue reports whether a reply to q normally repeats its value.
func echoesValue(q *Frame) bool {
	switch q.Opcode {
	case ROR, ROL, MVP, SAP, SGP, SIO, SCO:
		return q.Form == Binary
	}
	return false
}

func (b *bus) reply(r *Frame) {
	if r.Kind == Reply {
		b.pair(r)
	}
	b.replies = min(b.replies+1, maxCounted)
	isAcceptance := r.HasStatus && !r.Status.Refused()
	if isAcceptance || b.isProvenByRequest(r) {
		if r.Form == Binary {
			b.answered[byte(r.Address)] = true
			b.anyAnswered = true
			b.opcodes[r.Opcode] = r.HasOpcode
		}
		b.learnHost(r.Host)
	}
	if r.Form == ASCII && r.request != nil && r.request.Form == ASCII {
		b.module(r.Address).mute = !r.request.hasEcho
	}
}

// isProvenByRequest reports whether a reply that is no acceptance may teach who
// is on the bus. A serial refusal may be a misread request, so it teaches only
// where nothing else has.
func (b *bus) isProvenByRequest(r *Frame) bool {
	switch r.Pairing {
	case Joined:
		isFirstSignOfHost := r.Host == tmcl.FactoryHost && !b.anyHost && b.requests <= warmUp
		return b.CAN || r.Form != Binary || isFirstSignOfHost
	case OfDamaged:
		return r.Status == WrongChecksum && r.Result == 0 && r.Address == r.Asked
	}
	return false
}

// pair finds the request that r answers. TMCL has no transaction number, so
// this takes the newest request that fits: one loss then cannot shift later
// pairs. A spare reply shows that requests overlapped, and mends their order.
func (b *bus) pair(r *Frame) {
	newest, at := b.search(r, b.recent.len())
	latest, broken := b.latest, b.broken
	b.broken = nil
	switch {
	case broken != nil && blames(r, broken, newest == latest && b.pending(latest)):
		b.link(r, broken, OfDamaged)
	case newest != nil && b.inTime(newest):
		b.join(r, b.byValue(r, newest, at))
	case b.pending(latest) && fitsCommand(latest, r) && b.ignoresAddress(latest):
		b.join(r, latest)
	case newest == nil: // nothing asked for it
	case newest.Outcome != Answered:
		b.late(r, newest)
	default:
		b.spare(r, newest, at)
	}
}

// doubledFor is short, since a second module at the address soon shows again,
// and one spare reply must not spoil all later pairs.
const doubledFor = 3

// spare handles a reply that finds the newest fitting request, q, answered.
func (b *bus) spare(r, q *Frame, at int) {
	if !b.undisturbed(q) || b.overdue(q, r.Time.Nanos, b.count) {
		return // it may answer a request that was lost
	}
	if reordered := b.reorder(r, at); !reordered {
		b.link(r, q, Extra)
		b.module(q.Address).doubled = doubledFor
	}
}

// search returns the newest request before position end that r could answer.
// A foreign CAN frame counts only if no waiting request does.
func (b *bus) search(r *Frame, end int) (found *Frame, at int) {
	for i := end - 1; i >= 0; i-- {
		switch q := b.recent.at(i); {
		case !fitsRequest(q, r):
		case q.Kind == Foreign:
			if found == nil && b.mayProve(r, q) {
				found, at = q, i
			}
		case found == nil || b.pending(q):
			return q, i
		default:
			return found, at
		}
	}
	return found, at
}

// mayProve reports whether r could show that a foreign frame was a request.
func (b *bus) mayProve(r, foreign *Frame) bool {
	withinTimeout := r.Time.Known() && r.Time.Nanos-foreign.Time.Nanos <= b.timeout
	return foreign.CAN.ID != r.CAN.ID && (withinTimeout || b.pending(foreign))
}

// blames reports whether r answers a damaged request rather than an intact one.
func blames(r, broken *Frame, intactFits bool) bool {
	brokenFits := r.Address == broken.Address && (!r.HasOpcode || r.Opcode == broken.Opcode)
	return brokenFits || !intactFits
}

func (b *bus) inTime(q *Frame) bool {
	return b.pending(q) && (q == b.latest || b.undisturbed(q))
}

// ignoresAddress reports whether q may have gone over USB, where a module
// answers any address with its own.
func (b *bus) ignoresAddress(q *Frame) bool {
	isSerialFrame := !b.CAN && q.Form == Binary
	return isSerialFrame && b.undisturbed(q) && !b.module(q.Address).answers
}

// byValue prefers an older waiting request if only its value came back.
func (b *bus) byValue(r, newest *Frame, at int) *Frame {
	hasAnotherValue := r.HasOpcode && r.Result != newest.Value && r.Result != 0
	if !hasAnotherValue || !echoesValue(newest) {
		return newest
	}
	for q, at := b.search(r, at); q != nil && b.inTime(q); q, at = b.search(r, at) {
		if q.Value == r.Result {
			return q
		}
	}
	return newest
}

// late pairs r with a request that is past its time. If the request is only
// cut off from r by a disturbance, r may as well answer one that was lost.
func (b *bus) late(r, q *Frame) {
	if q != b.latest && !b.undisturbed(q) {
		return
	}
	if q.Kind == Foreign {
		b.module(int(q.CAN.ID)).listens = true // too late for this row, but not for the next
		return
	}
	b.link(r, q, Late)
	b.confirmed(q, r)
	if q.open {
		b.close(q)
	}
}

// reorder looks for a request that still waits, before the answered one at
// newestAt. If there is one, the module answered in order: each reply since
// then moves one request back.
func (b *bus) reorder(r *Frame, newestAt int) bool {
	oldest, at := b.search(r, newestAt)
	for oldest != nil && oldest.Outcome == Answered && !oldest.passed {
		oldest, at = b.search(r, at)
	}
	needsReply := oldest != nil && oldest.Kind == Request && !oldest.optional
	if !needsReply || !b.inTime(oldest) || b.module(oldest.Address).doubled > 0 {
		return false
	}
	for i := at + 1; i <= newestAt; i++ {
		q := b.recent.at(i)
		if q.Kind == Request && fitsRequest(q, r) && !isPinned(q, oldest) {
			b.join(q.Reply, oldest)
			oldest = q
		}
	}
	b.join(r, oldest)
	return true
}

// isPinned reports whether the value in q's reply shows that it does not belong
// to the other request.
func isPinned(q, other *Frame) bool {
	valueTells := q.Value != other.Value && q.Value != 0
	return echoesValue(q) && q.Reply.Result == q.Value && valueTells
}

// join makes r the reply of q.
func (b *bus) join(r, q *Frame) {
	if q.Kind == Foreign {
		q.prove()
		b.sent(q)
	}
	q.open = false
	q.Outcome, q.Reply = Answered, r
	if m := b.module(q.Address); m.doubled > 0 {
		m.doubled--
	}
	q.Waited = 0
	if q.overtaken && q.nextSent < r.Time.Nanos {
		q.Waited = time.Duration(q.nextSent - q.Time.Nanos)
	}
	if q.Opcode == measuredSpeed && r.Form == Binary {
		isBoardsOwnCode := r.Status != OK && r.Status != InvalidCommand
		if isBoardsOwnCode {
			r.HasStatus = false
		}
	}
	b.link(r, q, Joined)
	b.confirmed(q, r)
}

// link points r at q, and gives it what only the request says.
func (b *bus) link(r, q *Frame, how Pairing) {
	r.Pairing = how
	r.request = q
	r.Answers = q.N
	r.Asked = q.Address
	if !q.passed {
		q.last = r
	}
	r.Latency = 0
	if r.Time.Known() && q.Time.Known() {
		r.Latency = time.Duration(max(0, r.Time.Nanos-q.Time.Nanos))
		if r.Time.Nanos == q.Time.Nanos {
			b.answeredInNoTime = true
		}
	}
	if how == OfDamaged {
		return
	}
	hasLowByteOfID := b.CAN && byte(r.Address) == byte(q.Address)
	if r.Address == None || hasLowByteOfID {
		r.Address = q.Address
	}
	r.Instruction = q.Instruction
	r.HasOpcode, r.HasOperands = q.HasOpcode, q.HasOperands
	r.Stored = q.Stored
	if b.CAN {
		b.module(int(q.CAN.ID)).listens = true
		b.sevenBytes = len(q.Raw) == tmcl.PayloadSize
	}
}
