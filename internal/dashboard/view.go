package dashboard

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/export"
	"github.com/tmclsniff/tmclsniff/internal/explain"
	"github.com/tmclsniff/tmclsniff/internal/findings"
	"github.com/tmclsniff/tmclsniff/internal/health"
	"github.com/tmclsniff/tmclsniff/internal/text"
)

// Styles only repeat what a mark or a word says, so nothing is lost without colour.
const plain, bold, reverse, red, yellow, cyan = "", "1", "7", "31", "33", "1;36"

type line struct{ text, style string }

func (s *screen) View() tea.View {
	s.lock.Lock()
	defer s.lock.Unlock()
	foot := s.footer()
	room := max(1, s.height-1-len(foot))
	body := s.body(room)
	body = append(body[:min(len(body), room)], make([]line, max(0, room-len(body)))...)
	var out strings.Builder
	for i, l := range slices.Concat([]line{s.header()}, body, foot) {
		if i > 0 {
			out.WriteByte('\n')
		}
		fitted, rest := text.Break(l.text, s.width)
		if rest != "" {
			fitted, _ = text.Break(l.text, s.width-2)
			fitted += " …"
		}
		if s.colour && l.style != plain {
			fitted = "\x1b[" + l.style + "m" + fitted + "\x1b[0m"
		}
		out.WriteString(fitted)
	}
	view := tea.NewView(out.String())
	view.AltScreen = true
	return view
}

func (s *screen) header() line {
	var frames int64
	for _, b := range s.health.Buses {
		frames += b.Frames()
	}
	parts := []string{"tmclsniff", text.Count(frames, "frame")}
	if s.ended {
		parts = append(parts, "end of input")
	}
	if s.paused {
		parts = append(parts, "PAUSED")
	}
	if s.recording != "" && !s.ended {
		parts = append(parts, "recording "+s.recording)
	}
	return line{fmt.Sprintf("%-*s", s.width, strings.Join(append(parts, s.title), " | ")), reverse}
}

func (s *screen) wrapped(message, style string) (lines []line) {
	for message != "" {
		first, rest := text.Break(message, s.width)
		if lines, message = append(lines, line{first, style}), rest; rest != "" && strings.HasPrefix(first, "  ") {
			message = "  " + rest
		}
	}
	return lines
}

func (s *screen) footer() (lines []line) {
	if time.Since(s.noticeAt) < 6*time.Second {
		lines = s.wrapped(s.notice, yellow)
	}
	switch {
	case s.typing:
		return append(s.wrapped(text.Safe(s.mistake), red), line{"filter: " + s.typed + "_", bold}, line{"enter apply  esc cancel  e.g. address == 3 && status != 100", reverse})
	case s.detail:
		return []line{{"esc back  up/down other rows  q quit", reverse}}
	}
	return append(lines[:min(len(lines), 3)], line{"q quit  tab page  space pause  / filter  up/down select  enter bytes", reverse})
}

func (s *screen) body(room int) []line {
	if s.detail {
		r := s.shown.at(s.shown.len() - 1 - s.back)
		lines := []line{{strings.TrimSpace(fmt.Sprint("Frame ", r.N, " ", r.Module, " ", strings.Join(r.Findings, " "))), cyan}}
		for l := range strings.Lines(explain.Row(r)) {
			lines = append(lines, line{text: strings.TrimSuffix(l, "\n")})
		}
		return lines
	}
	switch s.page {
	case trafficPage:
		return s.traffic(room)
	case valuesPage:
		return s.scrolled(s.valueLines(false), room)
	case findingsPage:
		return s.scrolled(s.findingLines(true), room)
	case modulesPage:
		return s.scrolled(s.moduleLines(), room)
	}
	lines := slices.Concat(shortened(s.moduleLines(), room/4+1), shortened(s.valueLines(true), room*3/10), shortened(s.findingLines(false), max(room/6, 2)+1))
	return append(lines, s.traffic(room-len(lines))...)
}

// shortened keeps a heading and the first lines, and says how many more there are.
func shortened(lines []line, room int) []line {
	if room = max(room, 2); len(lines) > room {
		lines[0].text += fmt.Sprintf("  (+%d: tab)", len(lines)-room)
		lines = lines[:room]
	}
	return lines
}

func (s *screen) scrolled(lines []line, room int) []line {
	s.scroll = max(0, min(s.scroll, len(lines)-room))
	return append(lines[:1:1], lines[1+s.scroll:]...)
}

// address names a module, with its bus if there are several.
func (s *screen) address(bus string, address int) string {
	if len(s.health.Buses) > 1 {
		return fmt.Sprint(bus, ":", address)
	}
	return fmt.Sprint(address)
}

func (s *screen) moduleLines() []line {
	const format = "%4s %-10s %6s %8s %7s %6s %8s %8s"
	lines := []line{{fmt.Sprintf(format, "ADDR", "MODULE", "REQ/S", "REQUESTS", "REFUSED", "MISSED", "MEDIAN", "MAX"), cyan}}
	for _, b := range s.health.Buses {
		for _, m := range b.Modules() {
			style := plain
			if m.Refused+m.Unanswered+m.Damaged > 0 {
				style = yellow
			}
			lines = append(lines, line{fmt.Sprintf(format, s.address(b.Name, m.Address), cmp.Or(m.Name, "unknown"), s.rate(b, m),
				fmt.Sprint(m.Requests), fmt.Sprint(m.Refused), fmt.Sprint(m.Unanswered+m.Damaged), m.Latency.Text(0.5), m.Latency.Text(1)), style})
		}
	}
	return lines
}

// rate is over the last second on a live bus, and over the whole of a file.
func (s *screen) rate(b *health.Bus, m *health.Module) string {
	switch {
	case s.live && !s.ended:
		return fmt.Sprintf("%.0f", s.rates[m].perSecond)
	case b.Span() > 0:
		return fmt.Sprintf("%.1f", float64(m.Requests)/b.Span().Seconds())
	}
	return ""
}

func (v *value) recent() []int64 { return v.history[sparkWidth-v.count:] }

func (v *value) moves() bool { return slices.Min(v.recent()) != slices.Max(v.recent()) }

func (v *value) sparkline() string {
	if !v.moves() {
		return ""
	}
	levels, least, most := []rune("▁▂▃▄▅▆▇█"), slices.Min(v.recent()), slices.Max(v.recent())
	var spark []rune
	for _, n := range v.recent() {
		spark = append(spark, levels[(n-least)*int64(len(levels)-1)/(most-least)])
	}
	return string(spark)
}

// valueLines can put what moves first, for a pane that has room for only a few.
func (s *screen) valueLines(movingFirst bool) []line {
	const format = "%4s %4s %-24s %-16s %s %s"
	rank := func(v *value) int {
		if movingFirst && v.moves() {
			return 0
		}
		return 1
	}
	lines := []line{{fmt.Sprintf(format, "ADDR", "AXIS", "PARAMETER", "TREND", " ", "VALUE"), cyan}}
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
		lines = append(lines, line{fmt.Sprintf(format, s.address(v.bus.Name, v.address), axis, v.name, v.sparkline(), mark, latest), style})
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
