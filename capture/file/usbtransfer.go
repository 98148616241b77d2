package file

import (
	"encoding/binary"

	"github.com/tmclsniff/tmclsniff/pcap"
)

// transfer is the data of one USB packet, from usbmon or USBPcap.
type transfer struct {
	bus, device int
	endpoint    byte // its number, with endpointIn set for the way to the host
	kind        byte
	completes   bool // the packet ends the transfer, rather than asking for it
	data        []byte
	missing     int // bytes that the capture cut off
}

// The kinds of transfer, as both programs number them.
const (
	usbControl = 2
	usbBulk    = 3
)

// The parts of an endpoint's address.
const (
	endpointIn     = 0x80
	endpointNumber = 0x0f
)

func parseTransfer(link pcap.LinkType, b []byte) (transfer, bool) {
	const usbmonShortHeader, usbmonHeader = 48, 64
	switch link {
	case linkUSBPcap:
		return parseUSBPcap(b)
	case linkUSBShort:
		return parseUsbmon(b, usbmonShortHeader)
	default:
		return parseUsbmon(b, usbmonHeader)
	}
}

// parseUSBPcap reads a USBPCAP_BUFFER_PACKET_HEADER, which begins with its own size.
func parseUSBPcap(b []byte) (transfer, bool) {
	const (
		infoAt     = 16
		busAt      = 17
		deviceAt   = 19
		endpointAt = 21
		kindAt     = 22
		lengthAt   = 23
		leastSize  = 27

		infoCompletes = 1
	)
	if len(b) < leastSize {
		return transfer{}, false
	}
	size := int(binary.LittleEndian.Uint16(b))
	if len(b) < size {
		return transfer{}, false
	}
	data := b[size:]
	length := int(binary.LittleEndian.Uint32(b[lengthAt:]))
	return transfer{
		bus:       int(binary.LittleEndian.Uint16(b[busAt:])),
		device:    int(binary.LittleEndian.Uint16(b[deviceAt:])),
		endpoint:  b[endpointAt],
		kind:      b[kindAt],
		completes: b[infoAt]&infoCompletes != 0,
		data:      data,
		missing:   max(0, length-len(data)),
	}, true
}

// parseUsbmon reads Linux's struct usbmon_packet, which has two sizes.
func parseUsbmon(b []byte, size int) (transfer, bool) {
	const (
		eventAt    = 8
		kindAt     = 9
		endpointAt = 10
		deviceAt   = 11
		busAt      = 12
		lengthAt   = 32

		submission = 'S'
	)
	if len(b) < size {
		return transfer{}, false
	}
	data := b[size:]
	length := int(binary.LittleEndian.Uint32(b[lengthAt:]))
	return transfer{
		bus:       int(binary.LittleEndian.Uint16(b[busAt:])),
		device:    int(b[deviceAt]),
		endpoint:  b[endpointAt],
		kind:      b[kindAt],
		completes: b[eventAt] != submission,
		data:      data,
		missing:   max(0, length-len(data)),
	}, true
}
