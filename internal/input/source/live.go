package source

import (
	"cmp"
	"context"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/capture/serial"
	"github.com/tmclsniff/tmclsniff/capture/socketcan"
	"github.com/tmclsniff/tmclsniff/capture/tcp"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
	"github.com/tmclsniff/tmclsniff/internal/input/spec"
	"github.com/tmclsniff/tmclsniff/internal/sim"
)

// AutoBaud stands for a rate that is to be found by listening.
const AutoBaud = -1

func (s *Set) openLive(ctx context.Context, in spec.Input) (capture.Source, error) {
	name := s.names.claim(cmp.Or(in.Name, in.Path))
	switch in.Kind {
	case spec.Demo:
		return sim.Demo(ctx, name), nil
	case spec.CAN:
		return socketcan.Open(ctx, socketcan.Options{Name: name, Interface: in.Path, Notice: s.options.Notice})
	case spec.TCP:
		return s.openTCP(ctx, in, name)
	default:
		return s.openSerial(ctx, in, name)
	}
}

func (s *Set) openTCP(ctx context.Context, in spec.Input, name string) (capture.Source, error) {
	baud := s.options.Baud(name)
	if baud == AutoBaud {
		s.options.Notice(name + ": --baud auto cannot set the rate of a device server; set it on the server.")
		baud = 0
	}
	return tcp.Open(ctx, tcp.Options{
		Name:    name,
		Address: strings.TrimPrefix(in.Path, "tcp://"),
		Baud:    baud,
		Notice:  s.options.Notice,
	})
}

func (s *Set) openSerial(ctx context.Context, in spec.Input, name string) (capture.Source, error) {
	options := serial.Options{
		Name:      name,
		TX:        in.TX,
		RX:        in.RX,
		Baud:      cmp.Or(s.options.Baud(name), tmcl.FactoryBaud),
		Reconnect: s.options.Reconnect,
		Notice:    s.options.Notice,
	}
	if in.TX == "" && in.RX == "" {
		options.Device = in.Path
	}
	if options.Baud == AutoBaud {
		options.CountFrames = s.options.CountFrames
	}
	return serial.Open(ctx, options)
}
