package main

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/output/outqueue"
)

const (
	remarkQueue = 1 << 20 // how many bytes a live capture's remarks may fall behind

	progressAfter = time.Second // a shorter job needs no progress line
	progressEvery = 200 * time.Millisecond
	progressWidth = 20 // the columns to blank, to erase it
)

// console is where a command writes: data to stdout, and remarks to stderr.
type console struct {
	stdout, stderr io.Writer
	recording      bool

	lock     sync.Mutex
	queue    *outqueue.Queue // before stderr, once a capture is live
	divert   func(string)    // takes the notices while the dashboard has the screen
	progress time.Time       // when the progress line was last drawn
	drawn    bool            // the progress line is on the screen
}

// neverBlock keeps a stalled terminal from holding up a live capture.
func (c *console) neverBlock() {
	c.lock.Lock()
	defer c.lock.Unlock()
	if c.queue == nil {
		c.queue = outqueue.New(c.stderr, remarkQueue)
	}
}

// remark writes to stderr. If that fails, there is nowhere left to say so.
func (c *console) remark(s string) {
	c.lock.Lock()
	defer c.lock.Unlock()
	if c.drawn {
		s = "\r" + strings.Repeat(" ", progressWidth) + "\r" + s
		c.drawn = false
	}
	switch {
	case c.queue == nil:
		_, _ = io.WriteString(c.stderr, s)
	case !c.queue.Full():
		_, _ = io.WriteString(c.queue, s)
	}
}

// notice shows a hint.
func (c *console) notice(message string) {
	c.lock.Lock()
	divert := c.divert
	c.lock.Unlock()
	if divert != nil {
		divert(text.SafeLines(message))
	} else {
		c.remark("tmclsniff: " + strings.ReplaceAll(text.SafeLines(message), "\n", "\n  ") + "\n")
	}
}

func (c *console) divertNotices(to func(string)) {
	c.lock.Lock()
	defer c.lock.Unlock()
	c.divert = to
}

// fail shows an error. Its first line is the cause, and the rest the next step.
func (c *console) fail(err error) {
	c.notice(strings.TrimSpace(strings.ReplaceAll(err.Error(), "\t", "  ")))
}

// showProgress draws a line on a terminal, once a job has taken a while.
func (c *console) showProgress(share float64) {
	if c.progress.IsZero() {
		c.progress = time.Now().Add(progressAfter)
		return
	}
	due := share > 0 && time.Since(c.progress) > progressEvery
	if !due || !isTerminal(c.stderr) {
		return
	}
	c.remark(fmt.Sprintf("reading: %3.0f%%", 100*share))
	c.lock.Lock()
	defer c.lock.Unlock()
	c.progress = time.Now()
	c.drawn = true
}

// eraseProgress relies on each remark's doing so first.
func (c *console) eraseProgress() { c.remark("") }

// expired is a closed channel: a reason not to wait.
var expired = func() chan struct{} {
	c := make(chan struct{})
	close(c)
	return c
}()

func (c *console) drain() {
	if c.queue != nil {
		_ = c.queue.Drain(expired) // as in remark
	}
}

// print writes a report to stdout.
func (c *console) print(s string) error {
	if _, err := io.WriteString(c.stdout, s); err != nil {
		return fmt.Errorf("cannot write the output: %w", err)
	}
	return nil
}
