package dashboard

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

func (s *screen) addressWidth() int {
	width := len("ADDR")
	for _, m := range s.modules {
		width = max(width, text.Width(m.address))
	}
	return width
}

// moduleColumns follow a module's address and name.
var moduleColumns = [...]struct {
	heading string
	width   int
	cell    func(moduleView) string
}{
	{heading: "REQ/S", width: 6, cell: func(m moduleView) string { return m.rate }},
	{heading: "ASKED", width: 8, cell: func(m moduleView) string { return fmt.Sprint(m.requests) }},
	{heading: "REFUSED", width: 7, cell: func(m moduleView) string { return fmt.Sprint(m.refused) }},
	{heading: "SILENT", width: 6, cell: func(m moduleView) string { return fmt.Sprint(m.unanswered) }},
	{heading: "BROKEN", width: 6, cell: func(m moduleView) string { return fmt.Sprint(m.damaged) }},
	{heading: "MEDIAN", width: 7, cell: func(m moduleView) string { return m.median }},
	{heading: "MAX", width: 7, cell: func(m moduleView) string { return m.slowest }},
}

func (s *screen) moduleLines() []line {
	const nameWidth = 10
	width := s.addressWidth()
	begin := func(address, name string) string {
		return text.PadLeft(address, width) + " " + text.PadRight(text.Shorten(name, nameWidth), nameWidth)
	}
	heading := begin("ADDR", "MODULE")
	for _, c := range moduleColumns {
		heading += " " + text.PadLeft(c.heading, c.width)
	}
	lines := []line{cyan.line(heading)}
	for _, m := range s.modules {
		cells := begin(m.address, m.name)
		for _, c := range moduleColumns {
			cells += " " + text.PadLeft(c.cell(m), c.width)
		}
		style := plain
		if m.refused+m.unanswered+m.damaged > 0 {
			style = yellow
		}
		lines = append(lines, style.line(cells))
	}
	return lines
}

func (t *trend) recent() []int64 { return t.history[sparkWidth-t.count:] }

func (t *trend) moves() bool { return slices.Min(t.recent()) != slices.Max(t.recent()) }

// sparkline draws the latest values that fit a width.
func (t *trend) sparkline(width int) string {
	if !t.moves() {
		return ""
	}
	levels := []rune("▁▂▃▄▅▆▇█")
	least, most := slices.Min(t.recent()), slices.Max(t.recent())
	var spark []rune
	for _, n := range t.recent() {
		level := (n - least) * int64(len(levels)-1) / (most - least)
		spark = append(spark, levels[level])
	}
	return string(spark[max(0, len(spark)-width):])
}

// valueLines can put what moves first, for a pane that has room for only a few.
func (s *screen) valueLines(movingFirst bool) []line {
	const (
		fullName  = 24
		markLasts = time.Second // on a value that has changed
	)
	width := s.addressWidth()
	// On a narrow screen the trend gives way first, then the name; never the value.
	spare := s.width - width - len(" AXIS   * -2147483648 usteps")
	nameWidth := max(len("PARAMETER"), min(spare, fullName))
	trendWidth := min(spare-fullName, sparkWidth)
	trendHeading := "TREND"
	if trendWidth < len(trendHeading) {
		trendWidth, trendHeading = 0, ""
	}
	layOut := func(address, axis, name, trend, mark, value string) string {
		return strings.Join([]string{
			text.PadLeft(address, width),
			text.PadLeft(axis, len("AXIS")),
			text.PadRight(text.Shorten(name, nameWidth), nameWidth),
			text.PadRight(trend, trendWidth),
			mark,
			value,
		}, " ")
	}
	var first, rest []line
	for _, v := range s.values {
		mark, style := " ", plain
		if time.Since(v.changedAt) < markLasts {
			mark, style = "*", bold
		}
		l := style.line(layOut(v.address, v.axis, v.name, v.sparkline(trendWidth), mark, v.value))
		if movingFirst && v.moves() {
			first = append(first, l)
		} else {
			rest = append(rest, l)
		}
	}
	heading := cyan.line(layOut("ADDR", "AXIS", "PARAMETER", trendHeading, " ", "VALUE"))
	return slices.Concat([]line{heading}, first, rest)
}

// severityStyles leaves a note plain.
var severityStyles = map[string]style{findings.Error: red, findings.Warning: yellow}

// findingLines gives each finding one line, or its whole message and remedy.
func (s *screen) findingLines(whole bool) []line {
	lines := []line{cyan.line("FINDINGS")}
	if len(s.findings) == 0 {
		lines[0].text += "  none so far"
	}
	for _, f := range s.findings {
		style := severityStyles[f.Severity]
		title := f.Severity + " " + f.Code
		if s.severalBuses {
			title += " on " + f.Bus
		}
		if whole {
			lines = append(lines, style.line(title))
			lines = append(lines, s.wrapped(indent+f.Message, plain)...)
			lines = append(lines, s.wrapped(indent+"Remedy: "+f.Remedy, plain)...)
		} else {
			lines = append(lines, style.line(title+": "+f.Message))
		}
	}
	return lines
}
