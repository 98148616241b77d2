package audit

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings/firmware"
	"github.com/tmclsniff/tmclsniff/internal/analysis/health"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/layout"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/report/timing"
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

	Name      string            `json:"name,omitempty"`
	Former    []int             `json:"former_addresses,omitempty"`
	Secondary *int              `json:"secondary_address,omitempty"`
	Updates   []firmware.Update `json:"firmware_updates,omitempty"`
	module    *machine.Module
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
	// Of a setting: a restart came after its latest write, and what it holds at the end.
	Restarted bool   `json:"restarted,omitempty"`
	Holds     *int64 `json:"holds,omitempty"`
	Changed   bool   `json:"changed,omitempty"`    // it had more than one value
	Differs   bool   `json:"differs,omitempty"`    // another axis ends with another value
	NotStored bool   `json:"not_stored,omitempty"` // the value at the end was not seen to be stored
	// Of the values that a read returned.
	Least *int64 `json:"least,omitempty"`
	Most  *int64 `json:"most,omitempty"`
	Last  *int64 `json:"last,omitempty"`
	item  *item
}

type programReport struct {
	Start     int32    `json:"start"`
	Frame     int64    `json:"frame"`
	Downloads int64    `json:"downloads"`
	Complete  bool     `json:"complete"`
	Listing   []string `json:"listing"`
}

// sent returns the value in the latest request, signed unless it is known not to be.
func (it *item) sent() int64 {
	if it.parameter != nil && !it.guessed && it.parameter.Unsigned {
		return int64(uint32(it.value))
	}
	return int64(it.value)
}

// format gives a setting's value with its unit, and with its number if it has a label.
func format(s *machine.Setting, value int64) string {
	number, formatted := fmt.Sprint(value), s.Format(value)
	if formatted == number {
		return number
	}
	p := s.Parameter
	addsOnlyUnit := strings.HasPrefix(formatted, number+" ") && (p == nil || p.Values == nil)
	if addsOnlyUnit {
		return formatted
	}
	return number + " (" + formatted + ")"
}

func (it *item) format(value int64) string { return format(it.setting, value) }

// nameOf names a setting by all that is known at the end. Its own name is from
// its latest row, which may be a guess that later traffic has overruled.
func nameOf(s *machine.Setting) string {
	if !s.Guessed {
		return s.Name()
	}
	if model := s.Module.Model; model != nil {
		if p := model.Parameter(s.Parameter.Space, s.Parameter.Bank, s.Parameter.Number); p != nil {
			return p.Name
		}
	}
	switch has := s.Role(); has {
	case s.Parameter.Role:
		return s.Name()
	case role.None:
		return fmt.Sprint(s.Space, " ", s.Number)
	default:
		return role.Words(has) + "?"
	}
}

// name returns such as "axis 0, parameter 6 (max current)".
func (it *item) name() string {
	var name string
	switch it.space {
	case dissect.Axis:
		name = fmt.Sprintf("%s, parameter %d", it.owner.AxisTitle(it.axis), it.number)
	case dissect.Global, dissect.Port:
		name = fmt.Sprintf("bank %d, %s %d", it.motor, it.space, it.number)
	case dissect.Register:
		name = fmt.Sprintf("%s register 0x%02X", it.chip, it.number)
	default:
		name = fmt.Sprintf("%s, coordinate %d", cmp.Or(it.owner.AxisName(int(it.motor)), fmt.Sprint("motor ", it.motor)), it.typ)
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

func (it *item) entry(busBits int64) entry {
	e := entry{
		Command: it.opcode.String(),
		Type:    it.typ,
		Motor:   it.motor,
		Guessed: it.guessed,
		Count:   it.count,
		Frame:   it.frame,
		item:    it,
	}
	if it.number != decode.None {
		e.Number = &it.number
	}
	if it.axis != decode.None {
		e.Axis = &it.axis
	}
	if it.parameter != nil {
		e.Parameter = it.parameter.Name
	}
	span := it.endAt - it.firstAt
	switch it.what {
	case write:
		e.describeWrite()
	case refusal:
		e.Value, e.Status = new(it.sent()), uint8(it.status)
	case store:
		e.NeverSet = it.unset
		e.PerDay = rounded(health.PerDay(it.count-1, span)) // one store gives no rate
		if it.written.IsSure() {
			e.Value = &it.written.Value
		}
	case poll:
		if span > 0 {
			e.PerSecond = rounded(float64(it.count-1) / span.Seconds())
		}
		e.Share = rounded(float64(it.bits) / float64(busBits))
		if it.returned.Count > 0 {
			e.Least, e.Most, e.Last = &it.returned.Min, &it.returned.Max, &it.last
		}
	}
	return e
}

func (e *entry) describeWrite() {
	it := e.item
	e.Value, e.Unconfirmed = &it.written.Value, !it.written.IsSure()
	if it.previous.Known() {
		e.Previous = &it.previous.Value
	}
	e.Restarted = it.setting.Module.Restart.Undid(it.written.Moment)
	if role.ChangesByItself(it.setting.Role()) {
		return
	}
	now := it.setting.Now()
	if now.Certainty >= machine.Likely {
		e.Holds = &now.Value
	}
	replacedAnother := it.least != it.most || it.previous.Known() && it.previous.Value != *e.Value
	e.Changed = replacedAnother || !now.Known() || now.Value != *e.Value
	e.Differs = differs(acrossAxes(it.setting))
	canBeStored := it.setting.Space != machine.Port && it.setting.Space != machine.Register
	e.NotStored = canBeStored && now.Known() && !it.setting.IsStored()
}

func (a *Audit) reports() []moduleReport {
	reports := []moduleReport{}
	for _, b := range a.machine.Buses {
		for _, m := range a.modulesOn(b) {
			reports = append(reports, m.report(*a.bits.Of(b.Serial)))
		}
	}
	return reports
}

func (m *module) report(busBits int64) moduleReport {
	lists := [command][]entry{write: {}, store: {}, refusal: {}, poll: {}}
	for _, it := range m.sortedItems() {
		if it.what != command {
			lists[it.what] = append(lists[it.what], it.entry(busBits))
		}
	}
	r := moduleReport{
		Bus:      m.Bus.Name,
		Address:  m.Address,
		Module:   m.Name,
		Name:     m.Label(),
		Firmware: m.Firmware,
		Requests: m.requests,
		Replies:  m.answered,
		Settings: lists[write],
		Stores:   lists[store],
		Refused:  lists[refusal],
		Polls:    lists[poll],
		Moves:    []*motion{},
		Events:   append([]*event{}, m.events...),
		Programs: []programReport{},
		Former:   m.Former,
		module:   m.Module,
	}
	if m.Secondary != decode.None {
		r.Secondary = &m.Secondary
	}
	for _, axis := range slices.Sorted(maps.Keys(m.axes)) {
		r.Moves = append(r.Moves, m.axes[axis])
	}
	for _, u := range m.updates {
		r.Updates = append(r.Updates, firmware.DescribeUpdate(u))
	}
	for _, p := range m.programs {
		r.Programs = append(r.Programs, programReport{p.start, p.frame, p.count, p.whole && !p.lostWord, p.listing()})
	}
	return r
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
		Unjudged     []Unjudged     `json:"unjudged,omitempty"`
		Inconclusive string         `json:"inconclusive,omitempty"`
		Omitted      int64          `json:"omitted,omitempty"`
		Timing       *timing.Report `json:"timing,omitempty"`
	}{a.reports(), a.violations(), a.unjudged(), reason, a.machine.Budget.Refused, a.timing.Report()})
}
