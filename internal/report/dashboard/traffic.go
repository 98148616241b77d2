package dashboard

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/export"
	"github.com/tmclsniff/tmclsniff/internal/report/explain"
)

// traffic shows the rows that fit, up to the selected one, as the live table does.
func (s *screen) traffic(room int) []line {
	const noMark, selectedMark = " ", ">"
	var out strings.Builder
	table := export.NewTable(&out, export.TableOptions{Width: func() int { return s.width - len(noMark) }})
	format := func(i int) []string {
		out.Reset()
		_ = table.Write(s.shown.at(i)) // a builder cannot fail
		_ = table.Flush()
		return strings.Split(strings.TrimSuffix(out.String(), "\n"), "\n")
	}
	last := s.selected()
	first := max(0, last+1-room)

	// A first pass settles the columns, and the table's last heading fits them.
	heading := s.emptyHeading()
	for i := first; i <= last; i++ {
		if l := format(i)[0]; isTableHeading(l) {
			heading = noMark + l
		}
	}
	top := []line{cyan.line(heading)}
	if s.source != "" {
		top = append(top, cyan.line("filter: "+s.source))
	}

	// A row may take several lines, so the pane fills from the bottom.
	var lines []line
	for i := last; i >= first; i-- {
		row := format(i)
		fits := len(top)+len(lines)+len(row) <= room
		if !fits && i != last {
			break
		}
		mark, style := noMark, plain
		switch {
		case s.paused && i == last:
			mark, style = selectedMark, reverse
		case len(s.shown.at(i).Findings) > 0:
			style = yellow
		}
		for j, l := range row {
			lines = slices.Insert(lines, j, style.line(mark+l))
		}
	}
	return append(top, lines...)
}

// selected returns the selected row's place among those shown, or -1 if there are none.
func (s *screen) selected() int { return s.shown.len() - 1 - s.back }

func isTableHeading(l string) bool {
	return strings.Contains(l, " ADDR ") && strings.Contains(l, " MEANING ")
}

// emptyHeading stands above a pane without rows.
func (s *screen) emptyHeading() string {
	olderRowsMayMatch := s.source != "" && s.all.count > maxRows
	if olderRowsMayMatch {
		return fmt.Sprintf("TRAFFIC  none in the last %d rows; --filter looks at all from the start", maxRows)
	}
	return "TRAFFIC  none so far"
}

// detailLines lays the selected row out byte by byte.
func (s *screen) detailLines() []line {
	r := s.shown.at(s.selected())
	heading := fmt.Sprintf("Frame %d %s %s", r.N, r.Module, strings.Join(r.Findings, " "))
	lines := []line{cyan.line(strings.TrimSpace(heading))}
	for l := range strings.Lines(explain.Row(r)) {
		lines = append(lines, plain.line(strings.TrimSuffix(l, "\n")))
	}
	return lines
}
