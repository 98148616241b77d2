package export

import (
	"cmp"
	"encoding/hex"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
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
	p.record = pcap.Record{
		Kind: r.Kind.String(), Form: r.Form.String(), Clock: r.Time.Clock.String(),
		WireTimed: r.Bus.WireTimed, Tap: r.Bus.Tap.String(), Baud: int64(r.Bus.Baud), Timeout: p.ReplyTimeout,
		Model: r.Module, Firmware: r.Firmware, Stored: r.Stored, Unanswered: r.Outcome == decode.Unanswered, Guess: r.GuessedFrom,
		Edge: r.Edge, Lost: r.Lost, Reason: r.Reason, LineErrors: int64(r.LineErrors),
	}
	if r.Answers != 0 {
		p.record.Back = r.N - r.Answers
	}
	if r.Form == decode.ASCII && r.HasOperands && r.Answer == nil {
		twin := r.Serial(uint8(r.Address))
		p.record.Twin = hex.EncodeToString(twin[:8])
	}
	if r.Record != nil {
		p.record.Timeout = cmp.Or(p.ReplyTimeout, r.Record.Timeout)
	}
	link, data := pcap.LinkSerial, p.packet.Data[:0]
	if r.Bus.CAN && r.Kind != decode.Gap {
		link, data = pcap.LinkCAN, canframe.Append(data, r.CAN, r.Raw)
	} else { // Wireshark would call an empty CAN packet malformed
		data, p.record.CAN = pcap.AppendSerial(data, r.Raw), r.Bus.CAN
	}
	p.comment = appendAnnotation(p.comment[:0], r)
	p.packet = pcap.Packet{
		Interface: pcap.Interface{Name: r.Bus.Name, Link: link},
		Nanos:     r.Time.Nanos,
		Direction: [...]pcap.Direction{capture.TX: pcap.Outbound, capture.RX: pcap.Inbound}[r.Direction],
		Data:      data,
		Comment:   string(p.comment),
		Record:    &p.record,
	}
	return &p.packet
}

func appendAnnotation(b []byte, r *dissect.Row) []byte {
	b = append(b, r.Kind.String()...)
	if r.Intact() && r.Address != decode.None {
		way := " to "
		if r.Answer != nil {
			way = " from "
		}
		if b = text.AppendInt(append(b, way...), int64(r.Address)); r.Module != "" {
			b = append(append(append(b, " ("...), r.Module...), ')')
		}
	}
	if command := commandOf(r); len(command) > 0 {
		b = append(append(b, ": "...), command...)
	}
	if b = append(append(b, ": "...), r.Meaning...); r.Answer != nil {
		b = append(append(b, ": "...), replyOf(r)...)
	}
	for _, code := range r.Findings {
		b = append(append(append(b, " ["...), code...), ']')
	}
	return b
}
