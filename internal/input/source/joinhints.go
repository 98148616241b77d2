package source

import (
	"fmt"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// noticeJoins says what was taken for one bus on a guess, and what was not.
func (s *Set) noticeJoins(all []series) {
	var unnamed []*log // the first of each series
	for _, one := range withTraffic(all) {
		if message := one.message(); message != "" {
			s.options.Notice(message)
		}
		if one.logs[0].input().Name == "" {
			unnamed = append(unnamed, one.logs[0])
		}
	}
	apart := slices.DeleteFunc(slices.Clone(unnamed), func(l *log) bool {
		return !slices.ContainsFunc(unnamed, func(other *log) bool { return other != l && l.sharesMedium(other) })
	})
	if len(apart) > 0 {
		s.options.Notice(fmt.Sprintf("%s are read as separate buses, since %s.\n"+
			"If they are one bus, give them one name, as in bus=%s bus=%s",
			pathsOf(apart), whyApart(apart), apart[0].input().Path, apart[1].input().Path))
	}
}

func (l *log) sharesMedium(other *log) bool {
	return len(l.buses) == 0 || len(other.buses) == 0 || l.buses[0].CAN == other.buses[0].CAN
}

func whyApart(logs []*log) string {
	a, b := logs[0], logs[1]
	switch {
	case slices.ContainsFunc(logs, func(l *log) bool { return l.clock != capture.Wall }):
		return "no times show that one begins where another ends"
	case a.overlaps(b):
		return "they overlap in time"
	case !a.sharesBus(b):
		return "their ports or channels have different names"
	}
	return "it is not clear which goes on from which"
}

func pathsOf(logs []*log) string {
	var paths []string
	for _, l := range logs {
		paths = append(paths, l.input().Path)
	}
	return text.FirstFew(paths, "and")
}

// message returns "" if there is nothing to say of how the logs were joined.
func (s series) message() string {
	logs := slices.DeleteFunc(slices.Clone(s.logs), func(l *log) bool { return l.isEmpty })
	switch {
	case len(logs) < 2:
		return ""
	case s.order == asGiven:
		return pathsOf(logs) + " are read in the order given, with no pause between them, since no times show their order."
	case s.order == interleaved:
		return pathsOf(logs) + " are merged into one bus by their times. Traffic that two of them hold counts twice."
	case logs[0].input().Name != "":
		return pauseMessage(logs)
	}
	message := fmt.Sprintf("%s follow one another, so they are read as one bus.\n"+
		"To keep them apart, name each, as in a=%s b=%s", pathsOf(logs), logs[0].input().Path, logs[1].input().Path)
	if pause := pauseMessage(logs); pause != "" {
		message += "\n" + pause
	}
	return message
}

// pauseMessage tells of the longest pause between two logs, if it is unlike those
// within them. It is no gap, since nothing shows that any traffic was lost.
func pauseMessage(logs []*log) string {
	var longest int64
	message := ""
	for i, l := range logs[1:] {
		earlier := logs[i]
		if pause := l.start() - earlier.end(); pause > longest && !l.followsClosely(earlier) {
			longest = pause
			message = fmt.Sprintf("No file covers the %s between %s and %s. The bus is taken to have been silent then.",
				text.Span(time.Duration(pause)), earlier.input().Path, l.input().Path)
		}
	}
	return message
}
