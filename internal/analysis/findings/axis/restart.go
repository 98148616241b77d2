package axis

import (
	"fmt"
	"math"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// restarts reports the restarts that nobody asked for.
type restarts struct {
	*findings.Bus
	supplies *supplies
}

// A detail of a restart is known by its setting's serial number, by the negative
// of the frame in which a position fell, or by this.
const timerDetail = math.MinInt64

func watchRestarts(b *findings.Bus, supplies *supplies) {
	r := restarts{b, supplies}
	b.On(r.restarted, machine.Restarted)
	b.On(r.withdrawn, machine.RestartWithdrawn)
	b.On(r.lost, machine.SettingLost)
}

func (r restarts) restarted(e *machine.Event) {
	restart := &e.Module.Restart
	if restart.Asked {
		return
	}
	module := findings.OfModule(e.Module)
	r.Explain(findings.Instance{Cause: findings.Restart, Subject: module, From: restart.LastWell.Frame + 1})
	if r.supplies.causeOfRestart(restart) == lowSupply {
		r.supplies.restarted(e.Module, r.signOf(restart))
		r.Mark(moduleReset)
		return
	}
	t, id := r.Hit(moduleReset, module), -r.Now.Frame
	if restart.Sign.Role() == role.TickTimer {
		id = timerDetail
	}
	if sign := r.signOf(restart); !sign.IsEmpty() {
		t.Note(id, func() findings.Phrase { return sign })
	}
	switch a := restart.Sign.Axis; {
	case restart.RanOn:
		t.Story.Assumption = findings.Say("nothing else moved the axis, or set its position")
	case restart.Sign.Role() == role.EncoderPosition, restart.Sign.Role() == role.ActualPosition && a.PositionIsGuess():
		t.Story.Assumption = assumed(restart.Sign)
	}
}

// signOf says what gave a restart away, unless that is a setting that it undid.
func (r restarts) signOf(restart *machine.Restart) findings.Phrase {
	a, when := restart.Sign.Axis, r.When(r.Now.Moment)
	switch has := restart.Sign.Role(); {
	case has == role.TickTimer:
		return findings.Say("its tick timer went from %d to %d%v", restart.Was, restart.Is, when)
	case has == role.EncoderPosition:
		return findings.Say("the encoder of %s fell from %d to %d with no move to take it there%v", a.Module.AxisTitle(a.Number), restart.Was, restart.Is, when)
	case has != role.ActualPosition:
		return findings.Phrase{}
	case restart.RanOn:
		return findings.Say("the position of %s went from %s to %s, which its move can reach only from 0%v",
			a.Module.AxisTitle(a.Number), a.Place(restart.Was), a.Place(restart.Is), when)
	}
	return findings.Say("the position of %s fell from %s to %s with no move to take it there%v",
		a.Module.AxisTitle(a.Number), a.Place(restart.Was), a.Place(restart.Is), when)
}

// withdrawn takes back a restart that turned out to be none.
func (r restarts) withdrawn(e *machine.Event) {
	module := findings.OfModule(e.Module)
	if t := r.Latest(moduleReset, module); t != nil && t.Proof >= e.Module.Withdrawn.Frame {
		r.Withdraw(moduleReset, module, t.Proof)
	}
	for _, a := range e.Module.Axes() {
		if move := a.Move; move != nil && move.Failure != nil && move.Failure.At == e.Module.Withdrawn && !move.Failure.IsListed {
			move.Failure.Code = ""
		}
	}
}

// lost adds a setting that the restart undid.
func (r restarts) lost(e *machine.Event) {
	t, s := r.Latest(moduleReset, findings.OfModule(e.Module)), e.Setting
	if t == nil || e.Module.Restart.Asked || t.Proof < e.Module.Restart.Seen.Frame {
		return
	}
	t.Note(int64(s.Serial), func() findings.Phrase {
		name := fmt.Sprint(s.Space, " ", s.Number)
		if p := s.Quantity(); p != nil {
			name += " (" + p.Name + ")"
		}
		return findings.Say("%s reads %d, though it was set to %d", name, s.Read.Value, s.Written.Value)
	})
}

var moduleReset = &findings.Rule{Code: "module-reset", Provisional: true, Say: func(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("%s restarted without being told to (%v): %v. Its position, and every setting that was not stored, are lost. "+
			"Only a program on the module could do the same.", t.Title(), t.Seen("restart"), t.AllDetails()),
		"Look for a dip in its supply, above all when a motor accelerates or brakes. The host must set the module up and home it again."
}}
