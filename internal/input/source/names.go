package source

import (
	"fmt"
	"maps"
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

// namer names and sets up the buses of a file or pipe, or of the files that are one bus.
type namer struct {
	set    *Set
	input  spec.Input
	prefix string
	buses  []namedBus
}

// namedBus is a bus as its first file described it, and as it was set up.
type namedBus struct{ found, named capture.Bus }

func (s *Set) newNamer(in spec.Input, amongOthers bool) *namer {
	return &namer{set: s, input: in, prefix: busPrefix(in, amongOthers)}
}

// forFile returns the function for the buses of one file, which go on with those of the others.
func (n *namer) forFile(hasOneBus bool) func(*capture.Bus) {
	own := map[capture.Bus]int{} // places in n.buses
	return func(bus *capture.Bus) {
		// Each part of a rotated recording declares the same buses again.
		at, seen := own[*bus]
		if !seen {
			at = n.continued(*bus, slices.Collect(maps.Values(own)), hasOneBus)
		}
		if at < 0 {
			at = len(n.buses)
			n.buses = append(n.buses, namedBus{*bus, n.setUp(*bus)})
		}
		own[*bus] = at
		*bus = n.buses[at].named
	}
}

// continued returns the place of the bus that this one goes on with, or -1. That
// is the one of its name, or else the only one, since formats name buses differently.
func (n *namer) continued(bus capture.Bus, taken []int, isOnlyBus bool) int {
	var alike []int
	for at, earlier := range n.buses {
		if earlier.found.CAN != bus.CAN || slices.Contains(taken, at) {
			continue
		}
		if earlier.found.Name == bus.Name {
			return at
		}
		alike = append(alike, at)
	}
	if isOnlyBus && len(alike) == 1 {
		return alike[0]
	}
	return -1
}

func (n *namer) setUp(bus capture.Bus) capture.Bus {
	s := n.set
	bus.Name = s.names.claim(prefixed(n.prefix, bus.Name, len(n.buses) == 0))
	bus.Live = s.isLivePipe(n.input)
	keepsOwnBaud := bus.CAN || bus.Baud > 0 && s.options.IsDefaultBaud(bus.Name)
	if baud := s.options.Baud(bus.Name); !keepsOwnBaud && baud > 0 {
		bus.Baud = baud
	}
	return bus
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
