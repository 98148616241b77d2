package pcap

import "fmt"

// pcapng's option codes.
const (
	optionComment    = 1
	optionName       = 2 // of an interface
	optionFlags      = 2 // of a packet
	optionDropped    = 4
	optionResolution = 9
	optionOffset     = 14
)

// option splits the first option off. Code 0 means that there are no more.
func (r *Reader) option(b []byte) (code uint16, value, rest []byte, err error) {
	if len(b) < 4 {
		return 0, nil, nil, nil
	}
	code, length := r.uint16(b), int(r.uint16(b[2:]))
	if 4+length > len(b) {
		return 0, nil, nil, errShort
	}
	return code, b[4 : 4+length], b[min(len(b), 4+(length+3)&^3):], nil
}

// tail is what a packet's options say.
type tail struct {
	record    *Record
	dropped   int64
	direction Direction
}

// packetOptions reads a packet's options. In a recording only the annotation
// varies much, so what follows it is parsed once and then looked up.
func (r *Reader) packetOptions(p *Packet, options []byte) (err error) {
	if code, value, rest, _ := r.option(options); code == optionComment && !isRecord(value) {
		options = rest
	}
	t, ok := r.tails[string(options)]
	if !ok {
		if t, err = r.parseTail(options); err == nil && t.record != nil && len(options) <= maxComment {
			if len(r.tails) == maxRecords {
				clear(r.tails)
			}
			r.tails[string(options)] = t
		}
	}
	p.Record, p.Dropped, p.Direction = t.record, t.dropped, t.direction
	return err
}

func (r *Reader) parseTail(rest []byte) (t tail, _ error) {
	for {
		code, value, more, err := r.option(rest)
		switch rest = more; {
		case code == 0:
			return t, err
		case code == optionFlags && len(value) == 4:
			t.direction = Direction(r.uint32(value) & 3 % 3) // 3 is undefined
		case code == optionDropped && len(value) == 8:
			t.dropped = int64(r.uint64(value))
		case code != optionComment || !isRecord(value):
		case len(value) > maxComment:
			return t, fmt.Errorf("a record is longer than %d bytes", maxComment)
		default:
			t.record = new(Record)
			if err := decode(string(value), t.record.keys()); err != nil {
				return t, err
			}
		}
	}
}
