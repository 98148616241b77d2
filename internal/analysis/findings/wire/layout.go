package wire

import (
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// Where the fields of a reply are, after the host's address.
const (
	replyAddressAt = tmcl.AtModule - tmcl.AtPayload
	replyOpcodeAt  = tmcl.AtCommand - tmcl.AtPayload
)

// checksumDeficit returns what must be added to the sum of the other bytes to give the last.
func checksumDeficit(raw []byte) byte {
	last := len(raw) - 1
	return raw[last] - decode.Checksum(raw[:last])
}
