package export

import (
	"io"
	"strconv"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// TableOptions adjusts a table.
type TableOptions struct {
	// Width returns the columns there are now. With nil or 0, no row is wrapped.
	Width  func() int
	Colour bool
}

// The table's columns.
const (
	timeColumn = iota
	busColumn
	addressColumn
	moduleColumn
	commandColumn
	meaningColumn
	replyColumn
	latencyColumn
	columns
)

type tableRow [columns]string

// table is formatted by hand: a table library would either wait for the last
// row or cut the values that do not fit.
type table struct {
	buffer
	options TableOptions
	bus     *capture.Bus // the first
	timed   bool
	width   int
	fresh   bool         // width needs to be asked for
	needs   [columns]int // what the columns that cannot wrap have needed so far
	widths  [columns]int // 0 for a column that is left out
}

// NewTable returns a writer of rows for people. Text wraps within its column,
// and no number is ever cut.
func NewTable(out io.Writer, options TableOptions) Writer {
	return &table{buffer: buffer{out: out}, options: options, fresh: true, needs: [columns]int{timeColumn: 9, addressColumn: 4}}
}

func (t *table) Flush() error {
	t.fresh = true
	return t.buffer.Flush()
}

func (t *table) Write(r *dissect.Row) error {
	row, before := cellsOf(r), t.widths
	if t.bus == nil {
		t.bus = r.Bus
	}
	if t.fresh && t.options.Width != nil {
		t.width, t.fresh = t.options.Width(), false
	}
	if r.Bus != t.bus || t.needs[busColumn] > 0 {
		t.needs[busColumn] = max(3, t.needs[busColumn], min(text.Width(t.bus.Name), 12), min(text.Width(r.Bus.Name), 12))
	}
	t.needs[timeColumn] = max(t.needs[timeColumn], len(row[timeColumn]))
	t.needs[addressColumn] = max(t.needs[addressColumn], len(row[addressColumn]))
	changed := t.timed != r.Time.Known()
	t.timed = r.Time.Known()
	t.layOut()
	b := t.bytes
	if changed || t.widths != before {
		heading := tableRow{"TIME", "BUS", "ADDR", "MODULE", "COMMAND", "MEANING", "REPLY", "LATENCY"}
		if !t.timed {
			heading[timeColumn] = "FRAME"
		}
		b = t.appendRow(b, heading, "1")
	}
	return t.keep(t.appendRow(b, row, colourOf(r)))
}

func (t *table) layOut() {
	w := t.needs
	w[moduleColumn], w[commandColumn], w[meaningColumn], w[replyColumn] = 9, 22, 40, 15
	if t.timed {
		w[latencyColumn] = 8
	}
	if t.width > 0 {
		if t.width < 110 {
			w[commandColumn], w[replyColumn] = 18, 8
		}
		if t.width < 90+w[busColumn] {
			w[moduleColumn] = 0
		}
		w[meaningColumn] = t.width
		for column, width := range w {
			if column != meaningColumn && width > 0 {
				w[meaningColumn] -= width + t.gap()
			}
		}
		// Twelve columns hold any number with its sign and a comma.
		short := max(0, 12-w[meaningColumn])
		w[commandColumn], w[meaningColumn] = max(12, w[commandColumn]-short), min(w[meaningColumn]+short, 70)
	}
	t.widths = w
}

func (t *table) gap() int {
	if t.width > 0 && t.width < 110 {
		return 1
	}
	return 2
}

func (t *table) appendRow(b []byte, row tableRow, colour string) []byte {
	for more := true; more; {
		if more = false; t.options.Colour && colour != "" {
			b = append(append(append(b, "\x1b["...), colour...), 'm')
		}
		spaces := 0 // owed, so that no line ends in them, and a long cell is made up for
		for column, width := range t.widths {
			if width == 0 {
				continue
			}
			cell := row[column]
			if row[column] = ""; t.width > 0 {
				cell, row[column] = text.Break(cell, width)
				more = more || row[column] != ""
			}
			spare := width - text.Width(cell)
			if column == timeColumn || column == addressColumn || column == latencyColumn {
				spaces, spare = spaces+spare, 0
			}
			if cell != "" {
				for range max(spaces, min(column, t.gap())) {
					b, spaces = append(b, ' '), spaces-1
				}
				b = append(b, cell...)
			}
			spaces += spare + t.gap()
		}
		if t.options.Colour && colour != "" {
			b = append(b, "\x1b[0m"...)
		}
		b = append(b, '\n')
	}
	return b
}

func cellsOf(r *dissect.Row) tableRow {
	row := tableRow{
		timeColumn:    strconv.FormatInt(r.N, 10),
		busColumn:     text.Safe(r.Bus.Name),
		moduleColumn:  r.Module,
		commandColumn: commandOf(r),
		meaningColumn: string(r.Meaning),
		replyColumn:   replyOf(r),
	}
	if r.Time.Known() {
		row[timeColumn] = string(text.AppendFixed(nil, r.Elapsed.Microseconds(), 6))
	}
	if r.Intact() && r.Address != decode.None {
		row[addressColumn] = strconv.Itoa(r.Address)
	}
	if r.Kind != decode.Request && r.Kind != decode.Echo {
		row[commandColumn] = strings.TrimSpace("(" + r.Kind.String() + ") " + row[commandColumn])
	}
	if r.Answer != nil && r.Answer.Latency > 0 {
		row[latencyColumn] = text.Span(r.Answer.Latency)
	}
	for _, code := range r.Findings {
		if known := findings.Lookup(code); known == nil || !known.Evident {
			row[meaningColumn] += " [" + code + "]"
		}
	}
	return row
}

func commandOf(r *dissect.Row) string {
	if len(r.Text) == 0 && r.Intact() && r.HasOpcode && r.Kind != decode.Event {
		return r.Opcode.Mnemonic()
	}
	return string(r.Text)
}

func replyOf(r *dissect.Row) string {
	switch {
	case r.Kind == decode.Event:
		return "reached"
	case r.Answer != nil && r.Answer.HasStatus:
		return r.Answer.Status.String()
	case r.Answer != nil:
		return "answered"
	case r.Kind != decode.Request:
		return ""
	}
	return [...]string{decode.Unknown: "not heard", decode.Unanswered: "no reply", decode.Excused: "none due", decode.Garbled: "damaged"}[r.Outcome]
}

func colourOf(r *dissect.Row) string {
	const red, yellow, dim = "31", "33", "2"
	switch {
	case r.Kind == decode.Foreign, r.Kind == decode.Echo, r.Edge:
		return dim
	case r.Kind == decode.Damaged, r.Kind == decode.Gap, r.Outcome == decode.Unanswered, r.Answer != nil && r.Answer.Refused():
		return red
	case len(r.Findings) > 0:
		return yellow
	}
	return ""
}
