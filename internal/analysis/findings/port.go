package findings

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"math/bits"
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// portState is the evidence about the host's serial port and its framing code.
type portState struct {
	brokenRequests int64
	formulas       [len(formulas)]int64 // how many of them each formula explains
	digits         []byte               // hex text that may begin a frame
	outOfStep      int64                // status 1 replies after stray bytes
	swapped, plain int64                // written values that look byte-swapped, and that do not
	firstSwapped   int32
	variety        bool // the swapped values differ
}

// formulas are the ways in which hosts get the checksum wrong.
var formulas = [...]struct {
	mistake string
	fits    func(f []byte) bool
}{
	{"are 8 bytes long: the checksum is missing", func(f []byte) bool { return len(f) == 8 }},
	{"have 00 as their checksum", func(f []byte) bool { return len(f) == 9 && f[8] == 0 }},
	{"have a checksum that leaves out the address byte", func(f []byte) bool { return len(f) == 9 && f[8] == decode.Checksum(f[1:8]) }},
	{"have a checksum that leaves out the last byte of the value", func(f []byte) bool { return len(f) == 9 && f[8] == decode.Checksum(f[:7]) }},
	{"have the negated sum as their checksum", func(f []byte) bool { return len(f) == 9 && decode.Checksum(f)+1 <= 1 }},
	{"have an XOR as their checksum", func(f []byte) bool { return len(f) == 9 && f[0]^f[1]^f[2]^f[3]^f[4]^f[5]^f[6]^f[7] == f[8] }},
	{"have a checksum that stops at FF instead of wrapping", func(f []byte) bool { return len(f) == 9 && f[8] == 0xff && wideSum(f) > 0xff }},
	{"have a checksum that is taken modulo 255, not 256", func(f []byte) bool { return len(f) == 9 && int(f[8]) == wideSum(f)%255 }},
}

func wideSum(f []byte) (sum int) {
	for _, c := range f[:8] {
		sum += int(c)
	}
	return sum
}

// formula returns the mistake that explains every broken request, or "".
func (p *portState) formula() string {
	if at := slices.Index(p.formulas[:], p.brokenRequests); at >= 0 && p.brokenRequests > 0 {
		return formulas[at].mistake
	}
	return ""
}

// hostChecksumWrong tells a bug in the host from damage on the wire, which
// spares most requests, follows no formula, and hits replies too.
func (b *bus) hostChecksumWrong() bool {
	n := b.brokenRequests
	return n >= 2 && n > 4*b.requests && 5*n >= 4*b.damagedFrames && b.onlyDamage() ||
		n >= 3 && (b.requests > 0 || b.onlyDamage()) && b.formula() != "" && 10*n >= 9*b.damagedFrames
}

// unlessHostChecksum drops what is left over where nearly every request is
// broken: those that were not recognised, and those that pass by chance.
func unlessHostChecksum(t *tally) key {
	if t.bus.hostChecksumWrong() && t.bus.brokenRequests > 4*t.bus.requests {
		return key{}
	}
	return t.key
}

// portDamage returns the tally that a damaged frame counts for, or nil for a
// reply with no known cause.
func (b *bus) portDamage(r *dissect.Row) *tally {
	var room [2 * decode.FrameSize]byte
	switch raw := r.Raw; {
	case len(raw) > decode.FrameSize && serialframe.Is(withoutReturns(room[:0], raw)):
		return b.tally(returnInserted, decode.None, r.N)
	case len(raw) == decode.FrameSize && hadReturns(raw):
		return b.tally(returnTranslated, decode.None, r.N)
	case lacksFlowControl(raw) && (r.Meant == decode.Reply || b.formulas[0] == 0 && b.requests > 0):
		return b.tally(flowControl, decode.None, r.N)
	case r.Meant == decode.Reply:
		return nil
	}
	b.brokenRequests++
	for i, f := range formulas {
		// Eight bytes that end in their own checksum have lost a zero instead.
		if f.fits(r.Raw) && (len(r.Raw) != 8 || decode.Checksum(r.Raw[:7]) != r.Raw[7]) {
			b.formulas[i]++
		}
	}
	t := b.tally(brokenRequest, decode.None, r.N)
	t.note(0, func() string { return string(r.Meaning) })
	return t
}

func withoutReturns(out, raw []byte) []byte {
	for i, c := range raw {
		if c != '\r' || i+1 == len(raw) || raw[i+1] != '\n' {
			out = append(out, c)
		}
	}
	return out
}

// hadReturns reports whether the checksum fits with CR for each LF.
func hadReturns(f []byte) bool {
	sum := decode.Checksum(f[:8]) + 3*byte(bytes.Count(f[:8], []byte{'\n'}))
	return bytes.IndexByte(f, '\n') >= 0 && bytes.IndexByte(f, '\r') < 0 && (sum == f[8] || f[8] == '\n' && sum == '\r')
}

// lacksFlowControl reports whether the checksum fits with XON or XOFF put back.
func lacksFlowControl(f []byte) bool {
	const xon, xoff = 0x11, 0x13
	if len(f) != 7 && len(f) != 8 || bytes.ContainsAny(f, "\x11\x13") {
		return false
	}
	whole, short := decode.Checksum(f), f[len(f)-1]-decode.Checksum(f[:len(f)-1])
	if len(f) == 7 {
		return short == 2*xon || short == xon+xoff || short == 2*xoff
	}
	return short == xon || short == xoff || whole == xon || whole == xoff
}

// isLineEnd reports whether noise is only CR and LF, after a request. That is
// usual around ASCII mode.
func (b *bus) isLineEnd(r *dissect.Row) bool {
	if len(r.Raw) > 4 || len(bytes.Trim(r.Raw, "\r\n")) > 0 {
		return false
	}
	if b.previous.ascii || b.previous.resumed || b.previous.form == decode.ASCII {
		return true
	}
	if b.previous.kind != decode.Request && b.previous.kind != decode.Echo {
		return false
	}
	t := b.tally(lineEndAppended, decode.None, r.N)
	t.note(0, func() string { return fmt.Sprintf("% X", r.Raw) })
	mark(r, t.concluded().rule)
	return true
}

// isHexText reports whether noise is hex digits that spell frames.
func (b *bus) isHexText(r *dissect.Row) bool {
	if !text.IsText(r.Raw) {
		return false
	}
	spelled := false
	for i, c := range r.Raw {
		switch {
		case c == '\r' || c == '\n':
			b.digits = b.digits[:0]
		case c|0x20 == 'x' && i > 0 && r.Raw[i-1] == '0' && len(b.digits) > 0:
			b.digits = b.digits[:len(b.digits)-1]
		case text.HexDigit(c) >= 0:
			b.digits = append(b.digits, c)
		}
		if len(b.digits) < 2*decode.FrameSize {
			continue
		}
		var f [decode.FrameSize]byte
		if _, err := hex.Decode(f[:], b.digits); err != nil || !serialframe.Is(f[:]) || decode.Opcode(f[1]).Mnemonic() == "" || f[3] > 7 {
			b.digits = append(b.digits[:0], b.digits[1:]...)
			continue
		}
		in := decode.Instruction{Opcode: decode.Opcode(f[1]), Type: f[2], Motor: f[3], Value: int32(f[4])<<24 | int32(f[5])<<16 | int32(f[6])<<8 | int32(f[7])}
		b.hit(hexAsText, decode.None, r).note(int64(f[1])<<8|int64(f[8]), in.String)
		b.digits, spelled = b.digits[:0], true
	}
	return spelled || b.count(hexAsText) > 0
}

// checkByteOrder reports whether a written value is wrong and would be right
// with its bytes reversed. It also gathers evidence from values that pass.
func (b *bus) checkByteOrder(r *dissect.Row) bool {
	value := int64(r.Value)
	reversed := int32(bits.ReverseBytes32(uint32(r.Value)))
	size, reversedSize := max(value, -value), max(int64(reversed), -int64(reversed))
	if size <= 1 {
		return false
	}
	if size < 1<<23 || reversedSize*64 > size {
		b.plain++
		return false
	}
	if b.swapped++; b.swapped == 1 {
		b.firstSwapped = r.Value
	}
	b.variety = b.variety || r.Value != b.firstSwapped
	p := r.Quantity
	proved := p != nil && !p.Allows(r.Sent()) && p.Allows(int64(reversed)) || r.Answer != nil && r.Answer.Status == decode.InvalidValue
	rule := reversedValues
	if proved {
		rule = reversedValue
		mark(r, rule)
	}
	b.tally(rule, decode.None, r.N).note(value, func() string { return fmt.Sprintf("%s would be %d", r.Text, reversed) })
	return proved
}

const rawMode = "Open the host's port in raw mode (cfmakeraw, or `stty -F PORT raw`). The module is not at fault."

// unlessChance keeps a proved cause only if it is too frequent to be luck.
func unlessChance(t *tally) key {
	if 4*t.count <= t.bus.damagedFrames-t.bus.count(returnInserted) {
		return ofBus(brokenFrames)
	}
	return t.key
}

var returnInserted = &rule{code: "port-not-raw", explain: func(t *tally) (string, string) {
	return "The host's port turns LF into CR LF (" + t.seen("frame") + "): each has 0D before its 0A, and the checksum fits without it. Only frames that hold 0A fail.", rawMode
}}

var returnTranslated = &rule{code: "port-not-raw", conclude: unlessChance, explain: func(t *tally) (string, string) {
	return "The reading port turns CR into LF (" + t.seen("frame") + "): the checksum fits with 0D for 0A. Only frames that hold 0D fail.", rawMode
}}

var flowControl = &rule{code: "port-not-raw", conclude: unlessChance, explain: func(t *tally) (string, string) {
	return "The reading port swallows XON and XOFF (" + t.seen("short frame") + "): the checksum fits once 11 or 13 is put back.",
		"Turn software flow control off (xonxoff=False, or `stty -F PORT raw -ixon -ixoff`). The module is not at fault."
}}

var lineEndAppended = &rule{code: "port-not-raw",
	conclude: func(t *tally) key {
		if 2*t.count < t.bus.requests && t.count < 3 {
			return ofBus(strayBytes)
		}
		return t.key
	},
	explain: func(t *tally) (string, string) {
		return "The host appends a line end (" + t.first() + ") to binary requests (" + t.share(t.bus.requests, "request") + "). The module may take it as the start of the next one.",
			"Send exactly 9 bytes: use write(), not println() or WriteLine(), and clear the termination character in VISA or LabVIEW."
	}}

var brokenFrames = &rule{code: "bad-checksum", explain: func(t *tally) (string, string) {
	return "Frames arrived broken (" + t.seen("frame") + ").", checkWiring
}}

var brokenRequest = &rule{code: "bad-checksum",
	conclude: func(t *tally) key {
		if t.bus.hostChecksumWrong() {
			return ofBus(hostChecksum)
		}
		return t.key
	},
	explain: func(t *tally) (string, string) {
		return "Requests arrived broken (" + t.share(t.bus.requests+t.count, "request") + "); a module that heard the same did not carry them out. The first: " + t.first(),
			"If the bytes come from the host's own log, check its checksum code. Otherwise: c" + checkWiring[1:]
	}}

var hostChecksum = &rule{code: "host-checksum", explain: func(t *tally) (string, string) {
	mistake := t.bus.formula()
	if mistake == "" {
		mistake = "have a wrong checksum"
	}
	return "The host's requests " + mistake + " (" + t.share(t.bus.requests+t.count, "request") + "), so no module carries them out. The first: " + t.first(),
		"Send 9 bytes, the last being the sum of the first 8 modulo 256. Only CAN goes without. `tmclsniff explain \"GAP 1, 0\"` shows a right frame."
}}

var hexAsText = &rule{code: "hex-as-text", explain: func(t *tally) (string, string) {
	return "The host sends hex digits as text (" + t.seen("request") + "). They spell " + t.detail() + ". No module understands that, and it is not TMCL's ASCII mode.",
		"Send the 9 raw bytes, with no line ending: bytes.fromhex(...) in Python, or the hex mode of the terminal program."
}}

var reversedValue = &rule{code: "byte-order", explain: func(t *tally) (string, string) {
	return "The host seems to send values with the low byte first (" + t.seen("request") + "). With the bytes reversed, " + t.detail() + ".",
		"Send the value with its high byte first: struct.pack(\">i\") in Python, htonl() in C."
}}

// reversedValues holds values that were not proved wrong. They count only if
// every value looks reversed.
var reversedValues = &rule{conclude: func(t *tally) key {
	if b := t.bus; b.count(reversedValue) > 0 || b.swapped >= 2 && b.variety && 4*b.plain < b.swapped {
		return ofBus(reversedValue)
	}
	return key{}
}}
