package pcap

// classicHeader reads the header of a pcap file, which describes its only interface.
func (r *Reader) classicHeader() error {
	const linkAt, size = 20, 24
	b, err := r.take(size)
	if err != nil {
		return err
	}
	r.classic = true
	r.bigEndian = b[0] == firstByteOfClassic
	only := described{Interface: Interface{Link: LinkType(r.uint32(b[linkAt:]))}, perSecond: microseconds}
	if r.uint32(b) == magicNano {
		only.perSecond = nanoseconds
	}
	r.interfaces = []described{only}
	return nil
}

func (r *Reader) classicPacket(p *Packet) error {
	const fractionAt, lengthAt, wholeLengthAt, dataAt = 4, 8, 12, 16
	const maxClaim = 1 << 31 // so that adding the header cannot overflow
	b, err := r.peek(dataAt)
	if err != nil {
		return err
	}
	b, err = r.take(dataAt + min(r.uint32(b[lengthAt:]), maxClaim))
	if err != nil {
		return err
	}
	only := &r.interfaces[0]
	seconds, fraction := uint64(r.uint32(b)), uint64(r.uint32(b[fractionAt:]))
	data := b[dataAt:]
	*p = Packet{
		Interface: only.Interface,
		Nanos:     only.nanos(seconds*only.perSecond + fraction),
		Timed:     true,
		Data:      data,
		Missing:   max(0, int(r.uint32(b[wholeLengthAt:]))-len(data)),
	}
	return nil
}
