// Package moves lists the moves of a machine, as a table, CSV or JSON Lines.
package moves

import (
	"cmp"
	"fmt"
	"iter"
	"strings"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

// Move is one move, rotation or homing run. The root package copies its exported fields.
type Move struct {
	// These describe the request that began it.
	N       int64
	Time    capture.Time
	Elapsed time.Duration // since the first frame, if Time is known
	Bus     string
	Address int
	Module  string // the model, if known
	Axis    int
	Name    string // what the user calls the axis, or else its module

	Kind string // "absolute", "relative", "coordinate", "rotation" or "homing"
	// Positions in the module's counts, or nil if the traffic does not show
	// them: before the move, asked for, and last seen.
	From, Target, Reached *int64
	Unit                  string

	Outcome  string        // "arrived", "stopped", "superseded", "failed" or "unknown"
	EndN     int64         // the frame that showed the end, or 0
	Duration time.Duration // until that frame, or 0 if unknown; polling makes it an upper bound
	Findings []string      // the codes that say why it failed

	// For the table.
	axisLabel string
	userUnit  dissect.UserUnit

	evidence evidence // for a policy
}

var outcomes = [...]string{
	machine.NotShown:   unknown,
	machine.Arrived:    "arrived",
	machine.Stopped:    "stopped",
	machine.Superseded: "superseded",
}

const (
	failed  = "failed"
	unknown = "unknown"
)

// Ended yields the moves of which a step has had the last word.
func Ended(step *machine.Step) iter.Seq[*Move] {
	return func(yield func(*Move) bool) {
		for _, move := range step.Listed {
			if !yield(describe(move)) {
				return
			}
		}
	}
}

func describe(move *machine.Move) *Move {
	a := move.Axis
	m := &Move{
		N:       move.Start.Frame,
		Time:    move.Start.Time,
		Elapsed: move.Start.Elapsed,
		Bus:     a.Module.Bus.Name,
		Address: move.Address,
		Module:  a.Module.Name,
		Axis:    a.Number,
		Name:    cmp.Or(a.Name(), a.Module.Label()),
		Kind:    move.Kind.String(),
		From:    ifSure(move.From),
		Reached: ifSure(move.Reached),
		Unit:    a.Unit(),
		Outcome: outcomes[move.Outcome],

		axisLabel: AxisLabel(a),
		userUnit:  a.UserUnit(),
	}
	if a.PositionIsGuess() {
		m.From, m.Reached = nil, nil
	}
	// What an absolute move asks for is on the wire, even if no reply came.
	if move.Target.IsSure() || move.Kind == machine.Absolute && move.Asked.Known() {
		m.Target = new(move.Target.Value)
	}
	end := move.End.Moment
	switch {
	case move.Failed():
		m.Outcome, m.Findings = failed, []string{move.Failure.Code}
		end = move.FailedAt()
	case move.Outcome == machine.NotShown:
		if f := move.Failure; f != nil && f.Code != "" {
			m.Findings = []string{f.Code}
		}
		return m
	}
	m.EndN, m.Duration = end.Frame, end.At-move.Start.At
	return m
}

// AxisLabel returns an axis's name for a table that has its address too. If it
// has none, that is its module's name where this helps, and its number.
func AxisLabel(a *machine.Axis) string {
	m := a.Module
	hasOneMotor := m.Model != nil && m.Model.Motors == 1
	switch {
	case a.Name() != "":
		return a.Name()
	case m.Label() == "":
		return fmt.Sprint(a.Number)
	case hasOneMotor && a.Number == 0:
		return m.Label()
	}
	return fmt.Sprint(m.Label(), " ", a.Number)
}

// Verdict says for people how a move ended, and why if it failed.
func Verdict(move *machine.Move) string { return describe(move).verdict() }

func (m *Move) verdict() string {
	if len(m.Findings) == 0 {
		return m.Outcome
	}
	return m.Outcome + ": " + strings.Join(m.Findings, " ")
}

func ifSure(f machine.Fact) *int64 {
	if !f.IsSure() {
		return nil
	}
	return new(f.Value)
}
