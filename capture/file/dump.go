package file

import (
	"bytes"
	"encoding/hex"
	"regexp"
	"strconv"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
)

// dump reads xxd, hexdump -C, od -Ax -tx1 and the like: an offset, the bytes,
// and perhaps a column of characters.
type dump struct {
	next     uint64 // the offset that should follow
	previous []byte
	repeats  bool // a "*" stands for lines like the previous one
	started  bool
}

func newDump([]string) parser { return new(dump) }

var (
	dumpOffset = regexp.MustCompile(`^(?:0x)?([[:xdigit:]]{4,16})(:?)(\s+|$)`)
	// dumpGroups matches xxd's bytes, such as "0106 0100".
	dumpGroups = regexp.MustCompile(`^(?:[[:xdigit:]]{2})+(?: (?:[[:xdigit:]]{2})+)*(?:  |$)`)
	// dumpPairs matches single bytes, with hexdump's wider space after the eighth.
	dumpPairs = regexp.MustCompile(`^[[:xdigit:]]{2}(?:(?: [[:xdigit:]]{2}){7}  [[:xdigit:]]{2})?` +
		`(?: [[:xdigit:]]{2})*(?:\s|$)`)
)

const (
	maxRepeat    = 1 << 20 // limits what one "*" expands to
	bytesPerLine = 16
)

// dumpBytes reads the bytes after an offset, without the character column.
func dumpBytes(s string) []byte {
	s, _, _ = strings.Cut(s, "|")
	return hexBytes(strings.Fields(dumpPairs.FindString(s)))
}

func (d *dump) line(s string, out *output) result {
	if s == "*" && d.started {
		d.repeats = true
		return ignored
	}
	m := dumpOffset.FindStringSubmatch(s)
	if m == nil {
		return skipped
	}
	offset, _ := strconv.ParseUint(m[1], 16, 64) // the pattern makes it one
	hasColon, spaces, rest := m[2] == ":", m[3], s[len(m[0]):]
	data := dumpBytes(rest)
	if hasColon && len(data) == 0 {
		digits := strings.ReplaceAll(dumpGroups.FindString(rest), " ", "")
		data, _ = hex.DecodeString(digits) // likewise
	}

	// Other logs begin their lines with numbers too, so the first must be plain.
	isPlainlyOffset := offset == 0 || hasColon || len(spaces) > 1
	canBegin := len(data) > 0 && offset%bytesPerLine == 0 && isPlainlyOffset
	if !d.started && !canBegin {
		return skipped
	}

	bus := out.bus(busKey{})
	if d.repeats {
		d.repeatUpTo(offset, bus, out)
	}
	inOrder := !d.started || offset == d.next || offset == 0 // 0 begins another dump
	*d = dump{next: offset + uint64(len(data)), previous: data, started: true}
	if !inOrder {
		out.gap(bus, capture.Time{}, 0, "the dump's offsets skip")
	}
	out.serial(bus, capture.Time{}, noDirection, data)
	switch {
	case !inOrder:
		return mended
	case len(data) > 0:
		return parsed
	case rest == "":
		return ignored // the closing offset
	}
	return broken
}

// repeatUpTo expands a "*", if whole lines lead to the offset after it.
func (d *dump) repeatUpTo(offset uint64, bus *capture.Bus, out *output) {
	missing, lineSize := offset-d.next, uint64(len(d.previous))
	if missing > maxRepeat || lineSize == 0 || missing%lineSize != 0 {
		return
	}
	out.serial(bus, capture.Time{}, noDirection, bytes.Repeat(d.previous, int(missing/lineSize)))
	d.next = offset
}
