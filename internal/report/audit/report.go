package audit

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings/firmware"
	"github.com/tmclsniff/tmclsniff/internal/analysis/health"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/layout"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/report/activity"
	"github.com/tmclsniff/tmclsniff/internal/report/policy"
	"github.com/tmclsniff/tmclsniff/internal/report/timing"
)

// moduleReport is a module in the JSON report. The text is written from it too.
type moduleReport struct {
	Bus      string             `json:"bus"`
	Address  int                `json:"address"`
	Module   string             `json:"module,omitempty"`
	Firmware string             `json:"firmware,omitempty"`
	Requests int64              `json:"requests"`
	Replies  int64              `json:"replies"`
	Settings []entry            `json:"settings"`
	Stores   []entry            `json:"stores"`
	Refused  []entry            `json:"refused"`
	Polls    []entry            `json:"polls"`
	Moves    []*activity.Motion `json:"moves"`
	Events   []*event           `json:"events"`
	Programs []programReport    `json:"programs"`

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
	item  *activity.Item
	polls *reads
}

type programReport struct {
	Start     int32    `json:"start"`
	Frame     int64    `json:"frame"`
	Downloads int64    `json:"downloads"`
	Complete  bool     `json:"complete"`
	Listing   []string `json:"listing"`
	shown     analysis.Mentions
}

func rounded(x float64) float64 { return math.Round(x*1000) / 1000 }

func entryOf(it *activity.Item, polls *reads, busBits int64) entry {
	e := entry{
		Command: it.Opcode.String(),
		Type:    it.Type,
		Motor:   it.Motor,
		Guessed: it.Guessed,
		Count:   it.Count,
		Frame:   it.FirstFrame,
		item:    it,
		polls:   polls,
	}
	if it.Number != decode.None {
		e.Number = &it.Number
	}
	if it.Axis != decode.None {
		e.Axis = &it.Axis
	}
	if it.Parameter != nil {
		e.Parameter = it.Parameter.Name
	}
	span := it.At - it.FirstAt
	switch it.Kind {
	case activity.Write:
		e.describeWrite()
	case activity.Refusal:
		e.Value, e.Status = new(it.Sent()), uint8(it.Status)
	case activity.Store:
		e.NeverSet = it.NeverSet
		e.PerDay = rounded(health.PerDay(it.Count-1, span)) // one store gives no rate
		if it.Stored.IsSure() {
			e.Value = &it.Stored.Value
		}
	case activity.Read:
		if span > 0 {
			e.PerSecond = rounded(float64(it.Count-1) / span.Seconds())
		}
		e.Share = rounded(float64(polls.bits) / float64(busBits))
		if polls.returned.Count > 0 {
			e.Least, e.Most, e.Last = &polls.returned.Min, &polls.returned.Max, &polls.last
		}
	}
	return e
}

func (e *entry) describeWrite() {
	it := e.item
	e.Value, e.Unconfirmed = &it.Written.Value, !it.Written.IsSure()
	if it.Previous.Known() {
		e.Previous = &it.Previous.Value
	}
	e.Restarted = it.Setting.Module.Restart.Undid(it.Written.Moment)
	if role.ChangesByItself(it.Setting.Role()) {
		return
	}
	now := it.Setting.Now()
	if now.Certainty >= machine.Likely {
		e.Holds = &now.Value
	}
	replacedAnother := it.Values.Min != it.Values.Max || it.Previous.Known() && it.Previous.Value != *e.Value
	e.Changed = replacedAnother || !now.Known() || now.Value != *e.Value
	e.Differs = differs(acrossAxes(it.Setting))
	canBeStored := it.Setting.Space != machine.Port && it.Setting.Space != machine.Register
	e.NotStored = canBeStored && now.Known() && !it.Setting.IsStored()
}

func (a *Audit) reports() []moduleReport {
	reports := []moduleReport{}
	for _, m := range a.log.Modules() {
		reports = append(reports, a.report(a.module(m)))
	}
	return reports
}

func (a *Audit) report(m *module) moduleReport {
	lists := [...][]entry{activity.Write: {}, activity.Store: {}, activity.Refusal: {}, activity.Read: {}}
	for _, it := range activity.Sorted(m.Items) {
		lists[it.Kind] = append(lists[it.Kind], entryOf(it, m.reads.Of(it.Serial), *a.bits.Of(m.Bus.Serial)))
	}
	r := moduleReport{
		Bus:      m.Bus.Name,
		Address:  m.Address,
		Module:   m.Name,
		Name:     m.Label(),
		Firmware: m.Firmware,
		Requests: a.log.RequestsTo(m.Module.Module),
		Replies:  m.answered,
		Settings: lists[activity.Write],
		Stores:   lists[activity.Store],
		Refused:  lists[activity.Refusal],
		Polls:    lists[activity.Read],
		Moves:    []*activity.Motion{},
		Events:   append([]*event{}, m.events...),
		Programs: []programReport{},
		Former:   m.Former,
		module:   m.Module.Module,
	}
	if m.Secondary != decode.None {
		r.Secondary = &m.Secondary
	}
	for _, axis := range slices.Sorted(maps.Keys(m.Motions)) {
		r.Moves = append(r.Moves, m.Motions[axis])
	}
	for _, u := range m.updates {
		r.Updates = append(r.Updates, firmware.DescribeUpdate(u))
	}
	for _, p := range m.Programs {
		r.Programs = append(r.Programs, programReport{p.Start, p.Frame, p.Downloads, p.IsComplete(), listing(p), p.Mentions})
	}
	return r
}

// JSON returns the report for scripts.
func (a *Audit) JSON() (string, error) {
	verdict := cmp.Or(a.Verdict, new(policy.Verdict))
	return layout.JSON(struct {
		Modules      []moduleReport     `json:"modules"`
		Violations   []policy.Violation `json:"violations"`
		Unjudged     []policy.Unjudged  `json:"unjudged,omitempty"`
		Inconclusive string             `json:"inconclusive,omitempty"`
		Omitted      int64              `json:"omitted,omitempty"`
		Timing       *timing.Report     `json:"timing,omitempty"`
	}{a.reports(), append([]policy.Violation{}, verdict.Violations...), verdict.Unjudged, verdict.Reason(), a.log.Machine.Budget.Refused, a.timing.Report()})
}
