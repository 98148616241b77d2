package export

import (
	"io"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/dissect"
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

// The widths of columns.
const (
	leastTime    = 9
	leastAddress = len("ADDR")
	leastBus     = len("BUS")
	mostBus      = 12
	moduleWidth  = 9
	latencyWidth = 8

	commandWidth  = 22
	narrowCommand = 18
	replyWidth    = 15
	narrowReply   = 8

	unwrappedMeaning = 40
	mostMeaning      = 70
	numberWidth      = 12 // it holds any number with its sign and a comma
)

// The widths of terminals.
const (
	wideTerminal  = 110 // a narrower one gets the narrow columns
	roomForModule = 90  // beside the bus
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
	return &table{
		buffer:  buffer{out: out},
		options: options,
		fresh:   true,
		needs:   [columns]int{timeColumn: leastTime, addressColumn: leastAddress},
	}
}

func (t *table) Flush() error {
	t.fresh = true
	return t.buffer.Flush()
}

func (t *table) Write(r *dissect.Row) error {
	row := cellsOf(r)
	if t.fresh && t.options.Width != nil {
		t.width = t.options.Width()
		t.fresh = false
	}
	widthsBefore, timedBefore := t.widths, t.timed
	t.timed = r.Time.Known()
	t.makeRoom(r.Bus, &row)
	t.layOut()
	b := t.bytes
	if t.widths != widthsBefore || t.timed != timedBefore {
		b = t.appendRow(b, t.heading(), bold)
	}
	return t.keep(t.appendRow(b, row, colourOf(r)))
}

func (t *table) heading() tableRow {
	heading := tableRow{"TIME", "BUS", "ADDR", "MODULE", "COMMAND", "MEANING", "REPLY", "LATENCY"}
	if !t.timed {
		heading[timeColumn] = "FRAME"
	}
	return heading
}

// makeRoom widens the columns that cannot wrap. The bus gets one once there are two.
func (t *table) makeRoom(bus *capture.Bus, row *tableRow) {
	if t.bus == nil {
		t.bus = bus
	}
	if bus != t.bus {
		longest := max(text.Width(t.bus.Name), text.Width(bus.Name))
		t.needs[busColumn] = max(t.needs[busColumn], leastBus, min(longest, mostBus))
	}
	t.needs[timeColumn] = max(t.needs[timeColumn], len(row[timeColumn]))
	t.needs[addressColumn] = max(t.needs[addressColumn], len(row[addressColumn]))
}

func (t *table) layOut() {
	t.widths = t.needs
	w := &t.widths
	w[moduleColumn] = moduleWidth
	w[commandColumn] = commandWidth
	w[meaningColumn] = unwrappedMeaning
	w[replyColumn] = replyWidth
	if t.timed {
		w[latencyColumn] = latencyWidth
	}
	if t.wraps() {
		t.fitTerminal()
	}
}

// fitTerminal gives the meaning what the other columns leave.
func (t *table) fitTerminal() {
	w := &t.widths
	if t.isNarrow() {
		w[commandColumn] = narrowCommand
		w[replyColumn] = narrowReply
	}
	if t.width < roomForModule+w[busColumn] {
		w[moduleColumn] = 0
	}
	left := t.width
	for column, width := range w {
		if column != meaningColumn && width > 0 {
			left -= width + t.gap()
		}
	}
	// If that holds no number, the command gives way as far as it can.
	shortfall := max(0, numberWidth-left)
	w[commandColumn] = max(numberWidth, w[commandColumn]-shortfall)
	w[meaningColumn] = min(left+shortfall, mostMeaning)
}

func (t *table) wraps() bool    { return t.width > 0 }
func (t *table) isNarrow() bool { return t.wraps() && t.width < wideTerminal }

func (t *table) gap() int {
	if t.isNarrow() {
		return 1
	}
	return 2
}

// appendRow appends as many lines as the row's cells need.
func (t *table) appendRow(b []byte, row tableRow, colour string) []byte {
	coloured := t.options.Colour && colour != ""
	for more := true; more; {
		if coloured {
			b = append(b, colour...)
		}
		b, more = t.appendLine(b, &row)
		if coloured {
			b = append(b, plain...)
		}
		b = append(b, '\n')
	}
	return b
}

// appendLine appends what fits of each cell, and leaves the rest in row.
func (t *table) appendLine(b []byte, row *tableRow) (_ []byte, more bool) {
	gap := t.gap()
	owed := 0 // spaces, kept back so that no line ends in them, and a long cell is made up for
	for column, width := range t.widths {
		if width == 0 {
			continue
		}
		cell := row[column]
		if t.wraps() {
			cell, row[column] = text.Break(cell, width)
			more = more || row[column] != ""
		}
		spare := width - text.Width(cell)
		if isRightAligned(column) {
			owed += spare
			spare = 0
		}
		if cell != "" {
			spaces := max(owed, min(column, gap)) // the first column needs no gap
			for range spaces {
				b = append(b, ' ')
			}
			owed -= spaces
			b = append(b, cell...)
		}
		owed += spare + gap
	}
	return b, more
}

func isRightAligned(column int) bool {
	return column == timeColumn || column == addressColumn || column == latencyColumn
}
