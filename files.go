package tmclsniff

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/capture/file"
	"github.com/tmclsniff/tmclsniff/internal/input/merge"
	"github.com/tmclsniff/tmclsniff/internal/input/spec"
	"github.com/tmclsniff/tmclsniff/internal/output/record"
	"github.com/tmclsniff/tmclsniff/pcap"
)

// saved is a file, or one of those of a rotated recording.
type saved struct {
	spec.Input
	part pcap.Part
}

// openFiles makes one source of saved inputs.
func (c *Capture) openFiles(inputs []spec.Input, others bool) (capture.Source, error) {
	groups, err := c.group(inputs)
	if err != nil {
		return nil, err
	}
	var sources []capture.Source
	for _, group := range groups {
		namer := c.namer(group[0].Input, others || len(groups) > 1)
		var parts []merge.Part
		for _, f := range group {
			parts = append(parts, merge.Part{Number: f.part.Number, Open: func() (capture.Source, error) { return c.openFile(f.Input, namer) }})
		}
		source := merge.Parts(parts)
		if len(parts) == 1 {
			if source, err = parts[0].Open(); err != nil {
				return nil, errors.Join(err, merge.Files(sources).Close())
			}
		}
		sources = append(sources, source)
	}
	return merge.Files(sources), nil
}

// group puts the files of each rotated recording together, in order. The name
// that was given to -w stands for all of them.
func (c *Capture) group(inputs []spec.Input) ([][]saved, error) {
	var groups [][]saved
	for _, in := range inputs {
		paths := []string{in.Path}
		if _, err := os.Stat(in.Path); err != nil && len(record.Parts(in.Path)) > 0 {
			paths = record.Parts(in.Path)
		}
		for _, in.Path = range paths {
			f := saved{Input: in}
			if in.Kind == spec.File && in.Path != "-" {
				if err := c.inspect(&f); err != nil {
					return nil, err
				}
			}
			at := slices.IndexFunc(groups, func(group []saved) bool {
				return f.part.Set != "" && group[0].part.Set == f.part.Set && group[0].Name == f.Name &&
					!slices.ContainsFunc(group, func(other saved) bool { return other.part == f.part })
			})
			if at < 0 {
				at, groups = len(groups), append(groups, nil)
			}
			groups[at] = append(groups[at], f)
		}
	}
	for _, group := range groups {
		slices.SortFunc(group, func(a, b saved) int { return a.part.Number - b.part.Number })
	}
	return groups, nil
}

// inspect checks that a file can be read, and finds its place in a recording.
func (c *Capture) inspect(in *saved) error {
	path := in.Path
	f, err := os.Open(path)
	if err != nil {
		return explainOpen(path, err)
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return err
	}
	if info.IsDir() {
		return fmt.Errorf("%s: this is a folder\nName the files in it, as in %s", path, filepath.Join(path, "*"))
	}
	c.size, c.paths = c.size+info.Size(), append(c.paths, path)
	r, err := pcap.NewReader(f) // any other file has no part, and damage is reported when it is read
	if in.part = r.Part(); err == nil && in.part.Set == "" {
		if parts := record.Parts(path); len(parts) > 0 {
			c.options.Notice(fmt.Sprintf("%s is a file of its own, and does not stand for the rotated recording that has %s.\nTo read that, name its files.", path, parts[0]))
		}
	}
	return nil
}

func explainOpen(path string, err error) error {
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("%s: there is no such file, port or CAN interface\nCheck the name; `tmclsniff ports` lists the ports", path)
	case errors.Is(err, fs.ErrPermission):
		return fmt.Errorf("%s: permission denied\nMake the file readable for your user", path)
	}
	return err
}

// namer returns the function that names and sets up an input's buses. A lone
// file keeps its own names; among several, each is named after its file.
func (c *Capture) namer(in spec.Input, several bool) func(*capture.Bus) {
	prefix, names := in.Name, map[capture.Bus]string{}
	if prefix == "" && several {
		if prefix = filepath.Base(in.Path); in.Path == "-" {
			prefix = "stdin"
		}
	}
	return func(bus *capture.Bus) {
		name, ok := names[*bus]
		if !ok || in.Kind != spec.File {
			switch name = bus.Name; {
			case prefix != "" && len(names) == 0:
				name = prefix
			case prefix != "":
				name = prefix + ":" + name
			}
			name = c.settings.claim(name)
			names[*bus] = name
		}
		if bus.Name = name; !bus.CAN && c.settings.baud(name) > 0 {
			bus.Baud = c.settings.baud(name)
		}
		bus.Live = in.Kind == spec.Pipe && c.options.LivePipes
	}
}

// fileReads is shared with the goroutine that reads the files.
type fileReads struct {
	bytes   atomic.Int64
	stopped atomic.Bool // so that Close need not wait for the next traffic in a file
}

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
	f := l.file.Load()
	if f == nil {
		var err error
		if f = os.Stdin; l.path != "-" {
			if f, err = os.Open(l.path); err != nil {
				return 0, err
			}
		}
		l.file.Store(f)
	}
	n, err := f.Read(p)
	l.reads.bytes.Add(int64(n))
	return n, err
}

func (l *lazyFile) Close() error {
	if f := l.file.Load(); f != nil && l.path != "-" {
		return f.Close()
	}
	return nil
}

// owning is a source that closes its file.
type owning struct {
	capture.Source
	file io.Closer
}

func (o owning) Close() error { return o.file.Close() }

func (c *Capture) openFile(in spec.Input, namer func(*capture.Bus)) (capture.Source, error) {
	f, shown := &lazyFile{path: in.Path, reads: &c.reads}, in.Path
	if shown == "-" {
		shown = "standard input"
	}
	source, err := file.Open(f, file.Options{
		Path: shown, Format: c.options.From, Reframe: c.options.Reframe, Slow: in.Kind == spec.Pipe, Bus: namer, Notice: c.options.Notice,
	})
	if err != nil {
		return nil, err
	}
	return owning{source, f}, nil
}
