// Package hexbytes reads bytes that are written as hexadecimal digits.
package hexbytes

import (
	"encoding/hex"
	"strconv"
	"strings"

	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// Words splits s at everything that people put between bytes.
func Words(s string) []string {
	return strings.FieldsFunc(s, func(r rune) bool {
		return r == ' ' || text.HexDigit(byte(r)) < 0 && strings.ContainsRune("\t\r\n,;:-'\"{}[]()\\`", r)
	})
}

// Parse reads spellings such as "01 06", "0106", "0x01, 0x6", "$01 $06",
// "01h 06h" and `\x01\x06`. It reports false if s holds anything else, or nothing.
func Parse(s string) ([]byte, bool) {
	var data []byte
	isCode := strings.Contains(s, ",") && strings.Contains(strings.ToLower(s), "0x")
	for _, word := range Words(strings.ReplaceAll(s, "$", " $")) {
		if n, err := strconv.ParseUint(word, 10, 8); err == nil && isCode { // beside 0x numbers, a bare one is decimal
			data = append(data, byte(n))
			continue
		}
		digits := word
		for _, prefix := range [...]string{"0x", "0X", "x", "X", "$"} {
			digits = strings.TrimPrefix(digits, prefix)
		}
		if digits = strings.TrimRight(digits, "hH"); len(digits) == 1 && digits != word {
			digits = "0" + digits
		}
		var err error
		if data, err = hex.AppendDecode(data, []byte(digits)); err != nil || digits == "" {
			return nil, false
		}
	}
	return data, len(data) > 0
}
