// Package wire finds what is wrong with the bytes themselves: a tap that hears
// no TMCL, broken frames, noise, a host's port or checksum, and other protocols.
package wire

import (
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

// detector weighs all that is not an intact frame together, since one cause
// of damage is told from another by its share of the whole.
type detector struct {
	*findings.Bus
	*counts

	tapRules
	gapRules
	damageRules
	checksumRules
	portRules
	noiseRules
	neighbourRules

	anyMissed bool   // some request drew no reply, or a broken one
	digits    []byte // hex text that may begin a frame
	unmatched []byte // noise that may begin a Modbus frame
}

// counts is what the bus has carried since the window began.
type counts struct {
	goodBytes, badBytes int64
	badFrames           []machine.Moment // the first few
	cutBytes            int64            // in what may be requests that end before their first zero
	modbusBytes         int64
	lineErrors          int64
	wrongWay            int64 // requests on the RX port and replies on the TX port
	lost                int64 // bytes or CAN frames, in gaps
	garbage             garbage
	paste               paste

	damagedFrames  int64
	shortFrames    int64              // those of them that lack bytes
	shortReplies   machine.Per[int64] // of each module, with no known cause
	clipped        int64              // replies that lack their start
	impliedHost    byte               // what would complete the latest headless reply
	hostsDiffer    bool               // and it is not always the same
	brokenRequests int64
	formulas       formulaCounts // of those requests
	replyFormulas  formulaCounts // of broken replies, which show what the line alone does
	outOfStep      int64         // status 1 replies after stray bytes

	foreignIDs []int
	replyIDs   []int // of CAN replies to no request
}

// Watch is a [findings.Detector].
func Watch(b *findings.Bus) {
	w := &detector{Bus: b, counts: findings.Counts[counts](b)}
	b.OnRow(w.request, decode.Request)
	b.OnRow(w.listen, decode.Reply, decode.Event, decode.Echo, decode.Damaged, decode.Noise, decode.Foreign, decode.Error, decode.Gap)
	w.watchTap()
	w.watchGaps()
	w.watchDamage()
	w.watchChecksums()
	w.watchPort()
	w.watchNoise()
	w.watchNeighbours()
}

// request takes the most frequent kind of row, in one call.
func (w *detector) request(r *dissect.Row) {
	w.listen(r)
	switch r.Outcome {
	case decode.Answered:
		w.checkMisheard(r)
	case decode.Unanswered, decode.Garbled:
		w.anyMissed = true
	default:
		if w.Traffic.Replies == 0 {
			w.paste.name(r)
		}
	}
}

// hits returns how often a rule about the whole bus has hit.
func (w *detector) hits(rule *findings.Rule) int64 { return w.Hits(rule, findings.WholeBus) }
