package findings

import (
	"fmt"
	"math"
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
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
		return len(f) == checksumAt && checksumDeficit(f) != 0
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
		return len(f) == decode.FrameSize && !serialframe.Sums(f) && fits(f[:checksumAt], f[checksumAt])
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

func (w *port) countBrokenRequest(r *dissect.Row) *tally {
	w.brokenRequests++
	rule := brokenRequest
	if w.formulas.add(r.Raw) {
		rule = miscalculatedRequest
	}
	t := w.tally(rule, decode.None, r.N)
	t.note(0, func() string { return string(r.Meaning) })
	return t
}

// mostRequestsAreBroken asks for over four in five, since a wrong formula gives the right sum now and then.
func (w *port) mostRequestsAreBroken() bool { return w.brokenRequests > 4*w.requests }

// hostChecksumWrong tells a bug in the host from damage on the wire, which
// spares most requests, follows no formula, and hits replies too.
func (w *port) hostChecksumWrong() bool { return w.failsAsARule() || w.followsFormula() }

func (w *port) failsAsARule() bool {
	const leastBroken = 2
	if w.brokenRequests < leastBroken || !w.mostRequestsAreBroken() {
		return false
	}
	mostDamageIsToRequests := 5*w.brokenRequests >= 4*w.wire.damagedFrames
	return mostDamageIsToRequests && w.tap.onlyDamage()
}

func (w *port) followsFormula() bool {
	const leastFits = 3 // fewer may fit one of the formulas by chance
	at, fits := w.formulas.best()
	hearsTMCL := w.requests > 0 || w.tap.onlyDamage()
	lineDoesTheSame := fits <= 4*w.replyFormulas[at]
	if fits < leastFits || !hearsTMCL || lineDoesTheSame {
		return false
	}
	explainsNearlyAllDamage := fits == w.brokenRequests && 10*fits >= 9*w.wire.damagedFrames
	// On some lines most damage is a lost byte.
	mayBeLostBytes := at == checksumMissing && 4*fits < 3*w.brokenRequests
	return explainsNearlyAllDamage || !mayBeLostBytes && beatsChance(fits, w.brokenRequests)
}

// beatsChance reports whether far more broken frames fit a formula than a bad line would give.
func beatsChance(fits, broken int64) bool {
	const (
		chance     = 0.25 // at most: one flipped bit often looks like a byte left out of the sum
		deviations = 4
	)
	expected := chance * float64(broken)
	return float64(fits) >= expected+deviations*math.Sqrt(expected*(1-chance))
}

// checksumExplainsAll reports whether the host breaks nearly every request. What is
// left over then are those that were not recognised, and those that pass by chance.
func (w *port) checksumExplainsAll() bool { return w.hostChecksumWrong() && w.mostRequestsAreBroken() }

// unlessHostChecksum drops a tally that the host's wrong checksums explain.
func unlessHostChecksum(t *tally) key {
	if t.bus.port.checksumExplainsAll() {
		return key{}
	}
	return t.key
}

var brokenRequest = &rule{code: "bad-checksum",
	conclude: func(t *tally) key {
		if t.bus.port.checksumExplainsAll() {
			return ofBus(hostChecksum)
		}
		return t.key
	},
	explain: func(t *tally) (string, string) {
		return "Requests arrived broken (" + t.share(t.bus.requests+t.bus.port.brokenRequests, "request") + "); " +
				"a module that heard the same did not carry them out. The first: " + t.first(),
			"If the bytes come from the host's own log, check its checksum code. Otherwise: c" + checkWiring[1:]
	}}

// miscalculatedRequest holds the broken requests that some formula explains.
var miscalculatedRequest = &rule{code: "bad-checksum", conclude: func(t *tally) key {
	if t.bus.port.hostChecksumWrong() {
		return ofBus(hostChecksum)
	}
	return ofBus(brokenRequest)
}}

var hostChecksum = &rule{code: "host-checksum", explain: func(t *tally) (string, string) {
	mistake, others := "have a wrong checksum", ""
	at, fits := t.bus.port.formulas.best()
	switch {
	case fits == t.count:
		mistake = formulas[at].mistake
	case t.bus.port.followsFormula():
		mistake = formulas[at].mistake
		others = fmt.Sprintf("That explains %d of them, and the line may have damaged the rest. ", fits)
	}
	return "The host's requests " + mistake + " (" + t.share(t.bus.requests+t.bus.port.brokenRequests, "request") + "), " +
			"so no module carries them out. " + others + "The first: " + t.first(),
		"Send 9 bytes, the last being the sum of the first 8 modulo 256. Only CAN goes without. " +
			"`tmclsniff explain \"GAP 1, 0\"` shows a right frame."
}}
