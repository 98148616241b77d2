package file

import (
	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/input/canframe"
)

// The widths of a CAN frame's numbers, which limit what a log may give for them.
const (
	canIDBits      = 29
	lengthBits     = 7
	lengthCodeBits = 4

	maxLengthCode = 1<<lengthCodeBits - 1
)

// fdLengths gives the bytes for each length code of CAN FD.
var fdLengths = [maxLengthCode + 1]int{0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 16, 20, 24, 32, 48, 64}

// canData reads a frame's bytes. The length may be a code, which is not the
// count of bytes above 8.
func canData(header capture.CANHeader, length int, isCode bool, words []string) ([]byte, bool) {
	switch {
	case header.Remote:
		return nil, true
	case !header.FD:
		length = min(length, canframe.MaxData)
	case isCode:
		length = fdLengths[min(length, maxLengthCode)]
	}
	data := hexBytes(words[:min(len(words), length, canframe.MaxFDData)])
	return data, len(data) == length
}
