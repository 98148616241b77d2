package record

import (
	"cmp"
	"encoding/binary"
	"errors"
	"strings"

	"github.com/tmclsniff/tmclsniff/pcap"
)

// writer writes one file. It holds the latest packet back, because the last one carries the diagnosis.
type writer struct {
	out     *watched
	blocks  *pcap.Writer
	remarks *remarks
	err     error // of the output

	last      pcap.Packet
	record    pcap.Record // of last
	state     lastState
	takenBack int64 // bytes that blocks counts and out no longer has
}

type lastState int

const (
	lastAbsent lastState = iota
	lastFresh
	lastOverdue // a live flush has passed it over
	lastWritten
)

// watched is an output that knows the length of its last block.
type watched struct {
	output
	lastBlock int64
}

func (w *watched) Write(blocks []byte) (int, error) {
	const lengthSize = 4 // a block ends with its length
	w.lastBlock = int64(binary.LittleEndian.Uint32(blocks[len(blocks)-lengthSize:]))
	return w.output.Write(blocks)
}

func newWriter(out output, part pcap.Part, remarks *remarks) (*writer, error) {
	w := &writer{out: &watched{output: out}, remarks: remarks}
	var err error
	w.blocks, err = pcap.NewWriter(w.out, part)
	return w, err
}

// Write adds a packet that has a record. Its frame is 0 if it only marks a cut.
func (w *writer) Write(p *pcap.Packet, frame int64) error {
	if err := w.release(); err != nil {
		return err
	}
	data := append(w.last.Data[:0], p.Data...)
	w.last, w.record = *p, *p.Record
	w.last.Data, w.last.Record = data, &w.record
	w.last.Remarks = w.remarks.on(p, frame)
	w.state = lastFresh
	return w.err
}

// release passes the packet that is held on.
func (w *writer) release() error {
	if w.state == lastAbsent || w.state == lastWritten {
		return nil
	}
	w.state = lastWritten
	return w.blocks.Write(&w.last)
}

// flush passes on all but the packet that is held.
func (w *writer) flush() error { return w.blocks.Flush() }

// flushLive also passes on that packet, if it was already held the last time.
func (w *writer) flushLive() error {
	err := w.flush()
	switch w.state {
	case lastFresh:
		w.state = lastOverdue
	case lastOverdue:
		err = cmp.Or(err, w.release(), w.flush())
	}
	return err
}

// conclude gives the last packet the diagnosis. If it is written already, a file has it written again.
func (w *writer) conclude() error {
	diagnosis := w.remarks.final()
	if w.state == lastAbsent || diagnosis == "" {
		return nil
	}
	if w.state == lastWritten {
		err := w.out.cut(w.blocks.Size() - w.out.lastBlock)
		if errors.Is(err, errCannotCut) {
			return nil
		}
		w.takenBack = w.out.lastBlock
		if err != nil {
			return err
		}
		w.state = lastFresh
	}
	w.last.Remarks = diagnosis
	w.record.Findings = strings.Join(append(strings.Fields(w.record.Findings), w.remarks.unshown()...), " ")
	return nil
}

// hasReached reports whether the file is as large as a size.
func (w *writer) hasReached(size int64) bool {
	w.err = cmp.Or(w.err, w.release()) // another packet is about to follow it
	g, isGzipped := w.out.output.(*gzipFile)
	if !isGzipped {
		return w.blocks.Size() >= size
	}
	// Only compressing tells the size, so that is done just when the content itself might be enough.
	waiting := w.blocks.Size() - g.length
	if w.err != nil || g.size()+waiting < size {
		return false
	}
	w.err = w.flush()
	if w.err == nil {
		w.err = g.shrink(0)
	}
	return g.size() >= size
}

// mend makes the file end with a whole packet after a failed write. Nothing more is written then.
func (w *writer) mend() error {
	_ = w.flush() // it does nothing if the output is what failed
	w.err = errors.New("the recording has stopped")
	return w.out.cut(w.blocks.Size() - w.takenBack)
}

func (w *writer) close() error {
	if w.err != nil {
		return w.err
	}
	if err := cmp.Or(w.release(), w.blocks.Close()); err != nil {
		return err
	}
	return w.out.Close()
}
