package gaps

import (
	"testing"

	"github.com/tmclsniff/tmclsniff/capture"
)

// The words are those that the first release wrote.
func TestCausesKeepTheWordsOfVersion1(t *testing.T) {
	for _, c := range []struct {
		cause       capture.Cause
		reason      string
		wasAskedFor bool
	}{
		{capture.Cause{Kind: capture.UnplacedDrops, Count: 17}, "the program that captured counts 17 of its packets as dropped, at unknown times", false},
		{capture.Cause{Kind: capture.FindingBaud}, "they were heard while the baud rate was being found", false},
		{capture.Cause{Kind: capture.TriggerCut}, "--trigger left it out", true},
		{capture.Cause{Kind: capture.WindowCut}, "--since or --until left it out", true},
		{capture.Cause{Kind: capture.OldestParts, Count: 1}, "part 1 of the recording is missing", true},
		{capture.Cause{Kind: capture.OldestParts, Count: 12}, "parts 1 to 12 of the recording are missing", true},
	} {
		if got := Reason(c.cause); got != c.reason {
			t.Errorf("%+v is worded %q, want %q", c.cause, got, c.reason)
		}
		if got := RecordedCause(c.reason); got != c.cause {
			t.Errorf("%q is read as %+v, want %+v", c.reason, got, c.cause)
		}
		if got := c.cause.WasAskedFor(); got != c.wasAskedFor {
			t.Errorf("%+v: WasAskedFor is %t", c.cause, got)
		}
	}
}

func TestOtherReasonsAreOrdinaryLosses(t *testing.T) {
	for _, reason := range []string{
		"",
		"line 7 cannot be read",
		"part 2 of the recording is missing",
		"parts 10 to 12 of the recording are missing",
		"parts 1 to 3 of the recording are missing.pcapng is damaged",
		"--odd-name.pcapng is damaged",
	} {
		if got := RecordedCause(reason); got != (capture.Cause{}) {
			t.Errorf("%q is read as %+v", reason, got)
		}
	}
}
