package file

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
)

// seconds reads a decimal number of seconds as nanoseconds, without the loss
// of a float. The decimal sign may be a comma.
func seconds(s string) (int64, bool) {
	s = strings.Replace(s, ",", ".", 1)
	if strings.ContainsAny(s, "eE") {
		f, err := strconv.ParseFloat(s, 64)
		return int64(math.Round(f * 1e9)), err == nil && math.Abs(f) < 9e9
	}
	s, negative := strings.CutPrefix(s, "-")
	whole, fraction, _ := strings.Cut(s, ".")
	n, err := strconv.ParseUint(whole, 10, 33)
	nanos := int64(n) * 1e9
	for i, scale := 0, int64(1e8); i < len(fraction); i, scale = i+1, scale/10 {
		if fraction[i] < '0' || fraction[i] > '9' {
			return 0, false
		}
		nanos += int64(fraction[i]-'0') * scale
	}
	if negative {
		nanos = -nanos
	}
	return nanos, err == nil
}

// sinceSomething takes a count of seconds that is large enough as one since 1970.
func sinceSomething(nanos int64) capture.Time {
	if nanos > 1e18 {
		return capture.Time{Nanos: nanos, Clock: capture.Wall}
	}
	return capture.Time{Nanos: nanos, Clock: capture.Relative}
}

// clock reads the time stamps of one log.
type clock struct {
	now      capture.Time
	dayFirst bool  // in dates with slashes, once a date has shown it
	ordered  bool  // one has
	days     int64 // midnights passed, in a log with no usable dates
}

var (
	dateAndTime = regexp.MustCompile(`(?i)(?:(\d{1,4})([-/.])(\d{1,2})[-/.](\d{1,4}),?[ T_]+)?(\d{1,2}):(\d\d):(\d\d(?:[.,]\d+|:\d{3}\b)?)(?: ?([AP]M)\b)?(Z\b| ?[-+]\d\d:?\d\d\b)?`)
	bareSeconds = regexp.MustCompile(`^[\[(]? *(\d+[.,]\d{3,})s? *[\])]?(?:[ \t:;,]|$)`)
)

// stamp looks for a time in s, and returns s without it. A line with none has
// the time of the line before.
func (c *clock) stamp(s string) (rest string, found bool) {
	if rest, found = c.timeOfDay(s); found {
		return rest, true
	}
	if m := bareSeconds.FindStringSubmatch(s); m != nil {
		if nanos, ok := seconds(m[1]); ok {
			c.now = sinceSomething(nanos)
			return s[len(m[0]):], true
		}
	}
	return s, false
}

func (c *clock) timeOfDay(s string) (rest string, found bool) {
	if strings.Count(s, ":") < 2 {
		return s, false
	}
	at := dateAndTime.FindStringSubmatchIndex(s)
	if at == nil || strings.HasPrefix(s[at[1]:], ":0") || at[0] > 0 && s[at[0]-1] == ':' { // hex with colons
		return s, false
	}
	parts := make([]string, len(at)/2)
	for i := range parts {
		parts[i] = s[max(at[2*i], 0):max(at[2*i+1], 0)]
	}
	return s[:at[0]] + " " + s[at[1]:], c.set(parts)
}

func number(s string) int {
	n, _ := strconv.Atoi(s) // the patterns let only digits through, or nothing
	return n
}

func (c *clock) set(m []string) bool {
	hour, minute := number(m[5]), number(m[6])
	second, _ := seconds(strings.Replace(m[7], ":", ".", 1))
	if hour > 23 || minute > 59 || second >= 61e9 {
		return false
	}
	if m[8] != "" {
		if hour %= 12; strings.EqualFold(m[8], "pm") {
			hour += 12
		}
	}
	year, month, day, dated := c.date(m)
	if dated && c.now.Clock != capture.Relative {
		zone := time.Local // all that a log with no zone can mean
		if offset := strings.TrimSpace(strings.Replace(m[9], ":", "", 1)); offset != "" {
			zone = time.FixedZone("", number(offset)/100*3600+number(offset)%100*60)
		}
		c.now = capture.Time{Nanos: time.Date(year, time.Month(month), day, hour, minute, 0, 0, zone).UnixNano() + second, Clock: capture.Wall}
		return true
	}
	const wholeDay = int64(24 * time.Hour)
	nanos := int64(hour*60+minute)*60e9 + second
	if c.now.Clock == capture.Relative && nanos+c.days*wholeDay < c.now.Nanos-wholeDay/2 {
		c.days++
	}
	c.now = capture.Time{Nanos: nanos + c.days*wholeDay, Clock: capture.Relative}
	return true
}

// date reports false where it would have to guess, as for 01/02/2026. Such a
// log keeps its times of day and has no dates.
func (c *clock) date(m []string) (year, month, day int, ok bool) {
	a, b, z := number(m[1]), number(m[3]), number(m[4])
	switch {
	case len(m[1]) == 4:
		year, month, day = a, b, z
	case len(m[4]) != 4:
	case m[2] == "." || a > 12 || a == b || c.ordered && c.dayFirst:
		year, month, day = z, b, a
		c.dayFirst, c.ordered = c.dayFirst || a != b, c.ordered || a != b
	case b > 12 || c.ordered:
		year, month, day, c.ordered = z, a, b, true
	}
	return year, month, day, year >= 1970 && year < 2200 && month >= 1 && month <= 12 && day >= 1 && day <= 31
}
