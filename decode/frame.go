package decode

import (
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
	"github.com/tmclsniff/tmclsniff/pcap"
)

// Kind says what a frame is.
type Kind uint8

// The kinds of frame.
const (
	Noise   Kind = iota // bytes that belong to no frame
	Request             // from the host
	Reply               // from a module
	Event               // a module's unasked "position reached"
	Echo                // a request heard a second time
	Damaged             // meant as a frame, but broken
	Foreign             // a CAN frame that is not TMCL
	Error               // a CAN error frame
	Gap                 // the capture lost data
)

var kindNames = [...]string{"noise", "request", "reply", "event", "echo", "damaged", "foreign", "error", "gap"}

// String returns the kind as rows spell it.
func (k Kind) String() string { return kindNames[k] }

// Form is a frame's layout.
type Form uint8

// The layouts. All but the first two are special replies.
const (
	Binary   Form = iota // the usual fields
	ASCII                // a line of ASCII mode
	Version              // command 136's text, with no status or checksum
	Program              // command 134's stored instruction
	Position             // an evaluation board's reply with data in the status byte
)

var formNames = [...]string{"", "ascii", "version", "program", "position"}

// String returns the name that recordings use, or "" for Binary.
func (f Form) String() string { return formNames[f] }

func (f Form) isSpecial() bool { return f > ASCII }

// Outcome says what became of a request.
type Outcome uint8

// The outcomes.
const (
	Unknown    Outcome = iota // the capture ended, lost data or cannot hear replies
	Answered                  // see Frame.Reply
	Unanswered                // nothing came within the reply timeout
	Excused                   // nothing came, and the protocol allows that
	Garbled                   // a damaged reply came
)

var outcomeNames = [...]string{"not heard", "answered", "no reply", "none due", "damaged"}

// String says for people what came of the reply.
func (o Outcome) String() string { return outcomeNames[o] }

// Pairing says how a reply relates to the request in Frame.Answers.
type Pairing uint8

// The pairings.
const (
	Unpaired  Pairing = iota
	Joined            // it is that request's Reply
	Late              // it came after the request had been passed on
	Extra             // the request had a reply already
	OfDamaged         // the request was damaged
)

// None stands for an address that is not known.
const None = -1

// Frame is a request, a reply, or any other run of input.
type Frame struct {
	// Small fields stand together, so that a frame fits four cache lines.

	N         int64 // from 1
	Bus       *capture.Bus
	Time      capture.Time // when the frame ended
	Raw       []byte       // on CAN, the data
	CAN       capture.CANHeader
	Direction capture.Direction
	Kind      Kind
	Form      Form
	Edge      bool // the capture began, ended or has a gap within this noise or damage

	// Meant is Request or Reply in a Damaged frame. The fields below then hold
	// its likely reading, which is a guess.
	Meant   Kind
	Address int // the module's address or CAN ID, or None
	Host    int // where a reply went, or None

	// Instruction is the request. A paired reply repeats it; any other reply
	// has the opcode at most.
	Instruction
	HasOpcode, HasOperands bool
	Stored                 bool // the request went into a program and was not run

	Status               Status
	HasStatus, HasResult bool
	Result               int32

	Outcome Outcome // of a request
	Pairing Pairing // of a reply

	// In a request:
	Reply  *Frame        // if Answered
	Waited time.Duration // how long the host waited, if it went on before the reply
	// Pause is the longest time between its bytes, if they are spread out so far
	// that a module may drop them. Otherwise it is 0.
	Pause time.Duration

	// In a reply:
	Answers int64         // the request's N, or 0
	Asked   int           // the address in that request, which a USB module ignores
	Latency time.Duration // 0 if unknown or too short for the input's times

	LineErrors int           // framing and parity errors since the frame before
	Lost       int64         // in a Gap, how much, or 0 if unknown
	Cause      capture.Cause // in a Gap, why it is there
	Reason     string        // in a Gap, the same in words, for people
	Record     *pcap.Record

	tracking
}

// VersionText returns the characters of a reply whose Form is Version.
func (f *Frame) VersionText() []byte { return f.payload() }

// ProgramWord returns the instruction in a reply whose Form is Program.
func (f *Frame) ProgramWord() Instruction { return f.payload().instruction() }

// payload returns a binary frame without its first address, as CAN sends it.
func (f *Frame) payload() payload {
	if f.Bus.CAN {
		return f.Raw
	}
	return payloadOf(f.Raw)
}

// Refused reports whether this reply, or the reply to this request, has an
// error status. One that only says that RAMDebug has no more to read is none.
func (f *Frame) Refused() bool {
	if f.Reply != nil {
		f = f.Reply
	}
	return f.HasStatus && f.Status.Refused() && !f.meansNoMore()
}

// meansNoMore reports whether a reply is how a host learns that there is no
// further sample, channel or fact, or not yet.
func (f *Frame) meansNoMore() bool {
	const readSample, readInfo, readChannelType, readChannelAddress = 9, 10, 11, 12
	if f.Status != limitExceeded || f.Opcode != tmcl.RAMDebug || !f.HasOperands {
		return false
	}
	switch f.Type {
	case readSample, readInfo, readChannelType, readChannelAddress, bulkRead:
		return true
	}
	return false
}

// IsProbe reports whether the request is the nine zeros that some hosts send
// to bring a module back into step.
func (f *Frame) IsProbe() bool {
	isBlank := f.HasOperands && f.Form == Binary && f.Instruction == Instruction{}
	return isBlank && (f.Address == 0 || f.Asked == 0)
}

// Restarts reports whether the request makes the module restart.
func (f *Frame) Restarts() bool {
	// These commands do nothing without their keys.
	const (
		resetKey  = 1234
		bootType  = 0x81
		bootMotor = 0x92
		bootValue = 0xA3B4C5D6
	)
	if !f.HasOperands {
		return false
	}
	switch f.Opcode {
	case FactoryReset, SoftwareReset:
		return f.Value == resetKey
	case EnterBootloader:
		return f.Type == bootType && f.Motor == bootMotor && uint32(f.Value) == bootValue
	}
	return f.Opcode == StartFirmware
}
