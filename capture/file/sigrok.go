package file

import (
	"regexp"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
)

// sigrok reads the annotations of sigrok-cli's UART decoder, in hex. They may
// have sample numbers but never the sample rate, so there are no times.
type sigrok struct{}

func newSigrok([]string) parser { return sigrok{} }

var sigrokLine = regexp.MustCompile(`^(?:\d+-\d+ +)?(uart-\d+):(?: +(.*))?$`)

func (sigrok) line(s string, out *output) result {
	m := sigrokLine.FindStringSubmatch(strings.ToLower(s))
	if m == nil {
		return skipped
	}
	key, annotation := busKey{name: m[1]}, m[2]
	value, isByte := hexByte(annotation)
	isBit := annotation == "0" || annotation == "1" || strings.HasSuffix(annotation, " bit")
	switch {
	case isByte:
		out.serial(out.bus(key), capture.Time{}, noDirection, []byte{value})
		return parsed
	case strings.HasSuffix(annotation, "error"):
		c := out.add(out.bus(key), capture.Time{}, noDirection, nil)
		c.LineErrors = 1
		return parsed
	case isBit || strings.HasPrefix(annotation, "break"):
		return header
	}
	return broken
}
