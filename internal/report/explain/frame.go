// Package explain lays frames and the catalog out for people.
package explain

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/capture/file"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/hexbytes"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// Options says how to read a frame.
type Options struct {
	Catalog *dissect.Catalog
	Model   *dissect.Model // nil if unknown
	Address int            // for input that has none
}

// Text explains a mnemonic, or a frame in any spelling that the file readers know.
func Text(input string, options Options) (string, error) {
	if options.Address < 0 || options.Address >= 1<<29 {
		return "", errors.New("--address is 0 to 255, or a CAN ID")
	}
	in, mnemonicErr := decode.ParseInstruction(input)
	data, isHex := hexbytes.Parse(input)
	c := capture.Chunk{Bus: new(capture.Bus), Data: data}
	switch {
	case mnemonicErr == nil && !isHex:
		return ofInstruction(in, options), nil
	case !isHex && !readChunk(input, &c) && !readChunk("can0 "+input, &c):
		if first, _, _ := strings.Cut(strings.TrimSpace(input), " "); strings.ContainsAny(first, "0123456789") && !strings.HasPrefix(strings.ToUpper(first), "UF") {
			return "", fmt.Errorf("%q is not hex\nWrite two digits for each byte, as in 01 06 01 00 00 00 00 00 08", input)
		}
		return "", fmt.Errorf("%w\nOr give the frame as hex", mnemonicErr)
	}
	n, remark := len(c.Data), ""
	switch {
	case !c.Bus.CAN && (n == decode.FrameSize || bytes.ContainsRune(c.Data, '\r') && text.IsText(c.Data)):
	case !c.Bus.CAN && (n == 7 || n == 8):
		c.Bus, c.CAN.ID = &capture.Bus{CAN: true}, uint32(options.Address)
		remark = fmt.Sprintf("%d bytes are read as a CAN frame's data.", n)
		if n == 8 {
			remark += fmt.Sprintf(" As a serial frame they lack the checksum, which would be %02X.", decode.Checksum(c.Data))
		}
	case !c.Bus.CAN || n != 7 && n != 8:
		return "", fmt.Errorf("that is %s, and a frame has 9, or 7 or 8 on CAN\nFor several frames, use `tmclsniff decode -`", text.Count(n, "byte"))
	}
	return ofChunk(c, options) + paragraph(remark), nil
}

func paragraph(s string) string {
	if s == "" {
		return ""
	}
	return "\n" + text.Wrap("", s)
}

// readChunk reads one line of any log.
func readChunk(line string, c *capture.Chunk) bool {
	source, err := file.Open(strings.NewReader(line+"\n"), file.Options{})
	if err != nil || source.Next(c) != nil || string(c.Data) == line+"\n" {
		return false
	}
	c.Data = bytes.Clone(c.Data)
	return source.Next(new(capture.Chunk)) == io.EOF
}

func ofInstruction(in decode.Instruction, options Options) string {
	frame := in.Serial(uint8(options.Address))
	c := capture.Chunk{Bus: new(capture.Bus), Direction: capture.TX, Data: frame[:]}
	can := fmt.Sprintf("\nOn CAN: %03X#%X\n", options.Address, frame[1:8])
	if options.Address > 255 {
		c.Bus.CAN, c.CAN.ID, c.Data = true, uint32(options.Address), frame[1:8]
		return ofChunk(c, options) + can
	}
	return fmt.Sprintf("% X\n\n", frame) + ofChunk(c, options) + can
}

// ofChunk mends a wrong checksum first, so that the fields can still be read.
func ofChunk(c capture.Chunk, options Options) string {
	given := c.Data
	r := rowOf(c, options)
	if !c.Bus.CAN && len(given) == decode.FrameSize && (!r.Intact() || len(r.Raw) != len(given)) {
		c.Data, c.Direction = append(given[:8:8], decode.Checksum(given[:8])), 0
		if bytes.Count(c.Data, []byte{0}) == decode.FrameSize {
			c.Direction = capture.TX // a probe
		}
		r = rowOf(c, options)
	}
	if !r.Intact() {
		return "This is no TMCL frame: " + string(r.Meaning) + "\n"
	}
	out := heading(r) + layOut(r, given)
	if r.Guessed {
		out += paragraph("The name with ? is a guess, since numbers mean different things on different modules. Add --module MODEL.")
	}
	return out
}

// Row lays out the frames of a row that was heard.
func Row(r *dissect.Row) string {
	if !r.Intact() {
		return text.Wrap("", r.Kind.String()+": "+string(r.Meaning)) + text.Wrap("  ", string(text.AppendHex(nil, r.Raw)))
	}
	out := heading(r) + layOut(r, r.Raw)
	if r.Answer != nil && r.Answer != r.Frame {
		reply := *r
		reply.Frame = r.Answer
		out += heading(&reply) + layOut(&reply, reply.Raw)
	}
	return out
}

func layOut(r *dissect.Row, data []byte) (out string) {
	for _, f := range fieldsOf(r, data) {
		if f.length > 0 {
			out += text.Wrap(fmt.Sprintf("  %-12s %-9s ", text.AppendHex(nil, data[:f.length]), f.name), f.meaning)
			data = data[f.length:]
		}
	}
	return out
}

// rowOf takes a CAN frame on the factory's reply ID as a reply if it can be one.
func rowOf(c capture.Chunk, options Options) *dissect.Row {
	const replyID = 2
	r, id := new(dissect.Row), []uint32{c.CAN.ID}
	read := func(requests, replies []uint32) {
		d := decode.NewDecoder(decode.Options{CANIDs: func(*capture.Bus) ([]uint32, []uint32) { return requests, replies }})
		d.Push(&c)
		d.Finish()
		dissect.NewDissector(options.Catalog, dissect.Options{Given: func(*capture.Bus, int) *dissect.Model { return options.Model }}).Exchange(d.Next(), r)
	}
	if read(nil, id); r.Kind == decode.Foreign || r.Refused() && c.CAN.ID != replyID {
		read(id, nil)
	}
	return r
}

func heading(r *dissect.Row) string {
	where := "a serial bus"
	if r.Bus.CAN {
		where = fmt.Sprintf("CAN ID %d", r.CAN.ID)
	}
	what := string(r.Text) + ": " + string(r.Meaning)
	switch {
	case r.Kind == decode.Event:
		what = string(r.Meaning)
	case r.Form == decode.Version:
		what = "the version " + string(text.AppendQuoted(nil, r.VersionText()))
	case r.Form == decode.Program:
		what = "the stored instruction " + r.ProgramWord().String()
	case r.Kind == decode.Reply:
		what = fmt.Sprintf("%s, value %d", r.Status, r.Result)
	}
	return text.Wrap("", fmt.Sprintf("%s%s on %s: %s", strings.ToUpper(r.Kind.String()[:1]), r.Kind.String()[1:], where, what))
}

type field struct {
	length        int
	name, meaning string
}

func fieldsOf(r *dissect.Row, given []byte) []field {
	serial := 1 // the length of what only serial frames have
	if r.Bus.CAN {
		serial = 0
	}
	host := field{serial, "host", fmt.Sprint(r.Host, ", the address that the reply goes to")}
	switch r.Form {
	case decode.ASCII:
		return []field{{len(given), "line", string(text.AppendQuoted(nil, given)) + ", in ASCII mode"}}
	case decode.Version:
		return []field{host, {len(given) - serial, "version", "text, with no status and no checksum"}}
	case decode.Program:
		return []field{host, {7, "program", r.ProgramWord().String()}, lastByte(r, given)}
	}
	p := given[serial:]
	command := func(opcode byte) field {
		return field{1, "command", strings.TrimSuffix(fmt.Sprint(opcode, ", ", decode.Opcode(opcode).Mnemonic()), ", ")}
	}
	if r.Kind == decode.Reply || r.Kind == decode.Event {
		return []field{host, {1, "module", fmt.Sprint(p[0], ", the address that answers")}, {1, "status", fmt.Sprint(p[1], ", ", r.Status)},
			command(p[2]), {4, "value", fmt.Sprint(r.Result)}, lastByte(r, given)}
	}
	operand := func(letter string, number int64, meaning string) string {
		if !strings.Contains(r.Opcode.Operands(), letter) {
			meaning = "not used"
		}
		if strings.HasPrefix(meaning, fmt.Sprint(number, " ")) {
			return meaning
		}
		return strings.TrimSuffix(fmt.Sprint(number, ", ", meaning), ", ")
	}
	typeMeaning, motorName, motorMeaning, valueMeaning := r.Symbol(), "motor", "", ""
	if r.Space != 0 {
		typeMeaning = r.ParameterName()
	}
	if r.Space == dissect.Global || r.Space == dissect.Port {
		motorName = "bank"
	} else if r.Number > 255 {
		motorMeaning = fmt.Sprintf("axis %d; the high four bits make the parameter number %d", r.Axis, r.Number)
	}
	if r.Quantity != nil && r.Quantity.Format(r.Sent()) != fmt.Sprint(r.Sent()) {
		valueMeaning = r.Quantity.Format(r.Sent())
	}
	return []field{{serial, "address", fmt.Sprint(r.Address)}, command(p[0]), {1, "type", operand("t", int64(r.Type), typeMeaning)},
		{1, motorName, operand("m", int64(r.Motor), motorMeaning)}, {4, "value", operand("v", r.Sent(), valueMeaning)}, lastByte(r, given)}
}

func lastByte(r *dissect.Row, given []byte) field {
	switch {
	case r.Bus.CAN:
		return field{len(given) - 7, "padding", "ignored: CAN has a checksum of its own"}
	case given[8] == decode.Checksum(given[:8]):
		return field{1, "checksum", "right"}
	}
	return field{1, "checksum", fmt.Sprintf("wrong: it should be %02X, the sum of the other eight bytes. Any of the nine may be the one at fault.", decode.Checksum(given[:8]))}
}
