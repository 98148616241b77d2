package decode

import (
	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// neighbours is what is known of the other nodes on a CAN bus.
type neighbours struct {
	foreign int64                 // the frames that were no TMCL
	others  [maxAddress + 1]int64 // those of each ID
}

// countForeign counts a frame as another node's, or with -1 takes that back.
func (n *neighbours) countForeign(f *Frame, change int64) {
	f.counted = change > 0
	n.foreign += change
	if f.CAN.ID <= maxAddress {
		n.others[f.CAN.ID] += change
	}
}

// prove makes a request of a frame that looked foreign.
func (f *Frame) prove() {
	f.Kind = Request
	if f.counted {
		f.bus.countForeign(f, -1)
	}
}

// mayBeChance reports whether a CAN frame that no other frame vouches for may
// resemble TMCL by chance. Among a car's or CANopen's frames, some always do.
func (b *bus) mayBeChance(f *Frame) bool {
	const (
		enough     = serialframe.Typical - 1 // as a poll to a low ID has
		checksum   = 8
		sevenBytes = 4 // few other protocols have that length
		fromHost   = 4
		asks       = 3
		otherUse   = -8
	)
	id := f.CAN.ID
	isNamed := len(b.givenRequests) > 0 || len(b.givenReplies) > 0
	if b.foreign == 0 || isNamed || f.replayed || f.Form != Binary || b.listens(id) || b.expectedAt(id) {
		return false
	}
	var serial [FrameSize]byte
	serial[tmcl.AtAddress] = byte(id)
	copy(serial[tmcl.AtPayload:], f.Raw)
	points := serialframe.Likeness(serial[:]) + pointsIf(len(f.Raw) == tmcl.PayloadSize, sevenBytes)
	points += pointsIf(id <= maxAddress && b.others[id] > 0, otherUse)
	if p := payload(f.Raw); f.Kind == Request {
		points += pointsIf(len(p) > tmcl.PayloadSize && serialframe.Sums(serial[:]), checksum)
		points += pointsIf(f.Direction == capture.TX, fromHost)
		points += pointsIf(isRead(p.opcode()) || p.opcode() == GetVersion, asks)
	}
	return points < enough
}

// isVouchedFor reports whether other frames show that a CAN frame is the reply that it looks like.
func (b *bus) isVouchedFor(reply *Frame) bool {
	p := payload(reply.Raw)
	return b.asked[p.module()] || b.answered[p.module()] || b.expects(p.module(), p.command()) != nil
}
