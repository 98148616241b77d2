package diagnosis

import (
	"fmt"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/health"
	"github.com/tmclsniff/tmclsniff/internal/analysis/window"
	"github.com/tmclsniff/tmclsniff/internal/base/shell"
)

// Replay says how the traffic can be read again.
type Replay struct {
	// Args are the inputs and flags for `tmclsniff decode`, or nil if the traffic is gone.
	Args []string
	// Partial means that Args name a recording that lacks some frames, and so numbers the others anew.
	Partial bool
}

// How much traffic a finding's command shows.
const (
	framesAround = 10
	framesAcross = 200 // a cited frame this near the first is shown too
	timeAround   = time.Second
)

// when returns such as "2026-12-22 01:10:30.250, 3h9m12.25s from the start", or "" if
// the input has no times. Both are spelled as --since takes them, and the clock is local.
func (d *Diagnosis) when(f findings.Finding) string {
	if f.Elapsed == nil {
		return ""
	}
	elapsed := time.Duration(*f.Elapsed * float64(time.Second)).Round(time.Microsecond)
	fromStart := window.Elapsed(elapsed) + " from the start"
	if f.Time.IsZero() {
		return fromStart
	}
	return f.Time.Local().Format(window.ClockLayout) + ", " + fromStart
}

// command returns a command line that shows the traffic around a finding, or ""
// if there is none or it cannot be read again.
func (d *Diagnosis) command(f findings.Finding) string {
	flags := d.windowOf(f)
	if d.Replay.Args == nil || flags == nil {
		return ""
	}
	return shell.Join(slices.Concat([]string{"tmclsniff", "decode"}, d.Replay.Args, flags))
}

// windowOf prefers frames to times, since they give a screenful however busy the bus is.
func (d *Diagnosis) windowOf(f findings.Finding) []string {
	switch {
	case !slices.ContainsFunc(d.health.Buses, hasFrames):
		return nil
	case len(f.Frames) == 0: // it is about all of the traffic
		return []string{"--count", fmt.Sprint(2 * framesAround)}
	case !d.Replay.Partial:
		return framesOf(f)
	case f.Time.IsZero():
		return nil
	}
	const layout = "2006-01-02T15:04:05.000Z07:00"
	at := f.Time.Local()
	return []string{"--since", at.Add(-timeAround).Format(layout), "--until", at.Add(timeAround).Format(layout)}
}

func hasFrames(b *health.Bus) bool { return b.Frames() > 0 }

func framesOf(f findings.Finding) []string {
	first, last := f.Frames[0], f.Frames[0]
	for _, n := range f.Frames {
		if n <= first+framesAcross {
			last = n
		}
	}
	return []string{
		"--since", fmt.Sprint("frame:", max(1, first-framesAround)),
		"--until", fmt.Sprint("frame:", last+framesAround),
	}
}

// momentLines returns the end of a finding in the text report. A command is never wrapped.
func (d *Diagnosis) momentLines(f findings.Finding) (lines string) {
	if isAskedCut(f) {
		return ""
	}
	if when := d.when(f); when != "" {
		lines += "  When: " + when + "\n"
	}
	if command := d.command(f); command != "" {
		lines += "  See: " + command + "\n"
	}
	return lines
}

// replayAdvice says how to get the commands that the findings lack, or returns "".
func (d *Diagnosis) replayAdvice() string {
	lacksCommand := func(f findings.Finding) bool { return len(f.Frames) > 0 && !isAskedCut(f) && d.command(f) == "" }
	if !slices.ContainsFunc(d.judgment.Findings, lacksCommand) {
		return ""
	}
	return "This input cannot be read again. Record all of it with -w FILE, " +
		"and each finding ends with a command that shows its traffic."
}
