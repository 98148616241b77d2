package file

import (
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/input/canframe"
)

// ixxat reads the traces of IXXAT's MiniMon.
type ixxat struct {
	names            columnNames
	idBase, dataBase int
	overruns         int // that the heading counts, and no row has shown
}

func newIXXAT([]string) parser { return &ixxat{idBase: hexBase, dataBase: hexBase} }

const (
	ixxatTime = iota
	ixxatID
	ixxatFormat
	ixxatFlags
	ixxatData
	ixxatColumns
)

func (x *ixxat) line(s string, out *output) result {
	start := firstCellOn(s)
	if !beginsWithDigit(start) {
		return x.heading(s)
	}
	beginsWithHours := strings.Contains(start[:min(len(start), len("000:"))], ":")
	if !beginsWithHours || !strings.ContainsAny(s, ",;\t") {
		return skipped
	}
	cells := rowCells(strings.ToLower(s))
	nanos, hasTime := hoursOn(cells[ixxatTime])
	if !hasTime {
		return skipped
	}
	// A row gives no length, so only its last quote shows that it is whole.
	lacksLastCell := s[0] == '"' && len(cells) == ixxatColumns && cells[ixxatData] == "" && !strings.HasSuffix(s, `"`)
	isCut := strings.Count(s, `"`)%2 != 0 || lacksLastCell
	if len(cells) < ixxatColumns || isCut {
		return x.names.skippedOrCut(out)
	}
	return x.row(cells, relativeTime(nanos), out)
}

func (x *ixxat) row(cells []string, at capture.Time, out *output) result {
	format, flags := cells[ixxatFormat], cells[ixxatFlags]
	isFrame := format == "std" || format == "ext"
	if !isFrame && x.names.skippedOrCut(out) == skipped {
		return skipped
	}
	remarks := strings.Join(cells[ixxatID:], " ")
	isOverrun := strings.Contains(remarks, "ovr") || strings.Contains(remarks, "overrun")
	if isOverrun {
		x.overruns--
		out.overrun("", at, "MiniMon")
	}
	switch {
	case strings.Contains(remarks, "err"):
		out.errorFrame("", at)
		return parsed
	case !isFrame && isOverrun:
		return parsed
	case !isFrame:
		return broken
	}

	id, hasID := readID(cells[ixxatID], x.idBase)
	words := strings.Fields(cells[ixxatData])
	header := capture.CANHeader{
		ID:       id,
		Extended: format == "ext",
		Remote:   strings.Contains(flags, "rtr"),
		FD:       strings.Contains(flags, "fd") || len(words) > canframe.MaxData,
	}
	data, hasData := wholeData(header, len(words), x.dataBase, words)
	if !hasID || !hasData || x.idBase == 0 || x.dataBase == 0 {
		return broken
	}
	direction := noDirection
	if strings.Contains(flags, "self") {
		direction = capture.TX
	}
	out.can("", at, direction, header, data)
	return parsed
}

func (x *ixxat) heading(s string) result {
	const overruns = "overruns:"
	start := firstCellOn(s)
	switch {
	case hasPrefixFold(start, "ascii trace ixxat"):
		return header
	case hasPrefixFold(start, overruns):
		x.overruns += max(0, number(strings.Trim(start[len(overruns):], "\",;\t ")))
		return ignored
	case hasPrefixFold(start, "time"):
		return x.columns(rowCells(strings.ToLower(s)))
	}
	for _, name := range []string{"date:", "start time:", "stop time:", "baudrate:"} {
		if hasPrefixFold(start, name) {
			return ignored
		}
	}
	return skipped
}

// columns reads the bases from names such as "Identifier (hex)".
func (x *ixxat) columns(names []string) result {
	if len(names) < ixxatColumns {
		return skipped
	}
	idBase, hasID := strings.CutPrefix(names[ixxatID], "identifier (")
	dataBase, hasData := strings.CutPrefix(names[ixxatData], "data (")
	if !hasID || !hasData {
		return skipped
	}
	x.names.isSeen = true
	x.idBase = baseNamed(strings.TrimSuffix(idBase, ")"))
	x.dataBase = baseNamed(strings.TrimSuffix(dataBase, ")"))
	return header
}

// finish adds the overruns of which the heading does not say when they were.
func (x *ixxat) finish(out *output) result {
	if x.overruns > 0 && out.last != nil {
		blameUnplacedDrops(out.gap(out.last, out.time, 0, ""), int64(x.overruns))
	}
	return ignored
}
