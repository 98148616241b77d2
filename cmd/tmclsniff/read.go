package main

import (
	"context"
	"errors"
	"math"
	"runtime/debug"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/output/filter"
	"github.com/tmclsniff/tmclsniff/internal/output/record"
	"github.com/tmclsniff/tmclsniff/internal/output/rows"
	"github.com/tmclsniff/tmclsniff/internal/pipeline"
)

// When a live capture looks for advice. The first look waits for some traffic.
const (
	firstAdviceAfter = 2 * time.Second
	adviceEvery      = time.Second
)

// reading is a job whose inputs are open.
type reading struct {
	*job
	*pipeline.Pipeline
	ctx             context.Context
	stop            context.CancelFunc
	filter, trigger *filter.Filter
	recorder        *record.Recorder
	excerpt         *record.Excerpt // writes a window to the recorder
	setbacks        []setback
	matched         int64  // rows that have passed the filter
	isOnlyFiles     bool   // the inputs end by themselves
	cutShort        string // how a signal kept the reading from its end, if one did

	// A command sets those that it needs.
	onRow   func(*dissect.Row) error // for the rows that pass the filter
	onOther func(*dissect.Row) error // for the others, as the context of those
	onTick  func() error
	context *rows.Context

	namedFrames     []int64 // that the filter asks for by number, and that may be replies
	wantsOnlyFrames bool

	showsRows bool     // on the terminal, where a progress line would be in the way
	advised   []string // each a bus and its remedy
	adviceAt  time.Time
}

func (j *job) open(ctx context.Context, inputs []string) (r *reading, err error) {
	r = &reading{job: j, adviceAt: time.Now().Add(firstAdviceAfter)}
	if err = j.check(); err != nil {
		return nil, err
	}
	if err = j.setWindow(inputs); err != nil {
		return nil, err
	}
	if r.filter, err = j.compile("--filter", j.filter); err != nil {
		return nil, err
	}
	if r.trigger, err = j.compile("--trigger", j.trigger); err != nil {
		return nil, err
	}
	if r.trigger != nil {
		debug.SetMemoryLimit(math.MaxInt64) // the frames that it holds back can pass the soft limit
	}
	if _, err = j.catalog(); err != nil {
		return nil, err
	}
	j.analysis.Selective = true
	options := j.options
	options.DefaultMachine = j.machineFile()
	options.Notice = j.notice
	options.Tick = r.tick
	j.recording = j.record.Path != ""
	hasWindow := j.analysis.Window != nil
	switch {
	case j.recording && hasWindow:
		options.Record = r.recordWindow
	case j.recording:
		options.Record = func(row *dissect.Row) error { return r.recorder.Add(row) }
	}
	r.ctx, r.stop = context.WithCancel(ctx)
	if r.Pipeline, err = pipeline.Open(r.ctx, j.analysis, options, inputs...); err != nil {
		return nil, err
	}
	if j.recording && !hasWindow {
		if err = r.openRecorder(); err != nil {
			return nil, errors.Join(err, r.Close())
		}
	}
	r.isOnlyFiles = !r.Live() && !slices.ContainsFunc(inputs, isPipe)
	if r.Live() {
		j.neverBlock()
	}
	if j.duration > 0 {
		r.limitDuration()
	}
	return r, nil
}

// openRecorder needs the inputs open, so that it can refuse to replace one.
func (r *reading) openRecorder() error {
	options := r.record
	options.Stdout = r.stdout
	options.Inputs = slices.Concat(r.Files(), r.options.ModuleFiles, []string{r.machineFile(), r.policy})
	options.ReplyTimeout = r.options.ReplyTimeout
	options.Notice = r.notice
	options.Live, options.Findings = r.Live(), r.analysis.Findings.Report
	recorder, err := record.New(options)
	if err == nil {
		r.recorder = recorder
	}
	return err
}

// limitDuration ends a live capture by the clock, and a file by its own times.
func (r *reading) limitDuration() {
	if r.Live() {
		time.AfterFunc(r.duration, r.stop)
		return
	}
	r.analysis.EndsBefore = func(row *dissect.Row) bool {
		if w := r.analysis.Window; w != nil {
			return w.Opened() && row.Elapsed-w.Began() > r.duration
		}
		return row.Elapsed > r.duration
	}
}

// run reads to the end, and completes the recording whatever happens.
func (r *reading) run() error {
	err := errors.Join(r.rows(), r.Close())
	r.eraseProgress()
	r.tellOfSignal()
	if err == nil && r.analysis.Window != nil {
		err = r.endWindow()
	}
	if r.recorder != nil {
		err = errors.Join(err, r.recorder.Close())
		r.recording = r.recorder.HasBegun()
	}
	return errors.Join(err, r.setbackError())
}

func (r *reading) rows() error {
	for row, err := range r.Rows() {
		if err != nil {
			return err
		}
		if r.trigger != nil {
			if err := r.fireTrigger(row); err != nil {
				return err
			}
		}
		passes, err := r.matches(row)
		if err != nil {
			return err
		}
		take := r.onOther
		if passes && !r.isCountReached() {
			take = r.onRow
			r.matched++
		}
		if take != nil {
			if err := r.checkOutput(take(row)); err != nil {
				return err
			}
		}
		if r.isCountReached() && (r.onOther == nil || !r.context.Owes()) {
			break
		}
	}
	return nil
}

func (r *reading) isCountReached() bool { return r.count > 0 && r.matched == r.count }

// checkOutput takes the result of a write. An output that has failed is given nothing more.
func (r *reading) checkOutput(err error) error {
	if err == nil {
		return nil
	}
	r.onRow, r.onOther, r.onTick = nil, nil, nil
	return r.outlive(theOutput, err)
}

// fireTrigger tells the recorder of a row that matches --trigger, or that may.
func (r *reading) fireTrigger(row *dissect.Row) error {
	fires, err := r.trigger.Match(row)
	if err == nil && !fires {
		return nil
	}
	return errors.Join(r.outlive(theTrigger, err), r.recorder.Fire(row))
}

func (r *reading) tick() error {
	if r.recorder != nil {
		if err := r.recorder.Tick(); err != nil {
			return err
		}
	}
	if !r.Live() && !r.showsRows {
		r.showProgress(r.Progress())
	}
	if r.Live() && time.Now().After(r.adviceAt) {
		r.adviceAt = time.Now().Add(adviceEvery)
		r.advise()
	}
	if r.onTick != nil && !r.analysis.AwaitsWindow() {
		return r.checkOutput(r.onTick())
	}
	return nil
}

// advise says, once for each bus, why no TMCL is being heard.
func (r *reading) advise() {
	if r.analysis.AwaitsWindow() {
		return
	}
	for _, f := range r.analysis.Findings.Report() {
		if !findings.Lookup(f.Code).NoTraffic {
			continue
		}
		key := f.Bus + f.Remedy
		nothingHeardYet := f.Bus == "" && r.Live()
		if nothingHeardYet || slices.Contains(r.advised, key) {
			continue
		}
		r.advised = append(r.advised, key)
		advice := f.Message + "\n" + f.Remedy
		if f.Bus != "" {
			advice = f.Bus + ": " + advice
		}
		r.notice(advice)
	}
}
