// Package source opens the inputs named on a command line, live and saved,
// as one stream of chunks. It gives every bus a name of its own, and knows
// nothing of the protocol.
package source

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/input/merge"
	"github.com/tmclsniff/tmclsniff/internal/input/spec"
)

// largeInput is the size from which files are read ahead. Below it, hints
// come in a fixed order.
const largeInput = 1 << 20

// Options says how to open the inputs. All of its functions must be set.
type Options struct {
	TX, RX    string   // the ports of a two-wire tap
	Format    string   // the format of files, if not by content
	Channels  []string // the only channels of files and pipes to read
	Reframe   bool     // ignore a recording's packet boundaries
	Reconnect bool     // wait for an unplugged serial adapter
	LivePipes bool     // give times to what comes through a pipe

	// Reader, if set, takes the place of standard input. It may block, as a pipe does.
	Reader io.Reader

	// Baud returns the rate that the user gave for a bus: a number, AutoBaud or 0.
	Baud func(bus string) int
	// IsDefaultBaud reports whether a rate that the input itself states wins over that.
	IsDefaultBaud func(bus string) bool
	// CountFrames judges a rate for AutoBaud, as in serial.Options.
	CountFrames func(data []byte) (count, covered int)
	// CheckBuses can refuse the inputs before any is read. It is called only if
	// all buses are known by then, which those in files and pipes are not.
	CheckBuses func(names []string) error
	// Notice receives hints for the user, perhaps from several goroutines.
	Notice func(string)
}

// Set is the open inputs.
type Set struct {
	options  Options
	merged   capture.Source
	names    busNames
	channels channels
	live     bool
	large    bool
	paths    []string
	size     int64 // of all the files
	reads    fileReads
}

// Open opens the named inputs. Live ones end when ctx does.
func Open(ctx context.Context, names []string, options Options) (*Set, error) {
	inputs, err := spec.ParseAll(names, options.TX, options.RX)
	if err != nil {
		return nil, err
	}
	for i := range inputs {
		if options.Reader != nil && inputs[i].Path == spec.Stdin {
			inputs[i].Kind = spec.Pipe
		}
	}
	s := &Set{options: options, channels: channels{chosen: options.Channels}}
	if err := s.channels.checkInputs(inputs); err != nil {
		return nil, err
	}
	s.merged, err = s.open(ctx, inputs)
	if err != nil {
		return nil, err
	}
	return s, nil
}

func (s *Set) open(ctx context.Context, inputs []spec.Input) (capture.Source, error) {
	var threaded []merge.Input // each is read in a goroutine of its own
	fail := func(err error) (capture.Source, error) {
		for _, in := range threaded {
			err = errors.Join(err, in.Source.Close())
		}
		return nil, err
	}

	var saved []spec.Input
	for _, in := range inputs {
		var source capture.Source
		var err error
		isLivePipe := s.isLivePipe(in)
		switch {
		case isLivePipe:
			source, err = s.openRecording(recording{{Input: in}}, s.reading(s.newNamer(in, len(inputs) > 1).forFile(true)))
		case in.Live():
			source, err = s.openLive(ctx, in)
		default:
			saved = append(saved, in)
			continue
		}
		if err != nil {
			return fail(err)
		}
		s.live = true
		threaded = append(threaded, merge.Input{Source: source, Blocks: isLivePipe, Stamp: isLivePipe})
	}

	if len(saved) > 0 {
		files, err := s.openFiles(ctx, saved, s.live)
		if err != nil {
			return fail(err)
		}
		neverWaits := !s.live && !spec.AnyPipe(saved)
		s.large = neverWaits && s.size > largeInput
		if s.large {
			return merge.Ahead(files), nil
		}
		if neverWaits {
			return files, nil
		}
		threaded = append(threaded, merge.Input{Source: files, Blocks: true})
	}

	allBusesAreKnown := len(saved) == 0 && !spec.AnyPipe(inputs)
	if allBusesAreKnown {
		if err := s.options.CheckBuses(s.BusNames()); err != nil {
			return fail(err)
		}
	}
	return merge.Live(ctx, threaded, s.options.Notice), nil
}

func (s *Set) isLivePipe(in spec.Input) bool {
	return in.Kind == spec.Pipe && s.options.LivePipes
}

// Next reads the next chunk of any input, as a capture.Source does. While
// nothing arrives it gives Idle chunks that have no bus.
func (s *Set) Next(c *capture.Chunk) error {
	err := s.merged.Next(c)
	if err == io.EOF {
		return cmp.Or(s.channels.unmatched(), err)
	}
	return err
}

// Live reports whether any input is a live source.
func (s *Set) Live() bool { return s.live }

// IsLarge reports whether the inputs are files that never wait, and are worth a second core.
func (s *Set) IsLarge() bool { return s.large }

// Files returns the paths of the files that are read.
func (s *Set) Files() []string { return s.paths }

// BusNames returns the names of the buses that have been met so far.
func (s *Set) BusNames() []string { return s.names.all() }

// Progress returns the share of the files that has been read, or 0 if their
// size is unknown.
func (s *Set) Progress() float64 {
	if s.size == 0 {
		return 0
	}
	return min(1, float64(s.reads.bytes.Load())/float64(s.size))
}

// Close closes the inputs. It waits for the live ones, so end their context first.
func (s *Set) Close() error {
	s.reads.stopped.Store(true)
	return s.merged.Close()
}
