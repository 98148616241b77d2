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
	RanOn    bool     // Is has run on from 0, under an order that came after the restart
	LastWell Moment   // the latest frame that is known to be before it

	// began is when the module started, if its timer tells. What the host set
	// since then was not lost.
	began    time.Duration
	hasBegan bool
	// doubtful means that only a position shows it, which a program could have changed.
	doubtful bool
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
	m.formerRestart, m.Restart = m.Restart, r
	m.Restarts++
	if r.erased(m.Program) {
		m.Program = Fact{} // it may start its program by itself
	}
	for _, a := range m.axes {
		a.restarted()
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
	undisturbed := before.Happened() && before == timer.latest
	if undisturbed && m.Restart.Undid(before.Moment) {
		m.Restart.doubtful = m.Restart.doubtful && now.Value > before.Value
		m.doubtRestart() // the timer ran on
		return
	}
	programMaySet := m.RunsProgram() || m.Program.After(before.Moment) && m.doubted.After(before.Moment)
	if !undisturbed || programMaySet {
		return
	}
	was, is := int64(uint32(before.Value)), int64(uint32(now.Value))
	passed := now.At - before.At - m.Bus.Tick()
	mostCounted := untimedTimerSlack
	if m.Bus.Timed() && !m.Bus.Stepped.After(before.Moment) {
		mostCounted = passed + passed/10 + timerSlack
	}
	mayHaveWrapped := was%timerModulus+mostCounted.Milliseconds() >= timerModulus
	// A restart long after the last read leaves the timer higher, but short of the time that passed.
	fellBehind := passed > timerCompareAfter && is < passed.Milliseconds()*9/10
	// That would hardly leave it just above the last read. The input's clock has jumped instead.
	ranOn := !fellBehind || is-was <= passed.Milliseconds()/100
	if mayHaveWrapped || is >= was && ranOn {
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
	if !wasInForce || role.ChangesByItself(s.Role()) || m.RunsProgram() {
		return
	}
	if !m.Restart.erased(s.latest) {
		silenceBetween := m.Silent.After(s.latest.Moment) && now.Frame-m.Silent.Frame <= silenceReach
		if !silenceBetween || !s.isLimit() || !s.Parameter.Allows(written.Value) {
			return
		}
		m.restart(Restart{Sign: s, Was: written.Value, Is: now.Value, LastWell: s.latest.Moment})
	}
	m.Restart.doubtful = false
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

// checkCounter takes a position. One that is the same as before a restart shows that there was none.
func (m *Module) checkCounter(position *Setting, now Fact) {
	const awayFromZero = 100 // counts
	before := position.Read
	if !m.Restart.doubtful || now.Value != before.Value {
		return
	}
	untouched := !position.Axis.Ordered.After(before.Moment) && !position.Written.After(before.Moment)
	if m.Restart.erased(before) && untouched && max(now.Value, -now.Value) > awayFromZero {
		m.doubtRestart()
	}
}

// doubtRestart takes a sign that the module kept running, or that it moves by
// itself. A restart that only a position showed is then withdrawn.
func (m *Module) doubtRestart() {
	if !m.Restart.doubtful {
		return
	}
	m.Withdrawn = m.Restart.Seen.Moment
	m.MovedUnasked = m.Withdrawn
	m.Restart, m.formerRestart = m.formerRestart, Restart{}
	m.Restart.doubtful = false
	m.Restarts--
	m.emit(Event{Kind: RestartWithdrawn})
}
