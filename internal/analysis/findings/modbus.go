package findings

import (
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// The shape of a Modbus RTU frame.
const (
	modbusMinSize      = 4 // an address, a function and the CRC
	modbusMaxSize      = 256
	modbusLastAddress  = 247
	modbusLastFunction = 43
	modbusException    = 0x80 // added to the function in a reply
	modbusCRCStart     = 0xffff
	modbusPolynomial   = 0xa001
)

// modbusFrames finds Modbus RTU among the bytes that are not TMCL.
type modbusFrames struct {
	bytes     int64  // in the frames found
	unmatched []byte // noise that may begin a frame
}

// takeModbus counts the row as Modbus if its bytes complete a frame of that.
func (w *wire) takeModbus(r *dissect.Row) bool {
	continues := w.previous.kind == decode.Noise || w.previous.kind == decode.Damaged
	if !w.modbus.completes(r.Raw, continues) {
		return false
	}
	w.hit(modbus, decode.None, r)
	return true
}

// completes reports whether raw ends a frame. A frame may be split over rows,
// so what is left over is kept in case the next bytes continue it.
func (m *modbusFrames) completes(raw []byte, continues bool) bool {
	if !continues || len(m.unmatched) > modbusMaxSize {
		m.unmatched = m.unmatched[:0]
	}
	m.unmatched = append(m.unmatched, raw...)
	rest := m.unmatched
	for n := modbusLength(rest); n > 0; n = modbusLength(rest) {
		rest = rest[n:]
	}
	matched := len(m.unmatched) - len(rest)
	m.bytes += int64(matched)
	m.unmatched = append(m.unmatched[:0], rest...)
	return matched > 0
}

// modbusLength returns the length of the Modbus RTU frame that b begins with, or 0.
func modbusLength(b []byte) int {
	if len(b) < modbusMinSize {
		return 0
	}
	address := b[0]
	function := b[1] &^ modbusException
	if address > modbusLastAddress || function == 0 || function > modbusLastFunction {
		return 0
	}
	crc := uint16(modbusCRCStart)
	for i, c := range b {
		crc ^= uint16(c)
		for range 8 {
			lowBit := crc & 1
			crc = (crc >> 1) ^ (modbusPolynomial * lowBit)
		}
		length := i + 1
		if crc == 0 && length >= modbusMinSize {
			for length < len(b) && b[length] == 0 { // a CRC that ends in 00 fits one byte early
				length++
			}
			return length
		}
	}
	return 0
}

var modbus = &rule{code: "foreign-traffic", explain: func(t *tally) (string, string) {
	return "Modbus RTU shares this bus (" + text.Count(t.bus.wire.modbus.bytes, "byte") +
			" with valid CRCs" + t.where() + ").",
		"Leave at least 5 ms of silence before each TMCL request, so that modules drop the Modbus bytes."
}}
