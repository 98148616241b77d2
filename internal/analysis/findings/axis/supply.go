package axis

import (
	"fmt"
	"slices"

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
}

type supply struct {
	usual    float64 // on the wire; 0 before the first good read
	reads    int
	lastGood machine.Moment
	low      *findings.Incident // while it is low
	least    int64
	isDead   bool
	wasUsed  bool // an axis was told to move while it was dead
	// refusesReads means that an evaluation board finds the supply too low, whatever it reads.
	refusesReads bool
	tookReads    bool // it did not at some time
	stopped      int  // moves that failed for it
	latest       int64
	// The span of the first time that it was dead, as far as reads bound it.
	deadFrom, deadUntil int64
	wasDead             bool
}

var lowSupply = &findings.Rule{Code: "low-supply", Shows: findings.LowSupply}

func watchSupplies(b *findings.Bus) *supplies {
	w := &supplies{Bus: b}
	b.OnRead(w.read, role.SupplyVoltage)
	b.On(w.began, machine.MoveBegan)
	b.OnCommand(w.readRegister)
	b.OnConclusion(w.showDead)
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
	if e.Setting.RoleIsGuess() && e.Setting.Space != machine.Port {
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
			s.low = w.Open(lowSupply, findings.OfModule(m))
			s.low.Story = w.tellRefusedRead(r)
			w.Cite(s.low, w.Now.Moment)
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
	if !s.wasDead {
		s.wasDead, s.deadFrom = true, s.lastGood.Frame
	}
}

func (w *supplies) readLow(e *machine.Event, s *supply, isDead bool) {
	read := e.Setting.Read
	isNews := s.low == nil || read.Value < s.least
	if s.low == nil {
		s.low = w.Open(lowSupply, findings.OfModule(e.Module))
	}
	if isDead {
		w.die(e.Module, s)
	}
	w.Mark(lowSupply)
	if !isNews {
		return
	}
	s.least = read.Value
	w.Cite(s.low, read.Moment)
	s.low.Story = w.tellSupply(e.Setting, s)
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
	if wasPowerUp {
		w.Retract(s.low)
		s.wasDead = false
	} else {
		w.Settle(s.low)
	}
	if s.isDead && s.deadUntil == 0 && s.wasDead {
		s.deadUntil = w.Now.Frame
	}
	s.low, s.isDead = nil, false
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
		s.low.Text = s.low.Text.Then(" %s, to address %d, came to nothing.", order(a.Move), a.Module.Address)
	}
}

// showDead lets a dead supply explain what failed in its time, though it was read only afterwards.
func (w *supplies) showDead(c *findings.Conclusion) {
	for _, m := range w.Modules() {
		if s := w.modules.Find(m.Serial); s != nil && s.wasDead {
			c.Show(findings.Instance{Cause: findings.DeadSupply, Subject: findings.OfModule(m), From: s.deadFrom + 1, Until: max(0, s.deadUntil-1)})
		}
	}
}
