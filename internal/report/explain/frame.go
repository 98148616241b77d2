package explain

import (
	"fmt"
	"math"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

const valueSize = 4

// Row lays out the frames of a row that was heard.
func Row(r *dissect.Row) string {
	if !r.Intact() {
		raw := string(text.AppendHex(nil, r.Raw))
		return text.Wrap("", r.Kind.String()+": "+string(r.Meaning)) + text.Wrap("  ", raw)
	}
	out := heading(r) + layOut(r, r.Raw)
	if r.Answer != nil && r.Answer != r.Frame {
		reply := *r
		reply.Frame = r.Answer
		out += heading(&reply) + layOut(&reply, reply.Raw)
	}
	return out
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
	return text.Wrap("", fmt.Sprintf("%s on %s: %s", capitalised(r.Kind.String()), where, what))
}

func capitalised(s string) string { return strings.ToUpper(s[:1]) + s[1:] }

// layOut gives each field a line, with its bytes, its name and its meaning.
func layOut(r *dissect.Row, data []byte) (out string) {
	for _, f := range fieldsOf(r, data) {
		if f.length == 0 {
			continue
		}
		lead := fmt.Sprintf("  %-12s %-9s ", text.AppendHex(nil, data[:f.length]), f.name)
		out += text.Wrap(lead, f.meaning)
		data = data[f.length:]
	}
	if len(data) > 0 && r.Kind == decode.Reply {
		out += text.Wrap("  ", text.Count(len(data), "more byte")+": the samples of a bulk read, and their CRC-32")
	}
	return out + registerFields(r)
}

// field is the next few bytes of a frame. With a length of 0 it is left out.
type field struct {
	length        int
	name, meaning string
}

func fieldsOf(r *dissect.Row, given []byte) []field {
	addressSize := 1
	if r.Bus.CAN {
		addressSize = 0 // the ID stands for it
	}
	payload := given[addressSize:]
	host := field{addressSize, "host", numbered(r.Host, "the address that the reply goes to")}
	switch {
	case r.Form == decode.ASCII:
		return []field{{len(given), "line", string(text.AppendQuoted(nil, given)) + ", in ASCII mode"}}
	case r.Form == decode.Version:
		return []field{host, {len(payload), "version", "text, with no status and no checksum"}}
	case r.Form == decode.Program:
		return []field{host, {tmcl.PayloadSize, "program", r.ProgramWord().String()}, lastByte(r, given)}
	case r.Kind == decode.Reply, r.Kind == decode.Event:
		module, status, opcode := payload[0], payload[1], payload[2]
		return []field{
			host,
			{1, "module", numbered(module, "the address that answers")},
			{1, "status", numbered(status, r.Status.String())},
			commandField(opcode),
			{valueSize, "value", fmt.Sprint(r.Result)},
			lastByte(r, given),
		}
	}
	return []field{
		{addressSize, "address", fmt.Sprint(r.Address)},
		commandField(payload[0]),
		typeField(r),
		motorField(r),
		valueField(r),
		lastByte(r, given),
	}
}

// numbered returns a number, and after it what it means if that is known.
func numbered[N byte | int | int64](number N, meaning string) string {
	return strings.TrimSuffix(fmt.Sprint(number, ", ", meaning), ", ")
}

func commandField(opcode byte) field {
	return field{1, "command", numbered(opcode, decode.Opcode(opcode).Mnemonic())}
}

func typeField(r *dissect.Row) field {
	meaning := r.Symbol()
	if r.Space != 0 {
		meaning = r.ParameterName()
	}
	return field{1, "type", operand(r, "t", int64(r.Type), meaning)}
}

func motorField(r *dissect.Row) field {
	name, meaning := "motor", ""
	switch {
	case r.Space == dissect.Register:
		name, meaning = "chip", chipOf(r)
	case hasBanks(r.Space):
		name = "bank"
	case r.Number > math.MaxUint8:
		meaning = fmt.Sprintf("axis %d; the high four bits make the parameter number %d", r.Axis, r.Number)
	}
	return field{1, name, operand(r, "m", int64(r.Motor), meaning)}
}

func valueField(r *dissect.Row) field {
	meaning := ""
	if r.Quantity != nil {
		meaning = r.Quantity.Format(r.Sent())
	}
	if meaning == fmt.Sprint(r.Sent()) { // it adds nothing
		meaning = ""
	}
	return field{valueSize, "value", operand(r, "v", r.Sent(), meaning)}
}

// operand describes the field that a letter of [decode.Opcode.Operands] stands for.
func operand(r *dissect.Row, letter string, number int64, meaning string) string {
	if !strings.Contains(r.Opcode.Operands(), letter) {
		return numbered(number, "not used")
	}
	if strings.HasPrefix(meaning, fmt.Sprint(number, " ")) {
		return meaning
	}
	return numbered(number, meaning)
}

func lastByte(r *dissect.Row, given []byte) field {
	if r.Bus.CAN {
		return field{len(given) - tmcl.PayloadSize, "padding", "ignored: CAN has a checksum of its own"}
	}
	sum := decode.Checksum(given[:tmcl.AtChecksum])
	if given[tmcl.AtChecksum] == sum {
		return field{1, "checksum", "right"}
	}
	const wrong = "wrong: it should be %02X, the sum of the other eight bytes. Any of the nine may be the one at fault."
	return field{1, "checksum", fmt.Sprintf(wrong, sum)}
}
