// Package gaps puts the cause of a gap into words, and reads it back from those in a recording.
package gaps

import (
	"fmt"

	"github.com/tmclsniff/tmclsniff/capture"
)

// reasons words each cause. A version 1 recording holds nothing of a cause but
// these words, so they must not change.
var reasons = [...]struct {
	kind    capture.CauseKind
	plain   string // with no count
	count   int64  // that the plain words imply
	counted string // a format for any other count
}{
	{kind: capture.UnplacedDrops, counted: "the program that captured counts %d of its packets as dropped, at unknown times"},
	{kind: capture.FindingBaud, plain: "they were heard while the baud rate was being found"},
	{kind: capture.TriggerCut, plain: "--trigger left it out"},
	{kind: capture.WindowCut, plain: "--since or --until left it out"},
	{
		kind:  capture.OldestParts,
		plain: "part 1 of the recording is missing", count: 1,
		counted: "parts 1 to %d of the recording are missing",
	},
}

// Reason returns a cause in words, or "" for an ordinary loss.
func Reason(c capture.Cause) string {
	for _, r := range reasons {
		if r.kind != c.Kind {
			continue
		}
		if r.counted == "" || r.plain != "" && c.Count == r.count {
			return r.plain
		}
		return fmt.Sprintf(r.counted, c.Count)
	}
	return ""
}

// RecordedCause returns the cause of a gap in a recording, given the reason in its record.
func RecordedCause(reason string) capture.Cause {
	for _, r := range reasons {
		cause := capture.Cause{Kind: r.kind, Count: r.count}
		_, _ = fmt.Sscanf(reason, r.counted, &cause.Count) // other words fail the comparison below
		if Reason(cause) == reason {
			return cause
		}
	}
	return capture.Cause{}
}
