package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/output/filter"
	"github.com/tmclsniff/tmclsniff/internal/output/moves"
)

// moveListing is the work of the moves command. Its --filter and --count are
// about moves, so every row of traffic must pass.
type moveListing struct {
	outlet
	source  string // of the filter
	filter  *filter.Over[*moves.Move]
	most    int64
	shown   int64
	writer  *moves.Writer
	failure error
	reading *reading
}

func newMoves(c *console) *cobra.Command {
	l := &moveListing{outlet: outlet{job: newJob(c)}}
	cmd := &cobra.Command{
		Use:   "moves INPUT...",
		Short: "List each move, rotation and homing run, and how it ended",
		Long: `List each move, rotation and homing run once its outcome is sure, and the open
ones last. An INPUT is a file or a live source. What the traffic does not show
is left empty, and such an outcome is "unknown".`,
		Example: `  tmclsniff moves run.pcapng
  tmclsniff moves can0 --filter 'outcome == "failed"'
  tmclsniff moves run.pcapng --format csv > moves.csv`,
		RunE: func(cmd *cobra.Command, args []string) error { return l.run(cmd.Context(), args) },
	}
	l.formatFlag(cmd, "table", "csv", "jsonl")
	cmd.Flags().StringVar(&l.source, "filter", "", "list only the moves that match `EXPR`, such as 'outcome == \"failed\"'")
	l.inputFlags(cmd)
	l.liveFlags(cmd)
	l.recordFlags(cmd)
	return cmd
}

func (l *moveListing) run(ctx context.Context, inputs []string) (err error) {
	if l.recordsToStdout() {
		return errors.New("-w - and the moves both need standard output\nGive -w a file name")
	}
	if l.source != "" {
		if l.filter, err = filter.CompileOver(moves.Fields, l.source); err != nil {
			return fmt.Errorf("--filter: %w", err)
		}
		if err := l.hintAtNames("--filter", l.filter.Expression); err != nil {
			return err
		}
	}
	l.most, l.count = l.count, min(l.count, 0) // one below 0 is still refused
	r, err := l.open(ctx, inputs)
	if err != nil {
		return err
	}
	l.writer = moves.NewWriter(l.begin(r.Live()), l.format)
	l.flusher, l.reading = l.writer, r
	l.analysis.OnStep = l.take
	r.onTick = l.flush
	r.showsRows = isTerminal(l.stdout)
	err = r.run()
	if err == nil {
		err = l.failure
	}
	outErr := l.finish(ctx, err)
	if err == nil {
		err = outErr
	}
	if err != nil && !l.heardAnything() {
		return err // it says all there is to say
	}
	r.advise()
	if err == nil && l.shown == 0 && l.filter == nil && len(r.advised) == 0 {
		l.notice("There is no move in this traffic. A stored program moves the axes without a command on the bus.")
	}
	return err
}

func (l *moveListing) take(step *machine.Step) {
	for move := range moves.Ended(step) {
		if l.failure != nil || l.most > 0 && l.shown == l.most {
			return
		}
		l.failure = l.write(move)
		if l.failure != nil || l.most > 0 && l.shown == l.most {
			l.reading.stop()
		}
	}
}

func (l *moveListing) write(move *moves.Move) error {
	if l.filter != nil {
		if passes, err := l.filter.Match(move); !passes {
			return l.reading.outlive(theFilter, err)
		}
	}
	l.shown++
	if l.reading.hasFailed(theOutput) {
		return nil
	}
	return l.reading.checkOutput(l.printMove(move))
}

func (l *moveListing) printMove(move *moves.Move) error {
	if admitted, err := l.admit(); !admitted {
		return err
	}
	return outputError(l.writer.WriteMove(move))
}
