package wire

import (
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// neighbourRules are about the nodes on a CAN bus that do not speak TMCL.
type neighbourRules struct{ otherNodes *findings.Rule }

func (w *detector) watchNeighbours() {
	if !w.CAN {
		return
	}
	w.otherNodes = &findings.Rule{Code: "foreign-traffic", Say: w.sayOtherNodes}
	w.OnRow(w.foreign, decode.Foreign)
	w.OnRow(func(r *dissect.Row) { w.replyIDs = findings.WithID(w.replyIDs, int(r.CAN.ID)) }, decode.Reply)
}

func (w *detector) foreign(r *dissect.Row) {
	w.Hit(w.otherNodes, findings.WholeBus)
	w.foreignIDs = findings.WithID(w.foreignIDs, int(r.CAN.ID))
}

// neighboursExplainReplies reports whether all that passed for replies came on IDs that carry other data too.
func (w *detector) neighboursExplainReplies() bool {
	isForTMCL := func(id int) bool { return !slices.Contains(w.foreignIDs, id) }
	return w.Traffic.Requests == 0 && len(w.foreignIDs) > 0 && !slices.ContainsFunc(w.replyIDs, isForTMCL)
}

func (w *detector) sayOtherNodes(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("Other nodes share this bus: %s on %s (%s)%v. They are not TMCL, and are neither paired nor called unanswered.",
			text.Count(t.Count, "frame"), text.Count(len(w.foreignIDs), "other ID"), findings.Numbers(w.foreignIDs, "0x%X"), t.Where()),
		"A host must take only frames on the reply ID as replies. " +
			"If one of these IDs is a TMCL module, name it with --can-id."
}
