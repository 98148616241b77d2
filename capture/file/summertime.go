package file

import (
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
)

const (
	nanosPerHour = int64(time.Hour)
	// maxDisorder is how far a log's times may fall with no end of summer time to blame.
	maxDisorder = 5 * nanosPerMinute
)

// readings returns the two moments that a local time may mean. They differ only
// in the hour that comes twice when summer time ends.
func readings(t time.Time) (first, second int64) {
	const aside = 12 * time.Hour
	first, second = t.UnixNano(), t.UnixNano()
	_, offset := t.Zone()
	for _, near := range [...]time.Time{t.Add(-aside), t.Add(aside)} {
		_, otherOffset := near.Zone()
		other := t.Add(time.Duration(offset-otherOffset) * time.Second)
		if _, actual := other.Zone(); actual == otherOffset {
			first, second = min(first, other.UnixNano()), max(second, other.UnixNano())
		}
	}
	return first, second
}

// steady returns the reading of a local time that follows on from the time before.
func (c *clock) steady(t time.Time) int64 {
	first, second := readings(t)
	first, second = first+c.ahead, second+c.ahead
	earliest := c.now.Nanos - maxDisorder
	switch {
	case first == second:
		c.guessed = false
		return first
	case c.now.Clock != capture.Wall:
		if c.headRepeatsHour() {
			return first
		}
		c.guessed = true
		return second
	case first >= earliest:
		return first
	case second < earliest && c.guessed: // the log began in the first pass after all
		c.guessed = false
		c.ahead = second - first
		return second + c.ahead
	}
	return second
}

// headRepeatsHour reports whether the first lines of a log that begins in the
// repeated hour go on to its second pass.
func (c *clock) headRepeatsHour() bool {
	var trial clock
	for _, s := range c.head {
		trial.timeOfDay(s)
	}
	return trial.ahead > 0
}

// repeatsHour reports whether a time of day with no date falls from the end of
// an hour of the night to its start.
func repeatsHour(before, after int64) bool {
	const lastRepeated, beforeMidnight = 3, 23
	hour := after / nanosPerHour % 24
	isNight := hour <= lastRepeated || hour == beforeMidnight
	isSameHour := before/nanosPerHour == after/nanosPerHour
	return isNight && isSameHour && before-after > nanosPerHour-maxDisorder
}
