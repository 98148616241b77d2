package socketcan

import (
	"encoding/binary"
	"errors"
	"time"

	"golang.org/x/sys/unix"
)

// newerTimestamps has 64-bit seconds on every processor, and came with Linux 5.1.
// It is a variable so that a test can have it refused.
var newerTimestamps = unix.SO_TIMESTAMPNS_NEW

// requestTimestamps asks for the kernel's time of each frame.
func requestTimestamps(fd int) error {
	err := unix.SetsockoptInt(fd, unix.SOL_SOCKET, newerTimestamps, 1)
	if errors.Is(err, unix.ENOPROTOOPT) {
		return unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_TIMESTAMPNS_OLD, 1)
	}
	return err
}

// parseTimespec reads seconds and nanoseconds. The older option gives each in
// the processor's own word, so the size tells which layout this is.
func parseTimespec(data []byte) (nanos int64, ok bool) {
	const word32, word64 = 4, 8
	var seconds int64
	switch len(data) {
	case 2 * word64:
		seconds = int64(binary.NativeEndian.Uint64(data))
		nanos = int64(binary.NativeEndian.Uint64(data[word64:]))
	case 2 * word32:
		seconds = int64(binary.NativeEndian.Uint32(data)) // unsigned, so that it lasts past 2038
		nanos = int64(binary.NativeEndian.Uint32(data[word32:]))
	default:
		return 0, false
	}
	return seconds*int64(time.Second) + nanos, true
}
