package findings

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis/health"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// Unchecked is something that a capture gave no means to judge.
type Unchecked struct {
	Bus     string `json:"bus"`
	Address *int   `json:"address,omitempty"` // nil if it concerns the whole bus
	What    string `json:"what"`
	Why     string `json:"why"`
}

// Coverage gathers what was not checked on one bus.
type Coverage struct {
	*health.Bus
	list []Unchecked
}

// Lacks notes something that could not be judged at a module, or for nil on the whole bus.
func (c *Coverage) Lacks(m *machine.Module, what, why string) {
	u := Unchecked{Bus: c.Name, What: what, Why: why}
	if m != nil {
		u.Address = new(m.Address)
	}
	c.list = append(c.list, u)
}

func (u Unchecked) address() int {
	if u.Address == nil {
		return decode.None
	}
	return *u.Address
}

// Unchecked lists what the findings so far cannot speak for.
func (e *Engine) Unchecked() []Unchecked {
	list := []Unchecked{}
	unconfirmed := e.Unconfirmed()
	for _, described := range e.machine.Buses {
		list = append(list, e.bus(described).leftOut(unconfirmed)...)
	}
	for _, b := range e.health.Buses {
		c := &Coverage{Bus: b}
		for _, add := range e.bus(b.Bus).coverageHandlers {
			add(c)
		}
		slices.SortStableFunc(c.list, func(x, y Unchecked) int { return cmp.Compare(x.address(), y.address()) })
		list = append(list, c.list...)
	}
	return list
}

// leftOut tells of the traffic that a cut or a window lacks, whose effects may last into it.
func (b *Bus) leftOut(unconfirmed []string) (list []Unchecked) {
	add := func(what, why string) { list = append(list, Unchecked{Bus: b.Name, What: what, Why: why}) }
	if len(unconfirmed) > 0 && b.scope.wasCut {
		add(text.List(unconfirmed, "and"), "the recording is marked with that, but the evidence was cut away")
	}
	if b.scope.beginsCut && b.Traffic.Frames > 0 {
		add("any move that was under way at the start", "its order was cut away; record from further back to judge it")
	}
	if codes := b.scope.earlierCodes; len(codes) > 0 {
		add(fmt.Sprint("the traffic before frame ", b.engine.firstFrame), "--since left it out; it shows "+text.List(codes, "and"))
	}
	return list
}
