package merge

import (
	"cmp"
	"errors"
	"io"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/pcap"
)

// Part is one of the files that make one capture.
type Part struct {
	Name  string // for the gap that it leaves if it is damaged
	Open  func() (capture.Source, error)
	Shift int64 // what is added to its relative times
}

type parts struct {
	list    []Part // those not yet opened
	opened  Part   // the last
	current capture.Source
	part    pcap.Part                     // that current is in, or ended in
	known   map[*capture.Bus]*capture.Bus // the current part's buses
	buses   []*capture.Bus                // of all parts so far
	time    capture.Time                  // of the last chunk
	gaps    []capture.Chunk               // still to be passed on
	errs    []error
}

// Parts reads the files in order, as one capture. Buses that are described
// alike are one. A file that is damaged leaves a gap.
func Parts(list []Part) Rotated { return &parts{list: list} }

// Interleaved is Parts for files that overlap in time.
func Interleaved(list []Part) capture.Source {
	openAll := func() (capture.Source, error) {
		var sources []capture.Source
		for _, part := range list {
			source, err := part.Open()
			if err != nil {
				return nil, errors.Join(err, Files(sources).Close())
			}
			sources = append(sources, source)
		}
		return Files(sources), nil
	}
	return Parts([]Part{{Name: "one of the files", Open: openAll}})
}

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
		if rotated, isRotated := p.current.(Rotated); isRotated {
			p.part = cmp.Or(rotated.Part(), p.part)
		}
		if err == nil && c.Type == capture.End {
			continue // another file may go on with the bus
		}
		if err == nil {
			if c.Time.Clock == capture.Relative {
				c.Time.Nanos += p.opened.Shift
			}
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
	p.opened = p.list[0]
	p.list = p.list[1:]
	p.known = map[*capture.Bus]*capture.Bus{}
	var err error
	p.current, err = p.opened.Open()
	if err != nil {
		p.fail(err)
	}
}

func (p *parts) fail(err error) {
	p.errs = append(p.errs, err)
	reason := p.opened.Name + " is damaged"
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
