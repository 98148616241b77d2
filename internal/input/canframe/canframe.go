// Package canframe reads and writes SocketCAN's frame layout, which sockets,
// capture files and candump's logs share.
package canframe

import (
	"encoding/binary"

	"github.com/tmclsniff/tmclsniff/capture"
)

// FDSize is the size of a struct canfd_frame.
const FDSize = 72

const (
	// In the ID word.
	flagExtended = 1 << 31
	flagRemote   = 1 << 30
	flagError    = 1 << 29

	flagFD = 4 // in the byte after the length
)

// Header reads an ID word: the ID and three flags.
func Header(word uint32) capture.CANHeader {
	return capture.CANHeader{ID: word & (flagError - 1), Extended: word&flagExtended != 0, Remote: word&flagRemote != 0, Error: word&flagError != 0}
}

// Parse reads a struct can_frame or canfd_frame, and reports false for anything else.
func Parse(b []byte, order binary.ByteOrder) (capture.CANHeader, []byte, bool) {
	if len(b) < 8 || b[4] > 64 { // CAN XL has a flag in that byte
		return capture.CANHeader{}, nil, false
	}
	header := Header(order.Uint32(b))
	header.FD = len(b) == FDSize || b[4] > 8 || b[5]&flagFD != 0 && b[5] < 8
	if header.Remote {
		return header, nil, true
	}
	return header, b[8:min(len(b), 8+int(b[4]))], len(b) >= 8+int(b[4])
}

// Append appends a frame with its ID big-endian, as capture files have it.
func Append(b []byte, h capture.CANHeader, data []byte) []byte {
	word, flags, room := h.ID, byte(0), 8
	if h.Extended {
		word |= flagExtended
	}
	if h.Remote {
		word |= flagRemote
	}
	if h.Error {
		word |= flagError
	}
	if h.FD {
		flags, room = flagFD, FDSize-8
	}
	b = append(binary.BigEndian.AppendUint32(b, word), byte(len(data)), flags, 0, 0)
	return append(append(b, data...), make([]byte, max(0, room-len(data)))...)
}
