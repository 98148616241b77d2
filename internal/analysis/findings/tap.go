package findings

import (
	"bytes"
	"fmt"
	"math/bits"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/uart"
)

const sampleSize = 2048

// TriggerCut is the reason of a gap that --trigger made. Recordings hold these
// words, so they must not change.
const TriggerCut = "--trigger left it out"

// tapState measures how much of what the tap hears is TMCL.
type tapState struct {
	goodBytes, badBytes int64
	cutBytes            int64 // in what may be requests that end before their first zero
	lineErrors          int64
	wrongWay            int64 // requests on the RX port and replies on the TX port
	sample              []byte
	badFrames           []int64
	proof               string // that the sample is inverted
	provedAt            int    // the sample's length then
}

func watchTap(b *bus) { b.onRow(decode.Gap, b.gap) }

func (b *bus) listen(r *dissect.Row) {
	b.lineErrors += int64(r.LineErrors)
	if r.Intact() {
		if b.goodBytes += int64(len(r.Raw)); r.Kind == decode.Request && r.Direction == capture.RX || r.Kind == decode.Reply && r.Direction == capture.TX {
			b.wrongWay++
		}
		return
	}
	b.badBytes += int64(len(r.Raw))
	if n := len(r.Raw); n >= 2 && n < decode.FrameSize-1 && r.Direction == capture.TX && bytes.IndexByte(r.Raw, 0) < 0 && decode.Opcode(r.Raw[1]) <= decode.GIO {
		b.cutBytes += int64(n)
	}
	b.sample = append(b.sample, r.Raw[:min(len(r.Raw), sampleSize-len(b.sample))]...)
	if len(b.badFrames) < maxFrames && r.Kind != decode.Gap {
		b.badFrames = append(b.badFrames, r.N)
	}
}

func (b *bus) gap(r *dissect.Row) {
	switch r.Reason {
	case uart.FindingBaud:
	case TriggerCut:
		b.hit(triggerCut, decode.None, r)
	default:
		t := b.hit(captureGap, decode.None, r)
		t.amount += r.Lost
		t.note(int64(decode.Checksum([]byte(r.Reason))), func() string { return text.Safe(r.Reason) })
	}
}

// wholeBus returns what only all of a bus's traffic together shows.
func (b *bus) wholeBus() []*tally {
	one := func(rule *rule, count int64, frames []int64) []*tally {
		return []*tally{{key: ofBus(rule), bus: b, count: max(count, 1), frames: frames}}
	}
	switch {
	case b.goodBytes+b.badBytes == 0 && b.count(triggerCut) > 0:
		return nil
	case b.goodBytes+b.badBytes == 0 && len(b.badFrames) == 0:
		return one(nothingHeard, 1, nil)
	case b.count(hexAsText) > 0 || b.hostChecksumWrong() || b.count(canErrors) > 0:
		return nil
	case b.goodBytes == 0 && !b.onlyDamage(), !b.CAN && 4*b.goodBytes <= b.badBytes-b.modbusBytes && !b.anyAnswered && !b.onlyDamage():
		return one(b.deafness(), b.badBytes, b.badFrames)
	case b.Tap == capture.TwoPorts && 2*b.wrongWay > b.requests:
		return one(swappedPorts, b.wrongWay, nil)
	case b.requests == 0 && b.replies > 1, b.Tap == capture.OneWire && !b.anyAnswered:
		return one(oneWay, b.requests+b.replies, nil)
	}
	return nil
}

// onlyDamage reports whether most of what is not intact is at least recognisable.
func (b *bus) onlyDamage() bool { return 2*decode.FrameSize*b.damagedFrames > b.badBytes }

// deafness tells why a tap hears no TMCL, from the look of the garbage.
func (b *bus) deafness() *rule {
	ones, full, stretched := 0, 0, 0
	for _, c := range b.sample {
		ones += bits.OnesCount8(c)
		if c == 0xff {
			full++
		}
		// Heard at the wrong rate, a byte is a few long runs of equal bits.
		if bits.OnesCount8((c^c>>1)&0x7f) <= 1 || c == 0x06 || c == 0x18 || c == 0x1e || c == 0x60 || c == 0x66 || c == 0x78 || c == 0x7e || c == 0x86 || c == 0x98 || c == 0x9e || c == 0xe6 {
			stretched++
		}
	}
	switch n := len(b.sample); {
	case !b.CAN && n >= 6 && 10*b.cutBytes >= 9*b.badBytes:
		return cutRequests
	case b.CAN || n < 12 || text.IsText(b.sample) || 2*b.modbusBytes > b.badBytes:
	case b.inversionProof() != "", 4*full >= n && 10*full < 9*n && ones > 5*n && 10*stretched < 8*n:
		return swappedWires
	case 10*stretched >= 7*n && 10*full < 9*n, 4*b.lineErrors > b.badBytes:
		return baudMismatch
	}
	return noTMCL
}

// inversionProof looks in the sample for a common poll as a tap with A and B
// swapped would hear it.
func (b *bus) inversionProof() string {
	if b.proof != "" || b.provedAt == len(b.sample) || !bytes.Contains(b.sample, []byte{0xff, 0xff, 0xff}) {
		return b.proof
	}
	b.provedAt = len(b.sample)
	for address := range uint8(16) {
		for number := range 256 {
			poll := decode.Instruction{Opcode: decode.GAP, Type: uint8(number)}
			sent := poll.Serial(address + 1)
			if heard := uart.Hear(sent[:], 1, 1, true); len(heard) >= 8 && bytes.Contains(b.sample, heard) {
				b.proof = fmt.Sprintf(" They include % X, which is exactly how %s to address %d sounds when it is inverted.", heard, poll, address+1)
				return b.proof
			}
		}
	}
	return ""
}

func (b *bus) heard() string {
	s := text.Count(b.badBytes, "byte")
	if b.Baud > 0 {
		s += fmt.Sprintf(" at %d baud", b.Baud)
	}
	if b.lineErrors > 0 {
		s += ", with " + text.Count(b.lineErrors, "framing error")
	}
	return s
}

var nothingHeard = &rule{code: "no-tmcl", explain: func(t *tally) (string, string) {
	switch {
	case !t.bus.Live:
		return "The input holds no traffic.", "Check that it is the right file, and capture again while the host is sending."
	case t.bus.CAN:
		return "Nothing was heard. Modules speak only when they are asked, so the host may be idle; or the tap is not on the bus.",
			"Make the host send something. Then check CAN_H, CAN_L and ground at the tap, and that the interface has the bus's bit rate."
	}
	return "Nothing was heard. Modules speak only when they are asked, so the host may be idle; or the tap is not on the bus.",
		"Make the host send something. Then check that this is the tap's port, and the tap's A, B and ground wires."
}}

var baudMismatch = &rule{code: "baud-mismatch", deaf: true, explain: func(t *tally) (string, string) {
	cause := "The bytes look like a signal read at the wrong baud rate."
	if zeros := bytes.Count(t.bus.sample, []byte{0}); zeros == len(t.bus.sample) {
		cause = "All are 00, so the bus is probably much slower than the tap. The bytes cannot tell that from a line that is stuck low."
	} else if 4*zeros > len(t.bus.sample) {
		cause = "Many are 00 and the others are long runs of equal bits, so the bus is probably slower than the tap."
	}
	return "No TMCL was found in " + t.bus.heard() + ". " + cause,
		"Set the tap to the host's baud rate, or let `tmclsniff capture PORT --baud auto` find it. The factory setting is 9600."
}}

var cutRequests = &rule{code: "host-checksum", deaf: true, explain: func(t *tally) (string, string) {
	return "The host's requests are cut short (" + t.bus.heard() + t.where() + "), and none holds a 00. They probably end at their first zero, as a string does.",
		"Write all 9 bytes with an explicit length; strlen() and print() stop at a zero."
}}

var swappedWires = &rule{code: "swapped-wires", deaf: true, explain: func(t *tally) (string, string) {
	return "No TMCL was found in " + t.bus.heard() + ". They look inverted: FF where TMCL has zeros." + t.bus.inversionProof(),
		"Swap A and B at the tap; makers disagree on which is which. On a TTL or RS232 tap, check for a missing or extra inverter."
}}

var swappedPorts = &rule{code: "swapped-wires", explain: func(*tally) (string, string) {
	return "The requests come in on the --rx port and the replies on the --tx port.", "Swap the two: --tx is the port on the wire from the host."
}}

var noTMCL = &rule{code: "no-tmcl", deaf: true, explain: func(t *tally) (string, string) {
	switch b := t.bus; {
	case b.CAN:
		return "No TMCL was found: no frame is a plausible request or reply.",
			"Check that this is the modules' bus and has their bit rate. If they use IDs over 255 and do not answer, name those with --can-id."
	case 2*b.modbusBytes > b.badBytes:
		return "No TMCL was found in " + b.heard() + ": the traffic is Modbus RTU.", "Check that this is the modules' bus, and that the host is set to speak TMCL."
	case text.IsText(b.sample):
		return "No TMCL was found in " + b.heard() + ". They are text, beginning " + string(text.AppendQuoted(nil, b.sample[:min(len(b.sample), 32)])) + ".",
			"Check that this is the modules' port. An ASCII-mode line begins with the address letter and ends in CR, as in AGAP 1, 0."
	default:
		return "No TMCL was found in " + b.heard() + ", and the bytes cannot tell why.",
			"Check the baud rate first (--baud auto finds it on a live port), then try swapping A and B, and check that the tap has the bus's ground."
	}
}}

var captureGap = &rule{code: "capture-gap", explain: func(t *tally) (string, string) {
	lost := ""
	if t.amount > 0 {
		if lost = text.Count(t.amount, "byte"); t.bus.CAN {
			lost = text.Count(t.amount, "frame")
		}
		lost = "At least " + lost + " went missing. "
	}
	return "The capture itself lacks data (" + t.seen("gap") + "): " + t.detail() + ". " + lost + "No module is blamed for what fell into a gap.",
		"To see everything, remove that cause and capture again. On a busy machine, record with --quiet -w FILE to a local disk."
}}

var triggerCut = &rule{code: "capture-gap", explain: func(t *tally) (string, string) {
	if t.bus.goodBytes+t.bus.badBytes == 0 {
		return "There was traffic, but none was kept: the recording was made with a --trigger that never matched near it.",
			"If the fault did occur, record again with a wider expression, or with --rotate-size and --keep instead."
	}
	return "The recording was made with --trigger, which left traffic out on purpose (" + t.seen("gap") + "). Counts cover only what was kept, so rates are too low.",
		"Nothing, unless the cause lies further back: then record again with a longer --before."
}}

var oneWay = &rule{code: "one-way", explain: func(t *tally) (string, string) {
	heard, missing := "requests", "replies"
	if t.bus.requests == 0 {
		heard, missing = missing, heard
	}
	return "Only " + heard + " were heard, so nothing can be said about " + missing + ", pairing or latency.",
		"On RS232 or RS422, tap both wires and name them with --tx and --rx."
}}
