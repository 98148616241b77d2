package file

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/input/canframe"
	"github.com/tmclsniff/tmclsniff/internal/input/gaps"
	"github.com/tmclsniff/tmclsniff/internal/input/pdu"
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
	origins origins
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
	from := r.origins.of(p)
	isStatistics := p.Data == nil
	if !isStatistics {
		r.count(r.use(out, from))
	}
	if len(out.chunks) > 0 {
		from.carries(out.last)
	}
	from.dropped += p.Dropped
	if from.dropped > 0 {
		from.reportDrops(out, !isStatistics)
	}
	return nil
}

func (r *pcapReader) count(wasUsed bool) {
	if wasUsed {
		r.used++
		return
	}
	r.skipped++
	if r.skipped == 1 {
		r.first = r.packet.Interface.Link
	}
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
func (r *pcapReader) use(out *output, from *origin) bool {
	p := &r.packet
	at := capture.Time{Nanos: p.Nanos, Clock: capture.Wall}
	if !p.Timed {
		at = capture.Time{}
	}
	link := p.Interface.Link
	data := p.Data
	key := busKey{name: p.Interface.Name, namesake: from.namesake}
	direction := directions[p.Direction]
	var header capture.CANHeader
	ok := true
	switch link {
	case pcap.LinkSerial:
		data, ok = pcap.Serial(data)
		if !ok {
			key.can, key.wireTimed = true, true
			header, data, ok = exportedCAN(p.Data)
		}
	case linkUser0: // it has no header
	case pcap.LinkCAN:
		key.can, key.wireTimed = true, true
		header, data, ok = canframe.Parse(data, binary.BigEndian)
	case linkCooked, linkCooked2:
		key.can, key.wireTimed = true, true
		var f cookedFrame
		f, ok = parseCooked(link, data)
		if ok && from.sent.isCopy(f, at.Nanos) {
			return true
		}
		key.name = cmp.Or(f.device, key.name)
		header, data = f.header, f.data
	case linkUSBLinux, linkUSBShort, linkUSBPcap:
		return r.usb.packet(link, data, at, out)
	default:
		return false
	}
	if !ok {
		return false
	}
	if p.Record != nil {
		from.noticeJoined(p.Record, out)
		r.recorded(out, key, at, direction, header, data)
		return true
	}
	bus := out.bus(key)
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

// exportedCAN reads a frame of a log that Wireshark has converted, which has
// the link type of our serial packets.
func exportedCAN(packet []byte) (capture.CANHeader, []byte, bool) {
	protocol, frame := pdu.Split(packet)
	switch strings.TrimRight(string(protocol), "\x00") {
	case "can-hostendian", "canfd":
		return canframe.Parse(frame, binary.LittleEndian)
	case "can-bigendian":
		return canframe.Parse(frame, binary.BigEndian)
	}
	return capture.CANHeader{}, nil, false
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
	if record.Kind == "gap" {
		r.recordedGap(out, key, at)
		return
	}
	bus := out.bus(key)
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

// recordedGap passes on a gap. A merged file does not say which CAN bus of one
// name had it, so each of them gets it.
func (r *pcapReader) recordedGap(out *output, key busKey, at capture.Time) {
	record := r.packet.Record
	for {
		c := out.gap(out.bus(key), at, 0, record.Reason)
		c.Cause = gaps.RecordedCause(record.Reason)
		c.Lost = record.Lost
		c.Record = record
		c.LineErrors = int(record.LineErrors)
		key.namesake++
		if !isCANGap(&r.packet) || out.buses[key] == nil {
			return
		}
	}
}
