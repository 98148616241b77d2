package dashboard

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/export"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/health"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// address names a module, with its bus if there are several.
func (s *screen) address(bus string, address int) string {
	if len(s.health.Buses) > 1 {
		return fmt.Sprint(text.Shorten(bus, 11), ":", address)
	}
	return fmt.Sprint(address)
}

func (s *screen) addressWidth() int {
	width := len("ADDR")
	for _, b := range s.health.Buses {
		if modules := b.Modules(); len(modules) > 0 {
			width = max(width, utf8.RuneCountInString(s.address(b.Name, modules[len(modules)-1].Address)))
		}
	}
	return width
}

func (s *screen) moduleLines() []line {
	const format = "%*s %-10s %6s %8s %7s %6s %6s %7s %7s"
	width := s.addressWidth()
	lines := []line{{fmt.Sprintf(format, width, "ADDR", "MODULE", "REQ/S", "ASKED", "REFUSED", "SILENT", "BROKEN", "MEDIAN", "MAX"), cyan}}
	for _, b := range s.health.Buses {
		for _, m := range b.Modules() {
			style := plain
			if m.Refused+m.Unanswered+m.Damaged > 0 {
				style = yellow
			}
			lines = append(lines, line{fmt.Sprintf(format, width, s.address(b.Name, m.Address), text.Shorten(cmp.Or(m.Name, "unknown"), 10), s.rate(b, m),
				fmt.Sprint(m.Requests), fmt.Sprint(m.Refused), fmt.Sprint(m.Unanswered), fmt.Sprint(m.Damaged), m.Latency.Text(0.5), m.Latency.Text(1)), style})
		}
	}
	return lines
}

// rate is over the last second on a live bus, and over the whole of a file.
func (s *screen) rate(b *health.Bus, m *health.Module) string {
	switch {
	case s.live && !s.ended:
		return fmt.Sprintf("%.0f", s.rates[m].perSecond)
	case b.Span() >= 100*time.Millisecond: // less may be one read of a pipe
		return fmt.Sprintf("%.1f", float64(m.Requests)/b.Span().Seconds())
	}
	return ""
}

func (v *value) recent() []int64 { return v.history[sparkWidth-v.count:] }

func (v *value) moves() bool { return slices.Min(v.recent()) != slices.Max(v.recent()) }

// sparkline draws the latest values that fit a width.
func (v *value) sparkline(width int) string {
	if !v.moves() {
		return ""
	}
	levels, least, most := []rune("▁▂▃▄▅▆▇█"), slices.Min(v.recent()), slices.Max(v.recent())
	var spark []rune
	for _, n := range v.recent() {
		spark = append(spark, levels[(n-least)*int64(len(levels)-1)/(most-least)])
	}
	return string(spark[max(0, len(spark)-width):])
}

// valueLines can put what moves first, for a pane that has room for only a few.
func (s *screen) valueLines(movingFirst bool) []line {
	const format = "%*s %4s %-*s %-*.*s %s %s"
	width := s.addressWidth()
	// On a narrow screen the trend gives way first, then the name; never the value.
	spare := s.width - width - len(" AXIS   * -2147483648 usteps")
	name, trend := max(9, min(spare, 24)), max(0, min(spare-24, sparkWidth))
	if trend < len("TREND") {
		trend = 0
	}
	rank := func(v *value) int {
		if movingFirst && v.moves() {
			return 0
		}
		return 1
	}
	lines := []line{{fmt.Sprintf(format, width, "ADDR", "AXIS", name, "PARAMETER", trend, trend, "TREND", " ", "VALUE"), cyan}}
	for _, v := range slices.SortedFunc(maps.Values(s.values), func(a, b *value) int {
		return cmp.Or(rank(a)-rank(b), strings.Compare(a.bus.Name, b.bus.Name), a.address-b.address, cmp.Compare(a.space, b.space), a.axis-b.axis, a.bank-b.bank, a.number-b.number)
	}) {
		latest, axis, mark, style := fmt.Sprint(v.history[sparkWidth-1]), "", " ", plain
		if v.quantity != nil {
			latest = v.quantity.Format(v.history[sparkWidth-1])
		}
		if v.axis != decode.None {
			axis = fmt.Sprint(v.axis)
		}
		if time.Since(v.changedAt) < time.Second {
			mark, style = "*", bold
		}
		lines = append(lines, line{fmt.Sprintf(format, width, s.address(v.bus.Name, v.address), axis, name, text.Shorten(v.name, name), trend, trend, v.sparkline(trend), mark, latest), style})
	}
	return lines
}

func (s *screen) findingLines(whole bool) []line {
	lines := []line{{"FINDINGS", cyan}}
	if len(s.findings) == 0 {
		lines[0].text += "  none so far"
	}
	for _, f := range s.findings {
		style := map[string]string{findings.Error: red, findings.Warning: yellow}[f.Severity]
		title := f.Severity + " " + f.Code
		if len(s.health.Buses) > 1 {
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
