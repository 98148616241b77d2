package cells

// What a byte calls for within a cell or a string.
const (
	needsQuotes = 1 << iota
	needsEscape
	isControl // earlier stages let none through, but a library user might
)

var byteClass = func() (class [256]uint8) {
	const del = 0x7f
	for c := range ' ' {
		class[c] = isControl
	}
	class[del] = isControl
	class['"'] = needsQuotes | needsEscape
	class['\\'] = needsEscape
	class[','] = needsQuotes
	class[';'] = needsQuotes // spreadsheets in many countries split there
	return class
}()

// classOf returns all that the bytes of s call for.
func classOf[T string | []byte](s T) (class uint8) {
	for i := range len(s) {
		class |= byteClass[s[i]]
	}
	return class
}

// appendQuoted appends s in quotes, as it is.
func appendQuoted[T string | []byte](b []byte, s T) []byte {
	b = append(b, '"')
	b = append(b, s...)
	return append(b, '"')
}

// appendEscaped appends s in quotes, with mark before each quote and each mark.
func appendEscaped[T string | []byte](b []byte, s T, mark byte) []byte {
	b = append(b, '"')
	for i := range len(s) {
		if s[i] == '"' || s[i] == mark {
			b = append(b, mark)
		}
		b = append(b, s[i])
	}
	return append(b, '"')
}
