package machine

import "github.com/tmclsniff/tmclsniff/decode"

// maxAwaited is how many unanswered requests on a bus a late reply can still settle.
const maxAwaited = 32

// awaited remembers what requests with no reply have changed, in case a late
// reply refuses them.
type awaited struct {
	ring    []undo
	count   int
	filling *undo // that of the latest request, or nil
}

// undo is a module as it was before one request.
type undo struct {
	frame       int64
	module      *Module
	program     Fact
	secondary   int
	nextAddress int
	setting     *Setting
	values      values
	confirmed   Certainty // that of the setting's new value, if a late reply accepts the request
	axes        []savedAxis
}

type savedAxis struct {
	axis *Axis
	was  orders
}

func (w *awaited) expect(m *Module, frame int64) {
	if len(w.ring) < maxAwaited {
		w.ring = append(w.ring, undo{})
	}
	w.filling = &w.ring[w.count%maxAwaited]
	w.count++
	*w.filling = undo{
		frame:       frame,
		module:      m,
		confirmed:   Sure,
		program:     m.Program,
		secondary:   m.Secondary,
		nextAddress: m.nextAddress,
		axes:        w.filling.axes[:0],
	}
}

// current returns the undo of the request that m is carrying out, or nil if that has its reply.
func (w *awaited) current(m *Module) *undo {
	if u := w.filling; u != nil && u.module == m && u.frame == m.Bus.Now.Frame {
		return u
	}
	return nil
}

func (w *awaited) saveSetting(s *Setting) {
	if u := w.current(s.Module); u != nil && u.setting == nil {
		u.setting, u.values = s, s.values
	}
}

// limit says that the request copies a value which is only so certain.
func (w *awaited) limit(m *Module, c Certainty) {
	if u := w.current(m); u != nil {
		u.confirmed = min(u.confirmed, c)
	}
}

func (w *awaited) saveAxis(a *Axis) {
	if u := w.current(a.Module); u != nil {
		u.axes = append(u.axes, savedAxis{a, a.orders})
	}
}

// settle takes a reply that came after its request had been passed on.
func (b *Bus) settle(step *Step) {
	r, m := step.Row, step.Module
	if m == nil || !r.HasOperands {
		return
	}
	m.followBootloader(r)
	if m.Silent.Frame == r.Answers {
		m.fallSilent(Moment{})
	}
	for i := range b.awaited.ring {
		u := &b.awaited.ring[i]
		switch {
		case u.frame != r.Answers || u.module != m:
		case step.Fate() == Rejected:
			u.takeBack()
			m.emit(Event{Kind: Undone, Setting: u.setting})
		default:
			u.confirm()
			m.emit(Event{Kind: Settled, Setting: u.setting})
		}
	}
	if !OnlyReads(r.Opcode) || r.Stored {
		return
	}
	// The value is that of some moment since the request, so it must not
	// overrule what has been set or ordered since.
	if k, ok := KeyOf(r); ok && r.Accepted() && !m.changedSince(k, r.Answers) {
		m.listen(r)
	}
}

func (m *Module) changedSince(k Key, frame int64) bool {
	s := m.Find(k)
	if s != nil && s.latest.Frame > frame {
		return true
	}
	a := m.Axis(int(k.Bank))
	return k.Space == AxisParameter && a != nil && a.Ordered.Frame > frame
}

// confirm makes sure what the request was assumed to have done.
func (u *undo) confirm() {
	facts := []*Fact{&u.module.Program}
	if s := u.setting; s != nil {
		facts = append(facts, &s.Written, &s.latest, &s.stored)
	}
	for _, fact := range facts {
		if fact.Frame == u.frame && fact.Certainty == Assumed {
			fact.Certainty = u.confirmed
		}
	}
	for _, saved := range u.axes {
		saved.axis.confirm(u.frame)
	}
}

// takeBack undoes the request, as far as nothing has overwritten it since.
func (u *undo) takeBack() {
	m := u.module
	if m.Program.Frame == u.frame {
		m.Program = u.program
	}
	if s := u.setting; s != nil {
		s.takeBack(u)
	}
	if m.Bus.machine.step.Row.Opcode == decode.SGP {
		m.setSecondary(u.secondary)
		m.expectAddress(u.nextAddress)
	}
	for _, saved := range u.axes {
		saved.axis.takeBack(u.frame, saved.was)
	}
}

func (s *Setting) takeBack(u *undo) {
	if s.Written.Frame == u.frame {
		s.Written, s.Previous = u.values.Written, u.values.Previous
	}
	if s.Previous.Frame == u.frame {
		s.Previous = u.values.latest
	}
	if s.latest.Frame == u.frame {
		s.latest = u.values.latest
	}
	if s.stored.Frame == u.frame {
		s.stored = u.values.stored
	}
}
