package decode

import (
	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// Nothing is known of these buses, and they never learn, so all goroutines can share them.
var (
	anySerial = bus{Bus: new(capture.Bus)}
	// Any CAN bus may have other nodes.
	anyCAN = bus{Bus: &capture.Bus{CAN: true}, canState: canState{neighbours: neighbours{foreign: 1}}}
)

// ReadSerial reads data as one whole serial frame or ASCII line, without the
// traffic around it. Raw is data itself. The kind is Damaged if the checksum of
// nine bytes is wrong, and Noise if other bytes are no frame.
//
// No byte says who sent a frame, so isGuess is true where the other reading, as
// a request or as a reply, is plausible too. A [Decoder] settles that from the traffic.
func ReadSerial(data []byte) (f Frame, isGuess bool) {
	b := &anySerial
	f = Frame{Bus: b.Bus, Raw: data, Address: None, Host: None, Asked: None}
	switch l := scanLine(data, true); {
	case l.parses() && l.length == len(data):
		f.Kind, f.Form = l.kind, ASCII
	case len(data) == FrameSize && isVersion(payloadOf(data)):
		f.Kind, f.Form = Reply, Version
	case len(data) == FrameSize && !serialframe.Sums(data):
		f.Kind = Damaged
	case len(data) == FrameSize, hasSamples(data):
		f.Kind, isGuess = b.weighAlone(data)
	}
	b.readAlone(&f)
	return f, isGuess
}

// ReadCAN is as ReadSerial, for a CAN frame. That has no checksum of TMCL's, so
// isGuess is also true where it may be another protocol's. If it probably is, the kind is Foreign.
func ReadCAN(header capture.CANHeader, data []byte) (f Frame, isGuess bool) {
	b := &anyCAN
	f = Frame{Bus: b.Bus, Raw: data, CAN: header, Address: None, Host: None, Asked: None}
	isUsualID := header.ID <= maxAddress
	switch {
	case header.Error:
		f.Kind = Error
	case !carriesTMCL(header, data):
		f.Kind = Foreign
	case isVersion(data):
		f.Kind, f.Form = Reply, Version
	default:
		serial := [tmcl.AtChecksum]byte{byte(header.ID)}
		copy(serial[tmcl.AtPayload:], data)
		f.Kind, isGuess = b.weighAlone(serial[:])
		isUnlike := b.mayBeChance(&f)
		isOrdinary := len(data) == tmcl.PayloadSize && (f.Kind == Reply || payload(data).opcode().hasName())
		if isUnlike && !isUsualID && !isOrdinary {
			f.Kind = Foreign
		}
		isGuess = isGuess || isUnlike || !isUsualID
	}
	b.readAlone(&f)
	return f, isGuess
}

// hasSamples reports whether data is the reply to a bulk read, with its samples.
func hasSamples(data []byte) bool {
	if !isFrame(data) {
		return false
	}
	p := payloadOf(data)
	return p.command() == tmcl.RAMDebug && p.status() == OK && len(data) == bulkLength(p)
}

// weighAlone says whether eight bytes are likelier a request or a reply.
func (b *bus) weighAlone(f []byte) (kind Kind, isGuess bool) {
	p := payloadOf(f)
	beginsWithHost := f[tmcl.AtHost] == tmcl.FactoryHost
	lead := b.replyPoints(f, unmarked) - b.requestPoints(f, unmarked) + pointsIf(!beginsWithHost, secondHost)
	if lead > 0 && isKnownStatus(p.status()) {
		mayBeSwapped := p.command() == RequestEvent && !beginsWithHost
		return Reply, lead < sure || mayBeSwapped
	}
	// A stored instruction that is read back looks just like a request to the host.
	mayBeReply := beginsWithHost || -lead < sure && isKnownStatus(p.status())
	return Request, mayBeReply || !p.opcode().hasName()
}

func (b *bus) readAlone(f *Frame) {
	switch f.Kind {
	case Request:
		readRequest(f)
	case Reply:
		b.readReply(f)
	}
}
