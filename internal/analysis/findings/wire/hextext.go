package wire

import (
	"encoding/binary"
	"encoding/hex"
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// takeHexText accounts for noise that is hex digits which spell frames. Once
// some have, all text is taken for more of them.
func (w *detector) takeHexText(r *dissect.Row) bool {
	if !text.IsText(r.Raw) {
		return false
	}
	for i, c := range r.Raw {
		ends0x := (c == 'x' || c == 'X') && i > 0 && r.Raw[i-1] == '0'
		switch {
		case c == '\r' || c == '\n':
			w.digits = w.digits[:0]
		case ends0x && len(w.digits) > 0:
			w.digits = w.digits[:len(w.digits)-1]
		case text.HexDigit(c) >= 0:
			w.digits = append(w.digits, c)
		}
		if len(w.digits) == hex.EncodedLen(decode.FrameSize) {
			w.spell()
		}
	}
	return w.hits(w.hexAsText) > 0
}

// spell counts the digits if they are a plausible request, and else drops the first.
func (w *detector) spell() {
	const lastLikelyMotor = 7
	var f [decode.FrameSize]byte
	_, err := hex.Decode(f[:], w.digits)
	request := decode.Instruction{
		Opcode: decode.Opcode(f[tmcl.AtOpcode]),
		Type:   f[tmcl.AtType],
		Motor:  f[tmcl.AtMotor],
		Value:  int32(binary.BigEndian.Uint32(f[tmcl.AtValue:])),
	}
	isFrame := err == nil && serialframe.Is(f[:])
	isPlausible := request.Opcode.Mnemonic() != "" && request.Motor <= lastLikelyMotor
	if !isFrame || !isPlausible {
		w.digits = slices.Delete(w.digits, 0, 1)
		return
	}
	id := int64(request.Opcode)<<8 | int64(f[tmcl.AtChecksum])
	w.Hit(w.hexAsText, findings.WholeBus).Note(id, func() findings.Phrase { return findings.Say("%v", request) })
	w.digits = w.digits[:0]
}

func sayHexAsText(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("The host sends hex digits as text (%v). They spell %v. No module understands that, and it is not TMCL's ASCII mode.",
			t.Seen("request"), t.AllDetails()),
		"Send the 9 raw bytes, with no line ending: bytes.fromhex(...) in Python, " +
			"or the hex mode of the terminal program."
}
