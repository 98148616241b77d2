package text

import (
	"encoding/binary"
	"math/bits"
	"strconv"
)

const (
	wordDigits  = 8                  // a 64-bit word holds this many, one in each byte
	wordLimit   = 1e8                // the first number with more
	zerosInWord = 0x3030303030303030 // added to a word of digits, it makes them characters
)

var powersOfTen = [...]int64{1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9}

// AppendInt is strconv.AppendInt in base 10, but quicker: rows are mostly numbers.
func AppendInt(b []byte, n int64) []byte {
	if uint64(n) < 10 {
		return append(b, byte('0'+n))
	}
	return appendLong(b, n)
}

// appendLong is apart so that AppendInt is small enough to be inlined.
func appendLong(b []byte, n int64) []byte {
	switch {
	case uint64(n) < 100:
		return append(b, '0'+byte(n)/10, '0'+byte(n)%10)
	case uint64(n) < 1000:
		small := uint16(n) // it divides faster
		return append(b, byte('0'+small/100), byte('0'+small/10%10), byte('0'+small%10))
	case n <= -wordLimit || n >= wordLimit:
		return strconv.AppendInt(b, n, 10)
	case n < 0:
		b = append(b, '-')
		n = -n
	}
	digits := eightDigits(uint64(n))
	leadingZeros := bits.TrailingZeros64(digits) / 8
	return appendDigits(b, digits, leadingZeros)
}

// eightDigits spreads a number below 10^8 over eight bytes, the first digit
// lowest. It halves all the groups of digits at once, three times. A product
// and a shift stand for each division, and a mask keeps the groups apart.
func eightDigits(n uint64) uint64 {
	fours := n/10000 | n%10000<<32
	high := fours * 10486 >> 20 & 0x0000007f0000007f // each ÷ 100
	twos := high | (fours-100*high)<<16
	high = twos * 103 >> 10 & 0x000f000f000f000f // each ÷ 10
	return high | (twos-10*high)<<8
}

// appendDigits appends what eightDigits returned, without its first few digits.
func appendDigits(b []byte, digits uint64, skip int) []byte {
	characters := (digits | zerosInWord) >> (8 * skip)
	b = binary.LittleEndian.AppendUint64(b, characters)
	return b[:len(b)-skip]
}

// AppendFixed appends n divided by 10^places, with that many decimals, up to 9.
func AppendFixed(b []byte, n int64, places int) []byte {
	if places == 0 {
		return AppendInt(b, n)
	}
	scale := powersOfTen[places]
	whole, fraction := n/scale, n%scale
	if n < 0 {
		b = append(b, '-')
		whole, fraction = -whole, -fraction
	}
	b = AppendInt(b, whole)
	return AppendFraction(b, uint64(fraction), places)
}

// AppendFraction appends a point and that many digits, from 1 to 9.
func AppendFraction(b []byte, fraction uint64, places int) []byte {
	b = append(b, '.')
	if places > wordDigits {
		b = append(b, byte('0'+fraction/wordLimit))
		fraction %= wordLimit
		places = wordDigits
	}
	return appendDigits(b, eightDigits(fraction), wordDigits-places)
}

// AppendScaled appends counts in a unit that has so many of them, with just the decimals that tell counts apart.
func AppendScaled(b []byte, counts int64, perUnit float64) []byte {
	const maxPlaces = 9
	places := 0
	for step := 1.0; step < perUnit && places < maxPlaces; step *= 10 {
		places++
	}
	b = strconv.AppendFloat(b, float64(counts)/perUnit, 'f', places, 64)
	for ; places > 0 && b[len(b)-1] == '0'; places-- {
		b = b[:len(b)-1]
	}
	if b[len(b)-1] == '.' {
		b = b[:len(b)-1]
	}
	return b
}
