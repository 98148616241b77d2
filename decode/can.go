package decode

import (
	"slices"

	"github.com/tmclsniff/tmclsniff/capture"
)

const maxReplyIDs = 64

// canState is what is known of a CAN bus's IDs.
type canState struct {
	givenRequests, givenReplies []uint32 // from the options
	requestIDs                  map[uint32]bool
	replyIDs                    []uint32
	sevenBytes                  bool // the latest answered request had no eighth
	host                        byte // the latest host address, on any bus
}

func (b *bus) learnHost(host int) {
	b.hosts[byte(host)], b.anyHost, b.host = true, true, byte(host)
	if b.CAN && len(b.replyIDs) < maxReplyIDs && !slices.Contains(b.replyIDs, uint32(host)) {
		b.replyIDs = append(b.replyIDs, uint32(host))
	}
}

func (b *bus) lastHost() byte {
	if b.anyHost {
		return b.host
	}
	return defaultHost
}

func (b *bus) learnRequestID(id uint32) {
	if b.requestIDs == nil {
		b.requestIDs = map[uint32]bool{}
	}
	if !b.requestIDs[id] && len(b.requestIDs) < maxModules {
		b.requestIDs[id] = true
	}
}

func carriesTMCL(h capture.CANHeader, data []byte) bool {
	return !h.FD && !h.Remote && !h.Error && (len(data) == 7 || len(data) == 8)
}

func (b *bus) canFrame(c *capture.Chunk) {
	f := b.frame(c.Time, c.Direction, c.Data)
	f.CAN, f.Kind, f.Record, b.hearing = c.CAN, Foreign, c.Record, c.Time.Nanos
	if c.CAN.Error {
		f.Kind = Error
	} else if carriesTMCL(c.CAN, c.Data) {
		f.Kind, f.Form = b.classify(c.CAN.ID, c.Data)
	}
	b.accept(f)
	if f.Kind == Foreign {
		b.suspect(f)
	}
}

// suspect keeps a foreign frame in mind if it could be a request. A reply
// to it proves that it was one.
func (b *bus) suspect(f *Frame) {
	if !f.proven && (!carriesTMCL(f.CAN, f.Raw) || len(b.givenRequests) > 0 ||
		f.CAN.ID > 255 && commands[f.Raw[0]].mnemonic == "") {
		return
	}
	readRequest(f)
	f.open = true
	b.remember(f)
}

// classify says what a frame of seven or eight bytes is. It weighs the frame
// as the serial frame that it stands for.
func (b *bus) classify(id uint32, p []byte) (Kind, Form) {
	var f [8]byte
	f[0] = byte(id)
	copy(f[1:], p)
	isReplyID := slices.Contains(b.replyIDs, id) || slices.Contains(b.givenReplies, id)
	mayReply := isReplyID || len(b.givenReplies) == 0
	isRequestID := b.requestIDs[id] || slices.Contains(b.givenRequests, id)

	if form := b.specialCAN(id, p, isReplyID, isRequestID); mayReply && form != Binary {
		return Reply, form
	}
	request, reply := impossible, impossible
	plausible := commands[p[0]].mnemonic != "" && payloadPoints(p) >= 1 && (len(p) == 7 || !b.sevenBytes)
	if isRequestID || len(b.givenRequests) == 0 && plausible && !slices.Contains(b.givenReplies, id) && (id <= 255 || b.expectedAt(id)) {
		request = b.requestPoints(f[:], 0) + either(isReplyID && !isRequestID, unasked, 0)
	}
	if status := Status(p[1]); mayReply && (statusPoints(status) > noStatus || isReplyID) {
		q := b.expects(p[0], Opcode(p[2]))
		switch own := b.replyPoints(f[:], 0); {
		case q != nil && (q.Kind == Request || q.CAN.ID != id) && (isReplyID || !status.Refused() || !isRequestID):
			reply = own + paired + either(isRequestID && !isReplyID, unasked, 0)
		case isReplyID && statusPoints(status) > noStatus && (b.answered[p[0]] || b.asked[p[0]] || !status.Refused() || !isRequestID && len(b.givenReplies) > 0):
			reply = own + either(status.Refused(), unasked, 0)
		case !status.Refused() && commands[p[2]].mnemonic != "" && (id <= 255 || b.asked[p[0]]):
			reply = own
		}
	}
	switch {
	case reply > request:
		return Reply, Binary
	case request > impossible:
		return Request, Binary
	}
	return Foreign, Binary
}

// expectedAt reports whether a module was told to listen on id.
func (b *bus) expectedAt(id uint32) bool {
	m := b.far[int(id)]
	return m != nil && (m.secondary || m.moving)
}

// specialCAN recognises the replies that break the layout.
func (b *bus) specialCAN(id uint32, p []byte, isReplyID, isRequestID bool) Form {
	likely := isReplyID || len(b.replyIDs) == 0 && id == defaultHost
	if q := b.awaits(GetVersion); isVersion(p) && (likely || q != nil || id <= 255) || q != nil && likely && isPrintable(p) {
		return Version
	}
	if q := b.awaits(ReadMemory); q != nil && likely && (b.pending(q) || !isRequestID) &&
		!isOrdinaryReply(p, q) && p[0] != byte(ReadMemory) && Status(p[1]) != Delayed &&
		(Status(p[1]) != OK || b.expects(p[0], Opcode(p[2])) == nil) {
		return Program
	}
	return Binary
}
