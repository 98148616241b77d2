package file

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

const (
	maxLine       = 1 << 20
	maxExcerpt    = 60 // how much of a line a message quotes
	byteOrderMark = "\xef\xbb\xbf"
)

// parser reads one text format, a line at a time. Lines come trimmed, and never blank.
type parser interface {
	line(s string, out *output) result
}

// finisher is a parser that may hold something back at the end of the input.
type finisher interface{ finish(out *output) result }

// result says what a line was.
type result uint8

const (
	skipped result = iota // nothing to do with the format, such as a title
	parsed                // traffic
	header                // no traffic, but proof of the format
	ignored               // a usual part of the format that holds no traffic
	broken                // traffic that cannot be read
	mended                // traffic after a loss, for which the parser has added a gap
)

// lineError is an error that begins with a line number.
type lineError struct {
	line    int
	message string
}

func (e lineError) Error() string { return strconv.Itoa(e.line) + ": " + e.message }

// tally counts lines of one sort and keeps the first.
type tally struct {
	count, line int
	text        string
	isPrivate   bool // the line is not to be quoted
}

func (t *tally) add(line int, s string) {
	t.count++
	if t.count == 1 {
		t.line = line
		t.text = excerpt(s)
	}
}

// quoted returns the first line, to end a sentence that has named it.
func (t *tally) quoted() string {
	if t.isPrivate {
		return ""
	}
	return ": " + t.text
}

// notice tells the user of skipped lines, if there are any.
func (t *tally) notice(which string, out *output) {
	if t.count > 0 {
		out.notice(fmt.Sprintf("skipped %s %s; the first is line %d%s", text.Count(t.count, "line"), which, t.line, t.quoted()))
	}
}

func excerpt(s string) string {
	if len(s) > maxExcerpt {
		return strconv.Quote(strings.ToValidUTF8(s[:maxExcerpt], "")) + "..."
	}
	return strconv.Quote(s)
}

// lines feeds a parser, and keeps account of what it could not read.
type lines struct {
	scanner         *bufio.Scanner
	format          format
	parser          parser
	block           string // whole lines that are yet to be read
	isPlain         bool   // of that block
	number          int    // of the line in hand
	last            string // the last line that was not blank
	afterReturn     bool   // the block before ended in CR, so an LF may still follow
	found           bool   // some line was in the format
	inGap           bool   // a gap already stands for the broken lines since the last good one
	skipped, broken tally
}

func newLines(in io.Reader, f format, head []string) *lines {
	l := &lines{scanner: bufio.NewScanner(in), format: f, parser: f.parser(f.view(head))}
	l.skipped.isPrivate, l.broken.isPrivate = f.hasPorts, f.hasPorts
	l.scanner.Buffer(make([]byte, readSize), maxLine)
	l.scanner.Split(wholeLines)
	return l
}

// wholeLines takes all the lines that have come. They become one string, which
// is far cheaper than one for each.
func wholeLines(data []byte, atEOF bool) (int, []byte, error) {
	end := bytes.LastIndexAny(data, "\r\n") + 1
	if atEOF {
		end = len(data)
	}
	if end == 0 {
		return 0, nil, nil
	}
	return end, data[:end], nil
}

// next returns a line, which ends at LF, CR LF or CR.
func (l *lines) next() (line string, ok bool) {
	for l.block == "" {
		if !l.scanner.Scan() {
			return "", false
		}
		block := l.scanner.Text()
		l.block = block
		if l.afterReturn {
			l.block = strings.TrimPrefix(block, "\n")
		}
		l.afterReturn = strings.HasSuffix(block, "\r")
		l.block = strings.ReplaceAll(strings.ReplaceAll(l.block, "\r\n", "\n"), "\r", "\n")
		l.isPlain = isPlain(l.block)
	}
	line, l.block = cutAt(l.block, '\n')
	return line, true
}

func (l *lines) read(out *output) error {
	s, ok := l.next()
	if !ok {
		return l.end(out)
	}
	l.number++
	out.line = l.number
	if l.isPlain {
		s = trim(s)
	} else {
		s = clean(s)
	}
	if strings.HasPrefix(s, ">") && !l.format.seesQuotes {
		s = unquote(s)
	}
	if s != "" {
		l.last = s
		l.count(l.parser.line(s, out), out)
	}
	return nil
}

func (l *lines) count(r result, out *output) {
	switch r {
	case parsed, header:
		l.found = true
		l.inGap = false
	case skipped:
		l.skipped.add(l.number, l.last)
	case mended:
		l.broken.add(l.number, l.last)
	case broken:
		l.broken.add(l.number, l.last)
		if out.last != nil && !l.inGap {
			out.unreadable(out.last, out.time, l.number)
			l.inGap = true
		}
	}
}

// end reports on the whole file, and returns io.EOF if all was well.
func (l *lines) end(out *output) error {
	if f, ok := l.parser.(finisher); ok {
		l.count(f.finish(out), out)
	}
	if l.found {
		l.skipped.notice("with no traffic", out)
	}
	err := l.scanner.Err()
	switch {
	case errors.Is(err, bufio.ErrTooLong):
		return lineError{l.number + 1, "the line is longer than the limit of 1 MiB\n" +
			"Break it into lines; if these are the bus's own bytes, use --from raw"}
	case err != nil:
		return lineError{l.number + 1, err.Error()}
	case l.broken.count > 0 && !l.found:
		return lineError{l.broken.line, fmt.Sprintf("this line looks like %s, but is damaged or cut short%s\n"+
			"No line could be read. Mend it; if these are the bus's own bytes, use --from raw",
			l.format.name, l.broken.quoted())}
	case l.broken.count > 0:
		return lineError{l.broken.line, fmt.Sprintf("this line is damaged or cut short%s\n"+
			"%s could not be read as %s, and all others were. Mend or delete it",
			l.broken.quoted(), text.Count(l.broken.count, "line"), l.format.name)}
	case !l.found && l.skipped.count > 0:
		return lineError{l.skipped.line, fmt.Sprintf("no line is in the format %s; this one is %s\n"+
			"Leave --from out to go by the content", l.format.name, l.skipped.text)}
	}
	return io.EOF
}
