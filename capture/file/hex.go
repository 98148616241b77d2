package file

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/hexbytes"
	"github.com/tmclsniff/tmclsniff/internal/text"
)

// hexLog reads bytes written as hex in any common spelling, with whatever
// time, direction and label a terminal program put before them.
type hexLog struct {
	clock     clock
	direction capture.Direction // of a heading whose bytes follow below
	labels    map[string]capture.Direction
	arrows    bool // "->" is a direction, not just a prompt
	decimal   bool // an earlier line proved that the numbers are decimal
}

func newHex(head []string) parser {
	return &hexLog{labels: map[string]capture.Direction{}, arrows: slices.ContainsFunc(head, func(s string) bool { return strings.Contains(s, "<") })}
}

var (
	pythonBytes = regexp.MustCompile(`(?:\b[bB]|[bB]ytearray\([bB])(?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)")|"((?:\\[xX][[:xdigit:]]{2})+)"`)
	hexComment  = regexp.MustCompile(`/\*.*?\*/|//.*|(^|\s)#.*|(?i)[(\[]\d+ bytes?[)\]]|\s\|.*\|$`)
	onlyDate    = regexp.MustCompile(`^\W*(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4})\W*$`)
	labelEnd    = regexp.MustCompile(`(?i)^.*(?:[:=]\s|[={>]|<-?|\]\s*[-:]?\s|\b[tr]xd?\b:?)`)
	wayOut      = regexp.MustCompile(`(?i)(^|[^a-z])(txd?|sent|send(ing)?|write|writing|wrote|written|out|request|cmd|command)($|[^a-z])`)
	wayIn       = regexp.MustCompile(`(?i)(^|[^a-z])(rxd?|recv|rcvd|received?|read|reply|response|answer)($|[^a-z])`)
	decoration  = regexp.MustCompile(`^[\W_]*$`)
	hexPair     = regexp.MustCompile(`\b(0[xX])?[[:xdigit:]]{2}\b`)
)

// line is quick for the usual line of a long log: a time, a label that an
// earlier line has had, and bytes with a space between.
func (h *hexLog) line(s string, out *output) result {
	start := len(s) + 1
	for ; start > 3 && s[start-4] == ' ' && text.HexDigit(s[start-3]) >= 0 && text.HexDigit(s[start-2]) >= 0; start -= 3 {
	}
	if h.decimal || len(s)+1-start < 4*3 || start <= 3 {
		return h.anyLine(s, out)
	}
	before := h.clock
	label, _ := h.clock.stamp(s[:start])
	data := hexBytes(strings.Split(s[start:], " "))
	if direction, known := h.labels[label]; known {
		h.direction = direction
		return h.add(data, direction, out)
	}
	h.clock = before
	result := h.anyLine(s, out)
	if result == parsed && string(out.data) == string(data) && h.direction == directionOf(label, h.arrows) && len(h.labels) < 16 && !decoration.MatchString(label) {
		h.labels[label] = h.direction
	}
	return result
}

func (h *hexLog) anyLine(s string, out *output) result {
	if data, ok := hexbytes.Parse(s); ok && !h.decimal && (len(data) > 4 || !onlyDate.MatchString(s)) && (len(data) > 3 || !strings.Contains(s, ":")) && !isYear(s) {
		return h.add(data, h.direction, out)
	}
	if at := pythonBytes.FindStringIndex(s); at != nil {
		return h.literals(s[:at[0]], s[at[0]:], out)
	}
	s, stamped := h.clock.stamp(strings.TrimSpace(hexComment.ReplaceAllString(s, "")))
	label := labelEnd.FindString(s + " ")
	if strings.HasSuffix(s, "]") && strings.Contains(s[strings.LastIndexByte(s, '[')+1:], ",") { // a list, not a label
		label = s[:max(0, strings.LastIndexByte(s, '['))]
	}
	body := s[min(len(label), len(s)):]
	data, ok := h.numbers(body)
	if !ok { // a label with no colon, such as "Sent 01 06"
		if word, rest, _ := strings.Cut(strings.TrimSpace(body), " "); directionOf(word, false) != 0 {
			label, body = label+word, rest
			data, ok = h.numbers(body)
		}
	}
	direction := directionOf(label, h.arrows || !stamped)
	plain := decoration.MatchString(wayIn.ReplaceAllString(wayOut.ReplaceAllString(label, ""), ""))
	switch {
	case onlyDate.MatchString(body) || isYear(body):
		return skipped
	case ok && (plain || len(data) >= 3):
		if label == "" {
			direction = h.direction
		}
		h.direction = direction
		return h.add(data, direction, out)
	case decoration.MatchString(body) && (plain || strings.Contains(label, "{")):
		h.direction = direction
		return ignored
	case len(hexPair.FindAllString(body, 4)) == 4, plain && direction != 0 && hexPair.MatchString(body), strings.Count(body, `\x`) > 1:
		return broken
	}
	return skipped
}

// isYear keeps a title such as "2026" from becoming two bytes.
func isYear(s string) bool {
	s = strings.TrimSpace(s)
	return len(s) == 4 && strings.HasPrefix(s, "20") && number(s) >= 2000
}

func (h *hexLog) add(data []byte, direction capture.Direction, out *output) result {
	out.serial(out.bus(busKey{}), h.clock.now, direction, data)
	return parsed
}

func (h *hexLog) literals(label, s string, out *output) result {
	label, stamped := h.clock.stamp(label)
	var data []byte
	for _, m := range pythonBytes.FindAllStringSubmatch(s, -1) {
		part, ok := unescape(m[1] + m[2] + m[3])
		if !ok {
			return broken
		}
		data = append(data, part...)
	}
	return h.add(data, directionOf(label, h.arrows || !stamped), out)
}

func directionOf(label string, arrows bool) capture.Direction {
	out, in := wayOut.MatchString(label), wayIn.MatchString(label)
	if !out && !in && arrows {
		out, in = strings.Contains(label, ">"), strings.Contains(label, "<")
	}
	switch {
	case out && !in:
		return capture.TX
	case in && !out:
		return capture.RX
	}
	return 0
}

// numbers reads hex, or a list with no leading zeros as Serial.print and
// Python print it. Such a list may be decimal: the checksum has to tell.
func (h *hexLog) numbers(s string) ([]byte, bool) {
	if data, ok := hexbytes.Parse(s); ok && !h.decimal {
		return data, true
	}
	words := hexbytes.Words(s)
	read := func(base int) []byte {
		var data []byte
		for _, word := range words {
			n, err := strconv.ParseUint(word, base, 8)
			if err != nil {
				return nil
			}
			data = append(data, byte(n))
		}
		return data
	}
	asHex, asDecimal := read(16), read(10)
	switch {
	case len(words) < 7 || slices.ContainsFunc(words, func(w string) bool { return len(w) > 1 && w[0] == '0' }):
		return nil, false // padded, so a short word is damage
	case slices.Equal(asHex, asDecimal):
		return asHex, asHex != nil
	case asDecimal != nil && (asHex == nil || h.decimal || isFrame(asDecimal) && !isFrame(asHex)):
		h.decimal = true
		return asDecimal, true
	}
	return asHex, asHex != nil && (asDecimal == nil || isFrame(asHex))
}
