package audit

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// Text returns the report for a terminal.
func (a *Audit) Text() (string, error) {
	var out strings.Builder
	reports := a.reports()
	var settings, stores, refusals int64
	for _, r := range reports {
		settings, stores, refusals = settings+int64(len(r.Settings)), stores+total(r.Stores), refusals+total(r.Refused)
	}
	out.WriteString(a.policyText())
	out.WriteString(text.Wrap("", fmt.Sprintf("%s to %s: %s written, %s, %s.", text.Count(a.Requests, "request"), text.Count(len(reports), "module"),
		text.Count(settings, "parameter"), text.Count(stores, "EEPROM store"), text.Count(refusals, "refusal"))))
	for _, caveat := range a.caveats() {
		out.WriteString(text.Wrap("", "This may be incomplete: "+caveat+"."))
	}
	times, err := a.timing.Report().Text()
	if err != nil {
		return "", err
	}
	out.WriteString(times)
	for _, r := range reports {
		out.WriteString("\n" + r.text())
	}
	return out.String(), nil
}

// caveats lists why requests may be missing from the report.
func (a *Audit) caveats() []string {
	list := a.losses()
	if shortfall := a.machine.Budget.Shortfall(); shortfall != "" {
		list = append(list, shortfall)
	}
	return list
}

func (a *Audit) losses() (list []string) {
	if a.lost.gaps > 0 {
		list = append(list, "the capture has "+text.Count(a.lost.gaps, "gap"))
	}
	if a.lost.broken > 0 {
		list = append(list, text.Count(a.lost.broken, "request")+" may have been lost to damage or noise")
	}
	if len(list) > 0 {
		list[0] += fmt.Sprint(" (data is first lost at frame ", a.lost.first, ")")
	}
	if a.Incomplete != "" {
		list = append(list, a.Incomplete)
	}
	return list
}

func total(entries []entry) (count int64) {
	for _, e := range entries {
		count += e.Count
	}
	return count
}

func (r moduleReport) text() string {
	parts := []string{r.Name, strings.TrimSpace(r.Module + " " + r.Firmware), text.Count(r.Requests, "request")}
	parts = slices.DeleteFunc(parts, func(part string) bool { return part == "" })
	out := fmt.Sprintf("Address %d on %s: %s, %d answered\n", r.Address, r.Bus, strings.Join(parts, ", "), r.Replies)
	for _, sentence := range r.module.OtherAddresses() {
		out += "  " + sentence + "\n"
	}
	section := func(title string, lines []string) {
		if len(lines) > 0 {
			out += "  " + title + "\n"
		}
		for _, line := range lines {
			out += text.Wrap("    - ", line)
		}
	}
	each := func(entries []entry, describe func(entry) string) (lines []string) {
		for _, e := range entries {
			lines = append(lines, describe(e))
		}
		return lines
	}
	var moves, updates, events []string
	for _, u := range r.Updates {
		updates = append(updates, u.Message)
	}
	for _, m := range r.Moves {
		moves = append(moves, m.text())
	}
	for _, e := range r.Events {
		events = append(events, fmt.Sprintf("%s, %s, from frame %d", e.Event, text.Times(e.Count), e.Frames[0]))
	}
	out += gridText(r.Settings)
	section("Changed or in doubt", each(entriesWith(r.Settings, entry.needsNote), entry.settingText))
	section("Other values written", each(entriesWith(r.Settings, func(e entry) bool { return !e.isInGrid() }), entry.settingText))
	section("Stored in the EEPROM", each(r.Stores, entry.storeText))
	section("Refused", each(r.Refused, func(e entry) string {
		return fmt.Sprintf("%s: %s, %s, from frame %d", e.item.request(), e.item.status, text.Times(e.Count), e.Frame)
	}))
	section("Moves", moves)
	section("Reads", each(r.Polls, entry.pollText))
	section("Firmware updates", updates)
	section("Resets and other events", events)
	for _, p := range r.Programs {
		out += fmt.Sprintf("  Program at %d, downloaded %s, from frame %d\n", p.Start, text.Times(p.Downloads), p.Frame)
		if !p.Complete {
			out += "    // Its start, its end or a reply was not heard, so words may be off.\n"
		}
		for _, line := range p.Listing {
			out += "    " + line + "\n"
		}
	}
	return out
}

func entriesWith(entries []entry, keep func(entry) bool) []entry {
	return slices.DeleteFunc(slices.Clone(entries), func(e entry) bool { return !keep(e) })
}

// needsNote reports whether there is more to say of a setting than its cell in the grid does.
func (e entry) needsNote() bool {
	return e.isInGrid() && (e.Changed || e.Restarted || e.Holds == nil)
}

func (e entry) settingText() string {
	s := e.item.name() + " = " + e.item.format(*e.Value)
	if e.Previous != nil {
		s += ", before that " + e.item.format(*e.Previous)
	}
	if e.Count > 1 {
		s += "; written " + text.Times(e.Count)
	}
	if e.Unconfirmed {
		s += "; no reply confirmed it"
	}
	if e.Restarted {
		s += fmt.Sprint("; then the module restarted, at frame ", e.item.setting.Module.Restart.Seen.Frame)
	}
	switch {
	case e.Holds != nil && (e.Restarted || *e.Holds != *e.Value):
		s += "; at the end it holds " + e.item.format(*e.Holds)
	case e.Restarted:
		s += "; what it holds now was not seen"
	case !e.isInGrid() || e.Unconfirmed:
	case !e.item.setting.Now().Known():
		s += "; then it took a value that was not seen"
	case e.Holds == nil:
		s += "; " + e.item.setting.Doubt()
	}
	if e.NotStored && !e.isInGrid() {
		s += "; not stored"
	}
	return s
}

func (e entry) storeText() string {
	s := e.item.name() + ": " + text.Times(e.Count)
	if e.Value != nil {
		s += ", with the value " + e.item.format(*e.Value)
	}
	if e.PerDay > 0 {
		s += fmt.Sprintf(", a rate of %.0f a day", e.PerDay)
	}
	if e.NeverSet {
		setter := decode.SGP
		if e.item.opcode == decode.STAP {
			setter = decode.SAP
		}
		s += "; stored with no " + setter.String() + " before it in this capture"
	}
	return s
}

func (e entry) pollText() string {
	s := e.item.name() + ": " + text.Times(e.Count)
	if e.PerSecond > 0 {
		s += fmt.Sprintf(", %.1f a second", e.PerSecond)
	}
	if e.Count > 1 {
		s += fmt.Sprintf(", %.0f%% of the traffic", 100*e.Share)
	}
	return s + e.returnedText()
}

func (e entry) returnedText() string {
	if e.Last == nil {
		return ""
	}
	it := e.item
	last := it.format(*e.Last)
	switch {
	case it.returned.Count == 1:
		return "; it was " + last
	case *e.Least == *e.Most:
		return "; always " + last
	case it.setting.Flags() != nil: // the names of the bits would be said three times
		return fmt.Sprintf("; least %d, most %d, last %s", *e.Least, *e.Most, last)
	}
	return fmt.Sprintf("; least %s, most %s, last %s", it.format(*e.Least), it.format(*e.Most), last)
}

// bare is the unit of what has none.
var bare dissect.UserUnit

func (e Extent) text(unit dissect.UserUnit) string {
	most := unit.Format(e.Max)
	if e.Min == e.Max {
		return most
	}
	return strings.TrimSuffix(unit.Format(e.Min), " "+unit.Name) + " to " + most
}

func (m *motion) text() string {
	var parts []string
	add := func(count int64, noun, rest string) {
		if count > 0 {
			parts = append(parts, text.Count(count, noun)+rest)
		}
	}
	add(m.Absolute.Count, "absolute move", " ("+m.Absolute.text(m.positionUnit)+")")
	add(m.Relative.Count, "relative move", " (by "+m.Relative.text(m.positionUnit)+", reaching "+m.Travel.text(m.positionUnit)+")"+m.travelCaveat())
	add(m.Coordinate.Count, "move", " to coordinate "+m.Coordinate.text(bare))
	add(m.Rotation.Count, "rotation", " (at "+m.Rotation.text(m.speedUnit)+")")
	add(m.Stops, "stop", "")
	add(m.Searches, "homing run", "")
	if m.Aborted > 0 {
		parts = append(parts, fmt.Sprint(m.Aborted, " of them aborted"))
	}
	return m.title() + ": " + strings.Join(parts, ", ")
}

func (m *motion) travelCaveat() string {
	switch {
	case m.travelFromZero:
		return " if it began at 0"
	case m.TravelGuessed:
		return " as far as can be told"
	}
	return ""
}
