package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/output/outqueue"
)

// How far a live output may fall behind.
const (
	tableQueue = 1 << 20
	dataQueue  = 16 << 20
)

var errOverflow = errors.New("the output fell 16 MiB behind the bus, so its rows are incomplete\n" +
	"Write to a file or a faster reader, or record with --quiet -w FILE and decode that afterwards")

// outlet is standard output for rows that come one by one. On a live bus it
// never holds the capture up.
type outlet struct {
	*job
	flusher interface{ Flush() error }
	queue   *outqueue.Queue // nil for files, whose output just waits
	skipped int64           // table rows since the last marker
}

// isTable reports whether the rows are for a person, who can do without some.
func (o *outlet) isTable() bool { return o.format == "table" }

// begin returns where to write.
func (o *outlet) begin(live bool) io.Writer {
	if !live {
		return o.stdout
	}
	limit := dataQueue
	if o.isTable() {
		limit = tableQueue
	}
	o.queue = outqueue.New(o.stdout, limit)
	return o.queue
}

// admit reports whether there is room for another row.
func (o *outlet) admit() (bool, error) {
	if o.queue != nil && o.queue.Full() {
		o.skipped++
		if !o.isTable() {
			return false, errOverflow
		}
		return false, nil
	}
	if o.skipped == 0 {
		return true, nil
	}
	err := o.flush()
	return err == nil, err
}

func (o *outlet) flush() error {
	err := o.flusher.Flush()
	if err == nil && o.skipped > 0 && !o.queue.Full() {
		err = o.markSkipped()
	}
	return outputError(err)
}

func (o *outlet) markSkipped() error {
	_, err := fmt.Fprintf(o.queue, "... %s skipped: the output was not being read. A recording has them all.\n",
		text.Count(o.skipped, "row"))
	o.skipped = 0
	return err
}

// finish waits for the output, unless the user or an error wants an end.
func (o *outlet) finish(ctx context.Context, failure error) error {
	err := o.flusher.Flush()
	if o.queue == nil || err != nil {
		return outputError(err)
	}
	if o.skipped > 0 && o.isTable() {
		err = o.markSkipped()
	}
	hurry := ctx.Done()
	if failure != nil {
		hurry = expired
	}
	if err == nil {
		err = o.queue.Drain(hurry)
	}
	if errors.Is(err, outqueue.ErrStalled) && o.isTable() {
		o.notice("The last rows were skipped: the output was not being read.")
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
