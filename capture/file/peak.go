package file

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
)

// peak reads PEAK-System's .trc files, versions 1.0 to 2.1.
type peak struct {
	columns string // a letter for each, as in $COLUMNS; T and d share one before 2.0
	start   capture.Time
	exact   bool // start is from $STARTTIME
}

func newPeak([]string) parser {
	return &peak{columns: peakColumns["1.0"], start: capture.Time{Clock: capture.Relative}}
}

var peakColumns = map[string]string{
	"1.0": "NOIlD", "1.1": "NOdIlD", "1.2": "NOBdIlD", "1.3": "NOBdIRlD", "2.0": "NOTIdlD", "2.1": "NOTBIdRLD",
}

var (
	peakSetting = regexp.MustCompile(`^;\$(\w+)=(.*)`)
	peakNumber  = regexp.MustCompile(`^\d+\)?\s+\d`)
	// fdLengths gives the bytes for each length code of CAN FD.
	fdLengths = [16]int{0, 1, 2, 3, 4, 5, 6, 7, 8, 12, 16, 20, 24, 32, 48, 64}
)

func (p *peak) line(s string, out *output) result {
	if s[0] == ';' {
		return p.comment(s)
	}
	words := strings.Fields(s)
	if !peakNumber.MatchString(s) || p.columns == peakColumns["1.0"] && !strings.HasSuffix(words[0], ")") {
		return skipped
	}
	cells := map[byte]string{}
	for i := 0; i < len(words) && i < len(p.columns); i++ {
		cells[p.columns[i]] = strings.ToUpper(words[i])
	}
	offset, ok := seconds(cells['O']) // in milliseconds
	if !ok {
		return broken
	}
	at, bus := capture.Time{Nanos: p.start.Nanos + offset/1000, Clock: p.start.Clock}, "can"+cells['B']
	var header capture.CANHeader
	switch kind := cells['T']; {
	case kind == "ER", cells['d'] == "ERROR":
		out.can(bus, at, 0, capture.CANHeader{Error: true}, nil)
		return parsed
	case kind == "ST", kind == "EC", kind == "EV", cells['d'] == "WARNG", cells['I'] == "FFFFFFFF":
		return skipped // the adapter's state, not a frame
	case kind == "FD", kind == "FB", kind == "FE", kind == "BI":
		header.FD = true
	case kind == "RR", strings.EqualFold(words[len(words)-1], "RTR"):
		header.Remote = true
	}
	id, idErr := strconv.ParseUint(cells['I'], 16, 29)
	length, lengthErr := strconv.ParseUint(cells['l']+cells['L'], 10, 7)
	if idErr != nil || lengthErr != nil {
		return broken
	}
	header.ID, header.Extended = uint32(id), len(cells['I']) > 4
	data, ok := canData(header, int(length), cells['L'] != "", words[min(len(words), len(p.columns)-1):])
	if !ok {
		return broken
	}
	out.can(bus, at, canDirection(cells['d']), header, data)
	return parsed
}

// canData reads a frame's bytes. The length may be a code, which is not the
// count of bytes above 8.
func canData(header capture.CANHeader, length int, isCode bool, words []string) ([]byte, bool) {
	switch {
	case header.Remote:
		return nil, true
	case !header.FD:
		length = min(length, 8)
	case isCode:
		length = fdLengths[min(length, 15)]
	}
	data := hexBytes(words[:min(len(words), length, 64)])
	return data, len(data) == length
}

func (p *peak) comment(s string) result {
	m := peakSetting.FindStringSubmatch(s)
	if m == nil {
		var c clock
		if _, rest, ok := strings.Cut(strings.ToLower(s), "start time:"); ok && !p.exact {
			if c.stamp(rest); c.now.Clock == capture.Wall {
				p.start = c.now
			}
		}
		return ignored
	}
	switch value := strings.Trim(m[2], " ;"); strings.ToUpper(m[1]) {
	case "FILEVERSION":
		columns, ok := peakColumns[strings.ReplaceAll(value, ",", ".")]
		if !ok {
			return broken
		}
		p.columns = columns
	case "COLUMNS":
		// Its letters differ by case, so a copy in one case can only mean the usual layout.
		if columns := strings.NewReplacer(",", "", ";", "").Replace(value); strings.Contains(columns, "d") && strings.HasSuffix(columns, "D") {
			p.columns = columns
		}
	case "STARTTIME": // local days since 1899-12-30, good to about 10 microseconds
		days, err := strconv.ParseFloat(strings.ReplaceAll(value, ",", "."), 64)
		if err != nil || !(days > 25569 && days < 100000) {
			return ignored
		}
		whole, fraction := math.Modf(days)
		millis := int(math.Round(fraction * 86400e3))
		start := time.Date(1899, 12, 30+int(whole), 0, 0, millis/1000, millis%1000*1e6, time.Local)
		p.start, p.exact = capture.Time{Nanos: start.UnixNano(), Clock: capture.Wall}, true
	}
	return header
}
