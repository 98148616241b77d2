package testkit

import (
	"bytes"
	"compress/gzip"
	"encoding/hex"
	"fmt"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/export"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	"github.com/tmclsniff/tmclsniff/pcap"
)

// Hex reads spaced hex.
func Hex(t testing.TB, s string) []byte {
	t.Helper()
	data, err := hex.DecodeString(strings.Join(strings.Fields(s), ""))
	Check(t, err)
	return data
}

// Gzipped returns data as gzip packs it.
func Gzipped(t testing.TB, data []byte) []byte {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := w.Write(data)
	Check(t, err)
	Check(t, w.Close())
	return packed.Bytes()
}

// Script turns lines into a hex log. A line is a request such as "1 GAP 1, 0",
// or that with "= 100 5000" for a reply's status and value, or else is hex.
func Script(t testing.TB, lines ...string) string {
	t.Helper()
	const host = 2
	var log strings.Builder
	for _, line := range lines {
		address, rest, _ := strings.Cut(line, " ")
		request, reply, answered := strings.Cut(rest, " = ")
		in, err := decode.ParseInstruction(request)
		to, addressErr := decode.ParseOpcode(address) // it reads a byte in decimal
		if err != nil || addressErr != nil || beginsWithHexByte(rest) {
			log.WriteString(line + "\n")
			continue
		}
		frame := in.Serial(uint8(to))
		log.WriteString(hex.EncodeToString(frame[:]) + "\n")
		if answered {
			status, value, _ := strings.Cut(reply, " ")
			// A reply has the same layout as a request.
			in, err = decode.ParseInstruction(fmt.Sprintf("%s %s, %d, %s", address, status, in.Opcode, value))
			Check(t, err)
			frame = in.Serial(host)
			log.WriteString(hex.EncodeToString(frame[:]) + "\n")
		}
	}
	return log.String()
}

// beginsWithHexByte tells "06 01 00" from a request with a numbered command.
func beginsWithHexByte(s string) bool {
	const digits = 2
	return len(s) <= digits || s[digits] == ' ' && s[0] <= '9'
}

// Pcapng saves simulated frames with their times and directions, as another
// tool would: with no record, so that they have to be framed.
func Pcapng(t testing.TB, frames []sim.Frame, can bool) string {
	t.Helper()
	var file bytes.Buffer
	w, err := pcap.NewWriter(&file, pcap.Part{})
	Check(t, err)
	var packer export.Packer
	bus := &capture.Bus{Name: "sim", CAN: can}
	start := capture.Time{Nanos: 1.77e18, Clock: capture.Wall} // early in 2026
	for _, f := range frames {
		c := f.Chunk(bus, start)
		frame := decode.Frame{Bus: bus, Time: c.Time, Direction: c.Direction, CAN: c.CAN, Raw: c.Data}
		if c.Type == capture.Gap {
			frame.Kind = decode.Gap
		}
		p := packer.Pack(&dissect.Row{Frame: &frame})
		if c.Type != capture.Gap {
			p.Record = nil
		} else {
			p.Record.WireTimed = can
		}
		Check(t, w.Write(p))
	}
	Check(t, w.Close())
	return Write(t, "sim.pcapng", file.Bytes())
}
