// Package command finds what is wrong with what the host asks for: refusals,
// values that a model lacks, mistakes of encoding, unsafe retries and EEPROM wear.
package command

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

func setsValue(r *dissect.Row) bool {
	switch r.Opcode {
	case decode.ROR, decode.ROL, decode.MVP, decode.SAP, decode.SGP:
		return true
	}
	return false
}

// mistakes watches for requests that are wrong in themselves.
type mistakes struct {
	*findings.Bus
	refusal, unknownParameter *findings.Rule
	// lookReversed holds values that were not proved wrong. They count only if every value looks reversed.
	lookReversed *findings.Rule

	values  *writtenValues
	refused *refusedValues
}

// The traits of a mistake.
const (
	wasAccepted findings.Traits = 1 << iota
	lacksRequest
)

// inBootloader explains why a module refuses a sound request.
var inBootloader = []findings.Cause{findings.Bootloader}

// Watch is a [findings.Detector].
func Watch(b *findings.Bus) {
	w := &mistakes{Bus: b, values: findings.Counts[writtenValues](b)}
	w.refusal = &findings.Rule{Code: "refused", ExplainedBy: inBootloader, Say: w.sayRefusal}
	w.unknownParameter = &findings.Rule{Code: "unknown-parameter", ExplainedBy: inBootloader, Say: w.sayUnknownParameter}
	w.lookReversed = &findings.Rule{Conclude: w.concludeReversed}
	b.OnRow(w.checkCommand, decode.Request)
	b.OnRow(w.checkLateRefusal, decode.Reply)
	b.OnRow(w.checkLoneRefusal, decode.Reply)
	w.refused = watchRefusedValues(b)
	b.On(w.checkDistance, machine.MoveBegan)
	b.On(w.checkTravel, machine.MoveBegan)
	watchRetries(b)
	watchWear(b)
}

func wasRefused(r *dissect.Row) bool {
	if r.Answer == nil || !r.Answer.Refused() {
		return false
	}
	return r.Answer.Status != decode.WrongChecksum && !machine.LacksSupply(r) // those are not the command's fault
}

func (w *mistakes) checkCommand(r *dissect.Row) {
	isGoodPoll := r.Opcode == decode.GAP && r.Accepted() && !lacksMotor(r)
	if isGoodPoll || !r.HasOperands || r.IsProbe() {
		return
	}
	if setsValue(r) && r.Form == decode.Binary && (w.checkSign(r) || w.checkByteOrder(r)) {
		return
	}
	if rule := w.mistakeIn(r, wasRefused(r)); rule != nil {
		w.countMistake(rule, r)
	}
}

func (w *mistakes) checkLateRefusal(r *dissect.Row) {
	if r.Pairing != decode.Late || !r.HasOperands || r.IsProbe() || !wasRefused(r) {
		return
	}
	if counted := w.mistakeIn(r, false); counted != nil {
		w.Mark(counted) // the request showed it already
	} else {
		w.countMistake(w.mistakeIn(r, true), r)
	}
}

// checkLoneRefusal takes a refusal whose request was not heard.
func (w *mistakes) checkLoneRefusal(r *dissect.Row) {
	// After stray bytes, the module may have refused those.
	if r.Pairing != decode.Unpaired || !wasRefused(r) || w.Previous.Stray {
		return
	}
	t := w.Hit(w.refusal, w.OfAddress(r.Address))
	t.Traits |= lacksRequest
	t.Note(int64(r.Opcode)<<16|int64(r.Status)<<24, func() findings.Phrase {
		return findings.Say("a %s whose request is not in the input (%s: %s)", r.Opcode, statusText(r.Status), reasonFor(r))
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

// isHexAsDecimal reports whether a status is 100 or 101 with its hex digits taken for decimal ones.
func isHexAsDecimal(s decode.Status) bool { return s == 64 || s == 65 }

// mistakeIn names what is wrong with a request, or returns nil. No rule here
// rests on a guess: Model and Quantity are nil then.
func (w *mistakes) mistakeIn(r *dissect.Row, refused bool) *findings.Rule {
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
		return w.unknownParameter
	}
	return w.refusal
}

func (w *mistakes) countMistake(rule *findings.Rule, r *dissect.Row) {
	t := w.Hit(rule, w.OfAddress(r.Address))
	if r.Accepted() {
		t.Traits |= wasAccepted
	}
	t.Note(findings.IDOf(r.Instruction), func() findings.Phrase {
		if rule == decimalStatus {
			return findings.Say("%s (%s)", string(r.Text), r.Answer.Status)
		}
		outcome := ""
		if r.Accepted() {
			outcome = "accepted, but "
		} else if r.Answer != nil && r.Answer.HasStatus {
			outcome = statusText(r.Answer.Status) + ": "
		}
		return findings.Say("%s (%s%s)", string(r.Text), outcome, cmp.Or(swapHint(r), w.describeMistake(rule, r)))
	})
}
