package wire

import (
	"bytes"
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// portRules are about a serial port that is not in raw mode.
type portRules struct {
	returnTranslated, flowControl, lineEndAppended *findings.Rule
}

func (w *detector) watchPort() {
	w.returnTranslated = &findings.Rule{Code: "port-not-raw", Conclude: w.unlessChance, Say: sayReturnTranslated}
	w.flowControl = &findings.Rule{Code: "port-not-raw", Conclude: w.unlessChance, Say: sayFlowControl}
	w.lineEndAppended = &findings.Rule{Code: "port-not-raw", Shows: findings.SomeLineEnds, Conclude: w.concludeLineEnds, Say: sayLineEnds}
	w.OnConclusion(func(c *findings.Conclusion) {
		if 2*w.hits(w.lineEndAppended) > w.Traffic.Requests {
			c.Show(findings.Instance{Cause: findings.LineEnds, Subject: findings.WholeBus})
		}
	})
}

// portMistake returns what a port has done to a damaged frame, or nil.
func (w *detector) portMistake(r *dissect.Row) *findings.Rule {
	// Otherwise a short request may just lack its checksum.
	hostSendsChecksums := w.Traffic.Requests > 0 && w.formulas[checksumMissing] == 0
	switch {
	case gainedReturns(r.Raw):
		return returnInserted
	case hadReturns(r.Raw):
		return w.returnTranslated
	case lacksFlowControl(r.Raw) && (r.Meant == decode.Reply || hostSendsChecksums):
		return w.flowControl
	}
	return nil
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
	body, checksum := f[:tmcl.AtChecksum], f[tmcl.AtChecksum]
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
func (w *detector) takeLineEnd(r *dissect.Row) bool {
	const longest = len("\r\n\r\n")
	if len(r.Raw) > longest || len(bytes.Trim(r.Raw, "\r\n")) > 0 {
		return false
	}
	p := &w.Previous
	mayBeASCIIMode := p.ASCII || p.Resumed || p.Form == decode.ASCII
	if mayBeASCIIMode {
		return true
	}
	if p.Kind != decode.Request && p.Kind != decode.Echo {
		return false
	}
	t := w.Count(w.lineEndAppended, findings.WholeBus, w.Now)
	t.Note(0, func() findings.Phrase { return findings.Say("% X", slices.Clone(r.Raw)) })
	rule, _ := t.Concluded()
	w.Mark(rule)
	return true
}

const rawMode = "Open the host's port in raw mode (cfmakeraw, or `stty -F PORT raw`). The module is not at fault."

// unlessChance keeps a proved cause only if it is too frequent to be luck.
// Random damage fits one of these proofs now and then, but not one time in four.
func (w *detector) unlessChance(t *findings.Tally) (*findings.Rule, findings.Subject) {
	damaged := w.damagedFrames - w.hits(returnInserted)
	if 4*t.Count <= damaged {
		return brokenFrames, t.Subject
	}
	return t.Rule, t.Subject
}

// concludeLineEnds takes one or two among many requests for noise that happens to be CR or LF.
func (w *detector) concludeLineEnds(t *findings.Tally) (*findings.Rule, findings.Subject) {
	const leastHabit = 3
	followsFewRequests := 2*t.Count < w.Traffic.Requests
	if followsFewRequests && t.Count < leastHabit {
		return w.strayBytes, t.Subject
	}
	return t.Rule, t.Subject
}

var returnInserted = &findings.Rule{Code: "port-not-raw", Say: func(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("The host's port turns LF into CR LF (%v): each has 0D before its 0A, "+
		"and the checksum fits without it. Only frames that hold 0A fail.", t.Seen("frame")), rawMode
}}

func sayReturnTranslated(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("The reading port turns CR into LF (%v): the checksum fits with 0D for 0A. "+
		"Only frames that hold 0D fail.", t.Seen("frame")), rawMode
}

func sayFlowControl(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("The reading port swallows XON and XOFF (%v): the checksum fits once 11 or 13 is put back.", t.Seen("short frame")),
		"Turn software flow control off (xonxoff=False, or `stty -F PORT raw -ixon -ixoff`). " +
			"The module is not at fault."
}

func sayLineEnds(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("The host appends a line end (%v) to binary requests (%v). The module may take it as the start of the next one.",
			t.FirstDetail(), t.Share(t.Bus.Traffic.Requests, "request")),
		"Send exactly 9 bytes: use write(), not println() or WriteLine(), " +
			"and clear the termination character in VISA or LabVIEW."
}

var brokenFrames = &findings.Rule{Code: "bad-checksum", Say: func(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("Frames arrived broken (%v).", t.Seen("frame")), findings.CheckWiring
}}
