// Package role names what parameters are for, so that code can ask for "the
// actual position" on any model, and never tests a name or a number.
//
// Module files give each entry its role. docs/modules.md lists them.
package role

import "strings"

// Role is what a parameter or a port is for.
type Role uint8

// The roles.
const (
	None Role = iota

	TargetPosition
	ActualPosition
	TargetVelocity
	ActualVelocity
	PositionReached
	PositionTolerance
	RelativeBase
	GroupIndex
	Setpoint // any other value that drives the motor
	Counter  // any other position

	MaxVelocity
	MaxAcceleration
	MaxDeceleration
	RampMode
	RampDivisor
	PulseDivisor
	UnitMode
	Microsteps
	FullSteps

	MotorType
	RunCurrent
	StandbyCurrent
	ActualCurrent
	TargetTorque
	ActualTorque
	DriverEnable
	EnableInput
	Commutation
	CommutationType
	ClosedLoop
	ClosedLoopReady

	HomeSwitch
	RightSwitch
	LeftSwitch
	RightStopDisable
	LeftStopDisable
	RightStopEnable
	LeftStopEnable
	SwapSwitches
	VirtualStopRight
	VirtualStopLeft
	VirtualStopEnable
	HomingMode
	HomingSpeed
	LastReference // what the counter showed where the latest reference search ended

	Load
	StallVelocity
	StallThreshold
	EncoderPosition
	EncoderScale
	Calibration // measured on one module or its motor, and wrong for any other

	StopReason
	DriverFlags
	StatusFlags
	SupplyVoltage
	Temperature
	Measurement

	SerialAddress
	CANID
	SerialSecondaryAddress
	CANSecondaryID
	SerialHeartbeat
	CANHeartbeat
	HeartbeatMode
	TickTimer
	ProgramStatus
	StoreCoordinates
	EEPROMMagic
	ProgramProtection
	BoardIDs
	Option // a global that has no bearing on the link, the EEPROM's lock or a program
	Action // to write it is a command, such as to clear a flag

	// These are for single bits of a set of flags, and so is PositionReached.
	Stall
	Deviation
	Heat
	Overcurrent
	Overload
	Undervoltage
	Overvoltage
	SensorFault
	PowerUp

	// This is for a value of the commutation, with which nothing measures the motion.
	OpenLoop

	Count // how many there are
)

// nature says who changes a parameter.
type nature uint8

const (
	setting nature = iota // only the host, or a program
	state                 // the module too, as it works
	reading               // only the module
)

var roles = [Count]struct {
	name   string
	nature nature
}{
	TargetPosition:    {"target-position", state},
	ActualPosition:    {"actual-position", state},
	TargetVelocity:    {"target-velocity", state},
	ActualVelocity:    {"actual-velocity", reading},
	PositionReached:   {"position-reached", reading},
	PositionTolerance: {"position-tolerance", setting},
	RelativeBase:      {"relative-base", setting},
	GroupIndex:        {"group-index", setting},
	Setpoint:          {"setpoint", state},
	Counter:           {"counter", state},

	MaxVelocity:     {"max-velocity", setting},
	MaxAcceleration: {"max-acceleration", setting},
	MaxDeceleration: {"max-deceleration", setting},
	RampMode:        {"ramp-mode", state},
	RampDivisor:     {"ramp-divisor", setting},
	PulseDivisor:    {"pulse-divisor", setting},
	UnitMode:        {"unit-mode", setting},
	Microsteps:      {"microsteps", setting},
	FullSteps:       {"full-steps", setting},

	MotorType:       {"motor-type", setting},
	RunCurrent:      {"run-current", setting},
	StandbyCurrent:  {"standby-current", setting},
	ActualCurrent:   {"actual-current", reading},
	TargetTorque:    {"target-torque", state},
	ActualTorque:    {"actual-torque", reading},
	DriverEnable:    {"driver-enable", setting},
	Commutation:     {"commutation", setting},
	EnableInput:     {"enable-input", reading},
	CommutationType: {"commutation-type", setting},
	ClosedLoop:      {"closed-loop", setting},
	ClosedLoopReady: {"closed-loop-ready", reading},

	HomeSwitch:        {"home-switch", reading},
	RightSwitch:       {"right-switch", reading},
	LeftSwitch:        {"left-switch", reading},
	RightStopDisable:  {"right-stop-disable", setting},
	LeftStopDisable:   {"left-stop-disable", setting},
	RightStopEnable:   {"right-stop-enable", setting},
	LeftStopEnable:    {"left-stop-enable", setting},
	SwapSwitches:      {"swap-switches", setting},
	VirtualStopRight:  {"virtual-stop-right", setting},
	VirtualStopLeft:   {"virtual-stop-left", setting},
	VirtualStopEnable: {"virtual-stop-enable", setting},
	HomingMode:        {"homing-mode", setting},
	HomingSpeed:       {"homing-speed", setting},
	LastReference:     {"last-reference", reading},

	Load:            {"load", reading},
	StallVelocity:   {"stall-velocity", setting},
	StallThreshold:  {"stall-threshold", setting},
	EncoderPosition: {"encoder-position", state},
	EncoderScale:    {"encoder-scale", setting},
	Calibration:     {"calibration", setting},

	StopReason:    {"stop-reason", reading},
	DriverFlags:   {"driver-flags", reading},
	StatusFlags:   {"status-flags", state},
	SupplyVoltage: {"supply-voltage", reading},
	Temperature:   {"temperature", reading},
	Measurement:   {"measurement", reading},

	SerialAddress:          {"serial-address", setting},
	CANID:                  {"can-id", setting},
	SerialSecondaryAddress: {"serial-secondary-address", setting},
	CANSecondaryID:         {"can-secondary-id", setting},
	SerialHeartbeat:        {"serial-heartbeat", setting},
	CANHeartbeat:           {"can-heartbeat", setting},
	HeartbeatMode:          {"heartbeat-mode", setting},
	TickTimer:              {"tick-timer", state},
	ProgramStatus:          {"program-status", reading},
	StoreCoordinates:       {"store-coordinates", setting},
	EEPROMMagic:            {"eeprom-magic", setting},
	ProgramProtection:      {"program-protection", setting},
	BoardIDs:               {"board-ids", reading},
	Option:                 {"option", setting},
	Action:                 {"action", state},

	Stall:        {"stall", reading},
	Deviation:    {"deviation", reading},
	Heat:         {"heat", reading},
	Overcurrent:  {"overcurrent", reading},
	Overload:     {"overload", reading},
	Undervoltage: {"undervoltage", reading},
	Overvoltage:  {"overvoltage", reading},
	SensorFault:  {"sensor-fault", reading},
	PowerUp:      {"power-up", reading},

	OpenLoop: {"open-loop", setting},
}

// String returns the role as module files spell it, or "" for None.
func (r Role) String() string { return roles[r].name }

// ReadOnly reports whether no host can set a parameter with this role.
func ReadOnly(r Role) bool { return roles[r].nature == reading }

// ChangesByItself reports whether the module changes the parameter as it works.
func ChangesByItself(r Role) bool { return roles[r].nature != setting }

// Acts reports whether a write changes a module's state, such as a target or a position, and no setting.
func Acts(r Role) bool { return roles[r].nature == state }

// StartsControl reports whether a setting puts the motor under a regulator,
// which may turn it to find the encoder's offset.
func StartsControl(r Role) bool { return r == Commutation || r == CommutationType || r == ClosedLoop }

// Names returns the names of all roles.
func Names() []string {
	var names []string
	for _, r := range roles[None+1:] {
		names = append(names, r.name)
	}
	return names
}

// Parse returns the role with this name, or None.
func Parse(name string) Role {
	for r := range Count {
		if r.String() == name {
			return r
		}
	}
	return None
}

// Addresses returns the roles of the settings that place a module on a CAN or a serial bus.
func Addresses(can bool) (primary, secondary Role) {
	if can {
		return CANID, CANSecondaryID
	}
	return SerialAddress, SerialSecondaryAddress
}

// Words returns the role as a sentence spells it, such as "max velocity".
func Words(r Role) string { return strings.ReplaceAll(r.String(), "-", " ") }
