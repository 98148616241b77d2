package file_test

import (
	"encoding/binary"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// asUTF16 encodes s, after a byte order mark.
func asUTF16(s string, order binary.AppendByteOrder) string {
	var out []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + s)) {
		out = order.AppendUint16(out, unit)
	}
	return string(out)
}

var (
	hexWord = regexp.MustCompile(`(?i)\b(0x)?[0-9a-f]+\b`)
	// decimalPoint matches the point in a number, but not one in a date or an address.
	decimalPoint = regexp.MustCompile(`([( ,;]\d+|^\d+|:\d\d)\.(\d+[^.\d])`)
)

// textForms returns a text sample as editors, shells and spreadsheets may leave it.
func textForms(sample, text string) map[string]string {
	text = strings.ReplaceAll(text, "\r\n", "\n")
	windows := strings.ReplaceAll(text, "\n", "\r\n")
	european := text
	if strings.HasSuffix(sample, ".csv") || strings.Contains(sample, "c_array") {
		european = strings.ReplaceAll(text, ",", ";")
	}
	forms := map[string]string{
		"CR LF":            windows,
		"CR":               strings.ReplaceAll(text, "\n", "\r"),
		"BOM":              "\ufeff" + text,
		"UTF-16":           asUTF16(windows, binary.LittleEndian),
		"UTF-16 BE":        asUTF16(text, binary.BigEndian),
		"blank lines":      "\n" + strings.ReplaceAll(text, "\n", "\n \n"),
		"no last line end": strings.TrimRight(text, "\n"),
		"title":            "Bench log, axis 2\n2026-03-14\nuser@bench:~$ ./run --port 12\n" + text,
		"decimal commas":   decimalPoint.ReplaceAllString(european, "$1,$2"),
	}
	lettersAreData := strings.Contains(sample, "strace") || strings.Contains(sample, "repr")
	if !lettersAreData {
		forms["lower case"] = strings.ToLower(text)
		forms["upper-case hex"] = hexWord.ReplaceAllStringFunc(text, strings.ToUpper)
	}
	return forms
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	for _, path := range decodable(t) {
		sample, data := filepath.Base(path), Read(t, path)
		forms := map[string]string{"gzip": string(Gzipped(t, data))}
		isBinary := strings.Contains(sample, "pcap") || strings.HasSuffix(sample, ".bin") || strings.HasSuffix(sample, ".blf")
		if !isBinary {
			maps.Copy(forms, textForms(sample, string(data)))
		}
		want := Decode(t, eachFrame, path).CSV
		for name, form := range forms {
			t.Run(sample+"/"+name, func(t *testing.T) {
				result := Decode(t, eachFrame, Write(t, "input", form))
				Check(t, result.Err)
				SameLines(t, "rows", result.CSV, want)
				if name == "title" {
					Contains(t, fmt.Sprint(result.Notices), "skipped 3 lines", "line 1")
					isQuoted := strings.Contains(fmt.Sprint(result.Notices), `: "Bench log, axis 2"`)
					Equal(t, "quoted", isQuoted, !strings.Contains(sample, "strace"))
				}
			})
		}
	}
}

func TestUTF16WithLittleASCII(t *testing.T) {
	log := strings.Repeat("这是在二号试验台上记录的电机驱动器通信内容\n", 20) + "01 06 01 00 00 00 00 00 08\n"
	for _, order := range []binary.AppendByteOrder{binary.BigEndian, binary.LittleEndian} {
		rows := Decode(t, eachFrame, Write(t, "input", asUTF16(log, order))).Rows(t)
		Equal(t, order.String(), rows[0]["text"], "GAP 1, 0")
	}
}
