package file

import (
	"slices"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/pcap"
)

// origin is what is known of one interface of a packet capture.
type origin struct {
	index    int
	link     pcap.LinkType
	namesake int            // how many other interfaces had its name before it
	buses    []*capture.Bus // a USB or "any" interface may carry several
	dropped  int64          // packets that no gap stands for yet
	sent     sentFrames
	previous *pcap.Record // of the packet before
	isJoined bool
}

// origins keeps the interfaces of a file apart, whatever their names.
type origins struct {
	byIndex map[int]*origin
	named   map[string]int // how many have each name
	last    *origin
}

// maxOrigins limits the interfaces that are remembered, in a file of very many sections.
const maxOrigins = 1 << 16

func (all *origins) of(p *pcap.Packet) *origin {
	if all.last != nil && all.last.index == p.Index {
		return all.last
	}
	if all.byIndex == nil || len(all.byIndex) > maxOrigins {
		all.byIndex, all.named = map[int]*origin{}, map[string]int{}
	}
	o := all.byIndex[p.Index]
	if o == nil {
		o = &origin{index: p.Index, link: p.Interface.Link}
		all.byIndex[p.Index] = o
		if !isCANGap(p) {
			o.namesake = all.named[p.Interface.Name]
			all.named[p.Interface.Name]++
		}
	}
	all.last = o
	return o
}

// isCANGap reports whether a packet is on the extra interface that our
// recordings have for the gaps of a CAN bus, under the name of that bus.
func isCANGap(p *pcap.Packet) bool { return p.Record != nil && p.Record.CAN }

func (o *origin) carries(bus *capture.Bus) {
	if !slices.Contains(o.buses, bus) {
		o.buses = append(o.buses, bus)
	}
}

// noticeJoined says so if the interface holds several recordings. That shows
// when two replies in a row each claim to follow directly on its request.
func (o *origin) noticeJoined(record *pcap.Record, out *output) {
	previous := o.previous
	o.previous = record
	if record.Back != 1 || previous == nil || previous.Back != 1 || o.isJoined {
		return
	}
	o.isJoined = true
	out.notice("requests are missing, or several recordings were merged into one interface " +
		"and their buses cannot be told apart.\nIf they were merged, name each file as an input, or use mergecap -I none.")
}

// reportDrops puts a gap on each of the interface's buses, ahead of the chunks in hand.
func (o *origin) reportDrops(out *output, isPlaced bool) {
	if len(o.buses) == 0 {
		return
	}
	inHand := len(out.chunks)
	for _, bus := range o.buses {
		c := out.gap(bus, out.time, 0, "the program that captured dropped "+text.Count(o.dropped, "packet"))
		if o.link == pcap.LinkCAN { // only there is each packet a frame of the bus
			c.Lost = o.dropped
			c.Reason = "the program that captured dropped them"
		}
		if !isPlaced {
			blameUnplacedDrops(c, o.dropped)
		}
	}
	out.chunks = slices.Concat(out.chunks[inHand:], out.chunks[:inHand])
	o.dropped = 0
}
