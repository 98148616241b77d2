package socketcan

import (
	"encoding/binary"
	"os"
	"os/exec"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/tmclsniff/tmclsniff/capture"
)

func TestTimespecsOfBothSizes(t *testing.T) {
	const seconds, nanos = 1<<31 + 5, 999_999_999 // in 2038, past a signed word
	const want = seconds*1_000_000_000 + nanos
	order := binary.NativeEndian
	for _, data := range [][]byte{
		order.AppendUint32(order.AppendUint32(nil, seconds), nanos),
		order.AppendUint64(order.AppendUint64(nil, seconds), nanos),
	} {
		if got, ok := parseTimespec(data); !ok || got != want {
			t.Errorf("% x gives %d, %v; want %d", data, got, ok, int64(want))
		}
		if _, ok := parseTimespec(data[1:]); ok {
			t.Errorf("%d bytes were taken for a time", len(data)-1)
		}
	}
}

// TestKernelTimestamps has the kernel refuse the newer option as one before 5.1
// does, by asking for it under a number that no kernel knows.
func TestKernelTimestamps(t *testing.T) {
	if os.Getenv("TMCLSNIFF_TEST_KERNEL") == "" {
		t.Skip("needs vcan0 and can-utils; set TMCLSNIFF_TEST_KERNEL=1 where those may be used")
	}
	const unknownOption = 9999
	defer func(option int) { newerTimestamps = option }(newerTimestamps)
	for name, option := range map[string]int{"newer": unix.SO_TIMESTAMPNS_NEW, "older": unknownOption} {
		t.Run(name, func(t *testing.T) {
			newerTimestamps = option
			s, err := Open(t.Context(), Options{Interface: "vcan0"})
			if err != nil {
				t.Fatal(err)
			}
			defer func() { _ = s.Close() }()
			const tries = 20 // the kernel starts to stamp frames a moment after it is asked
			for range tries {
				if isStampedOnArrival(t, s) {
					return
				}
			}
			t.Error("no frame had the time of its arrival")
		})
	}
}

// isStampedOnArrival sends a frame, and reads it only afterwards.
func isStampedOnArrival(t *testing.T, s capture.Source) bool {
	before := time.Now().UnixNano()
	if err := exec.CommandContext(t.Context(), "cansend", "vcan0", "001#06010000000000").Run(); err != nil {
		t.Fatal(err)
	}
	after := time.Now().UnixNano()
	c := capture.Chunk{Type: capture.Idle}
	for c.Type != capture.Data {
		if err := s.Next(&c); err != nil {
			t.Fatal(err)
		}
	}
	return before < c.Time.Nanos && c.Time.Nanos < after
}
