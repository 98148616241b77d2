package findings

import (
	"fmt"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
)

// retryState is the evidence that a relative move was sent twice.
type retryState struct {
	lostMove  decode.Instruction // a relative move that got no reply
	lostAt    int64
	sinceLost int
	positions [8]int64 // the latest read of each axis's position
	known     [8]bool
	doubled   doubled
}

// doubled is where an axis ends up if a retried move was carried out twice.
type doubled struct {
	tally          *tally
	motor          uint8
	from, distance int64
}

func isRelativeMove(r *dissect.Row) bool {
	return r.Opcode == decode.MVP && r.Type == 1 && r.Value != 0 && !r.Stored
}

func (b *bus) checkRetry(m *module, r *dissect.Row) {
	// A host may resynchronise first. One that reads the position knows what it does.
	if m.sinceLost++; m.lostAt != 0 && m.sinceLost <= 3 && r.Instruction == m.lostMove {
		t := b.hit(retriedMove, r.Address, r)
		t.note(0, func() string {
			return fmt.Sprintf("%s got no good reply at frame %d, and was sent again", r.Text, m.lostAt)
		})
		if r.Motor < 8 && m.known[r.Motor] {
			m.doubled = doubled{t, r.Motor, m.positions[r.Motor], int64(r.Value)}
		}
		m.lostAt = 0
	}
	switch {
	case isRelativeMove(r) && (r.Outcome == decode.Unanswered || r.Outcome == decode.Garbled || r.Outcome == decode.Answered && b.gaveUp(m, r)):
		m.lostMove, m.lostAt, m.sinceLost = r.Instruction, r.N, 0
	case r.Opcode == decode.MVP && r.Motor < 8:
		m.known[r.Motor] = false
	case r.Opcode == decode.GAP && r.Motor < 8 && readsPosition(r) && r.Accepted():
		position, d := int64(r.Answer.Result), m.doubled
		if d.tally != nil && d.motor == r.Motor && position == d.from+2*d.distance {
			d.tally.note(1, func() string {
				return fmt.Sprintf("it did move twice: %s returns %d at frame %d, which is %d + 2 x %d", r.Text, position, r.Answer.N, d.from, d.distance)
			})
		}
		m.positions[r.Motor], m.known[r.Motor] = position, true
		if r.Motor == m.lostMove.Motor {
			m.lostAt = 0
		}
	}
}

// readsPosition takes parameters 0 and 1 of an unknown model. That only ever adds
// a proof, whose arithmetic has to come out.
func readsPosition(r *dissect.Row) bool {
	if r.Model == nil {
		return r.Type <= 1
	}
	return IsPosition(r.Quantity)
}

// IsPosition reports whether p, which may be nil, is an axis's actual or target position.
func IsPosition(p *dissect.Parameter) bool {
	return p != nil && (p.Name == "actual position" || p.Name == "target position")
}

var retriedMove = &rule{code: "retried-move",
	conclude: func(t *tally) key {
		if m := t.module(); m.answered+m.garbled == 0 {
			return key{} // no module is there to move
		}
		return t.key
	},
	explain: func(t *tally) (string, string) {
		return "The host repeats relative moves at " + t.who() + " after a lost reply (" + t.seen("retry") + "), and if only the reply was lost the axis moves twice: " + t.detail() + ".",
			"Use MVP ABS, which is safe to repeat; or read the target position before sending MVP REL again."
	}}
