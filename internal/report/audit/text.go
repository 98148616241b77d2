package audit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/report/activity"
)

// Text returns the report for a terminal.
func (a *Audit) Text() (string, error) {
	var out strings.Builder
	reports := a.reports()
	var settings, stores, refusals int64
	for _, r := range reports {
		settings, stores, refusals = settings+int64(len(r.Settings)), stores+total(r.Stores), refusals+total(r.Refused)
	}
	if a.Verdict != nil {
		out.WriteString(a.Verdict.Text())
		a.shown.Add(a.Verdict.Mentions())
	}
	out.WriteString(text.Wrap("", fmt.Sprintf("%s to %s: %s written, %s, %s.", text.Count(a.log.Requests, "request"), text.Count(len(reports), "module"),
		text.Count(settings, "parameter"), text.Count(stores, "EEPROM store"), text.Count(refusals, "refusal"))))
	for _, caveat := range a.log.Caveats() {
		out.WriteString(text.Wrap("", "This may be incomplete: "+caveat+"."))
	}
	spent := a.timing.Report()
	a.shown.Add(spent.Mentions())
	times, err := spent.Text()
	if err != nil {
		return "", err
	}
	out.WriteString(times)
	for _, r := range reports {
		out.WriteString("\n" + r.text(&a.shown))
	}
	return out.String(), nil
}

// Mentions says what Text has shown.
func (a *Audit) Mentions() analysis.Mentions { return a.shown }

func total(entries []entry) (count int64) {
	for _, e := range entries {
		count += e.Count
	}
	return count
}

func (r moduleReport) text(shown *analysis.Mentions) string {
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
	// each begins a line with the name of each entry.
	each := func(entries []entry, describe func(entry) string) (lines []string) {
		for _, e := range entries {
			shown.Add(e.item.Mentions())
			lines = append(lines, e.item.Name()+describe(e))
		}
		return lines
	}
	var refusals, moves, updates, events []string
	for _, e := range r.Refused {
		refusals = append(refusals, fmt.Sprintf("%s: %s, %s, from frame %d", e.item.Text(), e.item.Status, text.Times(e.Count), e.Frame))
	}
	for _, u := range r.Updates {
		updates = append(updates, u.Message)
	}
	for _, m := range r.Moves {
		moves = append(moves, motionText(m))
	}
	for _, e := range r.Events {
		events = append(events, fmt.Sprintf("%s, %s, from frame %d", e.Event, text.Times(e.Count), e.Frames[0]))
	}
	out += gridText(r.Settings, shown)
	section("Changed or in doubt", each(entriesWith(r.Settings, entry.needsNote), entry.settingText))
	section("Other values written", each(entriesWith(r.Settings, func(e entry) bool { return !e.isInGrid() }), entry.settingText))
	section("Stored in the EEPROM", each(r.Stores, entry.storeText))
	section("Refused", refusals)
	section("Moves", moves)
	section("Reads", each(r.Polls, entry.pollText))
	section("Firmware updates", updates)
	section("Resets and other events", events)
	for _, p := range r.Programs {
		shown.Add(p.shown)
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
	s := " = " + e.item.Format(*e.Value)
	if e.Previous != nil {
		s += ", before that " + e.item.Format(*e.Previous)
	}
	if e.Count > 1 {
		s += "; written " + text.Times(e.Count)
	}
	if e.Unconfirmed {
		s += "; no reply confirmed it"
	}
	if e.Restarted {
		s += fmt.Sprint("; then the module restarted, at frame ", e.item.Setting.Module.Restart.Seen.Frame)
	}
	switch {
	case e.Holds != nil && (e.Restarted || *e.Holds != *e.Value):
		s += "; at the end it holds " + e.item.Format(*e.Holds)
	case e.Restarted:
		s += "; what it holds now was not seen"
	case !e.isInGrid() || e.Unconfirmed:
	case !e.item.Setting.Now().Known():
		s += "; then it took a value that was not seen"
	case e.Holds == nil:
		s += "; " + e.item.Setting.Doubt()
	}
	if e.NotStored && !e.isInGrid() {
		s += "; not stored"
	}
	return s
}

func (e entry) storeText() string {
	s := ": " + text.Times(e.Count)
	if e.Value != nil {
		s += ", with the value " + e.item.Format(*e.Value)
	}
	if e.PerDay > 0 {
		s += fmt.Sprintf(", a rate of %.0f a day", e.PerDay)
	}
	if e.NeverSet {
		setter := decode.SGP
		if e.item.Opcode == decode.STAP {
			setter = decode.SAP
		}
		s += "; stored with no " + setter.String() + " before it in this capture"
	}
	return s
}

func (e entry) pollText() string {
	s := ": " + text.Times(e.Count)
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
	s := e.polls.setting
	last := s.FormatWithNumber(*e.Last)
	switch {
	case e.polls.returned.Count == 1:
		return "; it was " + last
	case *e.Least == *e.Most:
		return "; always " + last
	case s.Flags() != nil: // the names of the bits would be said three times
		return fmt.Sprintf("; least %d, most %d, last %s", *e.Least, *e.Most, last)
	}
	return fmt.Sprintf("; least %s, most %s, last %s", s.FormatWithNumber(*e.Least), s.FormatWithNumber(*e.Most), last)
}

func motionText(m *activity.Motion) string {
	var parts []string
	add := func(count int64, noun, rest string) {
		if count > 0 {
			parts = append(parts, text.Count(count, noun)+rest)
		}
	}
	add(m.Absolute.Count, "absolute move", " ("+m.Absolute.Text(m.PositionUnit)+")")
	add(m.Relative.Count, "relative move", " (by "+m.Relative.Text(m.PositionUnit)+", reaching "+m.Travel.Text(m.PositionUnit)+")"+travelCaveat(m))
	add(m.Coordinate.Count, "move", " to coordinate "+m.Coordinate.Text(activity.Bare))
	add(m.Rotation.Count, "rotation", " (at "+m.Rotation.Text(m.SpeedUnit)+")")
	add(m.Stops, "stop", "")
	add(m.Searches, "homing run", "")
	if m.Aborted > 0 {
		parts = append(parts, fmt.Sprint(m.Aborted, " of them aborted"))
	}
	return cmp.Or(m.Name, fmt.Sprint("axis ", m.Axis)) + ": " + strings.Join(parts, ", ")
}

func travelCaveat(m *activity.Motion) string {
	switch {
	case m.TravelFromZero:
		return " if it began at 0"
	case m.TravelGuessed:
		return " as far as can be told"
	}
	return ""
}
