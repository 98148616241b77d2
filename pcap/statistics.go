package pcap

import "fmt"

// maxDrops keeps sums of drops from overflowing. A count above it, such as one
// with all bits set, is no count.
const maxDrops = 1 << 48

// drops counts each of an interface's lost packets once. A packet tells of
// those since the packet before, and a statistics block of all since the start.
type drops struct {
	byInterface, bySystem int64 // the latest totals in statistics
	told                  int64 // in all
	toldEarly             int64 // by statistics, since the last packet
}

// beforePacket returns how many of the drops that a packet tells of are news.
func (d *drops) beforePacket(count int64) int64 {
	news := max(0, count-d.toldEarly)
	d.told += news
	d.toldEarly = 0
	return news
}

// inTotals returns how many of the drops in the totals are news.
func (d *drops) inTotals() int64 {
	news := max(0, d.byInterface+d.bySystem-d.told)
	d.told += news
	d.toldEarly += news
	return news
}

func (r *Reader) dropCount(value []byte) int64 {
	if len(value) != 8 || r.uint64(value) > maxDrops {
		return 0
	}
	return int64(r.uint64(value))
}

// statistics reads an interface's statistics. If they tell of further drops, it
// makes p a packet with no data and reports true.
func (r *Reader) statistics(p *Packet, body []byte) (bool, error) {
	const optionsAt = 12
	if len(body) < optionsAt {
		return false, errShort
	}
	index := r.uint32(body)
	if index >= uint32(len(r.interfaces)) {
		return false, fmt.Errorf("statistics name interface %d, which the file has not described", index)
	}
	d := &r.interfaces[index]
	options := body[optionsAt:]
	for {
		code, value, rest, err := r.option(options)
		switch code {
		case optionEnd:
			*p = Packet{Interface: d.Interface, Index: d.index, Dropped: d.drops.inTotals()}
			return p.Dropped > 0, err
		case optionInterfaceDrops:
			d.drops.byInterface = r.dropCount(value)
		case optionSystemDrops:
			d.drops.bySystem = r.dropCount(value)
		}
		options = rest
	}
}
