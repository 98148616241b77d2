package decode

import (
	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/pcap"
)

// unmarked is the direction of bytes whose source does not say which way they went.
const unmarked capture.Direction = 0

// wire holds the bytes from one direction that are in no frame yet.
type wire struct {
	direction capture.Direction
	bytes     []byte
	start     int    // bytes before this are in frames
	scan      int    // no frame begins between start and here
	checked   int    // a checksum was found good here, or None
	marks     []mark // one for each chunk that reaches past start
	spent     []mark // the memory that marks is cut from
	paused    bool   // a pause lies just before start
	fresh     bool   // start is where the capture began or resumed
	adrift    bool   // noise lies just before start
	heardAt   capture.Time
}

// mark is the end of a chunk.
type mark struct {
	end    int
	size   int
	record *pcap.Record // if a recording is framed afresh
	time   capture.Time
	order  int64 // of arrival, across the wires of a bus
	pause  bool  // silence or the other direction follows
}

func (w *wire) empty() bool { return w.start == len(w.bytes) }

// add appends a chunk, after moving the undecided bytes and their marks to the front.
func (w *wire) add(c *capture.Chunk, order int64) {
	w.spent = append(w.spent[:0], w.marks...)
	for i := range w.spent {
		w.spent[i].end -= w.start
	}
	w.bytes = append(w.bytes[:0], w.bytes[w.start:]...)
	w.scan -= w.start
	w.start = 0
	w.checked = None

	w.bytes = append(w.bytes, c.Data...)
	w.heardAt = c.Time
	w.spent = append(w.spent, mark{end: len(w.bytes), size: len(c.Data), record: c.Record, time: c.Time, order: order})
	w.marks = w.spent
}

// pause notes that the wire fell silent after its last byte.
func (w *wire) pause() {
	if w.empty() {
		w.paused = true
	} else {
		w.marks[len(w.marks)-1].pause = true
	}
}

// markOf returns the mark of the chunk that holds the byte before end.
func (w *wire) markOf(end int) *mark {
	for i := range w.marks {
		if w.marks[i].end >= end {
			return &w.marks[i]
		}
	}
	return &w.marks[len(w.marks)-1]
}

func (w *wire) pauseAt(at int) bool {
	if at == w.start {
		return w.paused || w.fresh
	}
	m := w.markOf(at)
	return m.pause && m.end == at
}

// unbroken reports whether no pause lies within r. Where pauses are
// everywhere, those at its ends prove nothing.
func (w *wire) unbroken(r *reading) bool {
	for i := 0; i < len(w.marks) && w.marks[i].end < r.end(); i++ {
		if w.marks[i].pause && w.marks[i].end > r.at {
			return false
		}
	}
	return true
}

func (w *wire) opens(r *reading) bool  { return w.pauseAt(r.at) && w.unbroken(r) }
func (w *wire) closes(r *reading) bool { return w.pauseAt(r.end()) && w.unbroken(r) }

// straddles reports whether at lies inside a chunk that has the size of a
// frame, with or without its checksum, and a pause after it.
func (w *wire) straddles(at int) bool {
	m := w.markOf(at + 1)
	isOneWrite := m.pause && (m.size == FrameSize || m.size == FrameSize-1)
	return isOneWrite && at > m.end-m.size
}

// touchesLeft reports whether a frame or a pause lies just before at.
func (w *wire) touchesLeft(at int) bool {
	before := at - FrameSize
	return w.isBoundary(at) || before >= w.start && isFrame(w.bytes[before:])
}

// isBoundary reports whether a decided frame or a pause lies just before at.
func (w *wire) isBoundary(at int) bool { return at == w.start && !w.adrift || w.pauseAt(at) }

// take removes the next n bytes, and returns them with the time of the last.
func (w *wire) take(n int) ([]byte, capture.Time) {
	end := w.start + n
	taken := w.bytes[w.start:end]
	w.fresh = false
	w.start = end
	w.scan = max(w.scan, end)
	if first := &w.marks[0]; end < first.end { // the chunk goes on
		w.paused = false
		return taken, first.time
	}
	m := w.markOf(end)
	at := m.time
	w.paused = m.pause && m.end == end
	for len(w.marks) > 0 && w.marks[0].end <= end {
		at.Nanos = max(at.Nanos, w.marks[0].time.Nanos) // in case the clock was set back
		w.marks = w.marks[1:]
	}
	return taken, at
}
