package merge

import (
	"os"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

const (
	// watchEvery is how often we make sure that we are running.
	watchEvery = 20 * time.Millisecond
	// A time without running is a lapse from shortLapse on if a signal stopped us,
	// and from longLapse on whatever did. Less is usual on a busy computer.
	shortLapse = 2 * watchEvery
	longLapse  = 400 * time.Millisecond
	// signalWait is how long the news of that signal may take to reach us.
	signalWait = 20 * time.Millisecond

	// What the system kept during a lapse is read within backlogWait, and for as
	// much longer as reads come back full, up to maxBacklog.
	backlogWait = 30 * time.Millisecond
	maxBacklog  = 250 * time.Millisecond
	fullRead    = 4000 // bytes
)

// lapse is a time in which this process did not run.
type lapse struct {
	reason string
	middle int64 // on the wall clock
	ended  time.Time
}

// watch notices lapses by the time between two looks.
type watch struct {
	looked    time.Time // for its monotonic clock, which stands still while the computer sleeps
	wall      int64     // at that look
	continued chan os.Signal
}

func newWatch() *watch {
	now := time.Now()
	return &watch{looked: now, wall: now.UnixNano(), continued: make(chan os.Signal, 1)}
}

// look returns the lapse since the last look, or nil.
func (w *watch) look() *lapse {
	now := time.Now()
	awake := now.Sub(w.looked)
	passed := time.Duration(now.UnixNano() - w.wall)
	middle := w.wall + int64(passed/2)
	w.looked, w.wall = now, now.UnixNano()

	wasStopped := w.wasContinued(awake)
	var reason string
	switch {
	case passed-awake >= longLapse:
		reason = "the computer was suspended for " + text.Span(passed-awake) + ", or its clock was set forward"
	case awake >= shortLapse && wasStopped:
		reason = "tmclsniff was stopped for " + text.Span(awake) + ", as by Ctrl-Z or SIGSTOP"
	case awake >= longLapse:
		reason = "tmclsniff did not run for " + text.Span(awake) + ": it was stopped, or the computer was suspended or overloaded"
	default:
		return nil
	}
	return &lapse{reason: reason, middle: middle, ended: now}
}

// wasContinued reports whether the signal that ends a stop has come since the last look.
func (w *watch) wasContinued(awake time.Duration) bool {
	if awake < shortLapse && len(w.continued) == 0 {
		return false
	}
	select {
	case <-w.continued:
		return true
	case <-time.After(signalWait):
		w.looked = w.looked.Add(signalWait) // this wait is no lapse
		w.wall += int64(signalWait)
		return false
	}
}

// keepWatch looks often, since the readers and the output may all be waiting.
func (m *live) keepWatch() {
	defer notifyOnContinue(m.watch.continued)()
	for range time.Tick(watchEvery) {
		m.lock.Lock()
		m.noteLapse()
		isClosed := m.closed
		m.lock.Unlock()
		if isClosed {
			return
		}
	}
}

// noteLapse is called with the lock held, before any time is passed on.
func (m *live) noteLapse() {
	if m.watch == nil {
		return
	}
	found := m.watch.look()
	for _, r := range m.readers {
		if found != nil && r.isLive() && r.lapse == nil {
			r.lapse = found
		}
	}
}

// passLapse appends the gaps that are due before c, which has the time of its read.
// The bytes that waited during the lapse get the gap's own time, which marks
// them as having come at some time before it.
func (r *reader) passLapse(chunks []capture.Chunk, c *capture.Chunk) []capture.Chunk {
	if r.lapse != nil && c.Time.Nanos > r.lapse.middle {
		chunks = r.appendLapse(chunks, c.Time)
		r.resumed = c.Time
		r.backlogEnds = c.Time.Nanos + int64(backlogWait)
	}
	if !r.resumed.Known() || c.Time.Nanos < r.resumed.Nanos {
		return chunks
	}
	if c.Time.Nanos < r.backlogEnds && len(c.Data) >= fullRead {
		r.backlogEnds = min(c.Time.Nanos+int64(backlogWait), r.resumed.Nanos+int64(maxBacklog))
	}
	// After the backlog the times catch up by degrees. A leap would part a request from its reply.
	const catchUpSpeed = 2
	caughtUp := r.resumed.Nanos + catchUpSpeed*max(0, c.Time.Nanos-r.backlogEnds)
	c.Time.Nanos = min(c.Time.Nanos, caughtUp)
	return chunks
}

// appendLapse appends a gap for each of the reader's buses.
func (r *reader) appendLapse(chunks []capture.Chunk, at capture.Time) []capture.Chunk {
	for _, bus := range r.heard {
		chunks = append(chunks, capture.Chunk{Type: capture.Gap, Bus: bus, Time: at, Reason: r.lapse.reason})
	}
	r.lapse = nil
	return chunks
}
