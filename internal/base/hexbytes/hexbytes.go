// Package hexbytes reads bytes that are written as hexadecimal digits.
package hexbytes

import (
	"encoding/hex"
	"strconv"
	"strings"

	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// Words splits s at everything that people put between bytes.
func Words(s string) []string { return strings.FieldsFunc(s, isSeparator) }

func isSeparator(r rune) bool {
	const separators = "\t\r\n,;:-'\"{}[]()\\`"
	if text.HexDigit(byte(r)) >= 0 { // the usual case needs no search
		return false
	}
	return r == ' ' || strings.ContainsRune(separators, r)
}

// Parse reads spellings such as "01 06", "0106", "0x01, 0x6", "$01 $06",
// "01h 06h" and `\x01\x06`. It reports false if s holds anything else, or nothing.
func Parse(s string) ([]byte, bool) {
	var data []byte
	isCode := strings.Contains(s, ",") && strings.Contains(strings.ToLower(s), "0x")
	for _, word := range Words(strings.ReplaceAll(s, "$", " $")) {
		if isCode { // beside 0x numbers, a bare one is decimal
			if n, err := strconv.ParseUint(word, 10, 8); err == nil {
				data = append(data, byte(n))
				continue
			}
		}
		digits := digitsOf(word)
		var err error
		data, err = hex.AppendDecode(data, []byte(digits))
		if err != nil || digits == "" {
			return nil, false
		}
	}
	return data, len(data) > 0
}

// digitsOf strips what marks a word as hex. With such a mark, one digit is a whole byte.
func digitsOf(word string) string {
	digits := word
	for _, prefix := range [...]string{"0x", "0X", "x", "X", "$"} {
		digits = strings.TrimPrefix(digits, prefix)
	}
	digits = strings.TrimRight(digits, "hH")
	if len(digits) == 1 && digits != word {
		return "0" + digits
	}
	return digits
}
