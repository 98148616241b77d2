package wire

import "github.com/tmclsniff/tmclsniff/decode"

// Where the fields of a serial request are. The decoder does not take broken
// frames apart, so the detectors that look for the cause do.
const (
	opcodeAt   = 1
	typeAt     = 2
	motorAt    = 3
	valueAt    = 4
	checksumAt = decode.FrameSize - 1
)

// Where the fields of a reply are, after the host's address.
const (
	replyAddressAt = 0
	replyOpcodeAt  = 2
)

// checksumDeficit returns what must be added to the sum of the other bytes to give the last.
func checksumDeficit(raw []byte) byte {
	last := len(raw) - 1
	return raw[last] - decode.Checksum(raw[:last])
}
