package command

import (
	"math"
	"math/bits"
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// A value looks reversed if it is huge, and far smaller the other way round.
const (
	hugeValue   = 1 << 23 // it needs the top byte
	leastShrink = 64
)

// writtenValues counts the values that the host writes, by their look.
type writtenValues struct {
	plain, reversed int64
	different       []int32 // the first that look reversed
	telling         int     // how many of these have no other likely reading
}

func (v *writtenValues) countReversed(value int32, isTelling bool) {
	const mostKept = 64
	v.reversed++
	if len(v.different) == mostKept || slices.Contains(v.different, value) {
		return
	}
	v.different = append(v.different, value)
	if isTelling {
		v.telling++
	}
}

// mostLookReversed asks for over four in five, since a host that reverses any
// value reverses all. Some of them must be hard to explain in another way.
func (v *writtenValues) mostLookReversed() bool {
	enoughAreTelling := len(v.different) > 1 && 5*v.telling >= len(v.different)
	return enoughAreTelling && v.reversed > 4*v.plain
}

func magnitude(value int32) int64 { return max(int64(value), -int64(value)) }

func reverse(value int32) int32 { return int32(bits.ReverseBytes32(uint32(value))) }

func isRound(value int32) bool { return value%100 == 0 }

// isMask reports whether a value is one or two bits, one run of them, or whole
// nibbles. The largest and the smallest number are among those.
func isMask(value int32) bool {
	const nibbleStarts = 0x1111_1111
	word := uint32(value)
	run := word >> bits.TrailingZeros32(word)
	isWholeNibbles := word == (word&nibbleStarts)*0xf
	return bits.OnesCount32(word) <= 2 || run&(run+1) == 0 || isWholeNibbles
}

// isFloat reports whether a value's bits are a float of an everyday size.
func isFloat(value int32) bool {
	const least, most = 1e-3, 1e6
	size := math.Abs(float64(math.Float32frombits(uint32(value))))
	return size >= least && size <= most
}

// isWholeTurns reports whether a value is a likely number of turns, at the 65536 counts that many drives use.
func isWholeTurns(value int32) bool {
	const turn, mostTurns = 1 << 16, 4096
	return value%turn == 0 && magnitude(value) <= mostTurns*turn
}

func setsCurrent(r *dissect.Row) bool {
	if r.Space != dissect.Axis {
		return false
	}
	set := role.TableOf(r).At(role.Place{Space: uint8(r.Space), Number: uint16(r.Number)}).Role
	return set == role.RunCurrent || set == role.StandbyCurrent
}

// mayBeMeant reports whether a host could well mean a huge value as it stands.
func mayBeMeant(r *dissect.Row) bool {
	holdsFlags := r.Quantity != nil && r.Quantity.Bits != nil
	switch {
	case setsCurrent(r):
		return false
	case holdsFlags, isRound(r.Value), isMask(r.Value), isFloat(r.Value):
		return true
	}
	return isWholeTurns(r.Value) && !isRound(reverse(r.Value))
}

// provesReversal reports whether a value that looks reversed is wrong as it
// stands, and better explained by its byte order than by being too large.
func (v *writtenValues) provesReversal(r *dissect.Row) bool {
	p, reversed := r.Quantity, reverse(r.Value)
	if p != nil && !p.Allows(int64(reversed)) {
		return false
	}
	fitsOnlyReversed := isOutOfRange(r)
	valueWasRefused := r.Answer != nil && r.Answer.Status == decode.InvalidValue
	switch {
	case !mayBeMeant(r):
		return fitsOnlyReversed || valueWasRefused
	case v.plain > 0: // the host knows the right order
		return false
	}
	return fitsOnlyReversed || valueWasRefused && isRound(reversed)
}

// checkByteOrder reports whether a written value is wrong and would be right
// with its bytes reversed. It also gathers evidence from values that pass.
func (w *mistakes) checkByteOrder(r *dissect.Row) bool {
	size := magnitude(r.Value)
	isUserVariable := r.Opcode == decode.SGP && r.Motor == tmcl.UserVariables
	if size <= 1 || isUserVariable {
		return false
	}
	reversed := reverse(r.Value)
	looksReversed := size >= hugeValue && size >= leastShrink*magnitude(reversed)
	if !looksReversed {
		if size <= magnitude(reversed) { // between the two, a value could be either
			w.values.plain++
		}
		return false
	}
	w.values.countReversed(r.Value, !mayBeMeant(r))
	proved := w.values.provesReversal(r)
	rule := w.lookReversed
	if proved {
		rule = reversedValue
		w.Mark(rule)
	}
	w.Count(rule, findings.WholeBus, w.Now).Note(int64(r.Value), func() findings.Phrase {
		return findings.Say("%s would be %d", string(r.Text), reversed)
	})
	return proved
}

func (w *mistakes) concludeReversed(t *findings.Tally) (*findings.Rule, findings.Subject) {
	if w.Hits(reversedValue, t.Subject) > 0 || w.values.mostLookReversed() {
		return reversedValue, t.Subject
	}
	return nil, t.Subject
}

var reversedValue = &findings.Rule{Code: "byte-order", Say: func(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("The host seems to send values with the low byte first (%v). With the bytes reversed, %v.", t.Seen("request"), t.AllDetails()),
		"Send the value with its high byte first: struct.pack(\">i\") in Python, htonl() in C."
}}
