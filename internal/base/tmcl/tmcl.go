// Package tmcl names the numbers of the protocol that several stages need.
// Each is written only here: package decode gives those that it exports their types.
package tmcl

// Opcodes.
const (
	SIO    = 14
	SAPX   = 16
	GAPX   = 17
	AAPX   = 18
	WAIT   = 27
	CCO    = 32 // capture the actual position as a coordinate
	AAP    = 34 // copy the accumulator to an axis parameter
	AGP    = 35 // copy the accumulator to a global parameter
	ACO    = 39 // copy the accumulator to a coordinate
	CALCVV = 40 // the first of those that calculate with user variables
	CALCV  = 45 // and the last
	MVPA   = 46 // move as the accumulator says
	MVPXA  = 47
	DJNZ   = 49
	ROLA   = 50
	RORA   = 51
	ROLXA  = 52
	RORXA  = 53
	MSTX   = 54
	SIV    = 55
	AIV    = 57

	FirstUserFunction = 64
	LastUserFunction  = 71

	StepApplication   = 130
	ApplicationStatus = 135
	GetVersion        = 136
	WriteController   = 146
	WriteDriver       = 147
	ReadController    = 148
	ReadDriver        = 149
	GetInfo           = 157

	BootErase       = 200 // the first of the bootloader's own
	BootWriteWord   = 201
	BootWritePage   = 202
	BootGetChecksum = 203
	BootGetInfo     = 206
	BootStore       = 208 // and the last
)

// The settings that modules come with.
const (
	FactoryAddress = 1
	FactoryHost    = 2 // the reply address, and the CAN ID of replies
	FactoryBaud    = 9600
)

// MostMotors is how many motors the largest model has.
const MostMotors = 6

// The statuses that the readers of files need. Later stages use those of package decode.
const (
	StatusNotAvailable = 6 // the last of the usual errors
	StatusOK           = 100
	StatusStored       = 101
	StatusDelayed      = 128
)

// The types of BootStore.
const (
	BootLength = iota
	BootChecksum
)

// The type of BootGetInfo that asks where the firmware begins.
const BootMemoryStart = 1

// WordIndex returns the place in the page that BootWriteWord fills.
func WordIndex(typ, motor uint8) uint16 { return uint16(motor)<<8 | uint16(typ) }

// The types of CALC and its relatives that are no arithmetic on two operands.
const (
	CalcNot = 8 + iota
	CalcLoad
	CalcSwap
	CalcCompare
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

// The types of command 135 that give the program's mode and an address: first
// the memory pointer, then the program counter. Those after them give registers.
const (
	MemoryPointerStatus = 0
	LastModeStatus      = 1
)

// The type of command 157 that asks for the module's number.
const InfoModuleNumber = 0

// The types of command 136. The reply in text breaks the layout of a frame.
const (
	TextVersion = iota
	BinaryVersion
)

// EEPROMMotor as the motor of SCO or GCO copies a coordinate of all motors to
// or from the EEPROM. AllCoordinates as the type copies every coordinate.
const (
	EEPROMMotor    = 255
	AllCoordinates = 0
)

// The coordinates that have a cell in the EEPROM. Coordinate 0 has none.
const (
	FirstStoredCoordinate = 1
	LastStoredCoordinate  = 20
)

// The banks of SIO and GIO.
const (
	DigitalInputs = iota
	AnalogInputs
	DigitalOutputs
)

// AllPorts as the type of SIO or GIO stands for a whole digital bank, with a bit for each port.
const AllPorts = 255

// AllInterrupts as the type of EI or DI switches the handling of interrupts as a whole.
const AllInterrupts = 255

// WideMotor returns the motor byte for an axis parameter. Its high four bits
// hold those of a number above 255.
func WideMotor(number uint16, axis uint8) uint8 { return uint8(number>>8)<<4 | axis }

// ModuleSettings is the bank of global parameters that holds the address and the bit rates.
const ModuleSettings = 0

// UserVariables is the bank of global parameters that holds them.
const UserVariables = 2

// FromAccumulator as the value of WAIT, or of SIO for AllPorts, stands for the accumulator.
const FromAccumulator = -1

// OutputsAccumulator reports whether SIO with these operands copies the accumulator to the outputs.
func OutputsAccumulator(port, bank uint8, value int32) bool {
	return port == AllPorts && bank == DigitalOutputs && value == FromAccumulator
}

// The states of a stored program, as command 135 and global parameter 128 give them.
const (
	ProgramIdle = iota
	ProgramRunning
	ProgramStepping
	ProgramReset
)

// FirstControlCommand is the first of those that control the module itself, not its motors.
const FirstControlCommand = 128

// EventMotors returns the motors that a position-reached event is about, a bit for each. Old
// modules with one motor send its number, 0, where others send such a mask.
func EventMotors(value int32) uint32 { return max(uint32(value), 1) }

// TakesAccumulator reports whether a request's value is in the accumulator, and not on the wire.
func TakesAccumulator(opcode, typ, motor uint8, value int32) bool {
	switch opcode {
	case AAP, AAPX, AGP, ACO, AIV, MVPA, MVPXA, ROLA, RORA, ROLXA, RORXA:
		return true
	}
	return opcode == SIO && OutputsAccumulator(typ, motor, value)
}

// TakesAxisFromX reports whether a command's axis is in the X register, and not on the wire.
func TakesAxisFromX(opcode uint8) bool {
	switch opcode {
	case SAPX, GAPX, AAPX, MVPXA, ROLXA, RORXA, MSTX:
		return true
	}
	return false
}
