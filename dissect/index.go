package dissect

import (
	"strconv"
	"strings"
	"sync"
)

// entry is what is needed to find or guess a built-in model without parsing
// its YAML. Its Model has no parameters.
type entry struct {
	Model
	has numbers
}

// numbers is a set of axis parameters, then of global ones in banks 0 to 3.
type numbers [(4096 + 4*256) / 64]uint64

// place returns a parameter's place in a set of numbers, or -1.
func place(space Space, bank, number int) int {
	switch {
	case space == Axis:
		return number
	case space == Global && bank < 4:
		return 4096 + 256*bank + number
	}
	return -1
}

func (n *numbers) add(place int)           { n[place/64] |= 1 << (place % 64) }
func (n *numbers) contains(place int) bool { return n[place/64]>>(place%64)&1 != 0 }

// index lists the built-in models, the most typical first. `go generate`
// writes its file from the YAML, and a test checks that the two agree.
//
//go:generate go test -run TestIndex -update
var index = sync.OnceValue(func() []*entry {
	data, _ := files.ReadFile("modules/index.tsv") // embedded, so it is there
	number := func(s string) int {
		n, _ := strconv.Atoi(s) // generated, so it is one
		return n
	}
	var entries []*entry
	for line := range strings.Lines(string(data)) {
		if line[0] == '#' {
			continue
		}
		cells := strings.Split(line, "\t")
		e := &entry{Model: Model{
			Name: cells[0], aliases: strings.Fields(cells[1]), VersionStrings: strings.Fields(cells[2]),
			Motors: number(cells[4]), IndexBits: number(cells[5]),
		}}
		for _, s := range strings.Fields(cells[3]) {
			e.ModuleNumbers = append(e.ModuleNumbers, number(s))
		}
		for _, span := range strings.Fields(cells[6]) {
			first, last, _ := strings.Cut(span, "-")
			for place, end := number(first), number(last); place <= end; place++ {
				e.has.add(place)
			}
		}
		entries = append(entries, e)
	}
	return entries
})
