package fields

import (
	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

type row = *dissect.Row

// All lists the fields of a row of traffic in column order. New ones go at the
// end, and that is all they need.
var All = []Field[*dissect.Row]{
	{Name: "n", Number: func(r row) (int64, bool) { return r.N, true }},
	{Name: "time", Lacks: lacksDate, Type: Time, Number: WallTime},
	{Name: "elapsed", Lacks: lacksTimes, Type: Seconds, Number: Elapsed},
	{Name: "bus", Type: Name, String: func(r row) string { return r.Bus.Name }},
	{Name: "direction", Lacks: lacksDirection, Type: Name, String: direction, Words: []string{"tx", "rx"}},
	{Name: "kind", Lacks: lacksKind, Type: Name, String: kind, Words: kinds()},
	{Name: "encoding", Type: Name, String: encoding, Words: []string{"binary", "ascii"}},
	{Name: "can_id", Number: canID},
	{Name: "extended", Type: Bool, Number: extended},
	{Name: "address", Number: address},
	{Name: "host", Lacks: lacksReply, Number: host},
	{Name: "module", Lacks: lacksModule, Type: Name, String: func(r row) string { return r.Module }},
	{Name: "opcode", Number: func(r row) (int64, bool) { return int64(r.Opcode), hasOpcode(r) }},
	{Name: "command", Type: Name, String: command, Words: commands()},
	{Name: "type", Number: func(r row) (int64, bool) { return int64(r.Type), hasOperands(r) }},
	{Name: "motor", Lacks: lacksAxis, Number: func(r row) (int64, bool) { return int64(r.Motor), hasOperands(r) }},
	{Name: "value", Lacks: lacksValue, Number: Value},
	{Name: "number", Number: func(r row) (int64, bool) { return optional(r.Number) }},
	{Name: "axis", Lacks: lacksAxis, Number: func(r row) (int64, bool) { return optional(r.Axis) }},
	{Name: "text", Type: Phrase, Bytes: func(r row) []byte { return r.Text }},
	{Name: "stored", Type: Bool, Number: stored},
	{Name: "parameter", Lacks: lacksParameter, Type: Name, String: parameter},
	{Name: "guessed", Type: Bool, Number: guessed},
	{Name: "status", Lacks: lacksReply, Number: status},
	{Name: "result", Lacks: lacksReply, Number: (*dissect.Row).Returned},
	{Name: "unit", Lacks: lacksUnit, Type: Name, String: func(r row) string { return r.Unit }},
	{Name: "meaning", Lacks: lacksMeaning, Type: Phrase, Bytes: func(r row) []byte { return r.Meaning }},
	{Name: "answers", Lacks: lacksOnRequests, Number: Answers},
	{Name: "latency_us", Lacks: lacksLatency, Number: Latency},
	{Name: "lost", Lacks: lacksOnRequests, Number: Lost},
	{Name: "findings", Lacks: lacksFinding, Type: Codes, List: func(r row) []string { return r.Findings }, Words: findings.Names()},
	{Name: "raw", Type: Hex, Bytes: func(r row) []byte { return r.Raw }},
	{Name: "reply_raw", Lacks: lacksReply, Type: Hex, Bytes: ReplyRaw},
	{Name: "role", Lacks: lacksRole, Type: Name, String: func(r row) string { return r.Role().String() }, Words: role.Names()},
	{Name: "name", Lacks: lacksName, Type: Name, String: (*dissect.Row).Name},
	{Name: "scaled", Lacks: lacksScaled, Type: Real, Real: scaled},
	{Name: "scaled_unit", Lacks: lacksScaled, Type: Name, String: scaledUnit},
}

// leaveASCII is the one command with no opcode.
const leaveASCII = "BIN"

func flag(value, present bool) (int64, bool) {
	if value {
		return 1, present
	}
	return 0, present
}

func optional(n int) (int64, bool) { return int64(n), n != decode.None }

func hasID(r row) bool       { return r.Bus.CAN && r.Kind != decode.Gap && r.Kind != decode.Error }
func hasOpcode(r row) bool   { return r.HasOpcode && r.Intact() }
func hasOperands(r row) bool { return r.HasOperands && r.Intact() }

func direction(r row) string       { return r.Direction.String() }
func kind(r row) string            { return r.Kind.String() }
func canID(r row) (int64, bool)    { return int64(r.CAN.ID), hasID(r) }
func extended(r row) (int64, bool) { return flag(r.CAN.Extended, hasID(r)) }
func address(r row) (int64, bool)  { return int64(r.Address), r.Address != decode.None && r.Intact() }
func stored(r row) (int64, bool)   { return flag(r.Stored, hasOperands(r)) }
func guessed(r row) (int64, bool)  { return flag(r.Guessed, r.Parameter != nil) }

// WallTime is the field time.
func WallTime(r *dissect.Row) (int64, bool) { return r.Time.Nanos, r.Time.Clock == capture.Wall }

// Elapsed is the field elapsed.
func Elapsed(r *dissect.Row) (int64, bool) { return int64(r.Elapsed), r.Time.Known() }

// Value is the field value.
func Value(r *dissect.Row) (int64, bool) { return r.Sent(), hasOperands(r) }

// Answers is the field answers.
func Answers(r *dissect.Row) (int64, bool) { return r.Answers, r.Answers != 0 }

// Lost is the field lost.
func Lost(r *dissect.Row) (int64, bool) { return r.Lost, r.Lost > 0 }

// Latency is the field latency_us.
func Latency(r *dissect.Row) (int64, bool) {
	if r.Answer == nil || r.Answer.Latency <= 0 {
		return 0, false
	}
	return text.Micros(r.Answer.Latency), true
}

// ReplyRaw is the field reply_raw.
func ReplyRaw(r *dissect.Row) []byte {
	if r.Answer == nil || r.Answer == r.Frame {
		return nil
	}
	return r.Answer.Raw
}

func host(r row) (int64, bool) {
	if r.Answer == nil {
		return 0, false
	}
	return optional(r.Answer.Host)
}

func status(r row) (int64, bool) {
	if r.Answer == nil {
		return 0, false
	}
	return int64(r.Answer.Status), r.Answer.HasStatus
}

func encoding(r row) string {
	switch {
	case !r.Intact() && r.Kind != decode.Damaged:
		return ""
	case r.Form == decode.ASCII:
		return "ascii"
	}
	return "binary"
}

func command(r row) string {
	if hasOpcode(r) {
		return r.Opcode.Mnemonic()
	}
	if string(r.Text) == leaveASCII {
		return leaveASCII
	}
	return ""
}

func parameter(r row) string {
	if r.Parameter == nil {
		return ""
	}
	return r.Parameter.Name
}

func scaled(r row) (float64, bool) {
	value, _, present := r.Scaled()
	return value, present
}

func scaledUnit(r row) string {
	_, unit, _ := r.Scaled()
	return unit
}

func kinds() (words []string) {
	for kind := range decode.Gap + 1 {
		words = append(words, kind.String())
	}
	return words
}

func commands() (words []string) {
	const opcodes = 256
	for opcode := range opcodes {
		words = append(words, decode.Opcode(opcode).Mnemonic())
	}
	return append(words, leaveASCII)
}
