package dashboard

import "strings"

// edit takes a key while a filter is being typed.
func (s *screen) edit(key, typed string) {
	s.mistake = ""
	switch key {
	case "esc":
		s.typing = false
	case "enter":
		if err := s.setFilter(s.typed); err != nil {
			s.mistake, _, _ = strings.Cut(err.Error(), "\n")
		}
		s.typing = s.mistake != ""
		s.back = 0
	case "backspace":
		runes := []rune(s.typed)
		s.typed = string(runes[:max(0, len(runes)-1)])
	case "ctrl+u":
		s.typed = ""
	default:
		s.typed += typed
	}
}

// press takes a key at any other time.
func (s *screen) press(key string) {
	const allTheWay = 1 << 20 // more lines than any page has
	switch key {
	case "up", "k":
		s.move(-1)
	case "down", "j":
		s.move(1)
	case "pgup":
		s.move(-s.height / 2)
	case "pgdown":
		s.move(s.height / 2)
	case "home":
		s.move(-allTheWay)
	case "end":
		s.move(allTheWay)
	case "tab":
		s.turnPage(1)
	case "shift+tab":
		s.turnPage(-1)
	case "/":
		s.typing = true
		s.typed = s.source
		s.detail = false
	case "enter":
		canSelect := s.showsTraffic() && s.shown.len() > 0
		s.detail = !s.detail && canSelect
		s.paused = s.paused || s.detail
	case "esc":
		if s.detail {
			s.detail = false
		} else if s.paused {
			s.resume()
		}
	case "space", "p":
		if s.paused {
			s.resume()
		} else {
			s.paused = true
		}
	}
}

func (s *screen) showsTraffic() bool { return s.page == overviewPage || s.page == trafficPage }

// move scrolls a list, or selects another row of the traffic.
func (s *screen) move(down int) {
	if !s.showsTraffic() {
		s.scroll = max(0, s.scroll+down)
		return
	}
	s.paused = true // so that the selected row stays where it is
	oldest := s.shown.len() - 1
	s.back = max(0, min(s.back-down, oldest))
}

func (s *screen) turnPage(by int) {
	s.page = (s.page + pages + by) % pages
	s.scroll = 0
	s.detail = false
}

// resume catches up with the rows that came during a pause.
func (s *screen) resume() {
	s.paused = false
	s.back = 0
	s.detail = false
	s.refill()
}
