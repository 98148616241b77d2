package device

import (
	"cmp"
	"slices"
	"time"
)

// How long a module is usually deaf after a restart.
const (
	BootTime         = 300 * time.Millisecond
	FactoryResetTime = 5 * time.Second
)

// Supply voltages, in volts.
const (
	NominalSupply = 24.0
	MotorSupply   = 9.0 // below this nothing moves
	LogicSupply   = 5.0 // below this the module is off, and it restarts afterwards
)

// Module is one simulated module. Its exported fields, and those of its axes,
// may be changed at any time. They count from the time of the last call.
type Module struct {
	Model *Model
	Axes  []*Axis
	// CAN says which of its two sets of addresses the module goes by.
	CAN    bool
	Supply float64 // volts
	// Disabled pulls the enable input, which turns every driver off.
	Disabled bool
	// BootTime is how long it is deaf after a restart.
	BootTime time.Duration

	now          time.Duration
	readyAt      time.Duration // the end of the last restart
	timerZero    time.Duration
	lastHeard    time.Duration
	unpowered    bool
	inBootloader bool
	restarts     int

	globals, variables memory
	outputs            [outputCount]int
	program            program
	events             []Event
}

// memory holds parameters as they are now, and as a restart would find them.
type memory struct{ ram, eeprom values }

// New returns a module with factory settings, apart from its address. At time 0
// it has been on for an hour, so that a restart shows in its tick timer.
func New(model *Model, address int) *Module {
	m := &Module{Model: model, Supply: NominalSupply, BootTime: BootTime, timerZero: -time.Hour}
	m.program.memory = map[int]Request{}
	for motor := range model.Motors {
		m.Axes = append(m.Axes, newAxis(m, motor))
	}
	m.eraseSettings()
	m.globals.eeprom[SerialAddress] = address
	m.globals.eeprom[CANAddress] = address
	m.loadSettings()
	return m
}

// Do lets time pass until at, and then carries a request out. The caller
// decides with Hears whether the request is meant for this module.
func (m *Module) Do(at time.Duration, r Request) Reply {
	m.Advance(at)
	if m.unpowered || m.now < m.readyAt {
		return Reply{}
	}
	m.lastHeard = m.now
	// A reply bears the addresses from before the request, which may change them.
	host, address := m.Host(), m.Address()
	reply := m.receive(r.onTheWire())
	if m.suppresses(r.Opcode) {
		return Reply{}
	}
	reply.Host, reply.Address = host, address
	return reply
}

// Configure carries a request out at once, as if from another interface.
func (m *Module) Configure(opcode, typ, motor, value int) Reply {
	return m.Do(m.now, Request{opcode, typ, motor, value})
}

// onTheWire cuts each field down to the bytes that a frame has for it.
func (r Request) onTheWire() Request {
	return Request{int(byte(r.Opcode)), int(byte(r.Type)), int(byte(r.Motor)), int(int32(r.Value))}
}

func (m *Module) suppresses(opcode int) bool {
	isRead := opcode == GAP || opcode == GGP || opcode == GIO
	return m.globals.ram[SuppressReply] != 0 && !isRead
}

// Advance lets time pass until to. Time never runs backwards.
func (m *Module) Advance(to time.Duration) {
	m.watchSupply()
	for {
		m.watchHeartbeat()
		m.runProgram()
		next := max(m.now, min(to, m.heartbeatDeadline(), m.program.nextStep()))
		for _, a := range m.Axes {
			a.run(m.now, next)
		}
		m.now = next
		if m.now >= to {
			return
		}
	}
}

// Events returns the events that have come about since the last call, oldest first.
func (m *Module) Events() []Event {
	events := m.events
	m.events = nil
	slices.SortStableFunc(events, func(a, b Event) int { return cmp.Compare(a.At, b.At) })
	return events
}

func (m *Module) watchSupply() {
	wasUnpowered := m.unpowered
	m.unpowered = m.Supply < LogicSupply
	switch {
	case m.unpowered:
		m.program.running = false
	case wasUnpowered:
		m.Restart()
	}
}

// never is later than any simulation runs.
const never = time.Duration(1 << 62)

// heartbeatDeadline returns when the host's silence stops the motors.
func (m *Module) heartbeatDeadline() time.Duration {
	limit := time.Duration(m.ownGlobal(SerialHeartbeat, CANHeartbeat)) * time.Millisecond
	if limit == 0 {
		return never
	}
	return m.lastHeard + limit
}

func (m *Module) watchHeartbeat() {
	if m.now < m.heartbeatDeadline() {
		return
	}
	m.lastHeard = never // it stops them once for each silence
	for _, a := range m.Axes {
		a.rotate(0)
	}
}

// Restart is a power cycle. The motors stop dead, the counters return to 0, and
// what was not stored is lost.
func (m *Module) Restart() {
	magic := m.Model.eepromMagic
	if magic != 0 && m.globals.eeprom[eepromMagic] != magic {
		m.eraseSettings()
	}
	m.restarts++
	m.timerZero = m.now
	m.readyAt = m.now + m.BootTime
	m.inBootloader = false
	m.outputs = [outputCount]int{}
	m.loadSettings()
	m.program.reset()
	m.program.running = m.globals.ram[AutoStart] != 0
	m.program.due = m.readyAt
}

// eraseSettings puts the factory settings into the EEPROM.
func (m *Module) eraseSettings() {
	m.globals.eeprom = globals.defaults()
	m.globals.eeprom[eepromMagic] = m.Model.eepromMagic
	m.variables.eeprom = values{}
	for _, a := range m.Axes {
		a.settings.eeprom = m.Model.byNumber.defaults()
		a.coordinates.eeprom = values{}
	}
}

func (m *Module) loadSettings() {
	m.globals.ram = m.globals.eeprom
	m.variables.ram = m.variables.eeprom
	for _, a := range m.Axes {
		a.powerUp()
	}
}

// Restarts returns how often the module has restarted, asked or not.
func (m *Module) Restarts() int { return m.restarts }

// Address returns the address that the module answers to.
func (m *Module) Address() int { return m.ownGlobal(SerialAddress, CANAddress) }

// Host returns the address that the module sends its replies to.
func (m *Module) Host() int { return m.ownGlobal(SerialHost, CANHost) }

// Hears reports whether the module obeys requests to this address.
func (m *Module) Hears(address int) bool {
	secondary := m.ownGlobal(SerialSecondary, CANSecondary)
	return address == m.Address() || secondary != 0 && address == secondary
}

// ownGlobal returns whichever of two global parameters applies on the module's bus.
func (m *Module) ownGlobal(serial, can int) int {
	if m.CAN {
		return m.globals.ram[can]
	}
	return m.globals.ram[serial]
}
