package findings

import (
	"cmp"
	"slices"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// tap measures how much of what is heard is TMCL, and what the capture lacks.
type tap struct {
	*bus
	goodBytes, badBytes int64
	wasCut              bool            // the user had some traffic left out
	beginsCut           bool            // the user had the traffic before the recording left out
	badFrames           []machine.Stamp // the first few
	cutBytes            int64           // in what may be requests that end before their first zero
	lineErrors          int64
	wrongWay            int64 // requests on the RX port and replies on the TX port
	unplaced            int64 // packets that were dropped at unknown times
	garbage             garbage
}

func watchTap(b *bus) {
	b.tap = &tap{bus: b}
	b.onRow(decode.Gap, b.tap.gap)
}

// listen takes every row, before any other detector does.
func (w *tap) listen(r *dissect.Row) {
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
	if len(w.badFrames) < maxFrames && r.Kind != decode.Gap {
		w.badFrames = append(w.badFrames, w.Now)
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
	isCutShort := len(r.Raw) > opcodeAt && len(r.Raw) < checksumAt
	if r.Direction != capture.TX || !isCutShort {
		return false
	}
	return !slices.Contains(r.Raw, 0) && decode.Opcode(r.Raw[opcodeAt]) <= decode.GIO
}

func (w *tap) gap(r *dissect.Row) {
	if r.Cause.Kind == capture.FindingBaud {
		return
	}
	rule := cmp.Or(cutRule(r.Cause), captureGap)
	t := w.hit(rule, decode.None, r)
	t.amount += r.Lost
	t.note(int64(decode.Checksum([]byte(r.Reason))), func() string { return text.Safe(r.Reason) })
	if r.Cause.Kind == capture.UnplacedDrops {
		w.unplaced += r.Cause.Count
	}
	w.beginsCut = w.beginsCut || rule.isCut() && w.heardNoBytes()
	w.wasCut = w.wasCut || rule.isCut()
}

// cutHidesRequest reports whether a reply had a request when it was recorded.
// What paired them, such as a secondary address, may have been cut away.
func (w *tap) cutHidesRequest(reply *dissect.Row) bool {
	return reply.Record != nil && reply.Record.Back > 0 && w.wasCut
}

// dropsExplainAll reports whether the capture dropped enough packets, at unknown
// times, for every request and reply that lacks its partner.
func (w *tap) dropsExplainAll() bool {
	return w.unplaced > 0 && w.unplaced >= w.count(noReply)+w.count(unexpectedReply)+w.count(extraReply)
}

// wholeBus returns what only all of a bus's traffic together shows.
func (w *tap) wholeBus() []*tally {
	one := func(rule *rule, count int64, frames []machine.Stamp) []*tally {
		return []*tally{{key: ofBus(rule), bus: w.bus, count: max(count, 1), frames: frames}}
	}
	causeIsKnown := w.count(hexAsText) > 0 || w.port.hostChecksumWrong() || w.count(canErrors) > 0
	mostGoWrongWay := w.Tap == capture.TwoPorts && 2*w.wrongWay > w.requests
	onlyReplies := w.requests == 0 && w.replies > 1 // one may answer a request from before the start
	onlyOneWire := w.Tap == capture.OneWire && !w.addressing.anyAnswered
	mayBeLeftOut := w.wasCut || w.engine.firstFrame > 0
	switch {
	case w.heardNoBytes() && mayBeLeftOut:
		return nil
	case w.heardNoBytes() && len(w.badFrames) == 0:
		return one(nothingHeard, 1, nil)
	case causeIsKnown:
		return nil
	case w.isDeaf():
		return one(w.deafness(), w.badBytes, w.badFrames)
	case mostGoWrongWay:
		return one(swappedPorts, w.wrongWay, nil)
	case onlyReplies, onlyOneWire:
		return one(oneWay, w.requests+w.replies, nil)
	case w.isPaste():
		return one(requestsAlone, w.requests, nil)
	}
	return nil
}

func (w *tap) heardNoBytes() bool { return w.goodBytes+w.badBytes == 0 }

// onlyDamage reports whether most of what is not intact is at least recognisable.
func (w *tap) onlyDamage() bool {
	damagedBytes := decode.FrameSize * w.wire.damagedFrames
	return 2*damagedBytes > w.badBytes
}

var nothingHeard = &rule{code: "no-tmcl", explain: func(t *tally) (string, string) {
	if !t.bus.Live {
		return "The input holds no traffic.",
			"Check that it is the right file, and capture again while the host is sending."
	}
	const message = "Nothing was heard. Modules speak only when they are asked, so the host may be idle; " +
		"or the tap is not on the bus."
	if t.bus.CAN {
		return message,
			"Make the host send something. " +
				"Then check CAN_H, CAN_L and ground at the tap, and that the interface has the bus's bit rate."
	}
	return message,
		"Make the host send something. Then check that this is the tap's port, and the tap's A, B and ground wires."
}}

var swappedPorts = &rule{code: "swapped-wires", explain: func(*tally) (string, string) {
	return "The requests come in on the --rx port and the replies on the --tx port.",
		"Swap the two: --tx is the port on the wire from the host."
}}

var oneWay = &rule{code: "one-way", explain: func(t *tally) (string, string) {
	heard, missing := "requests", "replies"
	if t.bus.requests == 0 {
		heard, missing = missing, heard
	}
	return "Only " + heard + " were heard, so nothing can be said about " + missing + ", pairing or latency.",
		"On RS232 or RS422, tap both wires and name them with --tx and --rx."
}}

var captureGap = &rule{code: GapCode, explain: func(t *tally) (string, string) {
	lost := ""
	if t.amount > 0 {
		unit := "byte"
		if t.bus.CAN {
			unit = "frame"
		}
		lost = "At least " + text.Count(t.amount, unit) + " went missing. "
	}
	return "The capture itself lacks data (" + t.seen("gap") + "): " + t.detail() + ". " + lost +
			"No module is blamed for what fell into a gap.",
		"To see everything, remove that cause and capture again. " +
			"On a busy machine, record with --quiet -w FILE to a local disk."
}}
