package dashboard

import (
	"fmt"
	"slices"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"

	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/report/explain"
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
	parts := []string{"tmclsniff", text.Count(s.frames, "frame")}
	if s.ended {
		parts = append(parts, "end of input")
	}
	if s.paused {
		parts = append(parts, "PAUSED")
	}
	if s.recording != "" && !s.ended {
		parts = append(parts, "recording "+s.recording)
	}
	return line{text.PadRight(strings.Join(append(parts, s.title), " | "), s.width), reverse}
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
	return append(lines[:min(len(lines), 3, s.height/8)], line{"q quit  tab page  space pause  / filter  up/down select  enter bytes", reverse})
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
	modules, values, found := s.shortened(s.moduleLines(), room/4+1), s.shortened(s.valueLines(true), room*3/10), s.shortened(s.findingLines(false), max(room/6, 2)+1)
	if room-len(modules)-len(values)-len(found) < 3 {
		values = nil // the traffic needs the room, and they have their own page
	}
	lines := slices.Concat(modules, values, found)
	return append(lines, s.traffic(room-len(lines))...)
}

// shortened keeps a heading and the first lines, and says how many more there are.
func (s *screen) shortened(lines []line, room int) []line {
	if room = max(room, 2); len(lines) <= room {
		return lines
	}
	if heading := fmt.Sprintf("%s  (+%d: tab)", lines[0].text, len(lines)-room); text.Width(heading) <= s.width || room == 2 {
		lines[0].text = heading
	} else {
		lines[room-1] = line{fmt.Sprintf("(+%d: tab)", len(lines)-room+1), cyan}
	}
	return lines[:room]
}

func (s *screen) scrolled(lines []line, room int) []line {
	s.scroll = max(0, min(s.scroll, len(lines)-room))
	return append(lines[:1:1], lines[1+s.scroll:]...)
}
