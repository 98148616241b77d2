package file

import (
	"encoding/hex"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/input/canframe"
)

// candump reads can-utils' candump in its display and log layouts.
type candump struct {
	clock  clock
	deltas bool // -td: each time counts from the frame before
	last   int64
}

// newCandump tells -td from -tz, which look alike: only deltas can fall.
func newCandump(head []string) parser {
	trial := new(candump)
	for _, s := range head {
		trial.line(s, new(output))
	}
	return &candump{deltas: trial.deltas}
}

var (
	dropCount  = regexp.MustCompile(`(?i)^DROPCOUNT: dropped (\d+) CAN frames? on '([^']*)'`)
	errorWords = regexp.MustCompile(`(?i)^[a-z]+(-[a-z]+)+(\{.*\})?$`) // what -e prints under an error frame
)

func (c *candump) line(s string, out *output) result {
	stamp := ""
	if end := strings.IndexByte(s, ')'); s[0] == '(' && end > 0 && s[1] >= '0' && s[1] <= '9' {
		stamp, s = s[1:end], s[end+1:]
	}
	words := strings.Fields(s)
	var direction capture.Direction
	if len(words) >= 6 && canDirection(words[1]) != 0 { // -x, and two flags
		direction, words = canDirection(words[1]), append(words[:1], words[4:]...)
	}
	var header capture.CANHeader
	var data []byte
	var ok bool
	switch {
	case len(words) >= 3 && strings.ContainsAny(words[2][:1], "[{") && isCANID(words[1]):
		header, data, ok = displayedFrame(words[1:])
	case len(words) >= 2 && len(words) <= 3 && strings.Contains(words[1], "#") && (stamp != "" || strings.Contains(words[0], "can")):
		if header, data, ok = loggedFrame(words[1]); len(words) == 3 {
			direction = canDirection(words[2])
		}
	case stamp != "" && out.last != nil, len(words) > 0 && out.last != nil && words[0] == out.lastKey.name:
		return broken
	default:
		return c.remark(s, out)
	}
	if !ok || stamp != "" && !c.setTime(stamp) {
		return broken
	}
	out.can(words[0], c.clock.now, direction, header, data)
	return parsed
}

func (c *candump) remark(s string, out *output) result {
	if m := dropCount.FindStringSubmatch(s); m != nil {
		out.gap(out.bus(busKey{name: m[2], can: true, wireTimed: true}), c.clock.now, number(m[1]), "candump dropped them")
		return parsed
	}
	if errorWords.MatchString(s) && out.last != nil {
		return ignored
	}
	return skipped
}

func (c *candump) setTime(stamp string) bool {
	nanos, ok := seconds(stamp)
	if !ok { // -tA
		_, ok = c.clock.stamp(stamp)
		return ok
	}
	at := sinceSomething(nanos)
	// candump pads only -td and -tz to three digits; a log file's times never count from the frame before.
	c.deltas = c.deltas || nanos < c.last && strings.IndexAny(stamp, ".,") == 3
	if c.last = nanos; c.deltas {
		at.Nanos += c.clock.now.Nanos
	}
	c.clock.now = at
	return true
}

func canDirection(word string) capture.Direction {
	switch strings.ToUpper(word) {
	case "T", "TX":
		return capture.TX
	case "R", "RX":
		return capture.RX
	}
	return 0
}

func isCANID(word string) bool {
	_, ok := canID(word)
	return ok
}

// canID reads three digits as 11 bits, and eight as 29 bits or an error frame.
func canID(word string) (capture.CANHeader, bool) {
	id, err := strconv.ParseUint(word, 16, 30)
	header := canframe.Header(uint32(id))
	header.Extended = len(word) == 8 && !header.Error
	return header, err == nil && (len(word) == 3 || len(word) == 8)
}

// loggedFrame reads 001#0601, 001#R, or 001##10601 for CAN FD.
func loggedFrame(word string) (capture.CANHeader, []byte, bool) {
	id, digits, _ := strings.Cut(word, "#")
	header, ok := canID(id)
	most := 8
	switch {
	case strings.HasPrefix(digits, "#") && len(digits) >= 2:
		header.FD, digits, most = true, digits[2:], 64
	case strings.HasPrefix(strings.ToUpper(digits), "R"):
		header.Remote, digits = true, ""
	}
	digits, _, _ = strings.Cut(digits, "_") // a length code over 8
	data, err := hex.DecodeString(strings.ReplaceAll(digits, ".", ""))
	return header, data, ok && err == nil && len(data) <= most
}

// displayedFrame reads an ID, a length in brackets, and the data.
func displayedFrame(words []string) (capture.CANHeader, []byte, bool) {
	header, _ := canID(words[0])
	digits := strings.Trim(words[1], "[]{}")
	length, err := strconv.Atoi(digits)
	if words[1][0] == '{' { // -8 shows the length code
		code, codeErr := strconv.ParseUint(digits, 16, 4)
		length, err = min(int(code), 8), codeErr
	}
	header.FD, words = len(digits) == 2, words[2:]
	if len(words) > 0 && strings.EqualFold(words[0], "remote") {
		header.Remote, length = true, 0
	}
	if len(words) > 0 && strings.Contains(words[0], "`") { // -S reverses the bytes
		words = strings.Split(words[0], "`")
		slices.Reverse(words)
	}
	if err != nil || length < 0 || length > min(len(words), 64) {
		return header, nil, false
	}
	data := hexBytes(words[:length])
	for _, word := range words[len(data):length] { // -i shows bits
		if n, err := strconv.ParseUint(word, 2, 8); err == nil && len(word) == 8 {
			data = append(data, byte(n))
		}
	}
	return header, data, len(data) == length
}
