package wire

import (
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// checkSamples takes the reply to RAMDebug's bulk read, which has a CRC of its own.
func (w *detector) checkSamples(r *dissect.Row) {
	if r.Opcode != tmcl.RAMDebug || r.Answer == nil || r.Answer.Form != decode.Binary {
		return
	}
	if _, isDamaged := tmcl.BulkSamples(r.Answer.Raw); isDamaged {
		w.Hit(damagedSamples, w.OfAddress(r.Address))
	}
}

var damagedSamples = &findings.Rule{Code: "bad-checksum", Say: func(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("%s sent samples whose CRC is wrong (%v).", t.Title(), t.Seen("bulk read")),
		"Read them again. If that recurs, check the USB cable, and that nothing else reads from the port."
}}
