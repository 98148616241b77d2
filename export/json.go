package export

import (
	"io"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/output/cells"
	"github.com/tmclsniff/tmclsniff/internal/output/fields"
)

type jsonLines struct {
	buffer
	format cells.JSON[*dissect.Row]
}

// NewJSONLines returns a writer of one JSON object a line. Unknown values are left out.
func NewJSONLines(out io.Writer) Writer { return &jsonLines{buffer: buffer{out: out}} }

func (w *jsonLines) Write(r *dissect.Row) error {
	return w.keep(w.format.AppendLine(w.bytes, fields.All, r))
}
