package tmcl

// FrameSize is the length of a binary request or reply on a serial bus.
const FrameSize = 9

// Where the fields of a serial frame lie.
const (
	// In a request:
	AtAddress = 0
	AtOpcode  = 1
	AtType    = 2
	AtMotor   = 3

	// In a reply:
	AtHost    = 0
	AtModule  = 1
	AtStatus  = 2
	AtCommand = 3

	// In both:
	AtPayload  = 1
	AtValue    = 4
	AtChecksum = 8
)

// PayloadSize is the length of a frame on CAN, which leaves out the first address and the checksum.
const PayloadSize = AtChecksum - AtPayload

// MaxCANID is the highest ID, of 29 bits, and so the highest address of a module.
const MaxCANID = 1<<29 - 1
