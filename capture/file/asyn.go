package file

import (
	"math"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// asyn reads the I/O trace of EPICS asyn. A heading gives the port and the count
// of bytes. They follow once for each bit of the I/O mask: as they are, which
// ends at the first zero and is of no use; with escapes; and in hex. Old
// versions print the first of these on the heading's own line.
type asyn struct {
	clock      clock
	device     bool         // no driver's heading is seen, so those of asynOctetSyncIO count
	lead       string       // what stands before the heading, and perhaps before every line
	pending    asynTransfer // its direction is noDirection once it has been read
	data       []byte       // from the lines of hex so far
	trimmed    []byte       // from a line of escapes that is too short
	escapes    bool         // the trace has shown that it prints escapes
	hexEscapes bool         // its escapes are in hex, not in octal
	repeats    int          // how many lines may still show bytes that have been read
	ports      map[string]*asynLink
}

// asynLink is one of the IOC's ports.
type asynLink struct {
	port
	asynExchange
}

// asynExchange is the last request, and the start of a reply that is under way.
type asynExchange struct{ request, reply []byte }

// asynTransfer is what a heading says.
type asynTransfer struct {
	port      string
	direction capture.Direction
	count     int // -1 if it is not given
	lead      string
	rest      string // the bytes, if they are on the same line
}

const (
	asynHexPerLine = 20
	asynTextModes  = 2
	asynMostLost   = 4 // spaces at the ends of a line: as many as a value has bytes
)

func newAsyn(head []string) parser {
	isDrivers := func(s string) bool { return asynHeading(s, false).count > 0 }
	return &asyn{
		clock:      clock{head: head},
		device:     !slices.ContainsFunc(head, isDrivers),
		hexEscapes: slices.ContainsFunc(head, hasHexEscape),
		ports:      map[string]*asynLink{},
	}
}

// By its info mask, a heading may begin with a time, and with the port, the
// source line and the thread in brackets.
const asynInfo = `(?:\d{4}[/-]\d\d[/-]\d\d[ T][\d:.,]+|\[[^\]]*[,:]\d+\])\s+(?:\[[^\]]*\]\s*)*`

// asynPort is what a port must look like in a heading that has none of that.
const asynPort = `/dev/\S+|\S*COM\d+|\S+:\d+`

var (
	asynDriver = lazyPattern(`(?i)(?:` + asynInfo + `([^\s\[]\S*)|(?:^|\s)(` + asynPort + `))(?: (?:TCP|UDP|COM))?\s+(write|read) (\d{1,6})(?: +(.+))?$`)
	asynDevice = lazyPattern(`(?i)(?:` + asynInfo + `)?\basynOctetSyncIO (wrote|read):$`)
)

// asynHeading returns noDirection if s is none. Words after the count may be
// bytes only if the trace is known to print escapes.
func asynHeading(s string, printsEscapes bool) asynTransfer {
	if !containsFold(s, "read") && !containsFold(s, "write ") && !hasSuffixFold(s, "wrote:") {
		return asynTransfer{}
	}
	if m := asynDriver().FindStringSubmatch(s); m != nil {
		t := asynTransfer{port: m[1] + m[2], direction: asynDirection(m[3]), count: number(m[4]), lead: strings.TrimSuffix(s, m[0]), rest: m[5]}
		data, _ := unescape(t.rest)
		isEscaped := printsEscapes || strings.Contains(t.rest, `\`)
		fitsCount := len(data) <= t.count && len(data) >= t.count-asynMostLost
		if t.rest == "" || isEscaped && fitsCount {
			return t
		}
	}
	if m := asynDevice().FindStringSubmatch(s); m != nil {
		return asynTransfer{direction: asynDirection(m[1]), count: -1, lead: strings.TrimSuffix(s, m[0])}
	}
	return asynTransfer{}
}

func asynDirection(verb string) capture.Direction {
	if strings.EqualFold(verb, "read") {
		return capture.RX
	}
	return capture.TX
}

func isAsynTrace(head []string) bool {
	return slices.ContainsFunc(head, func(s string) bool { return asynHeading(s, false).direction != noDirection })
}

// beginsAsAsyn knows a trace whose bytes, printed as they are, make it look like no text.
func beginsAsAsyn(content []byte) bool {
	const firstLines = 4 << 10
	return isAsynTrace(headLines(content[:min(len(content), firstLines)], true))
}

func (p *asyn) line(s string, out *output) result {
	if heading := asynHeading(s, p.escapes); heading.direction != noDirection {
		before := p.settle(out, true)
		p.begin(heading, s)
		isWhole := p.pending.rest != "" && p.bytes(heading.rest, out) == parsed
		if isWhole && before != broken {
			return parsed
		}
		return before
	}
	s = withoutLead(s, p.lead)
	switch {
	case s == "":
		return ignored
	case p.pending.direction != noDirection:
		return p.bytes(s, out)
	case p.repeats > 0 && spellsBytes(s):
		p.repeats--
		return ignored
	}
	return skipped
}

func spellsBytes(s string) bool {
	words := strings.Fields(s)
	return len(hexBytes(words)) == len(words) || strings.Contains(s, `\`) || strings.ContainsFunc(s, isControl)
}

// withoutLead takes off what a mail program or the system's journal puts before
// each line. That may differ from the heading's in its digits.
func withoutLead(s, lead string) string {
	if len(s) < len(lead) {
		return s
	}
	for i := range len(lead) {
		areDigits := isDigit(s[i]) && isDigit(lead[i])
		if s[i] != lead[i] && !areDigits {
			return s
		}
	}
	return strings.TrimLeft(s[len(lead):], " ")
}

func (p *asyn) begin(heading asynTransfer, s string) {
	p.lead = strings.TrimSpace(heading.lead)
	p.repeats = asynTextModes + heading.count/asynHexPerLine
	if heading.count < 0 && p.device {
		heading.count = frameSize // which is all that a TMCL driver writes or asks for
	}
	if heading.count > 0 {
		if _, hasOwnTime := p.clock.stamp(s[len(heading.lead):]); !hasOwnTime {
			p.clock.stamp(heading.lead)
		}
		p.pending = heading
	}
}

// bytes takes the first spelling that has as many bytes as the heading says.
func (p *asyn) bytes(s string, out *output) result {
	count := p.pending.count
	words := strings.Fields(s)
	data := hexBytes(words)
	isHex := len(data) == len(words) && len(data) == min(count-len(p.data), asynHexPerLine)
	if isHex {
		p.data = append(p.data, data...)
		if len(p.data) == count {
			p.add(p.data, out)
		}
		return parsed
	}
	if strings.ContainsFunc(s, isControl) {
		return ignored
	}
	p.hexEscapes = p.hexEscapes || hasHexEscape(s)
	if p.hexEscapes {
		s = loneZeros.Replace(s)
	}
	data, ok := unescape(s)
	switch {
	case ok && len(data) == count:
		p.escapes = p.escapes || strings.Contains(s, `\`)
		p.add(data, out)
		return parsed
	case ok && len(data) < count && p.trimmed == nil:
		p.trimmed = data
		return ignored
	}
	return skipped
}

// Older versions of EPICS write \001. Newer ones write \x01, and may write a zero as \0 even before a digit.
var loneZeros = strings.NewReplacer(`\\`, `\\`, `\0`, `\x00`)

func hasHexEscape(s string) bool { return strings.Contains(s, `\x0`) }

func (p *asyn) link(name string) *asynLink {
	link := p.ports[name]
	if link == nil {
		link = &asynLink{port: port{name: strings.Clone(name), isDevice: true}}
		if len(p.ports) < maxPorts {
			p.ports[link.name] = link
		}
	}
	return link
}

func (p *asyn) add(data []byte, out *output) {
	t := p.pending
	link := p.link(t.port)
	out.serial(out.on(&link.port), p.clock.now, t.direction, data)
	exchange := &link.asynExchange
	if t.direction == capture.TX {
		*exchange = asynExchange{request: data}
	} else {
		reply := append(exchange.reply, data...)
		exchange.reply = append(reply[:0], reply[len(reply)-len(reply)%frameSize:]...)
	}
	p.pending, p.data, p.trimmed = asynTransfer{}, nil, nil
}

// settle ends a transfer for which no line had all the bytes.
func (p *asyn) settle(out *output, moreFollows bool) result {
	if p.pending.direction == noDirection {
		return ignored
	}
	isOneSpace := p.pending.count == 1 && p.escapes && moreFollows
	data := p.withSpaces(moreFollows)
	switch {
	case isOneSpace:
		p.add([]byte{' '}, out)
	case data != nil:
		p.add(data, out)
	default:
		out.on(&p.link(p.pending.port).port) // for the gap
		p.pending, p.data, p.trimmed = asynTransfer{}, nil, nil
		return broken
	}
	return parsed
}

// withSpaces puts back bytes 20, which print as spaces and are lost at either
// end of a line. It returns nil unless the frame shows their place.
func (p *asyn) withSpaces(moreFollows bool) []byte {
	lost := p.pending.count - len(p.trimmed)
	if p.trimmed == nil || lost > asynMostLost {
		return nil
	}
	var exchange asynExchange
	if p.pending.direction == capture.RX {
		exchange = p.link(p.pending.port).asynExchange
	}
	begun := exchange.reply
	var best []byte
	bestLikeness := math.MinInt
	for leading := range lost + 1 {
		spaces := []byte(strings.Repeat(" ", lost))
		data := slices.Concat(spaces[:leading], p.trimmed, spaces[leading:])
		frame := slices.Concat(begun, data)
		// The value is the first field in which that byte is usual.
		endsInValue := len(begun) < tmcl.AtValue && len(frame) > tmcl.AtValue && len(frame) < frameSize
		mayBeRight := serialframe.Is(frame) || endsInValue && p.escapes && moreFollows
		var whole [frameSize]byte
		copy(whole[:], frame)
		answers := len(exchange.request) != frameSize || serialframe.Answers(whole[:], exchange.request)
		// A sum may be right for two places, since it does not depend on the order.
		if likeness := serialframe.Likeness(whole[:]); mayBeRight && answers && likeness > bestLikeness {
			best, bestLikeness = data, likeness
		}
	}
	return best
}

func (p *asyn) finish(out *output) result { return p.settle(out, false) }
