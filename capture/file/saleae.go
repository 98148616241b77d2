package file

import (
	"encoding/csv"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// saleae reads the CSV export of an Async Serial analyzer, from Logic 1 or 2.
type saleae struct {
	comma                               rune
	time, duration, value, name, typeOf int // columns, or -1
	errors                              []int
	ascii                               bool // values are characters, so "5" is not the number 5
	clock                               clock
}

func newSaleae(head []string) parser {
	trial := new(saleae)
	for _, s := range head {
		if cells := trial.cells(s); !trial.header(s) && trial.comma != 0 && trial.value < len(cells) {
			v := cells[trial.value]
			trial.ascii = trial.ascii || strings.HasPrefix(v, `\`) || len(v) == 1 && (v[0] < '0' || v[0] > '9')
		}
	}
	return &saleae{ascii: trial.ascii}
}

var saleaeHex = regexp.MustCompile(`(?i)0x([0-9a-f]{1,2})\b`)

func (a *saleae) cells(s string) []string {
	if a.comma == 0 {
		return nil
	}
	if !strings.Contains(s, `"`) {
		return strings.Split(s, string(a.comma))
	}
	r := csv.NewReader(strings.NewReader(s))
	r.Comma, r.LazyQuotes = a.comma, true
	cells, _ := r.Read() // too few cells is reported by the caller
	return cells
}

func (a *saleae) header(s string) bool {
	if s = strings.ToLower(s); !strings.Contains(s, "time") {
		return false
	}
	for _, comma := range ",;\t" {
		found := saleae{comma: comma, ascii: a.ascii}
		names := found.cells(s)
		column := func(choices ...string) int {
			return slices.IndexFunc(names, func(name string) bool { return slices.Contains(choices, strings.Trim(name, ` "`)) })
		}
		found.time, found.value = column("time [s]", "time[s]", "start_time", "start time"), column("value", "data")
		found.duration, found.name, found.typeOf = column("duration"), column("name", "analyzer name"), column("type")
		for i, name := range names {
			if strings.Contains(name, "error") {
				found.errors = append(found.errors, i)
			}
		}
		if found.time >= 0 && found.value >= 0 {
			*a = found
			return true
		}
	}
	return false
}

func (a *saleae) line(s string, out *output) result {
	if a.header(s) {
		return header
	}
	cells := a.cells(s)
	cell := func(column int) string {
		if column < 0 || column >= len(cells) {
			return ""
		}
		return strings.TrimSpace(cells[column])
	}
	switch {
	case a.comma == 0, cell(a.typeOf) != "" && !strings.EqualFold(cell(a.typeOf), "data"):
		return skipped
	case strings.Trim(s, `,;" `) == "":
		return ignored // a spreadsheet's empty row
	case !strings.ContainsAny(cell(a.time), "0123456789") && cell(a.value) == "" && cell(a.typeOf) == "":
		return skipped
	}
	if nanos, ok := seconds(cell(a.time)); ok {
		a.clock.now = sinceSomething(nanos)
	} else if _, ok := a.clock.stamp(cell(a.time)); !ok {
		return broken
	}
	at := a.clock.now
	if nanos, ok := seconds(cell(a.duration)); ok {
		at.Nanos += nanos
	}
	if a.value >= len(cells) {
		return broken
	}
	value, ok := a.byteOf(cells[a.value])
	if !ok {
		return broken
	}
	c := out.add(out.bus(busKey{wireTimed: true}), at, directionOf(cell(a.name), false), []byte{value})
	if slices.ContainsFunc(a.errors, func(column int) bool { return cell(column) != "" }) {
		c.LineErrors = 1
	}
	return parsed
}

func (a *saleae) byteOf(cell string) (byte, bool) {
	digits, base := strings.TrimSpace(cell), 10
	if m := saleaeHex.FindStringSubmatch(cell); m != nil {
		if digits, base = m[1], 16; len(digits) != 2 {
			return 0, false // Saleae pads, so this was cut
		}
	} else if a.ascii {
		data, ok := unescape(cell)
		if len(cell) == 1 {
			data, ok = []byte(cell), true
		}
		return append(data, 0)[0], ok && len(data) == 1
	}
	n, err := strconv.ParseUint(digits, base, 8)
	return byte(n), err == nil
}
