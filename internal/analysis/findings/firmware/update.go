package firmware

import (
	"fmt"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// The outcomes of a firmware update.
const (
	UpdateSucceeded = "succeeded"
	UpdateFailed    = "failed"
	UpdateUnknown   = "unknown" // the capture does not show it
)

// Update is a firmware update as reports give it. What is unknown is left out.
type Update struct {
	Bus            string `json:"bus"`
	Address        int    `json:"address"`
	Frame          int64  `json:"frame"`
	Outcome        string `json:"outcome"`
	Size           *int64 `json:"size,omitempty"`
	Pages          int    `json:"pages"`                     // that were heard
	Checksum       *int64 `json:"checksum,omitempty"`        // of what the host sent, or as it declared
	ModuleChecksum *int64 `json:"module_checksum,omitempty"` // as the module reported it
	OldFirmware    string `json:"old_firmware,omitempty"`
	NewFirmware    string `json:"new_firmware,omitempty"`
	Message        string `json:"message"`
}

// DescribeUpdate returns what the traffic has shown of an update.
func DescribeUpdate(u *machine.Update) Update {
	known := func(f machine.Fact) *int64 {
		if !f.Known() {
			return nil
		}
		return &f.Value
	}
	pages, _ := u.Written()
	return Update{
		Bus:            u.Module.Bus.Name,
		Address:        u.Module.Address,
		Frame:          u.Began.Frame,
		Outcome:        outcomeOf(u),
		Size:           known(u.Size),
		Pages:          pages,
		Checksum:       known(u.Expected()),
		ModuleChecksum: known(u.Reported),
		OldFirmware:    u.OldFirmware,
		NewFirmware:    u.NewFirmware,
		Message:        "The update " + updateStory(u).String(),
	}
}

func outcomeOf(u *machine.Update) string {
	switch {
	case u.Succeeded():
		return UpdateSucceeded
	case u.Failure() != machine.NoFailure:
		return UpdateFailed
	}
	return UpdateUnknown
}

// updateStory tells an update in sentences, of which the first lacks its subject.
func updateStory(u *machine.Update) findings.Phrase {
	began := "began"
	if !u.Erased {
		began = "was under way"
	}
	story := findings.Say("%s at %v and %v. %s.", began, findings.Frame(u.Began.Frame), updateVerdict(u), updateExtent(u))
	if checksum := updateChecksum(u); checksum != "" {
		story = story.Then(" %s.", checksum)
	}
	if end := updateEnd(u); !end.IsEmpty() {
		story = story.Then(" %v.", end)
	}
	return story
}

func updateVerdict(u *machine.Update) findings.Phrase {
	switch u.Failure() {
	case machine.WrongChecksum:
		return findings.Say("failed: the checksum does not match")
	case machine.CutShort:
		return findings.Say("was cut short: %v", whatWasUnheeded(&u.Unheeded))
	case machine.GivenUp:
		return findings.Say("was given up: the host sent no more of it after %v", findings.Frame(u.Latest.Frame))
	case machine.DidNotStart:
		return findings.Say("failed: after the order to start the firmware, the bootloader still answered, at %v", findings.Frame(u.CameBack.Frame))
	}
	if u.Succeeded() {
		return findings.Say("succeeded")
	}
	return findings.Say("may or may not have worked: %s", WhyUnknown(u))
}

// WhyUnknown says why the outcome of an update that neither failed nor succeeded is unknown.
func WhyUnknown(u *machine.Update) string {
	switch {
	case u.EndIsLost():
		return "the capture has a gap where it would have ended"
	case u.LengthIsWrong():
		return "the host stored a length of " + text.Count(u.Length.Value, "byte")
	case u.ChecksumMatches() && (u.Started.Happened() || u.Ran.Happened()):
		return "the host was not heard to store the checksum"
	case u.Declared.Known() || u.Started.Happened() || u.Ran.Happened():
		return "no checksum could be compared"
	}
	return "the capture ends before it does"
}

func whatWasUnheeded(run *machine.Run) findings.Phrase {
	what := findings.Say("%s drew no reply at %v", run.Request, findings.Frame(run.First.Frame))
	if run.FirstStatus != 0 {
		what = findings.Say("%s was refused at %v (%s)", run.Request, findings.Frame(run.First.Frame), run.FirstStatus)
	}
	if more := run.Count() - 1; more > 0 {
		return what.Then(", and %s failed", text.Count(more, "more request"))
	}
	return what
}

func updateExtent(u *machine.Update) string {
	pages, bytes := u.Written()
	extent := fmt.Sprint("The capture holds ", text.Count(pages, "page"), " of it")
	switch {
	case u.Sum.Known():
		extent = fmt.Sprint("The host wrote ", text.Count(u.Size.Value, "byte"), " in ", text.Count(pages, "page"))
	case u.Size.Known():
		extent += ", and the host gave its size as " + text.Count(u.Size.Value, "byte")
	case pages > 0:
		extent += ", with " + text.Count(bytes, "byte")
	}
	if u.OldFirmware != "" {
		extent += ", to replace version " + u.OldFirmware
	}
	if u.EraseTime > 0 {
		extent += "; the erase took " + text.Span(u.EraseTime)
	}
	return extent
}

func updateChecksum(u *machine.Update) string {
	expected := u.Expected()
	switch {
	case !u.Reported.Known() && expected.Known():
		return fmt.Sprintf("Its checksum is 0x%08X, and the module's was not heard", expected.Value)
	case !u.Reported.Known():
		return ""
	}
	reported := fmt.Sprintf("The module's checksum is 0x%08X", u.Reported.Value)
	switch {
	case u.ChecksumDiffers() && expected == u.Sum:
		return fmt.Sprintf("%s, but the bytes that were sent sum to 0x%08X", reported, expected.Value)
	case u.ChecksumDiffers():
		return fmt.Sprintf("%s, but the host's is 0x%08X", reported, expected.Value)
	case u.Sum.Is(u.Reported.Value):
		return reported + ", which is the sum of the bytes that were sent"
	case u.Sum.Known():
		return fmt.Sprintf("%s, as is the host's, though the bytes that were heard sum to 0x%08X", reported, u.Sum.Value)
	case u.ChecksumMatches():
		reported += ", as is the host's"
	}
	return reported + "; the bytes cannot be summed, since " + whyNotSummed(u)
}

func whyNotSummed(u *machine.Update) string {
	switch {
	case u.HasGap:
		return "the capture has a gap"
	case !u.Erased:
		return "the capture lacks the beginning"
	}
	return "not all of them were heard"
}

func updateEnd(u *machine.Update) findings.Phrase {
	switch {
	case u.NewFirmware != "":
		return findings.Say("Afterwards the module gave its version as %s", u.NewFirmware)
	case u.Ran.Happened():
		return findings.Say("Firmware answered at %v", findings.Frame(u.Ran.Frame))
	case u.CameBack.Happened():
	case u.Started.Happened():
		return findings.Say("The module was told to start the firmware at %v, but that was not heard to run", findings.Frame(u.Started.Frame))
	case u.Succeeded():
		return findings.Say("No order to start the firmware was heard")
	}
	return findings.Phrase{}
}
