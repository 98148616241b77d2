package analysis

import (
	"fmt"
	"strings"
	"time"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

const (
	// hintAfter is how much of a live bus's traffic narrows the models down before the hint.
	hintAfter      = 3 * time.Second
	mostHinted     = 3 // modules
	mostModelNames = 4
)

// Shown says that the user sees a row. Only such rows draw a hint on their names.
func (a *Analysis) Shown(r *dissect.Row) {
	if r.Guessed && !a.guessedAt.Happened() {
		a.guessedAt = a.Machine.Bus(r.Bus).Now.Moment
	}
	if r.Space == dissect.Register && r.Parameter == nil {
		a.unnamed = true
	}
}

// Mentions is what a report for people has shown, as far as that calls for a hint.
type Mentions struct {
	GuessedName bool
	Register    bool
	ModuleFlag  bool // the report itself advises --module
}

// MentionsOf says what a row's meaning shows.
func MentionsOf(r *dissect.Row) Mentions {
	return Mentions{GuessedName: r.Guessed, Register: r.Space == dissect.Register}
}

// Add takes in what another part of the report has shown.
func (m *Mentions) Add(more Mentions) {
	m.GuessedName = m.GuessedName || more.GuessedName
	m.Register = m.Register || more.Register
	m.ModuleFlag = m.ModuleFlag || more.ModuleFlag
}

// Reported gives the hints that a report calls for, unless it has given them itself.
func (a *Analysis) Reported(shown Mentions) {
	if shown.ModuleFlag {
		return
	}
	if shown.GuessedName {
		a.hintModels()
	}
	if shown.Register {
		a.hintBoards()
	}
}

// hintModels says once which models fit the modules that have not said what they are.
func (a *Analysis) hintModels() {
	a.hinted = true
	var unknown []*machine.Module
	for _, b := range a.Machine.Buses {
		for _, m := range b.Modules() {
			if m.Model == nil {
				unknown = append(unknown, m)
			}
		}
	}
	if len(unknown) == 0 || a.Findings.Notice == nil {
		return
	}
	var hint strings.Builder
	hint.WriteString("Names with ? are guesses, since the model is unknown.\n")
	example, hinted := unknown[0], 0
	for _, m := range unknown {
		if !m.Answered.Happened() || hinted == mostHinted {
			continue
		}
		if hinted == 0 {
			example = m
		}
		hinted++
		fmt.Fprintf(&hint, "The traffic of address %d fits %s.\n", m.Address, modelList(m.Roles.Models))
	}
	fmt.Fprintf(&hint, "--module %d=MODEL adds units, ranges, fault flags and the supply. `tmclsniff modules` lists the models.", example.Address)
	a.Findings.Notice(hint.String())
}

// hintBoards says how to get names for registers that have none.
func (a *Analysis) hintBoards() {
	for _, b := range a.Machine.Buses {
		for _, m := range b.Modules() {
			if m.LacksChip() && a.Findings.Notice != nil {
				a.Findings.Notice(fmt.Sprintf("The registers at address %d have no names, since their chip is unknown.\n"+
					"Name the board, as in --module %[1]d=TMC5160-EVAL. `tmclsniff modules` lists the boards.", m.Address))
				return
			}
		}
	}
}

func modelList(names []string) string {
	if len(names) <= mostModelNames {
		return "the " + text.List(names, "or")
	}
	return fmt.Sprintf("%d models, such as the %s", len(names), text.List(names[:mostModelNames-1], "and"))
}
