package decode

import (
	"bytes"

	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

const (
	// maxLine limits an ASCII line, with its echo and backspaces. Longer text is noise.
	maxLine = 128
	minLine = 3 // an address and the shortest mnemonic

	shortestMnemonic = len("JA")
	longestMnemonic  = len("CALCVV") // of those that ASCII mode knows
)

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

func (l *line) parses() bool { return l.kind == Request || l.kind == Reply }

// isAddressLetter reports whether c can begin a line. 'A' is address 1, and
// the five signs after 'Z' are taken to go on to 31.
func isAddressLetter(c byte) bool { return c >= 'A' && c <= 'z' && c != '`' }

func addressOf(letter byte) int {
	const placeInAlphabet = 0x1f // in either case
	return int(letter & placeInAlphabet)
}

func isLineEnd(c byte) bool { return c == '\r' || c == '\n' }

// isKey reports whether c can be typed within a line.
func isKey(c byte) bool {
	if c < ' ' {
		return c == backspace || c == '\t'
	}
	return c <= rubout
}

func isPrintable(text []byte) bool {
	for _, c := range text {
		if c < ' ' || c > '~' {
			return false
		}
	}
	return true
}

// scanLine reads the ASCII line at the start of b. With final, nothing more
// will follow b.
func scanLine(b []byte, final bool) line {
	end := 0
	for ; end < len(b) && b[end] != '\r'; end++ {
		if end == maxLine || !isKey(b[end]) {
			return line{}
		}
	}
	if end == len(b) {
		return line{open: !final}
	}
	if end < minLine || !isAddressLetter(b[0]) {
		return line{}
	}
	var room [maxLine]byte
	l := parseLine(typed(room[:0], b[:end], false))
	copies := 1
	if l.kind == Damaged {
		if once := typed(room[:0], b[:end], true); once != nil {
			l = parseLine(once)
			copies = 2
		}
	}
	length, open := scanLineEnd(b[end:], copies, final)
	l.length = end + length
	l.open = open
	return l
}

// scanLineEnd measures the line end at the start of b. It is CR and perhaps LF,
// and has two copies if it is echoed. But both bytes are addresses too, and may
// begin a binary frame. open says that more bytes could change the answer.
func scanLineEnd(b []byte, copies int, final bool) (length int, open bool) {
	returns, feeds := 1, 0
	for returns < copies || feeds < copies {
		rest := b[returns+feeds:]
		if len(rest) == 0 {
			open = !final
			break
		}
		isReturn := rest[0] == '\r' && returns < copies
		isFeed := rest[0] == '\n' && feeds < copies
		if !isReturn && !isFeed {
			break
		}
		lineFollows := len(rest) > 1 && isAddressLetter(rest[1])
		if len(rest) < FrameSize && !final && !lineFollows {
			open = true
		}
		if isPlainlyBinary(rest) {
			break
		}
		if isReturn {
			returns++
		} else {
			feeds++
		}
	}
	return returns + feeds, open
}

// isPlainlyBinary reports whether b begins with a request that cannot be text.
func isPlainlyBinary(b []byte) bool {
	return isFrame(b) && !isPrintable(b[tmcl.AtType:tmcl.AtValue+1]) && payloadPoints(payloadOf(b)) >= sure
}

// typed returns the text that remains after backspaces, in upper case. With
// echoed, each key must be followed by its echo, or the result is nil.
func typed(text, keys []byte, echoed bool) []byte {
	for i := 0; i < len(keys); i++ {
		c := keys[i]
		if echoed {
			length := echoLength(c, keys[i+1:])
			if length == 0 && i > 0 { // only the address may go without: the module is not yet addressed
				return nil
			}
			i += length
		}
		switch {
		case erases(c):
			text = text[:max(0, len(text)-1)]
		case c >= 'a' && c <= 'z':
			text = append(text, c-'a'+'A')
		default:
			text = append(text, c)
		}
	}
	return text
}

func erases(key byte) bool { return key == backspace || key == rubout }

// echoLength returns how many bytes at the start of rest are the echo of a key.
func echoLength(key byte, rest []byte) int {
	const wipe = "\b \b"
	switch {
	case len(rest) == 0:
		return 0
	case erases(key) && bytes.HasPrefix(rest, []byte(wipe)):
		return len(wipe)
	case rest[0] == key, erases(key) && rest[0] == backspace:
		return 1
	}
	return 0
}

func parseLine(text []byte) line {
	if len(text) < minLine || !isAddressLetter(text[0]) {
		return line{kind: Damaged}
	}
	if reply, ok := parseReply(text); ok {
		return reply
	}
	l := line{kind: Request, address: addressOf(text[0])}
	body := bytes.TrimSpace(text[1:])
	switch string(body) {
	case "BIN":
		l.leaves = true
	case "RUN":
		l.instruction.Opcode = RunApplication
	case "STOP":
		l.instruction.Opcode = StopApplication
	default:
		in, ok := parseCommand(body)
		l.instruction = in
		l.kind = either(ok, Request, Damaged)
	}
	return l
}

// parseReply reads a line such as "BA 100 5": host, module, status and value.
func parseReply(text []byte) (line, bool) {
	host, module, rest := text[0], text[1], text[2:]
	if !isAddressLetter(module) || rest[0] != ' ' {
		return line{}, false
	}
	first, second, _ := bytes.Cut(bytes.TrimSpace(rest), []byte(" "))
	status, hasStatus := tmcl.ParseNumber(first)
	value, hasValue := tmcl.ParseNumber(bytes.TrimSpace(second))
	if !hasStatus || status == 0 || !fitsByte(status) || !hasValue {
		return line{}, false
	}
	return line{
		kind:    Reply,
		host:    addressOf(host),
		address: addressOf(module),
		status:  Status(status),
		result:  int32(value),
	}, true
}

// parseCommand reads a request after its address. No space is needed after the
// mnemonic, so that is the longest one that is known.
func parseCommand(body []byte) (Instruction, bool) {
	name, _ := splitMnemonic(body)
	for n := min(len(name), longestMnemonic); n >= shortestMnemonic; n-- {
		number, known := tmcl.Opcodes[string(name[:n])]
		if !known {
			continue
		}
		opcode := Opcode(number)
		isBareUserFunction := n == len(body) && bytes.HasPrefix(name, []byte("UF"))
		if isBareUserFunction {
			return Instruction{Opcode: opcode}, true
		}
		if in, ok := parseOperands(opcode, body[n:]); ok {
			return in, true
		}
	}
	return Instruction{}, false
}
