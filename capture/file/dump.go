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
	dumpGroups = regexp.MustCompile(`^(?:[[:xdigit:]]{2})+(?: (?:[[:xdigit:]]{2})+)*(?:  |$)`)
	dumpPairs  = regexp.MustCompile(`^[[:xdigit:]]{2}(?:(?: [[:xdigit:]]{2}){7}  [[:xdigit:]]{2})?(?: [[:xdigit:]]{2})*(?:\s|$)`)
)

// maxRepeat limits what one "*" expands to.
const maxRepeat = 1 << 20

// dumpBytes reads the bytes after an offset, without the character column.
func dumpBytes(s string) []byte {
	if at := strings.IndexByte(s, '|'); at >= 0 {
		s = s[:at]
	}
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
	rest := s[len(m[0]):]
	data := dumpBytes(rest)
	if m[2] == ":" && len(data) == 0 {
		data, _ = hex.DecodeString(strings.ReplaceAll(dumpGroups.FindString(rest), " ", "")) // likewise
	}
	if !d.started && (len(data) == 0 || offset%16 != 0 || offset != 0 && m[2] == "" && len(m[3]) < 2) {
		return skipped
	}
	bus := out.bus(busKey{})
	if missing := offset - d.next; d.repeats && missing <= maxRepeat && len(d.previous) > 0 && missing%uint64(len(d.previous)) == 0 {
		out.serial(bus, capture.Time{}, 0, bytes.Repeat(d.previous, int(missing)/len(d.previous)))
		d.next = offset
	}
	inOrder := !d.started || offset == d.next || offset == 0 // 0 begins another dump
	d.next, d.previous, d.repeats, d.started = offset+uint64(len(data)), data, false, true
	if !inOrder {
		out.gap(bus, capture.Time{}, 0, "the dump's offsets skip")
	}
	out.serial(bus, capture.Time{}, 0, data)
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
