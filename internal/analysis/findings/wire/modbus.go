package wire

import (
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/serialframe"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// takeModbus counts the row as Modbus RTU if its bytes complete a frame of that. A frame
// may be split over rows, so what is left over is kept in case the next bytes continue it.
func (w *detector) takeModbus(r *dissect.Row) bool {
	continues := w.Previous.Kind == decode.Noise || w.Previous.Kind == decode.Damaged
	if !continues || len(w.unmatched) > serialframe.ModbusMaxSize {
		w.unmatched = w.unmatched[:0]
	}
	w.unmatched = append(w.unmatched, r.Raw...)
	rest := w.unmatched
	for n := serialframe.ModbusLength(rest); n > 0; n = serialframe.ModbusLength(rest) {
		rest = rest[n:]
	}
	matched := len(w.unmatched) - len(rest)
	w.unmatched = append(w.unmatched[:0], rest...)
	if matched > 0 {
		w.modbusBytes += int64(matched)
		w.Hit(w.modbus, findings.WholeBus)
	}
	return matched > 0
}

func (w *detector) sayModbus(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("Modbus RTU shares this bus (%s with valid CRCs%v).", text.Count(w.modbusBytes, "byte"), t.Where()),
		"Leave at least 5 ms of silence before each TMCL request, so that modules drop the Modbus bytes."
}
