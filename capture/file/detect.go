package file

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/tmclsniff/tmclsniff/pcap"
)

// detect chooses a reader from the start of the input.
func detect(in io.Reader, options *Options) (reader, error) {
	if options.Format == "raw" && options.Slow {
		return &rawReader{in: in}, nil
	}
	h := newHead(in, options.Slow)
	for h.more() && len(h.bytes) < 4 {
	}
	if bytes.HasPrefix(h.bytes, []byte("\x1f\x8b\x08")) {
		h = newHead(newGunzip(h.all()), options.Slow)
		for h.more() && len(h.bytes) < 4 {
		}
	}
	switch {
	case options.Format == "raw":
		return &rawReader{in: h.all()}, nil
	case options.Format == "pcap" || options.Format == "" && pcap.Is(h.bytes):
		return newPcap(h.all())
	}
	for _, r := range refusals {
		if bytes.HasPrefix(h.bytes, []byte(r.magic)) {
			return nil, errors.New(r.message)
		}
	}
	for {
		for mayBeText(h.bytes) && h.soon() && h.more() {
		}
		if r, err := choose(h, options.Format); r != nil || err != nil {
			return r, err
		}
		h.more()
	}
}

// choose returns nothing if it needs more of the input.
func choose(h *head, name string) (reader, error) {
	all := func() io.Reader { return h.all() }
	content := h.bytes
	if order, ok := utf16Order(h.bytes); ok {
		encoding := unicode.UTF16(order, unicode.UseBOM)
		content, _, _ = transform.Bytes(encoding.NewDecoder(), content[:len(content)&^1]) // it replaces what is invalid
		all = func() io.Reader { return transform.NewReader(h.all(), encoding.NewDecoder()) }
	}
	if name == "" && (len(h.bytes) == 0 || !isText(content)) {
		return &rawReader{in: h.all()}, nil
	}
	lines := headLines(content, h.err != nil)
	for _, r := range textRefusals {
		if name == "" && slices.ContainsFunc(lines[:min(len(lines), 8)], r.pattern.MatchString) {
			return nil, errors.New(r.message)
		}
	}
	if (name == "" || name == "socat") && isSocatV(lines) {
		return nil, errors.New("this is the output of `socat -v`, which prints most bytes as dots\nCapture again with `socat -x`")
	}
	best, most, damaged := -1, 0, -1
	for i, f := range textFormats {
		count, isDamaged := 0, false
		if name == "" {
			count, isDamaged = trial(f, lines)
		}
		if isDamaged && damaged < 0 {
			damaged = i
		}
		if f.name == "hex" && best >= 0 {
			count /= 4 // it takes a clear lead, since others' lines hold hex too
		}
		if count > most || f.name == name {
			best, most = i, count
		}
	}
	switch {
	case best >= 0 && (len(lines) > 0 || h.complete()):
		return newLines(all(), textFormats[best], lines), nil
	case asciiMode.Match(h.bytes) || bytes.ContainsFunc(h.bytes, isControl):
		return &rawReader{in: h.all()}, nil
	case !h.complete():
		return nil, nil
	case h.err != nil && h.err != io.EOF:
		return nil, h.err
	case len(bytes.TrimSpace(bytes.TrimPrefix(content, []byte(byteOrderMark)))) == 0:
		return &rawReader{in: strings.NewReader("")}, nil
	case damaged >= 0: // its reader says which line
		return newLines(all(), textFormats[damaged], lines), nil
	}
	return nil, unknownText(lines)
}

func unknownText(lines []string) error {
	start := "its first line is longer than 64 KiB"
	if len(lines) > 0 {
		start = "it begins " + excerpt(lines[0])
	}
	return errors.New("this is text, but no traffic was found in it (" + start + ")\n" +
		"docs/formats.md lists the logs that can be read, and --from names one. If these are the bus's own bytes, use --from raw")
}

// trial counts the lines that show that a file has this format, and reports
// whether any seems meant as traffic but cannot be read.
func trial(f format, lines []string) (count int, damaged bool) {
	var scratch output
	p := f.parser(lines)
	for _, line := range lines {
		switch p.line(line, &scratch) {
		case parsed, header:
			count++
		case broken:
			damaged = true
		}
		scratch.chunks, scratch.data = scratch.chunks[:0], scratch.data[:0]
	}
	return count, damaged
}

// asciiMode matches a request or reply of TMCL's ASCII mode, echoed or not.
var asciiMode = regexp.MustCompile(`(?i)(^|[\r\n])([A-Z]{2} \d+ -?\d+|[A-Z]{1,2} *(R+O+[RL]+|M+S+T+|M+V+P+|[SG]+[AG]+P+|[SG]+I+O+|R+F+S+)[ ,\dABSRELCODTPU-]+|[A-Z] *BIN)\r`)

func isControl(r rune) bool {
	return r < ' ' && !strings.ContainsRune("\t\r\n\f\x1a\x1b", r) || r == 0x7f
}

// isText allows for a little damage, for any amount of UTF-8, and for accents
// in other encodings.
func isText(b []byte) bool {
	controls, invalid := 0, 0
	for _, r := range string(bytes.TrimRight(b, "\x00")) {
		if r == utf8.RuneError {
			invalid++
		} else if isControl(r) {
			controls++
		}
	}
	return 20*controls <= len(b) && 2*invalid <= len(b) && (len(b) == 0 || b[0] != 0)
}

func mayBeText(b []byte) bool {
	_, isUTF16 := utf16Order(b)
	return isUTF16 || isText(b)
}

// wideRun matches twelve ASCII characters in a row, in UTF-16 of either order.
var wideRun = regexp.MustCompile(`([ -~]\x00){12}`)

// utf16Order goes by the zero bytes of ASCII characters, as bus noise can look
// like a byte order mark. After such a mark, one run of them is enough.
func utf16Order(b []byte) (unicode.Endianness, bool) {
	if mark := string(b[:min(len(b), 2)]); (mark == "\xff\xfe" || mark == "\xfe\xff") && wideRun.Match(b) {
		return unicode.LittleEndian, true // the decoder follows the mark
	}
	b = b[:min(len(b), 512)&^1]
	little, big := 0, 0
	for i := 0; i < len(b); i += 2 {
		switch pair := string(b[i : i+2]); {
		case i == 0 && pair == "\xff\xfe", b[i+1] == 0 && b[i] < 0x80 && !isControl(rune(b[i])):
			little++
		case i == 0 && pair == "\xfe\xff", b[i] == 0 && b[i+1] < 0x80 && !isControl(rune(b[i+1])):
			big++
		}
	}
	if big > little {
		return unicode.BigEndian, big > 1 && 10*big >= 4*len(b)
	}
	return unicode.LittleEndian, little > 1 && 10*little >= 4*len(b)
}

const unpack = "\nUnpack it first; only gzip is read directly"

var refusals = []struct{ magic, message string }{
	{"LOGG", "this is a Vector .blf log, which tmclsniff does not read\nConvert it to .asc, in CANalyzer or with `python -m can.logconvert in.blf out.asc`"},
	{"MDF     ", "this is an MDF log, which tmclsniff does not read\nExport it as .asc"},
	{"PK\x03\x04", "this is a zip archive, such as a spreadsheet, a Saleae .sal or a sigrok .sr file\nUnpack it, or export the bytes as CSV or text from the program that made it"},
	{"\xd0\xcf\x11\xe0", "this is an Excel or Word file\nUse the log that it was made from, or save its hex as plain text"},
	{"<SALEAE>", "this is Saleae's binary export, which holds signal levels\nAdd an Async Serial analyzer and export its table as CSV"},
	{"%PDF-", "this is a PDF\nCopy the log's text into a plain file"},
	{"\x89PNG", "this is a picture\nCopy the log as text"},
	{"\xff\xd8\xff\xe0", "this is a picture\nCopy the log as text"},
	{"\x7fELF", "this is a program, not a capture\nName the file that holds the traffic"},
	{"\x1f\x8b\x08", "this was compressed twice\nUnpack it once with gunzip"},
	{"\xfd7zXZ", "this is an xz archive" + unpack},
	{"\x28\xb5\x2f\xfd", "this is a zstd archive" + unpack},
	{"BZh9", "this is a bzip2 archive" + unpack},
	{"7z\xbc\xaf", "this is a 7-Zip archive" + unpack},
}

var textRefusals = []struct {
	pattern *regexp.Regexp
	message string
}{
	{
		regexp.MustCompile(`(?i)^("?n"?[,;\t]"?time"?[,;\t]"?elapsed|\{"n": ?\d|(BUS +)?(TIME|FRAME) +(BUS +)?ADDR )`),
		"this is tmclsniff's own output, which it does not read back\nDecode the original input, or record with -w FILE.pcapng, which keeps everything",
	},
	{
		regexp.MustCompile(`(?i)^0{7} [0-9a-f]{4}( [0-9a-f]{4})+$`),
		"this is the output of plain `hexdump`, whose byte order depends on the machine\nUse `hexdump -C` or `xxd`, or decode the binary file itself",
	},
}
