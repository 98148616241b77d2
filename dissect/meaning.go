package dissect

import (
	"math/bits"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// addressesSeveral reports whether the motor byte is something other than one axis.
func (r *Row) addressesSeveral() bool {
	switch r.Opcode {
	case decode.MVP, tmcl.MVPA:
		return r.Type == tmcl.MoveToCoordinate && r.Motor&(tmcl.Interpolated|tmcl.Together) != 0
	case decode.SCO, decode.GCO:
		return r.Motor == tmcl.EEPROMMotor
	}
	return r.Opcode == tmcl.WAIT && r.Type == 0
}

func (m *module) appendMeaning(b []byte, r *Row) []byte {
	switch {
	case r.Kind == decode.Event:
		return appendMotors(append(b, "position reached by "...), uint32(r.Result))
	case len(r.Text) > 0 && !r.HasOperands:
		return append(b, "leave ASCII mode"...)
	case !r.HasOperands:
		return m.appendLoneReply(b, r)
	case r.IsProbe():
		return append(b, "nine zeros, to bring the module back into step"...)
	case r.Kind == decode.Echo:
		b = append(b, "echo: "...)
	case r.Stored:
		b = append(b, "in the program: "...)
	}
	if r.Model != nil && len(r.Model.MotorNames) > 0 && r.Model.MotorNames[r.Axis] != "" {
		b = append(append(b, r.Model.MotorNames[r.Axis]...), ": "...)
	}
	if r.Model != nil && len(r.Model.Functions) > 0 && r.Model.Functions[r.Opcode] != "" {
		return m.appendResult(append(b, r.Model.Functions[r.Opcode]...), r)
	}
	if r.Opcode == decode.MVP && r.addressesSeveral() {
		b = appendMotors(append(b, "move "...), uint32(r.Motor&tmcl.MotorMask))
		if b = text.AppendInt(append(b, " to coordinate "...), int64(r.Value)); r.Motor&tmcl.Interpolated != 0 {
			b = append(b, ", interpolated"...)
		}
		return b
	}
	return m.appendPhrase(b, r, phraseOf(r))
}

func phraseOf(r *Row) string {
	a := &actions[r.Opcode]
	switch {
	case int(r.Type) < len(a.byType) && a.byType[r.Type] != "":
		return a.byType[r.Type]
	case a.phrase == "":
		return "unknown command%r"
	case r.Opcode == decode.SCO && r.addressesSeveral():
		return "store coordinate %t (0 is all) in the EEPROM"
	case r.Opcode == decode.GCO && r.addressesSeveral():
		return "restore coordinate %t (0 is all) from the EEPROM"
	case (r.Opcode == decode.FactoryReset || r.Opcode == decode.SoftwareReset || r.Opcode == decode.EnterBootloader) && !r.Restarts():
		return "does nothing without the right key value"
	}
	return a.phrase
}

func (m *module) appendPhrase(b []byte, r *Row, phrase string) []byte {
	for phrase != "" {
		if phrase[0] != '%' {
			words, _, _ := strings.Cut(phrase, "%")
			b, phrase = append(b, words...), phrase[len(words):]
			continue
		}
		switch phrase[1] {
		case 't':
			b = text.AppendInt(b, int64(r.Type))
		case 'm':
			b = text.AppendInt(b, int64(r.Motor))
		case 'v':
			b = text.AppendInt(b, int64(r.Value))
		case 's':
			if b = append(b, r.Symbol()...); r.Symbol() == "" {
				b = text.AppendInt(append(b, "type "...), int64(r.Type))
			}
		case 'p':
			b = r.appendName(b)
		case 'q':
			b = m.appendValue(b, r, r.Sent(), true)
		case 'k':
			b = appendMotors(b, uint32(r.Value))
		case 'r':
			b = m.appendResult(b, r)
		}
		phrase = phrase[2:]
	}
	return b
}

// ParameterName returns the parameter's name, with a ? if it is a guess, or its number.
func (r *Row) ParameterName() string { return string(r.appendName(nil)) }

var portBanks = [...]string{"digital input ", "analog input ", "digital output "}

func (r *Row) appendName(b []byte) []byte {
	switch {
	case r.Guessed:
		return append(append(b, r.Parameter.Name...), '?')
	case r.Parameter != nil:
		return append(b, r.Parameter.Name...)
	case r.Space == Port && r.Bank() < len(portBanks):
		return text.AppendInt(append(b, portBanks[r.Bank()]...), int64(r.Number))
	}
	b = text.AppendInt(append(append(b, r.Space.String()...), ' '), int64(r.Number))
	if r.Bank() != 0 {
		b = text.AppendInt(append(b, " of bank "...), int64(r.Bank()))
	}
	return b
}

var programModes = [...]string{"idle", "running", "stepping", "reset", "downloading", "debugging"}

// appendResult appends " = " and what the module returned, if it did.
func (m *module) appendResult(b []byte, r *Row) []byte {
	a := r.Answer
	if a == nil || r.Stored || a.Refused() || a.HasStatus && a.Status == decode.Delayed {
		return b
	}
	b = append(b, " = "...)
	switch {
	case a.Form == decode.Program:
		return a.ProgramWord().AppendMnemonic(b, false)
	case a.Form == decode.Version || r.Opcode == decode.GetVersion && r.Type == tmcl.BinaryVersion:
		return appendVersion(b, r)
	case r.Opcode == decode.RFS && a.Result == 0:
		return append(b, "not searching"...)
	case r.Opcode == decode.RFS:
		return append(b, "searching"...)
	case r.Opcode == tmcl.ApplicationStatus && r.Type < 2 && a.Result >= 0 && int(a.Result>>24) < len(programModes):
		if a.Result > 0 && a.Result < 4 { // older modules return the mode alone
			return append(append(b, programModes[a.Result]...), ", or idle at that address"...)
		}
		return text.AppendInt(append(append(b, programModes[a.Result>>24]...), " at "...), int64(uint16(a.Result)))
	}
	return m.appendValue(b, r, r.number(a.Result), false)
}

func appendVersion(b []byte, r *Row) []byte {
	var room [24]byte
	v, _ := versionOf(r, room[:0])
	if len(v.firmware) > 0 && text.IsText(v.firmware) {
		b = append(append(b, v.firmware...), ", "...)
	}
	if r.Answer.Form == decode.Version {
		return text.AppendQuoted(b, r.Answer.VersionText())
	}
	return text.AppendInt(append(b, "module number "...), int64(v.number))
}

// appendLoneReply describes a reply whose request's operands are not known.
func (m *module) appendLoneReply(b []byte, r *Row) []byte {
	if r.Pairing == decode.OfDamaged {
		b = append(b, "reply to a damaged request"...)
	} else {
		b = append(b, "reply to no request heard"...)
	}
	if r.Refused() {
		return b
	}
	b = append(b, ": value"...)
	if r.Form == decode.Binary || r.Form == decode.ASCII {
		return text.AppendInt(append(b, ' '), int64(r.Result))
	}
	return m.appendResult(b, r)
}

// appendMotors appends "motor 1" or "motors 0, 2" for a bit mask.
func appendMotors(b []byte, mask uint32) []byte {
	if mask == 0 {
		return append(b, "motor mask 0"...)
	}
	if b = append(b, "motor"...); bits.OnesCount32(mask) > 1 {
		b = append(b, 's')
	}
	for ; mask != 0; mask &= mask - 1 {
		b = append(text.AppendInt(append(b, ' '), int64(bits.TrailingZeros32(mask))), ',')
	}
	return b[:len(b)-1]
}
