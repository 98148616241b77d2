package fields

import (
	"time"

	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

const (
	nanosPerSecond = uint64(time.Second)
	nanosPerMicro  = uint64(time.Microsecond)
	microPlaces    = 6
	nanoPlaces     = 9
)

// AppendSeconds appends nanoseconds as seconds, with six decimals if that loses
// nothing and with nine otherwise.
func AppendSeconds(b []byte, nanos int64) []byte {
	size := uint64(nanos)
	if nanos < 0 {
		b = append(b, '-')
		size = -size
	}
	b = text.AppendInt(b, int64(size/nanosPerSecond))
	return appendNanos(b, size%nanosPerSecond)
}

func appendNanos(b []byte, nanos uint64) []byte {
	if nanos%nanosPerMicro == 0 {
		return text.AppendFraction(b, nanos/nanosPerMicro, microPlaces)
	}
	return text.AppendFraction(b, nanos, nanoPlaces)
}

// Clock writes times in RFC 3339. It keeps the text of the last second, since
// working out a date is slow.
type Clock struct {
	second int64
	text   []byte
}

// Append appends a time in UTC.
func (c *Clock) Append(b []byte, nanos int64) []byte {
	t := time.Unix(0, nanos)
	if t.Unix() != c.second || c.text == nil {
		c.second = t.Unix()
		c.text = t.UTC().AppendFormat(c.text[:0], "2006-01-02T15:04:05")
	}
	b = append(b, c.text...)
	b = appendNanos(b, uint64(t.Nanosecond()))
	return append(b, 'Z')
}
