package main

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/output/filter"
	"github.com/tmclsniff/tmclsniff/internal/output/record"
)

// reading is a job whose inputs are open.
type reading struct {
	*job
	*tmclsniff.Capture
	stop            context.CancelFunc
	filter, trigger *filter.Filter
	recorder        *record.Recorder

	// A command sets those that it needs.
	onRow  func(*dissect.Row) error // for the rows that pass the filter
	onTick func() error

	showsRows bool // on the terminal, where a progress line would be in the way
	advised   []string
	adviceAt  time.Time
}

func (j *job) open(ctx context.Context, inputs []string) (r *reading, err error) {
	r = &reading{job: j, adviceAt: time.Now().Add(2 * time.Second)}
	if err = j.check(); err != nil {
		return nil, err
	}
	if r.filter, err = j.compile("--filter", j.filter); err != nil {
		return nil, err
	}
	if r.trigger, err = j.compile("--trigger", j.trigger); err != nil {
		return nil, err
	}
	options := j.options
	options.Notice, options.Tick = j.notice, r.tick
	if j.recording = j.record.Path != ""; j.recording {
		options.Record = func(row *dissect.Row) error { return r.recorder.Add(row) }
	}
	ctx, r.stop = context.WithCancel(j.analysis.WithContext(ctx))
	if r.Capture, err = tmclsniff.Open(ctx, options, inputs...); err != nil {
		return nil, err
	}
	if j.recording {
		j.record.Stdout, j.record.Inputs, j.record.ReplyTimeout, j.record.Notice = j.stdout, r.Files(), options.ReplyTimeout, j.notice
		if r.recorder, err = record.New(j.record); err != nil {
			return nil, errors.Join(err, r.Close())
		}
	}
	if r.Live() {
		if j.neverBlock(); j.duration > 0 {
			time.AfterFunc(j.duration, r.stop)
		}
	} else if j.duration > 0 {
		j.analysis.EndsBefore = func(row *dissect.Row) bool { return row.Elapsed > j.duration }
	}
	return r, nil
}

// run reads to the end, and completes the recording whatever happens.
func (r *reading) run() error {
	err := errors.Join(r.rows(), r.Close())
	if r.remark(""); r.recorder != nil {
		err = errors.Join(err, r.recorder.Close())
	}
	return err
}

func (r *reading) rows() error {
	shown := int64(0)
	for row, err := range r.Rows() {
		if err != nil {
			return err
		}
		fires, err := matches(r.trigger, row)
		if err == nil && fires && r.trigger != nil {
			err = r.recorder.Fire(row)
		}
		if err != nil {
			return err
		}
		passes, err := matches(r.filter, row)
		if err == nil && passes {
			shown++
			if r.onRow != nil {
				err = r.onRow(row)
			}
		}
		if err != nil || shown == r.count && shown > 0 {
			return err
		}
	}
	return nil
}

func matches(f *filter.Filter, row *dissect.Row) (bool, error) {
	if f == nil {
		return true, nil
	}
	return f.Match(row)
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
	if now := time.Now(); r.Live() && now.After(r.adviceAt) {
		r.adviceAt = now.Add(time.Second)
		r.advise()
	}
	if r.onTick != nil {
		return r.onTick()
	}
	return nil
}

// advise says, once for each bus, why no TMCL is being heard.
func (r *reading) advise() {
	for _, f := range r.Findings() {
		if findings.Lookup(f.Code).NoTraffic {
			if key := f.Bus + f.Remedy; !slices.Contains(r.advised, key) && (f.Bus != "" || !r.Live()) {
				r.advised = append(r.advised, key)
				if f.Bus != "" {
					f.Message = f.Bus + ": " + f.Message
				}
				r.notice(f.Message + "\n" + f.Remedy)
			}
		}
	}
}
