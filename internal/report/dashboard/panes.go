package dashboard

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tmclsniff/tmclsniff/export"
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

func (s *screen) moduleLines() []line {
	const nameWidth = 10
	width := s.addressWidth()
	layOut := func(address, name string, cells ...string) string {
		out := text.PadLeft(address, width) + " " + text.PadRight(text.Shorten(name, nameWidth), nameWidth)
		for i, cellWidth := range []int{6, 8, 7, 6, 6, 7, 7} {
			out += " " + text.PadLeft(cells[i], cellWidth)
		}
		return out
	}
	lines := []line{{layOut("ADDR", "MODULE", "REQ/S", "ASKED", "REFUSED", "SILENT", "BROKEN", "MEDIAN", "MAX"), cyan}}
	for _, m := range s.modules {
		style := plain
		if m.refused+m.unanswered+m.damaged > 0 {
			style = yellow
		}
		cells := layOut(m.address, m.name, m.rate,
			fmt.Sprint(m.requests), fmt.Sprint(m.refused), fmt.Sprint(m.unanswered), fmt.Sprint(m.damaged),
			m.median, m.slowest)
		lines = append(lines, line{cells, style})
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
		spark = append(spark, levels[(n-least)*int64(len(levels)-1)/(most-least)])
	}
	return string(spark[max(0, len(spark)-width):])
}

// valueLines can put what moves first, for a pane that has room for only a few.
func (s *screen) valueLines(movingFirst bool) []line {
	const fullName = 24
	width := s.addressWidth()
	// On a narrow screen the trend gives way first, then the name; never the value.
	spare := s.width - width - len(" AXIS   * -2147483648 usteps")
	nameWidth := max(len("PARAMETER"), min(spare, fullName))
	trendWidth, trendHeading := min(spare-fullName, sparkWidth), "TREND"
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
		if time.Since(v.changedAt) < time.Second {
			mark, style = "*", bold
		}
		l := line{layOut(v.address, v.axis, v.name, v.sparkline(trendWidth), mark, v.value), style}
		if movingFirst && v.moves() {
			first = append(first, l)
		} else {
			rest = append(rest, l)
		}
	}
	heading := line{layOut("ADDR", "AXIS", "PARAMETER", trendHeading, " ", "VALUE"), cyan}
	return slices.Concat([]line{heading}, first, rest)
}

func (s *screen) findingLines(whole bool) []line {
	lines := []line{{"FINDINGS", cyan}}
	if len(s.findings) == 0 {
		lines[0].text += "  none so far"
	}
	for _, f := range s.findings {
		style := map[string]string{findings.Error: red, findings.Warning: yellow}[f.Severity]
		title := f.Severity + " " + f.Code
		if s.severalBuses {
			title += " on " + f.Bus
		}
		if whole {
			lines = slices.Concat(lines, []line{{title, style}}, s.wrapped("  "+f.Message, plain), s.wrapped("  Remedy: "+f.Remedy, plain))
		} else {
			lines = append(lines, line{title + ": " + f.Message, style})
		}
	}
	return lines
}

// traffic shows the rows that fit, up to the selected one, as the live table does.
func (s *screen) traffic(room int) []line {
	var out strings.Builder
	table := export.NewTable(&out, export.TableOptions{Width: func() int { return s.width - 1 }})
	format := func(i int) []string {
		out.Reset()
		_, _ = table.Write(s.shown.at(i)), table.Flush() // a builder cannot fail
		return strings.Split(strings.TrimSuffix(out.String(), "\n"), "\n")
	}
	end, heading := s.shown.len()-s.back, "TRAFFIC  none so far"
	if s.source != "" && s.all.count > maxRows {
		heading = fmt.Sprintf("TRAFFIC  none in the last %d rows; --filter looks at all from the start", maxRows)
	}
	start := max(0, end-room)
	for i := start; i < end; i++ { // a first pass settles the columns
		if first := format(i)[0]; strings.Contains(first, " ADDR ") && strings.Contains(first, " MEANING ") {
			heading = " " + first
		}
	}
	top := []line{{heading, cyan}}
	if s.source != "" {
		top = append(top, line{"filter: " + s.source, cyan})
	}
	var lines []line
	for i := end - 1; i >= start; i-- {
		mark, style, row := " ", plain, format(i)
		if len(s.shown.at(i).Findings) > 0 {
			style = yellow
		}
		if s.paused && i == end-1 {
			mark, style = ">", reverse
		}
		if len(top)+len(lines)+len(row) > room && len(lines) > 0 {
			break
		}
		for j, l := range row {
			lines = slices.Insert(lines, j, line{mark + l, style})
		}
	}
	return append(top, lines...)
}
