// Package tmclsniff reads TMCL traffic from a bus or a file, as rows that say
// what each request and reply means. It never transmits.
//
// It joins the stages: package capture hears chunks, decode makes frames of
// them, and dissect makes rows, which package export can write.
package tmclsniff

import (
	"context"
	"io"
	"iter"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/input/source"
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
	ctx      context.Context
	cancel   context.CancelFunc
	options  Options
	settings *settings
	inputs   *source.Set
	rows     *stages
	recorded *stages // set if recording cannot wait for the rows
}

// These are done only every so many chunks, to keep the cost of a chunk low.
const (
	chunksPerCancelCheck = 64
	chunksPerTick        = 256
)

// Open opens sources and files, named as on the command line: /dev/ttyUSB0,
// can0, tcp://HOST:PORT, demo, a file, or "-", each perhaps with "NAME=" before
// it. The capture ends with its inputs, or when ctx does.
func Open(ctx context.Context, options Options, inputs ...string) (*Capture, error) {
	if options.Notice == nil {
		options.Notice = func(string) {}
	}
	catalog, err := catalogFor(ctx, options)
	if err != nil {
		return nil, err
	}
	settings, err := newSettings(options, catalog)
	if err != nil {
		return nil, err
	}
	c := &Capture{options: options, settings: settings}
	c.ctx, c.cancel = context.WithCancel(ctx)
	c.inputs, err = source.Open(c.ctx, inputs, source.Options{
		TX:            options.TX,
		RX:            options.RX,
		Format:        options.From,
		Channels:      options.Channels,
		Reframe:       options.Reframe,
		Reconnect:     options.Reconnect,
		LivePipes:     options.LivePipes,
		Baud:          settings.baud,
		IsDefaultBaud: settings.isDefaultBaud,
		CountFrames:   countFrames,
		CheckBuses:    settings.checkBuses,
		Notice:        options.Notice,
	})
	if err != nil {
		c.cancel()
		return nil, err
	}
	c.joinStages(catalog)
	if c.Live() {
		c.hintAtBuses()
	}
	return c, nil
}

func catalogFor(ctx context.Context, options Options) (*dissect.Catalog, error) {
	if given := analysis.FromContext(ctx).Catalog; given != nil {
		return given, nil
	}
	return dissect.NewCatalog(options.ModuleFiles...)
}

// joinStages sets up the way from chunks to rows.
func (c *Capture) joinStages(catalog *dissect.Catalog) {
	options := c.options
	decoding := decode.Options{ReplyTimeout: options.ReplyTimeout, CANIDs: c.settings.canIDs}
	a := analysis.FromContext(c.ctx)
	a.Findings.Notice = options.Notice
	naming := dissect.Options{Given: c.settings.model, Labels: c.settings.machine.labels, IsDefault: c.settings.isDefault, Notice: options.Notice}
	c.rows = newStages(decoding, dissect.NewDissector(catalog, naming), a)
	c.rows.frames = options.Frames

	// A row waits for its reply, but a live recording must reach the disk soon.
	// With a long timeout it therefore gets stages of its own, which wait less.
	rowsComeLate := c.Live() && options.ReplyTimeout > decode.DefaultReplyTimeout
	if options.Record != nil && rowsComeLate {
		decoding.MaxHold = decode.DefaultReplyTimeout
		naming.Notice = nil
		c.recorded = newStages(decoding, dissect.NewDissector(catalog, naming), analysis.New())
		c.recorded.record = options.Record
	} else {
		c.rows.record = options.Record
	}
}

// countFrames says how much of some bytes is TMCL with a known command, which
// is how a baud rate is judged.
func countFrames(data []byte) (count, covered int) {
	decoder := decode.NewDecoder(decode.Options{})
	decoder.Push(&capture.Chunk{Bus: new(capture.Bus), Data: data})
	decoder.Finish()
	for f := decoder.Next(); f != nil; f = decoder.Next() {
		isTMCL := f.Kind == decode.Request || f.Kind == decode.Reply
		isKnownCommand := f.Opcode.Mnemonic() != "" || f.Form == decode.ASCII
		if isTMCL && isKnownCommand {
			count++
			covered += len(f.Raw)
		}
	}
	return count, covered
}

// Rows yields the rows in order, each good until the next. If an input failed,
// all that could be read comes first and the error last. It can be used once.
func (c *Capture) Rows() iter.Seq2[*dissect.Row, error] {
	return func(yield func(*dissect.Row, error) bool) {
		stopped := false
		err := c.run(func(r *dissect.Row) bool {
			stopped = stopped || !yield(r, nil)
			return !stopped
		})
		c.rows.analysis.Finish()
		if err != nil && !stopped {
			yield(nil, err)
		}
	}
}

// run feeds the stages until the inputs end or yield reports false.
func (c *Capture) run(yield func(*dissect.Row) bool) error {
	if c.mayDecodeAhead() {
		return c.runAhead(yield)
	}
	var chunk capture.Chunk
	for count := 0; ; count++ {
		inputErr := c.nextChunk(&chunk, count)
		isSilent := chunk.Bus == nil

		next := &chunk // nil tells the stages to finish
		if inputErr != nil {
			next = nil
		}
		wantsMore, err := c.rows.take(next, yield)
		if !wantsMore {
			next = nil
		}
		if err == nil && c.recorded != nil {
			_, err = c.recorded.take(next, func(*dissect.Row) bool { return true })
		}

		tickIsDue := isSilent || (count+1)%chunksPerTick == 0
		if tickIsDue && err == nil && c.options.Tick != nil {
			err = c.options.Tick()
		}

		switch {
		case err != nil || !wantsMore:
			return err
		case inputErr != nil:
			return c.end(inputErr)
		}
	}
}

// nextChunk reads the chunk after so many. A cancelled file ends as if it were over.
func (c *Capture) nextChunk(chunk *capture.Chunk, count int) error {
	err := c.inputs.Next(chunk)
	// A live source ends by itself, once it has handed over all that it heard.
	cancelCheckIsDue := chunk.Bus == nil || count%chunksPerCancelCheck == 0
	if cancelCheckIsDue && err == nil && !c.Live() && c.ctx.Err() != nil {
		return io.EOF
	}
	return err
}

// end returns what to report of inputs that have ended with an error, or with io.EOF.
func (c *Capture) end(inputErr error) error {
	if inputErr != io.EOF {
		return inputErr
	}
	c.hintAtBuses()
	if hint := c.settings.machine.strangers(c.rows.analysis.Machine.Buses); hint != "" {
		c.options.Notice(hint)
	}
	return c.settings.checkBuses(c.inputs.BusNames())
}

// hintAtBuses says once if the machine file is about other buses. Those of a file are known only at its end.
func (c *Capture) hintAtBuses() {
	if hint := c.settings.machine.mismatch(c.inputs.BusNames()); hint != "" {
		c.options.Notice(hint)
		c.settings.machine.hinted = true
	}
}

// Findings returns what is wrong so far, worst first. Call it from the
// goroutine that ranges over Rows, or afterwards.
func (c *Capture) Findings() []Finding { return c.rows.analysis.Findings.Report() }

// Live reports whether any input is a live source.
func (c *Capture) Live() bool { return c.inputs.Live() }

// Files returns the paths of the files that are read.
func (c *Capture) Files() []string { return c.inputs.Files() }

// Progress returns the share of the files that has been read, or 0 if their
// size is unknown.
func (c *Capture) Progress() float64 { return c.inputs.Progress() }

// Close stops listening, and closes the inputs.
func (c *Capture) Close() error {
	c.cancel()
	return c.inputs.Close()
}
