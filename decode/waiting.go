package decode

import (
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

const (
	maxRecent = 128 // how many requests back a reply is matched
	minRecent = 8   // how many are kept even if they are answered
	// suspectHold is how long a foreign frame on a live CAN bus waits to be answered.
	suspectHold = int64(50 * time.Millisecond)
	// eraseTime is how long a bootloader's erase may take, whatever the reply timeout.
	eraseTime = int64(30 * time.Second)
)

// tracking is the part of a frame that only the decoder uses.
type tracking struct {
	bus          *bus
	place        int64  // among the frames of its bus
	request      *Frame // what a reply answers
	last         *Frame // the newest reply that points at this request
	alias        int32  // another address that may answer
	disturbances int32  // the bus's count when the request was sent
	nextSent     int64  // when the host sent its next request
	holders      int8
	open         bool // it may still be answered in time
	optional     bool // silence is legal
	overtaken    bool // the host has sent another request since
	hasEcho      bool
	replayed     bool // a recording says what it is
	proven       bool // it looks foreign, but a recording says that it is a request
	counted      bool // among the frames of other nodes
	passed       bool // Next has returned it
}

// waiting remembers the requests that a reply may answer.
type waiting struct {
	recent queue
	latest *Frame // the newest intact request
	broken *Frame // a damaged request since then
	// disturbances counts the places where a frame may have been lost. Only the
	// latest request can be answered across one.
	disturbances     int32
	answeredInNoTime bool // a reply had its request's time, so the times are coarse
}

// undisturbed reports whether no frame can have been lost since q.
func (w *waiting) undisturbed(q *Frame) bool { return q.disturbances == w.disturbances }

func (b *bus) remember(q *Frame) {
	q.holders++
	q.disturbances = b.disturbances
	b.recent.push(q)
	for b.recent.len() > minRecent {
		// An answered request matters only to a second reply, which comes soon.
		if b.recent.first().Outcome != Answered && b.recent.len() <= maxRecent {
			break
		}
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
		before.overtaken = true
		before.nextSent = q.Time.Nanos
		if before.Outcome != Answered {
			b.module(before.Address).missed = true
		}
		b.noteDoubling(before, q)
	}
	q.open = true
	b.latest = q
	b.broken = nil
	b.sent(q)
	b.remember(q)
}

func (b *bus) damaged(f *Frame) {
	b.disturbances++
	if f.Meant == Request {
		b.remember(f)
		b.broken = f
	} else if b.broken == nil && b.pending(b.latest) {
		// It stays open: this may have been noise, with the true reply to come.
		b.latest.Outcome = Garbled
		f.Asked = b.latest.Address
	}
}

// pending reports whether the frame being decided could still answer q in
// time. It must not depend on whether Next has got round to closing q.
func (b *bus) pending(q *Frame) bool { return q != nil && q.open && !b.overdue(q, b.hearing, b.count) }

func (b *bus) overdue(q *Frame, now, frames int64) bool {
	if !q.Time.Known() {
		return frames-q.place >= untimedTimeout
	}
	waited := now - q.Time.Nanos
	if q.Kind == Foreign {
		stayedForeignLive := q.replayed && !q.proven
		if b.Live || stayedForeignLive {
			return waited > suspectHold
		}
	}
	return waited > b.timeout && !b.mayBeRounding(waited, now) && !b.mayStillErase(q, waited)
}

// mayStillErase reports whether q tells a bootloader to erase the firmware, and
// the module may be at it yet.
func (b *bus) mayStillErase(q *Frame, waited int64) bool {
	if q.Opcode != tmcl.BootErase || q.Kind != Request || waited > eraseTime {
		return false
	}
	since := b.module(q.Address).erasingSince
	return since != 0 && q.place >= since
}

// mayBeRounding reports whether a wait may seem too long only because the log has
// whole seconds, so that its clock can tick within a quick exchange.
func (b *bus) mayBeRounding(waited, now int64) bool {
	const second = int64(time.Second)
	inWholeSeconds := waited%second == 0 && now%second == 0
	mayBeCoarse := !b.WireTimed || b.answeredInNoTime
	return inWholeSeconds && mayBeCoarse && waited-second < b.timeout
}

// conclude gives an open request its outcome, or reports false if it must wait.
func (b *bus) conclude(q *Frame, force bool) bool {
	settled := b.settled()
	hold := int64(b.decoder.options.MaxHold)
	heldTooLong := hold > 0 && settled-q.Time.Nanos > hold
	switch {
	case !b.isRecord && !b.ended && !force:
		return false // what follows may show that a reply would have been heard
	case force || b.overdue(q, settled, b.count):
		b.close(q)
	case b.ended && !q.replayed && b.givenUp(q):
		b.close(q)
	case b.ended || heldTooLong:
		b.abandon(q)
	default:
		return false
	}
	return true
}

// givenUp reports whether a request that was still open when the input ended
// counts as unanswered: the host had moved on, or the address never answers.
func (b *bus) givenUp(q *Frame) bool {
	const longerThanUsual = int64(20 * time.Millisecond)
	m := b.module(q.Address)
	hadTime := !q.Time.Known() || b.now.Nanos-q.Time.Nanos > longerThanUsual
	hostMovedOn := q.overtaken && hadTime
	othersAnswerInFile := b.anyAnswered && !b.Live
	neverAnswers := !m.answers && (m.missed || othersAnswerInFile)
	return hostMovedOn || neverAnswers
}

// hostGaveUp ends the wait of the latest request, since the host's log says that it timed out.
func (b *bus) hostGaveUp() {
	b.drain()
	if q := b.latest; q != nil && q.open {
		b.close(q)
	}
}

func (f *Frame) stopWaiting() {
	f.open = false
	switch {
	case f.proven:
		f.prove()
	case f.Kind == Request && f.bus.mayBeChance(f): // the other nodes showed only while it waited
		f.Kind = Foreign
	}
}

// close ends the wait of a request that got no reply in time.
func (b *bus) close(q *Frame) {
	q.stopWaiting()
	hearsNoReplies := b.Tap == capture.OneWire || b.deaf || !b.isRecord && !q.optional
	if q.Kind != Request || q.Outcome == Garbled || hearsNoReplies {
		return
	}
	if q.optional {
		q.Outcome = Excused
	} else if !b.wasNotBlamed(q) {
		q.Outcome = Unanswered
	}
}

// wasNotBlamed reports whether q is from a recording whose live run knew better
// than to blame the module. With a timeout above the default, the packet was
// written before the run knew.
func (b *bus) wasNotBlamed(q *Frame) bool {
	if !q.replayed || q.Record.Unanswered {
		return false
	}
	return b.decoder.options.ReplyTimeout == 0 && q.Record.Timeout <= DefaultReplyTimeout
}

// abandon ends the wait of a request whose reply the capture may have missed.
func (b *bus) abandon(q *Frame) {
	q.stopWaiting()
	wasBlamed := q.replayed && q.Record.Unanswered
	if q.optional || wasBlamed {
		b.close(q)
	}
}

// isFor reports whether a request went to the module that replies with this
// address. On CAN a reply has only the low byte of the ID.
func (f *Frame) isFor(address byte) bool {
	return byte(f.Address) == address || f.alias != None && byte(f.alias) == address
}

// expects returns a request that waits for a reply with this address and
// command. Framing calls it often, so it does not look far.
func (b *bus) expects(address byte, opcode Opcode) *Frame {
	const depth = 16
	for i := b.recent.len() - 1; i >= max(0, b.recent.len()-depth); i-- {
		q := b.recent.at(i)
		if q.Opcode != opcode || !q.isFor(address) {
			continue
		}
		if q == b.broken || b.pending(q) {
			return q
		}
	}
	return nil
}

// awaits returns a request with this command that waits for a special reply.
func (b *bus) awaits(opcode Opcode) *Frame {
	const depth = 4
	if !b.opcodes[opcode] {
		return nil
	}
	for i := b.recent.len() - 1; i >= max(0, b.recent.len()-depth); i-- {
		q := b.recent.at(i)
		if q.Opcode != opcode || !q.HasOpcode || q.Kind == Damaged {
			continue
		}
		if q == b.latest && q.Outcome != Answered {
			return q
		}
		// On CAN, requests overlap, and several modules may answer one.
		if b.CAN && (q == b.latest || b.pending(q)) {
			return q
		}
	}
	return nil
}
