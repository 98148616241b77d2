package decode_test

import (
	"bytes"
	"testing"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// After a stop, each of two ports gives all that it has kept at once.
func TestBacklogOfTwoPortsIsPairedInStep(t *testing.T) {
	request, reply := Hex(t, "01 06 01 00 00 00 00 00 08"), Hex(t, "02 01 64 06 00 00 00 07 74")
	bus := &capture.Bus{Live: true, Tap: capture.TwoPorts}
	stopped := capture.Time{Nanos: int64(time.Second), Clock: capture.Wall}
	resumed := capture.Time{Nanos: int64(3 * time.Second), Clock: capture.Wall}
	var kinds string
	for _, f := range decodeChunks([]capture.Chunk{
		{Bus: bus, Time: stopped, Direction: capture.TX, Data: request},
		{Bus: bus, Time: resumed, Type: capture.Gap},
		{Bus: bus, Time: resumed, Direction: capture.TX, Data: bytes.Repeat(request, 2)},
		{Bus: bus, Time: resumed, Direction: capture.RX, Data: bytes.Repeat(reply, 3)},
	}) {
		kinds += f.kind + " "
	}
	Equal(t, "kinds", kinds, "request gap reply request reply request reply ")
}
