package main

import (
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/output/outqueue"
)

// console is where a command writes: data to stdout, and remarks to stderr.
type console struct {
	stdout, stderr io.Writer
	recording      bool

	lock     sync.Mutex
	queue    *outqueue.Queue // before stderr, once a capture is live
	divert   func(string)    // takes the notices while the dashboard has the screen
	progress time.Time       // when the progress line was last drawn
	drawn    bool
}

// terminalWidth returns 0 if w is not a terminal.
func terminalWidth(w io.Writer) int {
	f, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(f.Fd())) {
		return 0
	}
	if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 0 {
		return width
	}
	return 80
}

// width returns the columns for a table, or 0 if there is no limit.
func (c *console) width() int {
	if width := terminalWidth(c.stdout); width > 0 {
		return width
	}
	columns, _ := strconv.Atoi(os.Getenv("COLUMNS"))
	return max(columns, 0)
}

func (c *console) colour() bool {
	return terminalWidth(c.stdout) > 0 && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && enableColour(c.stdout)
}

// neverBlock keeps a stalled terminal from holding up a live capture.
func (c *console) neverBlock() {
	c.lock.Lock()
	defer c.lock.Unlock()
	if c.queue == nil {
		c.queue = outqueue.New(c.stderr, 1<<20)
	}
}

// remark writes to stderr. If that fails, there is nowhere left to say so.
func (c *console) remark(s string) {
	c.lock.Lock()
	defer c.lock.Unlock()
	if c.drawn {
		s, c.drawn = "\r"+strings.Repeat(" ", 20)+"\r"+s, false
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

// showProgress draws a line on a terminal, once a job has taken a second.
func (c *console) showProgress(share float64) {
	switch {
	case c.progress.IsZero():
		c.progress = time.Now().Add(time.Second)
	case share > 0 && time.Since(c.progress) > 200*time.Millisecond && terminalWidth(c.stderr) > 0:
		c.remark(fmt.Sprintf("reading: %3.0f%%", 100*share))
		c.lock.Lock()
		c.progress, c.drawn = time.Now(), true
		c.lock.Unlock()
	}
}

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
