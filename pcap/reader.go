package pcap

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

const (
	readSize = 64 << 10
	maxBlock = 1 << 20 // limits a pcapng block or a pcap packet
)

const (
	magicSize      = 4
	magicNg        = 0x0a0d0d0a // also the type of a section header
	magicByteOrder = 0x1a2b3c4d // in a section header
	magicMicro     = 0xa1b2c3d4
	magicNano      = 0xa1b23c4d

	// A big-endian file shows itself by these.
	firstByteOfByteOrder = magicByteOrder >> 24
	firstByteOfClassic   = magicMicro >> 24
)

var errCut = errors.New("the file ends in the middle of a block: " +
	"it was cut short, and all before this point was read")

// Is reports whether a file that begins with head is pcap or pcapng.
func Is(head []byte) bool {
	if len(head) < magicSize {
		return false
	}
	for _, magic := range [...]uint32{binary.LittleEndian.Uint32(head), binary.BigEndian.Uint32(head)} {
		if magic == magicNg || magic == magicMicro || magic == magicNano {
			return true
		}
	}
	return false
}

// Reader reads pcapng and pcap, in either byte order.
//
// It is not gopacket's reader, which loses the direction in big-endian files,
// does not check a block's closing length, cannot say where a file is damaged
// and allocates for each comment.
type Reader struct {
	in         io.Reader
	buffer     []byte
	unread     []byte // the part of buffer after the block in hand
	offset     int64  // where the block in hand begins
	taken      int    // its length
	bigEndian  bool
	classic    bool
	part       Part
	interfaces []described
	earlier    int               // interfaces in the sections before this one
	places     map[namesake]int  // of the named interfaces of all sections
	named      map[Interface]int // how many this section has of each
	tails      map[string]tail
}

// NewReader reads the file's header.
func NewReader(in io.Reader) (*Reader, error) {
	r := &Reader{in: in, buffer: make([]byte, readSize), tails: map[string]tail{}}
	r.places, r.named = map[namesake]int{}, map[Interface]int{}
	head, err := r.peek(magicSize)
	isTooShort := err == io.EOF || err == errCut
	switch {
	case err != nil && !isTooShort: // the input itself failed
	case !Is(head):
		err = errors.New("this is neither pcap nor pcapng")
	case binary.LittleEndian.Uint32(head) == magicNg:
		_, err = r.block(nil)
	default:
		err = r.classicHeader()
	}
	return r, r.placed(err)
}

// Part returns the file's place in a rotated recording.
func (r *Reader) Part() Part { return r.part }

// Next fills p with the next packet, whose Data is good until the next call.
// It returns io.EOF at the end, and for damage an error with the byte offset.
// Drops that only a statistics block tells of come as a packet with nil Data
// and no time.
func (r *Reader) Next(p *Packet) error {
	if r.classic {
		return r.placed(r.classicPacket(p))
	}
	for {
		if found, err := r.block(p); found || err != nil {
			return r.placed(err)
		}
	}
}

// placed adds the offset of the block in hand to an error.
func (r *Reader) placed(err error) error {
	if err == nil || err == io.EOF {
		return err
	}
	return fmt.Errorf("byte %d: %w", r.offset, err)
}

// peek moves past the block in hand and shows the first n bytes of the next.
func (r *Reader) peek(n int) ([]byte, error) {
	r.offset += int64(r.taken)
	r.taken = 0
	if n > len(r.unread) {
		if err := r.fill(uint32(n)); err != nil {
			return nil, err
		}
	}
	return r.unread[:n], nil
}

// take returns the next n bytes, which peek has begun to show, in place.
func (r *Reader) take(n uint32) ([]byte, error) {
	if n > uint32(len(r.unread)) {
		if err := r.fill(n); err != nil {
			return nil, err
		}
	}
	b := r.unread[:n]
	r.taken = int(n)
	r.unread = r.unread[n:]
	return b, nil
}

// fill reads until n bytes are unread.
func (r *Reader) fill(n uint32) error {
	if n > maxBlock {
		return fmt.Errorf("a block claims %d bytes, over the limit of %d"+damagedFromHere, n, maxBlock)
	}
	if int(n) > len(r.buffer) {
		r.buffer = make([]byte, maxBlock)
	}
	kept := copy(r.buffer, r.unread)
	more, err := io.ReadAtLeast(r.in, r.buffer[kept:], int(n)-kept)
	r.unread = r.buffer[:kept+more]
	hasEnded := err == io.EOF || err == io.ErrUnexpectedEOF
	if hasEnded && len(r.unread) > 0 {
		return errCut
	}
	return err
}

func (r *Reader) uint16(b []byte) uint16 {
	if r.bigEndian {
		return binary.BigEndian.Uint16(b)
	}
	return binary.LittleEndian.Uint16(b)
}

func (r *Reader) uint32(b []byte) uint32 {
	if r.bigEndian {
		return binary.BigEndian.Uint32(b)
	}
	return binary.LittleEndian.Uint32(b)
}

func (r *Reader) uint64(b []byte) uint64 {
	if r.bigEndian {
		return binary.BigEndian.Uint64(b)
	}
	return binary.LittleEndian.Uint64(b)
}
