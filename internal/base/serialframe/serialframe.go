// Package serialframe tests nine bytes for TMCL's checksum. The file readers
// need that before the decoder does, to find the port among all that a program does.
package serialframe

import "encoding/binary"

// Sums reports whether the first nine bytes pass the checksum.
func Sums(b []byte) bool {
	const lanes = 0x00ff00ff00ff00ff
	x := binary.LittleEndian.Uint64(b)
	return byte((x&lanes+x>>8&lanes)*0x0001000100010001>>48) == b[8]
}

// Is reports whether b is exactly one frame. Nine zeros are none.
func Is(b []byte) bool { return len(b) == 9 && b[1] != 0 && Sums(b) }
