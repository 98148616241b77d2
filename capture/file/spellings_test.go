package file_test

import (
	"strings"
	"testing"

	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// checkSpellings expects each input to give one row, with this direction and text.
func checkSpellings(t *testing.T, direction, text string, inputs ...string) {
	t.Helper()
	for _, input := range inputs {
		result := Decode(t, eachFrame, Write(t, "input", input+"\n"))
		rows := result.Rows(t)
		isRight := len(rows) == 1 && rows[0]["direction"] == direction && rows[0]["text"] == text
		if result.Err != nil || !isRight {
			t.Errorf("%q: %v\n%s", input, result.Err, result.CSV)
		}
	}
}

func TestSpellingsOfHex(t *testing.T) {
	checkSpellings(t, "", "GAP 1, 0",
		"010601000000000008",
		"01-06-01-00-00-00-00-00-08",
		"01:06:01:00:00:00:00:00:08",
		"$01 $06 $01 $00 $00 $00 $00 $00 $08",
		"$01$06$01$00$00$00$00$00$08",
		"01h 06h 01h 00h 00h 00h 00h 00h 08h",
		"uint8_t gap[9] = {\n  0x01, 0x06, 0x1, 0, // 4 zeros follow\n  0, 0, 0, 0, 0x08\n};",
		`\x01\x06\x01\x00\x00\x00\x00\x00\x08`,
		`bytearray(b'\x01\x06\x01\0\0\0\0\0\x08')`,
		"<Buffer 01 06 01 00 00 00 00 00 08>",
		"<01><06><01><00><00><00><00><00><08>",
	)
}

func TestTextAroundHex(t *testing.T) {
	checkSpellings(t, "", "GAP 1, 0",
		"这是在二号试验台上记录的电机驱动器通信内容\n01 06 01 00 00 00 00 00 08",
		"# Запись обмена с приводом на втором стенде\n01 06 01 00 00 00 00 00 08",
		"10:11:10 01:06:01:00:00:00:00:00:08",
		"10: 01 06 01 00 00 00 00 00 08",
		"10  01 06 01 00 00 00 00 00 08",
		"01 06 01 00 00 00 00 00 08  GAP 1, 0",
		"data: 01 06 01 00 00 00 00 00 08 (9 bytes)",
	)
}

func TestListsOfNumbers(t *testing.T) {
	checkSpellings(t, "", "GAP 1, 0",
		"001 006 001 000 000 000 000 000 008",
		"[1, 6, 1, 0, 0, 0, 0, 0, 8]",
		"12:00:01.123 -> 1 6 1 0 0 0 0 0 8",
	)
	checkSpellings(t, "", "SAP 4, 0, 51200",
		"1, 5, 4, 0, 0, 0, 200, 0, 210",
		"1 5 4 0 0 0 C8 0 D2",
		"[1, 5, 4, 0, 0, 0, -56, 0, -46]",
	)
}

func TestMarksOfDirection(t *testing.T) {
	checkSpellings(t, "tx", "GAP 1, 0",
		"TX: 01 06 01 00 00 00 00 00 08",
		"Sent 010601000000000008",
		"[12.345] >> 01 06 01 00 00 00 00 00 08\n[12.4] <<",
		"3/14/2026 9:26:53.010 AM [TX] - 01 06 01 00 00 00 00 00 08",
		"Write:\n01 06 01 00 00 00 00 00 08",
		`2026-03-14 09:26:53,010 DEBUG sending b'\x01\x06\x01\x00\x00\x00\x00\x00\x08'`,
	)
	checkSpellings(t, "rx", "GAP 1, 0", "motor -> PC: 01 06 01 00 00 00 00 00 08")
}

func TestSpellingsOfDumps(t *testing.T) {
	checkSpellings(t, "", "GAP 1, 0",
		"00000000  01 06 01 00 00 00 00 00  08                       |.........|\n00000009",
		"000000 01 06 01 00 00 00 00 00 08\n000009",
		"00000000: 01 06 01 00 00 00 00 00 08   .........",
	)
}

func TestSpellingsOfCANLogs(t *testing.T) {
	checkSpellings(t, "", "GAP 1, 0",
		"pi@rig:~ $ candump can0\n"+
			"  can0  001   [7]  06 01 00 00 00 00 00\n"+
			"^C\n"+
			"pi@rig:~ $ cansend can0 001#03000000000000",
		" (2026-03-14 09:26:53.010000)  \x1b[34mcan0\x1b[0m  001   [7]  06 01 00 00 00 00 00",
		"can0 001 [7] 00`00`00`00`00`01`06",
		"can0 001 [7] 00000110 00000001 00000000 00000000 00000000 00000000 00000000",
	)
	checkSpellings(t, "tx", "GAP 1, 0", "base dec timestamps absolute\n0.1 1 1 Tx d 7 6 1 0 0 0 0 0")
}

func TestSaleaeWithCharacters(t *testing.T) {
	table := "name,type,start_time,duration,data\n"
	for _, value := range strings.Fields(`\x01 \x06 \x01 \0 \0 \0 \0 \0 \x08`) {
		table += "\nA,data,2026-03-14T09:26:53.010+01:00,1e-3," + value
	}
	checkSpellings(t, "", "GAP 1, 0", table)
}

func TestSpellingsOfHostLogs(t *testing.T) {
	loadsLibraries := strings.Repeat(`7 read(3<\x2f\x61>, "\x7f\x45\x4c\x46", 832) = 4`+"\n", 500)
	checkSpellings(t, "tx", "GAP 1, 0",
		"2026-03-14 09:26:53,010\tDEBUG\ttmcm:412: Sending 1, 6, 1, 0, 0 (8)",
		"TMCL_Request: 01, 06, 01, 00, 00000000, 08",
		loadsLibraries+`7 write(5, "\x01\x06\x01\x00\x00\x00\x00\x00\x08", 9) = 9`,
		`[pid 7] write(1</dev/pts/0>, "hello\n", 6) = 6`+"\n"+
			`[pid 7] write(5, "\1\6\1\0\0\0\0\0\10", 9 <unfinished ...>`+"\n"+
			"[pid 7] <... write resumed>) = 9",
	)
}
