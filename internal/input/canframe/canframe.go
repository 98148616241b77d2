// Package canframe reads and writes SocketCAN's frame layout, which sockets,
// capture files and candump's logs share.
package canframe

import (
	"encoding/binary"

	"github.com/tmclsniff/tmclsniff/capture"
)

// The sizes of a struct can_frame or canfd_frame and of its parts.
const (
	HeaderSize = 8
	MaxData    = 8
	MaxFDData  = 64
	FDSize     = HeaderSize + MaxFDData
)

// LengthAt is the place of the data's length, after the ID word.
const LengthAt = 4

const (
	// In the ID word.
	flagExtended = 1 << 31
	flagRemote   = 1 << 30
	flagError    = 1 << 29
	idMask       = flagError - 1

	// In the byte after the length.
	flagsAt  = LengthAt + 1
	flagFD   = 0x04
	allFlags = 0x07
)

// Header reads an ID word: the ID and three flags.
func Header(word uint32) capture.CANHeader {
	return capture.CANHeader{
		ID:       word & idMask,
		Extended: word&flagExtended != 0,
		Remote:   word&flagRemote != 0,
		Error:    word&flagError != 0,
	}
}

// Parse reads a struct can_frame or canfd_frame, and reports false for anything else.
func Parse(b []byte, order binary.ByteOrder) (capture.CANHeader, []byte, bool) {
	if len(b) < HeaderSize || b[LengthAt] > MaxFDData { // CAN XL has a flag in that byte
		return capture.CANHeader{}, nil, false
	}
	length, flags := int(b[LengthAt]), b[flagsAt]
	// In a classic frame the flags are padding, which may hold anything.
	isMarkedFD := flags&flagFD != 0 && flags <= allFlags
	header := Header(order.Uint32(b))
	header.FD = len(b) == FDSize || length > MaxData || isMarkedFD
	if header.Remote {
		return header, nil, true
	}
	end := HeaderSize + length
	return header, b[HeaderSize:min(len(b), end)], len(b) >= end
}

// Append appends a frame with its ID big-endian, as capture files have it.
func Append(b []byte, h capture.CANHeader, data []byte) []byte {
	word := h.ID
	if h.Extended {
		word |= flagExtended
	}
	if h.Remote {
		word |= flagRemote
	}
	if h.Error {
		word |= flagError
	}
	var flags byte
	room := MaxData
	if h.FD {
		flags = flagFD
		room = MaxFDData
	}
	b = binary.BigEndian.AppendUint32(b, word)
	b = append(b, byte(len(data)), flags, 0, 0)
	b = append(b, data...)
	padding := max(0, room-len(data))
	return append(b, make([]byte, padding)...)
}
