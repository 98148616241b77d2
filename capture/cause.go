package capture

import "fmt"

// Cause says why a gap is there, as far as that changes what the gap means.
// The zero value is an ordinary loss, which only its reason describes.
type Cause struct {
	Kind  CauseKind
	Count int64 // of the packets in UnplacedDrops, or of the parts in OldestParts
}

// CauseKind is the kind of a [Cause].
type CauseKind uint8

// The kinds of cause.
const (
	Loss          CauseKind = iota // data was lost at the gap
	UnplacedDrops                  // packets were lost anywhere before it
	FindingBaud                    // bytes were heard at wrong rates, before the capture proper began
	TriggerCut                     // --trigger left traffic out
	WindowCut                      // --since or --until left traffic out
	OldestParts                    // a rotated recording lacks its first parts, which --keep removes
)

// reasons words each cause. A version 1 recording holds nothing of a cause but
// these words, so they must not change.
var reasons = [...]struct {
	kind    CauseKind
	plain   string // with no count
	count   int64  // that the plain words imply
	counted string // a format for any other count
}{
	{kind: UnplacedDrops, counted: "the program that captured counts %d of its packets as dropped, at unknown times"},
	{kind: FindingBaud, plain: "they were heard while the baud rate was being found"},
	{kind: TriggerCut, plain: "--trigger left it out"},
	{kind: WindowCut, plain: "--since or --until left it out"},
	{
		kind:  OldestParts,
		plain: "part 1 of the recording is missing", count: 1,
		counted: "parts 1 to %d of the recording are missing",
	},
}

// WasAskedFor reports whether the user had the traffic left out: by a trigger,
// by a window, or by keeping only the latest parts of a recording.
func (c Cause) WasAskedFor() bool {
	return c.Kind == TriggerCut || c.Kind == WindowCut || c.Kind == OldestParts
}

// Reason returns the cause in words, or "" for an ordinary loss.
func (c Cause) Reason() string {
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
func RecordedCause(reason string) Cause {
	for _, r := range reasons {
		cause := Cause{Kind: r.kind, Count: r.count}
		_, _ = fmt.Sscanf(reason, r.counted, &cause.Count) // other words fail the comparison below
		if cause.Reason() == reason {
			return cause
		}
	}
	return Cause{}
}
