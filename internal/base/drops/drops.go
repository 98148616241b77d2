// Package drops words the gap for packets that a capture lost at unknown times,
// and reads the count back. Recordings hold these words, so they must not change.
package drops

import "fmt"

const format = "the program that captured counts %d of its packets as dropped, at unknown times"

// Reason returns the reason of a gap that stands for drops anywhere before it.
func Reason(packets int64) string { return fmt.Sprintf(format, packets) }

// Unplaced returns the packets in such a reason, and 0 for any other.
func Unplaced(reason string) (packets int64) {
	if _, err := fmt.Sscanf(reason, format, &packets); err != nil {
		return 0
	}
	return packets
}
