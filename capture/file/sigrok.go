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
	switch value, isByte := hexByte(m[2]); {
	case isByte:
		out.serial(out.bus(busKey{name: m[1]}), capture.Time{}, 0, []byte{value})
		return parsed
	case strings.HasSuffix(m[2], "error"):
		out.add(out.bus(busKey{name: m[1]}), capture.Time{}, 0, nil).LineErrors = 1
		return parsed
	case m[2] == "0", m[2] == "1", strings.HasSuffix(m[2], " bit"), strings.HasPrefix(m[2], "break"):
		return header
	}
	return broken
}
