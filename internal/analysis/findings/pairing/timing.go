package pairing

import (
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// How long a host must wait to count as having timed out.
const (
	leastReadTimeout = 20 * time.Millisecond // more than a USB adapter's delay
	leastWireTimeout = 5 * time.Millisecond
	timeoutLatencies = 3 // times the module's usual latency
)

// portSkew is how far the times of two ports' reads may be out of order.
const portSkew = 25 * time.Millisecond

// awaited is a reply that is still to come, in the order of the frames.
type awaited struct {
	n    int64
	time int64
}

// gaveUp reports whether the host waited so long before its next request that
// it must have timed out, rather than not waited at all.
func (w *detector) gaveUp(m *module, r *dissect.Row) bool {
	least := leastReadTimeout
	if w.WireTimed && m.latency > 0 {
		least = leastWireTimeout
	}
	return r.Waited >= max(least, timeoutLatencies*m.latency)
}

func (w *detector) checkLate(m *module, r *dissect.Row) {
	if r.Opcode == tmcl.BootErase {
		return // it takes seconds, in which a host may talk to other modules
	}
	if r.Waited > 0 && w.gaveUp(m, r) {
		w.late(r)
		return
	}
	m.learnLatency(r.Answer.Latency)
	slot := w.slot(m)
	// If its recording had nothing in between, what is there now was merged in from another.
	cameNext := r.Answer.Record != nil && r.Answer.Record.Back == 1
	if r.Answer.N > slot.n && !cameNext {
		*slot = awaited{n: r.Answer.N, time: r.Answer.Time.Nanos}
	}
}

// learnLatency moves the usual latency a little. One slow reply must not become the norm.
func (m *module) learnLatency(latency time.Duration) {
	const smoothing = 8
	if m.latency == 0 {
		m.latency = latency
		return
	}
	capped := min(latency, 2*m.latency)
	m.latency += (capped - m.latency) / smoothing
}

func (w *detector) late(r *dissect.Row) {
	w.Hit(lateReply, w.OfAddress(r.Address)).Note(0, func() findings.Phrase {
		reply := findings.Say("the reply to %s came", string(r.Text))
		switch {
		case r.Answer.Latency == 0:
			return reply.Then(" many frames later")
		case r.Waited > 0:
			return reply.Then(" after %s, when the host had moved on after %s", text.Span(r.Answer.Latency), text.Span(r.Waited))
		}
		return reply.Then(" after %s, past the reply timeout", text.Span(r.Answer.Latency))
	})
}

// slot returns what a request to m should wait for. On CAN, requests to
// different modules may overlap.
func (w *detector) slot(m *module) *awaited {
	if w.CAN {
		return &m.awaited
	}
	return &w.awaited
}

func (w *detector) checkOverlap(m *module, r *dissect.Row) {
	slot := w.slot(m)
	if slot.n <= r.N {
		return
	}
	lead := time.Duration(slot.time - r.Time.Nanos)
	if w.Tap == capture.TwoPorts && lead <= portSkew {
		return
	}
	w.Hit(w.overlap, findings.WholeBus)
	if !r.Time.Known() {
		w.untimedOverlap = true
	}
}

var lateReply = &findings.Rule{Code: findings.LateCode, Say: func(t *findings.Tally) (findings.Phrase, string) {
	message := findings.Say("%s answered late (%v): %v. It was not lost, and a host that takes it for the reply to its next request "+
		"is one reply behind from there on.", t.Title(), t.Seen("reply"), t.FirstDetail())
	if !t.Bus.WireTimed {
		message = message.Then(" The times are those of reads, not of the wire.")
	}
	return message, "Lengthen the host's timeout, above all for EEPROM stores, and make it check the address and command of each reply."
}}

func (w *detector) sayOverlap(t *findings.Tally) (findings.Phrase, string) {
	message := findings.Say("The host sent requests while an earlier one was still waiting for its reply (%v). Those replies did come. "+
		"Usually two threads or programs share the port, and each may read the other's reply.", t.Seen("request"))
	if w.untimedOverlap {
		message = message.Then(" With no times, the bytes cannot tell that from a timeout that is too short.")
	}
	return message, "Hold one lock from sending a request until its reply is read, and let only one program open the port."
}
