package findings

import (
	"fmt"
	"strings"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
)

// cell is one parameter of a module.
type cell struct {
	space        dissect.Space
	bank         uint8 // or axis
	number       uint16
	isCoordinate bool
}

func cellOf(r *dissect.Row) cell {
	return cell{space: r.Space, bank: uint8(max(r.Bank(), r.Axis)), number: uint16(r.Number), isCoordinate: r.Opcode == decode.SCO}
}

// stores counts the writes to one EEPROM cell.
type stores struct {
	count  int64
	first  capture.Time
	frames [maxFrames]int64
	tally  *tally
}

// An EEPROM cell lasts about 100,000 writes; 100 a day use that up in three years.
const (
	endurance   = 100_000
	wearCount   = 10
	wearPerDay  = 100
	secondsADay = 24 * 60 * 60
)

// Stores reports whether a request writes the module's EEPROM.
func Stores(r *dissect.Row) bool {
	switch r.Opcode {
	case decode.STAP, decode.STGP:
		return true
	case decode.SGP:
		return r.Quantity != nil && strings.Contains(r.Quantity.Access, "A")
	}
	return r.Opcode == decode.SCO && r.Motor == 255
}

// PerDay returns a rate, or 0 if the span is unknown.
func PerDay(count int64, span time.Duration) float64 {
	if span <= 0 {
		return 0
	}
	return float64(count) * secondsADay / span.Seconds()
}

func (b *bus) checkWear(m *module, r *dissect.Row) {
	if !Stores(r) || r.Stored || r.Refused() || r.Outcome == decode.Unanswered {
		return
	}
	s := m.stores[cellOf(r)]
	if s == nil {
		if b.budget.cells++; b.budget.cells > maxCells {
			return
		}
		if m.stores == nil {
			m.stores = map[cell]*stores{}
		}
		s = &stores{first: r.Time}
		m.stores[cellOf(r)] = s
	}
	if s.count < maxFrames {
		s.frames[s.count] = r.N
	}
	s.count++
	rate := PerDay(s.count-1, time.Duration(r.Time.Nanos-s.first.Nanos))
	if s.count < wearCount || rate > 0 && rate < wearPerDay {
		return
	}
	if s.tally == nil { // the earlier stores count too
		for _, n := range s.frames {
			s.tally = b.tally(eepromWear, r.Address, n)
		}
		s.tally.count += s.count - 1 - maxFrames
	}
	b.hit(eepromWear, r.Address, r).note(int64(r.Opcode)<<16|int64(r.Type)<<8|int64(r.Motor), func() string {
		if rate == 0 {
			return string(r.Text)
		}
		return fmt.Sprintf("%s at a rate of %.0f a day, which reaches that in %s", r.Text, rate, lifetime(endurance/rate))
	})
}

func lifetime(days float64) string {
	if days < 2 {
		return fmt.Sprintf("%.1f hours", 24*days)
	}
	return fmt.Sprintf("%.0f days", days)
}

var eepromWear = &rule{code: "eeprom-wear", explain: func(t *tally) (string, string) {
	return t.subject() + " has the same EEPROM cells written again and again (" + t.seen("store") + "). A cell typically lasts about 100,000 writes: " + t.detail() + ".",
		"Store a setting only when it has changed. SAP alone sets it until the next restart, with no wear."
}}
