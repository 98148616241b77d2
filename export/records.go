package export

import (
	"bytes"
	"encoding/hex"
	"io"
	"strconv"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/fields"
	"github.com/tmclsniff/tmclsniff/internal/text"
)

// records writes CSV or JSON Lines, which differ only in their punctuation.
type records struct {
	buffer
	json  bool
	keys  []string // in JSON, what comes before each value
	clock fields.Clock
}

// NewCSV returns a writer of CSV with a header line. Unknown values are empty cells.
func NewCSV(out io.Writer) Writer {
	w := &records{buffer: buffer{out: out}}
	for _, f := range fields.All {
		w.bytes = append(append(w.bytes, f.Name...), ',')
	}
	w.bytes[len(w.bytes)-1] = '\n'
	return w
}

// NewJSONLines returns a writer of one JSON object a line. Unknown values are left out.
func NewJSONLines(out io.Writer) Writer {
	w := &records{buffer: buffer{out: out}, json: true}
	for _, f := range fields.All {
		w.keys = append(w.keys, `"`+f.Name+`":`)
	}
	return w
}

func (w *records) Write(r *dissect.Row) error {
	b := w.bytes
	if !w.json {
		for i := range fields.All {
			b = append(w.appendValue(b, &fields.All[i], r), ',')
		}
		b[len(b)-1] = '\n'
		return w.keep(b)
	}
	b = append(b, '{')
	for i := range fields.All {
		keyed := append(b, w.keys[i]...)
		if full := w.appendValue(keyed, &fields.All[i], r); len(full) > len(keyed) {
			b = append(full, ',')
		}
	}
	b[len(b)-1] = '}'
	return w.keep(append(b, '\n'))
}

// appendValue appends nothing for an absent field.
func (w *records) appendValue(b []byte, f *fields.Field, r *dissect.Row) []byte {
	if f.Number != nil {
		switch n, ok := f.Number(r); {
		case !ok:
			return b
		case f.Type == fields.Int:
			return text.AppendInt(b, n)
		case f.Type == fields.Bool:
			return strconv.AppendBool(b, n != 0)
		case f.Type == fields.Seconds:
			return fields.AppendSeconds(b, n)
		default:
			return w.quote(w.clock.Append(w.quote(b), n))
		}
	}
	start := len(b)
	switch f.Type {
	case fields.Word:
		b = append(b, f.String(r)...)
	case fields.Hex:
		b = hex.AppendEncode(b, f.Bytes(r))
	case fields.Name:
		return w.escape(append(b, f.String(r)...), start)
	case fields.Phrase:
		return w.escape(append(b, f.Bytes(r)...), start)
	default:
		return w.appendCodes(b, r.Findings)
	}
	if w.json && len(b) > start {
		return append(insert(b, start, '"'), '"')
	}
	return b
}

// quote appends the quote that JSON needs around a string.
func (w *records) quote(b []byte) []byte {
	if w.json {
		return append(b, '"')
	}
	return b
}

func (w *records) appendCodes(b []byte, codes []string) []byte {
	open, between, end := "", " ", ""
	if w.json {
		open, between, end = `["`, `","`, `"]`
	}
	for _, code := range codes {
		b, open = append(append(b, open...), code...), between
	}
	if len(codes) > 0 {
		b = append(b, end...)
	}
	return b
}

func insert(b []byte, at int, c byte) []byte {
	b = append(b, 0)
	copy(b[at+1:], b[at:])
	b[at] = c
	return b
}

// What a byte calls for within a cell.
const (
	needsQuotes = 1 << iota
	needsEscape
	isControl
)

var byteClass = func() (class [256]uint8) {
	for c := range ' ' {
		class[c] = isControl
	}
	class[0x7f], class['"'], class['\\'] = isControl, needsQuotes|needsEscape, needsEscape
	// Spreadsheets in many countries split at semicolons.
	class[','], class[';'] = needsQuotes, needsQuotes
	return class
}()

// escape makes the text from start on into a cell or a JSON string.
func (w *records) escape(b []byte, start int) []byte {
	if len(b) == start {
		return b
	}
	var class uint8
	for _, c := range b[start:] {
		class |= byteClass[c]
	}
	if class&isControl != 0 { // earlier stages let none through, but a library user might
		return w.escape(append(b[:start], text.Safe(string(b[start:]))...), start)
	}
	if c := b[start]; !w.json && (c == '=' || c == '+' || c == '-' || c == '@' || c == ' ') {
		b = insert(b, start, '\'')
	}
	for at := start; class&needsEscape != 0; at += 2 {
		special, mark := `"`, byte('"')
		if w.json {
			special, mark = `"\`, '\\'
		}
		next := bytes.IndexAny(b[at:], special)
		if next < 0 {
			break
		}
		at += next
		b = insert(b, at, mark)
	}
	if w.json || class&needsQuotes != 0 {
		b = append(insert(b, start, '"'), '"')
	}
	return b
}
