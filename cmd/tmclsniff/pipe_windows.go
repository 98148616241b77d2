package main

import (
	"errors"
	"slices"

	"golang.org/x/sys/windows"
)

// brokenPipeErrors are Windows' ways to say that a pipe's reader has gone.
var brokenPipeErrors = []error{windows.ERROR_BROKEN_PIPE, windows.ERROR_NO_DATA, windows.ERROR_PIPE_NOT_CONNECTED}

func isBrokenPipe(err error) bool {
	return slices.ContainsFunc(brokenPipeErrors, func(broken error) bool { return errors.Is(err, broken) })
}
