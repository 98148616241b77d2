package dashboard

import (
	"context"
	"errors"
	"os"
	"strings"
	"time"

	tea "charm.land/bubbletea/v2"
	"golang.org/x/term"

	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// The pages that Tab goes through.
const (
	overviewPage = iota
	trafficPage
	valuesPage
	findingsPage
	modulesPage
	pages
)

// screen is the Bubble Tea model: where the user is, and what they are typing.
type screen struct {
	*Board
	width, height int
	page          int
	scroll        int // lines, on the pages that are lists
	back          int // how far from the newest row the selected one is
	detail        bool
	typing        bool
	typed         string
	mistake       string
}

type tick struct{}

// Show runs the screen until the user quits or ctx ends.
func (b *Board) Show(ctx context.Context) error {
	options := []tea.ProgramOption{tea.WithContext(ctx), tea.WithoutSignalHandler(), tea.WithFPS(20)}
	if !term.IsTerminal(int(os.Stdin.Fd())) { // it carries the traffic
		in, _, err := tea.OpenTTY()
		if err != nil {
			return err
		}
		options = append(options, tea.WithInput(in))
	}
	_, err := tea.NewProgram(&screen{Board: b, width: 80, height: 24}, options...).Run()
	if errors.Is(err, context.Canceled) {
		return nil
	}
	return err
}

func (s *screen) Init() tea.Cmd {
	return tea.Tick(refreshEvery, func(time.Time) tea.Msg { return tick{} })
}

func (s *screen) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	s.lock.Lock()
	defer s.lock.Unlock()
	switch msg := msg.(type) {
	case tick:
		return s, s.Init()
	case tea.WindowSizeMsg:
		s.width, s.height = max(msg.Width, 20), max(msg.Height, 3)
	case tea.PasteMsg:
		if s.typing {
			s.typed += text.Safe(strings.TrimSpace(msg.Content))
		}
	case tea.KeyPressMsg:
		switch key := msg.String(); {
		case key == "ctrl+c", key == "q" && !s.typing:
			return s, tea.Quit
		case s.typing:
			s.edit(key, msg.Text)
		default:
			s.press(key)
		}
	}
	return s, nil
}

func (s *screen) edit(key, typed string) {
	switch s.mistake = ""; key {
	case "esc":
		s.typing = false
	case "enter":
		if err := s.setFilter(s.typed); err != nil {
			s.mistake, _, _ = strings.Cut(err.Error(), "\n")
		}
		s.typing, s.back = s.mistake != "", 0
	case "backspace":
		runes := []rune(s.typed)
		s.typed = string(runes[:max(0, len(runes)-1)])
	case "ctrl+u":
		s.typed = ""
	default:
		s.typed += typed
	}
}

func (s *screen) press(key string) {
	steps := map[string]int{"up": -1, "k": -1, "down": 1, "j": 1, "pgup": -s.height / 2, "pgdown": s.height / 2, "home": -1 << 20, "end": 1 << 20}
	switch step := steps[key]; {
	case step != 0 && s.page > trafficPage:
		s.scroll = max(0, s.scroll+step)
	case step != 0:
		s.paused, s.back = true, max(0, min(s.back-step, s.shown.len()-1))
	case key == "tab":
		s.page, s.scroll, s.detail = (s.page+1)%pages, 0, false
	case key == "shift+tab":
		s.page, s.scroll, s.detail = (s.page+pages-1)%pages, 0, false
	case key == "/":
		s.typing, s.typed, s.detail = true, s.source, false
	case key == "enter":
		s.detail = !s.detail && s.page <= trafficPage && s.shown.len() > 0
		s.paused = s.paused || s.detail
	case key == "esc" && s.detail:
		s.detail = false
	case key == "space", key == "p", key == "esc" && s.paused:
		if s.paused = !s.paused; !s.paused {
			s.back, s.detail = 0, false
			s.refill()
		}
	}
}
