package findings

import (
	"fmt"
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

const maxForeignIDs = 64

// A CANopen node sends its state, in one byte, on this ID plus its number.
const (
	canopenHeartbeatID = 0x700
	canopenLastNode    = 127
	canopenToggleBit   = 0x80

	canopenBooting        = 0
	canopenStopped        = 4
	canopenOperational    = 5
	canopenPreoperational = 0x7f
)

// neighbours watches the nodes on a CAN bus that do not speak TMCL.
type neighbours struct {
	*bus
	ids        []int
	replyIDs   []int                      // of replies to no request
	heartbeats [canopenLastNode + 1]int64 // the first frame of each CANopen node
}

func watchNeighbours(b *bus) {
	b.neighbours = &neighbours{bus: b}
	b.onRow(decode.Foreign, b.neighbours.foreign)
	b.onRow(decode.Reply, b.neighbours.loneReply)
}

func (w *neighbours) loneReply(r *dissect.Row) {
	if id := int(r.CAN.ID); w.CAN && len(w.replyIDs) < maxForeignIDs && !slices.Contains(w.replyIDs, id) {
		w.replyIDs = append(w.replyIDs, id)
	}
}

// explainReplies reports whether all that passed for replies came on IDs that carry other data too.
func (w *neighbours) explainReplies() bool {
	isForTMCL := func(id int) bool { return !slices.Contains(w.ids, id) }
	return w.requests == 0 && len(w.ids) > 0 && !slices.ContainsFunc(w.replyIDs, isForTMCL)
}

func (w *neighbours) foreign(r *dissect.Row) {
	w.hit(otherNodes, decode.None, r)
	id := int(r.CAN.ID)
	if len(w.ids) < maxForeignIDs && !slices.Contains(w.ids, id) {
		w.ids = append(w.ids, id)
	}
	node, isHeartbeat := canopenHeartbeat(r)
	if isHeartbeat && w.heartbeats[node] == 0 {
		w.heartbeats[node] = r.N
	}
}

// canopenHeartbeat reports whether a frame is a CANopen heartbeat, and whose.
func canopenHeartbeat(r *dissect.Row) (node int, ok bool) {
	node = int(r.CAN.ID) - canopenHeartbeatID
	isHeartbeatID := !r.CAN.Extended && node > 0 && node <= canopenLastNode
	if !isHeartbeatID || len(r.Raw) != 1 {
		return 0, false
	}
	switch r.Raw[0] &^ canopenToggleBit {
	case canopenBooting, canopenStopped, canopenOperational, canopenPreoperational:
		return node, true
	}
	return 0, false
}

// heartbeatOf returns the frame of a CANopen node's first heartbeat, or 0.
func (w *neighbours) heartbeatOf(node int) int64 {
	if node > canopenLastNode {
		return 0
	}
	return w.heartbeats[node]
}

var otherNodes = &rule{code: "foreign-traffic", explain: func(t *tally) (string, string) {
	ids := t.bus.neighbours.ids
	return "Other nodes share this bus: " + text.Count(t.count, "frame") +
			" on " + text.Count(len(ids), "other ID") + " (" + numbers(ids, "0x%X") + ")" + t.where() +
			". They are not TMCL, and are neither paired nor called unanswered.",
		"A host must take only frames on the reply ID as replies. " +
			"If one of these IDs is a TMCL module, name it with --can-id."
}}

var canopenFirmware = &rule{code: "canopen-firmware", explain: func(t *tally) (string, string) {
	node := t.address()
	message := fmt.Sprintf("No TMCL module answers on %s (%s), but a CANopen node %d is there "+
		"(heartbeat on 0x%X at frame %d). The module probably runs CANopen firmware.",
		t.who(), t.seen("request"), node, canopenHeartbeatID+node, t.bus.neighbours.heartbeatOf(node))
	return message, "Load the module's TMCL firmware with the TMCL-IDE, or speak CANopen to it."
}}
