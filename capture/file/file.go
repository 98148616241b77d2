// Package file reads saved captures and logs, which it tells apart by their
// content. docs/formats.md lists the formats and the limits.
package file

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/pcap"
)

// Options says how to read an input.
type Options struct {
	Path    string // for messages
	Format  string // one of Formats, or "" to go by the content
	Reframe bool   // ignore a recording's packet boundaries
	// Slow says that more input may take long, as from a pipe. The format is
	// then chosen from what has come.
	Slow bool
	// Choose, if set, is asked for each channel, port or USB device whether to read
	// it. Without it, all are read but the ports that never show TMCL.
	Choose func(name string) bool
	// Bus may change each bus that is found, before its first chunk.
	Bus    func(*capture.Bus)
	Notice func(string)
}

// reader is what each kind of file provides: it adds chunks to the output
// until it returns an error, which is io.EOF at the end.
type reader interface{ read(*output) error }

type source struct {
	in     io.Reader
	reader reader
	output output
	sieve  sieve
	taken  int // of output.chunks
	err    error
}

// Open returns a source that reads nothing before its first Next. Closing it
// does not close in. A damaged file yields all that can be read, and then an
// error that gives the line or the byte offset.
func Open(in io.Reader, options Options) (capture.Source, error) {
	name := strings.ToLower(options.Format)
	if name == "pcapng" {
		name = "pcap"
	}
	if name != "" && formatNamed(name) == nil {
		known := Formats()
		return nil, fmt.Errorf("there is no format %q%s\nThe formats are %s",
			name, text.Suggest(name, known), text.List(known, "and"))
	}
	options.Format = name
	return &source{in: in, output: output{options: options}}, nil
}

func (s *source) Close() error {
	s.sieve.report(&s.output)
	return nil
}

// Part returns the part of a rotated recording that the last chunk is from, or zero.
func (s *source) Part() pcap.Part {
	if r, isPcap := s.reader.(*pcapReader); isPcap {
		return r.in.Part()
	}
	return pcap.Part{}
}

func (s *source) Next(c *capture.Chunk) error {
	out := &s.output
	for s.taken == len(out.chunks) {
		if s.err != nil {
			s.sieve.report(out)
			return s.err
		}
		s.taken = 0
		out.reset()
		if s.reader == nil {
			s.reader, s.err = detect(s.in, &out.options)
		} else {
			s.err = s.reader.read(out)
		}
		if out.ports != nil || out.options.Choose != nil {
			s.sieve.sift(out, s.err != nil || out.err != nil)
		}
		if out.err != nil {
			s.err = out.err
		}
		if s.err != nil && s.err != io.EOF {
			s.err = withPath(out.options.Path, s.err)
		}
	}
	*c = out.chunks[s.taken]
	s.taken++
	return nil
}

// withPath gives "PATH: message" or, as compilers do, "PATH:LINE: message".
func withPath(path string, err error) error {
	if _, hasLine := errors.AsType[lineError](err); hasLine {
		return fmt.Errorf("%s:%w", path, err)
	}
	return fmt.Errorf("%s: %w", path, err)
}

// readSize is how much is asked of the input at a time.
const readSize = 64 << 10

// rawPieceSize lets each stage run for a while, with frames that still fit the
// processor's cache.
const rawPieceSize = 8 << 10

// rawReader reads the bus's own bytes.
type rawReader struct {
	in     io.Reader
	buffer [readSize]byte
}

func newRaw(in io.Reader) (reader, error) { return &rawReader{in: in}, nil }

func (r *rawReader) read(out *output) error {
	n, err := r.in.Read(r.buffer[:])
	for piece := range slices.Chunk(r.buffer[:n], rawPieceSize) {
		out.add(out.bus(busKey{}), capture.Time{}, noDirection, piece)
	}
	return err
}
