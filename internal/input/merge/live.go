package merge

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
)

// Input is a source for Live.
type Input struct {
	Source capture.Source
	// Blocks is true for a pipe. It waits for us, so nothing is ever dropped
	// from it, and it may never return, so we do not wait for it at the end.
	Blocks bool
	// Stamp makes a pipe live: it gets times if it has none, and idle time.
	Stamp bool
}

const (
	batchWait = 15 * time.Millisecond
	maxChunks = 1 << 15
	maxBytes  = 2 << 20
	// stallWait is how long a device waits for room. After that we drop and
	// count, since the system's own buffers would drop without counting.
	stallWait = time.Second
)

// batch is chunks with their data, which lies in one piece.
type batch struct {
	chunks []capture.Chunk
	data   []byte
}

type reader struct {
	Input
	member
	lost    capture.Chunk // the gap that is building up
	heardAt time.Time     // for Stamp: when the last chunk came,
	last    capture.Time  // its time,
	heard   []*capture.Bus
	done    bool
}

type live struct {
	ctx        context.Context
	notice     func(string)
	readers    []*reader
	devices    sync.WaitGroup
	wake       chan struct{} // the batch is full
	room       chan struct{} // it has been taken
	due, retry <-chan time.Time

	lock    sync.Mutex
	filling batch
	closed  bool

	current batch
	at      int // in current.chunks
}

// Live reads each source in a goroutine of its own, so that none waits for
// the others or for the output. Next returns every few milliseconds, if need
// be with an Idle chunk that has no bus. The sources must end when ctx does.
func Live(ctx context.Context, inputs []Input, notice func(string)) capture.Source {
	m := &live{ctx: ctx, notice: notice, wake: make(chan struct{}, 1), room: make(chan struct{}, 1)}
	m.due, m.retry = time.Tick(batchWait), time.Tick(batchWait)
	for _, in := range inputs {
		m.readers = append(m.readers, &reader{Input: in, member: member{Source: in.Source}})
	}
	for _, r := range m.readers {
		if r.Blocks {
			go m.run(r)
		} else {
			m.devices.Go(func() { m.run(r) })
		}
	}
	return m
}

func (m *live) run(r *reader) {
	var c capture.Chunk
	for r.next(&c) && m.put(r, &c) {
	}
	m.lock.Lock()
	defer m.lock.Unlock()
	if r.done = true; r.err != nil && len(m.readers) > 1 && !m.closed {
		m.notice(r.err.Error() + "\nThe other inputs go on.")
	}
}

// put queues a chunk, and reports false once nobody will take it.
func (m *live) put(r *reader, c *capture.Chunk) bool {
	if r.Stamp && c.Type != capture.End && !c.Time.Known() && c.Record == nil {
		c.Time = capture.Now()
	}
	m.lock.Lock()
	defer m.lock.Unlock()
	for since := (time.Time{}); m.full(r) && !m.closed && c.Type != capture.End; {
		if since.IsZero() {
			since = time.Now()
		}
		if c.Type == capture.Idle {
			return true
		}
		if !r.Blocks && (time.Since(since) > stallWait || r.lost.Bus != nil) {
			r.drop(c)
			return true
		}
		m.lock.Unlock()
		select {
		case <-m.room:
		case <-m.retry:
		}
		m.lock.Lock()
	}
	if r.lost.Bus != nil {
		m.filling.chunks, r.lost = append(m.filling.chunks, r.lost), capture.Chunk{}
	}
	m.filling.chunks, m.filling.data = append(m.filling.chunks, *c), append(m.filling.data, c.Data...)
	if r.Stamp {
		r.heardAt, r.last, r.heard = time.Now(), c.Time, r.buses
	}
	if m.full(r) {
		signal(m.wake)
	}
	return !m.closed
}

func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

func (m *live) full(r *reader) bool {
	share := 1
	if r.Blocks {
		share = 16 // a pipe needs no reserve, and must leave the devices theirs
	}
	return len(m.filling.chunks) >= maxChunks/share || len(m.filling.data) >= maxBytes/share
}

func (r *reader) drop(c *capture.Chunk) {
	if r.lost.Bus == nil {
		r.lost = capture.Chunk{Type: capture.Gap, Bus: c.Bus, Time: c.Time, Reason: "tmclsniff could not write its output fast enough"}
	}
	if r.lost.Lost += c.Lost; c.Type == capture.Data && c.Bus.CAN {
		r.lost.Lost++
	} else {
		r.lost.Lost += int64(len(c.Data))
	}
}

func (m *live) Next(c *capture.Chunk) error {
	if m.at == len(m.current.chunks) {
		if err := m.swap(); err != nil {
			return err
		}
	}
	*c = m.current.chunks[m.at]
	m.at++
	return nil
}

// swap takes all that the readers have queued. Taking batches, rather than
// waking for each chunk, is what keeps a full bus cheap.
func (m *live) swap() error {
	select {
	case <-m.wake:
	case <-m.due:
	}
	m.lock.Lock()
	defer m.lock.Unlock()
	m.current, m.filling, m.at = m.filling, batch{m.current.chunks[:0], m.current.data[:0]}, 0
	signal(m.room)
	for i, data := 0, m.current.data; i < len(m.current.chunks); i++ {
		c := &m.current.chunks[i]
		c.Data, data = data[:len(c.Data)], data[len(c.Data):]
	}
	var errs []error
	running := false
	for _, r := range m.readers {
		if r.done {
			errs = append(errs, r.err)
			continue
		}
		if r.Blocks && m.ctx.Err() != nil {
			m.closed = m.closed || m.onlyPipesRun()
			continue
		}
		running = true
		for _, bus := range r.heard {
			if quiet := time.Since(r.heardAt); quiet > batchWait && r.last.Known() && bus.Live {
				m.current.chunks = append(m.current.chunks, capture.Chunk{Type: capture.Idle, Bus: bus, Time: capture.Time{Nanos: r.last.Nanos + int64(quiet), Clock: r.last.Clock}})
			}
		}
	}
	if !running && len(m.current.chunks) == 0 {
		return orEOF(errs)
	}
	m.current.chunks = append(m.current.chunks, capture.Chunk{Type: capture.Idle})
	return nil
}

func (m *live) onlyPipesRun() bool {
	for _, r := range m.readers {
		if !r.done && !r.Blocks {
			return false
		}
	}
	return true
}

func (m *live) Close() (err error) {
	m.lock.Lock()
	m.closed = true
	m.lock.Unlock()
	m.devices.Wait()
	for _, r := range m.readers {
		err = errors.Join(err, r.Input.Source.Close())
	}
	return err
}
