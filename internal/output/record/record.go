// Package record writes a recording to disk: to one file or in rotation, whole
// or only around the rows that matter.
package record

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"syscall"
	"time"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/export"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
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
	Live         bool                      // packets must not wait for the next
	Findings     func() []findings.Finding // what is wrong so far; nil stores no messages

	RotateSize int64
	RotateTime time.Duration
	Keep       int // files, or 0 for all

	Triggered     bool // keep only what is near a call of Fire
	Before, After time.Duration
	Notice        func(string)
}

// flushEvery bounds what a crash can lose, together with the reply timeout.
const flushEvery = 100 * time.Millisecond

// setNameLength is how many random characters tell the parts of one recording from others.
const setNameLength = 12

// maxEarlyGaps bounds the memory of a source that only ever fails. More would tell nothing new.
const maxEarlyGaps = 1000

// Recorder takes the row of every frame.
type Recorder struct {
	options Options
	packer  export.Packer
	trigger *trigger // nil if everything is kept
	awaited int64    // the latest reply that a packed request waits for

	earlyGaps []earlyGap

	path    string
	file    *os.File // nil for standard output
	writer  *writer  // nil while an earlier recording is still in its place
	remarks remarks
	part    pcap.Part
	packets int // in this file
	began   int64
	flushed time.Time
	err     error
}

// earlyGap is a gap before any traffic, which is no reason to replace a recording.
type earlyGap struct {
	packet pcap.Packet
	frame  int64
}

// New creates the first file. If that replaces a recording, it waits for the first traffic.
func New(options Options) (*Recorder, error) {
	r := &Recorder{options: options, packer: export.Packer{ReplyTimeout: options.ReplyTimeout}}
	r.remarks.report = options.Findings
	if options.Triggered {
		r.trigger = &trigger{Recorder: r}
	}
	if options.rotates() {
		r.part.Set = rand.Text()[:setNameLength]
	}
	earlier, err := options.earlier()
	switch {
	case err != nil:
		return nil, err
	case len(earlier) > 0:
		return r, options.checkWritable()
	}
	return r, r.create()
}

// HasBegun reports whether the files at the recording's name are this recording's.
func (r *Recorder) HasBegun() bool { return r.writer != nil }

// replaceEarlier begins the recording in the place of an earlier one.
func (r *Recorder) replaceEarlier() error {
	if r.err == nil {
		r.err = r.options.removeEarlier()
	}
	if r.err != nil {
		return r.err
	}
	err := r.create()
	for i := 0; i < len(r.earlyGaps) && err == nil; i++ {
		err = r.put(&r.earlyGaps[i].packet, r.earlyGaps[i].frame)
	}
	r.earlyGaps = nil
	return err
}

// create begins the next file.
func (r *Recorder) create() (err error) {
	r.packets = 0
	r.path = r.options.Path
	ifPresent := os.O_TRUNC
	if r.part.Set != "" {
		ifPresent = os.O_EXCL // the way was cleared, so such a file is somebody else's
		r.part.Number++
		r.path = rotation.PartPath(r.path, r.part.Number)
	}
	var out output = stream{r.options.Stdout}
	if r.path != "-" {
		r.file, err = os.OpenFile(r.path, os.O_WRONLY|os.O_CREATE|ifPresent, 0o666)
		if err != nil {
			r.err = cannotRecord(err)
			return r.err
		}
		out = outputTo(r.file)
	}
	r.remarks.beginFile()
	r.writer, err = newWriter(out, r.part, &r.remarks)
	if err != nil {
		return err
	}
	if err := r.removeOldest(); err != nil {
		return err
	}
	return r.check(r.writer.flush())
}

// removeOldest removes the part that the newest makes one too many.
func (r *Recorder) removeOldest() error {
	oldest := r.part.Number - r.options.Keep
	if r.options.Keep <= 0 || oldest <= 0 {
		return nil
	}
	path := rotation.PartPath(r.options.Path, oldest)
	if rotation.SetOf(path) != r.part.Set { // it is gone, or another file has taken its name
		return nil
	}
	return os.Remove(path)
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
	return r.write(r.packer.Pack(row), row.N, mayRotate)
}

func (r *Recorder) write(p *pcap.Packet, frame int64, mayRotate bool) error {
	if mayRotate && r.err == nil && r.HasBegun() && r.isFull(p.Nanos) {
		if err := r.finish(); err != nil {
			return err
		}
		if err := r.create(); err != nil {
			return err
		}
	}
	err := r.put(p, frame)
	r.packets++
	if r.packets == 1 {
		r.began = p.Nanos
	}
	return err
}

// put adds a packet to the present file.
func (r *Recorder) put(p *pcap.Packet, frame int64) error {
	switch {
	case r.HasBegun():
	case p.Record.Kind == decode.Gap.String():
		r.holdGap(*p, frame)
		return nil
	default:
		if err := r.replaceEarlier(); err != nil {
			return err
		}
	}
	return r.check(r.writer.Write(p, frame))
}

func (r *Recorder) holdGap(p pcap.Packet, frame int64) {
	if len(r.earlyGaps) < maxEarlyGaps {
		p.Data, p.Record = bytes.Clone(p.Data), new(*p.Record)
		r.earlyGaps = append(r.earlyGaps, earlyGap{p, frame})
	}
}

// isFull reports whether a packet with this time belongs in the next file.
func (r *Recorder) isFull(nanos int64) bool {
	o := &r.options
	isLarge := o.RotateSize > 0 && r.writer.hasReached(o.RotateSize)
	isOld := o.RotateTime > 0 && time.Duration(nanos-r.began) >= o.RotateTime
	return r.packets > 0 && (isLarge || isOld)
}

// Tick passes what is buffered on to the system, if it is time.
func (r *Recorder) Tick() error {
	if !r.HasBegun() || time.Since(r.flushed) < flushEvery {
		return nil
	}
	r.flushed = time.Now()
	if !r.options.Live {
		return r.check(r.writer.flush())
	}
	r.remarks.tick()
	return r.check(r.writer.flushLive())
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
	if r.writer.mend() == nil {
		remedy += ". The file holds all up to here, and opens"
	}
	r.err = fmt.Errorf("the recording stopped: %w\n%s", err, remedy)
	return r.err
}

func (r *Recorder) finish() error {
	if !r.HasBegun() {
		return r.err
	}
	err := r.check(r.writer.close())
	if r.file != nil {
		err = cmp.Or(err, r.file.Close())
	}
	return err
}

// Close completes the recording. It does not repeat an error that was returned before.
func (r *Recorder) Close() error {
	if r.err != nil {
		_ = r.finish() // it would only repeat r.err
		return nil
	}
	var err error
	if r.trigger != nil {
		err = r.trigger.close()
	}
	if !r.HasBegun() {
		r.options.Notice("There was nothing to record, so the earlier " + r.options.Path + " is left as it was.")
		return err
	}
	if err == nil {
		err = r.check(r.writer.conclude())
	}
	return cmp.Or(err, r.finish())
}
