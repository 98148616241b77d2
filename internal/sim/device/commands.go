package device

import "strings"

// receive handles a request from the host.
func (m *Module) receive(r Request) Reply {
	switch {
	case m.inBootloader:
		return m.bootloader(r)
	case r.Opcode >= firstControlCommand:
		return m.control(r)
	case m.program.downloading:
		return m.program.store(r)
	}
	return m.execute(r)
}

// execute carries out a command from the host or from the stored program.
func (m *Module) execute(r Request) Reply {
	if m.lacks(r.Opcode) {
		return echo(r, InvalidCommand)
	}
	switch r.Opcode {
	case MVP:
		if r.Type == Coord {
			return echo(r, m.moveToCoordinate(r))
		}
		return m.axisCommand(r)
	case ROR, ROL, MST, RFS, SAP, GAP, STAP, RSAP:
		return m.axisCommand(r)
	case SCO, GCO, CCO:
		return m.coordinateCommand(r)
	case SGP, GGP, STGP, RSGP:
		return m.globalCommand(r)
	case SIO, GIO:
		return m.portCommand(r)
	case JA, WAIT, STOP:
		return echo(r, OK) // they do nothing outside a program
	}
	return echo(r, InvalidCommand)
}

func (m *Module) lacks(opcode int) bool {
	switch opcode {
	case STAP, RSAP:
		return m.Model.lacksSTAP
	case RFS, SCO, GCO, CCO:
		return m.Model.brushless
	}
	return false
}

func (m *Module) axisCommand(r Request) Reply {
	if r.Motor >= len(m.Axes) {
		return echo(r, InvalidValue)
	}
	a := m.Axes[r.Motor]
	switch r.Opcode {
	case ROR:
		return echo(r, a.rotateCommand(r.Value))
	case ROL:
		return echo(r, a.rotateCommand(-r.Value))
	case MST:
		return echo(r, a.rotateCommand(0))
	case MVP:
		return echo(r, a.moveCommand(r.Type, r.Value))
	case RFS:
		return a.homingCommand(r)
	}
	return a.parameterCommand(r)
}

func (m *Module) control(r Request) Reply {
	switch r.Opcode {
	case GetVersion:
		return m.version(r)
	case RequestEvent:
		for motor, a := range m.Axes {
			a.eventWanted = r.Value>>motor&1 != 0
			a.eventRepeats = r.Type == EveryMove
		}
	case FactoryReset:
		if r.Value == ResetKey {
			m.eraseSettings()
			m.Restart()
			m.readyAt = m.now + FactoryResetTime
			return Reply{}
		}
	case SoftwareReset:
		if r.Value == ResetKey {
			m.Restart()
		}
	case EnterBootloader:
		if r == BootRequest {
			m.inBootloader = true
			m.program.running = false
			return Reply{}
		}
	case EnterASCII: // the same commands follow, and their spelling is the bus's affair
	default:
		return m.programCommand(r)
	}
	return echo(r, OK)
}

func (m *Module) version(r Request) Reply {
	switch {
	case r.Type == AsNumber:
		return answer(m.Model.versionNumber)
	case r.Type != AsText:
		return echo(r, WrongType)
	case m.inBootloader:
		return Reply{Status: OK, Version: strings.Replace(m.Model.version, "V", "B", 1)}
	}
	return Reply{Status: OK, Version: m.Model.version}
}

// bootloader accepts any firmware, and keeps none.
func (m *Module) bootloader(r Request) Reply {
	switch {
	case r.Opcode == GetVersion:
		return m.version(r)
	case r.Opcode == BootStart:
		m.Restart()
		return Reply{}
	case r.Opcode >= BootErase && r.Opcode <= BootWriteLength:
		return echo(r, OK)
	}
	return echo(r, InvalidCommand)
}
