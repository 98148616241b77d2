package cells

import (
	"encoding/binary"
	"encoding/hex"
)

// hexPairs holds the two digits of each byte, the first one lowest.
var hexPairs = func() (pairs [256]uint64) {
	for c := range pairs {
		digits := hex.AppendEncode(nil, []byte{byte(c)})
		pairs[c] = uint64(binary.LittleEndian.Uint16(digits))
	}
	return pairs
}()

// appendHex is hex.AppendEncode, but quicker: it takes four bytes at a time.
func appendHex(b, data []byte) []byte {
	i := 0
	for ; i < len(data)-3; i += 4 {
		digits := hexPairs[data[i]] | hexPairs[data[i+1]]<<16 | hexPairs[data[i+2]]<<32 | hexPairs[data[i+3]]<<48
		b = binary.LittleEndian.AppendUint64(b, digits)
	}
	for ; i < len(data); i++ {
		b = binary.LittleEndian.AppendUint16(b, uint16(hexPairs[data[i]]))
	}
	return b
}
