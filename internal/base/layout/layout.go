// Package layout writes the tables and the JSON of reports.
package layout

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"
)

// Table lays out lines under headings. The columns named are aligned left, and
// the others right. A column with nothing in it is left out.
func Table(headings []string, lines [][]string, left ...int) (string, error) {
	all := make([][]string, 1+len(lines))
	var alignment tw.Alignment
	for column, heading := range headings {
		fillsColumn := func(line []string) bool { return line[column] != "" }
		if !slices.ContainsFunc(lines, fillsColumn) {
			continue
		}
		side := tw.AlignRight
		if slices.Contains(left, column) {
			side = tw.AlignLeft
		}
		alignment = append(alignment, side)
		all[0] = append(all[0], heading)
		for i, line := range lines {
			all[i+1] = append(all[i+1], line[column])
		}
	}
	return render(all, alignment)
}

// render draws no rules, puts two spaces between columns and none at a line's end.
func render(all [][]string, alignment tw.Alignment) (string, error) {
	plain := tw.Rendition{
		Borders:  tw.BorderNone,
		Settings: tw.Settings{Separators: tw.SeparatorsNone, Lines: tw.LinesNone},
	}
	var out strings.Builder
	table := tablewriter.NewTable(&out,
		tablewriter.WithRenderer(renderer.NewBlueprint(plain)),
		tablewriter.WithAlignment(alignment),
		tablewriter.WithRowAutoWrap(tw.WrapNone),
		tablewriter.WithPadding(tw.Padding{Right: "  ", Overwrite: true}),
	)
	if err := table.Bulk(all); err != nil {
		return "", err
	}
	err := table.Render()
	var trimmed strings.Builder
	for line := range strings.Lines(out.String()) {
		trimmed.WriteString(strings.TrimRight(line, " \n") + "\n")
	}
	return trimmed.String(), err
}

// JSON returns a report as indented JSON.
func JSON[T any](report T) (string, error) {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(report)
	return out.String(), err
}
