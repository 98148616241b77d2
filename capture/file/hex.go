package file

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/hexbytes"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

const (
	frameSize  = tmcl.FrameSize
	spacedByte = len(" FF")
	// minRun is how many hex bytes in a row are taken as meant for traffic.
	minRun = 4
	// minAfterText is how many must follow a label that is more than a direction.
	minAfterText = 3
)

// hexLog reads bytes written as hex in any common spelling, with whatever
// time, direction and label a terminal program put before them.
type hexLog struct {
	clock     clock
	direction capture.Direction // of a heading whose bytes follow below
	layouts   layouts
	arrows    bool // "->" is a direction, not just a prompt
	decimal   bool // an earlier line proved that the numbers are decimal
}

func newHex(head []string) parser {
	hasLeftArrow := func(s string) bool { return strings.Contains(s, "<") }
	return &hexLog{
		clock:  clock{head: head},
		arrows: slices.ContainsFunc(head, hasLeftArrow),
	}
}

var (
	// pythonBytes matches b'...' or b"...", and a plain string of \x escapes.
	pythonBytes = regexp.MustCompile(`(?:\b[bB]|[bB]ytearray\([bB])(?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)")` +
		`|"((?:\\[xX][[:xdigit:]]{2})+)"`)
	// hexComment matches comments, a count such as "(9 bytes)", and a |text| column.
	hexComment = regexp.MustCompile(`/\*.*?\*/|//.*|(^|\s)#.*|(?i)[(\[]\d+ bytes?[)\]]|\s\|.*\|$`)
	// bracketed matches Node's <Buffer 01 06>, and <01>.
	bracketed = regexp.MustCompile(`<(?:Buffer((?: [[:xdigit:]]{2})+)|([[:xdigit:]]{2}))>`)
	// numbered matches a line that begins with its number, which could pass for hex.
	numbered = regexp.MustCompile(`^\d+(:\s|:\d\d:\d\d\s|(  +|\t)([[:xdigit:]]{2} ){8}[[:xdigit:]]{2}$)`)
	// labelEnd matches up to the last colon, equals sign, brace, arrow, bracket, TX or RX.
	labelEnd = regexp.MustCompile(`(?i)^.*(?:[:=]\s|[={>]|<-?|\]\s*[-:]?\s|\b[tr]xd?\b:?)`)

	// timeThenBytes matches a time of day that is no part of bytes with colons between.
	timeThenBytes = lazyPattern(`^[^:]*\d:\d\d:\d\d(:\d{3})?[^:]*$`)

	onlyDate   = regexp.MustCompile(`^\W*(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4})\W*$`)
	decoration = regexp.MustCompile(`^[\W_]*$`)
	hexRun     = regexp.MustCompile(`\b[[:xdigit:]]{2}(?: [[:xdigit:]]{2}){3,}\b`)
	hexPair    = regexp.MustCompile(`\b(0[xX])?[[:xdigit:]]{2}\b`)
)

// anyLine is the thorough way to read a line.
func (h *hexLog) anyLine(s string, out *output) result {
	data, isHex := hexbytes.Parse(s)
	if isHex && !h.decimal && !onlyPassesForHex(s, len(data)) {
		return h.add(data, h.direction, out)
	}
	if at := pythonBytes.FindStringIndex(s); at != nil {
		return h.literals(s[:at[0]], s[at[0]:], out)
	}
	s = bracketed.ReplaceAllString(s, " $1$2")
	s = hexComment.ReplaceAllString(s, "")
	s, stamped := h.clock.stamp(strings.TrimSpace(s))
	if numbered.MatchString(s) {
		s = strings.TrimLeft(s, "0123456789:")
	}
	first, second := halves(s)
	if second != "" && h.labelled(first, stamped, out) != parsed {
		return broken
	}
	return h.labelled(cmp.Or(second, first), stamped, out)
}

// onlyPassesForHex reports whether a line that reads as so many bytes is a
// date, a time or a year, or begins with a time or a line number.
func onlyPassesForHex(s string, count int) bool {
	const bytesInDate, bytesInTime = 4, 3
	isDate := count <= bytesInDate && onlyDate.MatchString(s)
	isTime := strings.Contains(s, ":") && (count <= bytesInTime || timeThenBytes().MatchString(s))
	return isDate || isTime || isYear(s) || numbered.MatchString(s)
}

// isYear keeps a title such as "2026" from becoming two bytes.
func isYear(s string) bool {
	s = strings.TrimSpace(s)
	return len(s) == len("2026") && strings.HasPrefix(s, "20") && number(s) >= 2000
}

// halves splits a line that holds a request and its reply. It drops a remark
// or a text column that stands apart after whole frames.
func halves(s string) (first, second string) {
	at := hexRun.FindStringIndex(s)
	if at == nil {
		return s, ""
	}
	first, rest := s[:at[1]], s[at[1]:]
	if _, isHex := hexbytes.Parse(rest); isHex {
		return s, ""
	}
	if hexRun.MatchString(rest) {
		return first, rest
	}
	count := (at[1] - at[0] + 1) / spacedByte
	isWholeFrames := count%frameSize == 0
	standsApart := strings.HasPrefix(rest, "  ") || strings.HasPrefix(rest, "\t")
	if isWholeFrames && standsApart && !hasManyPairs(rest) {
		return first, ""
	}
	return s, ""
}

func hasManyPairs(s string) bool { return len(hexPair.FindAllString(s, minRun)) == minRun }

// labelled reads bytes with whatever label stands before them.
func (h *hexLog) labelled(s string, stamped bool, out *output) result {
	label, body := cutLabel(s)
	data, ok := h.numbers(body)
	if !ok { // perhaps a label with no colon, such as "Sent 01 06"
		word, rest, _ := strings.Cut(strings.TrimSpace(body), " ")
		if directionOf(word, false) != noDirection {
			label += word
			body = rest
			data, ok = h.numbers(body)
		}
	}
	direction := h.labelDirection(label, stamped)
	isPlain := isOnlyDirection(label)
	isDecoration := decoration.MatchString(body) && !strings.ContainsFunc(body, isControl)
	switch {
	case onlyDate.MatchString(body) || isYear(body):
		return skipped
	case ok && (isPlain || len(data) >= minAfterText):
		if label != "" {
			h.direction = direction
		}
		return h.add(data, h.direction, out)
	case isDecoration && (isPlain || strings.Contains(label, "{")):
		h.direction = direction // a heading, or the start of a C array
		return ignored
	}
	hasHexAfterDirection := isPlain && direction != noDirection && hexPair.MatchString(body)
	hasEscapes := strings.Count(body, `\x`) > 1
	if hasHexAfterDirection || hasEscapes || hasManyPairs(body) {
		return broken
	}
	return skipped
}

func cutLabel(s string) (label, body string) {
	label = labelEnd.FindString(s + " ")
	if strings.HasSuffix(s, "]") {
		open := strings.LastIndexByte(s, '[')
		isList := strings.Contains(s[open+1:], ",")
		if isList {
			label = s[:max(0, open)]
		}
	}
	return label, s[min(len(label), len(s)):]
}

// labelDirection allows for Arduino's monitor, which puts "->" after every time,
// and for Markdown's ">" before every line.
func (h *hexLog) labelDirection(label string, stamped bool) capture.Direction {
	isQuoted := strings.Trim(label, "> ") == "" && !strings.Contains(label, ">>")
	return directionOf(label, h.arrows || !stamped && !isQuoted)
}

func (h *hexLog) add(data []byte, direction capture.Direction, out *output) result {
	out.serial(out.bus(busKey{}), h.clock.now, direction, data)
	return parsed
}

// literals reads all the Python bytes literals in s.
func (h *hexLog) literals(label, s string, out *output) result {
	label, stamped := h.clock.stamp(label)
	var data []byte
	for _, m := range pythonBytes.FindAllStringSubmatch(s, -1) {
		part, ok := unescape(m[1] + m[2] + m[3]) // only one of them has matched
		if !ok {
			return broken
		}
		data = append(data, part...)
	}
	return h.add(data, h.labelDirection(label, stamped), out)
}
