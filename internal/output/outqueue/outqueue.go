// Package outqueue puts a bounded queue before an output that may stall, such
// as a terminal after Ctrl-S, so that a live capture never waits for it.
package outqueue

import (
	"bytes"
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
			q.size -= len(piece)
			q.err = err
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
	q.waiting = append(q.waiting, bytes.Clone(p))
	q.size += len(p)
	select {
	case q.wake <- struct{}{}:
	default: // the pump is due to wake already
	}
	return len(p), nil
}

// Drain waits until all is written. Once hurry is closed, it gives up after a
// second without progress.
func (q *Queue) Drain(hurry <-chan struct{}) error {
	const (
		checkEvery = 2 * time.Millisecond
		patience   = time.Second
	)
	lastSize := 0
	var progressed time.Time
	for {
		size, err := q.state()
		if size == 0 || err != nil {
			return err
		}
		if size != lastSize {
			lastSize = size
			progressed = time.Now()
		}
		select {
		case <-hurry:
			if time.Since(progressed) > patience {
				return ErrStalled
			}
		default:
		}
		time.Sleep(checkEvery)
	}
}
