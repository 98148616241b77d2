// Package serialframe tests whether nine bytes are a TMCL frame. The file
// readers need that before the decoder does, to find the port among all that a
// program does, and frames among all the numbers in a text.
package serialframe

import (
	"encoding/binary"

	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// Checksum returns the sum of the bytes, which ends a frame.
func Checksum(b []byte) (sum byte) {
	for _, c := range b {
		sum += c
	}
	return sum
}

// Sums reports whether the first nine bytes pass the checksum.
func Sums(b []byte) bool {
	// The bytes are added in pairs, in four lanes of 16 bits. One product then
	// gathers all four in the highest lane.
	const (
		lowBytes = 0x00ff00ff00ff00ff
		eachLane = 0x0001000100010001
	)
	x := binary.LittleEndian.Uint64(b)
	pairs := x&lowBytes + x>>8&lowBytes
	return byte(pairs*eachLane>>48) == b[tmcl.AtChecksum]
}

// Is reports whether b is exactly one frame. Nine zeros are none.
func Is(b []byte) bool { return len(b) == tmcl.FrameSize && b[tmcl.AtOpcode] != 0 && Sums(b) }
