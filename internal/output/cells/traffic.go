package cells

import (
	"slices"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/output/fields"
)

// releasedColumns is how many columns the first release has. Their order is promised.
const releasedColumns = 37

// runs holds the columns that depend only on a row's [fields.Key].
var runs = [...][]fields.Field[*dissect.Row]{
	span("bus", "motor"),
	span("number", "axis"),
	span("stored", "status"),
	span("unit", "unit"),
	span("role", "name"),
	span("scaled_unit", "scaled_unit"),
}

// span returns the columns from one name to another.
func span(first, last string) []fields.Field[*dissect.Row] {
	names := fields.Names(fields.All)
	return fields.All[slices.Index(names, first) : slices.Index(names, last)+1]
}

// repeatBits sizes the store of repeated cells. A host polls far fewer things.
const repeatBits = 10

// TrafficCSV writes what [CSV] writes for fields.All, which is the bulk of all
// output. Hosts repeat their requests, so the cells that a request determines
// are kept and copied. A whole run would take half as long again with [CSV].
type TrafficCSV struct {
	plain   CSV[*dissect.Row]
	repeats [1 << repeatBits]repeat
}

// repeat holds the cells that rows with one key share.
type repeat struct {
	key   fields.Key
	cells [len(runs)][]byte
}

// NewTrafficCSV takes its memory at the start, so that a row seldom allocates.
func NewTrafficCSV() *TrafficCSV {
	const usualSize = 96 // bytes in a run of cells
	t := new(TrafficCSV)
	room := make([]byte, len(t.repeats)*len(runs)*usualSize)
	for i := range t.repeats {
		for j := range runs {
			t.repeats[i].cells[j] = room[:0:usualSize]
			room = room[usualSize:]
		}
	}
	return t
}

// AppendLine appends a row and a line end.
func (t *TrafficCSV) AppendLine(b []byte, r *dissect.Row) []byte {
	kept := &t.repeatOf(r).cells
	b = append(text.AppendInt(b, r.N), ',')
	if nanos, present := fields.WallTime(r); present {
		b = t.plain.clock.Append(b, nanos)
	}
	b = append(b, ',')
	if nanos, present := fields.Elapsed(r); present {
		b = fields.AppendSeconds(b, nanos)
	}
	b = append(b, ',')
	b = append(b, kept[0]...)
	if n, present := fields.Value(r); present {
		b = text.AppendInt(b, n)
	}
	b = append(b, ',')
	b = append(b, kept[1]...)
	b = append(appendCell(b, r.Text), ',')
	b = append(b, kept[2]...)
	if n, present := r.Returned(); present {
		b = text.AppendInt(b, n)
	}
	b = append(b, ',')
	b = append(b, kept[3]...)
	b = append(appendCell(b, r.Meaning), ',')
	if n, present := fields.Answers(r); present {
		b = text.AppendInt(b, n)
	}
	b = append(b, ',')
	if n, present := fields.Latency(r); present {
		b = text.AppendInt(b, n)
	}
	b = append(b, ',')
	if n, present := fields.Lost(r); present {
		b = text.AppendInt(b, n)
	}
	b = append(b, ',')
	b = append(appendCodes(b, r.Findings), ',')
	b = append(appendHex(b, r.Raw), ',')
	b = append(appendHex(b, fields.ReplyRaw(r)), ',')
	b = append(b, kept[4]...)
	if scaled, _, present := r.Scaled(); present {
		b = appendReal(b, scaled)
	}
	b = append(b, ',')
	b = append(b, kept[5]...)
	return t.plain.AppendLine(b, fields.All[releasedColumns:], r)
}

// repeatOf returns the row's repeating cells. It formats them only if the last
// row with that hash had another key.
func (t *TrafficCSV) repeatOf(r *dissect.Row) *repeat {
	kept := &t.repeats[fields.Hash(r, repeatBits)]
	if changed := kept.key.Set(r); changed {
		for i, run := range runs {
			kept.cells[i] = t.plain.appendCells(kept.cells[i][:0], run, r)
		}
	}
	return kept
}
