package source

import (
	"fmt"
	"path/filepath"
	"slices"
	"sync"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/input/spec"
)

// busNames keeps the names of buses apart.
type busNames struct {
	lock  sync.Mutex // a pipe's buses are named in its own goroutine
	taken []string
}

// claim returns name, with a number if another bus has it.
func (b *busNames) claim(name string) string {
	b.lock.Lock()
	defer b.lock.Unlock()
	name = text.Safe(name)
	unique := name
	for n := 2; slices.Contains(b.taken, unique); n++ {
		unique = fmt.Sprintf("%s#%d", name, n)
	}
	b.taken = append(b.taken, unique)
	return unique
}

func (b *busNames) all() []string {
	b.lock.Lock()
	defer b.lock.Unlock()
	return slices.Clone(b.taken)
}

// namer returns the function that names and sets up the buses of a file or pipe.
func (s *Set) namer(in spec.Input, amongOthers bool) func(*capture.Bus) {
	prefix := busPrefix(in, amongOthers)
	given := map[capture.Bus]string{}
	return func(bus *capture.Bus) {
		// Each part of a rotated recording declares the same buses again.
		name, seen := given[*bus]
		if !seen || in.Kind != spec.File {
			name = s.names.claim(prefixed(prefix, bus.Name, len(given) == 0))
			given[*bus] = name
		}
		bus.Name = name
		bus.Live = s.isLivePipe(in)
		baud := s.options.Baud(name)
		if !bus.CAN && baud > 0 {
			bus.Baud = baud
		}
	}
}

// busPrefix returns what an input's buses are named after. A lone file keeps
// its own names; among several, each is named after its file.
func busPrefix(in spec.Input, amongOthers bool) string {
	switch {
	case in.Name != "" || !amongOthers:
		return in.Name
	case in.Path == spec.Stdin:
		return "stdin"
	default:
		return filepath.Base(in.Path)
	}
}

// prefixed gives an input's first bus the bare prefix, as most have only one.
func prefixed(prefix, name string, isFirst bool) string {
	switch {
	case prefix == "":
		return name
	case isFirst:
		return prefix
	default:
		return prefix + ":" + name
	}
}
