package script

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

const (
	comment = "// "
	// codeWidth is where the comment after an instruction begins.
	codeWidth = 24
)

// writer writes TMCL source. All but instructions goes through text.Safe
// and behind a comment mark, so that no name can become code.
type writer struct {
	strings.Builder
	inert bool // every instruction is commented out
}

// moduleScript is what a script has to say of one module.
type moduleScript struct {
	*machine.Module
	*requests
	history *moduleHistory
	lines   []scriptLine
	leftOut []string // the names of what was written and is no setting
}

// Text returns the script.
func (c *Collector) Text() (string, error) {
	scripts := c.moduleScripts()
	w := writer{inert: len(scripts) > 1}
	w.say("The settings that the machine worked with, as tmclsniff heard them.")
	w.say("This holds only what the capture showed. What was set or stored before it began is missing. " +
		"Motion, positions and refused values are left out.")
	w.say("Read it first, and run it once, with the motors at rest. To download it replaces the module's stored program.")
	for _, caveat := range c.coverage.Caveats() {
		w.say("This may be incomplete: " + caveat + ".")
	}
	if len(scripts) == 0 {
		w.paragraph("The capture showed no settings.")
	}
	if w.inert {
		w.paragraph(fmt.Sprintf("NOTHING BELOW IS LOADED: a script runs on one module, and the capture has settings for %d. "+
			"Make a script for each with the --filter that its part gives.", len(scripts)))
	}
	for _, s := range scripts {
		w.heading(s)
		if w.inert {
			w.say("For this module alone, add --filter '" + s.filterAmong(scripts) + "'")
		}
		w.settings(s)
	}
	return w.String() + "\nSTOP\n", nil
}

// moduleScripts returns one for each module that has shown a setting.
func (c *Collector) moduleScripts() (scripts []moduleScript) {
	for _, m := range c.coverage.Modules() {
		if s := c.scriptOf(m); len(s.lines) > 0 || s.history.changedAt != 0 {
			scripts = append(scripts, s)
		}
	}
	return scripts
}

func (c *Collector) scriptOf(m *machine.Module) moduleScript {
	h := c.history.of(m)
	h.finish()
	script := moduleScript{Module: m, requests: c.requests.Of(m.Serial), history: h}
	for _, s := range m.Settings() {
		switch past := h.settings[s]; {
		case past == nil: // it is the former model's, or a reading
		case belongsInScript(s):
			script.lines = append(script.lines, h.lineOf(past))
		case s.Written.Happened() && !slices.Contains(script.leftOut, nameOf(s)):
			script.leftOut = append(script.leftOut, nameOf(s))
		}
	}
	followScales(script.lines)
	slices.SortStableFunc(script.lines, func(x, y scriptLine) int {
		return cmp.Or(cmp.Compare(x.stage, y.stage), compareInStage(x.setting, y.setting))
	})
	return script
}

// filterAmong returns a filter that only this module passes.
func (s moduleScript) filterAmong(all []moduleScript) string {
	sharesAddress := slices.ContainsFunc(all, func(other moduleScript) bool {
		hadIt := other.Address == s.Address || other.Secondary == s.Address || slices.Contains(other.Former, s.Address)
		return hadIt && other.Module != s.Module
	})
	if sharesAddress {
		return fmt.Sprint("n == ", s.ownFrame)
	}
	return fmt.Sprint("address == ", s.Address)
}

func (w *writer) heading(m moduleScript) {
	title := fmt.Sprintf("Address %d on %s", m.Address, m.Bus.Name)
	for _, part := range []string{m.Label(), strings.TrimSpace(m.Name + " " + m.Firmware)} {
		if part != "" {
			title += ", " + part
		}
	}
	w.paragraph("=== " + title + " ===")
	for _, sentence := range m.OtherAddresses() {
		w.say(sentence)
	}
	if frame := m.history.changedAt; frame != 0 {
		w.say(fmt.Sprintf("Another model or firmware answered here before. What was set up to frame %d is left out.", frame))
	}
	if m.Model == nil {
		w.say("The model is unknown, so names with ? are guesses, and so is which parameters are safe to load. Name it with --module.")
	}
	if m.hasDownload {
		w.say("The host also downloaded a program. It is not here: `tmclsniff audit` lists it.")
	}
}

func (w *writer) settings(s moduleScript) {
	for i, line := range s.lines {
		if i == 0 || line.stage != s.lines[i-1].stage {
			w.paragraph(stageTitles[line.stage])
		}
		w.line(line)
	}
	if len(s.leftOut) > 0 {
		w.paragraph("Left out, as state or motion: " + strings.Join(s.leftOut, ", "))
	}
}

func (w *writer) line(l scriptLine) {
	about := strings.Join(append([]string{titleOf(l.setting) + l.value}, l.notes...), "; ")
	if len(l.code) == 0 {
		w.say(about)
	}
	for i, instruction := range l.code {
		code := instruction.String()
		if w.inert || !l.stage.isLoaded() {
			code = comment + code
		}
		if i == 0 {
			code = text.PadRight(code, codeWidth-1) + " " + comment + text.Safe(about)
		}
		w.WriteString(code + "\n")
	}
}

func nameOf(s *machine.Setting) string {
	name, _ := s.BestName()
	return name
}

// titleOf returns such as "axis 0: max current".
func titleOf(s *machine.Setting) string {
	switch {
	case s.Axis != nil:
		return s.Module.AxisTitle(s.Axis.Number) + ": " + nameOf(s)
	case s.Space == machine.Register:
		title := fmt.Sprintf("%s register 0x%02X", machine.ChipName(s.Module.Model, int(s.Bank)), s.Number)
		if s.Parameter != nil {
			title += " (" + nameOf(s) + ")"
		}
		return title
	}
	return nameOf(s)
}

func (w *writer) paragraph(s string) {
	w.WriteString("\n")
	w.say(s)
}

func (w *writer) say(s string) {
	for rest := text.Safe(s); rest != ""; {
		var line string
		line, rest = text.Break(rest, text.PageWidth-len(comment))
		w.WriteString(comment + line + "\n")
	}
}
