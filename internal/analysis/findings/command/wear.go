package command

import (
	"fmt"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/health"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// An EEPROM cell lasts about 100,000 writes; 100 a day use that up in three years.
const (
	endurance  = 100_000
	wearCount  = 10
	wearPerDay = 100
)

// wear watches for EEPROM cells that are written again and again.
type wear struct {
	*findings.Bus
	cells     machine.Per[cell]
	uncounted *machine.Per[stores] // of each cell, until they prove to be too many
}

// cell is the writes to one EEPROM cell.
type cell struct {
	count   int64
	firstAt time.Duration
}

type stores struct {
	count  int64
	frames []machine.Moment // the first few
}

func watchWear(b *findings.Bus) {
	w := &wear{Bus: b, uncounted: findings.Counts[machine.Per[stores]](b)}
	b.On(w.stored, machine.SettingStored)
}

func (w *wear) stored(e *machine.Event) {
	r := w.Step.Row
	if r.Outcome == decode.Unanswered {
		return
	}
	c := w.cells.Of(e.Setting.Serial)
	if c.count == 0 {
		c.firstAt = w.Now.At
	}
	c.count++
	rate := health.PerDay(c.count-1, w.Now.At-c.firstAt)
	isSeldom := rate > 0 && rate < wearPerDay
	earlier := w.uncounted.Of(e.Setting.Serial)
	if c.count < wearCount || isSeldom {
		earlier.count++
		if len(earlier.frames) < findings.MaxFrames {
			earlier.frames = append(earlier.frames, w.Now.Moment)
		}
		return
	}
	module := findings.OfModule(e.Module)
	for _, store := range earlier.frames {
		w.Count(eepromWear, module, w.StampOf(store))
	}
	t := w.Hit(eepromWear, module)
	t.Count += earlier.count - int64(len(earlier.frames))
	*earlier = stores{}
	if t.Story.Remedy == "" {
		t.Story.Remedy, t.Proof = wearRemedy(e.Setting, r.Opcode), r.N
	}
	t.Note(int64(e.Setting.Serial), func() findings.Phrase {
		if rate == 0 {
			return findings.Words(r.Text)
		}
		return findings.Say("%s at a rate of %.0f a day, which reaches that in %s", string(r.Text), rate, lifetime(endurance/rate))
	})
}

// wearRemedy says how to spare a setting's cell, given the command that wrote it.
func wearRemedy(s *machine.Setting, opcode decode.Opcode) string {
	storesUnasked := s.Space == machine.Coordinate && s.Bank != tmcl.EEPROMMotor
	switch {
	case storesUnasked && s.Module.Has(role.StoreCoordinates):
		return "The module is set to store each coordinate whenever it is set. Set " +
			findings.SettingName(s.Module.Setting(role.StoreCoordinates)) + " to 0; or use coordinate 0, which is never stored."
	case storesUnasked:
		return "This model stores coordinates 1 to 20 whenever they are set. Use coordinate 0, which is never stored, or MVP ABS."
	case s.Space == machine.Coordinate:
		return "Store coordinates only when they have changed."
	case opcode == decode.STAP:
		return "Store a setting only when it has changed. SAP alone sets it until the next restart, with no wear."
	case opcode == decode.STGP:
		return "Store a setting only when it has changed."
	}
	const advice = " Read it first, and set it only if it differs."
	if slices.Contains(s.Parameter.Inferred, "access") {
		return "Its siblings' manuals say that this setting is stored whenever it is set." + advice
	}
	return "The module stores this setting whenever it is set." + advice
}

func lifetime(days float64) string {
	if days < 2 {
		return fmt.Sprintf("%.1f hours", 24*days)
	}
	return fmt.Sprintf("%.0f days", days)
}

var eepromWear = &findings.Rule{Code: "eeprom-wear", Say: func(t *findings.Tally) (findings.Phrase, string) {
	return findings.Say("%s has the same EEPROM cells written again and again (%v). A cell typically lasts about 100,000 writes: %v.",
		t.Title(), t.Seen("store"), t.AllDetails()), t.Story.Remedy
}}
