package dissect

import (
	"math/bits"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

type meaningLead = text.Lead

// addressesSeveral reports whether the motor byte is something other than one axis.
func (r *Row) addressesSeveral() bool {
	switch r.Opcode {
	case decode.MVP, tmcl.MVPA:
		return r.Type == tmcl.MoveToCoordinate && r.Motor&(tmcl.Interpolated|tmcl.Together) != 0
	case decode.SCO, decode.GCO:
		return r.Motor == tmcl.EEPROMMotor
	}
	return r.Opcode == tmcl.WAIT && r.Type == tmcl.WaitTicks
}

// asksBinaryVersion reports whether the request is for the version as a number.
func (r *Row) asksBinaryVersion() bool {
	return r.Opcode == decode.GetVersion && r.Type == tmcl.BinaryVersion
}

// needsKey reports whether a command does nothing unless it has a certain value.
func needsKey(opcode decode.Opcode) bool {
	return opcode == decode.FactoryReset || opcode == decode.SoftwareReset || opcode == decode.EnterBootloader
}

func (m *module) appendMeaning(b []byte, r *Row) []byte {
	switch {
	case r.Kind == decode.Event:
		b = append(b, "position reached by "...)
		return appendMotors(b, tmcl.EventMotors(r.Result))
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
		r.meaningLead = text.LeadOf(b)
	}
	if name := r.axisName(); name != "" {
		b = append(b, name...)
		b = append(b, ": "...)
	}
	if name := r.functionName(); name != "" {
		b = append(b, name...)
		return m.appendResult(b, r)
	}
	isMove := r.Opcode == decode.MVP || r.Opcode == tmcl.MVPA
	switch {
	case isMove && r.addressesSeveral():
		return appendGroupMove(b, r)
	case r.Space == Register:
		return m.appendRegister(b, r)
	case r.Opcode == tmcl.RAMDebug:
		return m.appendRAMDebug(b, r)
	case r.Opcode == tmcl.AssignBoards:
		return appendAssignment(b, r)
	case r.Opcode == tmcl.GetInfo:
		return appendInfo(b, r)
	case r.readsBoards(r.Model):
		return appendFound(r.appendName(b), r)
	}
	return m.appendPhrase(b, r, phraseOf(r))
}

// functionName returns what a module file says that a custom command does, or "".
func (r *Row) functionName() string {
	if r.Model == nil || len(r.Model.Functions) == 0 { // spares most rows a lookup
		return ""
	}
	return r.Model.Functions[r.Opcode]
}

func appendGroupMove(b []byte, r *Row) []byte {
	b = append(b, "move "...)
	b = appendMotors(b, uint32(r.Motor&tmcl.MotorMask))
	if r.Opcode == tmcl.MVPA {
		b = append(b, " to the coordinate in the accumulator"...)
	} else {
		b = append(b, " to coordinate "...)
		b = text.AppendInt(b, int64(r.Value))
	}
	if r.Motor&tmcl.Interpolated != 0 {
		b = append(b, ", interpolated"...)
	}
	return b
}

func phraseOf(r *Row) string {
	a := &actions[r.Opcode]
	switch {
	case r.Opcode == tmcl.WAIT && r.Type == tmcl.WaitTicks && r.Value == tmcl.FromAccumulator:
		return "wait accumulator x 10 ms"
	case int(r.Type) < len(a.byType) && a.byType[r.Type] != "":
		return a.byType[r.Type]
	case a.phrase == "":
		return "unknown command%r"
	case r.Opcode == decode.SIO && tmcl.OutputsAccumulator(r.Type, r.Motor, r.Value):
		return "%p = accumulator"
	case (r.Opcode == decode.SCO || r.Opcode == decode.GCO) && r.addressesSeveral():
		return copyPhrase(r)
	case needsKey(r.Opcode) && !r.Restarts():
		return "does nothing without the right key value"
	}
	return a.phrase
}

// copyPhrase is for a request that copies coordinates to or from the EEPROM.
func copyPhrase(r *Row) string {
	stores, all := r.Opcode == decode.SCO, r.Type == tmcl.AllCoordinates
	switch {
	case stores && all:
		return "store all coordinates but 0 in the EEPROM"
	case stores:
		return "store coordinate %t in the EEPROM"
	case all:
		return "restore all coordinates but 0 from the EEPROM"
	}
	return "restore coordinate %t from the EEPROM"
}

// appendPhrase fills in the blanks of an action's phrase.
func (m *module) appendPhrase(b []byte, r *Row, phrase string) []byte {
	for phrase != "" {
		if phrase[0] != '%' {
			words, _, _ := strings.Cut(phrase, "%")
			b = append(b, words...)
			phrase = phrase[len(words):]
			continue
		}
		switch phrase[1] {
		case 't':
			b = text.AppendInt(b, int64(r.Type))
		case 'm':
			b = text.AppendInt(b, int64(r.Motor))
		case 'v':
			b = text.AppendInt(b, int64(r.Value))
		case 'x':
			b = appendHexWord(b, r.Value)
		case 'w':
			b = text.AppendInt(b, int64(tmcl.WordIndex(r.Type, r.Motor)))
		case 's':
			b = r.appendSymbol(b)
		case 'p':
			b = r.appendName(b)
		case 'q':
			b = m.appendValue(b, r, r.Sent(), true)
		case 'k':
			b = appendMotors(b, m.askedMotors(r.Value))
		case 'o':
			b = appendTimeout(b, r.Value)
		case 'r':
			b = m.appendResult(b, r)
		case 'h':
			if r.hasResult() {
				b = appendHexWord(append(b, " = "...), r.Answer.Result)
			}
		}
		phrase = phrase[2:]
	}
	return b
}

// appendHexWord appends such as 0x0008E22D.
func appendHexWord(b []byte, word int32) []byte {
	const digits, digitBits = "0123456789ABCDEF", 4
	b = append(b, "0x"...)
	for shift := 32 - digitBits; shift >= 0; shift -= digitBits {
		b = append(b, digits[word>>shift&0xF])
	}
	return b
}

// appendTimeout appends how long a wait for a motor may last. With 0 it has no end.
func appendTimeout(b []byte, ticks int32) []byte {
	switch ticks {
	case 0:
		return b
	case tmcl.FromAccumulator:
		return append(b, ", for at most accumulator x 10 ms"...)
	}
	b = append(b, ", for at most "...)
	b = text.AppendInt(b, int64(ticks))
	return append(b, " x 10 ms"...)
}

func (r *Row) appendSymbol(b []byte) []byte {
	if symbol := r.Symbol(); symbol != "" {
		return append(b, symbol...)
	}
	b = append(b, "type "...)
	return text.AppendInt(b, int64(r.Type))
}

// ParameterName returns the parameter's name, with a ? if it is a guess, or its number.
func (r *Row) ParameterName() string { return string(r.appendName(nil)) }

func (r *Row) appendName(b []byte) []byte {
	switch {
	case r.Guessed:
		b = append(b, r.Parameter.Name...)
		return append(b, '?')
	case r.Parameter != nil:
		return append(b, r.Parameter.Name...)
	case r.Space == Register:
		return r.appendRegisterNumber(b)
	case r.Space == Port && r.Bank() < len(portBanks):
		return r.appendPort(b)
	case r.Space == Interrupt && r.Number == tmcl.AllInterrupts:
		return append(b, "all interrupts"...)
	}
	b = append(b, r.Space.String()...)
	b = append(b, ' ')
	b = text.AppendInt(b, int64(r.Number))
	if r.Bank() != 0 {
		b = append(b, " of bank "...)
		b = text.AppendInt(b, int64(r.Bank()))
	}
	return b
}

// hasResult reports whether the module returned what the request asks for.
func (r *Row) hasResult() bool {
	a := r.Answer
	if a == nil || r.Stored || a.Refused() {
		return false
	}
	return !a.HasStatus || a.Status != decode.Delayed
}

// appendResult appends " = " and what the module returned, if it did.
func (m *module) appendResult(b []byte, r *Row) []byte {
	if !r.hasResult() {
		return b
	}
	a := r.Answer
	b = append(b, " = "...)
	switch {
	case a.Form == decode.Program:
		return a.ProgramWord().AppendMnemonic(b, false)
	case a.Form == decode.Version || r.asksBinaryVersion():
		return appendVersion(b, r)
	case r.Opcode == decode.RFS && a.Result == 0:
		return append(b, "not searching"...)
	case r.Opcode == decode.RFS:
		return append(b, "searching"...)
	case r.returnsProgramMode():
		return appendProgramMode(b, r.Type, a.Result)
	}
	return m.appendValue(b, r, r.number(a.Result), false)
}

var programModes = [...]string{"idle", "running", "stepping", "reset", "downloading", "debugging"}

// A program's status has the mode in its top byte, then a byte that says whether
// it waits, and an address in its low 16 bits.
const (
	programModeShift = 24
	programWaits     = 0xFF << 16
)

// returnsProgramMode reports whether the reply is a program's status with a known mode.
func (r *Row) returnsProgramMode() bool {
	if r.Opcode != tmcl.ApplicationStatus || r.Type > tmcl.LastModeStatus {
		return false
	}
	mode := uint32(r.Answer.Result) >> programModeShift
	return int(mode) < len(programModes)
}

func appendProgramMode(b []byte, typ uint8, status int32) []byte {
	mayBeModeAlone := status > tmcl.ProgramIdle && status <= tmcl.ProgramReset // as older modules return it
	if mayBeModeAlone {
		b = append(b, programModes[status]...)
		return append(b, ", or idle at that address"...)
	}
	b = append(b, programModes[status>>programModeShift]...)
	if status&programWaits != 0 {
		b = append(b, " and waiting"...)
	}
	if typ == tmcl.MemoryPointerStatus {
		b = append(b, ", memory pointer"...)
	}
	b = append(b, " at "...)
	return text.AppendInt(b, int64(uint16(status)))
}

func appendVersion(b []byte, r *Row) []byte {
	var room [24]byte
	v, _ := versionOf(r, room[:0])
	if v.hasFirmware() {
		b = append(b, v.firmware...)
		b = append(b, ", "...)
	}
	if r.Answer.Form == decode.Version {
		return text.AppendQuoted(b, r.Answer.VersionText())
	}
	b = append(b, "module number "...)
	return text.AppendInt(b, int64(v.number))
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
		b = append(b, ' ')
		return text.AppendInt(b, int64(r.Result))
	}
	return m.appendResult(b, r)
}

// askedMotors returns the motors for which a request wants events. Old modules with one motor take its number.
func (m *module) askedMotors(value int32) uint32 {
	if m.model != nil && m.model.Motors == 1 {
		return tmcl.EventMotors(value)
	}
	return uint32(value)
}

// appendMotors appends "motor 1" or "motors 0, 2" for a bit mask.
func appendMotors(b []byte, mask uint32) []byte {
	if mask == 0 {
		return append(b, "motor mask 0"...)
	}
	b = append(b, "motor"...)
	if bits.OnesCount32(mask) > 1 {
		b = append(b, 's')
	}
	for ; mask != 0; mask &= mask - 1 {
		motor := bits.TrailingZeros32(mask)
		b = append(b, ' ')
		b = text.AppendInt(b, int64(motor))
		b = append(b, ',')
	}
	return b[:len(b)-len(",")]
}
