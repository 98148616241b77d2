// Package cells writes the rows of any table of fields as CSV or JSON Lines.
//
// Text from the bus stays text: no output can hold a terminal escape, and no
// CSV cell can act as a formula.
package cells

import (
	"strconv"
	"strings"

	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/output/fields"
)

// CSV writes lines of CSV, in which an absent field is an empty cell. The zero
// value is ready for use.
type CSV[R any] struct{ clock fields.Clock }

// AppendHeader appends the line of column names with which CSV begins.
func AppendHeader[R any](b []byte, table []fields.Field[R]) []byte {
	b = append(b, strings.Join(fields.Names(table), ",")...)
	return append(b, '\n')
}

// AppendLine appends a row and a line end.
func (c *CSV[R]) AppendLine(b []byte, table []fields.Field[R], r R) []byte {
	return endLine(c.appendCells(b, table, r))
}

// appendCells appends a row's cells in some columns, each with a comma after it.
func (c *CSV[R]) appendCells(b []byte, columns []fields.Field[R], r R) []byte {
	for i := range columns {
		switch f := &columns[i]; f.Type {
		case fields.Name:
			b = appendCell(b, f.String(r))
		case fields.Phrase:
			b = appendCell(b, f.Bytes(r))
		case fields.Hex:
			b = appendHex(b, f.Bytes(r))
		case fields.Codes:
			b = appendCodes(b, f.List(r))
		case fields.Real:
			if x, present := f.Real(r); present {
				b = appendReal(b, x)
			}
		default:
			if n, present := f.Number(r); present {
				b = appendNumber(b, f.Type, n, &c.clock)
			}
		}
		b = append(b, ',')
	}
	return b
}

// endLine turns the comma after a row's last cell into a line end.
func endLine(b []byte) []byte {
	b[len(b)-1] = '\n'
	return b
}

func appendNumber(b []byte, t fields.Type, n int64, clock *fields.Clock) []byte {
	switch t {
	case fields.Bool:
		return strconv.AppendBool(b, n != 0)
	case fields.Seconds:
		return fields.AppendSeconds(b, n)
	case fields.Time:
		return clock.Append(b, n)
	}
	return text.AppendInt(b, n)
}

// appendReal writes no exponent, and no more digits than tell the number from the next.
func appendReal(b []byte, x float64) []byte {
	if whole := int64(x); float64(whole) == x { // as most are, and that is far quicker
		return text.AppendInt(b, whole)
	}
	return strconv.AppendFloat(b, x, 'f', -1, 64)
}

func appendHex(b, data []byte) []byte {
	const digits = "0123456789abcdef"
	for _, c := range data {
		b = append(b, digits[c>>4], digits[c&0xf])
	}
	return b
}

func appendCodes(b []byte, codes []string) []byte {
	for i, code := range codes {
		if i > 0 {
			b = append(b, ' ')
		}
		b = append(b, code...)
	}
	return b
}

func appendCell[T string | []byte](b []byte, s T) []byte {
	if len(s) == 0 {
		return b
	}
	class := classOf(s)
	switch {
	case class&isControl != 0:
		return appendCell(b, text.Safe(string(s)))
	case mayBeginFormula(s[0]):
		return appendCell(b, "'"+string(s)) // a spreadsheet then takes it as text
	case class&needsQuotes == 0:
		return append(b, s...)
	case class&needsEscape == 0:
		return appendQuoted(b, s)
	}
	return appendEscaped(b, s, '"')
}

func mayBeginFormula(c byte) bool {
	switch c {
	case '=', '+', '-', '@', ' ':
		return true
	}
	return false
}
