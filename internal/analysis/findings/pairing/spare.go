package pairing

import (
	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
)

// spareRules are about replies that no request is waiting for.
type spareRules struct {
	duplicateAddress *findings.Rule
	// extraReply holds the second replies to a request.
	extraReply *findings.Rule
}

func (w *detector) watchSpareReplies() {
	w.duplicateAddress = &findings.Rule{Code: "duplicate-address", Say: w.sayDuplicateAddress}
	w.extraReply = &findings.Rule{Conclude: w.concludeExtraReplies}
	w.OnRow(w.countDrops, decode.Gap)
	w.OnConclusion(w.weighDrops)
}

func (w *detector) countExtra(m *module, r *dissect.Row) {
	answersForGroup := r.Address != r.Asked // each module does so at its secondary address
	mayHaveOwnRequest := w.Previous.Stray
	if answersForGroup || mayHaveOwnRequest {
		return
	}
	if r.Result != m.result {
		of(&w.shown, w.Step.Module).repliesDiffer = true
	}
	rule, _ := w.Count(w.extraReply, w.OfAddress(r.Asked), w.Now).Concluded()
	w.Mark(rule)
}

func (w *detector) countUnexpected(r *dissect.Row) {
	mayHaveMissedRequest := w.Previous.Resumed || w.Previous.Stray // before the start, lost or broken
	// What paired it when it was recorded, such as a secondary address, may have been cut away.
	cutHidesRequest := r.Record != nil && r.Record.Back > 0 && w.WasCut()
	if !mayHaveMissedRequest && !cutHidesRequest {
		w.Hit(unexpectedReply, w.OfAddress(r.Address))
	}
}

func (w *detector) countDrops(gap *dissect.Row) {
	if gap.Cause.Kind == capture.UnplacedDrops {
		w.droppedPackets += gap.Cause.Count
	}
}

// weighDrops asks whether the capture dropped enough packets for every request and reply that lacks its partner.
func (w *detector) weighDrops(c *findings.Conclusion) {
	var unpaired int64
	for _, rule := range []*findings.Rule{w.missed, unexpectedReply, w.extraReply} {
		for _, t := range w.Tallies(rule) {
			if concluded, _ := t.Concluded(); concluded == w.noReply || concluded == unexpectedReply {
				unpaired += t.Count
			}
		}
	}
	if w.droppedPackets > 0 && w.droppedPackets >= unpaired {
		c.Show(findings.Instance{Cause: findings.DroppedPackets, Subject: findings.WholeBus})
	}
}

// concludeExtraReplies takes one spare reply among many for the answer to a request that was missed.
func (w *detector) concludeExtraReplies(t *findings.Tally) (*findings.Rule, findings.Subject) {
	const leastRepeats = 3
	answered := t.Health().Answers
	keepsHappening := t.Count >= leastRepeats && 20*t.Count >= answered // to one request in twenty
	isCommon := 3*t.Count >= answered
	if keepsHappening || isCommon {
		return w.duplicateAddress, t.Subject
	}
	return unexpectedReply, t.Subject
}

func (w *detector) sayDuplicateAddress(t *findings.Tally) (findings.Phrase, string) {
	message := findings.Say("Two modules answer on %s (%v). Both obey every command.", t.Who(), t.Share(t.Health().Answers, "request"))
	if of(&w.shown, t.Module).repliesDiffer {
		message = message.Then(" Their answers differ, so the host reads now one and now the other.")
	}
	return message, w.NewAddress()
}

var unexpectedReply = &findings.Rule{
	Code:        "unexpected-reply",
	ExplainedBy: []findings.Cause{findings.DroppedPackets},
	Say: func(t *findings.Tally) (findings.Phrase, string) {
		return findings.Say("Replies from %s answer no request that was heard (%v). "+
				"The tap missed the requests, or a second host sent them, or the module answered twice.", t.Who(), t.Seen("reply")),
			"Check that the tap hears all that is sent, and that there is only one host."
	},
}
