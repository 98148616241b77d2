package source

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/input/spec"
)

// mostListed limits the channels in a message, since a trace may have thousands.
const mostListed = 64

// channels is what --channel chooses, and what the files have to choose from.
type channels struct {
	chosen []string

	lock    sync.Mutex // a pipe is read in its own goroutine
	matched []string
	others  []string
}

func (c *channels) checkInputs(inputs []spec.Input) error {
	isSaved := func(in spec.Input) bool { return !in.Live() }
	if len(c.chosen) > 0 && !slices.ContainsFunc(inputs, isSaved) {
		return errors.New("--channel chooses within a file, and these inputs are live\nName just the ports that you want")
	}
	return nil
}

// chooser returns nil if the user has not chosen.
func (c *channels) chooser() func(name string) bool {
	if len(c.chosen) == 0 {
		return nil
	}
	return func(name string) bool {
		c.lock.Lock()
		defer c.lock.Unlock()
		isChosen := slices.Contains(c.chosen, name)
		switch {
		case isChosen && !slices.Contains(c.matched, name):
			c.matched = append(c.matched, name)
		case !isChosen && len(c.others) < mostListed && !slices.Contains(c.others, name):
			c.others = append(c.others, name)
		}
		return isChosen
	}
}

// unmatched reports a name that no input had.
func (c *channels) unmatched() error {
	c.lock.Lock()
	defer c.lock.Unlock()
	at := slices.IndexFunc(c.chosen, func(name string) bool { return !slices.Contains(c.matched, name) })
	if at < 0 {
		return nil
	}
	all := slices.Sorted(slices.Values(slices.Concat(c.matched, c.others)))
	if len(all) == 0 {
		return fmt.Errorf("--channel %s: the input has no channel with any traffic\nCheck that it is the right file", c.chosen[at])
	}
	return fmt.Errorf("--channel %s: the input has no such channel\nChoose from %s", c.chosen[at], text.List(all, "and"))
}
