package moves

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/output/cells"
)

// Writer writes moves in one format. It buffers them until Flush.
type Writer struct {
	*bufio.Writer
	appendLine func([]byte, *Move) []byte
}

// NewWriter returns a writer of "csv", "jsonl", or else a table.
func NewWriter(out io.Writer, format string) *Writer {
	w := &Writer{Writer: bufio.NewWriter(out)}
	switch format {
	case "csv":
		csv := new(cells.CSV[*Move])
		w.appendLine = func(b []byte, m *Move) []byte { return csv.AppendLine(b, Fields, m) }
		_, _ = w.Write(cells.AppendHeader(nil, Fields)) // a failure shows at the next write
	case "jsonl":
		json := new(cells.JSON[*Move])
		w.appendLine = func(b []byte, m *Move) []byte { return json.AppendLine(b, Fields, m) }
	default:
		w.appendLine = new(table).appendLine
	}
	return w
}

// WriteMove writes one line.
func (w *Writer) WriteMove(m *Move) error {
	_, err := w.Write(w.appendLine(w.AvailableBuffer(), m))
	return err
}

// table writes each move as it ends, so its columns cannot wait to be measured.
// A long cell pushes the others aside, and is never cut.
type table struct {
	firstBus string
	begun    bool
}

// columns has the least width of each column. One below 0 is aligned left.
var columns = [...]int{8, 4, 4, -10, 8, 8, 8, 7, 0}

func (t *table) appendLine(b []byte, m *Move) []byte {
	start, heading := fmt.Sprint(m.N), "FRAME"
	if m.Time.Known() {
		start, heading = fmt.Sprintf("%.3f", m.Elapsed.Seconds()), "TIME"
	}
	if !t.begun {
		t.begun, t.firstBus = true, m.Bus
		b = appendCells(b, heading, "ADDR", "AXIS", "KIND", "FROM", "TARGET", "REACHED", "TOOK", "OUTCOME")
	}
	address := fmt.Sprint(m.Address)
	if m.Bus != t.firstBus {
		address = text.Safe(m.Bus) + ":" + address
	}
	took, outcome := "", m.Outcome
	if m.Duration > 0 {
		took = text.Span(m.Duration)
	}
	if len(m.Findings) > 0 {
		outcome += ": " + strings.Join(m.Findings, " ")
	}
	axis := cmp.Or(m.Name, fmt.Sprint(m.Axis))
	return appendCells(b, start, address, axis, m.Kind, number(m.From), number(m.Target), number(m.Reached), took, outcome)
}

func number(n *int64) string {
	if n == nil {
		return ""
	}
	return fmt.Sprint(*n)
}

func appendCells(b []byte, line ...string) []byte {
	for i, cell := range line {
		if columns[i] < 0 {
			b = append(b, text.PadRight(cell, -columns[i])...)
		} else {
			b = append(b, text.PadLeft(cell, columns[i])...)
		}
		b = append(b, ' ')
	}
	b[len(b)-1] = '\n'
	return b
}
