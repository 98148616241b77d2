package pcap

import (
	"bytes"
	"encoding/binary"
	"io"
	"strconv"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

const (
	flushAt    = 64 << 10
	maxComment = 4096 // gopacket corrupts a file whose comment passes 65535 bytes
	maxRecords = 1024 // how many distinct records are cached

	nanosecondDigits = 9
)

// recordingPrefix begins the description of each interface that we write. The
// rest differs between recordings, since mergecap joins interfaces that look alike.
const recordingPrefix = "tmclsniff recording "

// Writer writes pcapng with nanosecond times. It hands the output whole
// blocks only, so a file that is left unfinished still opens.
type Writer struct {
	out        io.Writer
	section    pcapgo.NgSectionInfo
	recording  string           // what tells it from others: its set, or else its first time
	ng         *pcapgo.NgWriter // nil until the first interface is known
	waiting    bytes.Buffer     // blocks that out has not been given yet
	whole      int64            // bytes of the whole blocks that out has taken
	err        error
	interfaces map[Interface]int
	records    map[Record]string
}

// NewWriter starts a file. Nothing reaches out before the first Flush.
func NewWriter(out io.Writer, part Part) (*Writer, error) {
	w := &Writer{out: out, recording: part.Set, interfaces: map[Interface]int{}, records: map[Record]string{}}
	w.section.Application = "tmclsniff"
	if part.Set != "" {
		number := int64(part.Number)
		w.section.Comment = encode(part.keys(&number))
	}
	// gopacket writes a section header only together with a first interface,
	// which we do not know yet: keep the header alone, and drop its twin later.
	if _, err := w.start(pcapgo.NgInterface{}); err != nil {
		return nil, err
	}
	w.waiting.Truncate(blockLength(w.waiting.Bytes()))
	return w, nil
}

func (w *Writer) start(first pcapgo.NgInterface) (*pcapgo.NgWriter, error) {
	ng, err := pcapgo.NewNgWriterInterface(&w.waiting, first, pcapgo.NgWriterOptions{SectionInfo: w.section})
	if err != nil {
		return nil, err
	}
	return ng, ng.Flush()
}

func blockLength(block []byte) int { return int(binary.LittleEndian.Uint32(block[blockLengthAt:])) }

// index returns an interface's number, and describes it first if it is new.
func (w *Writer) index(i Interface) (int, error) {
	index, ok := w.interfaces[i]
	if ok {
		return index, nil
	}
	described := pcapgo.NgInterface{
		Name:                i.Name,
		Description:         recordingPrefix + w.recording,
		LinkType:            layers.LinkType(i.Link),
		TimestampResolution: nanosecondDigits,
	}
	var err error
	if w.ng == nil {
		err = w.addFirst(described)
	} else {
		index, err = w.ng.AddInterface(described)
	}
	w.interfaces[i] = index
	return index, err
}

// addFirst describes the first interface, without the second section header
// that gopacket writes before it.
func (w *Writer) addFirst(first pcapgo.NgInterface) (err error) {
	if err := w.Flush(); err != nil {
		return err
	}
	w.ng, err = w.start(first)
	if err != nil {
		return err
	}
	w.waiting.Next(blockLength(w.waiting.Bytes()))
	return nil
}

// Write adds a packet, and its interface if that is new.
func (w *Writer) Write(p *Packet) error {
	if w.err != nil {
		return w.err
	}
	if w.recording == "" {
		w.recording = strconv.FormatInt(p.Nanos, 10)
	}
	index, err := w.index(p.Interface)
	if err != nil {
		return err
	}
	annotation := p.Comment[:min(len(p.Comment), maxComment)]
	options := pcapgo.NgPacketOptions{Comments: []string{annotation}}
	if p.Record != nil {
		options.Comments = append(options.Comments, w.encoded(*p.Record))
	}
	if p.Direction != 0 {
		options.Flags = &pcapgo.NgEpbFlags{Direction: pcapgo.NgEpbFlag(p.Direction)}
	}
	info := gopacket.CaptureInfo{
		Timestamp:      time.Unix(0, p.Nanos),
		CaptureLength:  len(p.Data),
		Length:         len(p.Data),
		InterfaceIndex: index,
	}
	if err := w.ng.WritePacketWithOptions(info, p.Data, options); err != nil {
		return err
	}
	if err := w.ng.Flush(); err != nil { // only as far as waiting
		return err
	}
	if w.waiting.Len() < flushAt {
		return nil
	}
	return w.Flush()
}

func (w *Writer) encoded(r Record) string {
	text, ok := w.records[r]
	if !ok {
		if len(w.records) == maxRecords {
			clear(w.records)
		}
		bound := r // a copy, so that only a cache miss allocates
		text = encode(bound.keys())
		w.records[r] = text
	}
	return text
}

// Flush passes on all that was written. After an error nothing more is written.
func (w *Writer) Flush() error {
	if w.err != nil || w.waiting.Len() == 0 {
		return w.err
	}
	blocks := w.waiting.Bytes()
	written, err := w.out.Write(blocks)
	// A write that fails may end within a block, which then does not count.
	for len(blocks) > 0 && blockLength(blocks) <= written {
		length := blockLength(blocks)
		w.whole += int64(length)
		blocks = blocks[length:]
		written -= length
	}
	w.waiting.Reset()
	w.err = err
	return err
}

// Size counts the bytes of all whole blocks, flushed or not. After a failed
// write, the output opens again once it is cut to this size.
func (w *Writer) Size() int64 { return w.whole + int64(w.waiting.Len()) }

// Close finishes the file. It does not close the output.
func (w *Writer) Close() error {
	if w.ng == nil && w.err == nil { // libpcap refuses a file with no interface
		if _, err := w.index(Interface{Link: LinkSerial}); err != nil {
			return err
		}
		if err := w.ng.Flush(); err != nil {
			return err
		}
	}
	return w.Flush()
}
