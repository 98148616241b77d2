package export

// What a byte calls for within a cell or a string.
const (
	needsQuotes = 1 << iota
	needsEscape
	isControl // earlier stages let none through, but a library user might
)

var byteClass = func() (class [256]uint8) {
	for c := range ' ' {
		class[c] = isControl
	}
	class[0x7f], class['"'], class['\\'] = isControl, needsQuotes|needsEscape, needsEscape
	// Spreadsheets in many countries split at semicolons.
	class[','], class[';'] = needsQuotes, needsQuotes
	return class
}()

func classOf[T string | []byte](s T) (class uint8) {
	for ; len(s) >= 4; s = s[4:] {
		class |= byteClass[s[0]] | byteClass[s[1]] | byteClass[s[2]] | byteClass[s[3]]
	}
	for i := range len(s) {
		class |= byteClass[s[i]]
	}
	return class
}

// appendEscaped appends s in quotes, with mark before each special byte.
func appendEscaped[T string | []byte](b []byte, s T, special func(byte) bool, mark byte) []byte {
	b = append(b, '"')
	for i := range len(s) {
		if special(s[i]) {
			b = append(b, mark)
		}
		b = append(b, s[i])
	}
	return append(b, '"')
}
