// Package uart works out what a receiver makes of a signal that it hears at
// the wrong rate, with the wires swapped, or with a stray pulse.
package uart

// FindingBaud is the reason of the gap that stands for the bytes heard at wrong
// rates, before a capture proper begins. Recordings hold these words, and that
// gap is no loss, so they must not change.
const FindingBaud = "they were heard while the baud rate was being found"

// IsGlitch reports whether c is what a receiver makes of one low pulse: 00, 80,
// C0 and so on to FF.
func IsGlitch(c byte) bool { return c|(c-1) == 0xff }

// Hear returns what an 8N1 receiver delivers for one burst of bytes on an
// otherwise idle line. The rates are the sender's and the receiver's.
func Hear(burst []byte, sent, heard int, inverted bool) []byte {
	bits := 10 * len(burst)
	level := func(bit int) bool {
		high := true
		if bit >= 0 && bit < bits && bit%10 < 9 {
			high = bit%10 > 0 && burst[bit/10]>>(bit%10-1)&1 != 0
		}
		return high != inverted
	}
	width := float64(sent) / float64(heard) // of a receiver's bit, in the sender's bits
	var out []byte
	for edge := 0; edge <= bits; edge++ {
		sample := func(bit int) int { return int(float64(edge) + (float64(bit)+0.5)*width) }
		if !level(edge-1) || level(edge) || level(sample(0)) {
			continue // no start bit
		}
		var c byte
		for bit := range 8 {
			if level(sample(bit + 1)) {
				c |= 1 << bit
			}
		}
		out, edge = append(out, c), sample(9)
	}
	return out
}
