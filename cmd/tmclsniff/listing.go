package main

import (
	"context"
	"errors"
	"fmt"
	"io"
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
	if l.record.Path == "-" && l.format != "table" && !l.quiet {
		return errors.New("-w - and --format both need standard output\nGive -w a file name")
	}
	r, err := l.open(ctx, inputs)
	if err != nil {
		return err
	}
	summary := l.analysis.Health
	if !l.quiet && l.record.Path != "-" {
		l.openOutput(r.Live())
		r.onRow, r.onTick, r.showsRows = l.write, l.flush, terminalWidth(l.stdout) > 0
		if !r.showsRows && runtime.GOMAXPROCS(0) > 1 && !r.Live() && !slices.ContainsFunc(inputs, isPipe) {
			l.writer, r.onTick = rows.Behind(l.writer), l.flushSeldom
		}
	}
	err = r.run()
	if l.writer != nil {
		if outErr := l.finish(ctx, err); err == nil {
			err = outErr
		}
	}
	if err == nil || len(summary.Buses) > 0 && !isBrokenPipe(err) {
		table, tableErr := summary.Text()
		l.remark(table)
		r.advise()
		err = errors.Join(err, tableErr)
	}
	return err
}

func isPipe(name string) bool { return spec.Parse(name).Kind == spec.Pipe }

func (l *listing) openOutput(live bool) {
	out := l.stdout
	if live {
		limit := dataQueue
		if l.format == "table" {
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
		if l.skipped++; l.format != "table" {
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
	if time.Since(l.flushed) < 100*time.Millisecond {
		return nil
	}
	l.flushed = time.Now()
	return l.flush()
}

func (l *listing) markSkipped() error {
	_, err := io.WriteString(l.queue, "... "+text.Count(l.skipped, "row")+" skipped: the output was not being read. A recording has them all.\n")
	l.skipped = 0
	return err
}

// finish waits for the output, unless the user or an error wants an end.
func (l *listing) finish(ctx context.Context, failure error) error {
	err := l.writer.Flush()
	if l.queue == nil || err != nil {
		return outputError(err)
	}
	if l.skipped > 0 && l.format == "table" {
		err = l.markSkipped()
	}
	hurry := ctx.Done()
	if failure != nil {
		hurry = expired
	}
	if err == nil {
		err = l.queue.Drain(hurry)
	}
	if errors.Is(err, outqueue.ErrStalled) && l.format == "table" {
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
