package file

import (
	"encoding/binary"
	"slices"
	"strconv"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/input/canframe"
	"github.com/tmclsniff/tmclsniff/pcap"
)

// The kinds of packet in a cooked header.
const (
	kindOutgoing = 4
	kindLoopback = 5
)

// cookedLayout says where a cooked header has its fields.
type cookedLayout struct{ protocolAt, kindAt, size int }

// cookedFrame is a CAN frame from Linux's "any" device.
type cookedFrame struct {
	header capture.CANHeader
	data   []byte
	kind   byte
	device string // only the second version of the header tells
}

// parseCooked reports false for a packet that holds no CAN frame.
func parseCooked(link pcap.LinkType, b []byte) (f cookedFrame, ok bool) {
	const (
		protocolCAN   = 0x0c
		protocolCANFD = 0x0d
		interfaceAt   = 4
	)
	layout := cookedLayout{protocolAt: 14, kindAt: 1, size: 16}
	if link == linkCooked2 {
		layout = cookedLayout{protocolAt: 0, kindAt: 10, size: 20}
	}
	if len(b) < layout.size {
		return f, false
	}
	protocol := binary.BigEndian.Uint16(b[layout.protocolAt:])
	if protocol != protocolCAN && protocol != protocolCANFD {
		return f, false
	}
	if link == linkCooked2 {
		f.device = "interface " + strconv.Itoa(int(binary.BigEndian.Uint32(b[interfaceAt:])))
	}
	f.kind = b[layout.kindAt]
	f.header, f.data, ok = canframe.Parse(b[layout.size:], binary.LittleEndian)
	return f, ok
}

const (
	maxSent  = 64                 // more frames than a CAN driver queues
	copyWait = int64(time.Second) // a copy comes once the frame has won the bus
)

type sentFrame struct {
	header       capture.CANHeader
	device, data string
	nanos        int64
}

// sentFrames holds the frames that the capturing host sent, until their copies
// come. The kernel hands each back, and libpcap up to 1.10.1 records both.
type sentFrames []sentFrame

// isCopy takes note of a frame, and reports whether it was recorded before.
func (s *sentFrames) isCopy(f cookedFrame, nanos int64) bool {
	if f.kind == kindOutgoing {
		newest := (*s)[max(0, len(*s)-maxSent):]
		*s = append(newest, sentFrame{f.header, f.device, string(f.data), nanos})
		return false
	}
	at := slices.IndexFunc(*s, func(sent sentFrame) bool {
		isSame := sent.header == f.header && sent.device == f.device && sent.data == string(f.data)
		return isSame && nanos-sent.nanos < copyWait
	})
	if at >= 0 {
		*s = slices.Delete(*s, at, at+1)
	}
	return at >= 0 || f.kind == kindLoopback
}
