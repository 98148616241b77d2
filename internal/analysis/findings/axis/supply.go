package axis

import (
	"fmt"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

const (
	// deadVolts is below what any module needs to drive a motor, and above what USB gives.
	deadVolts = 7.0
	// A supply dips when it falls under this share of its usual level. Load alone takes a few percent.
	dipShare = 0.8
	// The usual level follows each good read by this share of the difference, and
	// a spike from braking counts only as this much more.
	usualWeight = 1.0 / 16
	mostRise    = 1.05
	// Where the catalog has no unit, a count is taken to be this many volts at most.
	coarsestVolts = 0.1
)

// supplies watches the motor supply of each module.
type supplies struct {
	*findings.Bus
	modules machine.Per[supply]
	dead    []*machine.Module // those whose supply last read too low
	latest  *lowTime
}

// lowTime is a time of low supply. Modules that read one together share the supply.
type lowTime struct {
	*findings.Incident
	began, last machine.Moment
	isDead      bool
	isFault     bool // it is no part of powering up
	modules     []*machine.Module
	restarts    int
	more        findings.Phrase // what followed from it
}

// sameDip is how far apart two modules may read one dip.
const sameDip = 2 * time.Second

type supply struct {
	usual    float64 // on the wire; 0 before the first good read
	reads    int
	lastGood machine.Moment
	low      *lowTime // while it is low
	least    int64
	isDead   bool
	wasUsed  bool // an axis was told to move while it was dead
	// refusesReads means that an evaluation board finds the supply too low, whatever it reads.
	refusesReads bool
	tookReads    bool // it did not at some time
	stopped      int  // moves that failed for it
	latest       int64
}

var lowSupply = &findings.Rule{Code: "low-supply", Shows: findings.LowSupply}

func watchSupplies(b *findings.Bus) *supplies {
	w := &supplies{Bus: b}
	b.OnRead(w.read, role.SupplyVoltage)
	b.On(w.began, machine.MoveBegan)
	b.OnCommand(w.readRegister)
	return w
}

func (w *supplies) began(e *machine.Event) {
	if len(w.dead) > 0 && w.deadAt(e.Module) == e.Module {
		w.modules.Of(e.Module.Serial).wasUsed = true
	}
}

func (w *supplies) read(e *machine.Event) {
	s, read := w.modules.Of(e.Module.Serial), e.Setting.Read
	// On other families the likeliest model's number means something else altogether.
	if e.Setting.RoleIsGuess() && e.Axis != nil && !e.Axis.IsServo() {
		return
	}
	volts, _ := voltsOf(e.Setting, float64(read.Value))
	isDead := volts < leastVolts(e.Setting)
	if e.Setting.RoleIsGuess() && isDead && s.usual == 0 && read.Value == 0 {
		return // an input that nothing is wired to reads so
	}
	if isDead || float64(read.Value) < dipShare*s.usual {
		w.readLow(e, s, isDead)
		return
	}
	if s.refusesReads {
		return
	}
	w.recover(e.Module, s)
	s.lastGood = read.Moment
	s.reads++
	if s.reads <= 2 && (s.usual == 0 || float64(read.Value) < s.usual) {
		s.usual = float64(read.Value) // the first may be a spike
	}
	s.usual += (min(float64(read.Value), s.usual*mostRise) - s.usual) * usualWeight
}

// voltsOf returns a reading in volts, and whether that is more than an upper bound.
func voltsOf(s *machine.Setting, value float64) (volts float64, known bool) {
	if p := s.Quantity(); p != nil {
		if factor, unit := p.Scaled(1); unit == "V" {
			return value * factor, true
		}
	}
	return value * coarsestVolts, false
}

// leastVolts returns the least supply that drives a motor: where the catalog
// gives the supply a range above 0, the start of that.
func leastVolts(s *machine.Setting) float64 {
	if p := s.Quantity(); p != nil && p.Ranged && p.Min > 0 {
		volts, _ := voltsOf(s, float64(p.Min))
		return min(volts, deadVolts)
	}
	return deadVolts
}

// readRegister takes a read that an evaluation board refuses for lack of a supply.
func (w *supplies) readRegister(r *dissect.Row) {
	if r.Space != dissect.Register || w.Step.Module == nil {
		return
	}
	m := w.Step.Module
	s := w.modules.Of(m.Serial)
	switch {
	case machine.LacksSupply(r):
		if s.low == nil {
			w.fall(m, s, true)
			w.tell(s.low, m, w.tellRefusedRead(r))
		}
		s.refusesReads = true
		w.die(m, s)
		w.Mark(lowSupply)
	case r.Accepted() && machine.OnlyReads(r.Opcode) && r.Motor != tmcl.EvenUnpowered:
		if s.refusesReads {
			w.recover(m, s)
		}
		s.refusesReads, s.tookReads = false, true
	}
}

func (w *supplies) tellRefusedRead(r *dissect.Row) findings.Story {
	const story = "refused to read a register%v (%s at %v, status %d). It does so while the motor supply is too low for its board."
	return findings.Story{Text: findings.Say(story, w.When(w.Now.Moment), string(r.Text), findings.Frame(r.N), r.Answer.Status), Remedy: switchSupplyOn}
}

const switchSupplyOn = "Switch the motor supply on, and check its fuse, its connector and any emergency stop."

// die notes that a supply is too low to drive a motor.
func (w *supplies) die(m *machine.Module, s *supply) {
	if s.isDead {
		return
	}
	s.isDead = true
	w.dead = append(w.dead, m)
	w.Explain(findings.Instance{Cause: findings.DeadSupply, Subject: findings.OfModule(m), From: s.lastGood.Frame + 1, Rule: lowSupply})
}

// fall takes a module's first low read, which may be part of what another has read.
func (w *supplies) fall(m *machine.Module, s *supply, isDead bool) {
	low := w.latest
	isPart := low != nil && w.Now.At-low.last.At <= sameDip && (low.isDead == isDead || w.Now.At-low.began.At <= sameDip)
	if !isPart {
		if low != nil && w.isOver(low) {
			w.Settle(low.Incident)
		}
		low = &lowTime{Incident: w.Open(lowSupply, findings.OfModule(m)), began: w.Now.Moment, isDead: isDead}
	}
	if !slices.Contains(low.modules, m) {
		if low.modules = append(low.modules, m); isPart {
			low.add(findings.Say(" The module at address %d read it too, at %v.", m.Address, findings.Frame(w.Now.Frame)))
		}
	}
	low.last = w.Now.Moment
	w.latest, s.low = low, low
}

func (w *supplies) isOver(low *lowTime) bool {
	return !slices.ContainsFunc(low.modules, func(m *machine.Module) bool { return w.modules.Of(m.Serial).low == low })
}

// tell words a time of low supply, as the first module to read it saw it.
func (w *supplies) tell(low *lowTime, m *machine.Module, story findings.Story) {
	if low.Module == m {
		low.Story = story
		low.Text = story.Text.Then("%v", low.more)
		w.Cite(low.Incident, w.Now.Moment)
	}
}

func (low *lowTime) add(more findings.Phrase) {
	low.more, low.Text = low.more.Then("%v", more), low.Text.Then("%v", more)
}

func (w *supplies) readLow(e *machine.Event, s *supply, isDead bool) {
	read := e.Setting.Read
	isNews := s.low == nil || read.Value < s.least
	if s.low == nil {
		w.fall(e.Module, s, isDead)
	}
	s.low.last = w.Now.Moment
	if isDead {
		w.die(e.Module, s)
	}
	w.Mark(lowSupply)
	if isNews {
		s.least = read.Value
		w.tell(s.low, e.Module, w.tellSupply(e.Setting, s))
	}
}

// causeOfRestart returns the rule under which a restart is told: with a dip, if it follows one.
func (w *supplies) causeOfRestart(restart *machine.Restart) *findings.Rule {
	if low := w.latest; low != nil && low.last.At >= restart.LastWell.At-sameDip && (w.Timed() || low.last.After(restart.LastWell)) {
		return lowSupply
	}
	return moduleReset
}

func (w *supplies) restarted(m *machine.Module, sign findings.Phrase) {
	low := w.latest
	low.isFault, low.restarts = true, low.restarts+1
	if low.restarts <= findings.MaxDetails {
		low.add(findings.Say(" The module at address %d then restarted, and must be set up and homed again: %v.",
			m.Address, sign.Or(findings.Say("a setting is lost"))))
	}
}

func (w *supplies) tellSupply(setting *machine.Setting, s *supply) findings.Story {
	format := func(value float64) string {
		if volts, known := voltsOf(setting, value); known {
			return fmt.Sprintf("%.1f V", volts)
		}
		return fmt.Sprintf("%.0f", value)
	}
	read := setting.Read
	where := findings.Say("%s (%s at %v)", w.When(read.Moment), string(w.Step.Row.Text), findings.Frame(read.Frame))
	t := findings.Story{Assumption: assumed(setting)}
	if !s.isDead {
		t.Text = findings.Say("saw its supply dip to %s from its usual %s%s. Motors lose torque then, and a deeper dip restarts the module.",
			format(float64(read.Value)), format(s.usual), where)
		t.Remedy = "Check the supply's current limit, its wires and its buffer capacitor, and what else starts at that moment."
		return t
	}
	t.Text = findings.Say("has a supply of only %s%s. It answers, as it does on USB power alone, but it cannot drive a motor.",
		format(float64(read.Value)), where)
	t.Remedy = switchSupplyOn
	if _, known := voltsOf(setting, 0); !known && t.Assumption.IsEmpty() {
		t.Assumption = findings.Say("it counts in tenths of a volt or less")
	}
	return t
}

// recover takes a good read.
func (w *supplies) recover(m *machine.Module, s *supply) {
	if s.low == nil {
		return
	}
	// A machine that switches its motor supply on before it moves is in order.
	wasPowerUp := !s.lastGood.Happened() && !s.tookReads && !s.wasUsed && s.stopped == 0
	low := s.low
	low.isFault = low.isFault || !wasPowerUp
	s.low = nil
	switch isOver := w.isOver(low); {
	case isOver && !low.isFault:
		w.Retract(low.Incident)
		w.latest = nil
	case isOver && low != w.latest:
		w.Settle(low.Incident)
	}
	s.isDead = false
	w.dead = slices.DeleteFunc(w.dead, func(other *machine.Module) bool { return other == m })
}

// deadAt returns the module whose dead supply would stop m's motors, or nil. One
// that has not shown its own supply is taken to share another's.
func (w *supplies) deadAt(m *machine.Module) *machine.Module {
	switch {
	case len(w.dead) == 0:
		return nil
	case slices.Contains(w.dead, m):
		return m
	case w.modules.Of(m.Serial).lastGood.Happened():
		return nil
	}
	return w.dead[0]
}

// stopped adds to the story of a dead supply the first few moves that it stopped.
func (w *supplies) stopped(dead *machine.Module, a *machine.Axis) {
	s := w.modules.Of(dead.Serial)
	if a.Move.Start.Frame <= s.latest {
		return
	}
	s.latest = a.Move.Start.Frame
	s.stopped++
	if s.stopped < findings.MaxDetails {
		s.low.add(findings.Say(" %s, to address %d, came to nothing.", order(a.Move), a.Module.Address))
	}
}
