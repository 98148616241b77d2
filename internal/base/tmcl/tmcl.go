// Package tmcl names the numbers of the protocol that several stages need and
// that package decode does not export.
package tmcl

// Opcodes.
const (
	SAPX  = 16
	AAPX  = 18
	WAIT  = 27
	CCO   = 32 // capture the actual position as a coordinate
	AAP   = 34 // copy the accumulator to an axis parameter
	AGP   = 35 // copy the accumulator to a global parameter
	ACO   = 39 // copy the accumulator to a coordinate
	MVPA  = 46 // move as the accumulator says
	MVPXA = 47
	ROLA  = 50
	RORA  = 51
	ROLXA = 52
	RORXA = 53
	MSTX  = 54

	FirstUserFunction = 64
	LastUserFunction  = 71

	StepApplication   = 130
	ApplicationStatus = 135
	WriteController   = 146
	WriteDriver       = 147
	ReadController    = 148
	ReadDriver        = 149
	GetInfo           = 157
	BootErase         = 200
	BootWritePage     = 202
)

// The types of MVP.
const (
	MoveAbsolute = iota
	MoveRelative
	MoveToCoordinate
)

// The motor byte of a move to a coordinate is a set of motors if it has one of these flags.
const (
	Interpolated = 0x40
	Together     = 0x80
	MotorMask    = 0x3f
)

// The types of RFS.
const (
	HomingStart = iota
	HomingStop
	HomingStatus
)

// The type of WAIT that waits for a time, not for a motor.
const WaitTicks = 0

// The last type of command 135 that gives the program's mode and an address.
// Those after it give registers.
const LastModeStatus = 1

// The type of command 157 that asks for the module's number.
const InfoModuleNumber = 0

// The type of command 136 that asks for a number, not for text.
const BinaryVersion = 1

// EEPROMMotor as the motor of SCO or GCO copies a coordinate of all motors to
// or from the EEPROM. AllCoordinates as the type copies every coordinate.
const (
	EEPROMMotor    = 255
	AllCoordinates = 0
)

// FromAccumulator as the value of SIO stands for the accumulator.
const FromAccumulator = -1

// The states of a stored program, as command 135 and global parameter 128 give them.
const (
	ProgramIdle = iota
	ProgramRunning
	ProgramStepping
	ProgramReset
)

// FirstControlCommand is the first of those that control the module itself, not its motors.
const FirstControlCommand = 128
