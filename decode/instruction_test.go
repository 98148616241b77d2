package decode_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func TestManualFrames(t *testing.T) {
	rows := Table(t, Read(t, "../testdata/manual-frames.tsv"), '\t')
	Equal(t, "rows", len(rows), 75)
	for _, row := range rows {
		printed, right := Hex(t, row["printed"]), Hex(t, row["right"])
		if len(right) == 0 {
			right = printed
		}
		d := decode.NewDecoder(decode.Options{})
		d.Push(&capture.Chunk{Bus: new(capture.Bus), Data: right})
		d.Finish()
		f := d.Next()
		if value, isReply := strings.CutPrefix(row["instruction"], "reply "); isReply {
			Equal(t, row["printed"], fmt.Sprint(f.Kind, " ", f.Status, " ", f.Result), "reply ok "+value)
			continue
		}
		in, err := decode.ParseInstruction(row["instruction"])
		Check(t, err)
		Equal(t, row["instruction"], in.Serial(1), [9]byte(right))
		if in.Opcode != decode.RequestEvent { // it has no mnemonic in the manuals
			Equal(t, row["printed"], f.String(), row["instruction"])
		}
		asPrinted := decodeBytes(printed)[0]
		passesAsRight := asPrinted.kind == "request" && asPrinted.raw == string(right)
		if row["right"] != "" && passesAsRight {
			t.Errorf("the misprint of %s passes as right", row["instruction"])
		}
	}
}

func TestMnemonicsRoundTrip(t *testing.T) {
	samples := []decode.Instruction{{}, {Type: 1, Motor: 2, Value: -3}, {Type: 255, Motor: 255, Value: math.MinInt32}}
	for opcode := range 256 {
		for _, want := range samples {
			want.Opcode = decode.Opcode(opcode)
			operands := want.Opcode.Operands()
			if !strings.Contains(operands, "t") {
				want.Type = 0
			}
			if !strings.Contains(operands, "m") {
				want.Motor = 0
			}
			if !strings.Contains(operands, "v") {
				want.Value = 0
			}
			unsigned := string(want.AppendMnemonic(nil, true))
			for _, text := range []string{want.String(), strings.ToLower(want.String()), unsigned} {
				if got, err := decode.ParseInstruction(text); err != nil || got != want {
					t.Errorf("%q gives %+v, %v", text, got, err)
				}
			}
		}
	}
}

func TestBadMnemonics(t *testing.T) {
	for text, want := range map[string]string{
		"MPV ABS, 0, 1":     "did you mean MVP?",
		"MVP 0, 1":          "<ABS, REL or COORD>",
		"GAP 256, 0":        "0 to 255",
		"ROR 0, 4294967296": "32 bits",
		"RSUB 1":            "no operands",
		"GAP 1,, 0":         "write GAP",
	} {
		_, err := decode.ParseInstruction(text)
		Contains(t, fmt.Sprint(err), want)
	}
}
