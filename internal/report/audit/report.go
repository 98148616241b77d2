package audit

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/layout"
)

// moduleReport is a module in the JSON report. The text is written from it too.
type moduleReport struct {
	Bus      string          `json:"bus"`
	Address  int             `json:"address"`
	Module   string          `json:"module,omitempty"`
	Firmware string          `json:"firmware,omitempty"`
	Requests int64           `json:"requests"`
	Replies  int64           `json:"replies"`
	Settings []entry         `json:"settings"`
	Stores   []entry         `json:"stores"`
	Refused  []entry         `json:"refused"`
	Polls    []entry         `json:"polls"`
	Moves    []*motion       `json:"moves"`
	Events   []*event        `json:"events"`
	Programs []programReport `json:"programs"`
}

type entry struct {
	Command     string  `json:"command"`
	Type        uint8   `json:"type"`
	Motor       uint8   `json:"motor"`
	Number      *int    `json:"number,omitempty"`
	Axis        *int    `json:"axis,omitempty"`
	Parameter   string  `json:"parameter,omitempty"`
	Guessed     bool    `json:"guessed,omitempty"`
	Count       int64   `json:"count"`
	Frame       int64   `json:"frame"`
	Value       *int64  `json:"value,omitempty"`
	Previous    *int64  `json:"previous,omitempty"`
	Unconfirmed bool    `json:"unconfirmed,omitempty"`
	NeverSet    bool    `json:"never_set,omitempty"`
	Status      uint8   `json:"status,omitempty"`
	PerDay      float64 `json:"per_day,omitempty"`
	PerSecond   float64 `json:"per_second,omitempty"`
	Share       float64 `json:"share,omitempty"`
	item        *item
}

type programReport struct {
	Start     int32    `json:"start"`
	Frame     int64    `json:"frame"`
	Downloads int64    `json:"downloads"`
	Complete  bool     `json:"complete"`
	Listing   []string `json:"listing"`
}

func (it *item) known() *dissect.Parameter {
	if it.guessed {
		return nil
	}
	return it.parameter
}

func (it *item) widen(value int32) int64 {
	if p := it.known(); p != nil && p.Unsigned {
		return int64(uint32(value))
	}
	return int64(value)
}

// format gives a value with its unit, and with its number if it has a label.
func (it *item) format(value int32) string {
	number := fmt.Sprint(it.widen(value))
	p := it.known()
	if p == nil {
		return number
	}
	formatted := p.Format(it.widen(value))
	if formatted != number && !strings.HasPrefix(formatted, number+" ") || p.Values != nil && formatted != number {
		return number + " (" + formatted + ")"
	}
	return formatted
}

// name returns such as "axis 0, parameter 6 (max current)".
func (it *item) name() string {
	var name string
	switch it.space {
	case dissect.Axis:
		name = fmt.Sprintf("axis %d, parameter %d", it.axis, it.number)
	case dissect.Global, dissect.Port:
		name = fmt.Sprintf("bank %d, %s %d", it.motor, it.space, it.number)
	default:
		name = fmt.Sprintf("motor %d, coordinate %d", it.motor, it.typ)
	}
	switch {
	case it.guessed:
		return name + " (" + it.parameter.Name + "?)"
	case it.parameter != nil:
		return name + " (" + it.parameter.Name + ")"
	}
	return name
}

func (it *item) request() string {
	return decode.Instruction{Opcode: it.opcode, Type: it.typ, Motor: it.motor, Value: it.value}.String()
}

func rounded(x float64) float64 { return math.Round(x*1000) / 1000 }

func (it *item) entry(b *bus) entry {
	e := entry{Command: it.opcode.String(), Type: it.typ, Motor: it.motor, Guessed: it.guessed, Count: it.count, Frame: it.frame,
		Unconfirmed: it.unconfirmed, NeverSet: it.unset, Status: uint8(it.status), item: it}
	if it.number != decode.None {
		e.Number = &it.number
	}
	if it.axis != decode.None {
		e.Axis = &it.axis
	}
	if it.parameter != nil {
		e.Parameter = it.parameter.Name
	}
	switch it.what {
	case setting, refusal:
		if e.Value = new(it.widen(it.value)); it.hasPrevious {
			e.Previous = new(it.widen(it.previous))
		}
	case store: // one store gives no rate
		e.PerDay = rounded(findings.PerDay(it.count-1, time.Duration(it.endAt.Nanos-it.firstAt.Nanos)))
	case poll:
		if span := time.Duration(it.endAt.Nanos - it.firstAt.Nanos); span > 0 {
			e.PerSecond = rounded(float64(it.count-1) / span.Seconds())
		}
		e.Share = rounded(float64(it.bits) / float64(b.bits))
	}
	return e
}

func (m *module) sortedItems() []*item {
	return slices.SortedFunc(maps.Values(m.items), func(a, b *item) int { return a.compare(b.key) })
}

func (a *Audit) reports() []moduleReport {
	reports := []moduleReport{}
	for _, b := range a.buses {
		for _, m := range sorted(b.modules) {
			lists := [poll + 1][]entry{{}, {}, {}, {}}
			for _, it := range m.sortedItems() {
				if it.what != command {
					lists[it.what] = append(lists[it.what], it.entry(b))
				}
			}
			r := moduleReport{b.Name, m.address, m.name, m.firmware, m.requests, m.answered, lists[setting], lists[store], lists[refusal], lists[poll],
				append([]*motion{}, sorted(m.axes)...), append([]*event{}, m.events...), []programReport{}}
			for _, p := range m.programs {
				r.Programs = append(r.Programs, programReport{p.start, p.frame, p.count, p.whole && !p.lostWord, append([]string{}, p.listing()...)})
			}
			reports = append(reports, r)
		}
	}
	return reports
}

// JSON returns the report for scripts.
func (a *Audit) JSON() (string, error) {
	reason := ""
	if err := a.Inconclusive(); err != nil {
		reason, _, _ = strings.Cut(err.Error(), "\n")
	}
	return layout.JSON(struct {
		Modules      []moduleReport `json:"modules"`
		Violations   []Violation    `json:"violations"`
		Inconclusive string         `json:"inconclusive,omitempty"`
		Omitted      int64          `json:"omitted,omitempty"`
	}{a.reports(), a.violations(), reason, a.omitted})
}
