package main

import (
	"io"
	"os"
	"strconv"

	"golang.org/x/term"
)

// defaultWidth is assumed of a terminal that does not tell its own.
const defaultWidth = 80

// terminalWidth returns 0 if w is not a terminal.
func terminalWidth(w io.Writer) int {
	f, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(f.Fd())) {
		return 0
	}
	width, _, err := term.GetSize(int(f.Fd()))
	if err != nil || width <= 0 {
		return defaultWidth
	}
	return width
}

func isTerminal(w io.Writer) bool { return terminalWidth(w) > 0 }

// width returns the columns for a table, or 0 if there is no limit.
func (c *console) width() int {
	if width := terminalWidth(c.stdout); width > 0 {
		return width
	}
	columns, _ := strconv.Atoi(os.Getenv("COLUMNS")) // 0 unless it is a number
	return max(columns, 0)
}

func (c *console) colour() bool {
	wanted := os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
	return wanted && isTerminal(c.stdout) && enableColour(c.stdout)
}
