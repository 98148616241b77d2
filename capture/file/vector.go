package file

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
)

// vector reads the .asc logs of Vector's tools and python-can.
type vector struct {
	start  capture.Time
	base   int
	deltas bool
	offset int64
}

func newVector([]string) parser {
	return &vector{base: 16, start: capture.Time{Clock: capture.Relative}}
}

var (
	vectorDate = regexp.MustCompile(`^(?:date|begin triggerblock) \S+ +(\S+) +(\d+) (.*) (\d{4})$`)
	vectorBase = regexp.MustCompile(`^base (hex|dec)(?: +timestamps (absolute|relative))?`)
	vectorRest = regexp.MustCompile(`^(//|(no )?internal events|(begin|end) triggerblock|date )`)
	vectorID   = regexp.MustCompile(`id = (\d+x?)`)
	// The dates are in the language of the machine that logged.
	vectorMonths = []string{"jan", "feb", "mar mär mrz m\ufffdr", "apr", "may mai", "jun", "jul", "aug", "sep", "oct okt", "nov", "dec dez"}
)

func (v *vector) line(s string, out *output) result {
	s = strings.ToLower(s)
	words := strings.Fields(s)
	if len(words) < 3 {
		return v.setting(s)
	}
	offset, ok := seconds(words[0])
	if !ok || !strings.ContainsAny(words[0], ".,") {
		return v.setting(s)
	}
	if v.deltas {
		offset += v.offset
	}
	v.offset = offset
	at := capture.Time{Nanos: v.start.Nanos + offset, Clock: v.start.Clock}
	fd := words[1] == "canfd"
	if words = words[1:]; fd {
		words = words[1:]
	}
	if _, err := strconv.ParseUint(words[0], 10, 8); err != nil || len(words) < 2 {
		if words[0] == "start" {
			return ignored
		}
		return skipped
	}
	bus := "can" + words[0]
	if slices.Contains(words[:min(len(words), 3)], "errorframe") {
		out.can(bus, at, 0, capture.CANHeader{Error: true}, nil)
		return parsed
	}
	return v.frame(s, words[1:], fd, bus, at, out)
}

// frame reads "ID Rx d 8 data" or, for CAN FD, "Rx ID [name] brs esi code length data".
func (v *vector) frame(s string, words []string, fd bool, bus string, at capture.Time, out *output) result {
	if fd && len(words) > 1 {
		words[0], words[1] = words[1], words[0]
	}
	header, isID := v.id(words[0], v.base)
	if len(words) < 2 || canDirection(words[1]) == 0 {
		if isID && len(words) <= 2 && out.last != nil {
			return broken
		}
		return skipped // statistics and other events
	}
	if m := vectorID.FindStringSubmatch(s); !isID && m != nil { // a name from a database
		header, isID = v.id(m[1], 10)
	}
	direction, rest := canDirection(words[1]), words[2:]
	if fd && len(rest) > 0 && rest[0] != "0" && rest[0] != "1" {
		rest = rest[1:]
	}
	var length uint64
	var err error
	switch {
	case fd && len(rest) >= 4:
		length, err = strconv.ParseUint(rest[3], 10, 7)
		header.FD, header.Remote, rest = length > 0 || rest[2] == "0", length == 0 && rest[2] != "0", rest[4:]
	case !fd && len(rest) >= 1 && rest[0] == "r":
		header.Remote = true
	case !fd && len(rest) >= 2 && rest[0] == "d":
		length, err = strconv.ParseUint(rest[1], v.base, 7)
		header.FD, rest = length > 15, rest[2:] // python-can writes the length of long frames so
	default:
		return broken
	}
	for i := 0; v.base == 10 && i < len(rest); i++ {
		if n, err := strconv.ParseUint(rest[i], 10, 8); err == nil {
			rest[i] = fmt.Sprintf("%02x", n)
		}
	}
	data, ok := canData(header, int(length), false, rest)
	if !isID || err != nil || !ok {
		return broken
	}
	out.can(bus, at, direction, header, data)
	return parsed
}

func (v *vector) id(word string, base int) (capture.CANHeader, bool) {
	digits, extended := strings.CutSuffix(word, "x")
	id, err := strconv.ParseUint(digits, base, 29)
	return capture.CANHeader{ID: uint32(id), Extended: extended}, err == nil
}

func (v *vector) setting(s string) result {
	if m := vectorBase.FindStringSubmatch(s); m != nil {
		if v.base, v.deltas = 16, m[2] == "relative"; m[1] == "dec" {
			v.base = 10
		}
		return header
	}
	// Times count from the trigger block, which comes after the date line.
	if m := vectorDate.FindStringSubmatch(s); m != nil {
		month := 1 + slices.IndexFunc(vectorMonths, func(names string) bool { return slices.Contains(strings.Fields(names), m[1]) })
		var c clock
		if c.stamp(fmt.Sprintf("%s-%d-%s %s", m[4], month, m[2], m[3])); c.now.Clock == capture.Wall {
			v.start, v.offset = c.now, 0
		}
	}
	if vectorRest.MatchString(s) {
		return ignored
	}
	return skipped
}
