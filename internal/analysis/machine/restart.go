package machine

import (
	"time"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// Restart is the latest restart of a module.
type Restart struct {
	Seen  Stamp // the frame that ordered it or showed it
	Asked bool  // the host ordered it

	// Of one that nobody asked for:
	Sign     *Setting // what gave it away
	Was, Is  int64    // that setting before and after
	LastWell Moment   // the latest frame that is known to be before it

	// began is when the module started, if its timer tells. What the host set
	// since then was not lost.
	began    time.Duration
	hasBegan bool
}

// Undid reports whether the restart may have undone what happened at a moment.
func (r *Restart) Undid(m Moment) bool {
	isLater := r.hasBegan && m.At > r.began
	return r.Seen.After(m) && !isLater
}

func (r *Restart) erased(f Fact) bool { return f.Happened() && r.Undid(f.Moment) }

func (m *Module) restartOnRequest(o order) {
	if o.Opcode == decode.FactoryReset {
		m.wiped = m.Bus.Now.Moment
	}
	m.restart(Restart{Asked: true})
}

func (m *Module) restart(r Restart) {
	r.Seen = m.Bus.Now
	m.Restart = r
	m.Restarts++
	if r.erased(m.Program) {
		m.Program = Fact{} // it may start its program by itself
	}
	for _, a := range m.axes {
		if a != nil {
			a.restarted()
		}
	}
	m.emit(Event{Kind: Restarted})
}

// The tick timer counts milliseconds since power-up.
const (
	timerModulus = 1 << 31
	// Only over this long is the timer held against the capture's own clock.
	timerCompareAfter = 10 * time.Second
	// How far the timer may have run between two reads, beyond the time that passed.
	timerSlack        = time.Minute
	untimedTimerSlack = 24 * time.Hour
)

// checkTimer looks for a restart between two reads of the tick timer.
func (m *Module) checkTimer(timer *Setting, now Fact) {
	before := timer.Read
	undisturbed := before.Happened() && before == timer.latest && !m.Restart.Undid(before.Moment)
	programMaySet := m.RunsProgram() || m.Program.After(before.Moment) && m.doubted.After(before.Moment)
	if !undisturbed || programMaySet {
		return
	}
	was, is := int64(uint32(before.Value)), int64(uint32(now.Value))
	passed := now.At - before.At
	mostCounted := untimedTimerSlack
	if m.Bus.Timed() {
		mostCounted = passed + passed/10 + timerSlack
	}
	mayHaveWrapped := was%timerModulus+mostCounted.Milliseconds() >= timerModulus
	// A restart long after the last read leaves the timer higher, but short of the time that passed.
	fellBehind := passed > timerCompareAfter && is < passed.Milliseconds()*9/10
	if mayHaveWrapped || is >= was && !fellBehind {
		return
	}
	m.restart(Restart{
		Sign: timer, Was: was, Is: is, LastWell: before.Moment,
		began: now.At - time.Duration(is)*time.Millisecond, hasBegan: m.Bus.Timed(),
	})
}

// silenceReach is for how many frames a silence may explain a changed setting.
const silenceReach = 200

// checkReadBack takes a setting that reads otherwise than it was last seen. A
// restart explains that. Without one, a limit that changes by itself just
// after a silence shows one.
func (m *Module) checkReadBack(s *Setting, now Fact) {
	written := s.Written
	wasInForce := written.IsSure() && s.latest.Is(written.Value) && !m.doubted.After(s.latest.Moment)
	if !wasInForce || s.Role().ChangesByItself() || m.RunsProgram() {
		return
	}
	if !m.Restart.erased(s.latest) {
		silenceBetween := m.Silent.After(s.latest.Moment) && now.Frame-m.Silent.Frame <= silenceReach
		if !silenceBetween || !s.isLimit() || !s.Parameter.Allows(written.Value) {
			return
		}
		m.restart(Restart{Sign: s, Was: written.Value, Is: now.Value, LastWell: s.latest.Moment})
	}
	s.Read = now
	s.emit(SettingLost)
}

// isLimit reports whether the setting is surely one that modules keep as it was written.
func (s *Setting) isLimit() bool {
	switch s.Role() {
	case role.MaxVelocity, role.MaxAcceleration, role.MaxDeceleration, role.RunCurrent:
		return s.Quantity() != nil
	}
	return false
}
