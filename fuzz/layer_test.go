package fuzz

import (
	"bytes"
	"slices"
	"testing"

	"github.com/google/gopacket"

	"github.com/tmclsniff/tmclsniff/decode"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
	"github.com/tmclsniff/tmclsniff/layer"
	"github.com/tmclsniff/tmclsniff/pcap"
)

// FuzzLayer calls the layer itself, since gopacket would turn a panic into an error.
func FuzzLayer(f *testing.F) {
	f.Add(Hex(f, "01 04 00 00 00 01 5F 90 F5"))
	f.Add(Hex(f, "02 01 64 8E 00 00 00 01 F6 01 02 03 04 05 06 07 08"))
	f.Add(Hex(f, "00 00 00 02 07 00 00 00 01 64 06 00 00 02 C7 00"))
	f.Add(Hex(f, "01 64 06 00 00 02 C7"))
	f.Add([]byte("\x021140V146"))
	f.Add([]byte("AMVP ABS, 0, 5000\r"))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, packet := range [][]byte{data, pcap.AppendSerial(nil, data)} {
			before := slices.Clone(packet)
			var got layer.TMCL
			err := got.DecodeFromBytes(packet, gopacket.NilDecodeFeedback)
			Equal(t, "the packet is unchanged", bytes.Equal(packet, before), true)
			Equal(t, "there is a frame", len(got.Contents) > 0, err == nil)
			Equal(t, "its bytes are the packet's", bytes.Contains(packet, slices.Concat(got.Contents, got.Payload)), true)
			if got.Kind == decode.Request && got.Form == decode.Binary && !got.CAN {
				again := decode.Instruction{Opcode: got.Opcode, Type: got.Type, Motor: got.Motor, Value: got.Value}.Serial(uint8(got.Address))
				Equal(t, "its fields make the frame again", string(again[:]), string(got.Contents))
			}
		}
	})
}
