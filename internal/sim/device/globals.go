package device

import "time"

// The banks of global parameters.
const (
	SettingsBank  = 0
	VariablesBank = 2
)

// The global parameters of SettingsBank that have an effect.
const (
	eepromMagic      = 64
	SerialAddress    = 66
	SerialHeartbeat  = 68
	CANHost          = 70
	CANAddress       = 71
	EEPROMLock       = 73
	SerialHost       = 76
	AutoStart        = 77
	CANHeartbeat     = 82
	CANSecondary     = 83
	StoreCoordinates = 84
	SerialSecondary  = 87
	ProgramRunning   = 128
	DownloadMode     = 129
	programCounter   = 130
	TickTimer        = 132
	SuppressReply    = 255
)

// The values that EEPROMLock takes.
const (
	LockKey   = 1234
	UnlockKey = 4321
)

const (
	mostCANID         = 2047
	storableVariables = 56
)

// globals is bank 0 of every model. Its settings are stored whenever they are set.
var globals = newTable(append(kept(65, 67, 69, 75, 81, 85),
	setting(eepromMagic, inert, 0, 255, 0),
	setting(SerialAddress, inert, 1, 255, 1),
	setting(SerialHeartbeat, inert, 0, 65535, 0),
	setting(CANHost, inert, 0, mostCANID, 2),
	setting(CANAddress, inert, 0, mostCANID, 1),
	setting(EEPROMLock, inert, LockKey, UnlockKey, 0),
	setting(SerialHost, inert, 0, 255, 2),
	setting(AutoStart, inert, 0, 1, 0),
	setting(CANHeartbeat, inert, 0, 65535, 0),
	setting(CANSecondary, inert, 0, mostCANID, 0),
	setting(StoreCoordinates, inert, 0, 1, 0),
	setting(SerialSecondary, inert, 0, 255, 0),
	reading(ProgramRunning, inert),
	reading(DownloadMode, inert),
	reading(programCounter, inert),
	state(TickTimer, inert, 0, most),
	state(SuppressReply, inert, 0, 1),
))

func (m *Module) globalCommand(r Request) Reply {
	switch {
	case r.Motor == VariablesBank:
		return m.variableCommand(r)
	case r.Motor != SettingsBank:
		return echo(r, InvalidValue)
	case globals[r.Type].access == absent:
		return echo(r, WrongType)
	case r.Opcode == GGP:
		return answer(m.Global(r.Type))
	case r.Opcode == SGP:
		return echo(r, m.setGlobal(r.Type, r.Value))
	}
	return echo(r, m.transfer(&m.globals, r, globals[r.Type].access == storable))
}

func (m *Module) variableCommand(r Request) Reply {
	switch r.Opcode {
	case GGP:
		return answer(m.variables.ram[r.Type])
	case SGP:
		m.variables.ram[r.Type] = r.Value
		return echo(r, OK)
	}
	return echo(r, m.transfer(&m.variables, r, r.Type < storableVariables))
}

// transfer copies a parameter to or from the EEPROM, and returns the status.
func (m *Module) transfer(memory *memory, r Request, storable bool) int {
	switch {
	case !storable:
		return WrongType
	case r.Opcode == RSAP || r.Opcode == RSGP:
		memory.ram[r.Type] = memory.eeprom[r.Type]
	case m.globals.ram[EEPROMLock] != 0:
		return Locked
	default:
		memory.eeprom[r.Type] = memory.ram[r.Type]
	}
	return OK
}

// Global returns a global parameter of SettingsBank.
func (m *Module) Global(number int) int {
	switch number {
	case ProgramRunning:
		return bit(m.program.running)
	case DownloadMode:
		return bit(m.program.downloading)
	case programCounter:
		return m.program.counter
	case TickTimer:
		return int((m.now - m.timerZero).Milliseconds() & most)
	}
	return m.globals.ram[number]
}

func (m *Module) setGlobal(number, value int) (status int) {
	p := &globals[number]
	if status := p.refusal(value); status != OK {
		return status
	}
	switch number {
	case TickTimer:
		m.timerZero = m.now - time.Duration(value)*time.Millisecond
	case EEPROMLock:
		if value != LockKey && value != UnlockKey {
			return InvalidValue
		}
		value = bit(value == LockKey)
	}
	m.globals.ram[number] = value
	if p.access == storable {
		m.globals.eeprom[number] = value
	}
	return OK
}
