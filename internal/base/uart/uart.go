// Package uart works out what a receiver makes of a signal that it hears at
// the wrong rate, with the wires swapped, or with a stray pulse.
package uart

// IsGlitch reports whether c is what a receiver makes of one low pulse: 00, 80,
// C0 and so on to FF.
func IsGlitch(c byte) bool { return c|(c-1) == 0xff }

// The bits of one byte on an 8N1 line.
const (
	startBit    = 0
	dataBits    = 8
	stopBit     = 9
	bitsPerByte = 10
)

// Hear returns what an 8N1 receiver delivers for one burst of bytes on an
// otherwise idle line. The rates are the sender's and the receiver's.
func Hear(burst []byte, sent, heard int, inverted bool) []byte {
	high := func(bit int) bool { return isSentHigh(burst, bit) != inverted }
	width := float64(sent) / float64(heard) // of a receiver's bit, in the sender's bits
	var out []byte
	for edge := 0; edge <= bitsPerByte*len(burst); edge++ {
		// The receiver samples each of its bits in the middle.
		sample := func(bit int) int { return int(float64(edge) + (float64(bit)+0.5)*width) }
		falls := high(edge-1) && !high(edge)
		if !falls || high(sample(startBit)) {
			continue
		}
		var c byte
		for bit := range dataBits {
			if high(sample(bit + 1)) {
				c |= 1 << bit
			}
		}
		out = append(out, c)
		edge = sample(stopBit)
	}
	return out
}

// isSentHigh returns the sender's level during a bit, counted from the burst's start.
func isSentHigh(burst []byte, bit int) bool {
	if bit < 0 || bit >= bitsPerByte*len(burst) {
		return true // idle
	}
	place := bit % bitsPerByte
	switch place {
	case startBit:
		return false
	case stopBit:
		return true
	}
	return burst[bit/bitsPerByte]>>(place-1)&1 != 0
}
