package merge

import (
	"cmp"
	"fmt"
	"io"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/pcap"
)

// Part is one file of a rotated recording.
type Part struct {
	Number int
	Open   func() (Rotated, error)
}

type parts struct {
	list    []Part // those not yet opened
	number  int    // of the part that was opened last
	current Rotated
	part    pcap.Part                     // that current is in, or ended in
	known   map[*capture.Bus]*capture.Bus // the current part's buses
	buses   []*capture.Bus                // of all parts so far
	time    capture.Time                  // of the last chunk
	gaps    []capture.Chunk               // still to be passed on
	errs    []error
}

// Parts reads the files of one recording, in order, as one capture. A file
// that is damaged leaves a gap.
func Parts(list []Part) Rotated { return &parts{list: list} }

func (p *parts) Part() pcap.Part { return p.part }

func (p *parts) Next(c *capture.Chunk) error {
	for len(p.gaps) == 0 {
		if p.current == nil {
			if len(p.list) == 0 {
				return orEOF(p.errs)
			}
			p.open()
			continue
		}
		err := p.current.Next(c)
		p.part = cmp.Or(p.current.Part(), p.part)
		if err == nil {
			c.Bus = p.same(c.Bus)
			p.time = c.Time
			return nil
		}
		if err != io.EOF {
			p.fail(err)
		}
		p.errs = append(p.errs, p.current.Close())
		p.current = nil
	}
	*c = p.gaps[0]
	p.gaps = p.gaps[1:]
	return nil
}

func (p *parts) open() {
	part := p.list[0]
	p.list = p.list[1:]
	p.number = part.Number
	p.known = map[*capture.Bus]*capture.Bus{}
	var err error
	p.current, err = part.Open()
	if err != nil {
		p.fail(err)
	}
}

func (p *parts) fail(err error) {
	p.errs = append(p.errs, err)
	reason := fmt.Sprintf("part %d of the recording is damaged", p.number)
	for _, bus := range p.buses {
		p.gaps = append(p.gaps, capture.Chunk{Type: capture.Gap, Bus: bus, Time: p.time, Reason: reason})
	}
}

// same returns the pointer that earlier parts used for this bus.
func (p *parts) same(bus *capture.Bus) *capture.Bus {
	if earlier := p.known[bus]; earlier != nil {
		return earlier
	}
	for _, earlier := range p.buses {
		if *earlier == *bus {
			p.known[bus] = earlier
			return earlier
		}
	}
	p.known[bus] = bus
	p.buses = append(p.buses, bus)
	return bus
}

func (p *parts) Close() error {
	if p.current == nil {
		return nil
	}
	return p.current.Close()
}
