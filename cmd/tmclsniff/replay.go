package main

import (
	"os"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/internal/input/spec"
	"github.com/tmclsniff/tmclsniff/internal/report/diagnosis"
)

// replay says how decode can show the traffic that has just been read.
func (r *reading) replay(inputs []string) diagnosis.Replay {
	switch {
	case !r.Live() && !slices.ContainsFunc(inputs, isReadOnce):
		return diagnosis.Replay{Args: slices.Concat(asOperands(inputs...), r.namingArgs(), r.framingArgs())}
	case r.recording && !isReadOnce(r.record.Path):
		// A recording holds how its traffic was framed, and the models.
		return diagnosis.Replay{
			Args:    append(asOperands(r.record.Path), r.fileArgs()...),
			Partial: r.record.Triggered || r.record.Keep > 0 || r.analysis.Window != nil,
		}
	}
	return diagnosis.Replay{}
}

// isReadOnce reports whether a name is standard input, a pipe or a device.
func isReadOnce(name string) bool {
	path := spec.Parse(name).Path
	isDescriptor := path == standardStream || path == "/dev/stdin" || strings.HasPrefix(path, "/dev/fd/")
	info, err := os.Stat(path) // the name of a rotated set is no file
	return isDescriptor || err == nil && !info.Mode().IsRegular()
}

// asOperands keeps the names of files from being taken for flags.
func asOperands(names ...string) (operands []string) {
	for _, name := range names {
		if strings.HasPrefix(name, "-") {
			name = "./" + name
		}
		operands = append(operands, name)
	}
	return operands
}

// fileArgs returns the flags that name the user's own files.
func (j *job) fileArgs() []string {
	args := repeatFlag("--module-file", slices.DeleteFunc(slices.Clone(j.options.ModuleFiles), isReadOnce)...)
	if !isReadOnce(j.options.Machine) {
		args = append(args, repeatFlag("--machine", j.options.Machine)...)
	}
	return args
}

func (j *job) namingArgs() []string {
	return append(j.fileArgs(), repeatFlag("--module", j.options.Modules...)...)
}

// framingArgs returns the flags on which the frames, their numbers and their pairing depend.
func (j *job) framingArgs() []string {
	o := &j.options
	args := slices.Concat(repeatFlag("--baud", o.Baud...), repeatFlag("--from", o.From), repeatFlag("--channel", o.Channels...),
		repeatFlag("--can-id", o.CANIDs...), repeatFlag("--reply-id", o.ReplyIDs...))
	if o.ReplyTimeout > 0 {
		args = append(args, "--reply-timeout", o.ReplyTimeout.String())
	}
	if o.Reframe {
		args = append(args, "--reframe")
	}
	return args
}

// repeatFlag puts a flag before each value that is not empty.
func repeatFlag(flag string, values ...string) (args []string) {
	for _, value := range values {
		if value != "" {
			args = append(args, flag, value)
		}
	}
	return args
}
