package hosts

import "github.com/tmclsniff/tmclsniff/internal/sim/device"

// Reading is something that a host reads, however its model spells that.
type Reading int

// The readings.
const (
	NoReading Reading = iota
	Position
	Speed
	Reached
	Encoder
	RightSwitch
	LeftSwitch
	StopReason
	Flags
	Current
	Reference // the count before the latest homing
	Supply
	Timer
	Searching // RFS STATUS
	Running   // the stored program
	Event     // it comes unasked
)

var roles = map[Reading][]device.Role{
	Position:    {device.ActualPosition},
	Speed:       {device.ActualSpeed},
	Reached:     {device.PositionReached, device.StatusFlags},
	Encoder:     {device.EncoderPosition},
	RightSwitch: {device.RightSwitchState},
	LeftSwitch:  {device.LeftSwitchState},
	StopReason:  {device.StopReason},
	Flags:       {device.DriverFlags, device.StatusFlags},
	Current:     {device.ActualCurrent},
	Reference:   {device.LastReference},
	Supply:      {device.SupplyVoltage},
}

// request returns the request for a reading, if the axis's model has it.
func (a *axis) request(reading Reading) (device.Request, bool) {
	for _, role := range roles[reading] {
		if a.model.Has(role) {
			return a.command(device.GAP, a.model.Number(role), 0), true
		}
	}
	switch reading {
	case Supply:
		return device.Request{Opcode: device.GIO, Type: device.SupplyInput, Motor: device.AnalogBank}, !a.model.Brushless() && !a.model.Classic()
	case Timer:
		return device.Request{Opcode: device.GGP, Type: device.TickTimer}, true
	case Running:
		return device.Request{Opcode: device.GGP, Type: device.ProgramRunning}, true
	case Searching:
		return a.command(device.RFS, device.Status, 0), true
	}
	return device.Request{}, false
}

// isOver reports whether a value that was read tells the host that its move is over.
func (a *axis) isOver(reading Reading, value int) bool {
	switch {
	case reading == Position:
		return max(value-a.Target(), a.Target()-value) <= int(a.Jitter)
	case reading == Reached && a.model.Has(device.PositionReached):
		return value != 0
	case reading == Reached:
		return value&device.PositionEnd != 0
	}
	return value == 0
}
