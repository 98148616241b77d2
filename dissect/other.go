package dissect

import (
	"strconv"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
	"github.com/tmclsniff/tmclsniff/internal/input/canframe"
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
	b = text.AppendInt(b, n)
	b = append(b, ' ')
	b = append(b, noun...)
	if n != 1 {
		b = append(b, 's')
	}
	return b
}

// appendBytes shows the first few bytes; the row has them all.
func appendBytes(b, raw []byte) []byte {
	const (
		mostHex   = 16
		mostText  = 3 * mostHex // as wide as that
		leastText = 3           // fewer bytes are often printable by chance
	)
	var shown int
	if len(raw) >= leastText && text.IsText(raw) {
		shown = min(len(raw), mostText)
		b = text.AppendQuoted(b, raw[:shown])
	} else {
		shown = min(len(raw), mostHex)
		b = text.AppendHex(b, raw[:shown])
	}
	if shown < len(raw) {
		b = append(b, " and "...)
		b = appendCount(b, int64(len(raw)-shown), "more byte")
	}
	return b
}

func appendDamage(b []byte, f *decode.Frame) []byte {
	if f.Form == decode.ASCII {
		b = append(b, "no valid ASCII command: "...)
		return text.AppendQuoted(b, f.Raw)
	}
	b = appendFlaw(b, f.Raw)
	b = append(b, "; probably "...)
	b = appendMeant(b, f)
	return append(b, '?')
}

// appendFlaw says what is wrong with a binary frame.
func appendFlaw(b, raw []byte) []byte {
	if len(raw) != decode.FrameSize {
		b = appendCount(b, int64(len(raw)), "byte")
		return append(b, ", not 9"...)
	}
	expected := decode.Checksum(raw[:tmcl.AtChecksum])
	if raw[tmcl.AtChecksum] == expected {
		return append(b, "the checksum fits, but the frame is out of step"...)
	}
	b = append(b, "checksum "...)
	b = text.AppendHex(b, raw[tmcl.AtChecksum:])
	b = append(b, ", should be "...)
	return text.AppendHex(b, []byte{expected})
}

// appendMeant says what a damaged frame was probably meant to be.
func appendMeant(b []byte, f *decode.Frame) []byte {
	if f.Meant == decode.Reply {
		b = append(b, "a reply to "...)
	}
	switch {
	case f.HasOperands:
		b = f.AppendMnemonic(b, false)
	case f.Opcode.Mnemonic() != "":
		b = append(b, f.Opcode.Mnemonic()...)
	default:
		b = append(b, "command "...)
		b = text.AppendInt(b, int64(f.Opcode))
	}
	if f.Meant == decode.Request {
		b = append(b, " to address "...)
		return text.AppendInt(b, int64(f.Address))
	}
	b = append(b, " from address "...)
	b = text.AppendInt(b, int64(f.Address))
	b = append(b, ", "...)
	b = append(b, f.Status.String()...)
	if f.HasResult {
		b = append(b, ", value "...)
		b = text.AppendInt(b, int64(f.Result))
	}
	return b
}

func appendGap(b []byte, f *decode.Frame) []byte {
	b = append(b, "the capture lacks "...)
	switch {
	case f.Lost <= 0:
		b = append(b, "data"...)
	case f.Bus.CAN:
		b = appendCount(b, f.Lost, "frame")
	default:
		b = appendCount(b, f.Lost, "byte")
	}
	b = append(b, " here"...)
	if f.Reason != "" {
		b = append(b, ": "...)
		b = append(b, text.Safe(f.Reason)...)
	}
	return b
}

func appendCANError(b []byte, f *decode.Frame) []byte {
	b = append(b, "CAN error"...)
	if classes := canframe.ErrorClasses(f.CAN.ID); classes != "" {
		b = append(append(b, ": "...), classes...)
	}
	return b
}

func appendForeign(b []byte, f *decode.Frame) []byte {
	if f.CAN.FD {
		b = append(b, "CAN FD, "...)
	}
	b = append(b, "ID 0x"...)
	b = strconv.AppendUint(b, uint64(f.CAN.ID), 16)
	switch {
	case f.CAN.Remote:
		return append(b, ", remote request"...)
	case len(f.Raw) == 0:
		return append(b, ", no data"...)
	}
	b = append(b, ": "...)
	return text.AppendHex(b, f.Raw)
}
