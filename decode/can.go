package decode

import (
	"slices"

	"github.com/tmclsniff/tmclsniff/capture"
)

const maxReplyIDs = 64

// canState is what is known of a CAN bus's IDs.
type canState struct {
	givenRequests, givenReplies []uint32 // from the options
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

// classify says what a frame of seven or eight bytes is. If it could be either
// a request or a reply, it is weighed as the serial frame that it stands for.
func (b *bus) classify(id uint32, p []byte) (Kind, Form) {
	isReplyID := slices.Contains(b.replyIDs, id) || slices.Contains(b.givenReplies, id)
	isRequestID := b.listens(id) || slices.Contains(b.givenRequests, id)
	bonus := impossible
	if isReplyID || len(b.givenReplies) == 0 {
		if form := b.specialCAN(id, p, isReplyID, isRequestID); form != Binary {
			return Reply, form
		}
		bonus = b.replyBonus(id, p, isReplyID, isRequestID)
	}
	mayRequest := isRequestID || len(b.givenRequests) == 0 && (len(p) == 7 || !b.sevenBytes) && commands[p[0]].mnemonic != "" &&
		payloadPoints(p) >= 1 && !slices.Contains(b.givenReplies, id) && (id <= 255 || b.expectedAt(id))
	switch {
	case bonus == impossible:
		return either(mayRequest, Request, Foreign), Binary
	case !mayRequest:
		return Reply, Binary
	}
	f := [8]byte{byte(id)}
	copy(f[1:], p)
	request := b.requestPoints(f[:], 0) + either(isReplyID && !isRequestID, unasked, 0)
	return either(b.replyPoints(f[:], 0)+bonus > request, Reply, Request), Binary
}

// replyBonus returns what its context adds to a frame's points as a reply, or impossible.
func (b *bus) replyBonus(id uint32, p []byte, isReplyID, isRequestID bool) int {
	status := Status(p[1])
	known := statusPoints(status) > noStatus
	if !isReplyID && (!known || status.Refused() && isRequestID) {
		return impossible
	}
	switch q := b.expects(p[0], Opcode(p[2])); {
	case q != nil && (q.Kind == Request || q.CAN.ID != id):
		return paired + either(isRequestID && !isReplyID, unasked, 0)
	case isReplyID && known && (b.answered[p[0]] || b.asked[p[0]] || !status.Refused() || !isRequestID && len(b.givenReplies) > 0):
		return either(status.Refused(), unasked, 0)
	case !status.Refused() && commands[p[2]].mnemonic != "" && (id <= 255 || b.asked[p[0]]):
		return 0
	}
	return impossible
}

// listens reports whether requests on id have been answered.
func (b *bus) listens(id uint32) bool {
	if id < 256 {
		return b.near[id].listens
	}
	m := b.far[int(id)]
	return m != nil && m.listens
}

// expectedAt reports whether a module was told to listen on id.
func (b *bus) expectedAt(id uint32) bool {
	m := b.far[int(id)]
	return m != nil && (m.secondary || m.moving)
}

// specialCAN recognises the replies that break the layout.
func (b *bus) specialCAN(id uint32, p []byte, isReplyID, isRequestID bool) Form {
	likely := isReplyID || len(b.replyIDs) == 0 && id == defaultHost
	if isVersion(p) && (likely || id <= 255 || b.awaits(GetVersion) != nil) || likely && isPrintable(p) && b.awaits(GetVersion) != nil {
		return Version
	}
	if q := b.awaits(ReadMemory); q != nil && likely && (b.pending(q) || !isRequestID) &&
		!isOrdinaryReply(p, q) && p[0] != byte(ReadMemory) && Status(p[1]) != Delayed &&
		(Status(p[1]) != OK || b.expects(p[0], Opcode(p[2])) == nil) {
		return Program
	}
	return Binary
}
