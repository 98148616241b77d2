package main

import (
	"io"
	"os"

	"golang.org/x/sys/windows"
)

// enableColour asks the console to act on escape codes, which older ones cannot.
func enableColour(w io.Writer) bool {
	f, ok := w.(*os.File)
	var mode uint32
	return ok && windows.GetConsoleMode(windows.Handle(f.Fd()), &mode) == nil &&
		windows.SetConsoleMode(windows.Handle(f.Fd()), mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}
