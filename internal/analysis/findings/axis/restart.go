package axis

import (
	"fmt"
	"math"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// restarts reports the restarts that nobody asked for.
type restarts struct{ *findings.Bus }

// A detail of a restart is known by its setting's serial number, by the negative
// of the frame in which a position fell, or by this.
const timerDetail = math.MinInt64

func watchRestarts(b *findings.Bus) {
	r := restarts{b}
	b.On(r.restarted, machine.Restarted)
	b.On(r.withdrawn, machine.RestartWithdrawn)
	b.On(r.lost, machine.SettingLost)
}

func (r restarts) restarted(e *machine.Event) {
	restart := &e.Module.Restart
	if restart.Asked {
		return
	}
	t := r.Hit(moduleReset, findings.OfModule(e.Module))
	switch sign := restart.Sign; sign.Role() {
	case role.TickTimer:
		t.Note(timerDetail, func() findings.Phrase {
			return findings.Say("its tick timer went from %d to %d%s", restart.Was, restart.Is, r.When(r.Now.Moment))
		})
	case role.ActualPosition:
		a := sign.Axis
		t.Note(-r.Now.Frame, func() findings.Phrase {
			return findings.Say("the position of %s fell from %s to %s with no move to take it there%s",
				e.Module.AxisTitle(a.Number), a.Place(restart.Was), a.Place(restart.Is), r.When(r.Now.Moment))
		})
		if a.PositionIsGuess() {
			t.Story.Assumption = assumed(sign)
		}
	}
	r.Explain(findings.Instance{Cause: findings.Restart, Subject: t.Subject, From: restart.LastWell.Frame + 1})
}

// withdrawn takes back a restart that turned out to be none.
func (r restarts) withdrawn(e *machine.Event) {
	module := findings.OfModule(e.Module)
	if t := r.Latest(moduleReset, module); t != nil && t.Proof >= e.Module.Withdrawn.Frame {
		r.Withdraw(moduleReset, module, t.Proof)
	}
}

// lost adds a setting that the restart undid.
func (r restarts) lost(e *machine.Event) {
	t, s := r.Latest(moduleReset, findings.OfModule(e.Module)), e.Setting
	if t == nil || e.Module.Restart.Asked {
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
