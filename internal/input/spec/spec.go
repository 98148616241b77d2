// Package spec tells what an input on the command line is, without opening it.
package spec

import (
	"cmp"
	"errors"
	"net"
	"os"
	"regexp"
	"slices"
	"strings"
)

// Kind is a kind of input.
type Kind uint8

// The kinds of input. Those after Pipe are live.
const (
	File Kind = iota
	Pipe      // standard input too, unless that is a file
	Serial
	CAN
	TCP
	Demo
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// Input is one input.
type Input struct {
	Name   string // from NAME=INPUT, or empty
	Path   string // may be Stdin
	Kind   Kind
	TX, RX string // for a two-wire tap
}

// Live reports whether the input is a live source.
func (in Input) Live() bool { return in.Kind > Pipe }

var (
	named   = regexp.MustCompile(`^([\pL\d_.-]+)=(.+)$`)
	comPort = regexp.MustCompile(`(?i)^(\\\\\.\\)?COM\d+$`)
	canName = regexp.MustCompile(`^(v|vx|sl)?can\d+$`)
)

// Parse reads INPUT or NAME=INPUT.
func Parse(s string) Input {
	in := Input{Path: s}
	if m := named.FindStringSubmatch(s); m != nil {
		if _, err := os.Lstat(s); err != nil { // a file may have "=" in its name
			in.Name, in.Path = m[1], m[2]
		}
	}
	in.Kind = kindOf(in.Path)
	return in
}

func kindOf(path string) Kind {
	switch {
	case path == "demo":
		return Demo
	case strings.HasPrefix(path, "tcp://"):
		return TCP
	case comPort.MatchString(path): // on Windows even a stat would open it
		return Serial
	}
	info, err := os.Stat(path)
	if path == Stdin {
		info, err = os.Stdin.Stat()
	}
	exists := err == nil
	isOnDisk := exists && (info.Mode().IsRegular() || info.IsDir())
	isDevice := exists && info.Mode()&os.ModeDevice != 0
	// An adapter that is not plugged in should get the advice for a port.
	isNamedAsDevice := strings.HasPrefix(path, "/dev/") && !strings.HasPrefix(path, "/dev/shm/")
	switch {
	case isOnDisk, path == os.DevNull:
		return File
	case path == Stdin, path == "/dev/stdin", exists && !isDevice:
		return Pipe
	case isDevice, isNamedAsDevice:
		return Serial
	case canName.MatchString(path):
		return CAN
	}
	if _, err := net.InterfaceByName(path); err == nil {
		return CAN
	}
	return File
}

// ParseAll reads the inputs, and the two ports of a two-wire tap as one more.
func ParseAll(names []string, tx, rx string) ([]Input, error) {
	var inputs []Input
	stdinCount := 0
	for _, name := range names {
		in := Parse(name)
		if in.Path == Stdin {
			stdinCount++
		}
		inputs = append(inputs, in)
	}
	if tx != "" || rx != "" {
		tap, err := twoWireTap(Parse(tx), Parse(rx))
		if err != nil {
			return nil, err
		}
		inputs = append(inputs, tap)
	}
	switch {
	case len(inputs) == 0:
		return nil, errors.New("no input was named\n" +
			"Name a file, a port such as /dev/ttyUSB0 or can0, or demo; `tmclsniff ports` lists the ports")
	case stdinCount > 1:
		return nil, errors.New("standard input (-) can be read only once")
	}
	return inputs, nil
}

// twoWireTap makes one input of two ports, of which one may be missing.
func twoWireTap(tx, rx Input) (Input, error) {
	if tx.Path == rx.Path {
		return Input{}, errors.New("--tx and --rx name the same port\n" +
			"For a port that hears both directions, give it alone, without a flag")
	}
	return Input{
		Name: cmp.Or(tx.Name, rx.Name),
		Path: strings.Trim(tx.Path+"+"+rx.Path, "+"),
		Kind: Serial,
		TX:   tx.Path,
		RX:   rx.Path,
	}, nil
}

// AnyPipe reports whether there is a pipe among the inputs.
func AnyPipe(inputs []Input) bool {
	return slices.ContainsFunc(inputs, func(in Input) bool { return in.Kind == Pipe })
}
