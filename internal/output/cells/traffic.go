package cells

import (
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/output/fields"
)

//go:generate go run unroll.go

// repeatBits sizes the store of repeated cells. A host polls far fewer things.
const repeatBits = 10

// TrafficCSV writes what [CSV] writes for fields.All, but faster, since this is
// the format for bulk data. Hosts repeat their requests, so the cells that a
// request determines are kept and copied. And the loop over the other columns,
// which would cost a tenth of a whole run, is unrolled by `go generate`.
//
// A column that was added since then is written all the same, by the loop.
type TrafficCSV struct {
	plain   CSV[*dissect.Row]
	repeats [1 << repeatBits]repeat
}

// run is the columns from start up to end, all of which repeat.
type run struct{ start, end int }

// repeat holds the cells that rows with one key share.
type repeat struct {
	key   fields.Key
	cells [len(repeatingRuns)][]byte
}

// NewTrafficCSV takes its memory at the start, so that a row seldom allocates.
func NewTrafficCSV() *TrafficCSV {
	const usualSize = 96 // bytes in a run of cells
	t := new(TrafficCSV)
	room := make([]byte, len(t.repeats)*len(repeatingRuns)*usualSize)
	for i := range t.repeats {
		for j := range repeatingRuns {
			t.repeats[i].cells[j] = room[:0:usualSize]
			room = room[usualSize:]
		}
	}
	return t
}

// AppendLine appends a row and a line end.
func (t *TrafficCSV) AppendLine(b []byte, r *dissect.Row) []byte {
	b = t.appendUnrolled(b, r, t.repeatOf(r))
	if len(fields.All) > unrolledColumns {
		b = t.plain.appendCells(b, fields.All[unrolledColumns:], r)
	}
	return endLine(b)
}

// repeatOf returns the row's repeating cells. It formats them only if the last
// row with that hash had another key.
func (t *TrafficCSV) repeatOf(r *dissect.Row) *repeat {
	kept := &t.repeats[fields.Hash(r, repeatBits)]
	if changed := kept.key.Set(r); changed {
		for i, run := range repeatingRuns {
			kept.cells[i] = t.plain.appendCells(kept.cells[i][:0], fields.All[run.start:run.end], r)
		}
	}
	return kept
}
