package file

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
	"github.com/tmclsniff/tmclsniff/pcap"
)

const (
	maxUSBDevices       = 4096
	fullSpeedPacketSize = 64
)

// usbDevice is what is known of a device.
type usbDevice struct {
	serial     bool // it is a serial port
	chipKnown  bool // ftdi has been settled
	ftdi       bool
	packetSize int
}

type usbAddress struct{ bus, device int }

// usbDevices finds the serial ports in a USB capture, and their bytes.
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

// packet reports false for data that does not belong to a serial port.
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

	// A capture that began after the plugging-in has no descriptors, so the data must tell.
	if !d.serial && !in {
		d.serial = serialframe.Is(t.data)
	}
	if !d.serial || t.kind != usbBulk {
		return false
	}
	if !d.chipKnown && in && len(t.data) >= ftdiStatusSize {
		d.chipKnown = true
		d.ftdi = isFTDIStatus(t.data[0], t.data[1])
	}

	key := busKey{name: d.portName(t)}
	switch {
	case !in:
		out.serial(out.bus(key), at, capture.TX, t.data)
	case d.ftdi:
		d.readFTDI(t.data, key, at, out)
	default:
		out.serial(out.bus(key), at, capture.RX, t.data)
	}
	if t.missing > 0 {
		out.gap(out.bus(key), at, t.missing, "the USB capture cut a transfer short")
	}
	return true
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
func (d *usbDevice) readFTDI(data []byte, key busKey, at capture.Time, out *output) {
	for packet := range slices.Chunk(data, d.packetSize) {
		if len(packet) <= ftdiStatusSize {
			return
		}
		bus := out.bus(key)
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
	const vendorAt = 8
	const ftdi, siliconLabs, wch, prolific = 0x0403, 0x10c4, 0x1a86, 0x067b
	vendor := binary.LittleEndian.Uint16(b[vendorAt:])
	*d = usbDevice{
		serial:     slices.Contains([]uint16{ftdi, siliconLabs, wch, prolific}, vendor),
		chipKnown:  true,
		ftdi:       vendor == ftdi,
		packetSize: fullSpeedPacketSize,
	}
}

// readConfiguration walks the descriptors of the interfaces and their endpoints.
func (d *usbDevice) readConfiguration(b []byte) {
	const (
		classAt      = 5 // in an interface
		classCDCData = 0x0a

		attributesAt = 3 // in an endpoint
		packetSizeAt = 4
		kindMask     = 0x03
		kindBulk     = 2
	)
	for len(b) >= endpointSize {
		size, kind := int(b[0]), b[1]
		if size < descriptorHeader || size > len(b) {
			return
		}
		switch {
		case kind == interfaceType && b[classAt] == classCDCData:
			d.serial = true
			d.chipKnown = true
		case kind == endpointType && b[attributesAt]&kindMask == kindBulk:
			if packetSize := int(binary.LittleEndian.Uint16(b[packetSizeAt:])); packetSize > ftdiStatusSize {
				d.packetSize = packetSize
			}
		}
		b = b[size:]
	}
}
