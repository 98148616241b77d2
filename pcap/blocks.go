package pcap

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"strings"
)

// pcapng's block types.
const (
	blockInterface  = 1
	blockObsolete   = 2
	blockSimple     = 3
	blockStatistics = 5
	blockEnhanced   = 6

	maxInterfaces = 4096
)

// A block is its type, its length, its body and its length again.
const (
	wordSize      = 4 // of each of those numbers; everything is padded to it
	blockLengthAt = wordSize
	blockBodyAt   = 2 * wordSize
	emptyBlock    = 3 * wordSize
)

// The ticks in a second.
const (
	microseconds = 1e6
	nanoseconds  = 1e9
)

const damagedFromHere = ": the file is damaged from here on"

var errShort = errors.New("a block is too short for what it holds" + damagedFromHere)

// padded rounds a length up to whole words.
func padded(length int) int { return (length + wordSize - 1) &^ (wordSize - 1) }

// described is an interface with the scale of its times.
type described struct {
	Interface
	recording string // its description, if we wrote it
	index     int    // its place in the file
	drops     drops
	snapshot  uint32 // the most bytes kept of a packet, or 0 for all
	perSecond uint64 // ticks
	shift     int64  // seconds to add to each time
}

func (d *described) nanos(ticks uint64) int64 {
	if d.perSecond != nanoseconds {
		// With very fine ticks, the product needs more than 64 bits.
		high, low := bits.Mul64(ticks%d.perSecond, nanoseconds)
		fraction, _ := bits.Div64(high, low, d.perSecond)
		ticks = ticks/d.perSecond*nanoseconds + fraction
	}
	return int64(ticks) + d.shift*nanoseconds
}

// block reads one pcapng block and reports whether it was a packet.
func (r *Reader) block(p *Packet) (bool, error) {
	b, err := r.peek(emptyBlock)
	if err != nil {
		return false, err
	}
	kind := r.uint32(b)
	if kind == magicNg { // which reads the same in both orders
		r.bigEndian = b[blockBodyAt] == firstByteOfByteOrder
	}
	length := r.uint32(b[blockLengthAt:])
	if length < emptyBlock || length%wordSize != 0 {
		return false, fmt.Errorf("a block claims %d bytes, which cannot be"+damagedFromHere, length)
	}
	b, err = r.take(length)
	if err != nil {
		return false, err
	}
	bodyEnd := length - wordSize
	if r.uint32(b[bodyEnd:]) != length {
		return false, errors.New("a block's two lengths differ" + damagedFromHere)
	}
	body := b[blockBodyAt:bodyEnd]
	switch kind {
	case magicNg:
		return false, r.section(body)
	case blockInterface:
		return false, r.describe(body)
	case blockEnhanced, blockObsolete:
		return true, r.packet(p, kind, body)
	case blockSimple:
		return true, r.simple(p, body)
	case blockStatistics:
		return r.statistics(p, body)
	}
	return false, nil
}

// section reads a section header, after which interfaces are numbered anew.
func (r *Reader) section(body []byte) error {
	const versionAt, optionsAt = 4, 16
	isSection := len(body) >= optionsAt && r.uint32(body) == magicByteOrder
	if !isSection || r.uint16(body[versionAt:]) != 1 {
		return errors.New("this is no pcapng section header of version 1")
	}
	r.earlier += len(r.interfaces)
	r.interfaces = r.interfaces[:0]
	clear(r.named)
	clear(r.tails) // the byte order may have changed
	options := body[optionsAt:]
	for {
		code, value, rest, err := r.option(options)
		if code == optionEnd {
			return err
		}
		if code == optionComment && isRecord(value) {
			var number int64
			err = decode(string(value), r.part.keys(&number))
			r.part.Number = int(number)
			return err
		}
		options = rest
	}
}

// describe reads an interface description.
func (r *Reader) describe(body []byte) error {
	const snapshotAt, optionsAt, maxName = 4, 8, 255
	if len(body) < optionsAt {
		return errShort
	}
	if len(r.interfaces) == maxInterfaces {
		return fmt.Errorf("more than %d interfaces in one section", maxInterfaces)
	}
	d := described{
		Interface: Interface{Link: LinkType(r.uint16(body))},
		snapshot:  r.uint32(body[snapshotAt:]),
		perSecond: microseconds,
	}
	options := body[optionsAt:]
	for {
		code, value, rest, err := r.option(options)
		switch {
		case code == optionEnd:
			d.index = r.place(&d)
			r.interfaces = append(r.interfaces, d)
			return err
		case code == optionName:
			d.Name = strings.TrimRight(string(value[:min(len(value), maxName)]), "\x00")
		case code == optionDescription && strings.HasPrefix(string(value), recordingPrefix):
			d.recording = string(value[:min(len(value), maxName)])
		case code == optionOffset && len(value) == 8:
			d.shift = int64(r.uint64(value))
		case code == optionResolution && len(value) == 1:
			d.perSecond, err = ticksPerSecond(value[0])
			if err != nil {
				return err
			}
		}
		options = rest
	}
}

// namesake is one of a section's interfaces that have the same name and link type.
type namesake struct {
	Interface
	number int
}

// place returns the index of the interface that is being described. Each section
// describes its interfaces again, as when the parts of a recording are joined.
func (r *Reader) place(d *described) int {
	i := d.Interface
	for at := range r.interfaces { // parts that mergecap has put in one section
		other := &r.interfaces[at]
		isSameRecording := d.recording != "" && other.recording == d.recording
		if isSameRecording && other.Interface == i {
			return other.index
		}
	}
	key := namesake{i, r.named[i]}
	r.named[i]++
	if index, ok := r.places[key]; ok {
		return index
	}
	index := r.earlier + len(r.interfaces)
	if i.Name != "" && len(r.places) < maxInterfaces {
		r.places[key] = index
	}
	return index
}

// ticksPerSecond reads a power of ten or, if the top bit is set, of two.
func ticksPerSecond(resolution byte) (uint64, error) {
	const binaryFlag = 0x80
	const maxPowerOfTwo, maxPowerOfTen = 63, 19 // that fit in 64 bits
	isBinary := resolution&binaryFlag != 0
	exponent := int(resolution &^ binaryFlag)
	switch {
	case isBinary && exponent <= maxPowerOfTwo:
		return 1 << exponent, nil
	case !isBinary && exponent <= maxPowerOfTen:
		return uint64(math.Pow10(exponent)), nil
	}
	return 0, errors.New("an interface's time resolution is impossible" + damagedFromHere)
}

// packet reads an enhanced packet block, or the obsolete kind that came before it.
func (r *Reader) packet(p *Packet, kind uint32, body []byte) error {
	const timeHighAt, timeLowAt, lengthAt, wholeLengthAt, dataAt = 4, 8, 12, 16, 20
	if len(body) < dataAt {
		return errShort
	}
	claimed := r.uint32(body[lengthAt:])
	if uint64(claimed) > uint64(len(body)-dataAt) {
		return errShort
	}
	length := int(claimed)
	index := r.uint32(body)
	if kind == blockObsolete {
		index = uint32(r.uint16(body))
	}
	if index >= uint32(len(r.interfaces)) {
		return fmt.Errorf("a packet names interface %d, which the file has not described", index)
	}
	d := &r.interfaces[index]
	ticks := uint64(r.uint32(body[timeHighAt:]))<<32 | uint64(r.uint32(body[timeLowAt:]))

	*p = Packet{} // a full literal would be built aside and then copied
	p.Interface = d.Interface
	p.Index = d.index
	p.Nanos = d.nanos(ticks)
	p.Timed = true
	p.Data = body[dataAt : dataAt+length]
	p.Missing = max(0, int(r.uint32(body[wholeLengthAt:]))-length)
	err := r.packetOptions(p, body[dataAt+padded(length):])
	p.Dropped = d.drops.beforePacket(p.Dropped)
	return err
}

// simple reads a simple packet block, which has no time and is on the first interface.
func (r *Reader) simple(p *Packet, body []byte) error {
	const dataAt = 4
	if len(body) < dataAt || len(r.interfaces) == 0 {
		return errShort
	}
	d := &r.interfaces[0]
	whole, data := r.uint32(body), body[dataAt:]
	length := min(whole, uint32(len(data)))
	if d.snapshot != 0 {
		length = min(length, d.snapshot)
	}
	*p = Packet{Interface: d.Interface, Index: d.index, Data: data[:length], Missing: int(whole - length)}
	return nil
}
