// Package layer is TMCL as a layer for github.com/google/gopacket.
//
// [LayerTypeTMCL] is the first and only layer of a packet, on serial and on CAN.
// It serves as the decoder for a recording of tmclsniff or a SocketCAN capture:
//
//	reader, err := pcapgo.NewNgReader(file, pcapgo.NgReaderOptions{WantMixedLinkType: true})
//	...
//	for packet := range gopacket.NewPacketSource(reader, layer.LayerTypeTMCL).Packets() {
//		if tmcl, ok := packet.Layer(layer.LayerTypeTMCL).(*layer.TMCL); ok {
//			fmt.Println(tmcl.Kind, tmcl.Address, tmcl.Opcode, tmcl.Value)
//		}
//	}
//
// Ask for mixed link types, as here. Otherwise pcapgo leaves out the gaps of a
// CAN recording, and each bus of another kind than the first.
//
// A DecodingLayerParser refills one value, and does not allocate:
//
//	var tmcl layer.TMCL
//	parser := gopacket.NewDecodingLayerParser(layer.LayerTypeTMCL, &tmcl)
//	var decoded []gopacket.LayerType
//	...
//	if err := parser.DecodeLayers(data, &decoded); err == nil && tmcl.Status.Refused() {
//		fmt.Println("module", tmcl.Address, "refused", tmcl.Opcode)
//	}
//
// # Packets
//
// A packet holds one frame, in one of these forms:
//
//   - the 9 bytes of a serial frame;
//   - the 7 data bytes of a CAN frame, without its ID;
//   - a SocketCAN frame (link type 227), as in a CAN recording;
//   - a packet of a serial recording (link type 252), which may also hold an ASCII line.
//
// Any other packet gives [ErrNotTMCL], [ErrChecksum] or [ErrGap].
//
// # Guesses
//
// TMCL does not mark a frame as a request or a reply, and a layer sees one
// packet alone. It gives the likelier reading, and sets [TMCL.Guessed] where
// another is plausible, as with most refusals. It expects the host at the
// factory's address, 2. A reply to another host that has no ordinary success
// status can pass for a request. An echo is a request too.
//
// To cut a stream of bytes into frames and pair them, use package decode. For
// names, units, moves and faults, use package tmclsniff.
package layer

import (
	"errors"

	"github.com/google/gopacket"

	"github.com/tmclsniff/tmclsniff/decode"
)

// layerNumber is arbitrary, within the range that gopacket leaves to applications and looks up quickly.
const layerNumber = 1735

// LayerTypeTMCL is the type of [TMCL], and the decoder to give to gopacket.NewPacket.
var LayerTypeTMCL = gopacket.RegisterLayerType(layerNumber,
	gopacket.LayerTypeMetadata{Name: "TMCL", Decoder: gopacket.DecodeFunc(decodePacket)})

// The errors of a packet that holds no frame.
var (
	ErrNotTMCL  = errors.New("the packet is no TMCL frame: it is noise, another protocol, or cut short")
	ErrChecksum = errors.New("the TMCL frame's checksum is wrong, so any of its bytes may be")
	ErrGap      = errors.New("the recording has a gap here, in which traffic was lost or left out")
)

// TMCL is one request or reply. Its slices are parts of the packet's data.
// A field that the frame does not have is zero, or for an address decode.None.
type TMCL struct {
	Contents []byte // the frame, without the packet's header
	Payload  []byte // the samples and the CRC that follow the reply to a bulk read

	Kind decode.Kind // Request, Reply, or Event for a module's "position reached"
	// Guessed means that Kind, and so all below it, is only the likeliest reading.
	Guessed bool
	Form    decode.Form // Binary, ASCII, or Version for the text in reply to command 136
	CAN     bool

	Address int // the module's: where a request goes, which on CAN is its ID, or who replies
	Host    int // where a reply goes, which on CAN is its ID

	Opcode      decode.Opcode // the command, or the one that a reply answers
	Type, Motor uint8         // in a request; Motor may be a bank
	Status      decode.Status // in a reply
	Value       int32
	Version     []byte // the text, if Form is Version
}

// LayerType returns [LayerTypeTMCL].
func (*TMCL) LayerType() gopacket.LayerType { return LayerTypeTMCL }

// CanDecode returns [LayerTypeTMCL].
func (*TMCL) CanDecode() gopacket.LayerClass { return LayerTypeTMCL }

// NextLayerType says that no layer follows.
func (*TMCL) NextLayerType() gopacket.LayerType { return gopacket.LayerTypeZero }

// LayerContents returns Contents.
func (t *TMCL) LayerContents() []byte { return t.Contents }

// LayerPayload returns Payload.
func (t *TMCL) LayerPayload() []byte { return t.Payload }

// DecodeFromBytes fills t from a packet. After an error, t holds no frame.
func (t *TMCL) DecodeFromBytes(data []byte, feedback gopacket.DecodeFeedback) error {
	*t = TMCL{Address: decode.None, Host: decode.None}
	f, isGuess := readPacket(data, feedback)
	switch f.Kind {
	case decode.Request, decode.Reply, decode.Event:
		t.fill(&f, isGuess)
		return nil
	case decode.Damaged:
		return ErrChecksum
	case decode.Gap:
		return ErrGap
	}
	return ErrNotTMCL
}

func (t *TMCL) fill(f *decode.Frame, isGuess bool) {
	t.Contents = f.Raw
	if f.Form == decode.Binary && len(f.Raw) > decode.FrameSize {
		t.Contents, t.Payload = f.Raw[:decode.FrameSize], f.Raw[decode.FrameSize:]
	}
	t.Kind, t.Guessed, t.Form, t.CAN = f.Kind, isGuess, f.Form, f.Bus.CAN
	t.Address, t.Host = f.Address, f.Host
	t.Opcode, t.Type, t.Motor, t.Status = f.Opcode, f.Type, f.Motor, f.Status
	t.Value = f.Value
	if f.HasResult {
		t.Value = f.Result
	}
	if f.Form == decode.Version {
		t.Version = f.VersionText()
	}
}

func decodePacket(data []byte, packet gopacket.PacketBuilder) error {
	t := new(TMCL)
	if err := t.DecodeFromBytes(data, packet); err != nil {
		return err
	}
	packet.AddLayer(t)
	return nil
}
