package fields

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// Lack says why a field that applies to a row is absent from it, or only guessed.
// The empty Lack means that the field can be relied on, even if it is absent.
type Lack struct{ Why, Remedy string }

// Any reports whether something is lacking.
func (l Lack) Any() bool { return l.Why != "" }

// What an input can lack.
var (
	NoModel      = Lack{"the model is unknown", "Name the model with --module ADDRESS=MODEL, or add it with --module-file"}
	noChip       = Lack{"the register's chip is unknown", "Name the board with --module, as in --module TMC5160-EVAL"}
	notInCatalog = Lack{"the catalog lacks the parameter", "Add it with --module-file"}
	otherUnits   = Lack{"the module is not in its usual unit mode", "Use value in place of scaled"}
	NoTimes      = Lack{"the input has no times", "Capture with `tmclsniff capture -w FILE`, which records them"}
	CoarseTimes  = Lack{"the input's times are too coarse", "Log with finer times, or capture with `tmclsniff capture -w FILE`"}
	ClockStepped = Lack{"the input's clock stepped back", "Capture again, once the computer's clock is set"}
	NoName       = Lack{"the name is not known", "Name the axes in a machine file, and give it with --machine; `tmclsniff machine` drafts one"}
	// Unanswered is the one lack that is a fact of the bus, and no fault of the capture.
	Unanswered = Lack{"no reply came", "Capture both directions; `tmclsniff diagnose` says why replies are missing"}

	replyNotHeard = Lack{"the reply is not in the capture whole", Unanswered.Remedy}
	onNoRow       = Lack{"no row carries that code", "Use the exit status of `tmclsniff diagnose`, which sees the whole capture"}
	onlyRequests  = Lack{"a policy sees only requests, each with its reply", "Write the rule for requests; `tmclsniff diagnose` judges the other rows"}
	suppressed    = Lack{"the module's replies are turned off", "Leave them on while the policy is checked"}
	noDate        = Lack{"the input does not give the time of day", "Use elapsed in place of time"}
	noUserUnit    = Lack{"the axis has no unit of the user's", "Give it unit and steps_per_unit in a machine file, and name that with --machine"}
	inRegister    = Lack{"the fields of a register have no roles", "Write the rule for the register, with parameter and value"}
	inAccumulator = Lack{"the request takes its value from the accumulator", "Have the host send the value itself, as with SAP in place of AAP"}
	inX           = Lack{"the request takes its axis from the X register", "Have the host name the axis, as with SAP in place of SAPX"}
	noDirection   = Lack{"the input does not give directions", "Use kind in place of direction"}
)

// Question is what one comparison asks of a field.
type Question struct {
	Words []string // the texts that it names
	// Bound is the number that it holds the field against, if HasBound. A time is in seconds since 1970.
	Bound    float64
	HasBound bool
	Operator string // between the field, on the left, and Bound
	Negated  bool   // it is != or "not in"
	Circumstances
}

// Circumstances is what bears on a row's fields, and shows only in earlier rows.
type Circumstances struct {
	Tick       time.Duration // by how much a time may be off
	Stepped    bool          // the clock has stepped back
	Suppressed bool          // the module was told not to reply

	// These are about the whole expression.
	UnknownNames bool // it names an axis or a module that nothing is called
	UserUnit     bool // it asks for a unit that only a machine file gives
}

// Decides reports whether all values from least to most give the same answer.
func (q Question) Decides(least, most float64) bool {
	switch {
	case least == most:
		return true
	case !q.HasBound:
		return false
	case q.Operator == ">", q.Operator == "<=":
		return least > q.Bound || most <= q.Bound
	case q.Operator == "<", q.Operator == ">=":
		return least >= q.Bound || most < q.Bound
	}
	return least > q.Bound || most < q.Bound
}

// onlyAbove reports whether it is false for all that is below Bound, as for an absent field.
func (q Question) onlyAbove() bool { return q.Operator == ">" || q.Operator == ">=" }

// isClose reports whether the answer could change if the field were off by some amount.
func (q Question) isClose(value, off float64) bool {
	return !q.HasBound || math.Abs(value-q.Bound) <= off
}

// longestRead is how far apart two frames can be that a computer gets in one read.
const longestRead = 16 * time.Millisecond

// LackIf returns l if lacks, and else the empty Lack.
func LackIf(lacks bool, l Lack) Lack {
	if lacks {
		return l
	}
	return Lack{}
}

// LacksDate is for a field with the time of day.
func LacksDate(t capture.Time, q Question) Lack {
	if t.Clock != capture.Wall {
		return noDate
	}
	return lacksClock(time.Duration(t.Nanos), q)
}

// LacksElapsed is for a field with the time since the first frame.
func LacksElapsed(t capture.Time, elapsed time.Duration, q Question) Lack {
	if !t.Known() {
		return NoTimes
	}
	return lacksClock(elapsed, q)
}

// LacksName is for a field with what the user calls an axis or a module.
func LacksName(name string, q Question) Lack {
	if name == "" && q.Negated { // which is false for an absent field, although it is none of those named
		return NoName
	}
	return LackIf(q.UnknownNames && !slices.Contains(q.Words, name), NoName)
}

func lacksDate(r row, q Question) Lack  { return LacksDate(r.Time, q) }
func lacksTimes(r row, q Question) Lack { return LacksElapsed(r.Time, r.Elapsed, q) }
func lacksName(r row, q Question) Lack  { return cmp.Or(lacksAxis(r, q), LacksName(r.Name(), q)) }

func lacksAxis(r row, _ Question) Lack { return LackIf(tmcl.TakesAxisFromX(uint8(r.Opcode)), inX) }

func lacksValue(r row, _ Question) Lack {
	return LackIf(machine.WritesAccumulator(r.Instruction), inAccumulator)
}

func lacksClock(shown time.Duration, q Question) Lack {
	if q.Stepped {
		return ClockStepped
	}
	return LackIf(q.Tick > 0 && q.isClose(shown.Seconds(), q.Tick.Seconds()), CoarseTimes)
}

func lacksKind(_ row, q Question) Lack {
	return LackIf(len(q.Words) > 0 && !slices.Contains(q.Words, decode.Request.String()), onlyRequests)
}

func lacksOnRequests(row, Question) Lack { return onlyRequests }

func lacksDirection(r row, _ Question) Lack { return LackIf(direction(r) == "", noDirection) }
func lacksModule(r row, _ Question) Lack    { return LackIf(r.Module == "", NoModel) }

func lacksParameter(r row, _ Question) Lack {
	if lacksChip(r) {
		return noChip
	}
	return LackIf(r.Model == nil && r.Number != decode.None, NoModel)
}

func lacksChip(r row) bool {
	return r.Space == dissect.Register && (r.Model == nil || r.Model.Chips[r.Bank()] == "")
}

func lacksUnit(r row, _ Question) Lack {
	isMotion := r.Opcode == decode.MVP || r.Opcode == decode.ROR || r.Opcode == decode.ROL
	hasQuantity := isMotion || r.Number != decode.None
	return LackIf(r.Model == nil && hasQuantity, NoModel)
}

// lacksRole holds of a parameter that may have a role, for all that is known.
func lacksRole(r row, q Question) Lack {
	switch {
	case r.Space == 0:
		return lacksValue(r, q) // MVPA and RORA set a target, as MVP and ROR do
	case r.Role() != role.None:
		return Lack{}
	case r.Model == nil, lacksChip(r):
		return lacksParameter(r, q)
	case r.Space == dissect.Register:
		return LackIf(slices.ContainsFunc(q.Words, isRoleOfSetting), inRegister)
	}
	isSetting := r.Space == dissect.Axis || r.Space == dissect.Global
	return LackIf(isSetting && r.Parameter == nil && !r.Refused(), notInCatalog)
}

// isRoleOfSetting holds of the roles that chips pack into a register with others.
func isRoleOfSetting(name string) bool { return !role.ChangesByItself(role.Parse(name)) }

// mayHaveUserUnit reports whether a machine file could give the row's value a unit.
func mayHaveUserUnit(r row) bool {
	switch r.Role() {
	case role.TargetPosition, role.ActualPosition, role.PositionTolerance, role.VirtualStopLeft, role.VirtualStopRight,
		role.TargetVelocity, role.ActualVelocity, role.MaxVelocity, role.MaxAcceleration, role.MaxDeceleration:
		return true
	}
	return r.Opcode == decode.MVP || r.Opcode == decode.SCO || r.Opcode == decode.GCO
}

func lacksScaled(r row, q Question) Lack {
	if lack := lacksValue(r, q); lack.Any() {
		return lack
	}
	if q.UserUnit && r.UserUnit.Name == "" && mayHaveUserUnit(r) {
		hasUnit := r.Labels.Axis(r.Axis).Unit.Name != ""
		if hasUnit && r.Model == nil {
			return NoModel
		}
		return noUserUnit
	}
	if _, _, present := r.Scaled(); present {
		return Lack{}
	}
	isSwitched := r.Quantity != nil && r.Unit != r.Quantity.Unit
	switch {
	case isSwitched:
		return otherUnits
	case r.Quantity == nil && r.Model != nil && r.Space != 0:
		return LackIf(!r.Refused(), notInCatalog)
	case r.Quantity == nil && r.UserUnit.Name == "":
		return lacksUnit(r, q)
	}
	return lacksReply(r, q)
}

func lacksMeaning(r row, q Question) Lack {
	if lacksChip(r) {
		return noChip
	}
	return cmp.Or(lacksUnit(r, q), lacksValue(r, q), lacksReply(r, q))
}

func lacksReply(r row, q Question) Lack {
	switch {
	case r.Answer != nil:
		return Lack{}
	case r.Outcome == decode.Excused:
		return LackIf(q.Suppressed, suppressed)
	case r.Outcome == decode.Unanswered:
		return Unanswered
	}
	return replyNotHeard
}

func lacksLatency(r row, q Question) Lack {
	switch {
	case r.Answer == nil:
		return lacksReply(r, q)
	case !r.Time.Known():
		return NoTimes
	}
	off := q.Tick
	if r.Answer.Latency <= 0 { // it came in one read with the request, and the field is absent
		off = max(off, longestRead)
		if !q.onlyAbove() {
			return CoarseTimes
		}
	}
	isClose := q.isClose(float64(max(0, r.Answer.Latency).Microseconds()), float64(off.Microseconds()))
	return LackIf(off > 0 && isClose, CoarseTimes)
}

func lacksFinding(r row, q Question) Lack {
	for _, word := range q.Words {
		code := findings.Lookup(word)
		switch {
		case code == nil || slices.Contains(r.Findings, word):
		case code.ReportOnly:
			return onNoRow
		case lacksChip(r) && strings.HasPrefix(code.Name, "drive-"):
			return noChip
		case code.NeedsModel && r.Model == nil:
			return NoModel
		case code.Name == "out-of-range" && lacksValue(r, q).Any():
			return inAccumulator
		case code.NeedsTimes && !r.Time.Known():
			return NoTimes
		case code.NeedsTimes && q.Tick > 0:
			return CoarseTimes
		case code.OfReply && lacksReply(r, q).Any():
			return lacksReply(r, q)
		case code.Name == "no-reply" && r.Outcome == decode.Unknown:
			return replyNotHeard
		}
	}
	return Lack{}
}
