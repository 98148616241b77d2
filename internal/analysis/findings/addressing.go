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
)

type addressState struct {
	replyIDs    []int
	anyAnswered bool
	scanning    bool    // as of the latest report
	awaited     awaited // on a serial bus, where all modules share the wire
	pairings    machine.Per[pairing]
}

// awaited is a reply that is still to come, in the order of the frames.
type awaited struct {
	n    int64
	time int64
}

// pairing is how one module's replies follow its requests.
type pairing struct {
	awaited  awaited // on CAN
	usual    time.Duration
	missed   []int64 // the latest requests that got no reply
	reply    int32   // the latest result
	differed bool    // a second reply differed from it
	wrote    bool    // it was sent more than reads
}

const (
	maxMissed   = 16
	maxReplyIDs = 64
)

func watchAddressing(b *bus) {
	b.onRow(decode.Request, b.checkOutcome)
	b.onRow(decode.Reply, b.loneReply)
}

// pairingOf returns a module's evidence, or for nil a blank that is not kept.
func (b *bus) pairingOf(m *machine.Module) *pairing {
	if m == nil {
		return new(pairing)
	}
	return b.pairings.Of(m.Serial)
}

// answering returns the addresses of the modules that have replied.
func (b *bus) answering() (addresses []int) {
	for _, m := range b.Modules() {
		if b.engine.health.Of(m).Answers > 0 {
			addresses = append(addresses, m.Address)
		}
	}
	return addresses
}

func (b *bus) checkOutcome(r *dissect.Row) {
	m := b.pairingOf(b.step.Module)
	b.checkOverlap(m, r)
	switch r.Opcode {
	case decode.GAP, decode.GGP, decode.GIO, decode.GetVersion:
	default:
		m.wrote = true
	}
	switch r.Outcome {
	case decode.Answered:
		b.heardFrom(r.Address, m, r)
		b.checkLate(m, r)
		b.checkMisheard(r)
	case decode.Unanswered:
		t := b.hit(noReply, r.Address, r)
		t.note(int64(r.Opcode), func() string { return string(r.Text) })
		if len(m.missed) == maxMissed {
			m.missed = slices.Delete(m.missed, 0, 1)
		}
		m.missed = append(m.missed, r.N)
	}
}

func (b *bus) checkMisheard(r *dissect.Row) {
	switch {
	case !r.Answer.HasStatus || r.Answer.Status != decode.WrongChecksum:
	case b.previous.stray:
		b.outOfStep++
	case !r.IsProbe():
		b.hit(misheard, r.Address, r)
	}
}

func (b *bus) heardFrom(address int, m *pairing, r *dissect.Row) {
	b.replies++
	b.anyAnswered = true
	m.reply = r.Answer.Result
	if !b.CAN {
		return
	}
	if host := r.Answer.Host; len(b.replyIDs) < maxReplyIDs && !slices.Contains(b.replyIDs, host) {
		b.replyIDs = append(b.replyIDs, host)
	}
	if slices.Contains(b.replyIDs, address) {
		b.hit(replyIDConflict, address, r)
	}
}

// answersReply reports whether a module that listens on a reply ID has taken
// the reply before as a command, with the sender's ID as the opcode.
func (b *bus) answersReply(r *dissect.Row) bool {
	if !b.CAN || len(r.Raw) < 7 || !b.previous.answered || r.Reply != nil || r.Pairing != decode.Unpaired || !slices.Contains(b.replyIDs, int(r.CAN.ID)) {
		return false
	}
	status := decode.Status(r.Raw[1])
	return r.Raw[0] == byte(r.CAN.ID) && r.Raw[2] == byte(b.previous.address) && (status == decode.OK || status > decode.WrongChecksum && status <= decode.NotAvailable)
}

// gaveUp reports whether the host waited so long before its next request that
// it must have timed out, rather than not waited at all.
func (b *bus) gaveUp(m *pairing, r *dissect.Row) bool {
	least := 20 * time.Millisecond // more than a USB adapter's delay
	if b.WireTimed && m.usual > 0 {
		least = 5 * time.Millisecond
	}
	return r.Waited >= max(least, 3*m.usual)
}

func (b *bus) checkLate(m *pairing, r *dissect.Row) {
	if b.gaveUp(m, r) {
		b.late(r)
		return
	}
	if latency := r.Answer.Latency; m.usual == 0 {
		m.usual = latency
	} else {
		m.usual += (min(latency, 2*m.usual) - m.usual) / 8
	}
	slot := b.slot(m)
	if r.Answer.N > slot.n {
		*slot = awaited{r.Answer.N, r.Answer.Time.Nanos}
	}
}

func (b *bus) late(r *dissect.Row) {
	b.hit(lateReply, r.Address, r).note(0, func() string {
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
func (b *bus) slot(m *pairing) *awaited {
	if b.CAN {
		return &m.awaited
	}
	return &b.awaited
}

func (b *bus) checkOverlap(m *pairing, r *dissect.Row) {
	slot := b.slot(m)
	if slot.n > r.N && (b.Tap != capture.TwoPorts || time.Duration(slot.time-r.Time.Nanos) > 25*time.Millisecond) {
		if t := b.hit(overlap, decode.None, r); !r.Time.Known() {
			t.amount = 1
		}
	}
}

// loneReply takes a reply that has a row of its own.
func (b *bus) loneReply(r *dissect.Row) {
	m := b.pairingOf(b.step.Module)
	switch r.Pairing {
	case decode.Late:
		b.heardFrom(r.Asked, m, r)
		if b.forgive(b.step.Module, r.Answers) {
			b.late(r)
		}
	case decode.Extra:
		if r.Address != r.Asked {
			return // each module of a group answers its secondary address
		}
		m.differed = m.differed || r.Result != m.reply
		mark(r, b.tally(extraReply, r.Asked, r.N).concluded().rule)
	case decode.Unpaired:
		// Its request may be before the start, or in what was lost or broken.
		if b.replies++; r.Status == decode.WrongChecksum && b.previous.stray {
			b.outOfStep++
		} else if !b.previous.resumed && !b.previous.stray {
			b.hit(unexpectedReply, r.Address, r)
		}
	}
}

// forgive takes back a missing reply that has found its explanation.
func (b *bus) forgive(module *machine.Module, n int64) bool {
	m := b.pairingOf(module)
	at, t := slices.Index(m.missed, n), b.tallies[ofModule(noReply, module)]
	if at < 0 || t == nil {
		return false
	}
	m.missed = slices.Delete(m.missed, at, at+1)
	t.takeBack(n)
	return true
}

// forgiveSince takes back the missing replies after frame n, which a restart explains.
func (b *bus) forgiveSince(module *machine.Module, n int64) {
	for _, missed := range slices.Clone(b.pairingOf(module).missed) {
		if missed > n {
			b.forgive(module, missed)
		}
	}
}

// isScan reports whether the host tries one address after another, with a few reads each.
func (b *bus) isScan() bool {
	tried, often := 0, 0
	for _, t := range b.order {
		if t.rule.code == "no-reply" && !t.everAnswered() && !b.pairingOf(t.module).wrote {
			if tried++; t.count > 3 {
				often++
			}
		}
	}
	return tried >= 16 || tried >= 4 && often == 0 || tried >= 3 && often == 0 && b.anyAnswered
}

var noReply = &rule{code: "no-reply",
	conclude: func(t *tally) key {
		switch b := t.bus; {
		case 2*b.count(lineEndAppended) > b.requests, unlessHostChecksum(t).rule == nil:
			return key{}
		case t.everAnswered() || t.address() == decode.None:
			return t.key
		case b.CAN && t.address() < 128 && b.heartbeats[t.address()] != 0:
			return t.as(canopenFirmware)
		case !b.pairingOf(t.module).wrote && b.scanning:
			return ofBus(addressScan)
		}
		return t.as(silentAddress)
	},
	explain: func(t *tally) (string, string) {
		remedy := "Check the module's supply and connectors. " + checkWiring
		if t.bus.CAN {
			remedy = "Check the module's supply and connectors, and for 120 ohms at both ends of the bus."
		}
		return t.subject() + " missed replies (" + t.share(t.counts().Requests, "request") + "): " + t.detail() +
				". The bytes cannot tell whether the request or the reply was lost, so the command may have been carried out.",
			remedy + " If replies were suppressed (global parameter 255) before the capture began, missing ones to commands that set something are normal."
	}}

var silentAddress = &rule{code: "silent-address", explain: func(t *tally) (string, string) {
	b, change := t.bus, "address (global parameter 66, 1 from the factory)"
	if b.CAN {
		change = "CAN ID (global parameter 71, 1 from the factory)"
	}
	message := fmt.Sprintf("Nothing answers at %s (0 of %s answered%s)", t.who(), text.Count(t.counts().Requests, "request"), t.where())
	switch {
	case b.anyAnswered:
		return message + ", while " + numbers(b.answering(), "%d") + " answered. So the bus works, and either the host uses the wrong address or that module is off.",
			"Check the address that the host uses against the module's " + change + ", then the module's power, wiring and rate."
	case b.CAN:
		return message + ". The requests are well formed, and the bytes cannot tell why.",
			"Check the module's power, its " + change + ", its bit rate (1 Mbit/s from the factory) and the termination."
	}
	return message + ". The requests are well formed, and the bytes cannot tell why.",
		"Check the module's power, its " + change + ", its baud rate (9600 from the factory), the signal levels and A/B polarity, and that the tap hears the reply direction."
}}

var addressScan = &rule{code: "address-scan", explain: func(t *tally) (string, string) {
	found := "None answered."
	if t.bus.anyAnswered {
		found = "These answered: " + numbers(t.bus.answering(), "%d") + "."
	}
	return "The host seems to be searching for modules: it tried " + text.Count(len(t.sources), "silent address") + " (" + numbers(t.sources, "%d") + ")" + t.where() + ". " + found,
		"Nothing, if the search is meant. If a module is missing from it, check that module's power and rate."
}}

var canopenFirmware = &rule{code: "canopen-firmware", explain: func(t *tally) (string, string) {
	return fmt.Sprintf("No TMCL module answers on %s (%s), but a CANopen node %d is there (heartbeat on 0x%X at frame %d). The module probably runs CANopen firmware.",
			t.who(), t.seen("request"), t.address(), 0x700+t.address(), t.bus.heartbeats[t.address()]),
		"Load the module's TMCL firmware with the TMCL-IDE, or speak CANopen to it."
}}

var lateReply = &rule{code: "late-reply", explain: func(t *tally) (string, string) {
	times := ""
	if !t.bus.WireTimed {
		times = " The times are those of reads, not of the wire."
	}
	return t.subject() + " answered late (" + t.seen("reply") + "): " + t.first() +
			". It was not lost, and a host that takes it for the reply to its next request is one reply behind from there on." + times,
		"Lengthen the host's timeout, above all for EEPROM stores, and make it check the address and command of each reply."
}}

var overlap = &rule{code: "overlap", explain: func(t *tally) (string, string) {
	message := "The host sent requests while an earlier one was still waiting for its reply (" + t.seen("request") +
		"). Those replies did come. Usually two threads or programs share the port, and each may read the other's reply."
	if t.amount > 0 {
		message += " With no times, the bytes cannot tell that from a timeout that is too short."
	}
	return message, "Hold one lock from sending a request until its reply is read, and let only one program open the port."
}}

var unexpectedReply = &rule{code: "unexpected-reply", explain: func(t *tally) (string, string) {
	return "Replies from " + t.who() + " answer no request that was heard (" + t.seen("reply") +
			"). The tap missed the requests, or a second host sent them, or the module answered twice.",
		"Check that the tap hears all that is sent, and that there is only one host."
}}

var extraReply = &rule{conclude: func(t *tally) key {
	// One spare reply among many is more likely the answer to a request that was missed.
	if answered := t.counts().Answers; t.count >= 3 && 20*t.count >= answered || 3*t.count >= answered {
		return t.as(duplicateAddress)
	}
	return t.as(unexpectedReply)
}}

func newAddress(t *tally) string {
	if t.bus.CAN {
		return "Connect one of them alone and give it a new ID with SGP 71, 0, <id>."
	}
	return "Connect one of them alone and give it a new address with SGP 66, 0, <address>."
}

var duplicateAddress = &rule{code: "duplicate-address", explain: func(t *tally) (string, string) {
	message := "Two modules answer on " + t.who() + " (" + t.share(t.counts().Answers, "request") + "). Both obey every command."
	if t.bus.pairingOf(t.module).differed {
		message += " Their answers differ, so the host reads now one and now the other."
	}
	return message, newAddress(t)
}}

var collidingReplies = &rule{code: "duplicate-address", explain: func(t *tally) (string, string) {
	return "Nearly all replies from " + t.who() + " are broken (" + t.share(t.counts().Requests, "reply") +
			"), while other modules' are intact. Probably two modules have this address and answer at once; the bytes cannot tell that from one faulty transceiver.",
		"Unplug the module that should have this address: if something still answers, there are two. " + newAddress(t)
}}

var replyIDConflict = &rule{code: "reply-id-conflict", explain: func(t *tally) (string, string) {
	return t.subject() + " listens on an ID that replies use (" + t.seen("frame") + "). It takes other modules' replies as commands, and a reply from module 1 reads as ROR.",
		"Give it another ID with SGP 71, 0, <id>, or move every module's replies to a free ID with SGP 70, 0, <id>."
}}
