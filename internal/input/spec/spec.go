// Package spec tells what an input on the command line is, without opening it.
package spec

import (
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

// Input is one input.
type Input struct {
	Name   string // from NAME=INPUT, or empty
	Path   string // "-" is standard input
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
		if _, err := os.Lstat(s); err != nil {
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
	if path == "-" {
		info, err = os.Stdin.Stat()
	}
	switch {
	case err == nil && (info.Mode().IsRegular() || info.IsDir()), path == os.DevNull:
		return File
	case path == "-", path == "/dev/stdin", err == nil && info.Mode()&os.ModeDevice == 0:
		return Pipe
	case err == nil, strings.HasPrefix(path, "/dev/") && !strings.HasPrefix(path, "/dev/shm/"):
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
	stdin := 0
	for _, name := range names {
		if inputs = append(inputs, Parse(name)); inputs[len(inputs)-1].Path == "-" {
			stdin++
		}
	}
	if tx != "" || rx != "" {
		t, r := Parse(tx), Parse(rx)
		if tx != "" && t.Path == r.Path {
			return nil, errors.New("--tx and --rx name the same port\nFor a port that hears both directions, give it alone, without a flag")
		}
		if t.Name == "" {
			t.Name = r.Name
		}
		inputs = append(inputs, Input{Name: t.Name, Path: strings.Trim(t.Path+"+"+r.Path, "+"), Kind: Serial, TX: t.Path, RX: r.Path})
	}
	switch {
	case len(inputs) == 0:
		return nil, errors.New("no input was named\nName a file, a port such as /dev/ttyUSB0 or can0, or demo; `tmclsniff ports` lists the ports")
	case stdin > 1:
		return nil, errors.New("standard input (-) can be read only once")
	}
	return inputs, nil
}

// AnyPipe reports whether there is a pipe among the inputs.
func AnyPipe(inputs []Input) bool {
	return slices.ContainsFunc(inputs, func(in Input) bool { return in.Kind == Pipe })
}
