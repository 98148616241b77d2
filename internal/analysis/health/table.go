package health

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/layout"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// maxLines limits a table. An address scan would otherwise bury the modules.
const maxLines = 40

// Headings names the columns of Lines.
var Headings = []string{"ADDR", "MODULE", "FW", "ASKED", "REPLIES", "REFUSED", "SILENT", "MEDIAN", "P99", "MAX"}

// Some columns of Lines.
const (
	moduleColumn   = 1
	firmwareColumn = 2
	p99Column      = 8
)

// shares are those of the replies that the columns MEDIAN, P99 and MAX cover.
var shares = [...]float64{0.5, 0.99, 1}

// Heading describes a bus in one line.
func (b *Bus) Heading() string {
	s := b.Name + ": " + text.Count(b.Frames(), "frame")
	if span := b.Span(); span > 0 {
		s += fmt.Sprintf(" in %s (%.0f a second)", text.Span(span), float64(b.Frames())/span.Seconds())
	}
	if load, ok := b.Load(); ok {
		s += fmt.Sprintf(", load %.1f%% of %d baud", 100*load, b.Baud)
	} else if b.mayBeBusy() {
		s += ", load unknown without --baud"
	}
	var others []string
	for _, kind := range []decode.Kind{decode.Damaged, decode.Noise, decode.Foreign, decode.Error, decode.Gap} {
		n := b.Kinds[kind]
		switch {
		case n == 0:
		case kind == decode.Error, kind == decode.Gap:
			others = append(others, text.Count(n, kind.String()))
		default:
			others = append(others, fmt.Sprint(n, " ", kind))
		}
	}
	if len(others) > 0 {
		s += "; " + strings.Join(others, ", ")
	}
	return s
}

// HasLosses reports whether some of the traffic could not be read.
func (b *Bus) HasLosses() bool {
	return b.Kinds[decode.Damaged]+b.Kinds[decode.Noise]+b.Kinds[decode.Error]+b.Kinds[decode.Gap] > 0
}

// mayBeBusy reports whether a serial bus carried enough, for long enough, that
// its load could matter: half of what the modules' default rate allows.
func (b *Bus) mayBeBusy() bool {
	return !b.CAN && b.Span() >= time.Second && float64(b.Bits)/b.Span().Seconds() >= tmcl.FactoryBaud/2
}

// adapterMayMislead reports whether the table has a latency of which a USB
// serial adapter's delay could be a good part.
func (b *Bus) adapterMayMislead() bool {
	const least, most = 10 * time.Millisecond, 100 * time.Millisecond
	if b.WireTimed || b.CAN {
		return false
	}
	for _, m := range b.Modules() {
		for _, share := range shares {
			latency := time.Duration(m.Latency.Percentile(share)) * time.Microsecond
			if latency >= least && latency <= most {
				return true
			}
		}
	}
	return false
}

// Lines returns a line of cells for each module, and remarks on them.
func (b *Bus) Lines() (lines [][]string, remarks []string) {
	modules := b.Modules()
	if all := len(modules); all > maxLines {
		modules = slices.DeleteFunc(modules, func(m *Module) bool { return m.Replies == 0 })
		modules = modules[:min(len(modules), maxLines)]
		leftOut := text.Count(all-len(modules), "more address")
		remarks = append(remarks, leftOut+" are left out; diagnose --format json lists them.")
	}
	timed := false
	for _, m := range modules {
		lines = append(lines, m.cells())
		remarks = append(remarks, m.OtherAddresses()...)
		if m.Bootloader.HasVersion {
			remarks = append(remarks, fmt.Sprintf("The version of the module at %d is that of its bootloader.", m.Address))
		}
		timed = timed || m.Latency.Count > 0
	}
	buses := b.health.Buses
	if first := slices.IndexFunc(buses, (*Bus).adapterMayMislead); first >= 0 && buses[first] == b {
		remarks = append(remarks, "Latencies are between reads on a computer, not on the wire; "+
			"a USB adapter can shift them by 16 ms.")
	}
	if timed && b.Unresolved > 0 {
		remarks = append(remarks, text.Count(b.Unresolved, "reply")+" came too soon for these times to show a latency.")
	}
	return lines, remarks
}

// cells returns a module's line, in the order of Headings.
func (m *Module) cells() []string {
	firmware, _, _ := strings.Cut(m.Firmware, " ")
	cells := []string{
		strconv.Itoa(m.Address),
		m.Title(),
		firmware,
		strconv.FormatInt(m.Requests, 10),
		strconv.FormatInt(m.Replies, 10),
		strconv.FormatInt(m.Refused, 10),
		strconv.FormatInt(m.Unanswered, 10),
	}
	for _, share := range shares {
		cells = append(cells, m.Latency.Text(share))
	}
	return cells
}

// Title returns what the user calls a module and its model, as far as those are known.
func (m *Module) Title() string {
	if m.Label() != "" && m.Name != "" {
		return m.Label() + " (" + m.Name + ")"
	}
	return cmp.Or(m.Label(), m.Name, "unknown")
}

// fitted makes lines fit a page. P99 gives way first, and then the titles wrap.
// The firmware goes only if they would have no room for a model's name.
func fitted(lines [][]string) [][]string {
	const longestModel = len("Landungsbruecke")
	titleWidth := layout.ColumnWidth(Headings, lines, moduleColumn)
	room := func() int { return layout.Room(Headings, lines, moduleColumn) }
	leaveOut := func(column int) {
		for _, line := range lines {
			line[column] = ""
		}
	}
	if room() < titleWidth {
		leaveOut(p99Column)
	}
	if room() < min(titleWidth, longestModel) {
		leaveOut(firmwareColumn)
	}
	return layout.WrapColumn(lines, moduleColumn, max(room(), len(Headings[moduleColumn])))
}

// Text returns a table for each bus.
func (h *Health) Text() (string, error) {
	var out strings.Builder
	for _, b := range h.Buses {
		out.WriteString("\n" + text.Wrap("", b.Heading()))
		lines, remarks := b.Lines()
		if len(lines) > 0 {
			table, err := layout.Table(Headings, fitted(lines), moduleColumn, firmwareColumn)
			if err != nil {
				return "", err
			}
			out.WriteString(table)
		}
		for _, remark := range remarks {
			out.WriteString(text.Wrap("", remark))
		}
	}
	return out.String(), nil
}
