package sim

import (
	"fmt"
	"slices"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/uart"
)

// heard applies the faults that affect everything on the bus.
func (b *Bus) heard(direction capture.Direction, data []byte) []byte {
	isRequest := direction == capture.TX
	switch {
	case len(b.lasting) == 0:
	case b.lasting["baud-mismatch"]:
		return uart.Hear(data, b.Baud, 4*b.Baud, false)
	case b.lasting["swapped-wires"]:
		return uart.Hear(data, b.Baud, b.Baud, true)
	case b.lasting["no-tmcl"]:
		return b.junk(len(data))
	case b.lasting["one-way"] && isRequest, b.lasting["hex-as-text"] && !isRequest:
		return nil
	case b.lasting["hex-as-text"]:
		return fmt.Appendf(nil, "%X\r\n", data)
	case b.lasting["host-checksum"] && isRequest:
		return sumWithoutAddress(data)
	}
	return data
}

// sumWithoutAddress gives a request the checksum that a careless host would.
func sumWithoutAddress(f []byte) []byte {
	if len(f) < frameSize {
		return f // the line has cut it
	}
	return append(slices.Clone(f[:checksumAt]), sum(f)-f[0])
}

// collide mixes a reply with a twin's, which has another value. Where they differ, either bit may win.
func (b *Bus) collide(f []byte) []byte {
	const differFrom = checksumAt - 2
	for {
		out := append(slices.Clone(f[:differFrom]), b.junk(frameSize-differFrom)...)
		if sum(out) != out[checksumAt] {
			return out
		}
	}
}

func (b *Bus) junk(n int) []byte {
	data := make([]byte, n)
	for i := range data {
		data[i] = byte(b.random.Uint32())
	}
	return data
}

// damage breaks a frame in one of the ways that a bad line does.
func (b *Bus) damage(f []byte) []byte {
	const byteLost, cutShort, ways = 0, 1, 4
	for {
		out, at := slices.Clone(f), b.random.IntN(len(f))
		switch b.random.IntN(ways) {
		case byteLost:
			out = slices.Delete(out, at, at+1)
		case cutShort:
			out = out[:max(at, 1)]
		default:
			out[at] ^= 1 << b.random.IntN(8)
		}
		if len(out) != frameSize || sum(out) != out[checksumAt] {
			return out
		}
	}
}
