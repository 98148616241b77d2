// Package tmclsniff reads TMCL traffic from a bus or a file, as rows that say
// what each request and reply means. It never transmits.
//
// [Open] takes what the command takes, and one pass over [Capture.Rows] reads it:
//
//	capture, err := tmclsniff.Open(ctx, tmclsniff.Options{}, "host.log")
//	if err != nil {
//		return err
//	}
//	defer capture.Close()
//	for row, err := range capture.Rows() {
//		if err != nil {
//			return err
//		}
//		fmt.Println(row)
//	}
//	fmt.Println(capture.Verdict())
//
// The same pass follows each axis and looks for faults: see [Move] and [Finding].
// Package dissect describes a row, package export writes rows as CSV or JSON,
// and package layer is for programs that use gopacket.
package tmclsniff

import (
	"context"
	"errors"
	"io"
	"iter"
	"time"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/input/spec"
	"github.com/tmclsniff/tmclsniff/internal/pipeline"
)

// Options holds what the command's flags hold. The zero value is good.
type Options struct {
	// These are spelled as on the command line, and each may begin with "BUS:".
	Baud     []string // "115200" or "auto"
	Modules  []string // "TMCM-3351" or "3=TMCC160"
	CANIDs   []string // "1" or "0x101": what modules listen on
	ReplyIDs []string // what their replies use

	ModuleFiles  []string      // paths of the user's own module definitions
	Machine      string        // the path of a machine file, over which the fields above win
	TX, RX       string        // the ports of a two-wire tap
	From         string        // the format of files, if not by content
	Channels     []string      // the only channels, ports or USB devices of files to read, whatever they carry
	ReplyTimeout time.Duration // 0 is the recording's, or else 500 ms
	Frames       bool          // a row for each frame, not for each request with its reply
	Reframe      bool          // ignore a recording's packet boundaries
	Reconnect    bool          // wait for an unplugged serial adapter
	LivePipes    bool          // give times to what comes through a pipe or a reader, and take it as live

	// Notice receives hints for the user, perhaps from several goroutines.
	Notice func(string)
	// Record receives the row of every frame, before Rows yields it, and on a
	// live bus within a second whatever the reply timeout.
	Record func(*dissect.Row) error

	// OnMove receives each move once its outcome is sure, which may be some rows
	// after its end, and those that are still open last. It is called by the
	// goroutine that ranges over Rows, and so is OnFinding.
	OnMove func(Move)
	// OnFinding receives each finding once. Later traffic can explain a fault or
	// take it back, so the findings of files come after their last row. On a live
	// bus one comes as soon as it has lasted for a second or two, as it is known
	// then, and [Capture.Findings] has the last word.
	OnFinding func(Finding)
}

// Capture is an open set of inputs.
type Capture struct {
	pipeline *pipeline.Pipeline
	analysis *analysis.Analysis
}

// Open opens sources and files, named as on the command line: /dev/ttyUSB0,
// can0, tcp://HOST:PORT, demo, a file, or "-", each perhaps with "NAME=" before
// it. The capture ends with its inputs, or when ctx does.
func Open(ctx context.Context, options Options, inputs ...string) (*Capture, error) {
	return open(ctx, options, nil, inputs...)
}

// OpenReader is as Open, for what r gives: any format that a file may have.
// It reads ahead as in a file; for a stream whose rows must come at once, set
// [Options.LivePipes].
//
// Close does not close r, nor wait for a Read that blocks.
func OpenReader(ctx context.Context, options Options, r io.Reader) (*Capture, error) {
	if r == nil {
		return nil, errors.New("OpenReader was given no reader\nFor standard input, pass os.Stdin")
	}
	return open(ctx, options, r, spec.Stdin)
}

func open(ctx context.Context, options Options, r io.Reader, inputs ...string) (_ *Capture, err error) {
	c := &Capture{analysis: analysis.New()}
	if options.OnMove != nil {
		c.onMove(options.OnMove)
	}
	if c.pipeline, err = pipeline.Open(ctx, c.analysis, options.forPipeline(r), inputs...); err != nil {
		return nil, err
	}
	return c, nil
}

func (o *Options) forPipeline(r io.Reader) pipeline.Options {
	options := pipeline.Options{
		Baud:         o.Baud,
		Modules:      o.Modules,
		CANIDs:       o.CANIDs,
		ReplyIDs:     o.ReplyIDs,
		ModuleFiles:  o.ModuleFiles,
		Machine:      o.Machine,
		TX:           o.TX,
		RX:           o.RX,
		From:         o.From,
		Channels:     o.Channels,
		ReplyTimeout: o.ReplyTimeout,
		Frames:       o.Frames,
		Reframe:      o.Reframe,
		Reconnect:    o.Reconnect,
		LivePipes:    o.LivePipes,
		Notice:       o.Notice,
		Record:       o.Record,
		Reader:       r,
	}
	if o.OnFinding != nil {
		options.OnFinding = func(f findings.Finding) { o.OnFinding(findingOf(f)) }
	}
	return options
}

// Rows yields the rows in order. Each is good until the next, and
// [dissect.Row.Clone] gives one to keep. If an input failed, all that could be
// read comes first and the error last.
//
// A capture is read once: a second pass, by Rows or Moves, yields only an error.
func (c *Capture) Rows() iter.Seq2[*dissect.Row, error] { return c.pipeline.Rows() }

// Live reports whether any input is a live source.
func (c *Capture) Live() bool { return c.pipeline.Live() }

// Progress returns the share of the files that has been read, or 0 if their
// size is unknown.
func (c *Capture) Progress() float64 { return c.pipeline.Progress() }

// Close stops listening, and closes the inputs.
func (c *Capture) Close() error { return c.pipeline.Close() }
