package filter

import (
	"fmt"
	"strings"
	"time"
)

// Only these years fit into nanoseconds.
var (
	earliest = time.Date(1700, time.January, 1, 0, 0, 0, 0, time.UTC)
	latest   = time.Date(2250, time.January, 1, 0, 0, 0, 0, time.UTC)
)

var timeLayouts = []string{"2006-01-02T15:04:05", "2006-01-02T15:04", "2006-01-02T15", "2006-01-02", "2006-01", "2006"}

// parseTime reads a time. With no zone it is in UTC, as the time field prints
// it, unless it has a space in place of the T, as logs in local time do.
func parseTime(s string) (time.Time, error) {
	zone := time.UTC
	if strings.Contains(s, " ") {
		zone = time.Local
	}
	for _, layout := range timeLayouts {
		for _, offset := range []string{"", "Z07:00"} {
			t, err := time.ParseInLocation(layout+offset, strings.Replace(s, " ", "T", 1), zone)
			if err == nil {
				return clamp(t), nil
			}
		}
	}
	return time.Time{}, fmt.Errorf("%.60q is not a date and time\n"+
		`Write "2026-12-22 01:30" for local time, or "2026-12-22T01:30:00Z" for UTC`, s)
}

func clamp(t time.Time) time.Time {
	switch {
	case t.Before(earliest):
		return earliest
	case t.After(latest):
		return latest
	}
	return t
}
