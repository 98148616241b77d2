package device

import "math"

// Role is what an axis parameter is for, whatever its number on a model.
type Role int

// The roles that hosts and tests look up with Model.Number.
const (
	inert Role = iota // kept, but without effect

	TargetPosition
	ActualPosition
	TargetSpeed
	ActualSpeed
	PositionReached
	MaxSpeed
	Acceleration
	Deceleration
	RunCurrent
	StandbyCurrent
	ActualCurrent
	LoadValue
	StallSpeed
	EncoderPosition
	MaxDeviation
	StopReason
	DriverFlags
	StatusFlags
	SupplyVoltage
	Commutation
	LeftSwitchState
	RightSwitchState
	LeftStopOn
	RightStopOn
	StallLevel
	SearchSpeed
	SwitchSpeed
	LastReference
	PulseDivisor
	RampDivisor
	Microsteps
	ChangeSpeed
	LowAcceleration
	LowDeceleration

	rampMode
	rampEnabled
	stepsPerTurn
	relativeTo
	reachedDistance
	reachedSpeed
	homeSwitch
	rightStopOff
	leftStopOff
	softStop
	stopDeceleration
	virtualLeft
	virtualRight
	virtualStops
	currentScale
	chopperOffTime
	mixedDecay
	closedLoop
	closedLoopReady
	homingMode
	switchDistance

	roleCount
)

type access int

const (
	absent   access = iota
	readOnly        // worked out when it is read
	volatile        // written, but never stored
	storable
)

// parameter is one row of a manual's table.
type parameter struct {
	number    int
	role      Role
	access    access
	low, high int
	initial   int
}

func reading(number int, role Role) parameter {
	return parameter{number: number, role: role, access: readOnly}
}

func state(number int, role Role, low, high int) parameter {
	return parameter{number: number, role: role, access: volatile, low: low, high: high}
}

func setting(number int, role Role, low, high, initial int) parameter {
	return parameter{number: number, role: role, access: storable, low: low, high: high, initial: initial}
}

// kept returns settings that take any value and change nothing.
func kept(numbers ...int) []parameter {
	var rows []parameter
	for _, number := range numbers {
		rows = append(rows, setting(number, inert, math.MinInt32, math.MaxInt32, 0))
	}
	return rows
}

// refusal returns the status with which a write of this value fails, or OK.
func (p *parameter) refusal(value int) int {
	switch {
	case p.access < volatile:
		return WrongType
	case value < p.low || value > p.high:
		return InvalidValue
	}
	return OK
}

// table holds parameters by their numbers.
type table [256]parameter

func newTable(rows []parameter) *table {
	var t table
	for _, p := range rows {
		t[p.number] = p
	}
	return &t
}

// values holds one value for each parameter number.
type values [256]int

func (t *table) defaults() (v values) {
	for number := range t {
		v[number] = t[number].initial
	}
	return v
}

type speedUnit int

const (
	pulsesPerSecond speedUnit = iota
	dividedClock
	turnsPerMinute
)

// family is what the models with the same parameter numbers have in common.
type family struct {
	unit         speedUnit
	positionBits int
	// brushless motors are regulated, so their counter follows the shaft.
	brushless bool
	// classic modules count load upwards, home at fractions of their top speed,
	// always store coordinates and cannot read their supply.
	classic    bool
	parameters []parameter
}

// Model is a kind of module.
type Model struct {
	Name   string
	Motors int

	family
	version       string
	versionNumber int
	lacksSTAP     bool
	// downloadsAtRest models refuse a download in motion, and cut the driver during one.
	downloadsAtRest bool
	// switchesAreInputs models show their limit switches only to GIO.
	switchesAreInputs bool
	eepromMagic       int

	byNumber *table
	byRole   [roleCount]*parameter
}

// newModel indexes the parameters of a model's family, and those that it adds.
func newModel(m Model, extra ...parameter) *Model {
	m.byNumber = newTable(m.parameters)
	for _, p := range extra {
		m.byNumber[p.number] = p
	}
	for number := range m.byNumber {
		p := &m.byNumber[number]
		if p.role != inert {
			m.byRole[p.role] = p
		}
	}
	return &m
}

// Has reports whether the model has a parameter in this role.
func (m *Model) Has(role Role) bool { return m.byRole[role] != nil }

// Number returns the number of the parameter in a role, which the model must have.
func (m *Model) Number(role Role) int { return m.byRole[role].number }

// wrap brings a position or a distance into the range of the position counter.
func (m *Model) wrap(counts float64) float64 {
	span := float64(int64(1) << m.positionBits)
	return counts - span*math.Floor(counts/span+0.5)
}

// count returns a position as the counter shows it.
func (m *Model) count(position float64) int { return int(m.wrap(math.Round(position))) }

// Brushless reports whether the motor is regulated, and not a stepper.
func (m *Model) Brushless() bool { return m.brushless }

// Classic reports whether the model is of the oldest family.
func (m *Model) Classic() bool { return m.classic }

// Clamp returns the nearest value that the parameter in a role takes.
func (m *Model) Clamp(role Role, value int) int {
	return max(m.byRole[role].low, min(value, m.byRole[role].high))
}
