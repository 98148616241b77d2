package file

import (
	"fmt"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/input/gaps"
)

const (
	maxBuses  = 64
	maxName   = 250
	pieceSize = 512 // small enough that its frames stay in the processor's cache
)

// noDirection is for bytes whose sender the file does not give.
const noDirection capture.Direction = 0

// output collects the chunks that a reader finds.
type output struct {
	options Options
	chunks  []capture.Chunk
	data    []byte // the chunks' bytes
	buses   map[busKey]*capture.Bus
	wanted  map[*capture.Bus]bool  // the buses that the user has not left out
	ports   map[*capture.Bus]*port // by their stand-ins
	lastKey busKey
	last    *capture.Bus
	time    capture.Time // of the last chunk
	line    int          // the number of the line in hand, in a text
	err     error
}

// busKey is a bus as a file describes it. With no name it is "serial" or "can".
type busKey struct {
	name      string
	namesake  int // tells apart buses of one name
	can       bool
	wireTimed bool
	baud      int
	tap       capture.Tap
}

func (k busKey) busName() string {
	switch {
	case k.name == "" && k.can:
		return "can"
	case k.name == "":
		return "serial"
	}
	// Cut after escaping, so that a recording of the bus gives the same name.
	name := text.Safe(k.name)
	return strings.ToValidUTF8(name[:min(len(name), maxName)], "")
}

// canBus describes a CAN bus in a log, whose times are the adapter's or the kernel's.
func canBus(name string) busKey { return busKey{name: name, can: true, wireTimed: true} }

// reset forgets the chunks, and keeps their memory and the buses.
func (o *output) reset() {
	o.chunks = o.chunks[:0]
	o.data = o.data[:0]
}

func (o *output) bus(key busKey) *capture.Bus {
	if o.last != nil && key == o.lastKey {
		return o.last
	}
	b := o.buses[key]
	if b == nil {
		b = o.newBus(key, false)
	}
	o.lastKey, o.last = key, b
	return b
}

// newBus adds a bus. That of a port is wanted already.
func (o *output) newBus(key busKey, isOfPort bool) *capture.Bus {
	if len(o.buses) == maxBuses {
		o.err = fmt.Errorf("more than %d buses; split the file", maxBuses)
		if isOfPort {
			return nil
		}
		return o.last
	}
	b := &capture.Bus{Name: o.uniqueName(key), CAN: key.can, WireTimed: key.wireTimed, Baud: key.baud, Tap: key.tap}
	if o.buses == nil {
		o.buses, o.wanted = map[busKey]*capture.Bus{}, map[*capture.Bus]bool{}
	}
	o.buses[key] = b
	o.wanted[b] = isOfPort || o.options.Choose == nil || o.options.Choose(b.Name)
	if o.wanted[b] && o.options.Bus != nil {
		o.options.Bus(b)
	}
	return b
}

// uniqueName numbers a new bus if the file has others of its name.
func (o *output) uniqueName(key busKey) string {
	name := key.busName()
	namesakes := map[int]bool{key.namesake: true}
	for other := range o.buses {
		if other.busName() == name {
			namesakes[other.namesake] = true
		}
	}
	if len(namesakes) == 1 {
		return name
	}
	return fmt.Sprintf("%s#%d", name, len(namesakes))
}

// add queues a chunk with a copy of data, and returns it for more to be set.
func (o *output) add(bus *capture.Bus, at capture.Time, direction capture.Direction, data []byte) *capture.Chunk {
	start := len(o.data)
	o.data = append(o.data, data...)
	o.time = at
	o.chunks = append(o.chunks, capture.Chunk{}) // a full literal would be built aside and then copied
	c := &o.chunks[len(o.chunks)-1]
	c.Bus = bus
	c.Time = at
	c.Direction = direction
	c.Data = o.data[start:]
	return c
}

// serial adds bytes in pieces, so that one long line cannot fill the decoder.
func (o *output) serial(bus *capture.Bus, at capture.Time, direction capture.Direction, data []byte) {
	for len(data) > 0 {
		n := min(len(data), pieceSize)
		o.add(bus, at, direction, data[:n])
		data = data[n:]
	}
}

func (o *output) can(name string, at capture.Time, direction capture.Direction, header capture.CANHeader, data []byte) {
	c := o.add(o.bus(canBus(name)), at, direction, data)
	c.CAN = header
}

// gap queues a gap. A lost of 0 means that the amount is unknown.
func (o *output) gap(bus *capture.Bus, at capture.Time, lost int, reason string) *capture.Chunk {
	c := o.add(bus, at, noDirection, nil)
	c.Type = capture.Gap
	c.Lost = int64(lost)
	c.Reason = reason
	return c
}

// blameUnplacedDrops has a gap stand for packets that were lost anywhere before it.
func blameUnplacedDrops(gap *capture.Chunk, packets int64) {
	gap.Cause = capture.Cause{Kind: capture.UnplacedDrops, Count: packets}
	gap.Reason = gaps.Reason(gap.Cause)
}

// unreadable queues a gap for a line, which keeps a module from being blamed for a reply that we could not read.
func (o *output) unreadable(bus *capture.Bus, at capture.Time, line int) {
	o.gap(bus, at, 0, fmt.Sprintf("line %d cannot be read", line))
}

// timedOut says that the host gave up waiting, which a log with no later time cannot show otherwise.
func (o *output) timedOut() {
	if o.last != nil && !o.last.Live { // a live bus has a clock that tells
		o.chunks = append(o.chunks, capture.Chunk{Type: capture.Idle, Bus: o.last})
	}
}

func (o *output) notice(message string) {
	if o.options.Notice != nil {
		o.options.Notice(o.options.Path + ": " + message)
	}
}
