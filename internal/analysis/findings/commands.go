package findings

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

func setsValue(r *dissect.Row) bool {
	switch r.Opcode {
	case decode.ROR, decode.ROL, decode.MVP, decode.SAP, decode.SGP:
		return true
	}
	return false
}

func watchCommands(b *bus) {
	b.onRow(decode.Request, b.checkCommand)
	b.onRow(decode.Reply, b.checkLateRefusal)
	b.onRow(decode.Reply, b.checkLoneRefusal)
	b.onCommand(b.checkSamples)
	watchRefusedValues(b)
	b.on(b.checkDistance, machine.MoveBegan)
	b.on(b.checkTravel, machine.MoveBegan)
}

func wasRefused(r *dissect.Row) bool {
	if r.Answer == nil || !r.Answer.Refused() {
		return false
	}
	return r.Answer.Status != decode.WrongChecksum && !lacksSupply(r) // those are not the command's fault
}

func (b *bus) checkCommand(r *dissect.Row) {
	isGoodPoll := r.Opcode == decode.GAP && r.Accepted() && !lacksMotor(r)
	if isGoodPoll || !r.HasOperands || r.IsProbe() {
		return
	}
	if setsValue(r) && r.Form == decode.Binary && (b.checkSign(r) || b.port.checkByteOrder(r)) {
		return
	}
	if rule := mistakeIn(r, wasRefused(r)); rule != nil {
		b.countMistake(rule, r)
	}
}

func (b *bus) checkLateRefusal(r *dissect.Row) {
	if r.Pairing != decode.Late || !r.HasOperands || r.IsProbe() || !wasRefused(r) {
		return
	}
	if counted := mistakeIn(r, false); counted != nil {
		mark(r, counted) // the request showed it already
	} else {
		b.countMistake(mistakeIn(r, true), r)
	}
}

// checkLoneRefusal takes a refusal whose request was not heard.
func (b *bus) checkLoneRefusal(r *dissect.Row) {
	// After stray bytes, the module may have refused those.
	if r.Pairing != decode.Unpaired || !wasRefused(r) || b.previous.stray {
		return
	}
	t := b.hit(refusal, r.Address, r)
	t.amount++
	t.note(int64(r.Opcode)<<16|int64(r.Status)<<24, func() string {
		return fmt.Sprintf("a %s whose request is not in the input (%s: %s)", r.Opcode, statusText(r.Status), reasonFor(r))
	})
}

// statusText returns such as "wrong type, status 3".
func statusText(s decode.Status) string {
	number := fmt.Sprint("status ", uint8(s))
	if s.String() == number {
		return number
	}
	return s.String() + ", " + number
}

func lacksMotor(r *dissect.Row) bool {
	return r.Model != nil && r.Model.Motors > 0 && r.Axis >= r.Model.Motors
}

// isReadOnly reports whether the model's own sources say that p cannot be set.
func isReadOnly(p *dissect.Parameter) bool {
	return p.Access != "" && !strings.Contains(p.Access, "W") && !slices.Contains(p.Inferred, "access")
}

// isOutOfRange reports whether a request's value is outside its documented
// range. That is in the usual unit, so it says nothing in another unit mode.
func isOutOfRange(r *dissect.Row) bool {
	p := r.Quantity
	return p != nil && r.Unit == p.Unit && !p.Allows(r.Sent())
}

// mistakeIn names what is wrong with a request, or returns nil. No rule here
// rests on a guess: Model and Quantity are nil then.
func mistakeIn(r *dissect.Row, refused bool) *rule {
	model, p := r.Model, r.Quantity
	// Some tables understate the motors, so only a manual outweighs the module's "ok".
	if lacksMotor(r) && (refused || model.Commands != nil) {
		return noSuchMotor
	}
	if p != nil && (setsValue(r) || r.Opcode == decode.SIO) {
		fromAccumulator := r.Opcode == decode.SIO && tmcl.OutputsAccumulator(r.Type, r.Motor, r.Value)
		if p == r.Parameter && isReadOnly(p) {
			return readOnly
		}
		if !fromAccumulator && isOutOfRange(r) {
			return outOfRange
		}
	}
	if !refused {
		return nil
	}
	if isHexAsDecimal(r.Answer.Status) {
		return decimalStatus
	}
	lacksParameter := model != nil && p == nil && (r.Space == dissect.Axis || r.Space == dissect.Global)
	if lacksParameter && r.Answer.Status == decode.WrongType {
		return unknownParameter
	}
	return refusal
}

func (b *bus) countMistake(rule *rule, r *dissect.Row) {
	t := b.hit(rule, r.Address, r)
	if r.Accepted() {
		t.amount++
	}
	t.note(int64(r.Opcode)<<16|int64(r.Type)<<8|int64(r.Motor), func() string {
		if rule == decimalStatus {
			return fmt.Sprintf("%s (%s)", r.Text, r.Answer.Status)
		}
		outcome := ""
		if r.Accepted() {
			outcome = "accepted, but "
		} else if r.Answer != nil && r.Answer.HasStatus {
			outcome = statusText(r.Answer.Status) + ": "
		}
		return fmt.Sprintf("%s (%s%s)", r.Text, outcome, cmp.Or(swapHint(r), describeMistake(rule, r)))
	})
}

func describeMistake(rule *rule, r *dissect.Row) string {
	p := r.Quantity
	switch rule {
	case noSuchMotor:
		return fmt.Sprintf("it has %s, counted from 0", text.Count(r.Model.Motors, "motor"))
	case readOnly:
		return p.Name + " can only be read"
	case outOfRange:
		return describeRange(p)
	case unknownParameter:
		return "it has no " + r.ParameterName()
	}
	return reasonFor(r)
}

func describeRange(p *dissect.Parameter) string {
	values := p.Range()
	if hasGaps := strings.Contains(values, ","); hasGaps {
		return p.Name + " is one of " + values
	}
	return p.Name + " runs from " + values
}

func reasonFor(r *dissect.Row) string {
	hasList := r.Model != nil && r.Model.Commands != nil && r.Opcode < decode.StopApplication
	switch status := r.Answer.Status; {
	case hasList && !slices.Contains(r.Model.Commands, r.Opcode):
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
		return "the manuals do not list it"
	}
}

func lookUp(t *tally) string {
	if t.module != nil && t.module.Model != nil {
		return "`tmclsniff modules " + t.module.Model.Name + "` lists its parameters."
	}
	return "Name the module with --module for a closer reason."
}

var refusal = &rule{code: "refused", explain: func(t *tally) (string, string) {
	remedy := "Correct the commands, and make the host check that each status is 100. " + lookUp(t)
	if lacksRequests := t.amount > 0; lacksRequests {
		remedy = "To see the request, turn on the host's debug logging, " +
			"in PyTrinamic with logging.basicConfig(level=logging.DEBUG), or tap both directions. " + remedy
	}
	return t.subject() + " refused commands (" + t.seen("request") + "): " + t.detail() + ". " + t.effect(), remedy
}}

var outOfRange = &rule{code: "out-of-range", explain: func(t *tally) (string, string) {
	message := t.subject() + " was sent values outside their documented range (" + t.seen("request") + "): " + t.detail() + "."
	if t.amount > 0 {
		message += " A module that accepts such a value may keep only its low bits, so a motor may run at another speed or the other way."
	}
	return message, "Keep the values in range, and check their units. " + lookUp(t)
}}

var unknownParameter = &rule{code: "unknown-parameter", explain: func(t *tally) (string, string) {
	return t.subject() + " refused parameters that it does not have (" + t.seen("request") + "): " + t.detail() + ". " + t.effect(),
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
