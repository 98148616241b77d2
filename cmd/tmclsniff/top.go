package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tmclsniff/tmclsniff/internal/output/filter"
	"github.com/tmclsniff/tmclsniff/internal/report/dashboard"
)

func newTop(c *console) *cobra.Command {
	j := newJob(c)
	j.options.LivePipes = true
	cmd := &cobra.Command{
		Use:   "top INPUT...",
		Short: "Watch a bus or a file on a full-screen dashboard",
		Example: `  tmclsniff top demo
  tmclsniff top /dev/ttyUSB0 --baud 115200 -w bus.pcapng`,
		RunE: func(cmd *cobra.Command, args []string) error { return j.top(cmd.Context(), args) },
	}
	j.inputFlags(cmd)
	j.liveFlags(cmd)
	j.filterFlag(cmd)
	j.recordFlags(cmd)
	return cmd
}

// top reads in the background, while the dashboard has the screen.
func (j *job) top(ctx context.Context, inputs []string) error {
	if !isTerminal(j.stdout) {
		return errors.New("top needs a terminal\nFor a pipe or a file, use `tmclsniff capture` or `tmclsniff diagnose`")
	}
	board := dashboard.New(j.analysis, strings.Join(inputs, " "), j.record.Path, j.colour())
	catalog, err := j.catalog()
	if err != nil {
		return err
	}
	board.Names = filter.CatalogNames(catalog)
	j.divertNotices(board.Notice)
	defer j.divertNotices(nil)
	r, err := j.open(ctx, inputs)
	if err != nil {
		return err
	}
	board.Replay = r.replay(inputs)
	board.Begin(r.Live(), j.filter)
	r.filter = nil // the board filters, so that its counts stay whole
	r.onRow = board.Add
	r.onTick = board.Tick
	r.showsRows = true

	done := make(chan error)
	go func() {
		err := r.run()
		board.End(err)
		done <- err
	}()
	screenErr := board.Show(ctx)
	if screenErr != nil && j.recording {
		j.divertNotices(nil)
		j.notice(fmt.Sprintf("the screen failed: %v\n%s", screenErr, theOutput.outcome))
		screenErr = errors.New("the screen had failed, and the recording went on")
	} else {
		r.stop()
	}
	errs := []error{<-done, screenErr}
	if r.Live() { // the screen has taken its notices with it
		j.divertNotices(nil)
		r.tellOfSignal()
	}
	for _, b := range r.setbacks { // what the screen said of them is gone with it
		errs = append(errs, b.err)
	}
	return errors.Join(errs...)
}
