package findings

import (
	"bytes"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// Firmware that others have written may get the protocol wrong. It then does so
// in the same way each time, which no bad line does.

const mendFirmware = "The wiring and the commands are not at fault. "

// takeBlankReply accounts for noise that is nine zeros in place of a reply.
func (w *addressing) takeBlankReply(r *dissect.Row) bool {
	isBlank := bytes.Equal(r.Raw, make([]byte, decode.FrameSize)) && r.LineErrors == 0
	p := &w.previous
	if !isBlank || r.Direction == capture.TX || p.kind != decode.Request || p.answered || p.restarts {
		return false
	}
	w.forgive(w.At(p.address), p.n)
	t := w.hit(blankReply, p.address, r)
	t.note(int64(p.opcode), p.opcode.String)
	if r.Direction != capture.RX {
		t.tale.assumption = "the zeros came from the module, and are not the host's way to bring it back into step"
	}
	return true
}

var blankReply = &rule{code: "unexpected-reply", explain: func(t *tally) (string, string) {
	return t.subject() + " answered with nine zeros (" + t.seen("time") + "), to " + t.detail() +
			". Firmware that is not Trinamic's may do so for a command that it lacks, in place of status 2.",
		mendFirmware + "Have the host leave those commands out, or have the firmware refuse them with a whole reply."
}}

// isHexAsDecimal reports whether a status is 100 or 101 with its hex digits taken for decimal ones.
func isHexAsDecimal(s decode.Status) bool { return s == 64 || s == 65 }

var decimalStatus = &rule{code: "refused", explain: func(t *tally) (string, string) {
	return t.subject() + " answered with a status that no manual lists (" + t.seen("request") + "): " + t.detail() +
			". Its firmware is probably not Trinamic's, and has 64 where 0x64, which is 100, was meant. " +
			"It may then have carried the commands out, but a host takes them as refused.",
		mendFirmware + "Have the firmware answer status 100, in decimal."
}}

// leastAlike is how often a fault must come in one way to be no accident.
const leastAlike = 3

// miscalculation returns how the firmware gets its replies' checksum wrong, or "" if they are broken at random.
func (w *port) miscalculation() string {
	at, fits := w.replyFormulas.best()
	brokenReplies := w.wire.damagedFrames - w.brokenRequests
	if fits < leastAlike || 10*fits < 9*brokenReplies || w.brokenRequests >= leastAlike {
		return ""
	}
	return formulas[at].mistake
}

// ignoredCommands names the commands that a module missed, if it never answered
// them and went on answering others. Otherwise it returns "".
func (t *tally) ignoredCommands() string {
	if t.count < leastAlike || t.more || t.module == nil || t.module.Answered.Frame < t.frames[0].Frame {
		return ""
	}
	var names []string
	for _, d := range t.details {
		if t.bus.addressing.pairingOf(t.module).answers[d.id] {
			return ""
		}
		names = append(names, decode.Opcode(d.id).String())
	}
	return text.List(names, "or")
}
