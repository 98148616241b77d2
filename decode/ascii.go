package decode

import (
	"bytes"

	"github.com/tmclsniff/tmclsniff/capture"
)

// maxLine limits an ASCII line, with its echo and backspaces. Longer text is noise.
const maxLine = 128

const backspace, rubout = 0x08, 0x7f

// line is what scanLine found.
type line struct {
	kind    Kind // Request, Reply, Damaged if it is text that does not parse, or Noise
	open    bool // it may be a line, or a longer one, once more bytes are there
	length  int
	address int
	host    int

	instruction Instruction
	leaves      bool // it is BIN, which has no opcode
	status      Status
	result      int32
}

// isAddressLetter reports whether c can begin a line. 'A' is address 1, and
// the five signs after 'Z' are taken to go on to 31.
func isAddressLetter(c byte) bool { return c >= 'A' && c <= 'z' && c != '`' }

func addressOf(letter byte) int { return int(letter & 0x1f) }

func linePoints(length int) int { return 20 + 3*length }

// scanLine reads the ASCII line at the start of b. With final, nothing more
// will follow b.
func scanLine(b []byte, final bool) line {
	end := 0
	for ; end < len(b) && b[end] != '\r'; end++ {
		if c := b[end]; end == maxLine || c > rubout || c < ' ' && c != backspace && c != '\t' {
			return line{}
		}
	}
	if end == len(b) {
		return line{open: !final}
	}
	if end < 3 || !isAddressLetter(b[0]) {
		return line{}
	}
	var room [maxLine]byte
	l, copies := parseLine(typed(room[:0], b[:end], false)), 1
	if l.kind == Damaged {
		if once := typed(room[:0], b[:end], true); once != nil {
			l, copies = parseLine(once), 2
		}
	}
	// The line end is CR and perhaps LF, and comes twice if it is echoed. But
	// both bytes are addresses too, and may begin a binary frame.
	returns, feeds := 1, 0
	for l.length = end + 1; returns+feeds < 2*copies; l.length++ {
		rest := b[l.length:]
		if len(rest) == 0 {
			l.open = !final
			break
		}
		isReturn, isFeed := rest[0] == '\r' && returns < copies, rest[0] == '\n' && feeds < copies
		if !isReturn && !isFeed {
			break
		}
		if len(rest) < FrameSize && !final && (len(rest) == 1 || !isAddressLetter(rest[1])) {
			l.open = true
		}
		if isFrame(rest) && !isPrintable(rest[2:5]) && payloadPoints(rest[1:]) >= 10 {
			break
		}
		returns, feeds = returns+either(isReturn, 1, 0), feeds+either(isFeed, 1, 0)
	}
	return l
}

// typed returns the text that remains after backspaces, in upper case. With
// echoed, each key must be followed by its echo, or the result is nil.
func typed(text, keys []byte, echoed bool) []byte {
	for i := 0; i < len(keys); i++ {
		c := keys[i]
		erases := c == backspace || c == rubout
		if echoed {
			switch rest := keys[i+1:]; {
			case erases && bytes.HasPrefix(rest, []byte("\b \b")):
				i += 3
			case len(rest) > 0 && (rest[0] == c || erases && rest[0] == backspace):
				i++
			case i > 0: // only the address may go without: the module is not yet addressed
				return nil
			}
		}
		switch {
		case erases:
			text = text[:max(0, len(text)-1)]
		case c >= 'a' && c <= 'z':
			text = append(text, c-'a'+'A')
		default:
			text = append(text, c)
		}
	}
	return text
}

func parseLine(text []byte) line {
	if len(text) < 3 || !isAddressLetter(text[0]) {
		return line{kind: Damaged}
	}
	l := line{kind: Request, address: addressOf(text[0])}
	if isAddressLetter(text[1]) && text[2] == ' ' {
		status, value, _ := bytes.Cut(bytes.TrimSpace(text[2:]), []byte(" "))
		s, statusOK := parseNumber(status)
		v, valueOK := parseNumber(bytes.TrimSpace(value))
		if statusOK && valueOK && s > 0 && s < 256 {
			return line{kind: Reply, host: l.address, address: addressOf(text[1]), status: Status(s), result: int32(v)}
		}
	}
	body := bytes.TrimSpace(text[1:])
	name, _ := splitMnemonic(body)
	switch string(body) {
	case "BIN":
		l.leaves = true
		return l
	case "RUN":
		l.instruction.Opcode = RunApplication
		return l
	case "STOP":
		l.instruction.Opcode = StopApplication
		return l
	}
	// No space is needed after the mnemonic, so it is the longest that is known.
	for n := min(len(name), len("CALCVV")); n >= 2; n-- {
		opcode, ok := opcodes[string(name[:n])]
		if !ok {
			continue
		}
		if n == len(body) && bytes.HasPrefix(name, []byte("UF")) {
			l.instruction.Opcode = opcode
			return l
		}
		if l.instruction, ok = parseOperands(opcode, body[n:]); ok {
			return l
		}
	}
	return line{kind: Damaged, address: l.address}
}

// lineAt decides whether an ASCII line begins at w.scan.
func (b *bus) lineAt(w *wire) (reading, verdict) {
	rest := w.bytes[w.scan:]
	inStep := w.scan == w.start && (!w.adrift || w.pauseAt(w.scan))
	m := b.module(addressOf(rest[0]))
	l := scanLine(rest, false)
	if l.open {
		limit := lookAheadWait
		if l.length == 0 && inStep { // someone may be typing
			if limit = lineWait; m.ascii {
				limit = typingWait
			}
		}
		isVersionReply := l.length == 0 && len(rest) >= FrameSize && isVersion(rest[1:FrameSize])
		if !isVersionReply && !b.waited(w, len(w.bytes), limit) {
			return reading{}, needMore
		}
		l = scanLine(rest, true)
	}
	r := reading{at: w.scan, length: l.length, kind: l.kind, form: ASCII}
	if l.kind == Noise || l.kind == Damaged && (!inStep || !m.ascii || hasLineWithin(rest[:l.length])) {
		return r, notHere
	}
	if l.kind == Request && b.isLineEcho(w, l, m) {
		r.kind = Echo
	}
	return r, found
}

// hasLineWithin reports whether text is a few stray letters and then a good
// line to the same module, as when a person starts again.
func hasLineWithin(text []byte) bool {
	for at := 1; at < len(text); at++ {
		if l := scanLine(text[at:], true); l.kind == Reply || l.kind == Request && l.address == addressOf(text[0]) {
			return true
		}
	}
	return false
}

// isLineEcho tells a module's echo of the latest line from a retry.
func (b *bus) isLineEcho(w *wire, l line, m *module) bool {
	q := b.latest
	if q == nil || q.Form != ASCII || q.hasEcho || q.Outcome == Answered || q.Address != l.address || q.Instruction != l.instruction {
		return false
	}
	if q.Direction != w.direction || w.direction == capture.TX {
		return w.direction == capture.RX
	}
	if at := w.markOf(w.scan + l.length).time; at.Known() {
		return at.Nanos-q.Time.Nanos < frameWait+b.airTime(l.length)
	}
	return !m.mute
}
