package capture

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

// WasAskedFor reports whether the user had the traffic left out: by a trigger,
// by a window, or by keeping only the latest parts of a recording.
func (c Cause) WasAskedFor() bool {
	return c.Kind == TriggerCut || c.Kind == WindowCut || c.Kind == OldestParts
}
