package file

import (
	"regexp"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
)

// odemis reads the debug log of the tmcm driver in Delmic's odemis.
type odemis struct{ clock clock }

func newOdemis(head []string) parser { return &odemis{clock: clock{head: head}} }

var (
	odemisStart = regexp.MustCompile(`(?i)\b(Sending|Received) \d+[,;] `)
	odemisFrame = regexp.MustCompile(`(?i)\b(Sending|Received) (\d+)[,;] (\d+)[,;] (\d+)[,;] (\d+)[,;] (-?\d+) \((\d+)\)`)
)

func (o *odemis) line(s string, out *output) result {
	at := odemisStart.FindStringIndex(s)
	if at == nil {
		return skipped
	}
	m := odemisFrame.FindStringSubmatch(s)
	if m == nil {
		return broken
	}
	frame, ok := frameOf(m[2:], 10)
	if !ok {
		return broken
	}
	direction := capture.RX
	if strings.EqualFold(m[1], "sending") {
		direction = capture.TX
	}
	o.clock.stamp(s[:at[0]])
	out.serial(out.bus(busKey{}), o.clock.now, direction, frame)
	return parsed
}
