package findings

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis/health"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// CheckWiring is the advice for whatever a bad line can cause.
const CheckWiring = "Check " + Wiring

// Wiring is what to check for that.
const Wiring = "the termination at both ends, the bias resistors and the common ground, " +
	"and keep the cable away from motor wires."

// NotTheWiring opens the advice for firmware that is wrong in the same way each time, which no bad line is.
const NotTheWiring = "The wiring and the commands are not at fault. "

// tellStory words a rule that has no Say.
func tellStory(t *Tally) (message Phrase, remedy string) { return t.Tell(t.Story.Text), t.Story.Remedy }

// Tell returns what happened to the subject, and how often.
func (t *Tally) Tell(what Phrase) Phrase {
	message := Say("%s %v", t.Title(), what)
	if t.Count > 1 {
		return message.Then(" This is the first of %d times.", t.Count)
	}
	return message
}

// AllDetails returns the details as one phrase.
func (t *Tally) AllDetails() Phrase {
	all := t.FirstDetail()
	for _, d := range t.Details[min(1, len(t.Details)):] {
		all = all.Then("; %v", d.Text)
	}
	if t.More {
		return all.Then("; and others")
	}
	return all
}

// FirstDetail returns the first, if there is one.
func (t *Tally) FirstDetail() Phrase {
	if len(t.Details) == 0 {
		return Phrase{}
	}
	return t.Details[0].Text
}

// Seen returns "3 replies, first at frame 7".
func (t *Tally) Seen(noun string) Phrase { return Say("%s%v", text.Count(t.Count, noun), t.Where()) }

// Share returns "3 of 5 requests, first at frame 7".
func (t *Tally) Share(of int64, noun string) Phrase {
	return Say("%d of %s%v", t.Count, text.Count(max(of, t.Count), noun), t.Where())
}

// Where returns ", first at frame 7".
func (t *Tally) Where() Phrase {
	switch {
	case len(t.Frames) == 0:
		return Phrase{}
	case t.Count == 1:
		return Say(", at %v", Frame(t.Frames[0].Frame))
	}
	return Say(", first at %v", Frame(t.Frames[0].Frame))
}

// Who returns "address 3" or "CAN ID 3".
func (t *Tally) Who() string {
	if t.Address() == decode.None {
		return "an unknown address"
	}
	who := fmt.Sprint("address ", t.Address())
	if t.Bus.CAN {
		who = fmt.Sprint("CAN ID ", t.Address())
	}
	if t.Module != nil && len(t.Module.Former) > 0 {
		who += " (formerly " + Numbers(t.Module.Former, "%d") + ")"
	}
	return who
}

// Title returns "The module at address 3", with its model if that is known.
// Of an axis it returns "Axis 2 of the module at address 3", after the axis's name if it has one.
func (t *Tally) Title() string {
	if t.Module == nil {
		return "The module at " + t.Who()
	}
	module := cmp.Or(t.Module.Name, "module") + " at " + t.Who()
	if t.Module.Label() != "" {
		module = t.Module.Label() + " (" + module + ")"
	}
	switch {
	case t.Axis == nil:
		return "The " + module
	case t.Axis.Name() != "":
		return fmt.Sprintf("%s, axis %d of the %s,", t.Axis.Name(), t.Axis.Number, module)
	}
	return fmt.Sprintf("Axis %d of the %s", t.Axis.Number, module)
}

// Health returns the module's counts, which are blank if there is none.
func (t *Tally) Health() *health.Module { return t.Bus.Health(t.Module) }

// Numbers lists the first few of some addresses or IDs.
func Numbers(list []int, format string) string {
	const most = 8
	var texts []string
	for _, n := range slices.Sorted(slices.Values(list))[:min(len(list), most)] {
		texts = append(texts, fmt.Sprintf(format, n))
	}
	if len(list) > most {
		texts = append(texts, fmt.Sprint(len(list)-most, " more"))
	}
	return text.List(texts, "and")
}

// SettingName returns such as "max velocity (axis parameter 4)".
func SettingName(s *machine.Setting) string {
	place := fmt.Sprint(s.Space, " ", s.Number)
	if s.Space == machine.Port {
		place = fmt.Sprintf("GIO %d, %d", s.Number, s.Bank)
	}
	switch {
	case s.Quantity() != nil:
		return s.Parameter.Name + " (" + place + ")"
	case s.Role() != role.None:
		return role.Words(s.Role()) + " (" + place + ")"
	}
	return place
}

// WithID adds a CAN ID to a list, of which the first few are enough.
func WithID(ids []int, id int) []int {
	const most = 64
	if len(ids) == most || slices.Contains(ids, id) {
		return ids
	}
	return append(ids, id)
}

// NewAddress is the advice for two modules that have one address.
func (b *Bus) NewAddress() string {
	if b.CAN {
		return "Connect one of them alone and give it a new ID with SGP 71, 0, <id>."
	}
	return "Connect one of them alone and give it a new address with SGP 66, 0, <address>."
}
