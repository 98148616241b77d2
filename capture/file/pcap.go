package file

import (
	"encoding/binary"
	"fmt"
	"io"
	"strconv"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/input/canframe"
	"github.com/tmclsniff/tmclsniff/pcap"
)

// The link types that other tools write.
const (
	linkCooked   pcap.LinkType = 113 // Linux's "any" device
	linkUser0    pcap.LinkType = 147 // by custom, bare serial bytes
	linkUSBShort pcap.LinkType = 189
	linkUSBLinux pcap.LinkType = 220
	linkUSBPcap  pcap.LinkType = 249
	linkCooked2  pcap.LinkType = 276
)

const (
	maxRecordedBaud = 1 << 30 // fits an int on any machine
	cutBySnapshot   = "the packet was cut by the snapshot length"
)

// directions is indexed by a packet's direction flag.
var directions = [...]capture.Direction{pcap.Outbound: capture.TX, pcap.Inbound: capture.RX}

// pcapReader reads our own recordings and other tools' packet captures.
type pcapReader struct {
	in      *pcap.Reader
	packet  pcap.Packet
	usb     usbDevices
	used    int
	skipped int
	first   pcap.LinkType // of the skipped
}

func newPcap(in io.Reader) (reader, error) {
	r, err := pcap.NewReader(in)
	return &pcapReader{in: r, usb: usbDevices{}}, err
}

func (r *pcapReader) read(out *output) error {
	p := &r.packet
	if err := r.in.Next(p); err != nil {
		r.report(out)
		return err
	}
	at := capture.Time{Nanos: p.Nanos, Clock: capture.Wall}
	if !p.Timed {
		at = capture.Time{}
	}
	if r.use(out, at) {
		r.used++
		return nil
	}
	r.skipped++
	if r.skipped == 1 {
		r.first = p.Interface.Link
	}
	return nil
}

func (r *pcapReader) report(out *output) {
	if r.skipped == 0 {
		return
	}
	message := fmt.Sprintf("skipped %s with no serial or CAN data; the first has link type %d.",
		text.Count(r.skipped, "packet"), r.first)
	if r.used == 0 {
		message += "\nOnly CAN, USB and tmclsniff's own serial packets are read. " +
			"For TMCL over TCP, save the stream from Wireshark (Follow, TCP Stream, Raw) and decode that."
	}
	out.notice(message)
}

// use reports false for a packet that holds no serial or CAN data.
func (r *pcapReader) use(out *output, at capture.Time) bool {
	p := &r.packet
	link := p.Interface.Link
	data := p.Data
	key := busKey{name: p.Interface.Name}
	if key.name == "" {
		key.index = p.Index
	}
	direction := directions[p.Direction]
	var header capture.CANHeader
	ok := true
	switch link {
	case pcap.LinkSerial:
		data, ok = pcap.Serial(data)
	case linkUser0: // it has no header
	case pcap.LinkCAN:
		key.can, key.wireTimed = true, true
		header, data, ok = canframe.Parse(data, binary.BigEndian)
	case linkCooked, linkCooked2:
		key.can, key.wireTimed = true, true
		data, key.name, ok = cookedCAN(link, data, key.name)
		if ok {
			header, data, ok = canframe.Parse(data, binary.LittleEndian)
		}
	case linkUSBLinux, linkUSBShort, linkUSBPcap:
		return r.usb.packet(link, data, at, out)
	default:
		return false
	}
	if !ok {
		return false
	}
	if p.Record != nil {
		r.recorded(out, key, at, direction, header, data)
		return true
	}
	bus := out.bus(key)
	if p.Dropped > 0 {
		out.gap(bus, at, 0, strconv.FormatInt(p.Dropped, 10)+" packets were dropped by the program that captured")
	}
	if key.can {
		c := out.add(bus, at, direction, data)
		c.CAN = header
		return true
	}
	out.serial(bus, at, direction, data)
	if p.Missing > 0 {
		out.gap(bus, at, p.Missing, cutBySnapshot)
	}
	return true
}

// recorded passes on a packet of one of our own recordings.
func (r *pcapReader) recorded(
	out *output, key busKey, at capture.Time, direction capture.Direction, header capture.CANHeader, data []byte,
) {
	record := r.packet.Record
	key.can = key.can || record.CAN
	key.wireTimed = record.WireTimed
	key.baud = int(max(0, min(record.Baud, maxRecordedBaud)))
	switch record.Tap {
	case capture.OneWire.String():
		key.tap = capture.OneWire
	case capture.TwoPorts.String():
		key.tap = capture.TwoPorts
	}
	switch record.Clock {
	case capture.NoClock.String():
		at = capture.Time{}
	case capture.Relative.String():
		at.Clock = capture.Relative
	}
	bus := out.bus(key)
	if record.Kind == "gap" {
		c := out.gap(bus, at, 0, record.Reason)
		c.Lost = record.Lost
		c.Record = record
		c.LineErrors = int(record.LineErrors)
		return
	}
	if out.options.Reframe { // keep only what does not rest on the framing
		record = &pcap.Record{
			Model:      record.Model,
			Firmware:   record.Firmware,
			Timeout:    record.Timeout,
			LineErrors: record.LineErrors,
		}
	}
	c := out.add(bus, at, direction, data)
	c.CAN = header
	c.Record = record
	c.LineErrors = int(record.LineErrors)
	if r.packet.Missing > 0 && !key.can {
		c.Record = nil // it is no longer the frame that the record describes
		out.gap(bus, at, r.packet.Missing, cutBySnapshot)
	}
}

// cookedLayout says where a cooked header has its fields.
type cookedLayout struct{ protocolAt, kindAt, size int }

// cookedCAN returns the CAN frame in a packet from Linux's "any" device, and
// the bus's name, which the second version of the header has a number for.
func cookedCAN(link pcap.LinkType, b []byte, name string) ([]byte, string, bool) {
	const (
		protocolCAN   = 0x0c
		protocolCANFD = 0x0d
		kindLoopback  = 5
		interfaceAt   = 4
	)
	layout := cookedLayout{protocolAt: 14, kindAt: 1, size: 16}
	if link == linkCooked2 {
		layout = cookedLayout{protocolAt: 0, kindAt: 10, size: 20}
	}
	if len(b) < layout.size+canframe.HeaderSize {
		return nil, name, false
	}
	if link == linkCooked2 {
		name = "interface " + strconv.Itoa(int(binary.BigEndian.Uint32(b[interfaceAt:])))
	}
	protocol := binary.BigEndian.Uint16(b[layout.protocolAt:])
	isCAN := protocol == protocolCAN || protocol == protocolCANFD
	// A frame that this host sent is there twice, the second time looped back.
	return b[layout.size:], name, isCAN && b[layout.kindAt] != kindLoopback
}
