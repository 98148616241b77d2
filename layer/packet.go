package layer

import (
	"encoding/binary"

	"github.com/google/gopacket"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
	"github.com/tmclsniff/tmclsniff/internal/input/canframe"
	"github.com/tmclsniff/tmclsniff/pcap"
)

// readPacket takes a packet's header off, and reads the frame. The forms of a
// packet differ in their length or their first bytes, so none is guessed.
func readPacket(data []byte, feedback gopacket.DecodeFeedback) (f decode.Frame, isGuess bool) {
	if heard, isRecorded := pcap.Serial(data); isRecorded {
		if len(heard) == 0 {
			return decode.Frame{Kind: decode.Gap}, false
		}
		return decode.ReadSerial(heard)
	}
	switch len(data) {
	case decode.FrameSize:
		return decode.ReadSerial(data)
	case tmcl.PayloadSize:
		return readWithoutID(data)
	case canframe.HeaderSize + tmcl.PayloadSize, canframe.HeaderSize + canframe.MaxData:
		if header, canData, ok := canframe.Parse(data, binary.BigEndian); ok {
			return decode.ReadCAN(header, canData)
		}
	}
	if len(data) < decode.FrameSize {
		feedback.SetTruncated()
	}
	return decode.Frame{Kind: decode.Noise}, false
}

// readWithoutID reads a CAN frame's data. That is always a guess, since a serial
// frame that was cut short has the same length.
func readWithoutID(data []byte) (f decode.Frame, isGuess bool) {
	f, _ = decode.ReadCAN(capture.CANHeader{ID: tmcl.FactoryHost}, data) // with that ID it may be either kind
	f.Host = decode.None
	if f.Kind == decode.Request {
		f.Address = decode.None
	}
	return f, true
}
