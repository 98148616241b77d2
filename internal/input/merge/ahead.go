package merge

import (
	"io/fs"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
)

// Each batch wakes the other core, but larger ones fall out of its cache.
const (
	aheadBatches = 4
	aheadChunks  = 2048
	aheadBytes   = 128 << 10
)

// stretch is a batch, and the error that ended the source after it.
type stretch struct {
	batch
	err error
}

type ahead struct {
	source      capture.Source
	full, empty chan *stretch
	due         <-chan time.Time
	current     *stretch
	at          int // in current.chunks
}

// Ahead reads saved input in a goroutine of its own, so that one core parses
// the file while another decodes. The source must never wait for input.
// While it reads on and finds nothing, Next gives Idle chunks that have no bus.
func Ahead(source capture.Source) capture.Source {
	a := &ahead{
		source:  source,
		full:    make(chan *stretch, aheadBatches),
		empty:   make(chan *stretch, aheadBatches),
		due:     time.Tick(batchWait),
		current: new(stretch),
	}
	for range aheadBatches - 1 { // current is the last of them
		a.empty <- new(stretch)
	}
	go readAhead(source, a.empty, a.full)
	return a
}

func readAhead(source capture.Source, empty <-chan *stretch, full chan<- *stretch) {
	defer close(full)
	for s := range empty {
		s.batch, s.err = fill(source, s.batch)
		failed := s.err != nil // once it is sent, s is the other goroutine's
		full <- s
		if failed {
			return
		}
	}
}

// fill reuses b's memory. It works on a copy, since writing beside what the
// other core reads would slow both down.
func fill(source capture.Source, b batch) (batch, error) {
	if b.chunks == nil {
		b = batch{make([]capture.Chunk, aheadChunks), make([]byte, 0, aheadBytes)}
	}
	chunks, data := b.chunks[:aheadChunks], b.data[:0]
	for i := range chunks {
		if len(data) >= aheadBytes {
			return batch{chunks[:i], data}, nil
		}
		c := &chunks[i]
		if err := source.Next(c); err != nil {
			return batch{chunks[:i], data}, err
		}
		data = append(data, c.Data...)
		c.Data = data[len(data)-len(c.Data):]
	}
	return batch{chunks, data}, nil
}

func (a *ahead) Next(c *capture.Chunk) error {
	for a.at == len(a.current.chunks) {
		if a.current.err != nil {
			return a.current.err
		}
		select {
		case next := <-a.full:
			a.empty <- a.current
			a.current = next
			a.at = 0
		case <-a.due:
			*c = capture.Chunk{Type: capture.Idle}
			return nil
		}
	}
	*c = a.current.chunks[a.at]
	a.at++
	return nil
}

func (a *ahead) Close() error {
	isClosed := a.current.err == fs.ErrClosed
	if !isClosed {
		a.current = &stretch{err: fs.ErrClosed}
		a.at = 0
		close(a.empty)
		for range a.full { // until the goroutine has let go of the source
		}
	}
	return a.source.Close()
}
