// Package uart works out what a receiver makes of bytes that it hears at the
// wrong rate or with the wires swapped.
package uart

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
