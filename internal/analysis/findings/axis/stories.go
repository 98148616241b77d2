package axis

import (
	"cmp"
	"fmt"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/analysis/motion"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// narrate tells the story of an axis's trouble as it stands.
func (w *moves) narrate(a *machine.Axis, c *evidence) {
	in, move, stand := c.trouble, a.Move, a.Motion.Stand()
	var start, shown machine.Moment
	if move != nil {
		start, shown = move.Start.Moment, move.UnderWay
	}
	switch in.Rule {
	case stalled:
		flags := stopFlagOf(a)
		in.Story, shown = w.tellStall(a, flags), flags.Latched.Moment
	case cannotMove:
		in.Story, shown = w.tellForbidden(move, c), c.forbidding.Now().Moment
	case atLimitSwitch:
		s := c.switchAhead(move)
		in.Story, shown = w.tellSwitch(move, c, s, stand), s.activeSince
	case homingFailed:
		in.Story = w.tellSearch(move, &c.searches, stand)
	default:
		in.Story = w.tellStuck(move, stand)
	}
	if ordered, _ := a.Motion.Ordered(); ordered.Happened() && start.After(ordered) {
		start = ordered // the host has repeated it since
	}
	w.Cite(in.Incident, start, stand.Since, stand.Until, shown)
	if in.Rule == stalled || !stand.Seen() {
		return
	}
	if stand.IsAtPosition && a.PositionIsGuess() {
		in.Assumption = in.Assumption.Or(assumed(a.Setting(role.ActualPosition)))
	}
	if move.Target.Certainty == machine.Likely {
		in.Assumption = in.Assumption.Or(findings.Say("the relative move counted from where the axis stood"))
	}
}

// order returns such as "MVP ABS, 2, 90000 at frame 12", with "(to 20 mm)" if the user has given a unit.
func order(move *machine.Move) findings.Phrase {
	where := ""
	if unit := move.Axis.UserUnit(); unit.Name != "" && move.Asked.Known() {
		switch move.Kind {
		case machine.Absolute:
			where = " (to " + unit.Format(move.Asked.Value) + ")"
		case machine.Relative:
			where = " (by " + unit.Format(move.Asked.Value) + ")"
		}
	}
	return findings.Say("%v%s at %v", move.Request, where, findings.Frame(move.Start.Frame))
}

// shortOf returns such as ", short of 90000", or nothing if the target is not known.
func shortOf(move *machine.Move) string {
	if move.Kind.HasTarget() && move.Target.Certainty >= machine.Likely {
		return fmt.Sprint(", short of ", move.Axis.Place(move.Target.Value))
	}
	return ""
}

// halt returns such as "stopped at 41200, short of 90000, 73.0 s in".
func (w *moves) halt(move *machine.Move, stand motion.Stand) findings.Phrase {
	var position machine.Fact
	if stand.IsAtPosition {
		position = move.Axis.Position
	} else if !move.Active() || !stand.Seen() {
		position = move.Reached
	}
	at, target := "", shortOf(move)
	if position.Known() {
		at = fmt.Sprint(" at ", move.Axis.Place(position.Value))
	}
	isRotation := move.Kind == machine.Rotation
	neverLeft := !move.Moved && move.From.Known() && position.Known()
	var s string
	switch {
	case isRotation && move.Moved:
		s = "stopped turning" + at
	case isRotation:
		s = "did not turn"
	case neverLeft:
		s = "stayed" + at + target
	case position.Known():
		s = "stopped" + at + target
	case target != "":
		s = "stopped short of " + move.Axis.Place(move.Target.Value)
	default:
		s = "stopped short of its target"
	}
	return findings.Say("%s%v", s, w.When(cmp.Or(stand.Since, w.Now.Moment)))
}

// wait returns a sentence on what was asked, and for how long in vain.
func wait(move *machine.Move, stand motion.Stand) findings.Phrase {
	s := findings.Say(" The order was %v", order(move))
	if stand.Seconds >= briefStand {
		s = s.Then(", and the axis was seen to stand for %s while the host waited", text.Span(stand.Until.At-stand.Since.At))
	}
	return s.Then(".")
}

func (w *moves) tellStall(a *machine.Axis, flags *machine.Setting) findings.Story {
	latched, move := flags.Latched, a.Move
	what := "a stall"
	t := findings.Story{
		Assumption: assumedOfFlags(flags),
		Remedy:     "Look for what blocks or overloads the axis. If nothing does, make stallGuard less sensitive (axis parameter 174), or arm it only at a higher speed.",
	}
	if uint32(latched.Value)&role.PartsOf(flags.Parameter).Bits[role.Stall] == 0 {
		what = "an encoder deviation, so steps were lost"
		t.Remedy = "Look for what blocks or overloads the axis, and check the encoder and its scale. Home the axis again before trusting its position."
	}
	t.Text = findings.Say("reported %s%s: %s read %d at %v (%s).", what, w.When(latched.Moment),
		findings.SettingName(flags), latched.Value, findings.Frame(latched.Frame), flags.Parameter.Format(latched.Value))
	if move != nil && move.Outcome != machine.Arrived {
		t.Text = t.Text.Then(" The module stopped it")
		readAtRest := a.Position.After(latched.Moment) || a.Velocity.Is(0)
		if a.Position.After(move.Start.Moment) && readAtRest {
			t.Text = t.Text.Then(" at %s", a.Place(a.Position.Value))
		}
		t.Text = t.Text.Then("%s, after %v.", shortOf(move), order(move))
	}
	if encoder := a.Setting(role.EncoderPosition); encoder != nil && encoder.Read.After(latched.Moment) {
		t.Text = t.Text.Then(" The encoder then read %d.", encoder.Read.Value)
	}
	t.Text = t.Text.Then(" Reading clears the flag, so a later 0 proves nothing.")
	return t
}

func (w *moves) tellForbidden(move *machine.Move, c *evidence) findings.Story {
	s := c.forbidding
	state := "is 0"
	if s.Quantity() != nil && s.Parameter.Values[0] != "" {
		state = "is 0, " + s.Format(0)
	}
	t := findings.Story{
		Assumption: assumed(s),
		Text: findings.Say("was told to move%s, by %s, but its %s %s, as %v shows. So it cannot, and nothing lifted that.",
			w.When(move.Start.Moment), order(move), findings.SettingName(s), state, findings.Frame(s.Now().Frame)),
		Remedy: "Set the " + findings.SettingName(s) + " before the move. If the host never sets it, check what the module has stored.",
	}
	if s.Written.After(move.Start.Moment) {
		t.Text = findings.Say("could not finish %s, since the host set its %s to 0%s, at %v, and did not lift that.",
			order(move), findings.SettingName(s), w.When(s.Written.Moment), findings.Frame(s.Written.Frame))
		t.Remedy = "Set the " + findings.SettingName(s) + " again, or stop the axis with MST."
	}
	if s.Role() == role.EnableInput {
		t.Remedy = "Check what drives the enable input, such as a door or an emergency stop."
	}
	if leavesCounterRunning(s, move.Axis) {
		t.Text = t.Text.Then(" The position counter runs all the same.")
	}
	return t
}

func (w *moves) tellSwitch(move *machine.Move, c *evidence, s *limitSwitch, stand motion.Stand) findings.Story {
	name := sides[s.side].name
	t := findings.Story{
		Assumption: assumed(s.setting),
		Text:       w.halt(move, stand).Then(", with its %s limit switch active.%v", name, wait(move, stand)),
		Remedy: "If the switch is meant to be there, keep the targets within the travel, and check that the axis was homed. " +
			"If the axis is not at the switch, check its wiring and polarity.",
	}
	if c.switches[right+left-s.side].activeSince.Happened() {
		t.Text = t.Text.Then(" Both switches read as active, as they do when none is fitted or their cable is off.")
		t.Remedy = "Check the switches' cable. If none are fitted, turn their stops off (axis parameters 12 and 13 on steppers)."
	}
	return t
}

func (w *moves) tellOverdue(move *machine.Move) findings.Story {
	ordered, duration := move.Axis.Motion.Ordered()
	t := findings.Story{
		Assumption: findings.Say("the axis was not just slow, since no reads in a row show it standing"),
		Text: findings.Say("had not arrived %s after %s at %v%v, though that move should take %s at most.",
			text.Span(move.Axis.Motion.UnderWay().At-ordered.At), move.Request, findings.Frame(ordered.Frame), w.When(ordered),
			text.Span(time.Duration(duration.Most*float64(time.Second)))),
		Remedy: readNext(move.Axis, move, role.ActualPosition),
	}
	if move.Reached.Known() {
		t.Text = t.Text.Then(" It was then at %s.", move.Axis.Place(move.Reached.Value))
	}
	if move.Start.After(ordered) {
		t.Text = t.Text.Then(" The host had sent the order again meanwhile.")
	}
	return t
}

func (w *moves) tellStuck(move *machine.Move, stand motion.Stand) findings.Story {
	a := move.Axis
	if !stand.Seen() {
		return w.tellOverdue(move)
	}
	t := findings.Story{Text: w.halt(move, stand)}
	stop, threshold := virtualStopAt(a, stand), a.Setting(role.StallThreshold)
	switch {
	case isAtCurrentLimit(a, stand.Since):
		t.Text = t.Text.Then(", with its current at the limit of %d: it is blocked.", a.Value(role.RunCurrent).Value)
		t.Remedy = "Look for what blocks the axis. If it is only loaded, and the motor can take it, raise the " + findings.SettingName(a.Setting(role.RunCurrent)) + "."
	case stop != nil:
		t.Text = t.Text.Then(", which is its %s.", findings.SettingName(stop))
		t.Remedy = "Keep the targets between the virtual stops, or move the stops."
	case threshold != nil && threshold.Now().Value > 0 && move.Moved:
		t.Text = t.Text.Then(". Its %s is set, and on this model no flag shows a stall.", findings.SettingName(threshold))
		t.Remedy = "Look for what blocks or overloads the axis, or make the stall detection less sensitive."
	default:
		t.Text = t.Text.Then(". The traffic does not show why.")
		t.Remedy = readNext(a, move)
	}
	t.Text = t.Text.Then("%v", wait(move, stand))
	if at := move.Aliased(); at.Happened() && stand.Since.After(at) {
		t.Assumption = findings.Say("the order at %v, to an address where nothing answers, did not go to its secondary address", findings.Frame(at.Frame))
	}
	return t
}

// readNext advises reading what could explain a stuck axis and was not read.
func readNext(a *machine.Axis, move *machine.Move, also ...role.Role) string {
	causes := []role.Role{
		role.Commutation, role.MaxVelocity, role.MaxAcceleration, role.RightSwitch, role.LeftSwitch,
		role.StopReason, role.DriverFlags, role.StatusFlags, role.ActualTorque, role.SupplyVoltage,
	}
	var unread []string
	for _, r := range append(also, causes...) {
		place, has := a.Module.Roles.Find(r)
		wasRead := a.Setting(r) != nil && a.Setting(r).Read.After(move.Start.Moment)
		switch {
		case !has || wasRead:
		case a.Module.Model == nil && a.Module.Roles.At(place).Guessed:
		case machine.Space(place.Space) == machine.Port:
			unread = append(unread, fmt.Sprintf("%s (GIO %d, %d)", role.Words(r), place.Number, place.Bank))
		default:
			unread = append(unread, fmt.Sprintf("%s (GAP %d, %d)", role.Words(r), place.Number, a.Number))
		}
	}
	const look = "for a blocked axis, a motor supply that is off, and an enable input."
	if len(unread) == 0 {
		return "Look " + look
	}
	return "While it stands, have the host read its " + text.List(unread, "and") + ". Look also " + look
}
