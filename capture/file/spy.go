package file

import (
	"regexp"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
)

// spy reads the log of pySerial's spy:// URL.
type spy struct{}

func newSpy([]string) parser { return spy{} }

var (
	spyLine = regexp.MustCompile(`^(\d{6,}[.,]\d{3}) ([A-Za-z-]{2,4})(?: +(.*))?$`)
	spyData = regexp.MustCompile(`^[[:xdigit:]]{4}  (.*)`)
)

func (spy) line(s string, out *output) result {
	m := spyLine.FindStringSubmatch(s)
	if m == nil {
		return skipped
	}
	direction := canDirection(m[2])
	if direction == 0 || strings.EqualFold(m[3], "<empty>") {
		return ignored // modem lines, flushes and reads that timed out
	}
	nanos, ok := seconds(m[1])
	dumped := spyData.FindStringSubmatch(m[3])
	if !ok || dumped == nil {
		return broken
	}
	// The bytes take 49 columns, and characters that can look like hex follow.
	words := strings.Fields(dumped[1][:min(len(dumped[1]), 49)])
	data := hexBytes(words)
	if out.serial(out.bus(busKey{}), capture.Time{Nanos: nanos, Clock: capture.Relative}, direction, data); len(data) < len(words) {
		return broken
	}
	return parsed
}
