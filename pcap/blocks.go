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
	blockInterface = 1
	blockObsolete  = 2
	blockSimple    = 3
	blockEnhanced  = 6

	maxInterfaces = 4096
)

var errShort = errors.New("a block is too short for what it holds: the file is damaged from here on")

// described is an interface with the scale of its times.
type described struct {
	Interface
	snapshot  uint32
	perSecond uint64
	shift     int64 // seconds
}

func (d *described) nanos(ticks uint64) int64 {
	if d.perSecond != 1e9 {
		high, low := bits.Mul64(ticks%d.perSecond, 1e9)
		fraction, _ := bits.Div64(high, low, d.perSecond)
		ticks = ticks/d.perSecond*1e9 + fraction
	}
	return int64(ticks) + d.shift*1e9
}

// block reads one pcapng block and reports whether it was a packet.
func (r *Reader) block(p *Packet) (bool, error) {
	b, err := r.peek(12)
	if err != nil {
		return false, err
	}
	kind := r.uint32(b)
	if kind == magicNg {
		r.bigEndian = b[8] == 0x1a
	}
	length := r.uint32(b[4:])
	if length < 12 || length%4 != 0 {
		return false, fmt.Errorf("a block claims %d bytes, which cannot be: the file is damaged from here on", length)
	}
	if b, err = r.take(length); err != nil {
		return false, err
	}
	if r.uint32(b[length-4:]) != length {
		return false, errors.New("a block's two lengths differ: the file is damaged from here on")
	}
	body := b[8 : length-4]
	switch kind {
	case magicNg:
		return false, r.section(body)
	case blockInterface:
		return false, r.describe(body)
	case blockEnhanced, blockObsolete:
		return true, r.packet(p, kind, body)
	case blockSimple:
		return true, r.simple(p, body)
	}
	return false, nil
}

func (r *Reader) section(body []byte) error {
	if len(body) < 16 || r.uint32(body) != 0x1a2b3c4d || r.uint16(body[4:]) != 1 {
		return errors.New("this is no pcapng section header of version 1")
	}
	r.earlier += len(r.interfaces)
	r.interfaces = r.interfaces[:0]
	clear(r.tails) // the byte order may have changed
	for rest := body[16:]; ; {
		code, value, more, err := r.option(rest)
		if rest = more; code == 0 {
			return err
		}
		if code == optionComment && isRecord(value) {
			var number int64
			err = decode(string(value), r.part.keys(&number))
			r.part.Number = int(number)
			return err
		}
	}
}

func (r *Reader) describe(body []byte) error {
	if len(body) < 8 {
		return errShort
	}
	if len(r.interfaces) == maxInterfaces {
		return fmt.Errorf("more than %d interfaces in one section", maxInterfaces)
	}
	d := described{Interface: Interface{Link: LinkType(r.uint16(body))}, snapshot: r.uint32(body[4:]), perSecond: 1e6}
	for rest := body[8:]; ; {
		code, value, more, err := r.option(rest)
		switch rest = more; {
		case code == 0:
			r.interfaces = append(r.interfaces, d)
			return err
		case code == optionName:
			d.Name = strings.TrimRight(string(value[:min(len(value), 255)]), "\x00")
		case code == optionOffset && len(value) == 8:
			d.shift = int64(r.uint64(value))
		case code == optionResolution && len(value) == 1:
			switch exponent := int(value[0] & 0x7f); {
			case value[0] >= 0x80 && exponent < 64:
				d.perSecond = 1 << exponent
			case value[0] <= 19:
				d.perSecond = uint64(math.Pow10(exponent))
			default:
				return errors.New("an interface's time resolution is impossible: the file is damaged from here on")
			}
		}
	}
}

func (r *Reader) packet(p *Packet, kind uint32, body []byte) error {
	if len(body) < 20 || uint64(r.uint32(body[12:])) > uint64(len(body)-20) {
		return errShort
	}
	index, length := r.uint32(body), int(r.uint32(body[12:]))
	if kind == blockObsolete {
		index = uint32(r.uint16(body))
	}
	if index >= uint32(len(r.interfaces)) {
		return fmt.Errorf("a packet names interface %d, which the file has not described", index)
	}
	d := &r.interfaces[index]
	*p = Packet{} // a full literal would be built aside and then copied
	p.Nanos, p.Timed = d.nanos(uint64(r.uint32(body[4:]))<<32|uint64(r.uint32(body[8:]))), true
	p.Index, p.Missing = r.earlier+int(index), max(0, int(r.uint32(body[16:]))-length)
	p.Interface, p.Data = d.Interface, body[20:20+length]
	return r.packetOptions(p, body[20+(length+3)&^3:])
}

func (r *Reader) simple(p *Packet, body []byte) error {
	if len(body) < 4 || len(r.interfaces) == 0 {
		return errShort
	}
	d, whole := &r.interfaces[0], r.uint32(body)
	length := min(whole, uint32(len(body)-4))
	if d.snapshot != 0 {
		length = min(length, d.snapshot)
	}
	*p = Packet{Interface: d.Interface, Index: r.earlier, Data: body[4 : 4+length], Missing: int(whole - length)}
	return nil
}
