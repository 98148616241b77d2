package file

import (
	"bytes"
	"maps"
	"slices"
	"sync"

	"github.com/tmclsniff/tmclsniff/capture"
)

const (
	// maxBacklog is the memory for all ports that have yet to show TMCL. The one
	// that holds most makes room, so a terminal cannot push out a module's port.
	maxBacklog = 4 << 20
	chunkCost  = 128 // the memory of a chunk, without its data
	// lookAhead is how many chunks wait behind one whose port may yet show
	// TMCL, so that the rows stay in the order of their times.
	lookAhead = 256
	maxPorts  = 4096
)

// sieve passes on the chunks of the buses that are chosen, or else of all but
// the ports that never show TMCL.
type sieve struct {
	queue      []sifted
	backlogged int // the cost of all backlogs

	lock     sync.Mutex // Close may report while a pipe is being read
	leftOut  []*leftOut
	byName   map[string]*leftOut
	kept     []string
	reported bool
}

// sifted is a chunk that owns its data. It has no port if it is on a plain bus.
type sifted struct {
	capture.Chunk
	port *port
}

// backlog is what a port carried before it showed TMCL.
type backlog struct {
	chunks  []sifted
	cost    int
	dropped capture.Chunk // the gap for the oldest, if they made room
	bytes   int64         // all that is counted as left out
}

func cost(c *capture.Chunk) int { return chunkCost + len(c.Data) }

// sift takes the chunks that a reader has found, and leaves those that may go on.
func (s *sieve) sift(out *output, isLast bool) {
	s.lock.Lock()
	defer s.lock.Unlock()
	for _, c := range out.chunks {
		s.take(c, out)
	}
	out.chunks = out.chunks[:0]
	s.forget(out)
	cannotWait := isLast || out.options.Slow
	for len(s.queue) > 0 {
		first := s.queue[0]
		switch {
		case first.port == nil:
			out.chunks = append(out.chunks, first.Chunk)
		case first.port.isKept():
			first.Bus = first.port.bus
			out.chunks = append(out.chunks, first.Chunk)
		case cannotWait || len(s.queue) > lookAhead:
			s.setAside(first, out)
		default:
			return
		}
		s.queue[0] = sifted{}
		s.queue = s.queue[1:]
	}
}

func (s *sieve) take(c capture.Chunk, out *output) {
	p := out.ports[c.Bus]
	isChosen := out.wanted[c.Bus] || p != nil && p.isKept()
	isOnTrial := !isChosen && p != nil && out.options.Choose == nil
	if !isChosen && !isOnTrial {
		return
	}
	c.Data = bytes.Clone(c.Data)
	s.queue = append(s.queue, sifted{c, p})
	if !isOnTrial {
		return
	}
	size := int64(len(c.Data)) + c.Lost
	s.tally(p).bytes += size
	p.backlog.bytes += size
	showsTMCL := c.Type == capture.Data && p.proof.hear(&c, p.isDevice)
	if showsTMCL || p.proof.sendsHexAsText() && len(s.kept) == 0 {
		s.admit(p, out)
	}
}

// tally returns the count for a port's name. Past the limit, one that is not reported stands in.
func (s *sieve) tally(p *port) *leftOut {
	l := s.byName[p.name]
	if l != nil {
		return l
	}
	l = &leftOut{name: busKey{name: p.name}.busName(), isDevice: p.isDevice}
	if s.byName == nil {
		s.byName = map[string]*leftOut{}
	}
	if len(s.byName) < maxPorts {
		s.byName[p.name] = l
		s.leftOut = append(s.leftOut, l)
	}
	return l
}

// admit keeps a port, and puts its backlog first in the queue.
func (s *sieve) admit(p *port, out *output) {
	out.keep(p)
	l := s.tally(p)
	l.bytes -= p.backlog.bytes
	if !slices.Contains(s.kept, l.name) {
		s.kept = append(s.kept, l.name)
	}
	var gap []sifted
	if p.backlog.dropped.Type == capture.Gap {
		gap = []sifted{{p.backlog.dropped, p}}
	}
	s.queue = slices.Concat(gap, p.backlog.chunks, s.queue)
	s.backlogged -= p.backlog.cost
	p.backlog = backlog{}
}

func (s *sieve) setAside(c sifted, out *output) {
	b := &c.port.backlog
	b.chunks = append(b.chunks, c)
	b.cost += cost(&c.Chunk)
	s.backlogged += cost(&c.Chunk)
	out.ports[c.Bus] = c.port // it may have been forgotten while it waited
	for s.backlogged > maxBacklog {
		byCost := func(a, b *port) int { return a.backlog.cost - b.backlog.cost }
		largest := slices.MaxFunc(slices.Collect(maps.Values(out.ports)), byCost)
		s.shorten(largest, largest.backlog.cost/2)
	}
}

// shorten turns the oldest of a port's backlog into a gap.
func (s *sieve) shorten(p *port, toCost int) {
	b := &p.backlog
	n := 0
	for ; b.cost > toCost; n++ {
		c := &b.chunks[n].Chunk
		b.dropped = capture.Chunk{
			Type:   capture.Gap,
			Time:   c.Time,
			Lost:   b.dropped.Lost + c.Lost + int64(len(c.Data)),
			Reason: "the port carried too much before its first TMCL; --channel reads all of it",
		}
		b.cost -= cost(c)
		s.backlogged -= cost(c)
	}
	b.chunks = slices.Clone(b.chunks[n:])
}

// forget bounds the ports of a program that opens one after another. One that
// is still in use comes back with its next chunk, and devices keep their backlogs.
func (s *sieve) forget(out *output) {
	if len(out.ports) < maxPorts {
		return
	}
	devices := 0
	for standIn, p := range out.ports {
		switch {
		case standIn == out.last: // the reader may have more for it
		case p.isDevice && devices < maxBuses:
			devices++
		default:
			s.shorten(p, 0)
			delete(out.ports, standIn)
		}
	}
}

// report says once what was left out.
func (s *sieve) report(out *output) {
	s.lock.Lock()
	defer s.lock.Unlock()
	if message := leftOutMessage(s.leftOut, s.kept); message != "" && !s.reported {
		s.reported = true
		out.notice(message)
	}
}
