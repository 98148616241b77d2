package text

import (
	"strings"

	"github.com/charmbracelet/x/ansi"
)

// Width returns the columns that s takes on a terminal. A Chinese character
// takes two, and a combining accent none.
func Width(s string) int {
	if isPrintableASCII(s) { // nearly every cell of a table, and far quicker to measure
		return len(s)
	}
	return ansi.StringWidth(s)
}

func isPrintableASCII(s string) bool {
	for i := range len(s) {
		if !isPrintable(s[i]) {
			return false
		}
	}
	return true
}

func isPrintable(c byte) bool { return c >= ' ' && c <= '~' }

// PadRight adds spaces after s until it fills width. It never cuts s.
func PadRight(s string, width int) string { return s + padding(s, width) }

// PadLeft adds spaces before s until it fills width. It never cuts s.
func PadLeft(s string, width int) string { return padding(s, width) + s }

func padding(s string, width int) string {
	return strings.Repeat(" ", max(0, width-Width(s)))
}

// Shorten cuts s to a width, with … in its middle, since names differ at either
// end. The result is a column short where a wide character would not fit.
func Shorten(s string, width int) string {
	const ellipsis = "…"
	if Width(s) <= width {
		return s
	}
	start := head(s, width/2)
	room := width - Width(start) - Width(ellipsis)
	return start + ellipsis + tail(s, room)
}

// head returns the longest start of s that fits width.
func head(s string, width int) string {
	if isPrintableASCII(s) {
		return s[:min(max(width, 0), len(s))]
	}
	end := 0
	for end < len(s) {
		character, columns := firstCharacter(s[end:])
		if columns > width {
			break
		}
		end += len(character)
		width -= columns
	}
	return s[:end]
}

// tail returns the longest end of s that fits width.
func tail(s string, width int) string {
	excess := Width(s) - width
	for excess > 0 && s != "" {
		character, columns := firstCharacter(s)
		s = s[len(character):]
		excess -= columns
	}
	return s
}

// firstCharacter returns what a reader sees as one character, accents included.
func firstCharacter(s string) (character string, columns int) {
	return ansi.FirstGraphemeCluster(s, ansi.GraphemeWidth)
}
