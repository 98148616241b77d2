package findings

import (
	"fmt"
	"math/bits"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
)

// A value looks reversed if it is huge, and far smaller the other way round.
const (
	hugeValue   = 1 << 23 // it needs the top byte
	leastShrink = 64
)

// writtenValues counts the values that the host writes, by their look.
type writtenValues struct {
	plain, reversed int64
	firstReversed   int32
	variety         bool // the reversed values differ
}

func (v *writtenValues) countReversed(value int32) {
	if v.reversed == 0 {
		v.firstReversed = value
	}
	v.reversed++
	v.variety = v.variety || value != v.firstReversed
}

// mostLookReversed asks for over four in five, of different values: one may be
// a mask of high bits, and a host that reverses any value reverses all.
func (v *writtenValues) mostLookReversed() bool { return v.variety && v.reversed > 4*v.plain }

func magnitude(value int32) int64 { return max(int64(value), -int64(value)) }

// checkByteOrder reports whether a written value is wrong and would be right
// with its bytes reversed. It also gathers evidence from values that pass.
func (w *port) checkByteOrder(r *dissect.Row) bool {
	size := magnitude(r.Value)
	if size <= 1 {
		return false
	}
	reversed := int32(bits.ReverseBytes32(uint32(r.Value)))
	looksReversed := size >= hugeValue && size >= leastShrink*magnitude(reversed)
	if !looksReversed {
		w.values.plain++
		return false
	}
	w.values.countReversed(r.Value)
	p := r.Quantity
	fitsOnlyReversed := p != nil && !p.Allows(r.Sent()) && p.Allows(int64(reversed))
	valueWasRefused := r.Answer != nil && r.Answer.Status == decode.InvalidValue
	proved := fitsOnlyReversed || valueWasRefused
	rule := reversedValues
	if proved {
		rule = reversedValue
		mark(r, rule)
	}
	t := w.tally(rule, decode.None, r.N)
	t.note(int64(r.Value), func() string { return fmt.Sprintf("%s would be %d", r.Text, reversed) })
	return proved
}

var reversedValue = &rule{code: "byte-order", explain: func(t *tally) (string, string) {
	return "The host seems to send values with the low byte first (" + t.seen("request") + "). " +
			"With the bytes reversed, " + t.detail() + ".",
		"Send the value with its high byte first: struct.pack(\">i\") in Python, htonl() in C."
}}

// reversedValues holds values that were not proved wrong. They count only if
// every value looks reversed.
var reversedValues = &rule{conclude: func(t *tally) key {
	if t.bus.count(reversedValue) > 0 || t.bus.port.values.mostLookReversed() {
		return ofBus(reversedValue)
	}
	return key{}
}}
