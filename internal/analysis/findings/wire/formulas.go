package wire

import (
	"math"
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// checksumMissing is the place in formulas of the one that is about length.
const checksumMissing = 0

// formulas are the ways in which hosts get the checksum wrong.
var formulas = [...]struct {
	mistake string
	fits    func(f []byte) bool
}{
	checksumMissing: {"are 8 bytes long: the checksum is missing", func(f []byte) bool {
		// Eight bytes that end in their own checksum have lost a zero instead.
		return len(f) == tmcl.AtChecksum && checksumDeficit(f) != 0
	}},
	{"have 00 as their checksum", wholeFrame(func(_ []byte, checksum byte) bool {
		return checksum == 0
	})},
	{"have a checksum that leaves out the address byte", wholeFrame(func(body []byte, checksum byte) bool {
		return checksum == decode.Checksum(body[1:])
	})},
	{"have a checksum that leaves out the last byte of the value", wholeFrame(func(body []byte, checksum byte) bool {
		return checksum == decode.Checksum(body[:len(body)-1])
	})},
	{"have the negated sum as their checksum", wholeFrame(func(body []byte, checksum byte) bool {
		sum := decode.Checksum(body)
		return checksum == -sum || checksum == ^sum
	})},
	{"have an XOR as their checksum", wholeFrame(func(body []byte, checksum byte) bool {
		return checksum == xorOf(body)
	})},
	{"have a checksum that stops at FF instead of wrapping", wholeFrame(func(body []byte, checksum byte) bool {
		return checksum == math.MaxUint8 && wideSum(body) > math.MaxUint8
	})},
	{"have a checksum that is taken modulo 255, not 256", wholeFrame(func(body []byte, checksum byte) bool {
		return int(checksum) == wideSum(body)%255
	})},
}

// wholeFrame makes a test of the checksum into one of a frame, which must have all nine bytes.
// A right checksum shows no mistake, though many a wrong formula gives it too.
func wholeFrame(fits func(body []byte, checksum byte) bool) func([]byte) bool {
	return func(f []byte) bool {
		return len(f) == decode.FrameSize && !serialframe.Sums(f) && fits(f[:tmcl.AtChecksum], f[tmcl.AtChecksum])
	}
}

func wideSum(body []byte) (sum int) {
	for _, c := range body {
		sum += int(c)
	}
	return sum
}

func xorOf(body []byte) (xor byte) {
	for _, c := range body {
		xor ^= c
	}
	return xor
}

// formulaCounts holds how many broken frames each formula explains.
type formulaCounts [len(formulas)]int64

// add counts a frame, and reports whether any formula fits it.
func (c *formulaCounts) add(frame []byte) (fits bool) {
	for i, f := range formulas {
		if f.fits(frame) {
			c[i]++
			fits = true
		}
	}
	return fits
}

// best returns the place of the formula that explains most frames, and how many.
func (c *formulaCounts) best() (at int, fits int64) {
	fits = slices.Max(c[:])
	return slices.Index(c[:], fits), fits
}
