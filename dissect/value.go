package dissect

import (
	"math/bits"
	"strconv"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// scale turns a number on the wire into a quantity: n × factor ÷ 10^places.
type scale struct {
	factor int64
	places int
	unit   string // with a space before it
}

// scaleOf reads a unit, such as "rpm" or "0.1 V".
func scaleOf(unit string) scale {
	number, rest, _ := strings.Cut(unit, " ")
	whole, fraction, _ := strings.Cut(number, ".")
	if factor, err := strconv.ParseInt(whole+fraction, 10, 31); err == nil && rest != "" && len(fraction) <= 9 {
		return scale{factor, len(fraction), " " + rest}
	}
	if unit == "internal" {
		unit = "internal units"
	}
	return scale{factor: 1, unit: " " + unit}
}

// Format returns a value for people, with its enum, flags or unit applied.
func (p *Parameter) Format(value int64) string { return string(p.appendValue(nil, value)) }

func (p *Parameter) appendValue(b []byte, value int64) []byte {
	if p.Values != nil {
		if label, ok := p.Values[value]; ok {
			return append(b, label...)
		}
	}
	switch {
	case p.Bits != nil:
		return p.appendFlags(b, uint32(value))
	case p.Unit == "":
		return text.AppendInt(b, value)
	}
	return append(text.AppendFixed(b, value*p.scale.factor, p.scale.places), p.scale.unit...)
}

func (p *Parameter) appendFlags(b []byte, flags uint32) []byte {
	if flags == 0 {
		return append(b, "none"...)
	}
	for ; flags != 0; flags &= flags - 1 {
		bit := bits.TrailingZeros32(flags)
		if name, ok := p.Bits[bit]; ok {
			b = append(b, name...)
		} else {
			b = text.AppendInt(append(b, "bit "...), int64(bit))
		}
		b = append(b, ", "...)
	}
	return b[:len(b)-2]
}

// appendValue appends a value of the row's quantity. A guessed name gets the
// bare number, since a wrong unit would mislead more than a wrong name.
func (m *module) appendValue(b []byte, r *Row, value int64, written bool) []byte {
	p := r.Quantity
	if p == nil {
		return text.AppendInt(b, value)
	}
	if p.Unit != "" && r.Unit == "" {
		b = text.AppendInt(b, value)
	} else {
		b = p.appendValue(b, value)
	}
	if written && !p.Allows(value) {
		b = text.AppendInt(append(b, " ("...), p.Min)
		return append(text.AppendInt(append(b, " to "...), p.Max), ')')
	}
	if p.divisor == decode.None {
		return b
	}
	// The TMC428 steps at velocity × clock ÷ (65536 × 2^divisor).
	if divisor, ok := m.settings[setting{r.Axis, p.divisor}]; ok && divisor >= 0 && divisor < 16 {
		speed := float64(value) * float64(r.Model.clock) / float64(int64(65536)<<divisor)
		b = append(strconv.AppendFloat(append(b, " ("...), speed, 'f', 0, 64), " pps)"...)
	}
	return b
}

// unit returns p's unit, unless the module was switched to another.
func (m *module) unit(p *Parameter, axis int) string {
	if p.unitWhile != decode.None {
		if value, ok := m.settings[setting{axis, p.unitWhile}]; ok && value != p.unitValue {
			return ""
		}
	}
	return p.Unit
}
