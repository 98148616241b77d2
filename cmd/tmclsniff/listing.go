package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/export"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/input/spec"
	"github.com/tmclsniff/tmclsniff/internal/output/outqueue"
	"github.com/tmclsniff/tmclsniff/internal/output/rows"
)

// How far a live output may fall behind.
const (
	tableQueue = 1 << 20
	dataQueue  = 16 << 20
)

// fileFlushEvery is how long a row that was read from a file may wait.
const fileFlushEvery = 100 * time.Millisecond

var errOverflow = errors.New("the output fell 16 MiB behind the bus, so its rows are incomplete\n" +
	"Write to a file or a faster reader, or record with --quiet -w FILE and decode that afterwards")

// listing is the work of capture and decode: to print rows.
type listing struct {
	*job
	quiet   bool
	writer  export.Writer
	queue   *outqueue.Queue // nil for files, whose output just waits
	skipped int64           // table rows since the last marker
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

// isTable reports whether the rows are for a person, who can do without some.
func (l *listing) isTable() bool { return l.format == "table" }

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
}

func isPipe(name string) bool { return spec.Parse(name).Kind == spec.Pipe }

func (l *listing) openOutput(live bool) {
	out := l.stdout
	if live {
		limit := dataQueue
		if l.isTable() {
			limit = tableQueue
		}
		l.queue = outqueue.New(out, limit)
		out = l.queue
	}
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
	if l.queue != nil && l.queue.Full() {
		l.skipped++
		if !l.isTable() {
			return errOverflow
		}
		return nil
	}
	if l.skipped > 0 {
		if err := l.flush(); err != nil {
			return err
		}
	}
	return outputError(l.writer.Write(row))
}

func (l *listing) flush() error {
	err := l.writer.Flush()
	if err == nil && l.skipped > 0 && !l.queue.Full() {
		err = l.markSkipped()
	}
	return outputError(err)
}

// flushSeldom is for files, where nothing waits but the few rows of a rare match.
func (l *listing) flushSeldom() error {
	if time.Since(l.flushed) < fileFlushEvery {
		return nil
	}
	l.flushed = time.Now()
	return l.flush()
}

func (l *listing) markSkipped() error {
	_, err := fmt.Fprintf(l.queue, "... %s skipped: the output was not being read. A recording has them all.\n",
		text.Count(l.skipped, "row"))
	l.skipped = 0
	return err
}

// finish waits for the output, unless the user or an error wants an end.
func (l *listing) finish(ctx context.Context, failure error) error {
	err := l.writer.Flush()
	if l.queue == nil || err != nil {
		return outputError(err)
	}
	if l.skipped > 0 && l.isTable() {
		err = l.markSkipped()
	}
	hurry := ctx.Done()
	if failure != nil {
		hurry = expired
	}
	if err == nil {
		err = l.queue.Drain(hurry)
	}
	if errors.Is(err, outqueue.ErrStalled) && l.isTable() {
		l.notice("The last rows were skipped: the output was not being read.")
		return nil
	}
	return outputError(err)
}

func outputError(err error) error {
	if err != nil {
		return fmt.Errorf("the rows are incomplete: %w", err)
	}
	return nil
}
