package source_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/internal/base/rotation"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
	"github.com/tmclsniff/tmclsniff/pcap"
)

// part returns one file of a rotated recording, with a request on each bus.
func part(t *testing.T, number int, buses ...string) []byte {
	var file bytes.Buffer
	w, err := pcap.NewWriter(&file, pcap.Part{Set: "SET", Number: number})
	Check(t, err)
	for i, bus := range buses {
		Check(t, w.Write(&pcap.Packet{
			Interface: pcap.Interface{Name: bus, Link: pcap.LinkSerial},
			Nanos:     int64(number)*1e9 + int64(i),
			Data:      pcap.AppendSerial(nil, Hex(t, "01 06 01 00 00 00 00 00 08")),
			Record:    &pcap.Record{Kind: "request", Clock: "wall"},
		}))
	}
	Check(t, w.Close())
	return file.Bytes()
}

// story gives each row as its bus, and a gap with "!" after that.
func story(t *testing.T, inputs ...string) string {
	result := Decode(t, tmclsniff.Options{}, inputs...)
	Check(t, result.Err)
	var words []string
	for _, row := range result.Rows(t) {
		word := row["bus"]
		if row["kind"] == "gap" {
			word += "!"
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

func TestMissingParts(t *testing.T) {
	for want, parts := range map[string][][]byte{
		"a a":             {part(t, 1, "a"), part(t, 2, "a")},
		"a! a":            {part(t, 4, "a")},
		"a! a a":          {part(t, 2, "a"), part(t, 3, "a")},
		"a a! a a":        {part(t, 1, "a"), part(t, 3, "a"), part(t, 4, "a")},
		"a a!":            {part(t, 1, "a"), part(t, 3)},
		"a! a b! b":       {part(t, 2, "a"), part(t, 3, "b")},
		"a b a! b! a a b": {part(t, 1, "a", "b"), part(t, 3, "a"), part(t, 4, "a", "b")},
	} {
		path := filepath.Join(t.TempDir(), "bus.pcapng")
		var packed [][]byte
		for i, content := range parts {
			packed = append(packed, Gzipped(t, content))
			name := rotation.PartPath(path, i+1)
			Check(t, os.WriteFile(name+".gz", packed[i], 0o600))
			if i > 0 {
				Check(t, os.WriteFile(name, content, 0o600))
			}
		}
		Equal(t, "by the set's name", story(t, path), want)
		Equal(t, "gzipped", story(t, Glob(t, filepath.Join(filepath.Dir(path), "*.gz"))...), want)
		Equal(t, "joined", story(t, Write(t, "all", slices.Concat(parts...))), want)
		Equal(t, "gzipped and joined", story(t, Write(t, "all", slices.Concat(packed...))), want)
	}
}

func TestPartsJoinedOutOfOrder(t *testing.T) {
	joined := slices.Concat(part(t, 1, "a"), part(t, 2, "a"), part(t, 1, "a"))
	Equal(t, "rows", story(t, Write(t, "all", joined)), "a a a! a")
}
