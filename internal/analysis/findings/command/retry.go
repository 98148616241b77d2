package command

import (
	"slices"
	"sync"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// retryReach is within how many requests to the module a repeat is a retry. A
// host may first bring the module back into step.
const retryReach = 3

// retries watches for a relative move that is sent again after a lost reply.
type retries struct {
	*findings.Bus
	axes           machine.Per[retry]
	watchPositions func()
}

// retry is the evidence on one axis.
type retry struct {
	lost     decode.Instruction // a relative move that got no good reply
	lostAt   int64              // its frame, or 0
	requests int64              // the module's count then
	from     machine.Fact       // where the axis was before it
	repeated *findings.Tally    // set while the axis may yet show that it moved twice
}

func watchRetries(b *findings.Bus) {
	w := &retries{Bus: b}
	b.On(w.began, machine.MoveBegan)
	w.watchPositions = sync.OnceFunc(func() { b.OnRead(w.read, role.ActualPosition, role.TargetPosition) })
	b.On(w.forget, machine.TrackLost, machine.Restarted, machine.Undone)
}

func (w *retries) began(e *machine.Event) {
	r, move := w.Step.Row, e.Move
	if e.Axis.Number != r.Axis {
		return // it only follows its group
	}
	if move.Kind != machine.Relative || move.Asked.Value == 0 {
		if state := w.axes.Find(e.Axis.Serial); state != nil {
			state.repeated = nil
		}
		return
	}
	state, requests := w.axes.Of(e.Axis.Serial), w.Health(e.Module).Requests
	since := requests - state.requests // below 0 if the counts began anew at --since
	isRetry := state.lostAt != 0 && since > 0 && since <= retryReach && move.Request == state.lost
	state.repeated = nil
	if isRetry {
		state.repeated = w.Hit(retriedMove, findings.OfModule(e.Module))
		state.repeated.Note(0, func() findings.Phrase {
			return findings.Say("%s got no good reply at %v, and was sent again", string(r.Text), findings.Frame(state.lostAt))
		})
	} else {
		state.from = move.From
	}
	state.lostAt = 0
	cameTooLate := slices.Contains(r.Findings, findings.LateCode)
	if r.Outcome == decode.Unanswered || r.Outcome == decode.Garbled || cameTooLate {
		w.watchPositions()
		state.lost, state.lostAt, state.requests = move.Request, r.N, requests
	}
}

// read takes a position. A host that reads it knows what it does.
func (w *retries) read(e *machine.Event) {
	if e.Axis == nil {
		return
	}
	state := w.axes.Find(e.Axis.Serial)
	if state == nil {
		return
	}
	state.lostAt = 0
	r, position, distance := w.Step.Row, e.Setting.Read.Value, int64(state.lost.Value)
	if state.repeated != nil && state.from.Known() && position == state.from.Value+2*distance {
		state.repeated.Note(1, func() findings.Phrase {
			return findings.Say("it did move twice: %s returns %d at %v, which is %d + 2 x %d",
				string(r.Text), position, findings.Frame(r.Answer.N), state.from.Value, distance)
		})
	}
}

func (w *retries) forget(e *machine.Event) {
	for _, a := range e.Module.Axes() {
		if state := w.axes.Find(a.Serial); state != nil {
			*state = retry{}
		}
	}
}

var retriedMove = &findings.Rule{
	Code: "retried-move",
	Conclude: func(t *findings.Tally) (*findings.Rule, findings.Subject) {
		if !t.Bus.EverAnswered(t.Module) {
			return nil, t.Subject // no module is there to move
		}
		return t.Rule, t.Subject
	},
	Say: func(t *findings.Tally) (findings.Phrase, string) {
		return findings.Say("The host repeats relative moves at %s after a lost reply (%v), and if only the reply was lost the axis moves twice: %v.",
				t.Who(), t.Seen("retry"), t.AllDetails()),
			"Use MVP ABS, which is safe to repeat; or read the target position before sending MVP REL again."
	},
}
