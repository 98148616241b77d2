package source

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"sync/atomic"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/capture/file"
	"github.com/tmclsniff/tmclsniff/internal/input/merge"
	"github.com/tmclsniff/tmclsniff/internal/input/spec"
)

// pass says where the news goes from one reading of a file.
type pass struct {
	bus    func(*capture.Bus)
	notice func(string)
	reads  *fileReads
}

// reading returns the pass whose chunks are decoded.
func (s *Set) reading(namer func(*capture.Bus)) pass {
	return pass{bus: namer, notice: s.options.Notice, reads: &s.reads}
}

// openFile makes a source of one file or pipe.
func (s *Set) openFile(in spec.Input, p pass) (merge.Rotated, error) {
	shownPath, isSlow := in.Path, in.Kind == spec.Pipe
	var f io.ReadCloser = &lazyFile{path: in.Path, reads: p.reads}
	switch {
	case in.Path == spec.Stdin && s.options.Reader != nil:
		// Unless it is live, it gets the look ahead that a file does, and so the same rows.
		shownPath, isSlow = "the reader", s.options.LivePipes
		f = lentReader{s.options.Reader, p.reads}
	case in.Path == spec.Stdin:
		shownPath = "standard input"
	}
	source, err := file.Open(f, file.Options{
		Path:    shownPath,
		Format:  s.options.Format,
		Reframe: s.options.Reframe,
		Slow:    isSlow,
		Choose:  s.channels.chooser(),
		Bus:     p.bus,
		Notice:  p.notice,
	})
	if err != nil {
		return nil, err
	}
	return owning{source.(merge.Rotated), f}, nil
}

// owning is a source that closes its file.
type owning struct {
	merge.Rotated
	file io.Closer
}

func (o owning) Close() error { return errors.Join(o.Rotated.Close(), o.file.Close()) }

// fileReads is shared with the goroutine that reads the files.
type fileReads struct {
	bytes   atomic.Int64
	stopped atomic.Bool // so that Close need not wait for the next traffic in a file
}

// lentReader is a caller's reader, which stays open.
type lentReader struct {
	reader io.Reader
	reads  *fileReads
}

func (l lentReader) Read(p []byte) (int, error) {
	if l.reads.stopped.Load() {
		return 0, fs.ErrClosed
	}
	return l.reader.Read(p)
}

func (lentReader) Close() error { return nil }

// lazyFile opens its file at the first read, since opening a named pipe blocks.
type lazyFile struct {
	path  string
	file  atomic.Pointer[os.File]
	reads *fileReads
}

func (l *lazyFile) Read(p []byte) (int, error) {
	if l.reads.stopped.Load() {
		return 0, fs.ErrClosed
	}
	if l.file.Load() == nil {
		f, err := l.open()
		if err != nil {
			return 0, err
		}
		l.file.Store(f)
	}
	n, err := l.file.Load().Read(p)
	l.reads.bytes.Add(int64(n))
	return n, err
}

func (l *lazyFile) open() (*os.File, error) {
	if l.path == spec.Stdin {
		return os.Stdin, nil
	}
	return os.Open(l.path)
}

func (l *lazyFile) Close() error {
	f := l.file.Load()
	if f == nil || l.path == spec.Stdin {
		return nil
	}
	return f.Close()
}
