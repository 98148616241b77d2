// Package merge makes one source of several.
package merge

import (
	"errors"
	"io"
	"slices"

	"github.com/tmclsniff/tmclsniff/capture"
)

// member is a source, with the buses that it has brought so far.
type member struct {
	capture.Source
	buses []*capture.Bus
	ended bool
	err   error
}

// next is Next, but gives an End chunk for each bus before it returns false.
func (m *member) next(c *capture.Chunk) bool {
	if !m.ended {
		err := m.Next(c)
		if err == nil {
			if c.Bus != nil && !slices.Contains(m.buses, c.Bus) {
				m.buses = append(m.buses, c.Bus)
			}
			return true
		}
		if m.ended = true; err != io.EOF {
			m.err = err
		}
	}
	if len(m.buses) == 0 {
		return false
	}
	*c, m.buses = capture.Chunk{Type: capture.End, Bus: m.buses[0]}, m.buses[1:]
	return true
}

type file struct {
	member
	head   capture.Chunk
	has    bool
	origin capture.Time
}

type files struct {
	list  []*file
	taken []*file // those whose head needs to be read
}

// Files merges saved inputs in the order of their times. Those that count
// from their own start all begin at 0, and those with no times come last. If
// one fails, the others are still read, and the error comes at the end.
func Files(sources []capture.Source) capture.Source {
	if len(sources) == 1 {
		return sources[0]
	}
	m := new(files)
	for _, s := range sources {
		m.list = append(m.list, &file{member: member{Source: s}})
	}
	m.taken = slices.Clone(m.list)
	return m
}

func (m *files) Next(c *capture.Chunk) error {
	for _, f := range m.taken {
		if f.has = f.next(&f.head); f.has && f.head.Time.Clock == capture.Relative {
			if !f.origin.Known() {
				f.origin = f.head.Time
			}
			f.head.Time.Nanos -= f.origin.Nanos
		}
	}
	var first *file
	var errs []error
	for _, f := range m.list {
		if f.has && (first == nil || before(&f.head, &first.head)) {
			first = f
		}
	}
	if m.taken = m.taken[:0]; first != nil {
		*c, m.taken = first.head, append(m.taken, first)
		return nil
	}
	for _, f := range m.list {
		errs = append(errs, f.err)
	}
	return orEOF(errs)
}

func orEOF(errs []error) error {
	if err := errors.Join(errs...); err != nil {
		return err
	}
	return io.EOF
}

func before(a, b *capture.Chunk) bool {
	if a.Type == capture.End || b.Type == capture.End {
		return b.Type != capture.End
	}
	return a.Time.Clock > b.Time.Clock || a.Time.Clock == b.Time.Clock && a.Time.Nanos < b.Time.Nanos
}

func (m *files) Close() (err error) {
	for _, f := range m.list {
		err = errors.Join(err, f.Close())
	}
	return err
}
