// Package tmclsniff reads TMCL traffic from a bus or a file, as rows that say
// what each request and reply means. It never transmits.
//
// It joins the stages: package capture hears chunks, decode makes frames of
// them, and dissect makes rows, which package export can write.
package tmclsniff

import (
	"context"
	"iter"
	"time"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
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
	LivePipes    bool          // give times to what comes through standard input or a pipe

	// DefaultMachine is the machine file if Machine is empty. What a recording holds wins over it.
	DefaultMachine string

	// Notice receives hints for the user, perhaps from several goroutines.
	Notice func(string)
	// Record receives the row of every frame, before Rows yields it, and on a
	// live bus within a second whatever the reply timeout.
	Record func(*dissect.Row) error
	// Tick is called often between rows, also while the input is silent.
	Tick func() error
}

// Finding is something that is wrong with a bus, with its evidence, cause and
// remedy. Its fields are those of `tmclsniff diagnose --format json`: Code,
// Severity, Bus, Address (nil for the whole bus), Count, Frames, Message, Remedy,
// Axis, Time, Elapsed and Guessed.
type Finding = findings.Finding

// Capture is an open set of inputs.
type Capture struct {
	pipeline *pipeline.Pipeline
	analysis *analysis.Analysis
	cancel   context.CancelFunc
}

// Open opens sources and files, named as on the command line: /dev/ttyUSB0,
// can0, tcp://HOST:PORT, demo, a file, or "-", each perhaps with "NAME=" before
// it. The capture ends with its inputs, or when ctx does.
func Open(ctx context.Context, options Options, inputs ...string) (*Capture, error) {
	ctx, cancel := context.WithCancel(ctx)
	a := analysis.New()
	p, err := pipeline.Open(ctx, a, options.forPipeline(), inputs...)
	if err != nil {
		cancel()
		return nil, err
	}
	return &Capture{pipeline: p, analysis: a, cancel: cancel}, nil
}

func (o *Options) forPipeline() pipeline.Options {
	return pipeline.Options{
		Baud:           o.Baud,
		Modules:        o.Modules,
		CANIDs:         o.CANIDs,
		ReplyIDs:       o.ReplyIDs,
		ModuleFiles:    o.ModuleFiles,
		Machine:        o.Machine,
		TX:             o.TX,
		RX:             o.RX,
		From:           o.From,
		Channels:       o.Channels,
		ReplyTimeout:   o.ReplyTimeout,
		Frames:         o.Frames,
		Reframe:        o.Reframe,
		Reconnect:      o.Reconnect,
		LivePipes:      o.LivePipes,
		DefaultMachine: o.DefaultMachine,
		Notice:         o.Notice,
		Record:         o.Record,
		Tick:           o.Tick,
	}
}

// Rows yields the rows in order, each good until the next. If an input failed,
// all that could be read comes first and the error last. A capture is read
// once: a second pass yields only an error.
func (c *Capture) Rows() iter.Seq2[*dissect.Row, error] { return c.pipeline.Rows() }

// Findings returns what is wrong so far, worst first. Call it from the
// goroutine that ranges over Rows, or afterwards.
func (c *Capture) Findings() []Finding { return c.analysis.Findings.Report() }

// Live reports whether any input is a live source.
func (c *Capture) Live() bool { return c.pipeline.Live() }

// Files returns the paths of the files that are read.
func (c *Capture) Files() []string { return c.pipeline.Files() }

// Progress returns the share of the files that has been read, or 0 if their
// size is unknown.
func (c *Capture) Progress() float64 { return c.pipeline.Progress() }

// Close stops listening, and closes the inputs.
func (c *Capture) Close() error {
	c.cancel()
	return c.pipeline.Close()
}
