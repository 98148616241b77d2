// Package outqueue puts a bounded queue before an output that may stall, such
// as a terminal after Ctrl-S, so that a live capture never waits for it.
package outqueue

import (
	"errors"
	"io"
	"sync"
	"time"
)

// ErrStalled means that the output did not take all that was written.
var ErrStalled = errors.New("the output is not being read")

// Queue is a writer that never blocks.
type Queue struct {
	out   io.Writer
	limit int
	wake  chan struct{}

	lock    sync.Mutex
	waiting [][]byte
	size    int // of waiting, and of what is being written
	err     error
}

// New returns a queue that holds about limit bytes.
func New(out io.Writer, limit int) *Queue {
	q := &Queue{out: out, limit: limit, wake: make(chan struct{}, 1)}
	go q.pump()
	return q
}

func (q *Queue) pump() {
	for range q.wake {
		q.lock.Lock()
		for len(q.waiting) > 0 && q.err == nil {
			piece := q.waiting[0]
			q.waiting = q.waiting[1:]
			q.lock.Unlock()
			_, err := q.out.Write(piece)
			q.lock.Lock()
			q.size, q.err = q.size-len(piece), err
		}
		q.lock.Unlock()
	}
}

func (q *Queue) state() (int, error) {
	q.lock.Lock()
	defer q.lock.Unlock()
	return q.size, q.err
}

// Full reports whether the limit is reached. Write still takes more, so that
// the caller can stop at the end of a row.
func (q *Queue) Full() bool {
	size, _ := q.state()
	return size >= q.limit
}

// Write queues p. It returns the error of an earlier write, if one failed.
func (q *Queue) Write(p []byte) (int, error) {
	q.lock.Lock()
	defer q.lock.Unlock()
	if q.err != nil {
		return 0, q.err
	}
	q.waiting, q.size = append(q.waiting, append([]byte(nil), p...)), q.size+len(p)
	select {
	case q.wake <- struct{}{}:
	default:
	}
	return len(p), nil
}

// Drain waits until all is written. Once hurry is closed, it gives up after a
// second without progress.
func (q *Queue) Drain(hurry <-chan struct{}) error {
	for last, since := -1, time.Now(); ; time.Sleep(2 * time.Millisecond) {
		size, err := q.state()
		if size == 0 || err != nil {
			return err
		}
		if size != last {
			last, since = size, time.Now()
		}
		select {
		case <-hurry:
			if time.Since(since) > time.Second {
				return ErrStalled
			}
		default:
		}
	}
}
