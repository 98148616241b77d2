package file

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/hexbytes"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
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
	hexRun      = regexp.MustCompile(`\b[[:xdigit:]]{2}(?: [[:xdigit:]]{2}){3,}\b`)
	bracketed   = regexp.MustCompile(`<(?:Buffer((?: [[:xdigit:]]{2})+)|([[:xdigit:]]{2}))>`)
	numbered    = regexp.MustCompile(`^\d+(:\s|:\d\d:\d\d\s|(  +|\t)([[:xdigit:]]{2} ){8}[[:xdigit:]]{2}$)`)
	signedList  = regexp.MustCompile(`^\W*?(-?(0|[1-9]\d?\d?)\b[,\s]*){7,}\W*$`)
	paddedList  = regexp.MustCompile(`^\s*(\d{3}\b[,\s]*){7,}$`)
	toHost      = regexp.MustCompile(`(?i)>\s*(pc|host|master|computer|plc)\b`)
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
	if data, ok := hexbytes.Parse(s); ok && !h.decimal && (len(data) > 4 || !onlyDate.MatchString(s)) && (len(data) > 3 || !strings.Contains(s, ":")) && !isYear(s) && !numbered.MatchString(s) {
		return h.add(data, h.direction, out)
	}
	if at := pythonBytes.FindStringIndex(s); at != nil {
		return h.literals(s[:at[0]], s[at[0]:], out)
	}
	s, stamped := h.clock.stamp(strings.TrimSpace(hexComment.ReplaceAllString(bracketed.ReplaceAllString(s, " $1$2"), "")))
	if numbered.MatchString(s) { // a line number could pass for hex
		s = strings.TrimLeft(s, "0123456789:")
	}
	first, second := halves(s)
	if second != "" && h.labelled(first, stamped, out) != parsed {
		return broken
	}
	return h.labelled(cmp.Or(second, first), stamped, out)
}

// halves splits a line that holds a request and its reply. It drops a remark
// or a text column that stands apart after whole frames.
func halves(s string) (first, second string) {
	at := hexRun.FindStringIndex(s)
	if at == nil {
		return s, ""
	}
	first, rest := s[:at[1]], s[at[1]:]
	_, isHex := hexbytes.Parse(rest)
	switch {
	case isHex:
	case hexRun.MatchString(rest):
		return first, rest
	case (at[1]-at[0]+1)%27 == 0 && (strings.HasPrefix(rest, "  ") || strings.HasPrefix(rest, "\t")) && len(hexPair.FindAllString(rest, 4)) < 4:
		return first, ""
	}
	return s, ""
}

// labelled reads bytes with whatever label stands before them.
func (h *hexLog) labelled(s string, stamped bool, out *output) result {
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
		back := toHost.MatchString(label)
		out, in = strings.Contains(label, ">") && !back, strings.Contains(label, "<") || back
	}
	switch {
	case out && !in:
		return capture.TX
	case in && !out:
		return capture.RX
	}
	return 0
}

// decimals reads a list of bytes that may be signed, as Java prints them.
func decimals(s string) (data []byte, ok bool) {
	for _, word := range strings.FieldsFunc(s, func(r rune) bool { return r != '-' && (r < '0' || r > '9') }) {
		n, err := strconv.Atoi(word)
		if err != nil || n < -128 || n > 255 {
			return nil, false
		}
		data = append(data, byte(n))
	}
	return data, true
}

// numbers reads hex, or a list with no leading zeros as Serial.print and
// Python print it. Such a list may be decimal: the checksum has to tell.
func (h *hexLog) numbers(s string) ([]byte, bool) {
	if (strings.Contains(s, " -") || strings.Contains(s, ",-")) && signedList.MatchString(s) || paddedList.MatchString(s) {
		h.decimal = true
		return decimals(s)
	}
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
	case asDecimal != nil && (asHex == nil || h.decimal || serialframe.Is(asDecimal) && !serialframe.Is(asHex)):
		h.decimal = true
		return asDecimal, true
	}
	return asHex, asHex != nil && (asDecimal == nil || serialframe.Is(asHex))
}
