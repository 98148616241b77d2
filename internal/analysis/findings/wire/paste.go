package wire

import (
	"fmt"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// maxNamed limits the requests that the report on a paste lists.
const maxNamed = 16

// paste names the requests of an input that does not show what became of them.
type paste struct {
	named   []string
	hasText bool // some are lines of ASCII mode, which have no checksum
}

// name takes a request that is not known to have drawn a reply, or to have missed one.
func (p *paste) name(r *dissect.Row) {
	p.hasText = p.hasText || r.Form == decode.ASCII
	if len(p.named) == maxNamed {
		return
	}
	name := fmt.Sprintf("%s to address %d", r.Text, r.Address)
	if len(r.Meaning) > 0 {
		name += " (" + string(r.Meaning) + ")"
	}
	p.named = append(p.named, name)
}

// isPaste reports whether a bus has only requests, of which none is known to have gone unanswered.
func (w *detector) isPaste() bool {
	isAllThereIs := !w.Live && !w.IsPart()
	noneMissed := w.hits(w.loss) == 0 && !w.anyMissed
	return w.Traffic.Requests > 0 && w.Traffic.Replies == 0 && isAllThereIs && noneMissed
}

func (w *detector) sayRequestsAlone(t *findings.Tally) (findings.Phrase, string) {
	message := findings.Say("The input holds %s: %s", text.Count(t.Count, "request"), strings.Join(w.paste.named, "; "))
	if more := t.Count - int64(len(w.paste.named)); more > 0 {
		message = message.Then("; and %d more", more)
	}
	switch {
	case w.CAN || w.paste.hasText:
	case w.damagedFrames > 0:
		message = message.Then(". The checksum of each of these is right")
	default:
		message = message.Then(". Each checksum is right")
	}
	return message.Then(". It holds no replies, which does not show that the module is silent."),
		"To judge the module, add the bytes that the host read back, or log both directions. " +
			"`tmclsniff explain` lays out a single frame."
}
