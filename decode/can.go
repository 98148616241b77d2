package decode

import (
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

const maxReplyIDs = 64

// canState is what is known of a CAN bus's IDs.
type canState struct {
	givenRequests, givenReplies []uint32 // from the options
	replyIDs                    []uint32
	sevenBytes                  bool  // the latest answered request had no eighth
	afterGap                    int64 // the count of frames just after the latest gap
	host                        byte  // the latest host address, on any bus
	neighbours
}

// canRoles is a CAN ID, with what it is known to carry.
type canRoles struct {
	number            uint32
	requests, replies bool
}

func (b *bus) learnHost(host int) {
	b.host = byte(host)
	b.hosts[b.host] = true
	b.anyHost = true
	if b.CAN && len(b.replyIDs) < maxReplyIDs && !slices.Contains(b.replyIDs, uint32(host)) {
		b.replyIDs = append(b.replyIDs, uint32(host))
	}
}

func (b *bus) lastHost() byte {
	if b.anyHost {
		return b.host
	}
	return tmcl.FactoryHost
}

// carriesTMCL reports whether a CAN frame has the shape of a payload. Some
// hosts and modules add an eighth byte.
func carriesTMCL(h capture.CANHeader, data []byte) bool {
	isPlainData := !h.FD && !h.Remote && !h.Error
	return isPlainData && (len(data) == tmcl.PayloadSize || len(data) == tmcl.PayloadSize+1)
}

// overflow puts a gap before an error frame in which the controller says that it lost frames.
func (b *bus) overflow(c *capture.Chunk) {
	isRecordedWithGap := c.Record != nil && b.count > 0 && b.count == b.afterGap
	if !isRecordedWithGap {
		b.gap(&capture.Chunk{Time: c.Time, Reason: "the CAN controller's receive buffer overflowed"})
	}
}

func (b *bus) canFrame(c *capture.Chunk) {
	b.hearing = c.Time.Nanos
	f := b.frame(c.Time, c.Direction, c.Data)
	f.CAN = c.CAN
	f.Record = c.Record
	switch {
	case c.CAN.Error:
		f.Kind = Error
	case !carriesTMCL(c.CAN, c.Data):
		f.Kind = Foreign
	case !b.anyAnswered && b.isOpeningRefusal(c):
		f.Kind, f.Form = Reply, Binary
	default:
		f.Kind, f.Form = b.classify(c.CAN.ID, c.Data)
	}
	switch {
	case f.Kind == Foreign:
		b.countForeign(f, 1)
	case f.Kind == Error, f.Kind == Reply && b.isVouchedFor(f):
	case b.mayBeChance(f):
		f.Kind = Foreign
	}
	b.accept(f)
	if f.Kind == Foreign {
		b.suspect(f)
	}
}

// isOpeningRefusal reports whether the input begins with a refusal, as a traceback
// or a cut may. Its bytes alone would pass for a request, so it needs to have been
// received by a host, or else to have a type where that request would take none.
func (b *bus) isOpeningRefusal(c *capture.Chunk) bool {
	hasNoOptions := len(b.givenRequests) == 0 && len(b.givenReplies) == 0
	p := payload(c.Data)
	isRefusal := c.CAN.ID == tmcl.FactoryHost && p.status().Refused() && isKnownStatus(p.status())
	if b.latest != nil || !hasNoOptions || !isRefusal {
		return false
	}
	isHostsLog := !b.WireTimed && !b.Live && c.Direction == capture.RX
	return isHostsLog || p.command().hasName() && !strings.Contains(p.opcode().Operands(), "t")
}

// suspect keeps a foreign frame in mind if it could be a request. A reply
// to it proves that it was one.
func (b *bus) suspect(f *Frame) {
	if !f.proven && !b.couldBeRequest(f) {
		return
	}
	readRequest(f)
	f.open = true
	b.remember(f)
}

func (b *bus) couldBeRequest(f *Frame) bool {
	if !carriesTMCL(f.CAN, f.Raw) || len(b.givenRequests) > 0 {
		return false
	}
	return f.CAN.ID <= maxAddress || payload(f.Raw).opcode().hasName()
}

// classify says what a frame of seven or eight bytes is. If it could be either
// a request or a reply, it is weighed as the serial frame that it stands for.
func (b *bus) classify(number uint32, p payload) (Kind, Form) {
	id := canRoles{
		number:   number,
		requests: b.listens(number) || slices.Contains(b.givenRequests, number),
		replies:  slices.Contains(b.replyIDs, number) || slices.Contains(b.givenReplies, number),
	}
	bonus := impossible
	if id.replies || len(b.givenReplies) == 0 {
		if form := b.specialCAN(id, p); form != Binary {
			return Reply, form
		}
		bonus = b.replyBonus(id, p)
	}
	mayRequest := id.requests || b.looksLikeRequest(number, p)
	switch {
	case bonus == impossible:
		return either(mayRequest, Request, Foreign), Binary
	case !mayRequest:
		return Reply, Binary
	}
	f := [tmcl.AtChecksum]byte{byte(number)}
	copy(f[tmcl.AtPayload:], p)
	asRequest := b.requestPoints(f[:], unmarked) + pointsIf(id.replies && !id.requests, unasked)
	asReply := b.replyPoints(f[:], unmarked) + bonus
	return either(asReply > asRequest, Reply, Request), Binary
}

// looksLikeRequest judges a frame whose ID is not known to carry requests.
func (b *bus) looksLikeRequest(id uint32, p payload) bool {
	if len(b.givenRequests) > 0 || slices.Contains(b.givenReplies, id) {
		return false
	}
	hasHostsLength := len(p) == tmcl.PayloadSize || !b.sevenBytes
	if !hasHostsLength || !p.opcode().hasName() {
		return false
	}
	return payloadPoints(p) > 0 && (id <= maxAddress || b.expectedAt(id))
}

// replyBonus returns what its context adds to a frame's points as a reply, or impossible.
func (b *bus) replyBonus(id canRoles, p payload) int {
	known, refused := isKnownStatus(p.status()), p.status().Refused()
	if !id.replies && (!known || refused && id.requests) {
		return impossible
	}
	// A foreign frame is not proved a request by another on its own ID.
	q := b.expects(p.module(), p.command())
	if q != nil && (q.Kind == Request || q.CAN.ID != id.number) {
		return paired + pointsIf(id.requests && !id.replies, unasked)
	}
	fromKnownModule := b.answered[p.module()] || b.asked[p.module()]
	onlyForReplies := !id.requests && len(b.givenReplies) > 0
	isCredible := fromKnownModule || !refused || onlyForReplies
	if id.replies && known && isCredible {
		return pointsIf(refused, unasked)
	}
	mayBeNewHost := id.number <= maxAddress || b.asked[p.module()]
	if !refused && p.command().hasName() && mayBeNewHost {
		return 0
	}
	return impossible
}

// listens reports whether requests on id have been answered.
func (b *bus) listens(id uint32) bool {
	if id <= maxAddress {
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
