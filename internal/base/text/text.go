// Package text holds the small pieces of wording and number formatting that
// every stage needs.
package text

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// AppendInt is strconv.AppendInt in base 10, but quicker: rows are mostly numbers.
func AppendInt(b []byte, n int64) []byte {
	if uint64(n) < 10 {
		return append(b, byte('0'+n))
	}
	return appendLong(b, n)
}

func appendLong(b []byte, n int64) []byte {
	switch {
	case uint64(n) < 100:
		return append(b, '0'+byte(n)/10, '0'+byte(n)%10)
	case uint64(n) < 1000:
		return append(b, byte('0'+uint16(n)/100), byte('0'+uint16(n)/10%10), byte('0'+uint16(n)%10))
	case n <= -1e8 || n >= 1e8:
		return strconv.AppendInt(b, n, 10)
	case n < 0:
		b, n = append(b, '-'), -n
	}
	digits := eightDigits(uint64(n))
	zeros := bits.TrailingZeros64(digits) / 8
	return binary.LittleEndian.AppendUint64(b, (digits|0x3030303030303030)>>(8*zeros))[:len(b)+8-zeros]
}

// eightDigits spreads a number below 10^8 over eight bytes, the first digit
// lowest. It halves all the groups of digits at once, three times.
func eightDigits(n uint64) uint64 {
	fours := n/10000 | n%10000<<32
	high := fours * 10486 >> 20 & 0x0000007f0000007f // each ÷ 100
	twos := high | (fours-100*high)<<16
	high = twos * 103 >> 10 & 0x000f000f000f000f // each ÷ 10
	return high | (twos-10*high)<<8
}

// AppendFixed appends n divided by 10^places, with that many decimals, up to 9.
func AppendFixed(b []byte, n int64, places int) []byte {
	if places == 0 {
		return AppendInt(b, n)
	}
	scale := [...]int64{1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9}[places]
	whole, fraction := n/scale, n%scale
	if n < 0 {
		b, whole, fraction = append(b, '-'), -whole, -fraction
	}
	return AppendFraction(AppendInt(b, whole), uint64(fraction), places)
}

// AppendFraction appends a point and that many digits, from 1 to 9.
func AppendFraction(b []byte, fraction uint64, places int) []byte {
	if b = append(b, '.'); places == 9 {
		b, fraction, places = append(b, byte('0'+fraction/1e8)), fraction%1e8, 8
	}
	return binary.LittleEndian.AppendUint64(b, (eightDigits(fraction)|0x3030303030303030)>>(64-8*places))[:len(b)+places]
}

// AppendHex appends data as upper-case pairs with spaces between.
func AppendHex(b, data []byte) []byte {
	const digits = "0123456789ABCDEF"
	for i, c := range data {
		if i > 0 {
			b = append(b, ' ')
		}
		b = append(b, digits[c>>4], digits[c&15])
	}
	return b
}

// HexDigit returns the value of a hexadecimal digit, or -1.
func HexDigit(c byte) int {
	switch lower := c | 0x20; {
	case c >= '0' && c <= '9':
		return int(c - '0')
	case lower >= 'a' && lower <= 'f':
		return int(lower-'a') + 10
	}
	return -1
}

// AppendQuoted appends bus bytes in quotes, as ASCII that is safe anywhere.
func AppendQuoted(b, data []byte) []byte {
	b = append(b, '"')
	for i, c := range data {
		switch {
		case c == '\r':
			b = append(b, `\r`...)
		case c == '\n':
			b = append(b, `\n`...)
		case c == '"' || c == '\\':
			b = append(b, '\\', c)
		case c < ' ' || c > '~':
			b = AppendHex(append(b, `\x`...), data[i:i+1])
		default:
			b = append(b, c)
		}
	}
	return append(b, '"')
}

// IsText reports whether data holds only printable ASCII and line ends.
func IsText(data []byte) bool {
	for _, c := range data {
		if (c < ' ' || c > '~') && c != '\r' && c != '\n' {
			return false
		}
	}
	return len(data) > 0
}

// Safe spells out whatever a terminal could act on: control characters,
// direction overrides and bytes that are not UTF-8.
func Safe(s string) string {
	if utf8.ValidString(s) && strings.IndexFunc(s, func(r rune) bool { return !unicode.IsPrint(r) }) < 0 {
		return s
	}
	quoted := strconv.Quote(s)
	return quoted[1 : len(quoted)-1]
}

// SafeLines is Safe for a message of several lines.
func SafeLines(s string) string {
	lines := strings.Split(s, "\n")
	for i, line := range lines {
		lines[i] = Safe(line)
	}
	return strings.Join(lines, "\n")
}

// Count returns "1 reply" or "3 replies".
func Count[N int | int64](n N, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "ly"), strings.HasSuffix(noun, "ry"):
		noun = noun[:len(noun)-1] + "ies"
	case strings.HasSuffix(noun, "s"):
		noun += "es"
	default:
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// List returns "a, b and c", with last in the place of "and".
func List(items []string, last string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " " + last + " " + items[len(items)-1]
}

// Span returns a duration to about three digits.
func Span(d time.Duration) string {
	switch {
	case d < 100*time.Microsecond:
		return fmt.Sprintf("%d us", d.Microseconds())
	case d < 100*time.Millisecond:
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	case d < time.Second:
		return fmt.Sprintf("%d ms", d.Milliseconds())
	case d < 100*time.Second:
		return fmt.Sprintf("%.1f s", d.Seconds())
	}
	return d.Round(time.Second).String()
}

// Micros rounds a duration to microseconds, and never to zero.
func Micros(d time.Duration) int64 { return max(1, (int64(d)+500)/1000) }
