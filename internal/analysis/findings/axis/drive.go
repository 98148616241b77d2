package axis

import (
	"math"
	"strings"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// drives reports the fault and warning flags that are read. Those that say why
// a move was stopped are the motion detector's.
type drives struct{ *findings.Bus }

var (
	driveFault       = &findings.Rule{Code: "drive-fault"}
	driveWarning     = &findings.Rule{Code: "drive-warning", ExplainedBy: []findings.Cause{findings.WarningCameTrue}}
	undervoltageFlag = &findings.Rule{Code: "drive-fault", ExplainedBy: []findings.Cause{findings.LowSupply}}
)

// flagAdvice is what to do about a bit with a role.
var flagAdvice = []struct {
	role   role.Role
	advice string
}{
	{role.Heat, "Lower the current, above all at rest, or improve the cooling."},
	{role.Overload, "Lower the load or the duty cycle. The output stays off until the host clears the flag."},
	{role.Overcurrent, "Switch off, and check the motor's wires and windings."},
	{role.Undervoltage, "Check the supply under load."},
	{role.Overvoltage, "Check the supply, and whether braking drives it up."},
	{role.SensorFault, "Check the hall sensors' wires and supply."},
}

func watchDrives(b *findings.Bus) {
	w := drives{b}
	b.On(w.read, machine.FlagsRaised)
	b.OnConclusion(w.weighWarnings)
}

func (w drives) weighWarnings(c *findings.Conclusion) {
	for _, fault := range w.Tallies(driveFault) {
		if warning := w.Latest(driveWarning, fault.Subject); warning != nil && warning.Traits&^fault.Traits == 0 {
			c.Show(findings.Instance{Cause: findings.WarningCameTrue, Subject: fault.Subject})
		}
	}
}

func (w drives) read(e *machine.Event) {
	p := e.Setting.Flags()
	set := uint32(e.Setting.Read.Value)
	if e.Setting.Space == machine.Register && set == math.MaxUint32 {
		w.reportSilentChip(e)
		return
	}
	faults := set & p.Faults
	if set&role.PartsOf(p).Bits[role.PowerUp] != 0 {
		faults &^= role.PartsOf(p).Bits[role.Undervoltage] // the supply was low as it rose
	}
	if e.Axis != nil {
		faults &^= stopFlags(p)
	}
	switch warnings := set & p.Warnings; {
	case faults != 0 && faults == faults&role.PartsOf(p).Bits[role.Undervoltage]:
		w.report(undervoltageFlag, e, faults)
	case faults != 0:
		w.report(driveFault, e, faults)
	case warnings != 0:
		w.report(driveWarning, e, warnings)
	}
}

var silentChip = &findings.Rule{Code: "drive-fault"}

// reportSilentChip takes a register of flags that reads as all ones, which no working chip gives.
func (w drives) reportSilentChip(e *machine.Event) {
	s, r := e.Setting, w.Step.Row
	if t := w.Hit(silentChip, findings.OfModule(e.Module)); t.Count == 1 {
		const story = "read all ones from %s%v (%s at %v). That is no set of flags: the chip does not answer."
		t.Story = findings.Story{
			Text:   findings.Say(story, s.Name(), w.When(s.Read.Moment), string(r.Text), findings.Frame(r.Answer.N)),
			Remedy: "Check the chip's supply, how the board is seated, and that it is set to the interface in use.",
		}
	}
}

func (w drives) report(rule *findings.Rule, e *machine.Event, bits uint32) {
	s, r := e.Setting, w.Step.Row
	t := w.Hit(rule, findings.Subject{Module: e.Module, Axis: e.Axis})
	t.Traits |= troublesOf(s.Parameter, bits)
	if t.Has(int64(bits)) || len(t.Details) == findings.MaxDetails {
		return
	}
	t.Note(int64(bits), func() findings.Phrase {
		return findings.Say("%s%v (%s at %v)", flagNames(s.Parameter, bits), w.When(s.Read.Moment), string(r.Text), findings.Frame(r.Answer.N))
	})
	verb := "reported a fault: "
	if rule == driveWarning {
		verb = "warned of trouble to come: "
	}
	t.Story = findings.Story{Text: findings.Say("%s%v.", verb, t.AllDetails()), Remedy: adviceOn(t.Traits), Assumption: assumedOfFlags(s)}
	if a := e.Axis; rule != driveWarning && a != nil && a.Move.Open() {
		t.Story.Text = t.Story.Text.Then(" That came during %v.", order(a.Move))
	}
	if rule == driveFault && s.Role() == role.DriverFlags {
		t.Story.Text = t.Story.Text.Then(" The driver is off then, though the position counter may go on.")
	}
}

// flagNames leaves out the fields of a register that are no flags.
func flagNames(p *dissect.Parameter, bits uint32) string {
	flagsAlone := dissect.Parameter{Bits: p.Bits}
	return flagsAlone.Format(int64(bits))
}

// troublesOf returns a bit for each entry of flagAdvice that some flags call for.
func troublesOf(p *dissect.Parameter, bits uint32) (troubles findings.Traits) {
	for i, a := range flagAdvice {
		if bits&role.PartsOf(p).Bits[a.role] != 0 {
			troubles |= 1 << i
		}
	}
	return troubles
}

func adviceOn(troubles findings.Traits) string {
	var advice []string
	for i, a := range flagAdvice {
		if troubles>>i&1 != 0 {
			advice = append(advice, a.advice)
		}
	}
	return strings.Join(append(advice, "The module's manual says what sets and clears each flag."), " ")
}

// assumedOfFlags says what reading a set of flags assumes.
func assumedOfFlags(s *machine.Setting) findings.Phrase {
	if !s.RoleIsGuess() {
		return findings.Phrase{}
	}
	return findings.Say("%s %d has the flags of the likeliest model", s.Space, s.Number)
}
