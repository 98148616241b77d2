package file

import (
	"regexp"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// socat reads the output of socat -x: a heading for each transfer, then its bytes.
type socat struct {
	clock     clock
	host      string // the arrow of what the host sends
	micros    bool   // the nine digits of a time's fraction are microseconds
	direction capture.Direction
	left      int // bytes still to come under the heading
}

// socatHeading has the arrow, the time up to its fraction, the fraction and the length.
var socatHeading = regexp.MustCompile(`(?i)([<>]) (\d{4}/\d\d/\d\d \d\d:\d\d:\d\d[.,])(\d+)` +
	` +length=(\d{1,9}) from=\d+ to=-?\d+$`)

// socatStart matches what may be left of a damaged heading, and no tag or quotation.
var socatStart = lazyPattern(`^[<>]( \d{4}/|.* length=| ?\d{0,4}$)`)

// Version 1.7.4 pads microseconds to nine digits, which read as nanoseconds
// would all fall in the first millisecond of their second.
const (
	microsPadding = "000"
	paddedMicros  = 9
)

func newSocat(head []string) parser {
	t := &socat{clock: clock{head: head}, micros: true}
	for i, s := range head {
		m := socatHeading.FindStringSubmatch(s)
		if m == nil {
			continue
		}
		arrow, fraction := m[1], m[3]
		if len(fraction) != paddedMicros || !strings.HasPrefix(fraction, microsPadding) {
			t.micros = false
		}
		if t.host == "" && i+1 < len(head) {
			t.host = hostArrow(arrow, hexBytes(strings.Fields(head[i+1])))
		}
	}
	if t.host == "" {
		t.host = ">"
	}
	return t
}

// hostArrow judges by the first transfer, as socat's arrows only follow the
// order of its arguments. The host is the side that speaks first, unless that
// is plainly a reply.
func hostArrow(arrow string, data []byte) string {
	isReply := slices.Index(data, tmcl.StatusOK) == tmcl.AtStatus
	switch {
	case !isReply:
		return arrow
	case arrow == "<":
		return ">"
	default:
		return "<"
	}
}

// isSocatV reports whether socat's headings are followed by text, not hex.
func isSocatV(head []string) bool {
	at := slices.IndexFunc(head, socatHeading.MatchString)
	if at < 0 || at+1 == len(head) {
		return false
	}
	return len(hexBytes(strings.Fields(head[at+1]))) == 0
}

func (t *socat) line(s string, out *output) result {
	if m := socatHeading.FindStringSubmatch(s); m != nil {
		return t.heading(m)
	}
	if t.left == 0 {
		switch {
		case s == "--":
			return ignored
		case socatStart().MatchString(s):
			return broken
		}
		return skipped
	}
	s, _, _ = strings.Cut(s, "  ") // with -v as well, characters follow
	words := strings.Fields(s)
	data := hexBytes(words[:min(len(words), t.left)])
	out.serial(out.bus(busKey{}), t.clock.now, t.direction, data)
	t.left -= len(data)
	if t.left > 0 && len(data) < len(words) {
		t.left = 0
		return broken
	}
	return parsed
}

// heading begins a transfer, from the groups of socatHeading.
func (t *socat) heading(m []string) result {
	arrow, length := m[1], m[4]
	wholeSeconds, fraction := m[2], m[3]
	lastWasCutShort := t.left > 0
	t.left = number(length)
	t.direction = capture.RX
	if arrow == t.host {
		t.direction = capture.TX
	}
	if t.micros {
		fraction = strings.TrimPrefix(fraction, microsPadding)
	}
	t.clock.stamp(wholeSeconds + fraction)
	if lastWasCutShort {
		return broken
	}
	return header
}

func (t *socat) finish(*output) result {
	if t.left > 0 {
		return broken
	}
	return ignored
}
