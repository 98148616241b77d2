package wire

import (
	"bytes"
	"cmp"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/uart"
	"github.com/tmclsniff/tmclsniff/internal/input/canframe"
)

// noiseRules are about the bytes between frames.
type noiseRules struct {
	turnaroundGlitch, strayText, strayBytes, hexAsText, modbus *findings.Rule
}

// maxGlitch is the most bytes that one change of direction leaves.
const maxGlitch = 2

func (w *detector) watchNoise() {
	unrecognised := []findings.Cause{findings.BrokenRequests}
	w.turnaroundGlitch = &findings.Rule{Code: "turnaround-glitch", ExplainedBy: unrecognised, Conclude: w.concludeGlitch, Say: sayGlitch}
	w.strayBytes = &findings.Rule{Code: "noise", ExplainedBy: unrecognised, Say: w.sayStrayBytes}
	w.strayText = &findings.Rule{Code: "noise", Say: w.sayStrayText}
	w.hexAsText = &findings.Rule{Code: "hex-as-text", Say: sayHexAsText}
	w.modbus = &findings.Rule{Code: "foreign-traffic", Say: w.sayModbus}
	w.OnRow(w.noise, decode.Noise)
	w.OnRow(w.echo, decode.Echo)
	w.OnRow(w.canError, decode.Error)
}

func (w *detector) noise(r *dissect.Row) {
	if w.takeHexText(r) || w.takeModbus(r) || w.takeLineEnd(r) || w.takeBlankReply(r) {
		return
	}
	raw := r.Raw
	cutByEdge := r.Edge && !isModemCommand(raw)
	cutByRestart := w.Previous.Restarts && len(raw) < decode.FrameSize
	if cutByEdge || cutByRestart {
		return
	}
	var t *findings.Tally
	switch {
	case len(raw) <= maxGlitch && uart.IsGlitch(raw[0]) && uart.IsGlitch(raw[len(raw)-1]):
		t = w.Hit(w.turnaroundGlitch, findings.WholeBus)
		t.Note(int64(raw[0]), func() findings.Phrase { return findings.Say("%02X", raw[0]) })
	case len(raw) > maxGlitch && text.IsText(raw):
		const mostQuoted = 24
		t = w.Hit(w.strayText, findings.WholeBus)
		t.Note(0, func() findings.Phrase { return quoteStart(raw, mostQuoted) })
	default:
		t = w.Hit(w.strayBytes, findings.WholeBus)
	}
	t.Bytes += int64(len(raw))
}

func isModemCommand(raw []byte) bool {
	command := bytes.TrimLeft(raw, "\r\n+")
	return bytes.HasPrefix(command, []byte("AT")) && text.IsText(raw)
}

// takeBlankReply accounts for noise that is nine zeros in place of a reply.
func (w *detector) takeBlankReply(r *dissect.Row) bool {
	isBlank := bytes.Equal(r.Raw, make([]byte, decode.FrameSize)) && r.LineErrors == 0
	p := &w.Previous
	if !isBlank || r.Direction == capture.TX || p.Kind != decode.Request || p.Answered || p.Restarts {
		return false
	}
	module := w.OfAddress(p.Address)
	w.Explain(findings.Instance{Cause: findings.BlankReply, Subject: module, From: p.N, Until: p.N})
	t := w.Hit(blankReply, module)
	t.Note(int64(p.Opcode), func() findings.Phrase { return findings.Say("%v", p.Opcode) })
	if r.Direction != capture.RX {
		t.Story.Assumption = findings.Say("the zeros came from the module, and are not the host's way to bring it back into step")
	}
	return true
}

func (w *detector) echo(r *dissect.Row) {
	if r.Form == decode.Binary { // in ASCII mode the module is meant to echo
		w.Hit(adapterEcho, findings.WholeBus)
	}
}

func (w *detector) canError(r *dissect.Row) {
	if canframe.IsFault(r.CAN.ID, r.Raw) {
		w.Hit(canErrors, findings.WholeBus).Note(int64(r.CAN.ID), func() findings.Phrase {
			return findings.Words(cmp.Or(canframe.ErrorClasses(r.CAN.ID), "CAN error"))
		})
	}
}

func (w *detector) concludeGlitch(t *findings.Tally) (*findings.Rule, findings.Subject) {
	if otherNoisePrevails := w.hits(w.strayBytes) > t.Count; otherNoisePrevails {
		return w.strayBytes, t.Subject
	}
	return t.Rule, t.Subject
}

func sayGlitch(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("Stray bytes (%v) appear between frames, where the direction changes (%v). The line floats while no driver is on. "+
			"The frames themselves are intact, but a host that counts nine bytes falls out of step.", t.AllDetails(), t.Seen("time")),
		"Fit bias resistors (A to the supply and B to ground, about 680 ohms each), " +
			"and check the timing of the driver enable."
}

func (w *detector) sayStrayText(t *findings.Tally) (findings.Phrase, string) {
	message := findings.Say("Text that is not TMCL was on the bus (%s%v): %v. "+
		"Something else probably has the port open, such as ModemManager, a login console or a terminal.",
		text.Count(t.Bytes, "byte"), t.Where(), t.FirstDetail())
	if w.outOfStep > 0 {
		message = message.Then(" It put the module out of step, which answered status 1.")
	}
	return message,
		"Find the program with `sudo fuser -v` on the host's port, and stop it. " +
			"A udev rule with ID_MM_DEVICE_IGNORE=1 keeps ModemManager away."
}

func (w *detector) sayStrayBytes(t *findings.Tally) (findings.Phrase, string) {
	message := findings.Say("Bytes that belong to no frame were heard (%s in %v). They may be interference, or frames broken beyond recognition.",
		text.Count(max(t.Bytes, t.Count), "byte"), t.Seen("run"))
	if w.outOfStep > 0 {
		message = message.Then(" A module answered status 1 after them.")
	}
	return message, findings.CheckWiring
}

var blankReply = &findings.Rule{Code: "unexpected-reply", Say: func(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("%s answered with nine zeros (%v), to %v. "+
			"Firmware that is not Trinamic's may do so for a command that it lacks, in place of status 2.", t.Title(), t.Seen("time"), t.AllDetails()),
		findings.NotTheWiring + "Have the host leave those commands out, or have the firmware refuse them with a whole reply."
}}

var canErrors = &findings.Rule{Code: "can-error", Say: func(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("The CAN controller reported errors (%v): %v.", t.Seen("error frame"), t.AllDetails()),
		"With no acknowledgement, no other node is powered or has this bit rate. " +
			"Otherwise check for 120 ohms at both ends, and that all nodes have one bit rate."
}}

var adapterEcho = &findings.Rule{Code: "echo", Say: func(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("Requests come back before their replies (%v). That is the adapter echoing what the host sends, not a retry.",
			t.Share(t.Bus.Traffic.Requests, "request")),
		"The host must discard the 9 echoed bytes before it reads the reply; or turn the adapter's echo off."
}}
