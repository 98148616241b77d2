// Package fields is the one list of a row's fields, for CSV, JSON and filters.
package fields

import (
	"encoding/hex"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// Type says which of a field's getters is set, and how its value is written.
type Type uint8

// The types of field.
const (
	Int     Type = iota // Number
	Bool                // Number: 0 or 1
	Seconds             // Number: nanoseconds
	Time                // Number: nanoseconds since 1970
	Name                // String
	Phrase              // Bytes
	Hex                 // Bytes
	Codes               // the row's findings
)

// Field is one column. A field is absent if Number says so, or its text is empty.
type Field struct {
	Name   string
	Type   Type
	Number func(row) (int64, bool)
	String func(row) string
	Bytes  func(row) []byte
}

type row = *dissect.Row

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

// All lists the fields in column order. New ones go at the end, and into the
// CSV writer, which a test compares with this list.
var All = []Field{
	{Name: "n", Number: func(r row) (int64, bool) { return r.N, true }},
	{Name: "time", Type: Time, Number: func(r row) (int64, bool) { return r.Time.Nanos, r.Time.Clock == capture.Wall }},
	{Name: "elapsed", Type: Seconds, Number: func(r row) (int64, bool) { return int64(r.Elapsed), r.Time.Known() }},
	{Name: "bus", Type: Name, String: func(r row) string { return r.Bus.Name }},
	{Name: "direction", Type: Name, String: func(r row) string { return r.Direction.String() }},
	{Name: "kind", Type: Name, String: func(r row) string { return r.Kind.String() }},
	{Name: "encoding", Type: Name, String: encoding},
	{Name: "can_id", Number: func(r row) (int64, bool) { return int64(r.CAN.ID), hasID(r) }},
	{Name: "extended", Type: Bool, Number: func(r row) (int64, bool) { return flag(r.CAN.Extended, hasID(r)) }},
	{Name: "address", Number: func(r row) (int64, bool) { return int64(r.Address), r.Address != decode.None && r.Intact() }},
	{Name: "host", Number: ofAnswer(func(a *decode.Frame) (int64, bool) { return optional(a.Host) })},
	{Name: "module", Type: Name, String: func(r row) string { return r.Module }},
	{Name: "opcode", Number: func(r row) (int64, bool) { return int64(r.Opcode), hasOpcode(r) }},
	{Name: "command", Type: Name, String: command},
	{Name: "type", Number: func(r row) (int64, bool) { return int64(r.Type), hasOperands(r) }},
	{Name: "motor", Number: func(r row) (int64, bool) { return int64(r.Motor), hasOperands(r) }},
	{Name: "value", Number: func(r row) (int64, bool) { return r.Sent(), hasOperands(r) }},
	{Name: "number", Number: func(r row) (int64, bool) { return optional(r.Number) }},
	{Name: "axis", Number: func(r row) (int64, bool) { return optional(r.Axis) }},
	{Name: "text", Type: Phrase, Bytes: func(r row) []byte { return r.Text }},
	{Name: "stored", Type: Bool, Number: func(r row) (int64, bool) { return flag(r.Stored, hasOperands(r)) }},
	{Name: "parameter", Type: Name, String: parameter},
	{Name: "guessed", Type: Bool, Number: func(r row) (int64, bool) { return flag(r.Guessed, r.Parameter != nil) }},
	{Name: "status", Number: ofAnswer(func(a *decode.Frame) (int64, bool) { return int64(a.Status), a.HasStatus })},
	{Name: "result", Number: (*dissect.Row).Returned},
	{Name: "unit", Type: Name, String: func(r row) string { return r.Unit }},
	{Name: "meaning", Type: Phrase, Bytes: func(r row) []byte { return r.Meaning }},
	{Name: "answers", Number: func(r row) (int64, bool) { return r.Answers, r.Answers != 0 }},
	{Name: "latency_us", Number: ofAnswer(func(a *decode.Frame) (int64, bool) { return text.Micros(a.Latency), a.Latency > 0 })},
	{Name: "lost", Number: func(r row) (int64, bool) { return r.Lost, r.Lost > 0 }},
	{Name: "findings", Type: Codes},
	{Name: "raw", Type: Hex, Bytes: func(r row) []byte { return r.Raw }},
	{Name: "reply_raw", Type: Hex, Bytes: replyRaw},
}

func ofAnswer(get func(*decode.Frame) (int64, bool)) func(row) (int64, bool) {
	return func(r row) (int64, bool) {
		if r.Answer == nil {
			return 0, false
		}
		return get(r.Answer)
	}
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
	if string(r.Text) == "BIN" { // the one command with no opcode
		return "BIN"
	}
	return ""
}

func parameter(r row) string {
	if r.Parameter == nil {
		return ""
	}
	return r.Parameter.Name
}

func replyRaw(r row) []byte {
	if r.Answer == nil || r.Answer == r.Frame {
		return nil
	}
	return r.Answer.Raw
}

// AppendSeconds appends nanoseconds as seconds, with six decimals if they do.
func AppendSeconds(b []byte, nanos int64) []byte {
	size := uint64(nanos)
	if nanos < 0 {
		b, size = append(b, '-'), -size
	}
	return appendNanos(text.AppendInt(b, int64(size/1e9)), size%1e9)
}

func appendNanos(b []byte, nanos uint64) []byte {
	if nanos%1000 == 0 {
		return text.AppendFraction(b, nanos/1000, 6)
	}
	return text.AppendFraction(b, nanos, 9)
}

// Clock writes times in RFC 3339. It keeps the text of the last second, since
// working out a date is slow.
type Clock struct {
	second int64
	text   []byte
}

// Append appends a time in UTC.
func (c *Clock) Append(b []byte, nanos int64) []byte {
	t := time.Unix(0, nanos)
	if t.Unix() != c.second || c.text == nil {
		c.second, c.text = t.Unix(), t.UTC().AppendFormat(c.text[:0], "2006-01-02T15:04:05")
	}
	return append(appendNanos(append(b, c.text...), uint64(t.Nanosecond())), 'Z')
}

// Text returns a field of type Time, Name, Phrase or Hex as a string.
func (f *Field) Text(r row) string {
	switch f.Type {
	case Time:
		if nanos, ok := f.Number(r); ok {
			return string(new(Clock).Append(nil, nanos))
		}
		return ""
	case Phrase:
		return string(f.Bytes(r))
	case Hex:
		return hex.EncodeToString(f.Bytes(r))
	}
	return f.String(r)
}
