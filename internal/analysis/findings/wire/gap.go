package wire

import (
	"hash/crc32"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

type gapRules struct{ loss *findings.Rule }

func (w *detector) watchGaps() {
	w.loss = &findings.Rule{Code: findings.GapCode, Say: w.sayLoss}
	w.OnRow(w.gap, decode.Gap)
}

func (w *detector) gap(r *dissect.Row) {
	var rule *findings.Rule
	switch r.Cause.Kind {
	case capture.FindingBaud:
		return
	case capture.TriggerCut:
		rule = triggerCut
	case capture.WindowCut:
		rule = windowCut
	case capture.OldestParts:
		rule = keepCut
	default:
		rule = w.loss
		w.lost += r.Lost
	}
	sameReason := int64(crc32.ChecksumIEEE([]byte(r.Reason)))
	w.Hit(rule, findings.WholeBus).Note(sameReason, func() findings.Phrase { return findings.Words(text.Safe(r.Reason)) })
}

func (w *detector) sayLoss(t *findings.Tally) (findings.Phrase, string) {
	message := findings.Say("The capture itself lacks data (%v): %v. ", t.Seen("gap"), t.AllDetails())
	if w.lost > 0 {
		unit := "byte"
		if w.CAN {
			unit = "frame"
		}
		message = message.Then("At least %s went missing. ", text.Count(w.lost, unit))
	}
	return message.Then("No module is blamed for what fell into a gap."),
		"To see everything, remove that cause and capture again. " +
			"On a busy machine, record with --quiet -w FILE to a local disk."
}

// keptSome reports whether a cut that the user asked for has left any traffic. It is then no fault.
func keptSome(t *findings.Tally) bool { return t.Bus.Traffic.Frames > 0 }

var keepCut = &findings.Rule{Code: findings.GapCode, IsNote: keptSome, Say: func(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("The oldest traffic is not here: %v. Either --keep removed that, or it was not among the inputs.", t.AllDetails()),
		"Nothing, unless the cause lies further back: then name the whole set, or record with a larger --keep."
}}

var triggerCut = &findings.Rule{Code: findings.GapCode, IsNote: keptSome, Say: func(t *findings.Tally) (findings.Phrase, string) {
	if !keptSome(t) {
		return findings.Say("There was traffic, but none was kept: the recording was made with a --trigger that never matched near it."),
			"If the fault did occur, record again with a wider expression, or with --rotate-size and --keep instead."
	}
	return findings.Say("The recording was made with --trigger, which left traffic out on purpose (%v). "+
			"Counts cover only what was kept, so rates are too low.", t.Seen("gap")),
		"Nothing, unless the cause lies further back: then record again with a longer --before."
}}

var windowCut = &findings.Rule{Code: findings.GapCode, IsNote: keptSome, Say: func(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("The recording was cut from a longer one with --since or --until (%v).", t.Seen("cut")),
		"Nothing, unless the cause lies outside it: then cut a wider window."
}}
