package wire

import (
	"bytes"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// damageRules are about replies that came broken.
type damageRules struct {
	brokenReply, clippedReply *findings.Rule
	// headless holds replies that lack a host address which no intact reply has shown.
	headless *findings.Rule
}

// The details of a broken frame.
const (
	whatBroke = iota
	missingStart
)

func (w *detector) watchDamage() {
	w.brokenReply = &findings.Rule{Code: "bad-checksum", Conclude: w.concludeBrokenReply, Say: w.sayBrokenReply}
	w.clippedReply = &findings.Rule{Code: "clipped-reply", Conclude: w.concludeClippedReply, Say: w.sayClippedReply}
	w.headless = &findings.Rule{Conclude: w.concludeHeadless}
	w.OnRow(w.damaged, decode.Damaged)
	w.OnRow(w.checkOutOfStep, decode.Reply)
	w.OnCommand(w.checkSamples)
}

// damaged names the cause of a broken frame, if undoing it makes the checksum fit.
func (w *detector) damaged(r *dissect.Row) {
	if r.Form == decode.ASCII {
		w.Hit(badLine, w.OfAddress(r.Address)).Note(whatBroke, func() findings.Phrase { return quoteStart(r.Raw, len(r.Raw)) })
		return
	}
	if w.takeModbus(r) {
		return
	}
	w.damagedFrames++
	isReply := r.Meant == decode.Reply
	isShort := len(r.Raw) < decode.FrameSize
	var t *findings.Tally
	switch {
	case isReply && isShort && w.Previous.Restarts:
		return // the restart may cut its own reply
	case isReply && lacksStart(r):
		t = w.countClipped(r)
	case isReply && w.Traffic.Replies == 0 && lacksHost(r):
		t = w.countHeadless(r)
	case w.isCutByEdge(r):
		w.damagedFrames--
		return
	case w.portMistake(r) != nil:
		t = w.Count(w.portMistake(r), findings.WholeBus, w.Now)
	case isReply:
		t = w.countBrokenReply(r)
	default:
		t = w.countBrokenRequest(r)
	}
	if isShort {
		w.shortFrames++
	}
	// A lone proof among much random damage is chance, and is not shown as a cause.
	cause, _ := t.Concluded()
	if cause == collidingReplies {
		cause = t.Rule
	}
	w.Mark(cause)
}

// replyStart returns the two addresses that a reply should begin with.
func replyStart(r *dissect.Row) [2]byte { return [2]byte{byte(r.Host), byte(r.Address)} }

// lacksStart reports whether a reply is whole once one or both addresses are put in front.
func lacksStart(r *dissect.Row) bool {
	start := replyStart(r)
	missing := decode.FrameSize - len(r.Raw)
	if missing < 1 || missing > len(start) {
		return false
	}
	var whole [decode.FrameSize]byte
	copy(whole[:], start[:missing])
	copy(whole[missing:], r.Raw)
	header := []byte{byte(r.Host), byte(r.Address), byte(r.Status), byte(r.Opcode)}
	return bytes.HasPrefix(whole[:], header) && serialframe.Sums(whole[:])
}

// lacksHost reports whether a reply looks whole but for the host's address.
func lacksHost(r *dissect.Row) bool {
	if len(r.Raw) != decode.FrameSize-1 {
		return false
	}
	return r.Raw[replyAddressAt] == byte(r.Address) && r.Raw[replyOpcodeAt] == byte(r.Opcode)
}

func (w *detector) countBrokenReply(r *dissect.Row) *findings.Tally {
	w.replyFormulas.add(r.Raw)
	t := w.Count(w.brokenReply, w.OfAddress(r.Address), w.Now)
	t.Note(whatBroke, func() findings.Phrase { return findings.Words(r.Meaning) })
	if len(r.Raw) < decode.FrameSize && t.Module != nil {
		*w.shortReplies.Of(t.Module.Serial)++
	}
	return t
}

func (w *detector) countClipped(r *dissect.Row) *findings.Tally {
	w.clipped++
	t := w.Count(w.clippedReply, w.OfAddress(r.Address), w.Now)
	t.Note(missingStart, func() findings.Phrase {
		start := replyStart(r)
		return findings.Say("% X", start[:decode.FrameSize-len(r.Raw)])
	})
	return t
}

func (w *detector) countHeadless(r *dissect.Row) *findings.Tally {
	t := w.Count(w.headless, w.OfAddress(r.Address), w.Now)
	host := checksumDeficit(r.Raw)
	if t.Count > 1 && host != w.impliedHost {
		w.hostsDiffer = true
	}
	w.impliedHost = host
	return t
}

// isCutByEdge reports whether a frame is short only because the capture stops
// there, and not from a fault that has shown before.
func (w *detector) isCutByEdge(r *dissect.Row) bool {
	if !r.Edge || w.Previous.N == 0 {
		return false
	}
	swallowedAgain := w.hits(w.flowControl) > 0 && lacksFlowControl(r.Raw)
	return !swallowedAgain && !w.hostChecksumWrong()
}

// checkMisheard takes an intact request that its module found broken.
func (w *detector) checkMisheard(r *dissect.Row) {
	switch {
	case !r.Answer.HasStatus || r.Answer.Status != decode.WrongChecksum:
	case w.Previous.Stray:
		w.outOfStep++
	case !r.IsProbe():
		w.Hit(misheard, w.OfAddress(r.Address))
	}
}

func (w *detector) checkOutOfStep(reply *dissect.Row) {
	if reply.Pairing == decode.Unpaired && reply.Status == decode.WrongChecksum && w.Previous.Stray {
		w.outOfStep++
	}
}

// minCollisions is how many replies it takes to show that one address is unlike the others.
const minCollisions = 4

// concludeBrokenReply looks for two modules that answer at once. Those garble each other, and only each other.
func (w *detector) concludeBrokenReply(t *findings.Tally) (*findings.Rule, findings.Subject) {
	m := t.Health()
	// The two may agree now and then, and the wire may add damage of its own.
	mostAreBroken := m.Damaged >= minCollisions && 5*m.Damaged >= 4*m.Requests
	if !mostAreBroken {
		return t.Rule, t.Subject
	}
	short := *w.shortReplies.Of(t.Module.Serial)
	mostKeepTheirLength := 2*short < t.Count
	othersIntact := w.Traffic.Replies - m.Answers
	othersBroken := w.damagedFrames - w.brokenRequests - t.Count
	othersAnswerWell := othersIntact >= minCollisions && 10*othersBroken <= t.Count
	// A line that breaks one reply in four may break a few in a row, but not many.
	lineCannotExplainIt := t.Count >= 2*minCollisions && othersIntact >= max(minCollisions, 3*othersBroken)
	if mostKeepTheirLength && (othersAnswerWell || lineCannotExplainIt) {
		return collidingReplies, t.Subject
	}
	return t.Rule, t.Subject
}

// concludeClippedReply looks for random damage, which takes bytes from anywhere in a frame.
func (w *detector) concludeClippedReply(t *findings.Tally) (*findings.Rule, findings.Subject) {
	const fewFrames = 3
	mostLackOtherBytes := 3*w.clipped <= w.shortFrames
	isOneOfMany := w.clipped == 1 && w.damagedFrames > fewFrames
	if mostLackOtherBytes || isOneOfMany {
		return w.brokenReply, t.Subject
	}
	return t.Rule, t.Subject
}

// concludeHeadless wants the same host each time, since some byte always completes a checksum.
func (w *detector) concludeHeadless(t *findings.Tally) (*findings.Rule, findings.Subject) {
	if t.Count > 1 && !w.hostsDiffer {
		return w.clippedReply, t.Subject
	}
	return w.brokenReply, t.Subject
}

func (w *detector) sayBrokenReply(t *findings.Tally) (findings.Phrase, string) {
	share := t.Share(t.Health().Answers+t.Count, "reply")
	if mistake := w.firmwaresMistake(); mistake != "" {
		return findings.Say("Replies from %s %s (%v). Its firmware is probably not Trinamic's.", t.Who(), mistake, share),
			findings.NotTheWiring + "Have the firmware end each reply with the sum of its first 8 bytes, modulo 256."
	}
	message := findings.Say("Replies from %s arrived broken (%v), so their values cannot be used.", t.Who(), share)
	if t.Has(whatBroke) {
		message = message.Then(" The first: %v", t.Detail(whatBroke))
	}
	noneIsIntact := t.Count >= minCollisions && t.Health().Answers == 0
	if noneIsIntact && w.brokenRequests == 0 {
		return message, "No reply is intact, though every request is, so two modules may have this address: " +
			"unplug one and see if something still answers. " + findings.CheckWiring
	}
	return message, "The host must check each checksum and ask again. " + findings.CheckWiring
}

func (w *detector) sayClippedReply(t *findings.Tally) (findings.Phrase, string) {
	missing := t.Detail(missingStart).Or(findings.Say("%02X", w.impliedHost))
	return findings.Say("Replies from %s lack their start (%v): the checksum fits with %v put in front. "+
			"The module answers before the host has released the line.", t.Who(), t.Share(t.Health().Answers+t.Count, "reply"), missing),
		"Raise the telegram pause time (global parameter 75), for example with SGP 75, 0, 15; " +
			"or use an adapter with automatic direction control."
}

var collidingReplies = &findings.Rule{Code: "duplicate-address", Say: func(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("Nearly all replies from %s are broken (%v), while other modules' are mostly intact. "+
			"Probably two modules have this address and answer at once; the bytes cannot tell that from one faulty transceiver.",
			t.Who(), t.Share(t.Health().Requests, "reply")),
		"Unplug the module that should have this address: if something still answers, there are two. " + t.Bus.NewAddress()
}}

var misheard = &findings.Rule{
	Code:        "bad-checksum",
	ExplainedBy: []findings.Cause{findings.SomeLineEnds},
	Say: func(t *findings.Tally) (findings.Phrase, string) {
		return findings.Say("%s answered status 1, wrong checksum, to requests that were intact here (%v), and did not carry them out. "+
				"They were damaged on the way, or stray bytes had put the module out of step.", t.Title(), t.Share(t.Health().Requests, "request")),
			"Leave 5 ms of silence after an error, so that the module drops any partial frame. " + findings.CheckWiring
	},
}

var badLine = &findings.Rule{Code: "refused", Say: func(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("The host sent %s ASCII lines that are no valid command (%v): %v.", t.Who(), t.Seen("line"), t.FirstDetail()),
		"Write the address letter, the mnemonic and all its operands, as in AMVP ABS, 0, 50000."
}}

func quoteStart(raw []byte, most int) findings.Phrase {
	return findings.Words(text.AppendQuoted(nil, raw[:min(len(raw), most)]))
}
