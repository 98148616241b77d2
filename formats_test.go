package tmclsniff_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/hex"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/gopacket/pcapgo"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

var eachFrame = tmclsniff.Options{Frames: true}

func decodable(t *testing.T) []string {
	return slices.DeleteFunc(Glob(t, "testdata/formats/*"), func(path string) bool {
		return slices.Contains([]string{"EXPECTED.tsv", "socat_v.txt", "vector_pythoncan.blf"}, filepath.Base(path))
	})
}

func TestEveryFormatGivesTheConversation(t *testing.T) {
	for _, path := range decodable(t) {
		want := Table(t, Read(t, "testdata/formats/EXPECTED.tsv"), '\t')
		if strings.Contains(path, "exception") {
			want = want[7:8]
		}
		result := Decode(t, eachFrame, path)
		Check(t, result.Err)
		got := slices.DeleteFunc(result.Rows(t), func(r Row) bool { return r["kind"] != "request" && r["kind"] != "reply" })
		Equal(t, path, len(got), len(want))
		for i, row := range got[:min(len(got), len(want))] {
			frame := Hex(t, want[i]["serial_bytes"])
			if row["can_id"] != "" {
				Equal(t, path, row["can_id"]+" "+row["raw"][:14], fmt.Sprintf("%d %x", frame[0], frame[1:8]))
			} else {
				Equal(t, path, row["raw"], hex.EncodeToString(frame))
			}
			Equal(t, path, row["kind"] == "request", want[i]["dir"] == "tx")
			Equal(t, path, row["direction"] == "" || row["direction"] == want[i]["dir"], true)
		}
	}
}

func TestTimesAreKept(t *testing.T) {
	for name, want := range map[string]string{ // of the last frame
		"candump_default.txt": "|", "candump_td.txt": "|0.450400", "candump_tz.txt": "|0.450400",
		"candump_log.log": "2026-03-14T09:26:53.460400Z|0.450400", "usbmon_cdc_acm_dlt220.pcap": "2026-03-14T09:26:53.472000Z|0.462000",
		"saleae_logic2_table.csv": "|0.462000", "pyserial_spy.txt": "|0.402000", "sigrok_uart_samplenum.txt": "|", "raw_xxd.txt": "|",
	} {
		rows := Decode(t, eachFrame, "testdata/formats/"+name).Rows(t)
		Equal(t, name, rows[len(rows)-1].Cells("time", "elapsed"), want)
	}
	// These are in local time, so only their spans are the same everywhere.
	for name, want := range map[string]string{"peak_v2.1.trc": "0.450400", "vector_pythoncan.asc": "0.450400", "docklight_hex.txt": "0.462000", "socat_x.txt": "0.403935"} {
		last := Decode(t, eachFrame, "testdata/formats/"+name).Rows(t)[10]
		Equal(t, name, last["elapsed"], want)
		Contains(t, last["time"], "2026-")
	}
}

func gzipped(t *testing.T, data []byte) []byte {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, err := w.Write(data)
	Check(t, err)
	Check(t, w.Close())
	return out.Bytes()
}

func asUTF16(s string, high int) (out []byte) {
	for _, unit := range utf16.Encode([]rune(s)) {
		pair := [2]byte{}
		pair[high], pair[1-high] = byte(unit>>8), byte(unit)
		out = append(out, pair[:]...)
	}
	return out
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	hexWord, fraction := regexp.MustCompile(`(?i)\b(0x)?[0-9a-f]+\b`), regexp.MustCompile(`([( ,;]\d+|^\d+|:\d\d)\.(\d+[^.\d])`)
	for _, path := range decodable(t) {
		data := Read(t, path)
		want, s := Decode(t, eachFrame, path).CSV, strings.ReplaceAll(string(data), "\r\n", "\n")
		forms := map[string][]byte{"gzip": gzipped(t, data)}
		if !strings.Contains(path, "pcap") && !strings.HasSuffix(path, ".bin") {
			european := s
			if strings.HasSuffix(path, ".csv") || strings.Contains(path, "c_array") {
				european = strings.ReplaceAll(s, ",", ";")
			}
			for name, form := range map[string]string{
				"CR LF": strings.ReplaceAll(s, "\n", "\r\n"), "CR": strings.ReplaceAll(s, "\n", "\r"), "BOM": "\ufeff" + s,
				"UTF-16": string(asUTF16("\ufeff"+strings.ReplaceAll(s, "\n", "\r\n"), 1)), "UTF-16 BE": string(asUTF16("\ufeff"+s, 0)),
				"blank lines": "\n" + strings.ReplaceAll(s, "\n", "\n \n"), "no last line end": strings.TrimRight(s, "\n"),
				"title": "Bench log, axis 2\n2026-03-14\nuser@bench:~$ ./run --port 12\n" + s, "decimal commas": fraction.ReplaceAllString(european, "$1,$2"),
			} {
				forms[name] = []byte(form)
			}
			if !strings.Contains(path, "strace") && !strings.Contains(path, "repr") { // where letters are data
				forms["lower case"] = []byte(strings.ToLower(s))
				forms["upper-case hex"] = []byte(hexWord.ReplaceAllStringFunc(s, strings.ToUpper))
			}
		}
		for name, form := range forms {
			t.Run(filepath.Base(path)+"/"+name, func(t *testing.T) {
				result := Decode(t, eachFrame, Write(t, "input", form))
				Check(t, result.Err)
				SameLines(t, "rows", result.CSV, want)
				if name == "title" {
					Contains(t, fmt.Sprint(result.Notices), "skipped 3 lines", `line 1: "Bench log, axis 2"`)
				}
			})
		}
	}
}

func TestSpellings(t *testing.T) {
	for want, inputs := range map[string][]string{
		"|GAP 1, 0": {
			"010601000000000008", "01-06-01-00-00-00-00-00-08", "01:06:01:00:00:00:00:00:08", "$01 $06 $01 $00 $00 $00 $00 $00 $08", "01h 06h 01h 00h 00h 00h 00h 00h 08h",
			"uint8_t gap[9] = {\n  0x01, 0x06, 0x1, 0, // 4 zeros follow\n  0, 0, 0, 0, 0x08\n};", `\x01\x06\x01\x00\x00\x00\x00\x00\x08`, `bytearray(b'\x01\x06\x01\0\0\0\0\0\x08')`,
			"这是在二号试验台上记录的电机驱动器通信内容\n01 06 01 00 00 00 00 00 08", "# Запись обмена с приводом на втором стенде\n01 06 01 00 00 00 00 00 08",
			"10:11:10 01:06:01:00:00:00:00:00:08", "10: 01 06 01 00 00 00 00 00 08", "10  01 06 01 00 00 00 00 00 08", "01 06 01 00 00 00 00 00 08  GAP 1, 0",
			"<Buffer 01 06 01 00 00 00 00 00 08>", "<01><06><01><00><00><00><00><00><08>", "$01$06$01$00$00$00$00$00$08", "001 006 001 000 000 000 000 000 008",
			"[1, 6, 1, 0, 0, 0, 0, 0, 8]", "12:00:01.123 -> 1 6 1 0 0 0 0 0 8", "data: 01 06 01 00 00 00 00 00 08 (9 bytes)",
			"00000000  01 06 01 00 00 00 00 00  08                       |.........|\n00000009", "000000 01 06 01 00 00 00 00 00 08\n000009", "00000000: 01 06 01 00 00 00 00 00 08   .........",
			"pi@rig:~ $ candump can0\n  can0  001   [7]  06 01 00 00 00 00 00\n^C\npi@rig:~ $ cansend can0 001#03000000000000",
			" (2026-03-14 09:26:53.010000)  \x1b[34mcan0\x1b[0m  001   [7]  06 01 00 00 00 00 00", "can0 001 [7] 00`00`00`00`00`01`06",
			"can0 001 [7] 00000110 00000001 00000000 00000000 00000000 00000000 00000000",
			"name,type,start_time,duration,data\n" + strings.ReplaceAll(`@\x01@\x06@\x01@\0@\0@\0@\0@\0@\x08`, "@", "\nA,data,2026-03-14T09:26:53.010+01:00,1e-3,"),
		},
		"tx|GAP 1, 0": {
			"TX: 01 06 01 00 00 00 00 00 08", "Sent 010601000000000008", "[12.345] >> 01 06 01 00 00 00 00 00 08\n[12.4] <<", "3/14/2026 9:26:53.010 AM [TX] - 01 06 01 00 00 00 00 00 08",
			"Write:\n01 06 01 00 00 00 00 00 08", `2026-03-14 09:26:53,010 DEBUG sending b'\x01\x06\x01\x00\x00\x00\x00\x00\x08'`,
			"2026-03-14 09:26:53,010\tDEBUG\ttmcm:412: Sending 1, 6, 1, 0, 0 (8)", "TMCL_Request: 01, 06, 01, 00, 00000000, 08",
			"base dec timestamps absolute\n0.1 1 1 Tx d 7 6 1 0 0 0 0 0",
			strings.Repeat(`7 read(3<\x2f\x61>, "\x7f\x45\x4c\x46", 832) = 4`+"\n", 500) + `7 write(5, "\x01\x06\x01\x00\x00\x00\x00\x00\x08", 9) = 9`,
			`[pid 7] write(1</dev/pts/0>, "hello\n", 6) = 6` + "\n" + `[pid 7] write(5, "\1\6\1\0\0\0\0\0\10", 9 <unfinished ...>` + "\n[pid 7] <... write resumed>) = 9",
		},
		"|SAP 4, 0, 51200": {"1, 5, 4, 0, 0, 0, 200, 0, 210", "1 5 4 0 0 0 C8 0 D2", "[1, 5, 4, 0, 0, 0, -56, 0, -46]"},
		"rx|GAP 1, 0":      {"motor -> PC: 01 06 01 00 00 00 00 00 08"},
	} {
		for _, input := range inputs {
			result := Decode(t, eachFrame, Write(t, "input", input+"\n"))
			if rows := result.Rows(t); result.Err != nil || len(rows) != 1 || rows[0].Cells("direction", "text") != want {
				t.Errorf("%q: %v\n%s", input, result.Err, result.CSV)
			}
		}
	}
}

func TestUTF16WithLittleASCII(t *testing.T) {
	log := "\ufeff" + strings.Repeat("这是在二号试验台上记录的电机驱动器通信内容\n", 20) + "01 06 01 00 00 00 00 00 08\n"
	for high := range 2 {
		Equal(t, "the request", Decode(t, eachFrame, Write(t, "input", asUTF16(log, high))).Rows(t)[0]["text"], "GAP 1, 0")
	}
}

func TestBadFiles(t *testing.T) {
	recording, log := Decode(t, eachFrame, "testdata/formats/candump_log.log"), Read(t, "testdata/formats/candump_log.log")
	huge := bytes.Clone(recording.Recording)
	copy(huge[bytes.Index(huge, []byte("\x06\x00\x00\x00"))+4:], "\x00\x00\x00\xf0")
	zipped := gzipped(t, log)
	for _, c := range []struct {
		input []byte
		rows  int
		want  string
	}{
		{recording.Recording[:len(recording.Recording)-9], 10, `input: byte \d+: the file ends in the middle`},
		{huge, 0, `input: byte \d+: a block claims`},
		{bytes.ReplaceAll(recording.Recording, []byte("tmclsniff/1"), []byte("tmclsniff/2")), 0, "use a newer tmclsniff"},
		{log[:len(log)-4], 11, "input:11: this line is damaged or cut short"},
		{bytes.Replace(log, []byte("225C2C"), []byte("22ZZ2C"), 1), 11, "input:6: "},
		{zipped[:len(zipped)-6], 11, "gzip data ends early"},
		{[]byte("01 06 01 00 00 00 00 00 08\n02 01 64 06 00 0O 00 05 72\n"), 2, "input:2: "},
		{[]byte("Bench log\n\n01 06 01 00 00 0O 00 00 08\n"), 0, "input:3: this line looks like hex, but is damaged"},
		{[]byte("(1.0) can0 001#06010000ZZ0000\n"), 0, "input:1: this line looks like candump, but is damaged"},
		{[]byte("01 06 01 00 00 00 00 00 08\n" + strings.Repeat("0", 2<<20)), -1, "input:2: the line is longer"},
		{gzipped(t, make([]byte, 20<<20)), -1, "unpacks to more than 600 times"},
		{Read(t, "testdata/formats/socat_v.txt"), 0, "socat -x"},
		{Read(t, "testdata/formats/vector_pythoncan.blf"), 0, `Convert it to \.asc`},
		{[]byte("PK\x03\x04\x14\x00"), 0, "spreadsheet"},
		{recording.CSV, 0, "own output"},
		{[]byte("Dear all,\nthe motor stops at 12.\n"), 0, "no traffic was found in it"},
	} {
		result := Decode(t, eachFrame, Write(t, "input", c.input))
		if rows := len(result.Rows(t)); !regexp.MustCompile(c.want).MatchString(fmt.Sprint(result.Err)) || c.rows >= 0 && rows != c.rows {
			t.Errorf("want %d rows and %q; got %d and %v", c.rows, c.want, rows, result.Err)
		}
		if strings.Contains(c.want, "input:6") && strings.Contains(fmt.Sprint(result.Findings), "address 3") {
			t.Errorf("a module is blamed for a line that could not be read: %v", result.Findings)
		}
	}
}

func TestTracesAgreeWithTheClient(t *testing.T) {
	logged := regexp.MustCompile(`(?m)(?:->|<-) (\w+)\((?:type=(\d+), idx=(\d+)|status="Success"), value=0x(\w+)\)`)
	for _, path := range Glob(t, "testdata/traces/*.bin") {
		model, _, _ := strings.Cut(filepath.Base(path), "-")
		rows := Decode(t, tmclsniff.Options{Modules: []string{model}}, path).Rows(t)
		lines := logged.FindAllStringSubmatch(string(Read(t, strings.TrimSuffix(path, "bin")+"log")), -1)
		Equal(t, path, len(rows), len(lines)/2) // one log ends with a request that was never sent
		word := func(cell string) string {
			n, err := strconv.ParseInt(cell, 10, 64)
			Check(t, err)
			return fmt.Sprintf("%08X", uint32(n))
		}
		for i, row := range rows {
			q, r := lines[2*i], lines[2*i+1]
			Equal(t, path, row.Cells("command", "type", "motor", "status")+word(row["value"])+word(row["result"]), strings.Join(q[1:4], "|")+"|100"+q[4]+r[4])
			if row["number"] != "" && (row["parameter"] == "" || row["guessed"] != "false") {
				t.Errorf("%s: %s has no name", path, row["text"])
			}
		}
	}
}

func TestTheOriginalGopacketReadsRecordings(t *testing.T) {
	for path, link := range map[string]int{"testdata/formats/candump_log.log": 227, "testdata/formats/docklight_hex.txt": 252} {
		result := Decode(t, eachFrame, path)
		r, err := pcapgo.NewNgReader(bytes.NewReader(result.Recording), pcapgo.DefaultNgReaderOptions)
		Check(t, err)
		Equal(t, "link type", int(r.LinkType()), link)
		for _, row := range result.Rows(t) {
			data, info, err := r.ReadPacketData()
			Check(t, err)
			Contains(t, hex.EncodeToString(data), row["raw"])
			Equal(t, "time", info.Timestamp.UTC().Format("2006-01-02T15:04:05.000000Z"), row["time"])
		}
	}
}

// A large input is read ahead, in batches and through a buffer that is refilled.
func TestLargeInput(t *testing.T) {
	traffic := sim.Bytes(sim.New(sim.Config{Damage: 0.01}).Take(30_000))
	want := Decode(t, eachFrame, Write(t, "raw", traffic))
	Equal(t, "over 1 MiB", len(want.Recording) > 1<<20, true)
	SameLines(t, "the recording", Decode(t, eachFrame, Write(t, "whole", want.Recording)).CSV, want.CSV)

	cut := Decode(t, eachFrame, Write(t, "cut", want.Recording[:len(want.Recording)-9]))
	Contains(t, fmt.Sprint(cut.Err), "the file ends in the middle")
	Equal(t, "rows before the cut", len(cut.Rows(t)), len(want.Rows(t))-1)

	var joined []byte
	for _, row := range Decode(t, eachFrame, Write(t, "hex", hex.Dump(traffic))).Rows(t) {
		joined = append(joined, Hex(t, row["raw"])...)
	}
	Equal(t, "the bytes of a dump", bytes.Equal(joined, traffic), true)
}

func TestStoppingInALargeFileWithNoTraffic(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	c, err := tmclsniff.Open(ctx, tmclsniff.Options{From: "hex"}, Write(t, "log", strings.Repeat("nothing to see\n", 2_000_000)))
	Check(t, err)
	for _, err := range c.Rows() {
		Check(t, err)
	}
	Check(t, c.Close())
	Equal(t, "read to the end", c.Progress() == 1, false)
}

func TestReleasedRecordingsOpen(t *testing.T) {
	for _, path := range Glob(t, "testdata/released/*.pcapng") {
		result := Decode(t, eachFrame, path)
		Check(t, result.Err)
		got, want := result.Rows(t), Table(t, Read(t, strings.TrimSuffix(path, "pcapng")+"csv"), ',')
		Equal(t, path, len(got), len(want))
		for i := range min(len(got), len(want)) {
			for field, cell := range want[i] {
				if field != "meaning" { // text for people may change
					Equal(t, fmt.Sprint(path, " frame ", i+1, " ", field), got[i][field], cell)
				}
			}
		}
	}
}

func TestReframe(t *testing.T) {
	const input = "testdata/formats/docklight_hex.txt"
	want := Decode(t, tmclsniff.Options{Frames: true, Modules: []string{"3351"}}, input)
	wrong := Write(t, "wrong.pcapng", bytes.ReplaceAll(want.Recording, []byte("kind=reply"), []byte("kind=noise")))
	Equal(t, "as recorded", Decode(t, eachFrame, wrong).Rows(t)[1]["kind"], "noise")
	SameLines(t, "framed afresh", Decode(t, tmclsniff.Options{Frames: true, Reframe: true}, wrong).CSV, want.CSV)
}

// TestPublicLogs compares frame counts with those of capinfos and python-can.
func TestPublicLogs(t *testing.T) {
	public := filepath.Join(Reference(t), "public")
	capinfos, skipped := Need(t, "capinfos"), regexp.MustCompile(`skipped (\d+) packet`)
	for _, path := range Glob(t, public+"/pcapng-test-generator/*/*/*.pcapng") {
		out, err := exec.CommandContext(t.Context(), capinfos, "-Tcr", path).Output()
		Check(t, err)
		result, count := Decode(t, eachFrame, path), "0"
		Check(t, result.Err)
		if m := skipped.FindStringSubmatch(fmt.Sprint(result.Notices)); m != nil {
			count = m[1]
		}
		Equal(t, path, count, strings.Fields(string(out))[1])
	}
	for _, path := range slices.Concat(Glob(t, public+"/python-can/*.asc*"), Glob(t, public+"/python-can/*.trc")) {
		out, err := exec.CommandContext(t.Context(), "/usr/bin/python3", "testdata/count_frames.py", path).Output()
		Check(t, err)
		result := Decode(t, eachFrame, path)
		Check(t, result.Err)
		Equal(t, path, strconv.Itoa(len(result.Rows(t))), strings.TrimSpace(string(out)))
	}
}
