package file

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/pcap"
)

const (
	maxUSBDevices       = 4096
	fullSpeedPacketSize = 64
)

// usbDevice is what is known of a device.
type usbDevice struct {
	chipKnown  bool // ftdi has been settled
	ftdi       bool
	wasAsked   bool // the host has sent it data
	packetSize int
	interfaces map[byte]byte // of each endpoint, if the capture has the descriptors
	ports      map[usbPort]*port
}

// usbPort is one function of a device, which may be a serial port beside a console or a disk.
type usbPort struct {
	name            string
	interfaceNumber byte
}

type usbAddress struct{ bus, device int }

// usbDevices finds the ports in a USB capture, and their bytes.
type usbDevices map[usbAddress]*usbDevice

func (devices usbDevices) at(address usbAddress) *usbDevice {
	d := devices[address]
	if d == nil {
		if len(devices) > maxUSBDevices {
			clear(devices)
		}
		d = &usbDevice{packetSize: fullSpeedPacketSize}
		devices[address] = d
	}
	return d
}

// packet reports false for data that cannot belong to a serial port.
func (devices usbDevices) packet(link pcap.LinkType, b []byte, at capture.Time, out *output) bool {
	t, ok := parseTransfer(link, b)
	if !ok {
		return false
	}
	// Data goes out with the request for a transfer, and comes in with its completion.
	in := t.endpoint&endpointIn != 0
	if in != t.completes {
		return true
	}
	d := devices.at(usbAddress{t.bus, t.device})
	if t.kind == usbControl {
		d.describe(t.data)
		return true
	}

	if t.kind != usbBulk {
		return false
	}

	// A capture that began after the plugging-in has no descriptors, so the data
	// must tell. Before the first request, it may be the tail of a reply.
	d.wasAsked = d.wasAsked || !in
	if !d.chipKnown && in && len(t.data) >= ftdiStatusSize {
		d.chipKnown = d.wasAsked
		d.ftdi = isFTDIStatus(t.data[0], t.data[1])
	}

	p := d.port(t)
	switch {
	case !in:
		out.serial(out.on(p), at, capture.TX, t.data)
	case d.ftdi:
		d.readFTDI(t.data, p, at, out)
	default:
		out.serial(out.on(p), at, capture.RX, t.data)
	}
	if t.missing > 0 {
		out.gap(out.on(p), at, t.missing, "the USB capture cut a transfer short")
	}
	return true
}

func (d *usbDevice) port(t transfer) *port {
	key := usbPort{d.portName(t), d.interfaces[t.endpoint]}
	if d.ports == nil {
		d.ports = map[usbPort]*port{}
	}
	if d.ports[key] == nil {
		d.ports[key] = &port{name: key.name, isDevice: true}
	}
	return d.ports[key]
}

// portName adds a letter from B on for the further ports of an FTDI chip,
// each of which has two endpoints.
func (d *usbDevice) portName(t transfer) string {
	name := fmt.Sprintf("usb%d.%d", t.bus, t.device)
	port := (t.endpoint&endpointNumber + 1) / 2
	if d.ftdi && port > 1 {
		name += string(rune('A' + port - 1))
	}
	return name
}

// Each of an FTDI chip's packets begins with a modem status and a line status.
const (
	ftdiStatusSize = 2

	// In the modem status.
	ftdiSpeed     = 0x0f
	ftdiFullSpeed = 1
	ftdiHighSpeed = 2

	// In the line status.
	ftdiOverrun   = 0x02
	ftdiLineError = 0x0c // parity or framing
	ftdiAllSent   = 0x60
)

func isFTDIStatus(modem, line byte) bool {
	speed := modem & ftdiSpeed
	hasSpeed := speed == ftdiFullSpeed || speed == ftdiHighSpeed
	isUsualLine := line&ftdiAllSent == ftdiAllSent || line == 0
	return hasSpeed && isUsualLine
}

// readFTDI takes the status off each packet of a transfer.
func (d *usbDevice) readFTDI(data []byte, p *port, at capture.Time, out *output) {
	for packet := range slices.Chunk(data, d.packetSize) {
		if len(packet) <= ftdiStatusSize {
			return
		}
		bus := out.on(p)
		lineStatus := packet[1]
		c := out.add(bus, at, capture.RX, packet[ftdiStatusSize:])
		if lineStatus&ftdiLineError != 0 {
			c.LineErrors = 1
		}
		if lineStatus&ftdiOverrun != 0 {
			out.gap(bus, at, 0, "the USB adapter overran")
		}
	}
}

// A descriptor begins with its size and its type.
const (
	descriptorHeader = 2

	deviceType        = 1
	configurationType = 2
	interfaceType     = 4
	endpointType      = 5

	deviceSize        = 18
	configurationSize = 9
	endpointSize      = 7
)

func isDescriptor(b []byte, size, kind byte) bool {
	return len(b) >= int(size) && b[0] == size && b[1] == kind
}

// describe reads the device and configuration descriptors.
func (d *usbDevice) describe(b []byte) {
	switch {
	case len(b) == deviceSize && isDescriptor(b, deviceSize, deviceType):
		d.readDevice(b)
	case isDescriptor(b, configurationSize, configurationType):
		d.readConfiguration(b)
	}
}

// readDevice starts afresh, since the address may now be another device's.
func (d *usbDevice) readDevice(b []byte) {
	const vendorAt, ftdi = 8, 0x0403
	vendor := binary.LittleEndian.Uint16(b[vendorAt:])
	*d = usbDevice{
		chipKnown:  true,
		ftdi:       vendor == ftdi,
		packetSize: fullSpeedPacketSize,
	}
}

// readConfiguration walks the descriptors of the interfaces and their endpoints.
func (d *usbDevice) readConfiguration(b []byte) {
	const (
		numberAt     = 2 // in an interface
		classAt      = 5
		classCDCData = 0x0a

		addressAt    = 2 // in an endpoint
		attributesAt = 3
		packetSizeAt = 4
		kindMask     = 0x03
		kindBulk     = 2
	)
	d.interfaces = map[byte]byte{}
	var number byte
	for len(b) >= endpointSize {
		size, kind := int(b[0]), b[1]
		if size < descriptorHeader || size > len(b) {
			return
		}
		switch {
		case kind == interfaceType:
			number = b[numberAt]
			d.chipKnown = d.chipKnown || b[classAt] == classCDCData
		case kind == endpointType && b[attributesAt]&kindMask == kindBulk:
			d.interfaces[b[addressAt]] = number
			if packetSize := int(binary.LittleEndian.Uint16(b[packetSizeAt:])); packetSize > ftdiStatusSize {
				d.packetSize = packetSize
			}
		}
		b = b[size:]
	}
}
