package wire

import (
	"bytes"
	"fmt"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// The least garbage, in bytes, whose look tells a cause.
const (
	minCutSample = 6  // two requests of three bytes
	minSample    = 12 // more than one frame
)

// isDeaf reports whether the tap hears bytes, but no TMCL beyond what chance gives.
func (w *detector) isDeaf() bool {
	if w.onlyDamage() {
		return false
	}
	if w.goodBytes == 0 || w.neighboursExplainReplies() {
		return true
	}
	// Some garbage passes an 8-bit checksum, but it stays a small part and draws no reply.
	unexplained := w.badBytes - w.modbusBytes
	fewAreIntact := 4*w.goodBytes <= unexplained
	return !w.CAN && fewAreIntact && !w.HasAnswered
}

// deafness tells why a tap hears no TMCL, from the look of the garbage.
func (w *detector) deafness() *findings.Rule {
	sample := w.garbage.sample
	nearlyAllAreCut := 10*w.cutBytes >= 9*w.badBytes
	// At the right rate a framing error is rare, whatever is sent.
	manyLineErrors := 4*w.lineErrors > w.badBytes
	switch {
	case w.CAN:
		return w.noTMCL
	case len(sample) >= minCutSample && nearlyAllAreCut:
		return w.cutRequests
	case len(sample) < minSample, text.IsText(sample), w.mostIsModbus():
		return w.noTMCL
	case !w.garbage.inversionProof().IsEmpty(), w.garbage.looksInverted():
		return w.swappedWires
	case w.garbage.looksStretched(), manyLineErrors:
		return w.baudMismatch
	}
	return w.noTMCL
}

func (w *detector) mostIsModbus() bool { return 2*w.modbusBytes > w.badBytes }

// heard returns such as "90 bytes at 9600 baud".
func (w *detector) heard() string {
	s := text.Count(w.badBytes, "byte")
	if w.Baud > 0 {
		s += fmt.Sprintf(" at %d baud", w.Baud)
	}
	if w.lineErrors > 0 {
		s += ", with " + text.Count(w.lineErrors, "framing error")
	}
	return s
}

func (w *detector) sayBaudMismatch(*findings.Tally) (findings.Phrase, string) {
	cause := "The bytes look like a signal read at the wrong baud rate."
	sample := w.garbage.sample
	zeros := bytes.Count(sample, []byte{0})
	manyAreZeros := 4*zeros > len(sample)
	if zeros == len(sample) {
		cause = "All are 00, so the bus is probably much slower than the tap. " +
			"The bytes cannot tell that from a line that is stuck low."
	} else if manyAreZeros {
		cause = "Many are 00 and the others are long runs of equal bits, so the bus is probably slower than the tap."
	}
	return findings.Say("No TMCL was found in %s. %s", w.heard(), cause),
		"Set the tap to the host's baud rate, or let `tmclsniff capture PORT --baud auto` find it. " +
			"The factory setting is 9600."
}

func (w *detector) sayCutRequests(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("The host's requests are cut short (%s%v), and none holds a 00. "+
			"They probably end at their first zero, as a string does.", w.heard(), t.Where()),
		"Write all 9 bytes with an explicit length; strlen() and print() stop at a zero."
}

func (w *detector) saySwappedWires(*findings.Tally) (findings.Phrase, string) {
	return findings.Say("No TMCL was found in %s. They look inverted: FF where TMCL has zeros.%v", w.heard(), w.garbage.inversionProof()),
		"Swap A and B at the tap; makers disagree on which is which. " +
			"On a TTL or RS232 tap, check for a missing or extra inverter."
}

func (w *detector) sayNoTMCL(*findings.Tally) (findings.Phrase, string) {
	sample := w.garbage.sample
	none := findings.Say("No TMCL was found in %s", w.heard())
	switch {
	case w.CAN:
		return findings.Say("No TMCL was found: no frame is a plausible request or reply."),
			"Check that this is the modules' bus and has their bit rate. " +
				"If they use IDs over 255 and do not answer, name those with --can-id."
	case w.mostIsModbus():
		return none.Then(": the traffic is Modbus RTU."),
			"Check that this is the modules' bus, and that the host is set to speak TMCL."
	case text.IsText(sample):
		const mostQuoted = 32
		return none.Then(". They are text, beginning %v.", quoteStart(sample, mostQuoted)),
			"Check that this is the modules' port. An ASCII-mode line begins with the address letter and ends in CR, " +
				"as in AGAP 1, 0."
	default:
		return none.Then(", and the bytes cannot tell why."),
			"Check the baud rate first (--baud auto finds it on a live port), then try swapping A and B, " +
				"and check that the tap has the bus's ground."
	}
}
