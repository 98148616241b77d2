package audit

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/report/activity"
)

// The marks of the grid.
const (
	markDiffers   = "!"
	markChanged   = "*"
	markNotStored = "^"
	markUnsure    = "?"
	markUnseen    = "-"
)

var legend = []struct{ mark, meaning string }{
	{markDiffers, "differs between axes"},
	{markChanged, "changed during the run"},
	{markNotStored, "not seen to be stored, so lost with the power"},
	{markUnsure, "not sure"},
	{markUnseen, "not seen"},
}

const (
	gridIndent = "    "
	gutter     = "  "
	// A grid keeps to the page if its names can be wrapped so, and may pass it
	// as far as widestGrid. Further axes go into another block.
	widestGrid     = 100
	narrowestNames = 20
	numberWidth    = len("! 255 ")
)

// grid holds a module's axis parameters by axes, with the values at the end.
type grid struct {
	rows    []gridRow
	columns []gridColumn
	marks   map[string]bool // those in use
	shown   analysis.Mentions
}

type gridRow struct {
	mark   string
	number uint16
	name   string
}

// gridColumn is an axis, with a cell for each row.
type gridColumn struct {
	title string
	cells []gridCell
}

type gridCell struct{ value, marks string }

// isInGrid reports whether a write is of an axis's setting, and not of its state.
func (e entry) isInGrid() bool {
	s := e.item.Setting
	return s.Axis != nil && !role.ChangesByItself(s.Role())
}

// acrossAxes returns an axis parameter of each axis that has shown it.
func acrossAxes(s *machine.Setting) (list []*machine.Setting) {
	if s.Axis == nil {
		return nil
	}
	for _, a := range s.Module.Axes() {
		if its := onAxis(s, a.Number); its != nil {
			list = append(list, its)
		}
	}
	return list
}

// onAxis returns the same parameter of another axis, or nil.
func onAxis(s *machine.Setting, axis int) *machine.Setting {
	return s.Module.Find(machine.Key{Space: s.Space, Bank: uint8(axis), Number: s.Number})
}

// differs reports whether the settings are known to end with more than one value.
func differs(settings []*machine.Setting) bool {
	var values activity.Extent
	for _, s := range settings {
		if now := s.Now(); now.Known() {
			values.Add(now.Value)
		}
	}
	return values.Min != values.Max
}

// gridText returns the grid of a module's writes, or "" if none belongs in it.
func gridText(writes []entry, shown *analysis.Mentions) string {
	writes = entriesWith(writes, entry.isInGrid)
	if len(writes) == 0 {
		return ""
	}
	g := newGrid(writes, true)
	if g.namesWidth() > roomForNames(g.columns, text.PageWidth) && len(g.columns) > 1 {
		g = newGrid(writes, false)
	}
	shown.Add(g.shown)
	out := "  Settings at the end\n"
	for rest := g.columns; len(rest) > 0; {
		count := 1
		for count < len(rest) && roomForNames(rest[:count+1], widestGrid) >= narrowestNames {
			count++
		}
		out += g.block(rest[:count])
		rest = rest[count:]
	}
	return out + g.legend()
}

// newGrid spells each value out with its unit or label, or else gives bare
// numbers, with the unit after the parameter's name.
func newGrid(writes []entry, spelt bool) *grid {
	written := map[*machine.Setting]entry{}
	parameters := map[uint16]entry{}
	axes := map[int]string{}
	for _, e := range writes {
		s := e.item.Setting
		written[s], parameters[s.Number] = e, e
		axes[s.Axis.Number] = s.Module.AxisTitle(s.Axis.Number)
	}
	g := &grid{marks: map[string]bool{}}
	numbers := slices.Sorted(maps.Keys(parameters))
	for _, number := range numbers {
		e := parameters[number]
		g.rows = append(g.rows, gridRow{g.markIf(e.Differs, markDiffers), number, g.rowName(e.item.Setting, spelt)})
	}
	for _, axis := range slices.Sorted(maps.Keys(axes)) {
		column := gridColumn{title: text.Shorten(axes[axis], narrowestNames)}
		for _, number := range numbers {
			s := onAxis(parameters[number].item.Setting, axis)
			column.cells = append(column.cells, g.cell(s, written[s], spelt))
		}
		g.columns = append(g.columns, column)
	}
	return g
}

func (g *grid) rowName(s *machine.Setting, spelt bool) string {
	name, isGuess := s.BestName()
	g.shown.Add(analysis.Mentions{GuessedName: isGuess})
	hasOtherUnit := func(other *machine.Setting) bool { return other.Unit() != s.Unit() }
	if spelt || s.Unit() == "" || slices.ContainsFunc(acrossAxes(s), hasOtherUnit) {
		return name
	}
	return name + " (" + s.Unit() + ")"
}

// cell takes a setting, which may be nil, and the entry of its writes, which may be empty.
func (g *grid) cell(s *machine.Setting, e entry, spelt bool) gridCell {
	changed := g.markIf(e.Changed, markChanged)
	if s == nil || !s.Now().Known() {
		return gridCell{g.markIf(true, markUnseen), changed}
	}
	now := s.Now()
	value := fmt.Sprint(now.Value)
	if long := s.FormatWithNumber(now.Value); spelt && text.Width(long) <= text.PageWidth/2 {
		value = long
	}
	return gridCell{value, changed + g.markIf(e.NotStored, markNotStored) + g.markIf(!now.IsSure(), markUnsure)}
}

// markIf returns a mark if it applies, and then keeps it for the legend.
func (g *grid) markIf(applies bool, mark string) string {
	if !applies {
		return ""
	}
	g.marks[mark] = true
	return mark
}

func (g *grid) namesWidth() (width int) {
	for _, row := range g.rows {
		width = max(width, text.Width(row.name))
	}
	return width
}

func (c gridColumn) widths() (values, marks int) {
	for _, cell := range c.cells {
		values, marks = max(values, text.Width(cell.value)), max(marks, len(cell.marks))
	}
	return max(values, text.Width(c.title)-marks), marks
}

func roomForNames(columns []gridColumn, width int) int {
	room := width - len(gridIndent) - numberWidth
	for _, c := range columns {
		values, marks := c.widths()
		room -= len(gutter) + values + marks
	}
	return room
}

// block draws every row for some of the axes.
func (g *grid) block(columns []gridColumn) string {
	width := min(g.namesWidth(), max(narrowestNames, roomForNames(columns, text.PageWidth)))
	blank := strings.Repeat(" ", numberWidth)
	heading := blank + text.PadRight("", width)
	cells := make([]string, len(g.rows))
	for _, c := range columns {
		values, marks := c.widths()
		heading += gutter + text.PadRight(text.PadLeft(c.title, values), values+marks)
		for i, cell := range c.cells {
			cells[i] += gutter + text.PadLeft(cell.value, values) + text.PadRight(cell.marks, marks)
		}
	}
	var out strings.Builder
	put := func(line string) { out.WriteString(strings.TrimRight(gridIndent+line, " ") + "\n") }
	put(heading)
	for i, row := range g.rows {
		name, rest := text.Break(row.name, width)
		put(fmt.Sprintf("%s%4d %s%s", cmp.Or(row.mark, " "), row.number, text.PadRight(name, width), cells[i]))
		for rest != "" {
			name, rest = text.Break(rest, width)
			put(blank + name)
		}
	}
	return out.String()
}

// legend explains the marks in use, and never parts one from its meaning.
func (g *grid) legend() (out string) {
	line := ""
	for _, entry := range legend {
		if !g.marks[entry.mark] {
			continue
		}
		words := entry.mark + " " + entry.meaning
		if len(gridIndent+line+words) > text.PageWidth {
			out, line = out+gridIndent+strings.TrimSpace(line)+"\n", ""
		}
		line += words + "   "
	}
	if line == "" {
		return out
	}
	return out + gridIndent + strings.TrimSpace(line) + "\n"
}
