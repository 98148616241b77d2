package file_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/capture/file"
	"github.com/tmclsniff/tmclsniff/decode"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

const (
	gapRequest = "\x01\x06\x01\x00\x00\x00\x00\x00\x08"
	gapReply   = "\x02\x01\x64\x06\x00\x00\x00\x05\x72"

	modulePort = "3</dev/ttyUSB0>"
	otherPort  = "4</dev/ttyUSB1>"
	terminal   = "5</dev/pts/1>"
	socket     = "6<socket:[77]>"
)

func call(name, descriptor, data string) string {
	var escaped strings.Builder
	for _, c := range []byte(data) {
		fmt.Fprintf(&escaped, `\x%02x`, c)
	}
	return fmt.Sprintf("%s(%s, \"%s\", %d) = %[4]d\n", name, descriptor, &escaped, len(data))
}

// transfers gives what is sent on a descriptor, and then what is received, if anything.
func transfers(descriptor, sent, received string) (lines string) {
	if sent != "" {
		lines = call("write", descriptor, sent)
	}
	if received != "" {
		lines += call("read", descriptor, received)
	}
	return lines
}

// passed returns the bytes of each bus, with "!" for a gap, and all that is said about the trace.
func passed(t *testing.T, trace string, slow bool) (buses map[string]string, said string) {
	source, err := file.Open(strings.NewReader(trace), file.Options{Slow: slow, Notice: func(s string) { said += s + "\n" }})
	Check(t, err)
	buses = map[string]string{}
	var c capture.Chunk
	for err = source.Next(&c); err == nil; err = source.Next(&c) {
		buses[c.Bus.Name] += string(c.Data)
		if c.Type == capture.Gap {
			buses[c.Bus.Name] += "!"
		}
	}
	return buses, said + err.Error()
}

func TestBrokenTMCLIsKeptWhole(t *testing.T) {
	for name, c := range map[string][3]string{
		"requests only":           {otherPort, gapRequest, ""},
		"replies only":            {otherPort, "", gapReply},
		"replies after a glitch":  {otherPort, "", "\xff" + gapReply},
		"garbage for replies":     {otherPort, gapRequest, "\x80\xf8\x00\x78\xfe"},
		"wrong checksum":          {otherPort, gapRequest[:8] + "\x00", ""},
		"wrong checksum over TCP": {socket, "\x03\x05\x04\x00\x00\x00\x03\xe8\x55", ""},
		"no checksum":             {otherPort, gapRequest[:8], ""},
		"cut at the first zero":   {otherPort, gapRequest[:3], ""},
		"line ends":               {otherPort, gapRequest + "\r\n", ""},
		"swapped value":           {otherPort, "\x01\x05\x04\x00\xe8\x03\x00\x00\xf5", ""},
		"rare address":            {socket, "\xc8\x06\x01\x00\x00\x00\x00\x00\xcf", ""},
		"hex as text":             {otherPort, "01 06 01 00 00 00 00 00 08\r\n", ""},
		"hex with no line end":    {otherPort, "010601000000000008", ""},
		"ASCII mode":              {terminal, "AGAP 1, 0\r", "BA 100 5\r"},
		"ASCII mode, unanswered":  {otherPort, "AMVP ABS, 0, 1000\r", ""},
	} {
		trace := transfers(c[0], "", "boot\n") + strings.Repeat(transfers(c[0], c[1], c[2]), 4)
		want := "boot\n" + strings.Repeat(c[1]+c[2], 4)
		if name == "cut at the first zero" { // it counts only where nothing answers
			trace, want = strings.Repeat(transfers(c[0], c[1], ""), 4), strings.Repeat(c[1], 4)
		}
		for _, slow := range []bool{false, true} {
			buses, _ := passed(t, trace, slow)
			Equal(t, name, buses["/dev/ttyUSB1"]+buses["/dev/pts/1"]+buses["fd6"], want)
		}
	}
}

func TestFramesWrittenByteByByteAreKept(t *testing.T) {
	trace := ""
	for i := range len(gapRequest) {
		trace += transfers(socket, gapRequest[i:i+1], "")
	}
	buses, _ := passed(t, trace, false)
	Equal(t, "bytes", buses["fd6"], gapRequest)
}

func withChecksum(body []byte) string { return string(append(body, decode.Checksum(body))) }

func TestOtherTrafficIsLeftOut(t *testing.T) {
	for name, c := range map[string][3]string{
		"hex dumps":            {terminal, "01 06 01 00 00 00 00 00 08\n", "secret\n"},
		"hex dumps on a UART":  {otherPort, "01 06 01 00 00 00 00 00 08\r\n", "secret\n"},
		"a debug log":          {terminal, "DEBUG:Tx: TMCL_Request: 01,06,01,00,00000000,08\n", "secret\n"},
		"mnemonics":            {terminal, "AGAP 1, 0\r\n", "secret\r"},
		"words like mnemonics": {otherPort, "ERROR 5\r\nGAP 1, 0\r\n", "OK 1 2\r\n"},
		"text that adds up":    {otherPort, withChecksum([]byte("Old\nword")), withChecksum([]byte("password"))},
		"Modbus":               {otherPort, "\x01\x04\x00\x00\x00\x02\x71\xcb", ""},
		"a gas sensor":         {otherPort, "\xff\x01\x86\x00\x00\x00\x00\x00\x79", "\xff\x86\x02\x60\x47\x00\x00\x00\xd1"},
		"a frame in a packet":  {socket, strings.Repeat("\xa5", 54) + gapRequest, "secret"},
	} {
		trace := strings.Repeat(transfers(c[0], c[1], c[2])+transfers(modulePort, gapRequest, gapReply), 20)
		buses, said := passed(t, trace, false)
		Equal(t, name, fmt.Sprint(buses), fmt.Sprint(map[string]string{"/dev/ttyUSB0": strings.Repeat(gapRequest+gapReply, 20)}))
		Contains(t, said, fmt.Sprintf("(%d bytes)", 20*len(c[1]+c[2])))
	}
}

func TestRandomDataIsLeftOut(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	var trace strings.Builder
	for i := range 4000 {
		body, other := make([]byte, 8), make([]byte, 1+i%40)
		_, _ = random.Read(body) // it never fails
		_, _ = random.Read(other)
		trace.WriteString(transfers(otherPort, withChecksum(body), string(other)))
	}
	buses, said := passed(t, trace.String(), false)
	Equal(t, "buses", len(buses), 0)
	Contains(t, said, "no port carries TMCL", "/dev/ttyUSB1")
}

func TestATalkativeTerminalPushesNothingOut(t *testing.T) {
	chatter := strings.Repeat(`write(5</dev/pts/1>, ".", 1) = 1`+"\n", 40_000)
	trace := transfers(modulePort, "", "boot") + chatter + transfers(modulePort, gapRequest, gapReply)
	buses, said := passed(t, trace, true)
	Equal(t, "buses", fmt.Sprint(buses), fmt.Sprint(map[string]string{"/dev/ttyUSB0": "boot" + gapRequest + gapReply}))
	Contains(t, said, "/dev/pts/1 (40000 bytes)")

	buses, _ = passed(t, chatter+strings.Repeat(transfers(terminal, gapRequest, ""), 3), false)
	Equal(t, "what made room is a gap", buses["/dev/pts/1"][:2], "!.")
}

func TestADescriptorThatIsUsedAgain(t *testing.T) {
	exchange, secret := transfers("3", gapRequest, gapReply), transfers("3", "PIN?", "secret")
	for _, change := range []string{
		"close(3) = 0", "dup2(0, 3) = 3", "socket(AF_INET, SOCK_STREAM, 0) = 3", "pipe2([3, 4], 0) = 0",
		`openat(AT_FDCWD, "/dev/tty", O_RDWR) = 3`, `execve("/bin/login", [], 0x1) = 0`,
	} {
		change += "\n"
		buses, _ := passed(t, secret+"close(3) = 0\n"+exchange+change+secret+"close(3) = 0\n"+exchange, false)
		Equal(t, change, fmt.Sprint(buses), fmt.Sprint(map[string]string{"fd3": strings.Repeat(gapRequest+gapReply, 2)}))
	}
}

func TestATraceOfReadsAndWritesAlone(t *testing.T) {
	login := transfers("3", "Password?", "secret") + transfers("3", "\n", "")
	buses, said := passed(t, login+transfers("3", gapRequest, gapReply)+login, false)
	Equal(t, "bytes", buses["fd3"], gapRequest+gapReply)
	Contains(t, said, "another use of fd3 (32 bytes)")
}

func TestNoMessageQuotesATrace(t *testing.T) {
	_, said := passed(t, transfers(modulePort, gapRequest, gapReply)+"PIN: secret\n"+`write(4</dev/ttyUSB1>, "secret`, false)
	Contains(t, said, "the first is line 3", "4: this line is damaged")
	Equal(t, said, strings.Contains(said, "secret"), false)
}

func TestAsynLeavesOtherPortsOut(t *testing.T) {
	const trace = `COM4 write 9
		\001\006\001\000\000\000\000\000\010
		COM5 write 8
		*IDN?X\r\n`
	buses, said := passed(t, trace, false)
	Equal(t, "buses", fmt.Sprint(buses), fmt.Sprint(map[string]string{"COM4": gapRequest}))
	Contains(t, said, "COM5 (8 bytes)")
}

func TestAPortThatShowsTMCLLateKeepsItsPlace(t *testing.T) {
	trace := "1.000 " + transfers(otherPort, gapRequest[:4], "") + "1.001 " + transfers(modulePort, gapRequest, "") + "1.002 " + transfers(otherPort, gapRequest[4:], "")
	source, err := file.Open(strings.NewReader(trace), file.Options{})
	Check(t, err)
	var times []int64
	for c := new(capture.Chunk); source.Next(c) == nil; {
		times = append(times, c.Time.Nanos)
	}
	Equal(t, "in order", len(times) == 3 && slices.IsSorted(times), true)
}

func TestChoosingAnInterfaceOfARecording(t *testing.T) {
	const log = "../../testdata/cases/two-channels.log"
	recording := Write(t, "recording", Decode(t, eachFrame, log).Recording)
	chosen := Decode(t, tmclsniff.Options{Frames: true, Channels: []string{"can1"}}, recording)
	Equal(t, "buses", cellsOf(t, chosen, "bus"), "can1 can1 ")
	Equal(t, "the reply's request", chosen.Rows(t)[1]["answers"], "1")
}
