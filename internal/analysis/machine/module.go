package machine

import (
	"cmp"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// Module is what is known of one module, whichever address it has.
type Module struct {
	Bus       *Bus
	Serial    Serial
	Address   int
	Former    []int // the addresses that it had before
	Secondary int   // or decode.None

	Name, Firmware string         // empty if unknown
	Model          *dissect.Model // nil if unknown
	Roles          *role.Table
	Labels         *dissect.Labels // nil if the user has given none

	Answered  Moment // when it last did
	Silent    Moment // when it last owed a reply and gave none
	Restart   Restart
	Restarts  int64
	Withdrawn Moment // the latest of those that turned out to be none
	Program   Fact   // 1 while a stored program runs
	// MovedUnasked is when an axis was last seen to move with no command for it:
	// by a program that an input started, for instance.
	MovedUnasked Moment

	// IsAlias means that this is no module, but a secondary address that another has obeyed.
	IsAlias bool

	Bootloader Bootloader
	Updates    []*Update // of its firmware, the earliest first

	nextAddress   int
	formerRestart Restart
	doubted       Moment // what was known before this is no longer sure
	wiped         Moment // the latest return to the factory settings
	axes          []*Axis
	byNumber      []*Axis // with nil for the numbers between
	banks         map[Key]*bank
}

// identify takes the model from a row.
func (m *Module) identify(r *dissect.Row) {
	m.Labels = cmp.Or(r.Labels, m.Labels)
	if r.Module == "" && m.Name != "" {
		return // the row is of an address that naming has lost track of
	}
	m.Name, m.Firmware = r.Module, r.Firmware
	m.Model, m.Roles = r.Model, role.TableOf(r)
	m.tune()
}

// RunsProgram reports whether a stored program is known to be running.
func (m *Module) RunsProgram() bool { return m.Program.Known() && m.Program.Value != 0 }

// ActsAlone reports whether the module may move its axes with no word from the host.
func (m *Module) ActsAlone() bool { return m.RunsProgram() || m.MovedUnasked.Happened() }

// order is a request as a module carries it out.
type order struct {
	*dissect.Row
	certainty Certainty // that it was carried out
}

// fact returns a value as of now.
func (m *Module) fact(value int64, c Certainty) Fact { return Fact{value, m.Bus.Now.Moment, c} }

// obey does what a request asks.
func (m *Module) obey(r *dissect.Row) {
	if r.Outcome == decode.Unanswered {
		m.fallSilent(m.Bus.Now.Moment)
	}
	m.followBootloader(r)
	isIgnored := m.Bootloader.Sign != NotInBootloader && m.Ignores(r)
	if !r.HasOperands || r.Stored || r.Refused() || isIgnored {
		return
	}
	if OnlyReads(r.Opcode) {
		m.listen(r)
		return
	}
	o := order{r, m.certaintyOf(r)}
	if m.Bus.machine.step.Fate() == Awaited {
		m.Bus.awaited.expect(m, r.N)
	}
	switch r.Opcode {
	case decode.SAP, decode.SGP, decode.SIO, tmcl.AAP, tmcl.AGP:
		m.write(o)
	case tmcl.WriteController, tmcl.WriteDriver:
		m.actUnseen() // a register can move an axis, or be a parameter by another name
		m.write(o)
	case decode.STAP, decode.STGP:
		m.store(o)
	case decode.RSAP, decode.RSGP:
		m.restore(o)
	case decode.SCO, decode.GCO, tmcl.CCO, tmcl.ACO:
		m.coordinate(o)
	case decode.MVP, decode.ROR, decode.ROL, decode.MST, decode.RFS, tmcl.MVPA, tmcl.RORA, tmcl.ROLA:
		m.move(o)
	case decode.RunApplication:
		m.setProgram(true, o.certainty)
	case decode.StopApplication, decode.ResetApplication, decode.StartDownload:
		m.setProgram(false, o.certainty)
	default:
		switch {
		case r.Restarts():
			m.restartOnRequest(o)
		case hasHiddenEffect(r.Opcode):
			m.actUnseen()
		case mayChangeVariable(r.Opcode):
			m.doubtVariables()
		}
	}
}

func (m *Module) fallSilent(at Moment) {
	m.Silent = at
	for _, a := range m.axes {
		a.Motion.Silent = at
	}
}

func (m *Module) certaintyOf(r *dissect.Row) Certainty {
	mayBeStarting := m.Restart.Asked && !m.Answered.After(m.Restart.Seen.Moment)
	if r.Answer != nil || r.Outcome == decode.Excused && !mayBeStarting {
		return Sure
	}
	return Assumed
}

// listen takes the reply to a request that only reads.
func (m *Module) listen(r *dissect.Row) {
	answeredItself := m.Bus.machine.step.Module == m
	if !r.Accepted() || !answeredItself {
		return
	}
	if r.Opcode != tmcl.ApplicationStatus {
		if s := m.settingOf(r); s != nil {
			value, _ := r.Returned()
			s.read(value)
		}
		return
	}
	// Older modules return the state alone, and that reads as an idle program's address.
	const typesWithState, ambiguousUpTo = 2, tmcl.ProgramReset
	result := r.Answer.Result
	if r.Type < typesWithState && (result == 0 || result > ambiguousUpTo) {
		m.setProgram(result>>24 == tmcl.ProgramRunning, Sure)
	}
}

func (m *Module) setProgram(runs bool, c Certainty) {
	if runs || m.RunsProgram() {
		m.loseTrack()
	}
	switch {
	case runs:
		m.Program = m.fact(1, c)
	case c == Sure:
		m.Program = m.fact(0, c)
	default:
		m.Program = m.Program.atMost(Assumed)
	}
	m.tune()
}

func (m *Module) tune() {
	for _, a := range m.axes {
		a.tune()
	}
}

// loseTrack gives up what the module may have changed unseen.
func (m *Module) loseTrack() {
	m.doubted = m.Bus.Now.Moment
	m.Program = m.Program.atMost(Assumed)
	for _, a := range m.axes {
		a.loseTrack()
		a.Motion.Retune(m.doubted)
	}
	m.emit(Event{Kind: TrackLost})
}

// actUnseen takes a request whose effects its operands do not show.
func (m *Module) actUnseen() {
	m.loseTrack()
	m.emit(Event{Kind: MayHaveMoved})
}

func (m *Module) emit(e Event) {
	added := m.Bus.machine.step.add(e.Kind)
	*added = e
	added.Module = m
}

// OnlyReads reports whether a command changes nothing.
func OnlyReads(opcode decode.Opcode) bool {
	switch opcode {
	case decode.GAP, decode.GGP, decode.GIO, tmcl.ApplicationStatus, decode.GetVersion, tmcl.ReadController, tmcl.ReadDriver:
		return true
	}
	return false
}

// IsPoll reports whether a request only asks, as that for a reference search's status does too.
func IsPoll(in decode.Instruction) bool {
	return OnlyReads(in.Opcode) || in.Opcode == decode.RFS && in.Type == tmcl.HomingStatus
}

// hasHiddenEffect reports whether a command may move an axis or change a
// setting in a way that its operands do not show.
func hasHiddenEffect(opcode decode.Opcode) bool {
	switch opcode {
	case tmcl.SAPX, tmcl.AAPX, tmcl.MVPXA, tmcl.ROLXA, tmcl.RORXA, tmcl.MSTX:
		return true // the axis is in the X register
	case tmcl.StepApplication:
		return true
	}
	return opcode >= tmcl.FirstUserFunction && opcode <= tmcl.LastUserFunction
}

// mayChangeVariable reports whether a command calculates with user variables, or sets one by its index in X.
func mayChangeVariable(opcode decode.Opcode) bool {
	calculates := opcode >= tmcl.CALCVV && opcode <= tmcl.CALCV
	return calculates || opcode == tmcl.DJNZ || opcode == tmcl.SIV || opcode == tmcl.AIV
}
