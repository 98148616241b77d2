package tmclsniff

import (
	"cmp"
	"errors"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/capture/serial"
	"github.com/tmclsniff/tmclsniff/capture/socketcan"
	"github.com/tmclsniff/tmclsniff/capture/tcp"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/input/merge"
	"github.com/tmclsniff/tmclsniff/internal/input/spec"
	"github.com/tmclsniff/tmclsniff/internal/sim"
)

// largeInput is the size from which files are read ahead. Below it, hints
// come in a fixed order.
const largeInput = 1 << 20

// open makes one source of all the inputs.
func (c *Capture) open(names []string) (_ capture.Source, err error) {
	var threaded []merge.Input
	var saved []spec.Input
	defer func() {
		for _, in := range threaded {
			if err != nil {
				err = errors.Join(err, in.Source.Close())
			}
		}
	}()
	inputs, err := spec.ParseAll(names, c.options.TX, c.options.RX)
	if err != nil {
		return nil, err
	}
	for _, in := range inputs {
		var source capture.Source
		isLivePipe := in.Kind == spec.Pipe && c.options.LivePipes
		switch {
		case isLivePipe:
			source, err = c.openFile(in, c.namer(in, len(inputs) > 1))
		case in.Live():
			source, err = c.openLive(in)
		default:
			saved = append(saved, in)
			continue
		}
		if err != nil {
			return nil, err
		}
		c.live, threaded = true, append(threaded, merge.Input{Source: source, Blocks: isLivePipe, Stamp: isLivePipe})
	}
	if len(saved) > 0 {
		files, err := c.openFiles(saved, len(threaded) > 0)
		switch {
		case err != nil:
			return nil, err
		case len(threaded) > 0 || spec.AnyPipe(saved):
		case c.size > largeInput:
			return merge.Ahead(files), nil
		default:
			return files, nil
		}
		threaded = append(threaded, merge.Input{Source: files, Blocks: true})
	} else if !c.options.LivePipes || !spec.AnyPipe(inputs) {
		if err = c.settings.unused(); err != nil { // every bus is known already
			return nil, err
		}
	}
	return merge.Live(c.ctx, threaded, c.options.Notice), nil
}

func (c *Capture) openLive(in spec.Input) (capture.Source, error) {
	name, notice := c.settings.claim(cmp.Or(in.Name, in.Path)), c.options.Notice
	baud := c.settings.baud(name)
	switch in.Kind {
	case spec.Demo:
		return sim.Demo(c.ctx, name), nil
	case spec.CAN:
		return socketcan.Open(c.ctx, socketcan.Options{Name: name, Interface: in.Path, Notice: notice})
	case spec.TCP:
		if baud == autoBaud {
			notice(name + ": --baud auto cannot set the rate of a device server; set it on the server.")
		}
		return tcp.Open(c.ctx, tcp.Options{Name: name, Address: strings.TrimPrefix(in.Path, "tcp://"), Baud: max(baud, 0), Notice: notice})
	}
	options := serial.Options{Name: name, TX: in.TX, RX: in.RX, Baud: cmp.Or(baud, factoryBaud), Reconnect: c.options.Reconnect, Notice: notice}
	if in.TX == "" && in.RX == "" {
		options.Device = in.Path
	}
	if baud == autoBaud {
		options.CountFrames = countFrames
	}
	return serial.Open(c.ctx, options)
}

// countFrames says how much of some bytes is TMCL with a known command.
func countFrames(data []byte) (count, covered int) {
	decoder := decode.NewDecoder(decode.Options{})
	decoder.Push(&capture.Chunk{Bus: new(capture.Bus), Data: data})
	decoder.Finish()
	for f := decoder.Next(); f != nil; f = decoder.Next() {
		if (f.Kind == decode.Request || f.Kind == decode.Reply) && (f.Opcode.Mnemonic() != "" || f.Form == decode.ASCII) {
			count, covered = count+1, covered+len(f.Raw)
		}
	}
	return count, covered
}
