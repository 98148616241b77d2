package findings

import (
	"fmt"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// restarts reports the restarts that nobody asked for.
type restarts struct{ *bus }

func watchRestarts(b *bus) {
	r := restarts{b}
	b.on(r.restarted, machine.Restarted)
	b.on(r.lost, machine.SettingLost)
}

func (r restarts) restarted(e machine.Event) {
	restart := &e.Module.Restart
	if restart.Asked {
		return
	}
	t := r.raise(ofModule(moduleReset, e.Module), r.step.Row)
	if restart.Sign.Role() == role.TickTimer {
		t.note(-1, func() string { return fmt.Sprintf("its tick timer went from %d to %d", restart.Was, restart.Is) })
	}
	r.addressing.forgiveSince(e.Module, restart.LastWell.Frame)
}

// lost adds a setting that the restart undid.
func (r restarts) lost(e machine.Event) {
	t, s := r.tallies[ofModule(moduleReset, e.Module)], e.Setting
	if t == nil || e.Module.Restart.Asked {
		return
	}
	t.note(int64(s.Serial), func() string {
		return fmt.Sprintf("%s reads %d, though it was set to %d", settingName(s), s.Read.Value, s.Written.Value)
	})
}

// settingName returns such as "axis parameter 4 (max velocity)".
func settingName(s *machine.Setting) string {
	name := fmt.Sprint(s.Space, " ", s.Number)
	if p := s.Quantity(); p != nil {
		name += " (" + p.Name + ")"
	}
	return name
}

var moduleReset = &rule{code: "module-reset", explain: func(t *tally) (string, string) {
	return t.subject() + " restarted without being told to (" + t.seen("restart") + "): " + t.detail() +
			". Its position, and every setting that was not stored, are lost. Only a program on the module could do the same.",
		"Look for a dip in its supply, above all when a motor accelerates or brakes. The host must set the module up and home it again."
}}
