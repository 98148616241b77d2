package decode

import (
	"strconv"

	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// Status is the status byte of a reply.
type Status uint8

// The statuses of the manuals.
const (
	WrongChecksum  Status = 1
	InvalidCommand Status = 2
	WrongType      Status = 3
	InvalidValue   Status = 4
	EEPROMLocked   Status = 5
	NotAvailable   Status = tmcl.StatusNotAvailable // 6
	OK             Status = tmcl.StatusOK           // 100
	Stored         Status = tmcl.StatusStored       // 101
	Delayed        Status = tmcl.StatusDelayed      // 128, also the status of a position-reached event
)

// A rarer error, and the one rare status that is no error.
const (
	limitExceeded       Status = 9
	activeCommunication Status = 129
)

var statuses = [256]string{
	WrongChecksum:       "wrong checksum",
	InvalidCommand:      "invalid command",
	WrongType:           "wrong type",
	InvalidValue:        "invalid value",
	EEPROMLocked:        "EEPROM locked",
	NotAvailable:        "not available",
	7:                   "storing failed",
	8:                   "write protected",
	limitExceeded:       "limit exceeded",
	10:                  "download impossible",
	tmcl.ChipReadFailed: "chip read failed",
	OK:                  "ok",
	Stored:              "stored",
	Delayed:             "delayed",
	activeCommunication: "active communication",
}

func init() {
	for s, name := range statuses {
		if name == "" {
			statuses[s] = "status " + strconv.Itoa(s)
		}
	}
}

// String returns a short phrase. An unknown status keeps its number.
func (s Status) String() string { return statuses[s] }

// Refused reports whether the module did not carry the command out.
func (s Status) Refused() bool { return s < OK }
