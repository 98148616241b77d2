package fields

import (
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
)

// Lack says why a field that applies to a row is absent from it, or only guessed.
// The empty Lack means that the field can be relied on, even if it is absent.
type Lack struct{ Why, Remedy string }

// Any reports whether something is lacking.
func (l Lack) Any() bool { return l.Why != "" }

// What an input can lack.
var (
	NoModel     = Lack{"the model is unknown", "Name the model with --module ADDRESS=MODEL, or add it with --module-file"}
	NoTimes     = Lack{"the input has no times", "Capture with `tmclsniff capture -w FILE`, which records them"}
	CoarseTimes = Lack{"the input's times are too coarse", "Log with finer times, or capture with `tmclsniff capture -w FILE`"}
	// Unanswered is the one lack that is a fact of the bus, and no fault of the capture.
	Unanswered = Lack{"no reply came", "Capture both directions; `tmclsniff diagnose` says why replies are missing"}

	replyNotHeard = Lack{"the reply is not in the capture whole", Unanswered.Remedy}
	onNoRow       = Lack{"no row carries that code", "Use the exit status of `tmclsniff diagnose`, which sees the whole capture"}
	noDate        = Lack{"the input does not give the time of day", "Use elapsed in place of time"}
	noDirection   = Lack{"the input does not give directions", "Use kind in place of direction"}
)

// Question is what one comparison asks of a field.
type Question struct {
	Words []string // the texts that it names
	Above int64    // if not 0, it asks only whether the field reaches this
}

// longestRead is how far apart two frames can be that a computer gets in one read.
const longestRead = 16 * time.Millisecond

func lackIf(lacks bool, l Lack) Lack {
	if lacks {
		return l
	}
	return Lack{}
}

func lacksDate(r row, _ Question) Lack      { return lackIf(r.Time.Clock != capture.Wall, noDate) }
func lacksTimes(r row, _ Question) Lack     { return lackIf(!r.Time.Known(), NoTimes) }
func lacksDirection(r row, _ Question) Lack { return lackIf(direction(r) == "", noDirection) }
func lacksModule(r row, _ Question) Lack    { return lackIf(r.Module == "", NoModel) }

func lacksParameter(r row, _ Question) Lack {
	return lackIf(r.Model == nil && r.Number != decode.None, NoModel)
}

func lacksUnit(r row, _ Question) Lack {
	isMotion := r.Opcode == decode.MVP || r.Opcode == decode.ROR || r.Opcode == decode.ROL
	hasQuantity := isMotion || r.Number != decode.None
	return lackIf(r.Model == nil && hasQuantity, NoModel)
}

func lacksMeaning(r row, q Question) Lack {
	if lack := lacksUnit(r, q); lack.Any() {
		return lack
	}
	return lacksReply(r, q)
}

func lacksReply(r row, _ Question) Lack {
	switch {
	case r.Answer != nil || r.Outcome == decode.Excused:
		return Lack{}
	case r.Outcome == decode.Unanswered:
		return Unanswered
	}
	return replyNotHeard
}

func lacksLatency(r row, q Question) Lack {
	switch {
	case r.Answer == nil:
		return lacksReply(r, q)
	case !r.Time.Known():
		return NoTimes
	case r.Time.Nanos%int64(time.Second) == 0 && r.Answer.Latency%time.Second == 0:
		return CoarseTimes
	}
	cameInOneRead := r.Answer.Latency <= 0
	return lackIf(cameInOneRead && q.Above <= longestRead.Microseconds(), CoarseTimes)
}

func lacksFinding(r row, q Question) Lack {
	for _, word := range q.Words {
		code := findings.Lookup(word)
		switch {
		case code == nil || slices.Contains(r.Findings, word):
		case code.ReportOnly:
			return onNoRow
		case code.NeedsModel && r.Model == nil:
			return NoModel
		case code.NeedsTimes && !r.Time.Known():
			return NoTimes
		case code.OfReply && lacksReply(r, q).Any():
			return lacksReply(r, q)
		case code.Name == "no-reply" && r.Outcome == decode.Unknown:
			return replyNotHeard
		}
	}
	return Lack{}
}
