package export

import (
	"cmp"
	"encoding/hex"
	"strings"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
	"github.com/tmclsniff/tmclsniff/internal/input/canframe"
	"github.com/tmclsniff/tmclsniff/pcap"
)

// Packer turns frame rows into packets for a [pcap.Writer]. Decoding those
// gives the same rows again.
type Packer struct {
	// ReplyTimeout is what the rows were decoded with, or 0 for the default.
	ReplyTimeout time.Duration

	packet  pcap.Packet
	record  pcap.Record
	comment []byte
}

// Pack returns the packet for one frame's row. It is good until the next call.
func (p *Packer) Pack(r *dissect.Row) *pcap.Packet {
	p.setRecord(r)
	link := pcap.LinkSerial
	data := p.packet.Data[:0]
	if r.Bus.CAN && r.Kind != decode.Gap {
		link = pcap.LinkCAN
		data = canframe.Append(data, r.CAN, r.Raw)
	} else { // Wireshark would call an empty CAN packet malformed
		data = pcap.AppendSerial(data, r.Raw)
		p.record.CAN = r.Bus.CAN
	}
	p.comment = appendAnnotation(p.comment[:0], r)
	p.packet = pcap.Packet{
		Interface: pcap.Interface{Name: r.Bus.Name, Link: link},
		Nanos:     r.Time.Nanos,
		Direction: directions[r.Direction],
		Data:      data,
		Comment:   string(p.comment),
		Record:    &p.record,
	}
	return &p.packet
}

var directions = [...]pcap.Direction{capture.TX: pcap.Outbound, capture.RX: pcap.Inbound}

// setRecord notes what the bytes alone do not say.
func (p *Packer) setRecord(r *dissect.Row) {
	p.record = pcap.Record{
		Kind:       r.Kind.String(),
		Form:       r.Form.String(),
		Clock:      r.Time.Clock.String(),
		WireTimed:  r.Bus.WireTimed,
		Tap:        r.Bus.Tap.String(),
		Baud:       int64(r.Bus.Baud),
		Timeout:    p.ReplyTimeout,
		Model:      r.Module,
		Firmware:   r.Firmware,
		Guess:      r.GuessedFrom,
		Findings:   strings.Join(r.Findings, " "),
		Stored:     r.Stored,
		Unanswered: r.Outcome == decode.Unanswered,
		Pause:      r.Pause,
		Edge:       r.Edge,
		Lost:       r.Lost,
		Reason:     r.Reason,
		LineErrors: int64(r.LineErrors),
	}
	if r.Model != nil {
		p.record.Boards = strings.TrimPrefix(strings.TrimPrefix(r.Model.Name, r.Module), "+")
	}
	if r.Pairing != decode.Joined { // else its request has them, and is never parted from it
		p.record.Role = r.Role().String()
		p.setLabels(r)
	}
	_, _, p.record.Scaled = r.Scaled()
	if p.record.Scaled && r.UserUnit.Name != "" {
		p.record.Unit = unitText(r.UserUnit)
	}
	if restsOnEarlierFrames(r) {
		p.record.Meaning = string(r.Meaning)
	}
	if r.Space == 0 && r.Parameter != nil {
		p.record.Sampled = r.Parameter.Name
	}
	if r.Answers != 0 {
		p.record.Back = r.N - r.Answers
	}
	isTypedRequest := r.Form == decode.ASCII && r.HasOperands && r.Answer == nil
	if isTypedRequest {
		binary := r.Serial(uint8(r.Address))
		p.record.Binary = hex.EncodeToString(binary[:len(binary)-1]) // without the checksum
	}
	if r.Record != nil {
		p.record.Timeout = cmp.Or(p.ReplyTimeout, r.Record.Timeout)
	}
}

// restsOnEarlierFrames reports whether the Wireshark dissector, which keeps no
// settings, needs to be told what a row means.
func restsOnEarlierFrames(r *dissect.Row) bool {
	switch {
	case !r.Intact() || !r.HasOperands:
		return false
	case r.Space == dissect.Register:
		return r.Parameter != nil && r.Parameter.Fields == nil // a selector may pick what it holds
	}
	return r.Opcode == tmcl.RAMDebug || r.Opcode == tmcl.AssignBoards || r.Opcode == tmcl.GetInfo
}

// appendAnnotation appends the packet's comment, which stock Wireshark shows.
func appendAnnotation(b []byte, r *dissect.Row) []byte {
	b = append(b, r.Kind.String()...)
	if r.Intact() && r.Address != decode.None {
		way := " to "
		if r.Answer != nil {
			way = " from "
		}
		b = append(b, way...)
		b = text.AppendInt(b, int64(r.Address))
		if r.Module != "" {
			b = appendAll(b, " (", r.Module, ")")
		}
	}
	if command := commandOf(r); command != "" {
		b = appendAll(b, ": ", command)
	}
	b = append(b, ": "...)
	b = append(b, r.Meaning...)
	if r.Answer != nil {
		b = appendAll(b, ": ", replyOf(r))
	}
	for _, code := range r.Findings {
		b = appendAll(b, " [", code, "]")
	}
	return b
}

func appendAll(b []byte, parts ...string) []byte {
	for _, part := range parts {
		b = append(b, part...)
	}
	return b
}
