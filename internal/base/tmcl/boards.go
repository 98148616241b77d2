package tmcl

import (
	"encoding/binary"
	"hash/crc32"
)

// The opcodes of evaluation boards.
const (
	RAMDebug     = 142
	AssignBoards = 143
	ResetBoards  = 152
)

// ChipReadFailed is the status of a register read while a board's supply is too low.
const ChipReadFailed = 11

// EvenUnpowered as the motor byte reads a register even then.
const EvenUnpowered = 255

// SampleSize is that of each of RAMDebug's samples, and of the CRC-32 after a bulk of them.
const SampleSize = 4

// BulkSamples returns the samples that follow the nine bytes of a reply, if any
// do, and whether their CRC is wrong. Each has its lowest byte first.
func BulkSamples(reply []byte) (samples []byte, isDamaged bool) {
	crcAt := len(reply) - SampleSize
	if crcAt < FrameSize {
		return nil, false
	}
	samples = reply[FrameSize:crcAt]
	return samples, crc32.ChecksumIEEE(samples) != binary.LittleEndian.Uint32(reply[crcAt:])
}
