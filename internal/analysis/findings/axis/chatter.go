package axis

import (
	"cmp"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// chatters watches for switches that change while their axis stands.
type chatters struct {
	*findings.Bus
	switches machine.Per[chatter]
}

// chatter is the evidence on one switch.
type chatter struct {
	last     machine.Fact
	changed  machine.Moment // in this rest, and has not changed back
	flickers int            // there and back
	first    machine.Moment
}

// leastFlickers allows for someone who tries a switch by hand.
const leastFlickers = 2

var switchChatter = &findings.Rule{Code: "switch-chatter"}

func watchChatter(b *findings.Bus) {
	w := &chatters{Bus: b}
	// Ports are left out, since a machine may use those for anything.
	b.OnRead(w.read, role.HomeSwitch, role.RightSwitch, role.LeftSwitch)
}

func (w *chatters) read(e *machine.Event) {
	a, now := e.Axis, e.Setting.Read
	if a == nil {
		return
	}
	s := w.switches.Of(e.Setting.Serial)
	before := s.last
	s.last = now
	since := a.Motion.StandsSince()
	stoodBetween := since.Happened() && before.After(since) && !a.Module.ActsAlone()
	switch {
	case !stoodBetween || now.Value>>1 != 0 || before.Value>>1 != 0:
		s.changed = machine.Moment{}
	case now.Value == before.Value:
	case !s.changed.Happened():
		s.changed = now.Moment
	default:
		w.flicker(e, s)
	}
}

func (w *chatters) flicker(e *machine.Event, s *chatter) {
	changed := s.changed
	s.changed, s.first = machine.Moment{}, cmp.Or(s.first, changed)
	s.flickers++
	if s.flickers < leastFlickers {
		return
	}
	w.Tell(switchChatter, findings.OfAxis(e.Axis), []machine.Moment{s.first, changed}, func() findings.Story {
		return findings.Story{
			Text: findings.Say("has a switch that changes again and again while the axis stands%v: its %s changed at %v, and changed back at %v.",
				w.When(s.first), findings.SettingName(e.Setting), findings.Frame(changed.Frame), findings.Frame(w.Now.Frame)),
			Remedy:     "Check the switch, its cable and its pull-up, and keep the cable away from motor wires. A limit switch that chatters can stop a move.",
			Assumption: assumed(e.Setting),
		}
	})
}
