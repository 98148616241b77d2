package main

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/export"
	"github.com/tmclsniff/tmclsniff/internal/input/spec"
	"github.com/tmclsniff/tmclsniff/internal/output/rows"
)

// fileFlushEvery is how long a row that was read from a file may wait.
const fileFlushEvery = 100 * time.Millisecond

// listing is the work of capture and decode: to print rows.
type listing struct {
	outlet
	quiet   bool
	writer  export.Writer
	flushed time.Time
}

func (l *listing) flags(cmd *cobra.Command) {
	l.inputFlags(cmd)
	l.formatFlag(cmd, "table", "csv", "jsonl")
	cmd.Flags().BoolVar(&l.options.Frames, "frames", false, "print a row for each frame, not for each request with its reply")
	l.filterFlag(cmd)
	cmd.Flags().BoolVarP(&l.quiet, "quiet", "q", false, "print no rows")
	l.recordFlags(cmd)
}

func (l *listing) run(ctx context.Context, inputs []string) error {
	formatGiven := !l.isTable()
	if l.recordsToStdout() && formatGiven && !l.quiet {
		return errors.New("-w - and --format both need standard output\nGive -w a file name")
	}
	r, err := l.open(ctx, inputs)
	if err != nil {
		return err
	}
	if !l.quiet && !l.recordsToStdout() {
		l.printRowsOf(r, inputs)
	}
	err = r.run()
	if l.writer != nil {
		outErr := l.finish(ctx, err)
		if err == nil {
			err = outErr
		}
	}
	if err != nil && (isBrokenPipe(err) || !l.heardAnything()) {
		return err // a summary would be unwanted, or empty
	}
	summary, summaryErr := l.analysis.Health.Text()
	l.remark(summary)
	r.advise()
	return errors.Join(err, summaryErr)
}

func (l *listing) printRowsOf(r *reading, inputs []string) {
	l.openOutput(r.Live())
	r.onRow = l.write
	r.onTick = l.flush
	r.showsRows = isTerminal(l.stdout)

	// Where nobody waits for each row, a second core can format them in batches.
	awaited := r.showsRows || r.Live() || slices.ContainsFunc(inputs, isPipe)
	if !awaited && runtime.GOMAXPROCS(0) > 1 {
		l.writer = rows.Behind(l.writer)
		r.onTick = l.flushSeldom
	}
	l.flusher = l.writer
}

func isPipe(name string) bool { return spec.Parse(name).Kind == spec.Pipe }

func (l *listing) openOutput(live bool) {
	out := l.begin(live)
	switch l.format {
	case "csv":
		l.writer = export.NewCSV(out)
	case "jsonl":
		l.writer = export.NewJSONLines(out)
	default:
		l.writer = export.NewTable(out, export.TableOptions{Width: l.width, Colour: l.colour()})
	}
}

func (l *listing) write(row *dissect.Row) error {
	if admitted, err := l.admit(); !admitted {
		return err
	}
	return outputError(l.writer.Write(row))
}

// flushSeldom is for files, where nothing waits but the few rows of a rare match.
func (l *listing) flushSeldom() error {
	if time.Since(l.flushed) < fileFlushEvery {
		return nil
	}
	l.flushed = time.Now()
	return l.flush()
}
