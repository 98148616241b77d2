package main

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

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
		RunE: func(cmd *cobra.Command, args []string) error {
			if terminalWidth(c.stdout) == 0 {
				return errors.New("top needs a terminal\nFor a pipe or a file, use `tmclsniff capture` or `tmclsniff diagnose`")
			}
			board := dashboard.New(j.analysis, strings.Join(args, " "), j.record.Path, c.colour())
			c.divertNotices(board.Notice)
			defer c.divertNotices(nil)
			r, err := j.open(cmd.Context(), args)
			if err != nil {
				return err
			}
			board.Begin(r.Live(), j.filter)
			r.filter, r.onRow, r.onTick, r.showsRows = nil, board.Add, board.Tick, true // the board filters, so that its counts stay whole
			done := make(chan error)
			go func() {
				err := r.run()
				board.End(err)
				done <- err
			}()
			screenErr := board.Show(cmd.Context())
			r.stop()
			return errors.Join(<-done, screenErr)
		},
	}
	j.inputFlags(cmd)
	j.liveFlags(cmd)
	j.filterFlag(cmd)
	j.recordFlags(cmd)
	return cmd
}
