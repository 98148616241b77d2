package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
)

// reportFlags adds the flags that diagnose and audit share.
func (j *job) reportFlags(cmd *cobra.Command, formats ...string) {
	j.formatFlag(cmd, formats...)
	j.inputFlags(cmd)
	j.liveFlags(cmd)
	j.recordFlags(cmd)
}

// gather reads the inputs for a report. If they failed part-way it returns the
// reading with the error, since what was read is still worth reporting.
func (j *job) gather(ctx context.Context, inputs []string, onRow func(*dissect.Row) error) (*reading, error) {
	if j.recordsToStdout() {
		return nil, errors.New("-w - and the report both need standard output\nGive -w a file name")
	}
	r, err := j.open(ctx, inputs)
	if err != nil {
		return nil, err
	}
	hasLimit := j.duration != 0 || j.count != 0
	if r.Live() && !hasLimit {
		j.notice("Listening. Press Ctrl-C for the report.")
	}
	r.onRow = onRow
	err = r.run()
	if err != nil && !j.heardAnything() {
		return nil, err
	}
	return r, err
}

// shortfall says why a report covers less than was asked for, or returns "". It takes the error of gather.
func (r *reading) shortfall(inputErr error) string {
	if inputErr != nil {
		return "the input could be read only in part"
	}
	return r.cutShort
}

// conclude gives a report's exit status: a failure outranks a finding.
func conclude(found bool, errs ...error) error {
	if err := errors.Join(errs...); err != nil {
		return err
	}
	if found {
		return errFound
	}
	return nil
}

// renderers writes one report, by the name of each format.
type renderers map[string]func() (string, error)

func (j *job) printReport(formats renderers) error {
	report, err := formats[j.format]()
	if err != nil {
		return err
	}
	return j.print(report)
}

// hintAfter follows a report for people with the hints that its names call for.
func (j *job) hintAfter(shown analysis.Mentions) {
	if j.format == "text" {
		j.analysis.Reported(shown)
	}
}
