package wire

import (
	"math"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
)

// checksumRules are about requests that came broken.
type checksumRules struct {
	brokenRequest, hostChecksum *findings.Rule
	// miscalculated holds the broken requests that some formula explains.
	miscalculated *findings.Rule
}

// leastFits is how many frames must fit a formula. Fewer may do so by chance.
const leastFits = 3

func (w *detector) watchChecksums() {
	w.brokenRequest = &findings.Rule{Code: "bad-checksum", Conclude: w.concludeBrokenRequest, Say: w.sayBrokenRequest}
	w.miscalculated = &findings.Rule{Code: "bad-checksum", Conclude: w.concludeMiscalculated}
	w.hostChecksum = &findings.Rule{Code: "host-checksum", Say: w.sayHostChecksum}
	w.OnConclusion(func(c *findings.Conclusion) {
		if w.checksumExplainsAll() {
			c.Show(findings.Instance{Cause: findings.BrokenRequests, Subject: findings.WholeBus})
		}
	})
}

func (w *detector) countBrokenRequest(r *dissect.Row) *findings.Tally {
	w.brokenRequests++
	rule := w.brokenRequest
	if w.formulas.add(r.Raw) {
		rule = w.miscalculated
	}
	t := w.Count(rule, findings.WholeBus, w.Now)
	t.Note(whatBroke, func() findings.Phrase { return findings.Words(r.Meaning) })
	return t
}

// mostRequestsAreBroken asks for over four in five, since a wrong formula gives the right sum now and then.
func (w *detector) mostRequestsAreBroken() bool { return w.brokenRequests > 4*w.Traffic.Requests }

// hostChecksumWrong tells a bug in the host from damage on the wire, which
// spares most requests, follows no formula, and hits replies too.
func (w *detector) hostChecksumWrong() bool { return w.failsAsARule() || w.followsFormula() }

func (w *detector) failsAsARule() bool {
	const leastBroken = 2
	if w.brokenRequests < leastBroken || !w.mostRequestsAreBroken() {
		return false
	}
	mostDamageIsToRequests := 5*w.brokenRequests >= 4*w.damagedFrames
	return mostDamageIsToRequests && w.onlyDamage()
}

func (w *detector) followsFormula() bool {
	at, fits := w.formulas.best()
	hearsTMCL := w.Traffic.Requests > 0 || w.onlyDamage()
	lineDoesTheSame := fits <= 4*w.replyFormulas[at]
	if fits < leastFits || !hearsTMCL || lineDoesTheSame {
		return false
	}
	explainsNearlyAllDamage := fits == w.brokenRequests && 10*fits >= 9*w.damagedFrames
	// On some lines most damage is a lost byte.
	mayBeLostBytes := at == checksumMissing && 4*fits < 3*w.brokenRequests
	return explainsNearlyAllDamage || !mayBeLostBytes && beatsChance(fits, w.brokenRequests)
}

// beatsChance reports whether far more broken frames fit a formula than a bad line would give.
func beatsChance(fits, broken int64) bool {
	const (
		chance     = 0.25 // at most: one flipped bit often looks like a byte left out of the sum
		deviations = 4
	)
	expected := chance * float64(broken)
	return float64(fits) >= expected+deviations*math.Sqrt(expected*(1-chance))
}

// checksumExplainsAll reports whether the host breaks nearly every request. What is
// left over then are those that were not recognised, and those that pass by chance.
func (w *detector) checksumExplainsAll() bool {
	return w.hostChecksumWrong() && w.mostRequestsAreBroken()
}

// firmwaresMistake returns how a module gets its replies' checksum wrong, or "" if they are broken at random.
func (w *detector) firmwaresMistake() string {
	at, fits := w.replyFormulas.best()
	brokenReplies := w.damagedFrames - w.brokenRequests
	if fits < leastFits || 10*fits < 9*brokenReplies || w.brokenRequests >= leastFits {
		return ""
	}
	return formulas[at].mistake
}

func (w *detector) concludeBrokenRequest(t *findings.Tally) (*findings.Rule, findings.Subject) {
	if w.checksumExplainsAll() {
		return w.hostChecksum, t.Subject
	}
	return t.Rule, t.Subject
}

func (w *detector) concludeMiscalculated(t *findings.Tally) (*findings.Rule, findings.Subject) {
	if w.hostChecksumWrong() {
		return w.hostChecksum, t.Subject
	}
	return w.brokenRequest, t.Subject
}

func (w *detector) shareOfRequests(t *findings.Tally) findings.Phrase {
	return t.Share(w.Traffic.Requests+w.brokenRequests, "request")
}

func (w *detector) sayBrokenRequest(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("Requests arrived broken (%v); a module that heard the same did not carry them out. The first: %v",
			w.shareOfRequests(t), t.FirstDetail()),
		"If the bytes come from the host's own log, check its checksum code. Otherwise: check " + findings.Wiring
}

func (w *detector) sayHostChecksum(t *findings.Tally) (findings.Phrase, string) {
	mistake, others := "have a wrong checksum", findings.Phrase{}
	at, fits := w.formulas.best()
	switch {
	case fits == t.Count:
		mistake = formulas[at].mistake
	case w.followsFormula():
		mistake = formulas[at].mistake
		others = findings.Say("That explains %d of them, and the line may have damaged the rest. ", fits)
	}
	return findings.Say("The host's requests %s (%v), so no module carries them out. %vThe first: %v",
			mistake, w.shareOfRequests(t), others, t.FirstDetail()),
		"Send 9 bytes, the last being the sum of the first 8 modulo 256. Only CAN goes without. " +
			"`tmclsniff explain \"GAP 1, 0\"` shows a right frame."
}
