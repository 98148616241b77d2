package layer_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"reflect"
	"sync"
	"testing"

	"github.com/google/gopacket"
	"github.com/google/gopacket/pcapgo"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
	"github.com/tmclsniff/tmclsniff/layer"
)

const (
	recorded = "00 0C 00 04 74 6D 63 6C 00 00 00 00 "
	toOne    = "00 00 00 01 07 00 00 00 "
	toHost   = "00 00 00 02 07 00 00 00 "
)

// packets has each form, with what it says: the kind, the address, the host, the
// opcode, the type, the motor, the status and the value.
var packets = []struct {
	hex, want string
	err       error
}{
	{hex: "01 04 00 00 00 01 5F 90 F5", want: "request 1 -1 4 0 0 0 90000"},
	{hex: "03 04 01 02 FF FF FC 18 1C", want: "request 3 -1 4 1 2 0 -1000"},
	{hex: "02 01 64 06 00 00 02 C7 36", want: "reply 1 2 6 0 0 100 711"},
	{hex: "02 01 04 05 00 00 00 00 0C", want: "reply? 1 2 5 0 0 4 0"},
	{hex: "02 01 80 8A 00 00 00 01 0E", want: "event 1 2 138 0 0 128 1"},
	{hex: "02 06 01 00 00 00 00 00 09", want: "request? 2 -1 6 1 0 0 0"}, // or a stored instruction
	{hex: "02 31 31 34 30 56 31 34 36", want: "reply -1 2 136 0 0 0 0 1140V146"},
	{hex: recorded + "01 06 01 00 00 00 00 00 08", want: "request 1 -1 6 1 0 0 0"},
	{hex: recorded + "41 47 41 50 20 31 2C 20 32 0D", want: "request 1 -1 6 1 2 0 0"},
	{hex: recorded + "42 41 20 31 30 30 20 2D 35 0D", want: "reply 1 2 0 0 0 100 -5"},
	{hex: recorded + "02 01 64 8E 00 00 00 01 F6 01 02 03 04 05 06 07 08", want: "reply 1 2 142 0 0 100 1 and 8 bytes"},
	{hex: toOne + "04 00 00 00 01 5F 90 00", want: "CAN request 1 -1 4 0 0 0 90000"},
	{hex: toHost + "01 64 06 00 00 02 C7", want: "CAN reply 1 2 6 0 0 100 711"},
	{hex: toHost + "01 04 05 00 00 00 00 00", want: "CAN reply? 1 2 5 0 0 4 0"},
	{hex: "00 00 01 01 07 00 00 00 06 01 00 00 00 00 00 00", want: "CAN request? 257 -1 6 1 0 0 0"},
	{hex: "04 00 00 00 01 5F 90", want: "CAN request? -1 -1 4 0 0 0 90000"},
	{hex: "01 64 06 00 00 02 C7", want: "CAN reply? 1 -1 6 0 0 100 711"},

	{hex: "01 04 00 00 00 01 5F 90 F6", err: layer.ErrChecksum},
	{hex: recorded, err: layer.ErrGap},
	{hex: recorded + "FF", err: layer.ErrNotTMCL},
	{hex: "", err: layer.ErrNotTMCL},
	{hex: "01 04 00 00 00 01 5F 90", err: layer.ErrNotTMCL},
	{hex: "01 06 01 00 00 00 00 00 08 02 01 64 06 00 00 02 C7 36", err: layer.ErrNotTMCL},
	{hex: "00 00 07 01 01 00 00 00 05 00 00 00 00 00 00 00", err: layer.ErrNotTMCL}, // a CANopen heartbeat
	{hex: "00 00 06 01 08 00 00 00 40 00 10 00 00 00 00 00", err: layer.ErrNotTMCL}, // an SDO
	{hex: "20 00 00 04 08 00 00 00 00 04 00 00 00 00 00 00", err: layer.ErrNotTMCL}, // an error frame
}

func describe(t *layer.TMCL) string {
	s := t.Kind.String()
	if t.CAN {
		s = "CAN " + s
	}
	if t.Guessed {
		s += "?"
	}
	s += fmt.Sprintf(" %d %d %d %d %d %d %d", t.Address, t.Host, t.Opcode, t.Type, t.Motor, t.Status, t.Value)
	if t.Version != nil {
		s += " " + string(t.Version)
	}
	if t.Payload != nil {
		s += fmt.Sprint(" and ", len(t.Payload), " bytes")
	}
	return s
}

func TestEachFormOfPacket(t *testing.T) {
	var reused layer.TMCL
	parser := gopacket.NewDecodingLayerParser(layer.LayerTypeTMCL, &reused)
	var decoded []gopacket.LayerType
	for _, c := range packets {
		data := Hex(t, c.hex)
		var err error
		allocations := testing.AllocsPerRun(10, func() { err = parser.DecodeLayers(data, &decoded) })
		Equal(t, c.hex+": allocations", allocations, 0)
		Equal(t, c.hex, err, c.err)

		packet := gopacket.NewPacket(data, layer.LayerTypeTMCL, gopacket.Default)
		fresh, isTMCL := packet.Layer(layer.LayerTypeTMCL).(*layer.TMCL)
		Equal(t, c.hex+" has the layer", isTMCL, c.err == nil)
		if !isTMCL {
			Equal(t, c.hex, packet.ErrorLayer().Error(), c.err)
			Equal(t, c.hex+" is truncated", parser.Truncated, len(data) < decode.FrameSize)
			continue
		}
		Equal(t, c.hex, describe(fresh), c.want)
		Equal(t, c.hex+" is the same in both", reflect.DeepEqual(*fresh, reused), true)
		Contains(t, packet.String(), "TMCL", "Opcode=")
	}
}

// The race detector judges this one.
func TestGoroutinesShareNothing(t *testing.T) {
	var all sync.WaitGroup
	for _, c := range packets {
		data := Hex(t, c.hex)
		all.Go(func() { Equal(t, c.hex, new(layer.TMCL).DecodeFromBytes(data, gopacket.NilDecodeFeedback), c.err) })
	}
	all.Wait()
}

// compare reads a capture with gopacket, and holds each packet that is no guess
// to what the whole pipeline makes of it. It returns the shares of those, and of the right ones.
func compare(t *testing.T, name string, file []byte) (sure, right float64) {
	t.Helper()
	reader, err := pcapgo.NewNgReader(bytes.NewReader(file), pcapgo.NgReaderOptions{WantMixedLinkType: true})
	Check(t, err)
	source := gopacket.NewPacketSource(reader, layer.LayerTypeTMCL)
	c, err := tmclsniff.OpenReader(t.Context(), tmclsniff.Options{Frames: true}, bytes.NewReader(file))
	Check(t, err)
	defer c.Close()
	frames := 0.0
	for row, err := range c.Rows() {
		Check(t, err)
		packet, err := source.NextPacket()
		Check(t, err)
		where := fmt.Sprintf("%s, % X, %v", name, row.Raw, row)
		got, isTMCL := packet.Layer(layer.LayerTypeTMCL).(*layer.TMCL)
		if !row.Intact() {
			Equal(t, where+" passes for TMCL", isTMCL && !got.Guessed, false)
			Equal(t, where+" is a gap", !isTMCL && packet.ErrorLayer().Error() == layer.ErrGap, row.Kind == decode.Gap)
			continue
		}
		if !isTMCL {
			t.Errorf("%s: %v", where, packet.ErrorLayer().Error())
			continue
		}
		frames++
		if agrees(got, row.Frame) {
			right++
		} else if !got.Guessed {
			t.Errorf("%s: got %s", where, describe(got))
		}
		if !got.Guessed {
			sure++
		}
	}
	_, err = source.NextPacket()
	Equal(t, name+" ends", errors.Is(err, io.EOF), true)
	return sure / frames, right / frames
}

func agrees(t *layer.TMCL, f *decode.Frame) bool {
	switch {
	case t.Form != f.Form || t.CAN != f.Bus.CAN || !bytes.HasPrefix(f.Raw, t.Contents):
		return false
	case f.Kind == decode.Request, f.Kind == decode.Echo:
		asked := decode.Instruction{Opcode: t.Opcode, Type: t.Type, Motor: t.Motor, Value: t.Value}
		return t.Kind == decode.Request && asked == f.Instruction && (t.Address == f.Address || t.Address == f.Asked)
	}
	return t.Kind == f.Kind && t.Host == f.Host && t.Status == f.Status && t.Value == f.Result
}

func TestRecordingsAndCaptures(t *testing.T) {
	for _, path := range []string{"released/recording-1.pcapng", "cases/gap-retry.pcapng", "formats/socketcan_dlt227.pcapng"} {
		compare(t, path, Read(t, "../testdata/"+path))
	}
	for _, path := range append(Glob(t, "../corpus/*/capture.*"), "../testdata/cases/can-rx-overflow.log", "../testdata/cases/can-vehicle-no-tmcl.csv") {
		compare(t, path, Decode(t, tmclsniff.Options{}, path).Recording)
	}
}

func TestFewFramesOfSimulatedTrafficAreGuesses(t *testing.T) {
	for _, config := range []sim.Config{{Damage: 0.02, Faults: []string{"out-of-range"}}, {CAN: true}} {
		input := Pcapng(t, sim.New(config).Take(5000), config.CAN)
		sure, right := compare(t, "simulated", Decode(t, tmclsniff.Options{}, input).Recording)
		if sure < 0.95 || right < 0.99 {
			t.Errorf("CAN %t: %.3f of the frames are sure, and %.4f right", config.CAN, sure, right)
		}
	}
}
