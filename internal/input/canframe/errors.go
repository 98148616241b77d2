package canframe

import "strings"

// The classes of error, in an error frame's ID (linux/can/error.h).
const (
	classLostArbitration = 0x002
	classController      = 0x004
	classBusOff          = 0x040
	classCounters        = 0x200 // the data has the error counters too
)

// controllerAt is the place of the controller's state in an error frame's data.
const controllerAt = 1

// In the controller's state.
const (
	rxOverflow = 0x01
	recovered  = 0x40
)

// The IDs of error frames, for readers of logs that give a state instead.
const (
	ControllerProblem = classController
	BusOff            = classBusOff
)

func controllerState(id uint32, data []byte) byte {
	if id&classController == 0 || len(data) <= controllerAt {
		return 0
	}
	return data[controllerAt]
}

// Overflowed reports whether an error frame says that the controller had no
// room for frames that it received.
func Overflowed(id uint32, data []byte) bool { return controllerState(id, data)&rxOverflow != 0 }

// IsFault reports whether an error frame shows trouble on the bus. Losing
// arbitration is how CAN takes turns, and an overflow is the listener's own trouble.
func IsFault(id uint32, data []byte) bool {
	harmless := uint32(classLostArbitration)
	state := controllerState(id, data)
	if state != 0 && state&^(rxOverflow|recovered) == 0 {
		harmless |= classController
	}
	classes := id &^ classCounters
	isUnexplained := classes == 0
	return isUnexplained || classes&^harmless != 0
}

// errorClasses names the class bits of an error frame's ID.
var errorClasses = [...]string{
	"transmit timeout", "arbitration lost", "controller problem", "protocol violation", "transceiver problem",
	"no acknowledgement", "bus off", "bus error", "controller restarted",
}

// ErrorClasses returns the classes of an error frame in words, or "" if it has none.
func ErrorClasses(id uint32) string {
	var names []string
	for bit, name := range errorClasses {
		if id>>bit&1 != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, ", ")
}
