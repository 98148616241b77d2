package main

import (
	"github.com/spf13/cobra"

	"github.com/tmclsniff/tmclsniff/internal/report/diagnosis"
)

func newDiagnose(c *console) *cobra.Command {
	j := newJob(c)
	j.statesWindow = true
	cmd := &cobra.Command{
		Use:   "diagnose INPUT...",
		Short: "Say what is wrong with a machine or its bus, why, and what to do",
		Long: `Say what is wrong with a machine or its bus: a verdict, each module's health, the
findings with the worst first, and what could not be checked. An INPUT is a file
or a live source. The exit status is 1 if there is a warning or an error, if no
module was heard to reply, or if a signal cut the check short.`,
		Example: `  tmclsniff diagnose host.log
  tmclsniff diagnose /dev/ttyUSB0 --baud auto --duration 30s
  tmclsniff diagnose bus.pcapng --format html > report.html`,
		RunE: func(cmd *cobra.Command, args []string) error {
			withCharts := j.format == "html"
			d := diagnosis.New(j.analysis, args, withCharts)
			r, inputErr := j.gather(cmd.Context(), args, nil)
			if r == nil {
				return inputErr
			}
			d.Replay = r.replay(args)
			d.CutShort = r.cutShort
			d.Conclude(inputErr)
			printErr := j.printReport(renderers{"text": d.Text, "json": d.JSON, "html": d.HTML})
			j.hintAfter(d.Mentions())
			return conclude(!d.Healthy(), inputErr, printErr)
		},
	}
	j.reportFlags(cmd, "text", "json", "html")
	return cmd
}
