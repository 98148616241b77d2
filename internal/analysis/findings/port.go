package findings

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
)

// port weighs the evidence about the host's serial port and its framing code.
// The detectors of the wire and of commands hand it their rows.
type port struct {
	*bus
	brokenRequests int64
	formulas       formulaCounts // of those requests
	replyFormulas  formulaCounts // of broken replies, which show what the line alone does
	digits         []byte        // hex text that may begin a frame
	outOfStep      int64         // status 1 replies after stray bytes
	values         writtenValues
}

func watchPort(b *bus) { b.port = &port{bus: b} }

// damage returns the tally that a damaged frame counts for, or nil for a
// reply with no known cause.
func (w *port) damage(r *dissect.Row) *tally {
	isReply := r.Meant == decode.Reply
	// Otherwise a short request may just lack its checksum.
	hostSendsChecksums := w.requests > 0 && w.formulas[checksumMissing] == 0
	switch {
	case gainedReturns(r.Raw):
		return w.tally(returnInserted, decode.None, r.N)
	case hadReturns(r.Raw):
		return w.tally(returnTranslated, decode.None, r.N)
	case lacksFlowControl(r.Raw) && (isReply || hostSendsChecksums):
		return w.tally(flowControl, decode.None, r.N)
	case isReply:
		w.replyFormulas.add(r.Raw)
		return nil
	}
	return w.countBrokenRequest(r)
}

// gainedReturns reports whether the bytes are a frame with LF for each CR LF.
func gainedReturns(raw []byte) bool {
	if len(raw) <= decode.FrameSize {
		return false
	}
	sent := make([]byte, 0, 2*decode.FrameSize)
	for i, c := range raw {
		wasInserted := c == '\r' && i+1 < len(raw) && raw[i+1] == '\n'
		if !wasInserted {
			sent = append(sent, c)
		}
	}
	return serialframe.Is(sent)
}

// hadReturns reports whether the checksum fits with CR for each LF.
func hadReturns(f []byte) bool {
	if len(f) != decode.FrameSize || !slices.Contains(f, '\n') || slices.Contains(f, '\r') {
		return false
	}
	body, checksum := f[:checksumAt], f[checksumAt]
	translated := byte(bytes.Count(body, []byte{'\n'}))
	sum := decode.Checksum(body) + translated*('\r'-'\n')
	checksumWasTranslated := sum == '\r' && checksum == '\n'
	return sum == checksum || checksumWasTranslated
}

// lacksFlowControl reports whether the checksum fits with XON or XOFF put back.
func lacksFlowControl(f []byte) bool {
	const xon, xoff = 0x11, 0x13
	missing := decode.FrameSize - len(f)
	if missing < 1 || missing > 2 {
		return false
	}
	if slices.Contains(f, xon) || slices.Contains(f, xoff) {
		return false // the port lets them through
	}
	deficit := checksumDeficit(f)
	if missing == 2 {
		return deficit == xon+xon || deficit == xon+xoff || deficit == xoff+xoff
	}
	sum := decode.Checksum(f)
	checksumWasSwallowed := sum == xon || sum == xoff
	return deficit == xon || deficit == xoff || checksumWasSwallowed
}

// takeLineEnd accounts for noise that is only CR and LF, after a request. That
// is usual around ASCII mode.
func (w *port) takeLineEnd(r *dissect.Row) bool {
	const longest = len("\r\n\r\n")
	if len(r.Raw) > longest || len(bytes.Trim(r.Raw, "\r\n")) > 0 {
		return false
	}
	mayBeASCIIMode := w.previous.ascii || w.previous.resumed || w.previous.form == decode.ASCII
	if mayBeASCIIMode {
		return true
	}
	if w.previous.kind != decode.Request && w.previous.kind != decode.Echo {
		return false
	}
	t := w.tally(lineEndAppended, decode.None, r.N)
	t.note(0, func() string { return fmt.Sprintf("% X", r.Raw) })
	mark(r, t.concluded().rule)
	return true
}

const rawMode = "Open the host's port in raw mode (cfmakeraw, or `stty -F PORT raw`). The module is not at fault."

// unlessChance keeps a proved cause only if it is too frequent to be luck.
// Random damage fits one of these proofs now and then, but not one time in four.
func unlessChance(t *tally) key {
	damaged := t.bus.wire.damagedFrames - t.bus.count(returnInserted)
	if 4*t.count <= damaged {
		return ofBus(brokenFrames)
	}
	return t.key
}

var returnInserted = &rule{code: "port-not-raw", explain: func(t *tally) (string, string) {
	return "The host's port turns LF into CR LF (" + t.seen("frame") + "): each has 0D before its 0A, " +
		"and the checksum fits without it. Only frames that hold 0A fail.", rawMode
}}

var returnTranslated = &rule{code: "port-not-raw", conclude: unlessChance, explain: func(t *tally) (string, string) {
	return "The reading port turns CR into LF (" + t.seen("frame") + "): the checksum fits with 0D for 0A. " +
		"Only frames that hold 0D fail.", rawMode
}}

var flowControl = &rule{code: "port-not-raw", conclude: unlessChance, explain: func(t *tally) (string, string) {
	return "The reading port swallows XON and XOFF (" + t.seen("short frame") + "): " +
			"the checksum fits once 11 or 13 is put back.",
		"Turn software flow control off (xonxoff=False, or `stty -F PORT raw -ixon -ixoff`). " +
			"The module is not at fault."
}}

var lineEndAppended = &rule{code: "port-not-raw",
	conclude: func(t *tally) key {
		// One or two among many requests may be noise that happens to be CR or LF.
		const leastHabit = 3
		followsFewRequests := 2*t.count < t.bus.requests
		if followsFewRequests && t.count < leastHabit {
			return ofBus(strayBytes)
		}
		return t.key
	},
	explain: func(t *tally) (string, string) {
		return "The host appends a line end (" + t.first() +
				") to binary requests (" + t.share(t.bus.requests, "request") + "). " +
				"The module may take it as the start of the next one.",
			"Send exactly 9 bytes: use write(), not println() or WriteLine(), " +
				"and clear the termination character in VISA or LabVIEW."
	}}

var brokenFrames = &rule{code: "bad-checksum", explain: func(t *tally) (string, string) {
	return "Frames arrived broken (" + t.seen("frame") + ").", checkWiring
}}
