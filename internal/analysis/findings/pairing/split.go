package pairing

import (
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// mayNotBear reports whether a pause within a request may be why it drew no reply.
// One like those that the module has put up with is the tap's, or does no harm.
func (m *module) mayNotBear(pause time.Duration) bool { return pause > 2*m.longestPause }

// splitsExplainSilence reports whether a module never answered, and most of what it was sent was split.
func (w *detector) splitsExplainSilence(splits *findings.Tally) bool {
	return !w.EverAnswered(splits.Module) && 2*splits.Count >= splits.Health().Unanswered
}

func (w *detector) weighSplits(c *findings.Conclusion) {
	for _, t := range w.Tallies(w.splitRequest) {
		if w.splitsExplainSilence(t) {
			c.Show(findings.Instance{Cause: findings.SplitRequests, Subject: t.Subject})
		}
	}
}

// concludeSplits takes split requests for plain missing replies if the
// module later answered the like, or is just as deaf to whole ones.
func (w *detector) concludeSplits(t *findings.Tally) (*findings.Rule, findings.Subject) {
	isDeafAnyway := !w.EverAnswered(t.Module) && !w.splitsExplainSilence(t)
	if isDeafAnyway || !of(&w.modules, t.Module).mayNotBear(of(&w.shown, t.Module).longestPause) {
		return w.concludeSilence(t)
	}
	return t.Rule, t.Subject
}

func (w *detector) saySplits(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("Requests to %s were sent in pieces and drew no reply (%v): their bytes are up to %s apart. "+
			"A module drops a partial frame after about 5 ms of silence.",
			t.Who(), t.Share(t.Health().Requests, "request"), text.Span(of(&w.shown, t.Module).longestPause)),
		"Build the whole request, and write all nine bytes at once, with no delay, flush or print between them."
}
