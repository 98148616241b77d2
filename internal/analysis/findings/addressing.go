package findings

import (
	"fmt"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// addressing watches who answers, and whether each request gets one reply in time.
type addressing struct {
	*bus
	replyIDs       []int
	anyAnswered    bool
	anyMissed      bool
	paste          paste
	untimedOverlap bool    // requests overlapped, with no times to say by how much
	scan           scan    // as of the latest report
	awaited        awaited // on a serial bus, where all modules share the wire
	pairings       machine.Per[pairing]
}

// awaited is a reply that is still to come, in the order of the frames.
type awaited struct {
	n    int64
	time int64
}

// pairing is how one module's replies follow its requests.
type pairing struct {
	awaited  awaited       // on CAN
	usual    time.Duration // its latency, smoothed
	missed   []miss        // the latest requests that got no reply
	reply    int32         // the latest result
	differed bool          // a second reply differed from it
	pauses   pauses
	wrote    bool      // it was sent more than reads
	answers  [256]bool // the commands that it has answered
}

// miss is a request that got no reply, and the tally that counts it.
type miss struct {
	n     int64
	tally *tally
}

const (
	maxMissed   = 16
	maxReplyIDs = 64
)

// How long a host must wait to count as having timed out.
const (
	leastReadTimeout = 20 * time.Millisecond // more than a USB adapter's delay
	leastWireTimeout = 5 * time.Millisecond
	timeoutLatencies = 3 // times the module's usual latency
)

// portSkew is how far the times of two ports' reads may be out of order.
const portSkew = 25 * time.Millisecond

func watchAddressing(b *bus) {
	w := &addressing{bus: b}
	b.addressing = w
	b.onRow(decode.Request, w.checkOutcome)
	b.onRow(decode.Reply, w.loneReply)
}

// pairingOf returns a module's evidence, or for nil a blank that is not kept.
func (w *addressing) pairingOf(m *machine.Module) *pairing {
	if m == nil {
		return new(pairing)
	}
	return w.pairings.Of(m.Serial)
}

// answering returns the addresses of the modules that have replied.
func (w *addressing) answering() (addresses []int) {
	for _, m := range w.Modules() {
		if w.engine.health.Of(m).Answers > 0 {
			addresses = append(addresses, m.Address)
		}
	}
	return addresses
}

func (w *addressing) checkOutcome(r *dissect.Row) {
	m := w.pairingOf(w.step.Module)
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
		w.checkMisheard(r)
		m.pauses.answered = max(m.pauses.answered, r.Pause)
	case decode.Unanswered:
		w.anyMissed = true
		if !w.isIgnored(r) {
			w.countMiss(m, r)
		}
	case decode.Garbled:
		w.anyMissed = true
	default:
		if w.replies == 0 {
			w.paste.name(r)
		}
	}
}

func (w *addressing) countMiss(m *pairing, r *dissect.Row) {
	rule := noReply
	if m.pauses.mayExplain(r.Pause) {
		rule = splitRequest
		m.pauses.dropped = max(m.pauses.dropped, r.Pause)
	}
	t := w.hit(rule, r.Address, r)
	t.note(int64(r.Opcode), func() string { return string(r.Text) })
	if len(m.missed) == maxMissed {
		m.missed = slices.Delete(m.missed, 0, 1)
	}
	m.missed = append(m.missed, miss{r.N, t})
}

func (w *addressing) checkMisheard(r *dissect.Row) {
	switch {
	case !r.Answer.HasStatus || r.Answer.Status != decode.WrongChecksum:
	case w.previous.stray:
		w.port.outOfStep++
	case !r.IsProbe():
		w.hit(misheard, r.Address, r)
	}
}

func (w *addressing) heardFrom(address int, m *pairing, r *dissect.Row) {
	w.replies++
	w.anyAnswered = true
	m.reply, m.answers[r.Opcode] = r.Answer.Result, true
	if !w.CAN {
		return
	}
	host := r.Answer.Host
	if len(w.replyIDs) < maxReplyIDs && !slices.Contains(w.replyIDs, host) {
		w.replyIDs = append(w.replyIDs, host)
	}
	if slices.Contains(w.replyIDs, address) {
		w.hit(replyIDConflict, address, r)
	}
}

// answersReply reports whether a CAN module that listens on a reply ID has taken
// the reply before as a command, with the sender's ID as the opcode.
func (w *addressing) answersReply(r *dissect.Row) bool {
	if len(r.Raw) < canPayloadSize || !w.previous.answered {
		return false
	}
	standsAlone := r.Reply == nil && r.Pairing == decode.Unpaired
	if !standsAlone || !slices.Contains(w.replyIDs, int(r.CAN.ID)) {
		return false
	}
	listensOnReplyID := r.Raw[replyAddressAt] == byte(r.CAN.ID)
	tookSenderAsOpcode := r.Raw[replyOpcodeAt] == byte(w.previous.address)
	status := decode.Status(r.Raw[replyStatusAt])
	isRefusal := status >= decode.InvalidCommand && status <= decode.NotAvailable
	return listensOnReplyID && tookSenderAsOpcode && (status == decode.OK || isRefusal)
}

// gaveUp reports whether the host waited so long before its next request that
// it must have timed out, rather than not waited at all.
func (w *addressing) gaveUp(m *pairing, r *dissect.Row) bool {
	least := leastReadTimeout
	if w.WireTimed && m.usual > 0 {
		least = leastWireTimeout
	}
	return r.Waited >= max(least, timeoutLatencies*m.usual)
}

func (w *addressing) checkLate(m *pairing, r *dissect.Row) {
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
func (m *pairing) learnLatency(latency time.Duration) {
	const smoothing = 8
	if m.usual == 0 {
		m.usual = latency
		return
	}
	capped := min(latency, 2*m.usual)
	m.usual += (capped - m.usual) / smoothing
}

func (w *addressing) late(r *dissect.Row) {
	w.hit(lateReply, r.Address, r).note(0, func() string {
		if r.Answer.Latency == 0 {
			return fmt.Sprintf("the reply to %s came many frames later", r.Text)
		}
		how := ", past the reply timeout"
		if r.Waited > 0 {
			how = ", when the host had moved on after " + text.Span(r.Waited)
		}
		return fmt.Sprintf("the reply to %s came after %s%s", r.Text, text.Span(r.Answer.Latency), how)
	})
}

// slot returns what a request to m should wait for. On CAN, requests to
// different modules may overlap.
func (w *addressing) slot(m *pairing) *awaited {
	if w.CAN {
		return &m.awaited
	}
	return &w.awaited
}

func (w *addressing) checkOverlap(m *pairing, r *dissect.Row) {
	slot := w.slot(m)
	if slot.n <= r.N {
		return
	}
	lead := time.Duration(slot.time - r.Time.Nanos)
	if w.Tap == capture.TwoPorts && lead <= portSkew {
		return
	}
	w.hit(overlap, decode.None, r)
	if !r.Time.Known() {
		w.untimedOverlap = true
	}
}

// loneReply takes a reply that has a row of its own.
func (w *addressing) loneReply(r *dissect.Row) {
	m := w.pairingOf(w.step.Module)
	switch r.Pairing {
	case decode.Late:
		w.heardFrom(r.Asked, m, r)
		if w.forgive(w.step.Module, r.Answers) && r.Opcode != tmcl.BootErase {
			w.late(r)
		}
	case decode.Extra:
		if r.Address != r.Asked {
			return // each module of a group answers its secondary address
		}
		if w.previous.stray {
			return // the bytes before it may have been its request
		}
		m.differed = m.differed || r.Result != m.reply
		t := w.tally(extraReply, r.Asked, r.N)
		mark(r, t.concluded().rule)
	case decode.Unpaired:
		w.replies++
		mayHaveMissedRequest := w.previous.resumed || w.previous.stray // before the start, lost or broken
		if r.Status == decode.WrongChecksum && w.previous.stray {
			w.port.outOfStep++
		} else if !mayHaveMissedRequest {
			w.hit(unexpectedReply, r.Address, r)
		}
	}
}

// forgive takes back a missing reply that has found its explanation.
func (w *addressing) forgive(module *machine.Module, n int64) bool {
	m := w.pairingOf(module)
	at := slices.IndexFunc(m.missed, func(missed miss) bool { return missed.n == n })
	if at < 0 {
		return false
	}
	m.missed[at].tally.takeBack(n)
	m.missed = slices.Delete(m.missed, at, at+1)
	return true
}

// forgiveSince takes back the missing replies after frame n, which a restart explains.
func (w *addressing) forgiveSince(module *machine.Module, n int64) {
	for _, missed := range slices.Clone(w.pairingOf(module).missed) {
		if missed.n > n {
			w.forgive(module, missed.n)
		}
	}
}
