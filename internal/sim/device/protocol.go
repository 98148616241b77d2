// Package device simulates TMCL modules with their motors, switches and supply.
//
// It is the truth against which the analyzer is tested, so it follows the
// firmware manuals and shares no code or data with the analyzer.
//
//	m := device.New(device.TMCM3351, 1)
//	m.Axes[0].HardStopRight = 20000
//	m.Do(0, device.Request{Opcode: device.MVP, Type: device.Abs, Value: 90000})
//	m.Advance(5 * time.Second) // Position is now 90000, but Shaft is 20000
//
// A ramp has one or two stages. Settings for its start and end speeds, for jerk,
// for the polarity of switches and for the chopper are kept, but change nothing.
// There is no torque mode, I²t monitor or motor group.
package device

import "time"

// The commands that may be sent directly or stored in a program.
const (
	ROR  = 1
	ROL  = 2
	MST  = 3
	MVP  = 4
	SAP  = 5
	GAP  = 6
	STAP = 7
	RSAP = 8
	SGP  = 9
	GGP  = 10
	STGP = 11
	RSGP = 12
	RFS  = 13
	SIO  = 14
	GIO  = 15
	JA   = 22
	WAIT = 27
	STOP = 28
	SCO  = 30
	GCO  = 31
	CCO  = 32
)

// The control commands, which are never stored.
const (
	StopProgram     = 128
	RunProgram      = 129
	ResetProgram    = 131
	EnterDownload   = 132
	ExitDownload    = 133
	ReadProgram     = 134
	ProgramStatus   = 135
	GetVersion      = 136
	FactoryReset    = 137
	RequestEvent    = 138
	EnterASCII      = 139
	EnterBootloader = 242
	SoftwareReset   = 255

	firstControlCommand = StopProgram
)

// The commands of the bootloader.
const (
	BootErase       = 200
	BootWriteBuffer = 201
	BootWritePage   = 202
	BootStart       = 205
	BootInfo        = 206
	BootWriteLength = 208
)

// The types of MVP.
const (
	Abs = iota
	Rel
	Coord
)

// With MVP COORD, these bits turn the motor number into a mask of motors.
const (
	Interpolated  = 0x40
	SeveralMotors = 0x80
)

// The types of RFS.
const (
	Start = iota
	Stop
	Status
)

// The types of WAIT.
const (
	WaitTicks = iota
	WaitPosition
	WaitHomeSwitch
	WaitLimitSwitch
	WaitHoming
)

// The types of RequestEvent.
const (
	NextMove = iota
	EveryMove
)

// The types of RunProgram.
const (
	FromCounter = iota
	FromAddress
)

// The types of GetVersion.
const (
	AsText = iota
	AsNumber
)

// The statuses of a reply.
const (
	WrongChecksum  = 1
	InvalidCommand = 2
	WrongType      = 3
	InvalidValue   = 4
	Locked         = 5
	NotAvailable   = 6
	OK             = 100
	Stored         = 101
	Reached        = 128
)

// ResetKey is the value without which the two resets do nothing.
const ResetKey = 1234

// BootRequest is the one form of EnterBootloader that a module obeys.
var BootRequest = Request{EnterBootloader, 0x81, 0x92, 0xa3b4c5d6 - 1<<32}

// Request is a command without its address.
type Request struct{ Opcode, Type, Motor, Value int }

// Reply is what a module answers. The zero Reply is silence.
type Reply struct {
	Host, Address int
	Status, Value int
	// Two replies have another layout, with no status or value on the wire.
	Version     string
	Instruction *Request
}

// Silent reports whether the module sends nothing.
func (r Reply) Silent() bool { return r.Status == 0 }

// Event says, unasked, that the motors in the mask have reached their targets.
type Event struct {
	At   time.Duration
	Mask int
}

func answer(value int) Reply { return Reply{Status: OK, Value: value} }

// echo gives the request's value back, as modules do when they have none to report.
func echo(r Request, status int) Reply { return Reply{Status: status, Value: r.Value} }

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}
