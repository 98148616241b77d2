// Package pipeline joins the stages, for the commands and for the root package:
// capture hears chunks, decode makes frames of them, dissect makes rows, and the
// analysis learns from those.
package pipeline

import (
	"context"
	"io"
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
	// Catalog, if set, takes the place of one made from ModuleFiles. Whoever
	// has read those must pass it, since one may be a pipe.
	Catalog *dissect.Catalog
	// Reader, if set, is what the input "-" reads.
	Reader io.Reader

	// Notice receives hints for the user, perhaps from several goroutines.
	Notice func(string)
	// Record receives the row of every frame, before Rows yields it, and on a
	// live bus within a second whatever the reply timeout.
	Record func(*dissect.Row) error
	// Tick is called often between rows, also while the input is silent.
	Tick func() error
	// OnFinding receives each finding once: at the end, or on a live bus when it has lasted.
	OnFinding func(findings.Finding)
}

// Pipeline is an open set of inputs, with the stages that they pass through.
type Pipeline struct {
	ctx       context.Context
	cancel    context.CancelFunc
	options   Options
	settings  *settings
	inputs    *source.Set
	rows      *stages
	recorded  *stages    // set if recording cannot wait for the rows
	announcer *announcer // set if there is an OnFinding

	hasBegun, isComplete bool
}

// Open opens sources and files, named as on the command line: /dev/ttyUSB0,
// can0, tcp://HOST:PORT, demo, a file, or "-", each perhaps with "NAME=" before
// it. Their rows feed the analysis until they end, or ctx does.
func Open(ctx context.Context, a *analysis.Analysis, options Options, inputs ...string) (*Pipeline, error) {
	if options.Notice == nil {
		options.Notice = func(string) {}
	}
	catalog, err := catalogFor(options)
	if err != nil {
		return nil, err
	}
	settings, err := newSettings(options, catalog)
	if err != nil {
		return nil, err
	}
	p := &Pipeline{options: options, settings: settings}
	p.ctx, p.cancel = context.WithCancel(ctx)
	p.inputs, err = source.Open(p.ctx, inputs, source.Options{
		TX:            options.TX,
		RX:            options.RX,
		Format:        options.From,
		Channels:      options.Channels,
		Reframe:       options.Reframe,
		Reconnect:     options.Reconnect,
		LivePipes:     options.LivePipes,
		Reader:        options.Reader,
		Baud:          settings.baud,
		IsDefaultBaud: settings.isDefaultBaud,
		CountFrames:   countFrames,
		CheckBuses:    settings.checkBuses,
		Notice:        options.Notice,
	})
	if err != nil {
		p.cancel()
		return nil, err
	}
	p.joinStages(catalog, a)
	if options.OnFinding != nil {
		p.announcer = &announcer{report: a.Findings.Report, tell: options.OnFinding, told: map[subject]int{}}
	}
	if p.Live() {
		p.hintAtBuses()
	}
	return p, nil
}

func catalogFor(options Options) (*dissect.Catalog, error) {
	if options.Catalog != nil {
		return options.Catalog, nil
	}
	return dissect.NewCatalog(options.ModuleFiles...)
}

// joinStages sets up the way from chunks to rows.
func (p *Pipeline) joinStages(catalog *dissect.Catalog, a *analysis.Analysis) {
	options := p.options
	decoding := decode.Options{ReplyTimeout: options.ReplyTimeout, CANIDs: p.settings.canIDs}
	a.Findings.Notice = options.Notice
	naming := dissect.Options{Given: p.settings.model, Labels: p.settings.machine.labels, IsDefault: p.settings.isDefault, Notice: options.Notice}
	p.rows = newStages(decoding, dissect.NewDissector(catalog, naming), a)
	p.rows.frames = options.Frames

	// A row waits for its reply, but a live recording must reach the disk soon.
	// With a long timeout it therefore gets stages of its own, which wait less.
	rowsComeLate := p.Live() && options.ReplyTimeout > decode.DefaultReplyTimeout
	if options.Record != nil && rowsComeLate {
		decoding.MaxHold = decode.DefaultReplyTimeout
		naming.Notice = nil
		p.recorded = newStages(decoding, dissect.NewDissector(catalog, naming), analysis.New())
		p.recorded.record = options.Record
	} else {
		p.rows.record = options.Record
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

// hintAtBuses says once if the machine file is about other buses. Those of a file are known only at its end.
func (p *Pipeline) hintAtBuses() {
	if hint := p.settings.machine.mismatch(p.inputs.BusNames()); hint != "" {
		p.options.Notice(hint)
		p.settings.machine.hinted = true
	}
}

// Live reports whether any input is a live source.
func (p *Pipeline) Live() bool { return p.inputs.Live() }

// Files returns the paths of the files that are read.
func (p *Pipeline) Files() []string { return p.inputs.Files() }

// Progress returns the share of the files that has been read, or 0 if their
// size is unknown.
func (p *Pipeline) Progress() float64 { return p.inputs.Progress() }

// Stop ends the inputs, as the end of the context does.
func (p *Pipeline) Stop() { p.cancel() }

// Close stops listening, and closes the inputs.
func (p *Pipeline) Close() error {
	p.cancel()
	return p.inputs.Close()
}
