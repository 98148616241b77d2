package dissect

import (
	"strconv"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// appendOther describes a frame that is not intact TMCL.
func appendOther(b []byte, f *decode.Frame) []byte {
	switch f.Kind {
	case decode.Damaged:
		return appendDamage(b, f)
	case decode.Gap:
		return appendGap(b, f)
	case decode.Error:
		return appendCANError(b, f)
	case decode.Foreign:
		return appendForeign(b, f)
	}
	if f.Edge {
		b = append(b, "cut by the edge of the capture: "...)
	}
	return appendBytes(b, f.Raw)
}

func appendCount(b []byte, n int64, noun string) []byte {
	if b = append(append(text.AppendInt(b, n), ' '), noun...); n != 1 {
		b = append(b, 's')
	}
	return b
}

// appendBytes shows the first few bytes; the row has them all.
func appendBytes(b, raw []byte) []byte {
	const most = 16
	if len(raw) > 2 && text.IsText(raw) {
		b = text.AppendQuoted(b, raw[:min(len(raw), 3*most)])
		raw = raw[min(len(raw), 3*most):]
	} else {
		b = text.AppendHex(b, raw[:min(len(raw), most)])
		raw = raw[min(len(raw), most):]
	}
	if len(raw) > 0 {
		b = appendCount(append(b, " and "...), int64(len(raw)), "more byte")
	}
	return b
}

func appendDamage(b []byte, f *decode.Frame) []byte {
	switch raw := f.Raw; {
	case f.Form == decode.ASCII:
		return text.AppendQuoted(append(b, "no valid ASCII command: "...), raw)
	case len(raw) == decode.FrameSize && raw[8] == decode.Checksum(raw[:8]):
		b = append(b, "the checksum fits, but the frame is out of step"...)
	case len(raw) == decode.FrameSize:
		b = text.AppendHex(append(b, "checksum "...), raw[8:])
		b = text.AppendHex(append(b, ", should be "...), []byte{decode.Checksum(raw[:8])})
	default:
		b = append(appendCount(b, int64(len(raw)), "byte"), ", not 9"...)
	}
	b = append(b, "; probably "...)
	if f.Meant == decode.Reply {
		b = append(b, "a reply to "...)
	}
	if f.HasOperands {
		b = f.AppendMnemonic(b, false)
	} else if b = append(b, f.Opcode.Mnemonic()...); f.Opcode.Mnemonic() == "" {
		b = text.AppendInt(append(b, "command "...), int64(f.Opcode))
	}
	if f.Meant == decode.Request {
		return append(text.AppendInt(append(b, " to address "...), int64(f.Address)), '?')
	}
	b = append(append(text.AppendInt(append(b, " from address "...), int64(f.Address)), ", "...), f.Status.String()...)
	if f.HasResult {
		b = text.AppendInt(append(b, ", value "...), int64(f.Result))
	}
	return append(b, '?')
}

func appendGap(b []byte, f *decode.Frame) []byte {
	switch b = append(b, "the capture lacks "...); {
	case f.Lost <= 0:
		b = append(b, "data"...)
	case f.Bus.CAN:
		b = appendCount(b, f.Lost, "frame")
	default:
		b = appendCount(b, f.Lost, "byte")
	}
	if b = append(b, " here"...); f.Reason != "" {
		b = append(append(b, ": "...), text.Safe(f.Reason)...)
	}
	return b
}

// canErrors names the class bits of a SocketCAN error frame (linux/can/error.h).
var canErrors = [...]string{
	"transmit timeout", "arbitration lost", "controller problem", "protocol violation", "transceiver problem",
	"no acknowledgement", "bus off", "bus error", "controller restarted",
}

func appendCANError(b []byte, f *decode.Frame) []byte {
	b = append(b, "CAN error"...)
	separator := ": "
	for bit, name := range canErrors {
		if f.CAN.ID>>bit&1 != 0 {
			b, separator = append(append(b, separator...), name...), ", "
		}
	}
	return b
}

func appendForeign(b []byte, f *decode.Frame) []byte {
	if f.CAN.FD {
		b = append(b, "CAN FD, "...)
	}
	b = strconv.AppendUint(append(b, "ID 0x"...), uint64(f.CAN.ID), 16)
	switch {
	case f.CAN.Remote:
		return append(b, ", remote request"...)
	case len(f.Raw) == 0:
		return append(b, ", no data"...)
	}
	return text.AppendHex(append(b, ": "...), f.Raw)
}
