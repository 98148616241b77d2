package decode

import (
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
)

const (
	maxRecent = 128 // how many requests back a reply is matched
	minRecent = 8
	maxGlitch = 2 // noise this short cannot have been a frame
	// suspectHold is how long a foreign frame on a live CAN bus waits to be answered.
	suspectHold = int64(50 * time.Millisecond)
)

// tracking is the part of a frame that only the decoder uses.
type tracking struct {
	bus          *bus
	place        int64  // among the frames of its bus
	request      *Frame // what a reply answers
	last         *Frame // the newest reply that points at this request
	alias        int    // another address that may answer
	disturbances int    // the bus's count when the request was sent
	nextSent     int64  // when the host sent its next request
	holders      int8
	open         bool // it may still be answered in time
	optional     bool // silence is legal
	overtaken    bool // the host has sent another request since
	hasEcho      bool
	replayed     bool // a recording says what it is
	proven       bool // it looks foreign, but a recording says that it is a request
	passed       bool // Next has returned it
}

// pairing remembers the requests that a reply may answer.
type pairing struct {
	recent queue
	latest *Frame // the newest intact request
	broken *Frame // a damaged request since then
	// disturbances counts the places where a frame may have been lost. Only the
	// latest request can be answered across one.
	disturbances int
}

func (b *bus) remember(q *Frame) {
	q.holders++
	q.disturbances = b.disturbances
	b.recent.push(q)
	// An answered request matters only to a second reply, which comes soon.
	for b.recent.len() > maxRecent || b.recent.len() > minRecent && b.recent.first().Outcome == Answered {
		b.forget(b.recent.pop())
	}
}

func (b *bus) forget(oldest *Frame) {
	if oldest.open {
		b.close(oldest)
	}
	if oldest == b.latest {
		b.latest = nil
	}
	if oldest == b.broken {
		b.broken = nil
	}
	b.decoder.release(oldest)
}

func (b *bus) request(q *Frame) {
	if before := b.latest; before != nil {
		before.overtaken, before.nextSent = true, q.Time.Nanos
		if before.Outcome != Answered {
			b.module(before.Address).missed = true
		}
		if before.Form == Binary && !before.hasEcho {
			b.echoing, b.single = false, b.single+1
		}
		if before.hasEcho || before.place == b.count && string(before.Raw) == string(q.Raw) {
			b.single = 0
		}
	}
	q.open = true
	b.latest, b.broken = q, nil
	b.sent(q)
	b.remember(q)
}

func (b *bus) echoed(f *Frame) {
	if b.latest != nil {
		b.latest.hasEcho, f.Stored = true, b.latest.Stored
	}
	b.echoing = f.Form == Binary
}

func (b *bus) damaged(f *Frame) {
	b.disturbances++
	if f.Meant == Request {
		b.remember(f)
		b.broken = f
	} else if q := b.latest; b.broken == nil && b.pending(q) {
		// It stays open: this may have been noise, with the true reply to come.
		q.Outcome, f.Asked = Garbled, q.Address
	}
}

// pending reports whether the frame being decided could still answer q in
// time. It must not depend on whether Next has got round to closing q.
func (b *bus) pending(q *Frame) bool { return q != nil && q.open && !b.overdue(q, b.hearing, b.count) }

func (b *bus) overdue(q *Frame, now, frames int64) bool {
	switch {
	case !q.Time.Known():
		return frames-q.place >= untimedTimeout
	case q.Kind == Foreign && (b.Live || q.replayed && !q.proven):
		return now-q.Time.Nanos > suspectHold
	}
	waited := now - q.Time.Nanos
	// In a log with whole seconds, the clock may tick within a quick exchange.
	return waited > b.timeout && (waited != int64(time.Second) || now%int64(time.Second) != 0 || b.WireTimed)
}

// conclude gives an open request its outcome, or reports false if it must wait.
func (b *bus) conclude(q *Frame, force bool) bool {
	settled, hold := b.settled(), int64(b.decoder.options.MaxHold)
	switch {
	case force || b.overdue(q, settled, b.count):
		b.close(q)
	case b.ended && !q.replayed && b.givenUp(q):
		b.close(q)
	case b.ended || hold > 0 && settled-q.Time.Nanos > hold:
		b.abandon(q)
	default:
		return false
	}
	return true
}

// givenUp reports whether a request that was still open when the input ended
// counts as unanswered: the host had moved on, or the address never answers.
func (b *bus) givenUp(q *Frame) bool {
	m := b.module(q.Address)
	const longerThanUsual = int64(20 * time.Millisecond)
	return q.overtaken && (!q.Time.Known() || b.now.Nanos-q.Time.Nanos > longerThanUsual) ||
		m.missed && !m.answers || !m.answers && b.anyAnswered && !b.Live
}

func (f *Frame) stopWaiting() {
	if f.open = false; f.proven {
		f.Kind = Request
	}
}

// close ends the wait of a request that got no reply in time.
func (b *bus) close(q *Frame) {
	switch q.stopWaiting(); {
	case q.Kind != Request || q.Outcome == Garbled || b.Tap == capture.OneWire:
	case q.optional:
		q.Outcome = Excused
	case q.replayed && !q.Record.Unanswered && b.decoder.options.ReplyTimeout == 0 && q.Record.Timeout <= DefaultReplyTimeout:
		// The live run knew better than to blame the module. With a longer
		// timeout, the packet was written before it knew.
	default:
		q.Outcome = Unanswered
	}
}

// abandon ends the wait of a request whose reply the capture may have missed.
func (b *bus) abandon(q *Frame) {
	if q.stopWaiting(); q.optional || q.replayed && q.Record.Unanswered {
		b.close(q)
	}
}

// fitsCommand reports whether r could answer q, whoever sent it.
func fitsCommand(q, r *Frame) bool {
	return !r.HasOpcode || !q.HasOpcode || q.Opcode == r.Opcode
}

// fitsRequest reports whether r could answer q.
func fitsRequest(q, r *Frame) bool {
	sender := byte(r.Address) // on CAN a reply has only the low byte of the ID
	return q.Kind != Damaged && fitsCommand(q, r) &&
		(r.Address == None || sender == byte(q.Address) || q.alias != None && (sender == byte(q.alias) || q.Address > 0 && q.bus.near[sender].second == q.Address))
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
	b.replies = min(b.replies+1, 1000)
	// A refusal may be a misread request, so it teaches only where nothing else has.
	proven := r.HasStatus && !r.Status.Refused() || r.Pairing == Joined && (b.CAN || r.Host == defaultHost && !b.anyHost && b.requests <= 16 || r.Form != Binary) ||
		r.Pairing == OfDamaged && r.Status == WrongChecksum && r.Result == 0 && r.Address == r.Asked
	if r.Form == Binary && proven {
		b.answered[byte(r.Address)], b.anyAnswered, b.opcodes[r.Opcode] = true, true, r.HasOpcode
	}
	if proven {
		b.learnHost(r.Host)
	}
	if r.Form == ASCII && r.request != nil && r.request.Form == ASCII {
		b.module(r.Address).mute = !r.request.hasEcho
	}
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
	case newest == nil:
	case newest.Outcome != Answered:
		b.late(r, newest)
	case newest.disturbances == b.disturbances && !b.overdue(newest, r.Time.Nanos, b.count) && !b.reorder(r, at):
		b.link(r, newest, Extra)
		b.module(newest.Address).doubled = true
	}
}

// search returns the newest request before position end that r could answer.
// A foreign CAN frame counts only if no waiting request does.
func (b *bus) search(r *Frame, end int) (found *Frame, at int) {
	for i := end - 1; i >= 0; i-- {
		switch q := b.recent.at(i); {
		case !fitsRequest(q, r):
		case q.Kind == Foreign:
			if found == nil && q.CAN.ID != r.CAN.ID && (b.pending(q) || r.Time.Known() && r.Time.Nanos-q.Time.Nanos <= b.timeout) {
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

// blames reports whether r answers a damaged request rather than an intact one.
func blames(r, broken *Frame, intactFits bool) bool {
	address, opcode := r.Address == broken.Address, r.HasOpcode && r.Opcode == broken.Opcode
	return !intactFits || address && (opcode || !r.HasOpcode)
}

func (b *bus) inTime(q *Frame) bool {
	return b.pending(q) && (q == b.latest || q.disturbances == b.disturbances)
}

// ignoresAddress reports whether q may have gone over USB, where a module
// answers any address with its own.
func (b *bus) ignoresAddress(q *Frame) bool {
	return !b.CAN && q.Form == Binary && q.disturbances == b.disturbances && !b.module(q.Address).answers
}

// byValue prefers an older waiting request if only its value came back.
func (b *bus) byValue(r, newest *Frame, at int) *Frame {
	if !echoesValue(newest) || !r.HasOpcode || newest.Value == r.Result || r.Result == 0 {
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
	if q != b.latest && q.disturbances != b.disturbances {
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

// reorder handles a reply that finds the newest fitting request answered. If
// an older one still waits, the module answered in order: each reply since
// then moves one request back.
func (b *bus) reorder(r *Frame, newestAt int) bool {
	oldest, at := b.search(r, newestAt)
	for oldest != nil && oldest.Outcome == Answered && !oldest.passed {
		oldest, at = b.search(r, at)
	}
	if oldest == nil || oldest.Kind != Request || oldest.optional || !b.inTime(oldest) || b.module(oldest.Address).doubled {
		return false
	}
	for i := at + 1; i <= newestAt; i++ {
		q := b.recent.at(i)
		if q.Kind != Request || !fitsRequest(q, r) {
			continue
		}
		if pinned := echoesValue(q) && q.Reply.Result == q.Value && q.Value != oldest.Value && q.Value != 0; !pinned {
			b.join(q.Reply, oldest)
			oldest = q
		}
	}
	b.join(r, oldest)
	return true
}

func (b *bus) join(r, q *Frame) {
	if q.Kind == Foreign {
		q.Kind = Request
		b.sent(q)
	}
	q.open, q.Outcome, q.Reply, q.Waited = false, Answered, r, 0
	if q.overtaken && q.nextSent < r.Time.Nanos {
		q.Waited = time.Duration(q.nextSent - q.Time.Nanos)
	}
	if q.Opcode == measuredSpeed && r.Form == Binary && r.Status != OK && r.Status != InvalidCommand {
		r.HasStatus = false // an evaluation board's own error code
	}
	b.link(r, q, Joined)
	b.confirmed(q, r)
}

func (b *bus) link(r, q *Frame, how Pairing) {
	r.Pairing, r.request, r.Answers, r.Asked = how, q, q.N, q.Address
	if !q.passed {
		q.last = r
	}
	if r.Latency = 0; r.Time.Known() && q.Time.Known() {
		r.Latency = time.Duration(max(0, r.Time.Nanos-q.Time.Nanos))
	}
	if how == OfDamaged {
		return
	}
	if r.Address == None || b.CAN && byte(r.Address) == byte(q.Address) {
		r.Address = q.Address
	}
	r.Instruction, r.HasOpcode, r.HasOperands, r.Stored = q.Instruction, q.HasOpcode, q.HasOperands, q.Stored
	if b.CAN {
		b.module(int(q.CAN.ID)).listens = true
		b.sevenBytes = len(q.Raw) == 7
	}
}

// expects returns a request that waits for a reply with this address and
// command. Framing calls it often, so it does not look far.
func (b *bus) expects(address byte, opcode Opcode) *Frame {
	for i := b.recent.len() - 1; i >= max(0, b.recent.len()-16); i-- {
		q := b.recent.at(i)
		if q.Opcode == opcode && (byte(q.Address) == address || q.alias != None && byte(q.alias) == address) &&
			(q == b.broken || b.pending(q)) {
			return q
		}
	}
	return nil
}

// awaits returns a request with this command that waits for a special reply.
func (b *bus) awaits(opcode Opcode) *Frame {
	if !b.opcodes[opcode] {
		return nil
	}
	for i := b.recent.len() - 1; i >= max(0, b.recent.len()-4); i-- {
		if q := b.recent.at(i); q.Opcode == opcode && q.HasOpcode && q.Kind != Damaged && (b.CAN && b.pending(q) || q == b.latest && (q.Outcome != Answered || b.CAN)) {
			return q
		}
	}
	return nil
}
