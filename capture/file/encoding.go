package file

import (
	"bytes"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
)

// isControl reports whether r is a control character that text does not hold.
func isControl(r rune) bool {
	const usualInText, del = "\t\r\n\f\x1a\x1b", 0x7f
	return r == del || r < ' ' && !strings.ContainsRune(usualInText, r)
}

// isText allows for a little damage, for any amount of UTF-8, and for accents
// in other encodings.
func isText(b []byte) bool {
	const maxControlPercent, maxInvalidPercent = 5, 50
	if len(b) > 0 && b[0] == 0 {
		return false
	}
	controls, invalid := 0, 0
	for _, r := range string(bytes.TrimRight(b, "\x00")) {
		if r == utf8.RuneError {
			invalid++
		} else if isControl(r) {
			controls++
		}
	}
	return 100*controls <= maxControlPercent*len(b) && 100*invalid <= maxInvalidPercent*len(b)
}

func mayBeText(b []byte) bool {
	_, isUTF16 := utf16Order(b)
	return isUTF16 || isText(b)
}

// The byte order marks of UTF-16.
const (
	littleMark = "\xff\xfe"
	bigMark    = "\xfe\xff"
)

// wideRun matches twelve ASCII characters in a row, in UTF-16 of either order.
var wideRun = regexp.MustCompile(`([ -~]\x00){12}`)

// utf16Order goes by the zero bytes of ASCII characters, as bus noise can look
// like a byte order mark. After such a mark, one run of them is enough.
func utf16Order(b []byte) (order unicode.Endianness, isUTF16 bool) {
	const sampleSize, minASCIIPercent = 512, 80
	hasLittleMark := bytes.HasPrefix(b, []byte(littleMark))
	hasBigMark := bytes.HasPrefix(b, []byte(bigMark))
	if (hasLittleMark || hasBigMark) && wideRun.Match(b) {
		return unicode.LittleEndian, true // the decoder follows the mark
	}

	sample := wholePairs(b[:min(len(b), sampleSize)])
	little, big := 0, 0 // the characters that speak for each order
	for i := 0; i < len(sample); i += 2 {
		first, second := sample[i], sample[i+1]
		switch {
		case i == 0 && hasLittleMark, isPlainASCII(first) && second == 0:
			little++
		case i == 0 && hasBigMark, first == 0 && isPlainASCII(second):
			big++
		}
	}
	order = unicode.LittleEndian
	if big > little {
		order = unicode.BigEndian
	}
	ascii, characters := max(little, big), len(sample)/2
	return order, ascii > 1 && 100*ascii >= minASCIIPercent*characters
}

func isPlainASCII(c byte) bool { return c < utf8.RuneSelf && !isControl(rune(c)) }

// wholePairs leaves out a last, odd byte.
func wholePairs(b []byte) []byte { return b[:len(b)-len(b)%2] }
