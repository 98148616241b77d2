package moves

import (
	"math"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/output/fields"
)

// evidence is how far the cells of a move can be relied on.
type evidence struct {
	hasTarget bool // it is of a kind that has one
	guessed   bool // the parameter that was taken for the position may be another
	// The true duration lies between these, in microseconds.
	least, most float64
	loose       fields.Lack // why they differ
	unseen      fields.Lack // why only its module is known, if that is so
}

const pollToTheEnd = "Let the host read the position or the reached flag until each move ends, and capture until the axes stand; `tmclsniff moves` lists the moves"

// What the traffic can lack.
var (
	endNotShown  = fields.Lack{Why: "the traffic does not show how the move ended", Remedy: pollToTheEnd}
	betweenPolls = fields.Lack{Why: "the move ended between two polls, with the bound between them", Remedy: "Let the host poll more often, or move the bound"}
	failedEarly  = fields.Lack{Why: "the move failed, and was not seen under way beyond the bound", Remedy: "Mend the failure that `tmclsniff diagnose` names"}
	noBound      = fields.Lack{Why: "polls give only bounds for it", Remedy: "Compare duration_us with a plain number, as in duration_us > 2e6"}
	noPosition   = fields.Lack{Why: "the traffic does not show that position", Remedy: "Let the host read the position before and after each move"}
	onNoMove     = fields.Lack{Why: "no move carries that code", Remedy: `Write the rule without "over: moves", or use the exit status of ` + "`tmclsniff diagnose`"}
)

// Judged is [Fields] for a policy. Its duration_us is the least that the
// traffic proves, so that even a move with no end can be too long.
var Judged = judgedFields()

func judgedFields() []fields.Field[*Move] {
	table := slices.Clone(Fields)
	duration := &table[slices.Index(fields.Names(table), "duration_us")]
	duration.Number = func(m *Move) (int64, bool) { return int64(m.evidence.least), true }
	for i := range table {
		if name := table[i].Name; name != "bus" && name != "address" && name != "module" {
			table[i].Lacks = unlessUnseen(table[i].Lacks)
		}
	}
	return table
}

func unlessUnseen(lacks func(*Move, fields.Question) fields.Lack) func(*Move, fields.Question) fields.Lack {
	return func(m *Move, q fields.Question) fields.Lack {
		if m.evidence.unseen.Any() || lacks == nil {
			return m.evidence.unseen
		}
		return lacks(m, q)
	}
}

// Unseen stands for any move that a module may make with no order that shows it.
func Unseen(m *machine.Module, why fields.Lack) *Move {
	return &Move{Bus: m.Bus.Name, Address: m.Address, Module: m.Name, evidence: evidence{unseen: why}}
}

// Weigh describes a move that has ended, with the evidence that [Judged] needs.
func Weigh(move *machine.Move) *Move {
	m := describe(move)
	e := &m.evidence
	e.hasTarget = move.Kind.HasTarget()
	e.guessed = move.Axis.PositionIsGuess()
	e.least, e.most = 1, math.Inf(1)
	bus := move.Axis.Module.Bus
	if !m.Time.Known() {
		e.loose = fields.NoTimes
		return m
	}
	switch {
	case move.WasCutShort(), move.Announced:
		e.least = micros(m.Duration - bus.Tick())
	case move.UnderWay.Happened() && !e.guessed:
		e.least = micros(move.UnderWay.At - move.Start.At - bus.Tick() + time.Microsecond)
	}
	switch {
	case m.Outcome == unknown:
		e.loose = endNotShown
	case move.Failed():
		e.loose = failedEarly
	case bus.Stepped.After(move.Start.Moment):
		e.loose = fields.ClockStepped
	case bus.Tick() > 0:
		e.most, e.loose = micros(m.Duration+bus.Tick()), fields.CoarseTimes
	default:
		e.most, e.loose = max(e.least, micros(m.Duration)), betweenPolls
	}
	if e.guessed {
		e.loose = fields.NoModel
	}
	return m
}

func micros(d time.Duration) float64 { return float64(text.Micros(d)) }

func lacksDuration(m *Move, q fields.Question) fields.Lack {
	e := &m.evidence
	switch {
	case q.Decides(e.least, e.most):
		return fields.Lack{}
	case !q.HasBound && m.Time.Known():
		return noBound
	}
	return e.loose
}

func lacksEnd(m *Move, _ fields.Question) fields.Lack {
	if m.Outcome == failed && m.evidence.guessed {
		return fields.NoModel
	}
	return fields.LackIf(m.Outcome == unknown, endNotShown)
}

func lacksOutcome(m *Move, q fields.Question) fields.Lack {
	if m.Outcome == unknown && slices.Contains(q.Words, unknown) { // it asks for just that
		return fields.Lack{}
	}
	return lacksEnd(m, q)
}

func lacksFinding(m *Move, q fields.Question) fields.Lack {
	for _, word := range q.Words {
		code := findings.Lookup(word)
		switch {
		case code == nil:
		case !code.FailsMove:
			return onNoMove
		case code.NeedsTimes && !m.Time.Known() && m.Outcome != outcomes[machine.Arrived]:
			return fields.NoTimes
		}
	}
	return lacksEnd(m, q)
}

func (m *Move) lacksPosition(position *int64) fields.Lack {
	if position == nil && m.evidence.guessed {
		return fields.NoModel
	}
	return fields.LackIf(position == nil, noPosition)
}

func lacksFrom(m *Move, _ fields.Question) fields.Lack    { return m.lacksPosition(m.From) }
func lacksReached(m *Move, _ fields.Question) fields.Lack { return m.lacksPosition(m.Reached) }

func lacksTarget(m *Move, _ fields.Question) fields.Lack {
	return fields.LackIf(m.evidence.hasTarget, m.lacksPosition(m.Target))
}

func lacksModule(m *Move, _ fields.Question) fields.Lack {
	return fields.LackIf(m.Module == "", fields.NoModel)
}

func lacksUnit(m *Move, q fields.Question) fields.Lack {
	return fields.LackIf(m.Unit == "", lacksModule(m, q))
}

func lacksName(m *Move, q fields.Question) fields.Lack { return fields.LacksName(m.Name, q) }
func lacksDate(m *Move, q fields.Question) fields.Lack { return fields.LacksDate(m.Time, q) }

func lacksElapsed(m *Move, q fields.Question) fields.Lack {
	return fields.LacksElapsed(m.Time, m.Elapsed, q)
}
