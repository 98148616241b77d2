package file

import (
	"regexp"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
)

// socat reads the output of socat -x: a heading for each transfer, then its bytes.
type socat struct {
	clock     clock
	host      string // the arrow of what the host sends
	micros    bool
	direction capture.Direction
	left      int // bytes still to come under the heading
}

var socatHeading = regexp.MustCompile(`(?i)([<>]) (\d{4}/\d\d/\d\d \d\d:\d\d:\d\d[.,])(\d+) +length=(\d{1,9}) from=\d+ to=-?\d+$`)

func newSocat(head []string) parser {
	// Version 1.7.4 pads microseconds to nine digits, which read as nanoseconds
	// would all fall in the first millisecond of their second.
	t := &socat{micros: true}
	for i, s := range head {
		m := socatHeading.FindStringSubmatch(s)
		if m == nil {
			continue
		}
		t.micros = t.micros && len(m[3]) == 9 && strings.HasPrefix(m[3], "000")
		// socat's arrows follow the order of its arguments. The host is the side
		// that speaks first, unless that is plainly a reply.
		if t.host == "" && i+1 < len(head) {
			const statusOK = 100
			if t.host = m[1]; slices.Index(hexBytes(strings.Fields(head[i+1])), statusOK) == 2 {
				t.host = map[string]string{"<": ">", ">": "<"}[m[1]]
			}
		}
	}
	return t
}

// isSocatV reports whether socat's headings are followed by text, not hex.
func isSocatV(head []string) bool {
	at := slices.IndexFunc(head, socatHeading.MatchString)
	return at >= 0 && at+1 < len(head) && len(hexBytes(strings.Fields(head[at+1]))) == 0
}

func (t *socat) line(s string, out *output) result {
	if m := socatHeading.FindStringSubmatch(s); m != nil {
		unfinished := t.left > 0
		if t.direction = capture.RX; m[1] == t.host || t.host == "" && m[1] == ">" {
			t.direction = capture.TX
		}
		if t.micros {
			m[3] = strings.TrimPrefix(m[3], "000")
		}
		t.clock.stamp(m[2] + m[3])
		if t.left = number(m[4]); unfinished {
			return broken
		}
		return header
	}
	if t.left == 0 {
		switch {
		case s == "--":
			return ignored
		case s[0] == '<' || s[0] == '>':
			return broken
		}
		return skipped
	}
	s, _, _ = strings.Cut(s, "  ") // with -v as well, characters follow
	words := strings.Fields(s)
	data := hexBytes(words[:min(len(words), t.left)])
	out.serial(out.bus(busKey{}), t.clock.now, t.direction, data)
	if t.left -= len(data); t.left > 0 && len(data) < len(words) {
		t.left = 0
		return broken
	}
	return parsed
}

func (t *socat) finish(*output) result {
	if t.left > 0 {
		return broken
	}
	return ignored
}
