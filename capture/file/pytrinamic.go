package file

import (
	"encoding/binary"
	"regexp"
	"strconv"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
)

// pyTrinamic reads the debug output and tracebacks of the vendor's Python client.
type pyTrinamic struct {
	clock     clock
	lastReply string
	baud      int
}

func newPyTrinamic([]string) parser { return new(pyTrinamic) }

var (
	pyFrame  = regexp.MustCompile(`(?i)TMCL_(Request|Reply):\s*(.*)`)
	pyFields = regexp.MustCompile(`^(\w+)[,;] *(\w+)[,;] *(\w+)[,;] *(\w+)[,;] *(-?\w+)[,;] *(\w+)`)
	pyLogger = regexp.MustCompile(`(?i)(\w*)TmclInterface\.([\w/.:-]*\w)?`)
	pyBaud   = regexp.MustCompile(`(?i)Opening port \(baudrate=(\d{1,8})\)`)
	pyUsual  = regexp.MustCompile("(?i)^[| ]*`|TMCLReply\\w*Error|(open|clos)(e|ing)? port")
	pyCAN    = regexp.MustCompile(`(?i)can|kvaser|ixxat`)
	pyLevel  = regexp.MustCompile(`(?i):[TR]x$`)
)

func (p *pyTrinamic) line(s string, out *output) result {
	at := pyFrame.FindStringSubmatchIndex(s)
	if at == nil {
		if m := pyBaud.FindStringSubmatch(s); m != nil && out.last == nil {
			p.baud = number(m[1])
		}
		if pyUsual.MatchString(s) {
			return ignored
		}
		return skipped
	}
	prefix, isReply := s[:at[0]], strings.EqualFold(s[at[2]:at[3]], "reply")
	fields := pyFields.FindStringSubmatch(s[at[4]:])
	if fields == nil {
		return broken
	}
	frame, ok := pyBytes(fields[1:])
	if !ok {
		return broken
	}
	// A traceback shows the reply that the log has just shown.
	logged := strings.Contains(strings.ToLower(prefix), "rx:")
	if isReply && !logged && string(frame) == p.lastReply {
		return ignored
	}
	direction := capture.TX
	if p.lastReply = ""; isReply {
		direction, p.lastReply = capture.RX, string(frame)
	}
	p.clock.stamp(prefix)
	key := busKey{baud: p.baud}
	if m := pyLogger.FindStringSubmatch(prefix); m != nil {
		key.name, key.can = pyLevel.ReplaceAllString(m[2], ""), pyCAN.MatchString(m[1])
	} else if out.last != nil {
		key = out.lastKey
	}
	if key.can { // the log shows a CAN frame as if it were serial
		out.add(out.bus(key), p.clock.now, direction, frame[1:]).CAN.ID = uint32(frame[0])
	} else {
		out.serial(out.bus(key), p.clock.now, direction, frame)
	}
	return parsed
}

// pyBytes reads six fields: padded hex, or decimal in versions before 2019.
func pyBytes(fields []string) ([]byte, bool) {
	padded := len(fields[4]) == 8
	for _, i := range [...]int{0, 1, 2, 3} {
		padded = padded && len(fields[i]) == 2
	}
	asDecimal, decimalOK := frameOf(fields, 10)
	if !padded {
		return asDecimal, decimalOK
	}
	asHex, hexOK := frameOf(fields, 16)
	if decimalOK && serialframe.Is(asDecimal) && !serialframe.Is(asHex) {
		return asDecimal, true
	}
	return asHex, hexOK && len(fields[5]) == 2
}

// frameOf builds a frame from its four header bytes, its value and its checksum.
func frameOf(fields []string, base int) ([]byte, bool) {
	var frame []byte
	for i, field := range fields {
		n, err := strconv.ParseInt(field, base, 64)
		switch {
		case err == nil && i == 4 && n >= -1<<31 && n < 1<<32:
			frame = binary.BigEndian.AppendUint32(frame, uint32(n))
		case err == nil && n >= 0 && n < 256:
			frame = append(frame, byte(n))
		default:
			return nil, false
		}
	}
	return frame, true
}
