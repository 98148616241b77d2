package wire

import (
	"bytes"
	"math"
	"math/bits"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/uart"
)

const (
	sampleSize = 2048
	allOnes    = 0xff // an idle line, or a zero heard inverted
)

// garbage is the first bytes that were not TMCL. Their look tells what is wrong with a tap.
type garbage struct {
	sample   []byte
	proof    findings.Phrase // that the sample is inverted
	provedAt int             // the sample's length at the latest search for that
}

func (g *garbage) add(raw []byte) {
	room := sampleSize - len(g.sample)
	g.sample = append(g.sample, raw[:min(len(raw), room)]...)
}

// tenths returns how many whole tenths of the sample's bytes pass a test.
func (g *garbage) tenths(passes func(byte) bool) int {
	n := 0
	for _, c := range g.sample {
		if passes(c) {
			n++
		}
	}
	return 10 * n / max(len(g.sample), 1)
}

// isNearlyAllOnes marks a sample that tells nothing: any short pulse on an idle line reads as FF.
func (g *garbage) isNearlyAllOnes() bool {
	return g.tenths(func(c byte) bool { return c == allOnes }) >= 9
}

// looksInverted reports whether the sample is as rich in ones as TMCL is in zeros.
func (g *garbage) looksInverted() bool {
	ones := 0
	for _, c := range g.sample {
		ones += bits.OnesCount8(c)
	}
	mostBitsAreOnes := ones > 5*len(g.sample) // random bytes have four each
	manyAreAllOnes := 4*bytes.Count(g.sample, []byte{allOnes}) >= len(g.sample)
	wrongRateFitsBetter := g.tenths(isStretched) >= 8
	return mostBitsAreOnes && manyAreAllOnes && !g.isNearlyAllOnes() && !wrongRateFitsBetter
}

// looksStretched reports whether the sample looks like a signal read at the wrong rate.
func (g *garbage) looksStretched() bool {
	mostAreStretched := g.tenths(isStretched) >= 7 // of random bytes, one in ten is
	return mostAreStretched && !g.isNearlyAllOnes()
}

// isStretched reports whether a byte is a few long runs of equal bits, as
// bytes are when they are heard at the wrong rate.
func isStretched(c byte) bool {
	edges := (c ^ c>>1) & 0b0111_1111 // bit i is set where bits i and i+1 differ
	// At twice the sender's rate, bit 0 is still the start bit, and the next six come in pairs.
	const withinPairs = 0b0010_1010
	isDoubled := c&1 == 0 && edges&withinPairs == 0
	return bits.OnesCount8(edges) <= 1 || isDoubled
}

// inversionProof looks in the sample for a common poll as a tap with A and B
// swapped would hear it. It returns a sentence, if it finds one.
func (g *garbage) inversionProof() findings.Phrase {
	const (
		lastAddress = 16
		minMatch    = 8 // bytes, too many to match by chance
	)
	if !g.proof.IsEmpty() || g.provedAt == len(g.sample) {
		return g.proof
	}
	invertedZeros := []byte{allOnes, allOnes, allOnes} // every poll has them
	if !bytes.Contains(g.sample, invertedZeros) {
		return g.proof
	}
	g.provedAt = len(g.sample)
	for address := uint8(1); address <= lastAddress; address++ {
		for number := range math.MaxUint8 + 1 {
			poll := decode.Instruction{Opcode: decode.GAP, Type: uint8(number)}
			sent := poll.Serial(address)
			heard := uart.Hear(sent[:], 1, 1, true) // at the same rate, inverted
			if len(heard) >= minMatch && bytes.Contains(g.sample, heard) {
				g.proof = findings.Say(" They include % X, which is exactly how %s to address %d sounds when it is inverted.",
					heard, poll, address)
				return g.proof
			}
		}
	}
	return g.proof
}
