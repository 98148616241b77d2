package file

import (
	"encoding/binary"
	"fmt"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
	"github.com/tmclsniff/tmclsniff/pcap"
)

// transfer is the data of one USB packet, from usbmon or USBPcap.
type transfer struct {
	bus, device int
	endpoint    byte // with 0x80 set for the way in
	kind        byte
	completes   bool
	data        []byte
	missing     int
}

const (
	usbControl = 2
	usbBulk    = 3
	usbIn      = 0x80
)

// usbDevice is what is known of a device.
type usbDevice struct {
	serial     bool // it is a serial port
	known      bool // whether it is an FTDI chip
	ftdi       bool
	packetSize int
}

type usbDevices map[[2]int]*usbDevice

func parseTransfer(link pcap.LinkType, b []byte) (t transfer, ok bool) {
	le := binary.LittleEndian
	length, start := 0, 48
	switch {
	case link == linkUSBPcap && len(b) >= 27:
		t = transfer{bus: int(le.Uint16(b[17:])), device: int(le.Uint16(b[19:])), endpoint: b[21], kind: b[22], completes: b[16]&1 != 0}
		start, length = int(le.Uint16(b)), int(le.Uint32(b[23:]))
	case link != linkUSBPcap && len(b) >= 48:
		t = transfer{bus: int(le.Uint16(b[12:])), device: int(b[11]), endpoint: b[10], kind: b[9], completes: b[8] != 'S'}
		if length = int(le.Uint32(b[32:])); link == linkUSBLinux {
			start = 64
		}
	default:
		return t, false
	}
	if start > len(b) {
		return t, false
	}
	t.data, t.missing = b[start:], max(0, length-len(b[start:]))
	return t, true
}

// packet reports false for data that does not belong to a serial port.
func (devices *usbDevices) packet(link pcap.LinkType, b []byte, at capture.Time, out *output) bool {
	t, ok := parseTransfer(link, b)
	if !ok {
		return false
	}
	// Data goes out with the request for a transfer, and comes in with its completion.
	in := t.endpoint&usbIn != 0
	if in != t.completes {
		return true
	}
	key := [2]int{t.bus, t.device}
	d := (*devices)[key]
	if d == nil {
		if *devices == nil || len(*devices) > 4096 {
			*devices = usbDevices{}
		}
		d = &usbDevice{packetSize: 64}
		(*devices)[key] = d
	}
	if t.kind == usbControl {
		d.describe(t.data)
		return true
	}
	// A capture that began after the plugging-in has no descriptors.
	if d.serial = d.serial || !in && serialframe.Is(t.data); !d.serial || t.kind != usbBulk {
		return false
	}
	if !d.known && in && len(t.data) >= 2 {
		d.known, d.ftdi = true, (t.data[0]&0x0f == 1 || t.data[0]&0x0f == 2) && (t.data[1]&0x60 == 0x60 || t.data[1] == 0)
	}
	name := fmt.Sprintf("usb%d.%d", t.bus, t.device)
	if channel := (t.endpoint&0x0f + 1) / 2; d.ftdi && channel > 1 {
		name += string(rune('A' + channel - 1))
	}
	switch {
	case !in:
		out.serial(out.bus(busKey{name: name}), at, capture.TX, t.data)
	case d.ftdi:
		d.readFTDI(t.data, name, at, out)
	default:
		out.serial(out.bus(busKey{name: name}), at, capture.RX, t.data)
	}
	if t.missing > 0 {
		out.gap(out.bus(busKey{name: name}), at, t.missing, "the USB capture cut a transfer short")
	}
	return true
}

// readFTDI takes off the two status bytes that begin each of an FTDI chip's packets.
func (d *usbDevice) readFTDI(data []byte, name string, at capture.Time, out *output) {
	const overrun, lineError = 0x02, 0x0c
	for ; len(data) > 2; data = data[min(len(data), d.packetSize):] {
		bus := out.bus(busKey{name: name})
		if c := out.add(bus, at, capture.RX, data[2:min(len(data), d.packetSize)]); data[1]&lineError != 0 {
			c.LineErrors = 1
		}
		if data[1]&overrun != 0 {
			out.gap(bus, at, 0, "the USB adapter overran")
		}
	}
}

// describe reads the device and configuration descriptors.
func (d *usbDevice) describe(b []byte) {
	const device, configuration, iface, endpoint, cdcData = 1, 2, 4, 5, 0x0a
	const ftdi, siliconLabs, wch, prolific = 0x0403, 0x10c4, 0x1a86, 0x067b
	if len(b) == 18 && b[0] == 18 && b[1] == device {
		vendor := binary.LittleEndian.Uint16(b[8:])
		*d = usbDevice{known: true, ftdi: vendor == ftdi, packetSize: 64}
		d.serial = d.ftdi || vendor == siliconLabs || vendor == wch || vendor == prolific
	}
	if len(b) < 9 || b[0] != 9 || b[1] != configuration {
		return
	}
	for ; len(b) >= 7 && b[0] >= 2 && int(b[0]) <= len(b); b = b[b[0]:] {
		if b[1] == iface && b[5] == cdcData {
			d.serial, d.known = true, true
		}
		if size := int(binary.LittleEndian.Uint16(b[4:])); b[1] == endpoint && b[3]&3 == 2 && size > 2 {
			d.packetSize = size
		}
	}
}
