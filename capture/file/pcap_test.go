package file_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"os/exec"
	"strings"
	"testing"

	. "github.com/tmclsniff/tmclsniff/internal/testkit"
	"github.com/tmclsniff/tmclsniff/pcap"
)

var little = binary.LittleEndian

func words(numbers ...uint32) (s string) {
	for _, n := range numbers {
		s += string(little.AppendUint32(nil, n))
	}
	return s
}

func block(kind uint32, body string) string {
	length := words(uint32(12 + len(body)))
	return words(kind) + length + body + length
}

func countOption(code, n uint32) string { return words(8<<16|code, n, 0) }

func section() string { return block(0x0a0d0d0a, words(0x1a2b3c4d, 1, 0, 0)) }

func described(link uint32) string { return block(1, words(link, 0, 4<<16|2)+"can0") }

func packet(index, micros uint32, data, options string) string {
	size := uint32(len(data))
	return block(6, words(index, 0, micros, size, size)+data+options)
}

func statistics(index uint32, options string) string { return block(5, words(index, 0, 0)+options) }

const (
	canRequest = "\x07\x00\x00\x00\x06\x01\x00\x00\x00\x00\x00\x00" // after the ID
	linkCAN    = 227
)

func poll(index uint32, options string) string {
	return packet(index, 1000, "\x00\x00\x00\x01"+canRequest, options)
}

func TestEachDropIsCountedOnce(t *testing.T) {
	const ofPacket, ofInterface, ofSystem = 4, 5, 7
	total := func(n uint32) string { return statistics(0, countOption(ofInterface, n)) }
	after := func(n uint32) string { return poll(0, countOption(ofPacket, n)) }
	both := statistics(0, countOption(ofInterface, 1)+countOption(ofSystem, 2))
	for i, c := range [][2]string{
		{after(0) + total(0), "request|"},
		{after(0) + total(2) + total(2) + total(5), "request| gap|2 gap|3"},
		{after(2) + total(2), "gap|2 request|"},
		{after(2) + total(3), "gap|2 request| gap|1"},
		{after(0) + total(2) + after(2) + after(1) + total(3), "request| gap|2 request| gap|1 request|"},
		{total(2) + after(0), "gap|2 request|"},
		{after(0) + both, "request| gap|3"},
		{after(0) + described(1) + statistics(1, countOption(ofInterface, 9)), "request|"}, // Ethernet's
	} {
		Equal(t, fmt.Sprint("case ", i), cells(t, section()+described(linkCAN)+c[0], "kind", "lost"), c[1])
	}
}

func TestDropsInARecording(t *testing.T) {
	recording := Decode(t, eachFrame, Write(t, "log", "(1.0) can0 001#06010000000000")).Recording
	input := string(recording) + statistics(0, countOption(5, 4))
	Equal(t, "rows", cells(t, input, "bus", "kind", "lost"), "can0|request| can0|gap|4")
}

func TestInterfacesOfOneName(t *testing.T) {
	one := section() + described(linkCAN) + poll(0, "")
	two := one + described(linkCAN) + poll(1, "")
	Equal(t, "merged", cells(t, two, "bus"), "can0 can0#2")
	Equal(t, "joined", cells(t, one+one, "bus"), "can0 can0")
	Equal(t, "both", cells(t, two+two, "bus"), "can0 can0#2 can0 can0#2")
}

func TestMergecapKeepsRecordingsApartAndPartsTogether(t *testing.T) {
	mergecap := Need(t, "mergecap")
	record := func(part pcap.Part, nanos int64) string {
		var file bytes.Buffer
		w, err := pcap.NewWriter(&file, part)
		Check(t, err)
		can0 := pcap.Interface{Name: "can0", Link: pcap.LinkCAN}
		Check(t, w.Write(&pcap.Packet{Interface: can0, Nanos: nanos, Data: []byte("\x00\x00\x00\x01" + canRequest)}))
		Check(t, w.Close())
		return Write(t, "recording", file.Bytes())
	}
	buses := func(mode string, a, b pcap.Part) string {
		merged, err := exec.CommandContext(t.Context(), mergecap, "-I", mode, "-w", "-", record(a, 1), record(b, 2)).Output()
		Check(t, err)
		return cells(t, string(merged), "bus")
	}
	for _, mode := range []string{"all", "none"} {
		Equal(t, "recordings", buses(mode, pcap.Part{}, pcap.Part{}), "can0 can0#2")
		Equal(t, "parts", buses(mode, pcap.Part{Set: "a", Number: 1}, pcap.Part{Set: "a", Number: 2}), "can0 can0")
	}
}

func TestFramesThatLibpcapRecordsTwice(t *testing.T) {
	headers := map[uint32]func(kind string) string{
		113: func(kind string) string { return "\x00" + kind + "\x01\x18" + strings.Repeat("\x00", 11) + "\x0c" },
		276: func(kind string) string {
			return "\x00\x0c\x00\x00\x00\x00\x00\x03\x01\x18" + kind + "\x00" + words(0, 0)
		},
	}
	frames := map[string]int{"41": 1, "45": 1, "40": 1, "4411": 2, "411": 2, "451": 2, "44": 2, "11": 2}
	for link, header := range headers {
		for kinds, want := range frames {
			input := section() + described(link)
			for i, digit := range kinds {
				input += packet(0, uint32(i), header(string(digit-'0'))+words(1)+canRequest, "")
			}
			Equal(t, fmt.Sprint(link, " ", kinds), len(strings.Fields(cells(t, input, "kind"))), want)
		}
	}
}
