package export

import (
	"encoding/hex"
	"io"
	"strconv"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/output/fields"
)

type jsonLines struct {
	buffer
	clock fields.Clock
}

// NewJSONLines returns a writer of one JSON object a line. Unknown values are left out.
func NewJSONLines(out io.Writer) Writer { return &jsonLines{buffer: buffer{out: out}} }

func (w *jsonLines) Write(r *dissect.Row) error {
	b := append(w.bytes, '{')
	for i := range fields.All {
		keyed := append(append(append(b, '"'), fields.All[i].Name...), '"', ':')
		if full, present := w.appendValue(keyed, &fields.All[i], r); present {
			b = append(full, ',')
		}
	}
	b[len(b)-1] = '}'
	return w.keep(append(b, '\n'))
}

func (w *jsonLines) appendValue(b []byte, f *fields.Field, r *dissect.Row) (_ []byte, present bool) {
	if f.Number != nil {
		switch n, ok := f.Number(r); {
		case !ok:
			return b, false
		case f.Type == fields.Bool:
			return strconv.AppendBool(b, n != 0), true
		case f.Type == fields.Seconds:
			return fields.AppendSeconds(b, n), true
		case f.Type == fields.Time:
			return append(w.clock.Append(append(b, '"'), n), '"'), true
		default:
			return text.AppendInt(b, n), true
		}
	}
	switch f.Type {
	case fields.Name:
		s := f.String(r)
		return appendString(b, s), s != ""
	case fields.Phrase:
		s := f.Bytes(r)
		return appendString(b, s), len(s) > 0
	case fields.Hex:
		raw := f.Bytes(r)
		return append(hex.AppendEncode(append(b, '"'), raw), '"'), len(raw) > 0
	}
	b = append(b, '[')
	for _, code := range r.Findings {
		b = append(appendString(b, code), ',')
	}
	b[len(b)-1] = ']'
	return b, len(r.Findings) > 0
}

func appendString[T string | []byte](b []byte, s T) []byte {
	switch class := classOf(s); {
	case class&isControl != 0:
		return appendString(b, text.Safe(string(s)))
	case class&needsEscape != 0:
		return appendEscaped(b, s, func(c byte) bool { return c == '"' || c == '\\' }, '\\')
	}
	return append(append(append(b, '"'), s...), '"')
}
