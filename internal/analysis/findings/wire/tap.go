package wire

import (
	"fmt"
	"slices"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// tapRules are what only all of a bus's traffic together shows.
type tapRules struct {
	baudMismatch, swappedWires, cutRequests, noTMCL, requestsAlone *findings.Rule
}

func (w *detector) watchTap() {
	w.baudMismatch = &findings.Rule{Code: "baud-mismatch", Shows: findings.DeafTap, Say: w.sayBaudMismatch}
	w.swappedWires = &findings.Rule{Code: "swapped-wires", Shows: findings.DeafTap, Say: w.saySwappedWires}
	w.cutRequests = &findings.Rule{Code: "host-checksum", Shows: findings.DeafTap, Say: w.sayCutRequests}
	w.noTMCL = &findings.Rule{Code: "no-tmcl", Shows: findings.DeafTap, Say: w.sayNoTMCL}
	w.requestsAlone = &findings.Rule{Code: "one-way", Say: w.sayRequestsAlone}
	w.OnConclusion(w.judgeTap)
	w.OnCoverage(coverTap)
}

// listen measures how much of what is heard is TMCL.
func (w *detector) listen(r *dissect.Row) {
	size := int64(len(r.Raw))
	w.lineErrors += int64(r.LineErrors)
	if r.Intact() {
		w.goodBytes += size
		if goesWrongWay(r) {
			w.wrongWay++
		}
		return
	}
	w.badBytes += size
	if mayBeCutAtZero(r) {
		w.cutBytes += size
	}
	w.garbage.add(r.Raw)
	if len(w.badFrames) < findings.MaxFrames && r.Kind != decode.Gap {
		w.badFrames = append(w.badFrames, w.Now.Moment)
	}
}

func goesWrongWay(r *dissect.Row) bool {
	switch r.Kind {
	case decode.Request:
		return r.Direction == capture.RX
	case decode.Reply:
		return r.Direction == capture.TX
	}
	return false
}

// mayBeCutAtZero reports whether a row looks like the start of a common request, with no zero in it.
func mayBeCutAtZero(r *dissect.Row) bool {
	isCutShort := len(r.Raw) > tmcl.AtOpcode && len(r.Raw) < tmcl.AtChecksum
	if r.Direction != capture.TX || !isCutShort {
		return false
	}
	return !slices.Contains(r.Raw, 0) && decode.Opcode(r.Raw[tmcl.AtOpcode]) <= decode.GIO
}

func (w *detector) judgeTap(c *findings.Conclusion) {
	add := func(rule *findings.Rule, count int64) *findings.Tally {
		t := w.NewTally(rule, findings.WholeBus, max(count, 1))
		c.Add(t)
		return t
	}
	requests, replies := w.Traffic.Requests, w.Traffic.Replies
	causeIsKnown := w.hits(w.hexAsText) > 0 || w.hostChecksumWrong() || w.hits(canErrors) > 0
	mostGoWrongWay := w.Tap == capture.TwoPorts && 2*w.wrongWay > requests
	onlyReplies := requests == 0 && replies > 1 // one may answer a request from before the start
	onlyOneWire := w.Tap == capture.OneWire && !w.HasAnswered
	switch {
	case w.Traffic.Frames == 0 && w.IsPart(): // the traffic may lie outside it
	case w.Traffic.Frames == 0:
		add(nothingHeard, 1)
	case causeIsKnown:
	case w.isDeaf():
		add(w.deafness(), w.badBytes).Cite(w.badFrames...)
	case mostGoWrongWay:
		add(swappedPorts, w.wrongWay)
	case onlyReplies, onlyOneWire:
		add(oneWay, requests+replies)
	case w.isPaste():
		add(w.requestsAlone, requests)
	}
}

// onlyDamage reports whether most of what is not intact is at least recognisable.
func (w *detector) onlyDamage() bool {
	damagedBytes := decode.FrameSize * w.damagedFrames
	return 2*damagedBytes > w.badBytes
}

func coverTap(c *findings.Coverage) {
	hasRequests, hasReplies := c.Kinds[decode.Request] > 0, c.Kinds[decode.Reply] > 0
	if hasRequests && !hasReplies {
		c.Lacks(nil, "the modules", "the capture holds no reply")
	}
	if hasReplies && !hasRequests {
		c.Lacks(nil, "what the host asked for", "the capture holds no request")
	}
	if hasRequests && !c.Timed() {
		c.Lacks(nil, "latencies, silences, and how long moves and homing take", "the input has no times")
	}
	if hasRequests && c.Tick() > 0 {
		c.Lacks(nil, "latencies, and silences or standstills of about a second", "the input's times are whole seconds")
	}
	if c.Stepped.Happened() {
		c.Lacks(nil, fmt.Sprint("a silence just before frame ", c.Stepped.Frame), "the input's clock steps back there, so its length is unknown")
	}
}

var nothingHeard = &findings.Rule{Code: "no-tmcl", Say: func(t *findings.Tally) (findings.Phrase, string) {
	if !t.Bus.Live {
		return findings.Say("The input holds no traffic."),
			"Check that it is the right file, and capture again while the host is sending."
	}
	message := findings.Say("Nothing was heard. Modules speak only when they are asked, so the host may be idle; " +
		"or the tap is not on the bus.")
	if t.Bus.CAN {
		return message,
			"Make the host send something. " +
				"Then check CAN_H, CAN_L and ground at the tap, and that the interface has the bus's bit rate."
	}
	return message,
		"Make the host send something. Then check that this is the tap's port, and the tap's A, B and ground wires."
}}

var swappedPorts = &findings.Rule{Code: "swapped-wires", Say: func(*findings.Tally) (findings.Phrase, string) {
	return findings.Say("The requests come in on the --rx port and the replies on the --tx port."),
		"Swap the two: --tx is the port on the wire from the host."
}}

var oneWay = &findings.Rule{Code: "one-way", Say: func(t *findings.Tally) (findings.Phrase, string) {
	heard, missing := "requests", "replies"
	if t.Bus.Traffic.Requests == 0 {
		heard, missing = missing, heard
	}
	return findings.Say("Only %s were heard, so nothing can be said about %s, pairing or latency.", heard, missing),
		"On RS232 or RS422, tap both wires and name them with --tx and --rx."
}}
