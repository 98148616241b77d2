package export

import (
	"io"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/output/cells"
	"github.com/tmclsniff/tmclsniff/internal/output/fields"
)

type csv struct {
	buffer
	format *cells.TrafficCSV
}

// NewCSV returns a writer of CSV with a header line. Unknown values are empty cells.
func NewCSV(out io.Writer) Writer {
	header := cells.AppendHeader(nil, fields.All)
	return &csv{buffer: buffer{out: out, bytes: header}, format: cells.NewTrafficCSV()}
}

func (w *csv) Write(r *dissect.Row) error { return w.keep(w.format.AppendLine(w.bytes, r)) }
