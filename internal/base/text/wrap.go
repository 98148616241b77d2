package text

import (
	"strings"
	"unicode/utf8"
)

// Break splits s so that the first part fits width, at a space or after an
// underscore. A longer word is broken too, but never between two digits.
func Break(s string, width int) (line, rest string) {
	if utf8.RuneCountInString(s) <= width {
		return s, ""
	}
	end := 0
	for range max(width, 1) {
		_, size := utf8.DecodeRuneInString(s[end:])
		end += size
	}
	if at := strings.LastIndexByte(s[:min(end+1, len(s))], ' '); at > 0 {
		return strings.TrimRight(s[:at], " "), s[at+1:]
	}
	if at := strings.LastIndexByte(s[:end], '_'); at > 0 {
		return s[:at+1], s[at+1:]
	}
	inNumber := func(c byte) bool { return c >= '0' && c <= '9' || c == '-' || c == '.' }
	for end < len(s) && inNumber(s[end-1]) && inNumber(s[end]) {
		end++
	}
	return s[:end], strings.TrimLeft(s[end:], " ")
}

// Wrap fills lines of 80 columns with s. The first begins with lead, and the
// others are indented as far.
func Wrap(lead, s string) string {
	var out strings.Builder
	for indent := utf8.RuneCountInString(lead); ; lead = strings.Repeat(" ", indent) {
		line, rest := Break(s, 80-indent)
		out.WriteString(lead + line + "\n")
		if s = rest; s == "" {
			return out.String()
		}
	}
}

// Shorten cuts s to a width, with … in its middle, since names differ at either end.
func Shorten(s string, width int) string {
	runes := []rune(s)
	if len(runes) <= width {
		return s
	}
	return string(runes[:width/2]) + "…" + string(runes[len(runes)-(width-1)/2:])
}
