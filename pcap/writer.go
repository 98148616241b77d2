package pcap

import (
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

const (
	flushAt    = 64 << 10
	maxComment = 4096
	maxRecords = 1024 // how many distinct records are cached

	nanosecondDigits = 9
)

// recordingPrefix begins the description of each interface that we write. The
// rest differs between recordings, since mergecap joins interfaces that look alike.
const recordingPrefix = "tmclsniff recording "

var order = binary.LittleEndian

// Writer writes pcapng with nanosecond times. It hands the output whole
// blocks only, so a file that is left unfinished still opens.
type Writer struct {
	out        io.Writer
	recording  string // what tells it from others: its set, or else its first time
	waiting    []byte // blocks that out has not been given yet
	whole      int64  // bytes of the whole blocks that out has taken
	err        error
	interfaces map[Interface]int

	record Record // the one in hand
	keys   []key  // of record
	text   []byte // of record
}

// NewWriter starts a file. Nothing reaches out before the first Flush.
func NewWriter(out io.Writer, part Part) (*Writer, error) {
	const majorVersion, minorVersion, unknownLength = 1, 0, math.MaxUint64
	w := &Writer{out: out, recording: part.Set, interfaces: map[Interface]int{}}
	w.keys = w.record.keys()

	b := beginBlock(nil, magicNg)
	b = order.AppendUint32(b, magicByteOrder)
	b = order.AppendUint16(b, majorVersion)
	b = order.AppendUint16(b, minorVersion)
	b = order.AppendUint64(b, unknownLength)
	b = appendOption(b, optionApplication, "tmclsniff")
	if part.Set != "" {
		b = appendOption(b, optionComment, appendKeys(nil, part.keys(new(int64(part.Number)))))
	}
	w.waiting = endBlock(b, 0)
	return w, nil
}

// beginBlock leaves room for the length, which endBlock fills in.
func beginBlock(b []byte, kind uint32) []byte {
	return order.AppendUint32(order.AppendUint32(b, kind), 0)
}

// endBlock ends the options and the block that begins at start.
func endBlock(b []byte, start int) []byte {
	b = order.AppendUint32(b, optionEnd)
	length := uint32(len(b) + wordSize - start)
	order.PutUint32(b[start+blockLengthAt:], length)
	return order.AppendUint32(b, length)
}

// appendOption cuts a value that is longer than a reader takes.
func appendOption[V string | []byte](b []byte, code uint16, value V) []byte {
	value = value[:min(len(value), maxComment)]
	b = order.AppendUint16(b, code)
	b = order.AppendUint16(b, uint16(len(value)))
	return pad(append(b, value...))
}

func pad(b []byte) []byte { return append(b, "\x00\x00\x00"[:padded(len(b))-len(b)]...) }

func blockLength(block []byte) int { return int(order.Uint32(block[blockLengthAt:])) }

// index returns an interface's number, and describes it first if it is new.
func (w *Writer) index(i Interface) int {
	const reserved, noSnapshotLimit = 0, 0
	index, ok := w.interfaces[i]
	if ok {
		return index
	}
	index = len(w.interfaces)
	w.interfaces[i] = index

	b := beginBlock(w.waiting, blockInterface)
	b = order.AppendUint16(b, uint16(i.Link))
	b = order.AppendUint16(b, reserved)
	b = order.AppendUint32(b, noSnapshotLimit)
	if i.Name != "" {
		b = appendOption(b, optionName, i.Name)
	}
	b = appendOption(b, optionDescription, recordingPrefix+w.recording)
	b = appendOption(b, optionResolution, []byte{nanosecondDigits})
	w.waiting = endBlock(b, len(w.waiting))
	return index
}

// Write adds a packet, and its interface if that is new.
func (w *Writer) Write(p *Packet) error {
	if w.err != nil {
		return w.err
	}
	if w.recording == "" {
		w.recording = strconv.FormatInt(p.Nanos, 10)
	}
	index := w.index(p.Interface)

	b := beginBlock(w.waiting, blockEnhanced)
	b = order.AppendUint32(b, uint32(index))
	b = order.AppendUint32(b, uint32(p.Nanos>>32))
	b = order.AppendUint32(b, uint32(p.Nanos))
	b = order.AppendUint32(b, uint32(len(p.Data))) // as captured
	b = order.AppendUint32(b, uint32(len(p.Data))) // as on the wire
	b = pad(append(b, p.Data...))
	b = appendOption(b, optionComment, p.Comment)
	if p.Record != nil {
		w.record = *p.Record
		w.text = appendKeys(w.text[:0], w.keys)
		if len(w.text) > maxComment {
			return fmt.Errorf("a packet's record is longer than %d bytes: use shorter names", maxComment)
		}
		b = appendOption(b, optionComment, w.text)
	}
	for line := range strings.Lines(p.Remarks) {
		b = appendOption(b, optionComment, strings.TrimSuffix(line, "\n"))
	}
	if p.Direction != 0 {
		b = appendOption(b, optionFlags, []byte{byte(p.Direction), 0, 0, 0})
	}
	w.waiting = endBlock(b, len(w.waiting))
	if len(w.waiting) < flushAt {
		return nil
	}
	return w.Flush()
}

// Flush passes on all that was written. After an error nothing more is written.
func (w *Writer) Flush() error {
	if w.err != nil || len(w.waiting) == 0 {
		return w.err
	}
	blocks := w.waiting
	written, err := w.out.Write(blocks)
	// A write that fails may end within a block, which then does not count.
	for len(blocks) > 0 && blockLength(blocks) <= written {
		length := blockLength(blocks)
		w.whole += int64(length)
		blocks = blocks[length:]
		written -= length
	}
	w.waiting = w.waiting[:0]
	w.err = err
	return err
}

// Size counts the bytes of all whole blocks, flushed or not. After a failed
// write, the output opens again once it is cut to this size.
func (w *Writer) Size() int64 { return w.whole + int64(len(w.waiting)) }

// Close finishes the file. It does not close the output.
func (w *Writer) Close() error {
	if len(w.interfaces) == 0 && w.err == nil { // libpcap refuses a file with no interface
		w.index(Interface{Link: LinkSerial})
	}
	return w.Flush()
}
