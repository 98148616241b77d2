// Package record writes a recording to disk: to one file or in rotation, whole
// or only around the rows that matter.
package record

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"syscall"
	"time"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/export"
	"github.com/tmclsniff/tmclsniff/internal/base/rotation"
	"github.com/tmclsniff/tmclsniff/pcap"
)

// Options says where and what to record.
type Options struct {
	Path         string // "-" for Stdout
	Stdout       io.Writer
	Force        bool
	Inputs       []string // files that must never be overwritten
	ReplyTimeout time.Duration

	RotateSize int64
	RotateTime time.Duration
	Keep       int // files, or 0 for all

	Triggered     bool // keep only what is near a call of Fire
	Before, After time.Duration
	Notice        func(string)
}

// flushEvery bounds what a crash can lose, together with the reply timeout.
const flushEvery = 100 * time.Millisecond

// Recorder takes the row of every frame.
type Recorder struct {
	options Options
	packer  export.Packer
	trigger *trigger // nil if everything is kept
	awaited int64    // the latest reply that a packed request waits for

	path    string
	file    *os.File // nil for standard output
	writer  *pcap.Writer
	part    pcap.Part
	packets int // in this file
	began   int64
	flushed time.Time
	err     error
}

// New creates the first file.
func New(options Options) (*Recorder, error) {
	r := &Recorder{options: options, packer: export.Packer{ReplyTimeout: options.ReplyTimeout}}
	if options.Triggered {
		r.trigger = &trigger{Recorder: r}
	}
	err := options.checkOverwrite(options.Path)
	if err == nil && (options.RotateSize > 0 || options.RotateTime > 0) {
		r.part.Set, err = rand.Text()[:12], options.removeEarlier()
	}
	if err != nil {
		return nil, err
	}
	return r, r.create()
}

func (r *Recorder) create() (err error) {
	out := r.options.Stdout
	if r.path, r.packets = r.options.Path, 0; r.part.Set != "" {
		r.part.Number++
		r.path = rotation.PartPath(r.path, r.part.Number)
	}
	if r.path != "-" {
		if r.file, err = os.OpenFile(r.path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666); err != nil {
			r.err = fmt.Errorf("cannot record: %w\nName a file in a folder that exists and that you may write to", err)
			return r.err
		}
		out = r.file
	}
	if r.writer, err = pcap.NewWriter(out, r.part); err != nil {
		return err
	}
	if old := r.part.Number - r.options.Keep; r.options.Keep > 0 && old > 0 {
		if err := os.Remove(rotation.PartPath(r.options.Path, old)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return r.check(r.writer.Flush())
}

// Add records one frame's row.
func (r *Recorder) Add(row *dissect.Row) error {
	// A new file must not part a request from its reply.
	mayRotate := row.N > r.awaited
	if row.Reply != nil {
		r.awaited = max(r.awaited, row.Reply.N)
	}
	if r.trigger != nil {
		return r.trigger.add(row, r.packer.Pack(row), mayRotate)
	}
	return r.write(r.packer.Pack(row), mayRotate)
}

func (r *Recorder) write(p *pcap.Packet, mayRotate bool) error {
	o := &r.options
	if mayRotate && r.packets > 0 && r.err == nil &&
		(o.RotateSize > 0 && r.writer.Size() >= o.RotateSize || o.RotateTime > 0 && time.Duration(p.Nanos-r.began) >= o.RotateTime) {
		if err := r.finish(); err != nil {
			return err
		}
		if err := r.create(); err != nil {
			return err
		}
	}
	if r.packets++; r.packets == 1 {
		r.began = p.Nanos
	}
	return r.check(r.writer.Write(p))
}

// Tick passes what is buffered on to the system, if it is time.
func (r *Recorder) Tick() error {
	if time.Since(r.flushed) < flushEvery {
		return nil
	}
	r.flushed = time.Now()
	return r.check(r.writer.Flush())
}

// check cuts a file back to its last whole packet after a failed write.
func (r *Recorder) check(err error) error {
	if err == nil || r.err != nil {
		return r.err
	}
	remedy := "Check the disk"
	switch {
	case r.file == nil:
		r.err = fmt.Errorf("the recording stopped: %w", err)
		return r.err
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EFBIG), errors.Is(err, syscall.EDQUOT):
		remedy = "The disk is full, or the file at its limit. Make room, or bound the space with --rotate-size and --keep"
	}
	if r.file.Truncate(r.writer.Size()) == nil {
		remedy += ". The file holds all up to here, and opens"
	}
	r.err = fmt.Errorf("the recording stopped: %w\n%s", err, remedy)
	return r.err
}

func (r *Recorder) finish() error {
	err := r.check(r.writer.Close())
	if r.file != nil {
		if closeErr := r.file.Close(); err == nil {
			err = closeErr
		}
	}
	return err
}

// Close completes the recording. It does not repeat an error that was returned before.
func (r *Recorder) Close() error {
	failed := r.err != nil
	var err error
	if r.trigger != nil && !failed {
		err = r.trigger.close()
	}
	if closeErr := r.finish(); err == nil && !failed {
		err = closeErr
	}
	return err
}
