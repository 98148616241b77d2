package merge

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/input/wallclock"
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
	// A pipe fills only one such share of a batch. It needs no reserve, and must
	// leave the devices theirs.
	pipeShares = 16
	// stallWait is how long a device waits for room. After that we drop and
	// count, since the system's own buffers would drop without counting.
	stallWait = time.Second
)

// batch is chunks with their data, which lies in one piece.
type batch struct {
	chunks []capture.Chunk
	data   []byte
}

// reader is the state of one input's goroutine.
type reader struct {
	Input
	member
	lost capture.Chunk // the gap that is building up
	done bool

	heardAt time.Time      // when the last chunk came
	last    capture.Time   // its time
	heard   []*capture.Bus // the buses by then

	lapse       *lapse       // that has no gap yet
	resumed     capture.Time // of the latest lapse's gap
	backlogEnds int64        // what is read before this time had waited during that lapse
}

func (in Input) isLive() bool { return !in.Blocks || in.Stamp }

type live struct {
	ctx     context.Context
	notice  func(string)
	readers []*reader
	devices sync.WaitGroup
	wake    chan struct{}    // the batch is full
	room    chan struct{}    // it has been taken
	due     <-chan time.Time // it is time to take the batch, full or not
	retry   <-chan time.Time // for the readers that room did not wake

	lock    sync.Mutex
	filling batch
	closed  bool
	watch   *watch // nil if no input is live

	current batch
	at      int // in current.chunks
}

// Live reads each source in a goroutine of its own, so that none waits for
// the others or for the output. Next returns every few milliseconds, if need
// be with an Idle chunk that has no bus. The sources must end when ctx does.
// A time in which this process did not run is a gap on every live bus.
func Live(ctx context.Context, inputs []Input, notice func(string)) capture.Source {
	m := &live{
		ctx:    ctx,
		notice: notice,
		wake:   make(chan struct{}, 1),
		room:   make(chan struct{}, 1),
		due:    time.Tick(batchWait),
		retry:  time.Tick(batchWait),
	}
	for _, in := range inputs {
		m.readers = append(m.readers, &reader{Input: in, member: member{Source: in.Source}})
	}
	if slices.ContainsFunc(inputs, Input.isLive) {
		m.watch = newWatch()
		go m.keepWatch()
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
	r.done = true
	othersGoOn := len(m.readers) > 1 && !m.closed
	if r.err != nil && othersGoOn {
		m.notice(r.err.Error() + "\nThe other inputs go on.")
	}
}

// put queues a chunk, and reports false once nobody will take it.
func (m *live) put(r *reader, c *capture.Chunk) bool {
	// A recording that has no times is left without.
	lacksTime := !c.Time.Known() && c.Record == nil
	if r.Stamp && lacksTime && c.Type != capture.End {
		c.Time = wallclock.Now()
	}
	m.lock.Lock()
	defer m.lock.Unlock()
	if c.Type != capture.End && !m.awaitRoom(r, c) {
		return true
	}
	if r.isDropping() {
		m.filling.chunks = append(m.filling.chunks, r.lost)
		r.lost = capture.Chunk{}
	}
	if c.Bus != nil && c.Type != capture.End {
		m.noteLapse()
		r.heard = r.buses
		hasReadTime := !c.Bus.WireTimed && (lacksTime || !r.Blocks)
		switch {
		case hasReadTime:
			m.filling.chunks = r.passLapse(m.filling.chunks, c)
		case r.lapse != nil: // its own times stay true, so the gap must not lie ahead of them
			m.filling.chunks = r.appendLapse(m.filling.chunks, cmp.Or(r.last, c.Time))
		}
	}
	m.filling.chunks = append(m.filling.chunks, *c)
	m.filling.data = append(m.filling.data, c.Data...)
	if r.isLive() {
		r.heardAt = time.Now()
		r.last = c.Time
	}
	if m.full(r) {
		signal(m.wake)
	}
	return !m.closed
}

// awaitRoom reports false if it has given c up instead. It is called with the
// lock held, and lets go of it while it waits.
func (m *live) awaitRoom(r *reader, c *capture.Chunk) bool {
	var since time.Time
	for m.full(r) && !m.closed {
		if c.Type == capture.Idle {
			return false // another will follow
		}
		if since.IsZero() {
			since = time.Now()
		}
		hasStalled := r.isDropping() || time.Since(since) > stallWait
		if hasStalled && !r.Blocks {
			r.drop(c)
			return false
		}
		m.lock.Unlock()
		select {
		case <-m.room:
		case <-m.retry:
		}
		m.lock.Lock()
	}
	return true
}

func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

func (m *live) full(r *reader) bool {
	shares := 1
	if r.Blocks {
		shares = pipeShares
	}
	return len(m.filling.chunks) >= maxChunks/shares || len(m.filling.data) >= maxBytes/shares
}

func (r *reader) isDropping() bool { return r.lost.Bus != nil }

// drop counts a chunk into the gap: as a frame on CAN, and otherwise by its bytes.
func (r *reader) drop(c *capture.Chunk) {
	if !r.isDropping() {
		r.lost = capture.Chunk{
			Type:   capture.Gap,
			Bus:    c.Bus,
			Time:   c.Time,
			Reason: "tmclsniff could not write its output fast enough",
		}
	}
	r.lost.Lost += c.Lost // the chunk may be a gap itself
	if c.Type == capture.Data && c.Bus.CAN {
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
	emptied := batch{m.current.chunks[:0], m.current.data[:0]}
	m.current = m.filling
	m.filling = emptied
	m.at = 0
	signal(m.room)
	m.current.pointAtData()
	m.noteLapse()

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
		m.current.chunks = r.appendIdle(m.current.chunks)
	}
	if !running && len(m.current.chunks) == 0 {
		return orEOF(errs)
	}
	m.current.chunks = append(m.current.chunks, capture.Chunk{Type: capture.Idle})
	return nil
}

// pointAtData points the chunks at the batch's copy of their data. That is
// done last, since the copy moves as it grows.
func (b *batch) pointAtData() {
	data := b.data
	for i := range b.chunks {
		c := &b.chunks[i]
		c.Data = data[:len(c.Data)]
		data = data[len(c.Data):]
	}
}

// appendIdle tells of a stamped pipe's silence, on the pipe's own clock.
func (r *reader) appendIdle(chunks []capture.Chunk) []capture.Chunk {
	if !r.Stamp || !r.last.Known() {
		return chunks
	}
	if r.lapse != nil {
		if time.Since(r.lapse.ended) < maxBacklog {
			return chunks // what the pipe has kept may yet come, and bring the gap
		}
		chunks = r.appendLapse(chunks, r.last)
	}
	quiet := time.Since(r.heardAt)
	now := capture.Time{Nanos: r.last.Nanos + int64(quiet), Clock: r.last.Clock}
	for _, bus := range r.heard {
		if bus.Live && quiet > batchWait {
			chunks = append(chunks, capture.Chunk{Type: capture.Idle, Bus: bus, Time: now})
		}
	}
	return chunks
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
