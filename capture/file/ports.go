package file

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// port is a descriptor, a USB device or the like, in a file that holds all that
// a host talked to. It may be a terminal with a password on it, so it becomes a
// bus only once it has shown TMCL, or if the user chose it.
type port struct {
	name     string
	isDevice bool       // it is known to be no terminal, pipe or socket
	namesake func() int // if set, it tells apart the buses of this name

	standIn capture.Bus  // what its chunks have for a bus until they are sifted
	bus     *capture.Bus // once it is kept
	isAsked bool         // Options.Choose has had its say
	proof   proof
	backlog backlog
}

func (p *port) isKept() bool { return p.bus != nil }

// on returns the bus for a port's chunks.
func (o *output) on(p *port) *capture.Bus {
	if o.ports == nil {
		o.ports = map[*capture.Bus]*port{}
	}
	o.ports[&p.standIn] = p
	if o.options.Choose != nil && !p.isAsked {
		p.isAsked = true
		if o.options.Choose(busKey{name: p.name}.busName()) {
			o.keep(p)
		}
	}
	o.last, o.lastKey = &p.standIn, busKey{namesake: noBusKey}
	return o.last
}

// noBusKey is a namesake that no bus has.
const noBusKey = -1

// keep makes a bus of a port. Ports of one name share it, as when a host opens its socket anew.
func (o *output) keep(p *port) {
	key := busKey{name: p.name}
	if p.namesake != nil {
		key.namesake = p.namesake()
	}
	p.bus = o.buses[key]
	if p.bus == nil {
		p.bus = o.newBus(key, true)
	}
}

// leftOut counts the bytes that no port of a name has passed on.
type leftOut struct {
	name     string
	isDevice bool
	bytes    int64
}

// leftOutMessage names the ports, the likeliest first. It returns "" if there are none.
func leftOutMessage(ports []*leftOut, buses []string) string {
	const mostNamed = 8
	ports = slices.DeleteFunc(slices.Clone(ports), func(l *leftOut) bool { return l.bytes == 0 })
	if len(ports) == 0 {
		return ""
	}
	slices.SortStableFunc(ports, func(a, b *leftOut) int { return cmp.Compare(b.rank(), a.rank()) })
	var items []string
	for _, l := range ports[:min(len(ports), mostNamed)] {
		item := fmt.Sprintf("%s (%s)", l.name, text.Count(l.bytes, "byte"))
		if slices.Contains(buses, l.name) {
			item = "another use of " + item
		}
		items = append(items, item)
	}
	if len(ports) > mostNamed {
		items = append(items, text.Count(len(ports)-mostNamed, "other"))
	}
	list := text.List(items, "and")
	if len(buses) == 0 {
		return "no port carries TMCL, so all were left out: " + list + ". To see one all the same, give --channel " + ports[0].name
	}
	return "left out " + list + ", which showed no TMCL. To see a port all the same, give --channel " + ports[0].name
}

func (l *leftOut) rank() int {
	const device, terminal, other = 2, 1, 0
	switch {
	case l.isDevice:
		return device
	case strings.HasPrefix(l.name, "/dev/"):
		return terminal
	}
	return other
}
