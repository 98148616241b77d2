package export

import (
	"encoding/binary"
	"io"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/output/fields"
)

// csv is the format for bulk data, so it is written for speed: hosts repeat
// their requests, and the cells that a request determines are kept and copied.
type csv struct {
	buffer
	clock   fields.Clock
	repeats [1 << 10]repeat
}

// repeat holds the cells that rows with one key share.
type repeat struct {
	key          repeatKey
	module, unit string
	// The runs of cells before value, text, result and meaning, with their commas.
	runs [len(runs)][]byte
}

// runs gives the first and the last column of each.
var runs = [...][2]int{{3, 15}, {17, 18}, {20, 23}, {25, 25}}

// repeatKey is all that those cells depend on, but for the two strings.
type repeatKey struct {
	bus                       *capture.Bus
	parameter                 *dissect.Parameter
	request, addresses, flags uint64
}

// NewCSV returns a writer of CSV with a header line. Unknown values are empty cells.
func NewCSV(out io.Writer) Writer {
	w := &csv{buffer: buffer{out: out}}
	for _, f := range fields.All {
		w.bytes = append(append(w.bytes, f.Name...), ',')
	}
	w.bytes[len(w.bytes)-1] = '\n'
	const usual = 96 // bytes in a run
	room := make([]byte, len(w.repeats)*len(runs)*usual)
	for i := range w.repeats {
		for run := range runs {
			w.repeats[i].runs[run], room = room[:0:usual], room[usual:]
		}
	}
	return w
}

func bit(set bool) uint64 {
	if set {
		return 1
	}
	return 0
}

func (w *csv) repeatOf(r *dissect.Row) *repeat {
	f, host, status := r.Frame, decode.None, uint64(0)
	if a := r.Answer; a != nil {
		host, status = a.Host, uint64(a.Status)<<1|bit(a.HasStatus)
	}
	request := uint64(f.Opcode) | uint64(f.Type)<<8 | uint64(f.Motor)<<16 | uint64(f.Kind)<<24 | uint64(uint16(r.Number))<<32 | uint64(uint16(r.Axis))<<48
	addresses := uint64(uint32(f.Address))<<32 | uint64(uint32(host))
	flags := uint64(f.CAN.ID)<<32 | status<<16 | uint64(f.Form)<<12 | uint64(f.Direction)<<8 |
		bit(f.HasOpcode)<<5 | bit(f.HasOperands)<<4 | bit(f.Stored)<<3 | bit(r.Guessed)<<2 | bit(f.CAN.Extended)<<1 | bit(len(r.Text) > 0)
	p := &w.repeats[(request+addresses>>4)*0x9e3779b97f4a7c15>>54]
	if k := &p.key; k.request == request && k.addresses == addresses && k.flags == flags && k.bus == f.Bus && k.parameter == r.Parameter &&
		p.module == r.Module && p.unit == r.Unit {
		return p
	}
	p.key, p.module, p.unit = repeatKey{f.Bus, r.Parameter, request, addresses, flags}, r.Module, r.Unit
	for i, run := range runs {
		b := append(p.runs[i][:0], ',')
		for column := run[0]; column <= run[1]; column++ {
			b = append(appendField(b, &fields.All[column], r), ',')
		}
		p.runs[i] = b
	}
	return p
}

func (w *csv) Write(r *dissect.Row) error {
	f, p := r.Frame, w.repeatOf(r)
	b := append(text.AppendInt(w.bytes, f.N), ',')
	if f.Time.Clock == capture.Wall {
		b = w.clock.Append(b, f.Time.Nanos)
	}
	if b = append(b, ','); f.Time.Known() {
		b = fields.AppendSeconds(b, int64(r.Elapsed))
	}
	if b = append(b, p.runs[0]...); f.HasOperands && r.Intact() {
		b = text.AppendInt(b, r.Sent())
	}
	b = append(appendCell(append(b, p.runs[1]...), r.Text), p.runs[2]...)
	if result, ok := r.Returned(); ok {
		b = text.AppendInt(b, result)
	}
	b = append(appendCell(append(b, p.runs[3]...), r.Meaning), ',')
	if f.Answers != 0 {
		b = text.AppendInt(b, f.Answers)
	}
	if b = append(b, ','); r.Answer != nil && r.Answer.Latency > 0 {
		b = text.AppendInt(b, text.Micros(r.Answer.Latency))
	}
	if b = append(b, ','); f.Lost > 0 {
		b = text.AppendInt(b, f.Lost)
	}
	b = append(b, ',')
	for i, code := range r.Findings {
		b = append(append(b, " "[:min(i, 1)]...), code...)
	}
	if b = append(appendHex(append(b, ','), f.Raw), ','); r.Answer != nil && r.Answer != f {
		b = appendHex(b, r.Answer.Raw)
	}
	return w.keep(append(b, '\n'))
}

func appendField(b []byte, f *fields.Field, r *dissect.Row) []byte {
	if f.Type == fields.Name {
		return appendCell(b, f.String(r))
	}
	switch n, ok := f.Number(r); {
	case !ok:
		return b
	case f.Type == fields.Bool:
		return append(b, [...]string{"false", "true"}[n]...)
	default:
		return text.AppendInt(b, n)
	}
}

func appendCell[T string | []byte](b []byte, s T) []byte {
	if len(s) == 0 {
		return b
	}
	switch class, first := classOf(s), s[0]; {
	case class&isControl != 0:
		return appendCell(b, text.Safe(string(s)))
	case first == '=' || first == '+' || first == '-' || first == '@' || first == ' ':
		return appendCell(b, "'"+string(s)) // so that no spreadsheet takes it for a formula
	case class&needsQuotes == 0:
		return append(b, s...)
	case class&needsEscape == 0:
		return append(append(append(b, '"'), s...), '"')
	}
	return appendEscaped(b, s, func(c byte) bool { return c == '"' }, '"')
}

// appendHex is hex.AppendEncode, four bytes at a time.
func appendHex(b, data []byte) []byte {
	const ones = 0x0101010101010101
	for ; len(data) >= 4; data = data[4:] {
		x := uint64(binary.LittleEndian.Uint32(data))
		x = (x | x<<16) & 0x0000ffff0000ffff
		x = (x | x<<8) & 0x00ff00ff00ff00ff
		digits := (x>>4 | x<<8) & (15 * ones)
		letters := (digits + 6*ones) >> 4 & ones
		b = binary.LittleEndian.AppendUint64(b, digits+'0'*ones+letters*('a'-'9'-1))
	}
	for _, c := range data {
		b = append(b, "0123456789abcdef"[c>>4], "0123456789abcdef"[c&15])
	}
	return b
}
