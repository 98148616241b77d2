package pairing

import (
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
)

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

// foreign notes the first heartbeat of each CANopen node.
func (w *detector) foreign(r *dissect.Row) {
	node := int(r.CAN.ID) - canopenHeartbeatID
	isHeartbeatID := !r.CAN.Extended && node > 0 && node <= canopenLastNode
	if !isHeartbeatID || len(r.Raw) != 1 || w.heartbeats[node] != 0 {
		return
	}
	switch r.Raw[0] &^ canopenToggleBit {
	case canopenBooting, canopenStopped, canopenOperational, canopenPreoperational:
		w.heartbeats[node] = r.N
	}
}

func (w *detector) isCANopenNode(id int) bool { return id <= canopenLastNode && w.heartbeats[id] != 0 }

func (w *detector) sayCANopen(t *findings.Tally) (findings.Phrase, string) {
	node := t.Address()
	return findings.Say("No TMCL module answers on %s (%v), but a CANopen node %d is there (heartbeat on 0x%X at %v). "+
			"The module probably runs CANopen firmware.",
			t.Who(), t.Seen("request"), node, canopenHeartbeatID+node, findings.Frame(w.heartbeats[node])),
		"Load the module's TMCL firmware with the TMCL-IDE, or speak CANopen to it."
}

// checkReplyID takes an answered request.
func (w *detector) checkReplyID(address int, r *dissect.Row) {
	w.replyIDs = findings.WithID(w.replyIDs, r.Answer.Host)
	if slices.Contains(w.replyIDs, address) {
		w.Hit(replyIDConflict, w.OfAddress(address))
	}
}

// takeAnswerToReply accounts for a module that listens on a reply ID, and has
// taken the reply before as a command, with the sender's ID as the opcode.
func (w *detector) takeAnswerToReply(r *dissect.Row) bool {
	const addressAt, statusAt, opcodeAt, payloadSize = 0, 1, 2, 7
	standsAlone := r.Reply == nil && r.Pairing == decode.Unpaired
	if !standsAlone || len(r.Raw) < payloadSize || !w.Previous.Answered || !slices.Contains(w.replyIDs, int(r.CAN.ID)) {
		return false
	}
	listensOnReplyID := r.Raw[addressAt] == byte(r.CAN.ID)
	tookSenderAsOpcode := r.Raw[opcodeAt] == byte(w.Previous.Address)
	status := decode.Status(r.Raw[statusAt])
	isRefusal := status >= decode.InvalidCommand && status <= decode.NotAvailable
	if !listensOnReplyID || !tookSenderAsOpcode || status != decode.OK && !isRefusal {
		return false
	}
	w.Hit(replyIDConflict, w.OfAddress(int(r.CAN.ID)))
	return true
}

var replyIDConflict = &findings.Rule{Code: "reply-id-conflict", Say: func(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("%s listens on an ID that replies use (%v). "+
			"It takes other modules' replies as commands, and a reply from module 1 reads as ROR.", t.Title(), t.Seen("frame")),
		"Give it another ID with SGP 71, 0, <id>, or move every module's replies to a free ID with SGP 70, 0, <id>."
}}
