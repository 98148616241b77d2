package dissect

import (
	"math"
	"math/bits"
	"strconv"
	"strings"

	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// scale turns a number on the wire into a quantity: n × factor ÷ 10^places.
type scale struct {
	factor int64
	places int
	unit   string // with a space before it
}

// The limits of a scale, within which no 32-bit value overflows.
const (
	factorBits = 31
	maxPlaces  = 9
)

// internalUnit is that of a number which only a module's settings give a meaning.
const internalUnit = "internal"

// scaleOf reads a unit, such as "rpm" or "0.1 V".
func scaleOf(unit string) scale {
	number, rest, _ := strings.Cut(unit, " ")
	whole, fraction, _ := strings.Cut(number, ".")
	factor, err := strconv.ParseInt(whole+fraction, 10, factorBits)
	beginsWithFactor := err == nil && rest != "" && len(fraction) <= maxPlaces
	if beginsWithFactor {
		return scale{factor: factor, places: len(fraction), unit: " " + rest}
	}
	if unit == internalUnit {
		unit = "internal units"
	}
	return scale{factor: 1, unit: " " + unit}
}

// Scaled returns a value in the plain unit, which has no factor: 24.1 and "V"
// for 241 in "0.1 V".
func (p *Parameter) Scaled(value int64) (float64, string) {
	if p.Unit == "" {
		return float64(value), ""
	}
	return float64(value*p.scale.factor) / math.Pow10(p.scale.places), p.scale.unit[1:]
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
	case p.Fields != nil:
		return appendFields(b, p.Fields, uint32(value))
	case p.Bits != nil:
		return p.appendFlags(b, uint32(value))
	case p.Unit == "":
		return text.AppendInt(b, value)
	}
	b = text.AppendFixed(b, value*p.scale.factor, p.scale.places)
	return append(b, p.scale.unit...)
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
			b = append(b, "bit "...)
			b = text.AppendInt(b, int64(bit))
		}
		b = append(b, ", "...)
	}
	return b[:len(b)-len(", ")]
}

// appendValue appends a value of the row's quantity. A guessed name gets the
// bare number, since a wrong unit would mislead more than a wrong name.
func (m *module) appendValue(b []byte, r *Row, value int64, written bool) []byte {
	p := r.Quantity
	if r.UserUnit.Name != "" && p.isPlain(value) {
		return r.UserUnit.append(b, value)
	}
	if p == nil {
		return text.AppendInt(b, value)
	}
	unitIsSwitched := p.Unit != "" && r.Unit == ""
	if unitIsSwitched { // and with it the range
		return text.AppendInt(b, value)
	}
	switch {
	case written && !p.Allows(value):
		b = append(p.appendValue(b, value), " ("...)
		return append(p.appendRange(b), ')')
	case p.Values[value] != "": // it stands for a mode, not a quantity
	case p.share.full != 0 && p.Unit == "":
		return m.appendCurrent(p.appendValue(b, value), r, value)
	case m.settings != nil:
		return m.appendWithRates(b, r, value)
	}
	return p.appendValue(b, value)
}

// isPlain reports whether a value is within the range and has no name. The receiver may be nil.
func (p *Parameter) isPlain(value int64) bool {
	return p == nil || p.Values[value] == "" && p.Allows(value)
}

// Range returns the values from Min to Max for people, such as "0 to 255", or
// "0, 6 to 8" if there are gaps. It is empty if the range is unknown.
func (p *Parameter) Range() string {
	if !p.Ranged {
		return ""
	}
	return string(p.appendRange(nil))
}

// HasGaps reports whether some values between Min and Max are not allowed.
func (p *Parameter) HasGaps() bool { return p.choices != nil && int64(len(p.choices)) <= p.Max-p.Min }

func (p *Parameter) appendRange(b []byte) []byte {
	if p.choices == nil {
		return appendSpan(b, p.Min, p.Max)
	}
	for rest := p.choices; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n] == rest[n-1]+1 {
			n++
		}
		b = appendSpan(b, rest[0], rest[n-1])
		b = append(b, ", "...)
		rest = rest[n:]
	}
	return b[:len(b)-len(", ")]
}

func appendSpan(b []byte, first, last int64) []byte {
	b = text.AppendInt(b, first)
	if last == first {
		return b
	}
	b = append(b, " to "...)
	return text.AppendInt(b, last)
}
