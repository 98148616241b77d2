package findings

import (
	"bytes"
	"fmt"

	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// The least garbage, in bytes, whose look tells a cause.
const (
	minCutSample = 6  // two requests of three bytes
	minSample    = 12 // more than one frame
)

// isDeaf reports whether the tap hears bytes, but no TMCL beyond what chance gives.
func (w *tap) isDeaf() bool {
	if w.onlyDamage() {
		return false
	}
	if w.goodBytes == 0 || w.neighbours.explainReplies() {
		return true
	}
	// Some garbage passes an 8-bit checksum, but it stays a small part and draws no reply.
	unexplained := w.badBytes - w.wire.modbus.bytes
	fewAreIntact := 4*w.goodBytes <= unexplained
	return !w.CAN && fewAreIntact && !w.addressing.anyAnswered
}

// deafness tells why a tap hears no TMCL, from the look of the garbage.
func (w *tap) deafness() *rule {
	sample := w.garbage.sample
	nearlyAllAreCut := 10*w.cutBytes >= 9*w.badBytes
	// At the right rate a framing error is rare, whatever is sent.
	manyLineErrors := 4*w.lineErrors > w.badBytes
	switch {
	case w.CAN:
		return noTMCL
	case len(sample) >= minCutSample && nearlyAllAreCut:
		return cutRequests
	case len(sample) < minSample, text.IsText(sample), w.mostIsModbus():
		return noTMCL
	case w.garbage.inversionProof() != "", w.garbage.looksInverted():
		return swappedWires
	case w.garbage.looksStretched(), manyLineErrors:
		return baudMismatch
	}
	return noTMCL
}

func (w *tap) mostIsModbus() bool { return 2*w.wire.modbus.bytes > w.badBytes }

// heard returns such as "90 bytes at 9600 baud".
func (w *tap) heard() string {
	s := text.Count(w.badBytes, "byte")
	if w.Baud > 0 {
		s += fmt.Sprintf(" at %d baud", w.Baud)
	}
	if w.lineErrors > 0 {
		s += ", with " + text.Count(w.lineErrors, "framing error")
	}
	return s
}

var baudMismatch = &rule{code: "baud-mismatch", deaf: true, explain: func(t *tally) (string, string) {
	cause := "The bytes look like a signal read at the wrong baud rate."
	sample := t.bus.tap.garbage.sample
	zeros := bytes.Count(sample, []byte{0})
	manyAreZeros := 4*zeros > len(sample)
	if zeros == len(sample) {
		cause = "All are 00, so the bus is probably much slower than the tap. " +
			"The bytes cannot tell that from a line that is stuck low."
	} else if manyAreZeros {
		cause = "Many are 00 and the others are long runs of equal bits, so the bus is probably slower than the tap."
	}
	return "No TMCL was found in " + t.bus.tap.heard() + ". " + cause,
		"Set the tap to the host's baud rate, or let `tmclsniff capture PORT --baud auto` find it. " +
			"The factory setting is 9600."
}}

var cutRequests = &rule{code: "host-checksum", deaf: true, explain: func(t *tally) (string, string) {
	return "The host's requests are cut short (" + t.bus.tap.heard() + t.where() + "), and none holds a 00. " +
			"They probably end at their first zero, as a string does.",
		"Write all 9 bytes with an explicit length; strlen() and print() stop at a zero."
}}

var swappedWires = &rule{code: "swapped-wires", deaf: true, explain: func(t *tally) (string, string) {
	return "No TMCL was found in " + t.bus.tap.heard() + ". They look inverted: " +
			"FF where TMCL has zeros." + t.bus.tap.garbage.inversionProof(),
		"Swap A and B at the tap; makers disagree on which is which. " +
			"On a TTL or RS232 tap, check for a missing or extra inverter."
}}

var noTMCL = &rule{code: "no-tmcl", deaf: true, explain: func(t *tally) (string, string) {
	b := t.bus
	sample := b.tap.garbage.sample
	switch {
	case b.CAN:
		return "No TMCL was found: no frame is a plausible request or reply.",
			"Check that this is the modules' bus and has their bit rate. " +
				"If they use IDs over 255 and do not answer, name those with --can-id."
	case b.tap.mostIsModbus():
		return "No TMCL was found in " + b.tap.heard() + ": the traffic is Modbus RTU.",
			"Check that this is the modules' bus, and that the host is set to speak TMCL."
	case text.IsText(sample):
		const mostQuoted = 32
		return "No TMCL was found in " + b.tap.heard() + ". They are text, " +
				"beginning " + quoteStart(sample, mostQuoted) + ".",
			"Check that this is the modules' port. An ASCII-mode line begins with the address letter and ends in CR, " +
				"as in AGAP 1, 0."
	default:
		return "No TMCL was found in " + b.tap.heard() + ", and the bytes cannot tell why.",
			"Check the baud rate first (--baud auto finds it on a live port), then try swapping A and B, " +
				"and check that the tap has the bus's ground."
	}
}}
