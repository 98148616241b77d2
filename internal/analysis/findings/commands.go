package findings

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

func setsValue(r *dissect.Row) bool {
	switch r.Opcode {
	case decode.ROR, decode.ROL, decode.MVP, decode.SAP, decode.SGP:
		return true
	}
	return false
}

// checkCommand names the reason for a refusal where the model shows it. No
// rule here rests on a guess: Model and Quantity are nil then.
func (b *bus) checkCommand(r *dissect.Row) {
	refused := r.Answer != nil && r.Answer.Refused() && r.Answer.Status != decode.WrongChecksum
	p, model := r.Quantity, r.Model
	sets := setsValue(r)
	var rule *rule
	var why func() string
	switch {
	case sets && r.Form == decode.Binary && b.checkByteOrder(r):
		return
	// Some tables understate the motors, so only a manual outweighs the module's "ok".
	case model != nil && model.Motors > 0 && r.Axis >= model.Motors && (refused || model.Commands != nil):
		rule, why = noSuchMotor, func() string { return fmt.Sprintf("it has %s, counted from 0", text.Count(model.Motors, "motor")) }
	case p != nil && p == r.Parameter && (sets || r.Opcode == decode.SIO) && p.Access != "" && !strings.Contains(p.Access, "W"):
		rule, why = readOnly, func() string { return p.Name + " can only be read" }
	case p != nil && (sets || r.Opcode == decode.SIO && r.Value != -1) && !p.Allows(r.Sent()):
		rule, why = outOfRange, func() string { return fmt.Sprintf("%s runs from %d to %d", p.Name, p.Min, p.Max) }
	case !refused:
		return
	case model != nil && p == nil && (r.Space == dissect.Axis || r.Space == dissect.Global) && r.Answer.Status == decode.WrongType:
		rule, why = unknownParameter, func() string { return "it has no " + r.ParameterName() }
	default:
		rule, why = refusal, func() string { return reasonFor(r) }
	}
	t := b.hit(rule, r.Address, r)
	if r.Accepted() {
		t.amount++
	}
	t.note(int64(r.Opcode)<<16|int64(r.Type)<<8|int64(r.Motor), func() string {
		outcome := ""
		if r.Answer != nil && r.Answer.HasStatus {
			outcome = r.Answer.Status.String() + ": "
		}
		return fmt.Sprintf("%s (%s%s)", r.Text, strings.Replace(outcome, "ok:", "accepted, but", 1), why())
	})
}

func reasonFor(r *dissect.Row) string {
	switch status := r.Answer.Status; {
	case r.Model != nil && r.Model.Commands != nil && r.Opcode < decode.StopApplication && !slices.Contains(r.Model.Commands, r.Opcode):
		return "its manual does not list this command"
	case status == decode.InvalidCommand:
		return "its firmware lacks this command"
	case status == decode.WrongType:
		return "it has no such parameter or type, or cannot use it so"
	case status == decode.InvalidValue:
		return "the value or the motor number is out of range"
	case status == decode.EEPROMLocked:
		return "SGP 73, 0, 4321 unlocks it"
	case status == decode.NotAvailable:
		return "the command may be for stored programs only, or not for this mode"
	default:
		return fmt.Sprint("status ", uint8(status))
	}
}

func lookUp(t *tally) string {
	if name := t.module().name; name != "" {
		return "`tmclsniff modules " + name + "` lists its parameters."
	}
	return "Name the module with --module for a closer reason."
}

var refusal = &rule{code: "refused", explain: func(t *tally) (string, string) {
	return t.subject() + " refused commands, which took no effect (" + t.seen("request") + "): " + t.detail() + ".",
		"Correct the commands, and make the host check that each status is 100. " + lookUp(t)
}}

var outOfRange = &rule{code: "out-of-range", explain: func(t *tally) (string, string) {
	message := t.subject() + " was sent values outside their documented range (" + t.seen("request") + "): " + t.detail() + "."
	if t.amount > 0 {
		message += " A module that accepts such a value may keep only its low bits, so a motor may run at another speed or the other way."
	}
	return message, "Keep the values in range, and check their units. " + lookUp(t)
}}

var unknownParameter = &rule{code: "unknown-parameter", explain: func(t *tally) (string, string) {
	return t.subject() + " refused parameters that it does not have, so those commands took no effect (" + t.seen("request") + "): " + t.detail() + ".",
		"The host may have been written for another model. " + lookUp(t)
}}

var readOnly = &rule{code: "read-only", explain: func(t *tally) (string, string) {
	return t.subject() + " was told to set what can only be read (" + t.seen("request") + "): " + t.detail() + ".",
		"Check the parameter numbers: the host may have been written for another model. " + lookUp(t)
}}

var noSuchMotor = &rule{code: "no-such-motor", explain: func(t *tally) (string, string) {
	return t.subject() + " was sent commands for a motor that it lacks (" + t.seen("request") + "): " + t.detail() + ".",
		"Motors count from 0. Check too that the host does not mix up the motor number with the address or the type."
}}
