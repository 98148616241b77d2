package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"

	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// These tests take vcan0 down and use a UART, so they run only where that is
// asked for: in a throwaway virtual machine.
func needKernel(t *testing.T) {
	if os.Getenv("TMCLSNIFF_TEST_KERNEL") == "" {
		t.Skip("needs root, vcan0, can-utils and a spare /dev/ttyS1; set TMCLSNIFF_TEST_KERNEL=1 where those may be used")
	}
}

func shell(t *testing.T, script string) {
	t.Helper()
	command(t, "sh", "-ec", script).start().wait().expect(0)
}

// ip is iproute2's, since BusyBox's shell prefers its own.
func ip(t *testing.T, args string) {
	command(t, "ip", strings.Fields(args)...).start().wait().expect(0)
}

func listenCAN(t *testing.T, args ...string) *process {
	p := program(t, append([]string{"capture", "vcan0", "--format", "csv", "--reply-timeout", "1m"}, args...)...).start()
	awaitCANListener(t)
	return p
}

func awaitCANListener(t *testing.T) {
	eventually(t, "the socket", func() bool {
		return strings.Contains(string(Read(t, "/proc/net/can/rcvlist_all")), " vcan0 ")
	})
}

func framesSent(t *testing.T) int {
	n, err := strconv.Atoi(strings.TrimSpace(string(Read(t, "/sys/class/net/vcan0/statistics/tx_packets"))))
	Check(t, err)
	return n
}

func TestKernelCANLosesAndSendsNothing(t *testing.T) {
	needKernel(t)
	before := framesSent(t)
	path := filepath.Join(t.TempDir(), "can.pcapng")
	p := listenCAN(t, "-w", path)
	shell(t, `cansend vcan0 001#0504000000C800D2; cansend vcan0 7FF#0164050000C80000
		cansend vcan0 00000003#06010000000000; cansend vcan0 00000002#03640600225C2C
		cansend vcan0 001##106010000000000; cansend vcan0 20000020#0000000000000000; cansend vcan0 123#R
		cangen vcan0 -g 0 -n 3000 -I 2C0 -L 2 -D i`)
	rows := p.interrupt().expect(0).rows()
	Equal(t, "frames on the bus", framesSent(t)-before, 3007)
	Equal(t, "rows", len(rows), 3005)
	for i, want := range []string{
		"request|1|false|2047|51200",
		"request|3|true|2|2251820",
		"foreign|1|false||",
		"error||||",
		"foreign|291|false||",
	} {
		Equal(t, "row", rows[i].Cells("kind", "can_id", "extended", "host", "result"), want)
	}
	Equal(t, "the recording's rows", printed(t, 0, "decode", path, "--format", "csv"), p.stdout.String())
	Contains(t, printed(t, 0, "ports"), "vcan0 CAN up, virtual")
}

func TestKernelCANDropsAreCounted(t *testing.T) {
	needKernel(t)
	const sent = 40000
	p := listenCAN(t)
	Check(t, p.Process.Signal(syscall.SIGSTOP))
	shell(t, fmt.Sprint("cangen vcan0 -g 0 -I 2C0 -L 2 -D i -n ", sent))
	Check(t, p.Process.Signal(syscall.SIGCONT))
	p.stdout.await(t, "capture-gap")
	heard, lost := 0, 0
	for _, row := range p.interrupt().expect(0).rows() {
		n, _ := strconv.Atoi(row["lost"])
		lost += n
		if row["kind"] == "foreign" {
			heard++
		}
	}
	Equal(t, "heard and lost", heard+lost, sent)
}

func TestKernelCANLinkDown(t *testing.T) {
	needKernel(t)
	const exchange = "cansend vcan0 001#06010000000000; cansend vcan0 002#01640600000007"
	p := listenCAN(t)
	ip(t, "link set vcan0 down")
	Contains(t, tool(t, 2, "capture", "vcan0").stderr.String(), "is down", "ip link set vcan0 up")
	ip(t, "link set vcan0 up")
	shell(t, exchange)
	p.stdout.await(t, "GAP")
	ip(t, "link delete vcan0")
	ip(t, "link add vcan0 type vcan")
	ip(t, "link set vcan0 up")
	awaitCANListener(t)
	shell(t, exchange)
	Equal(t, "kinds", kinds(p.interrupt().expect(0).rows()), "gap request gap request")
}

func TestKernelUARTStaysPassive(t *testing.T) {
	needKernel(t)
	state := func() string {
		return regexp.MustCompile(`(?m)^1: .*`).FindString(string(Read(t, "/proc/tty/driver/serial")))
	}
	checkIdle := func(when string) {
		s := state()
		sent := !strings.Contains(s, " tx:0 ")
		lineIsRaised := strings.Contains(s, "RTS") || strings.Contains(s, "DTR")
		if sent || lineIsRaised {
			t.Errorf("%s: %s", when, s)
		}
	}
	Contains(t, printed(t, 0, "ports"), "/dev/ttyS1")
	p := program(t, "capture", "/dev/ttyS1", "--baud", "57600").start()
	p.stderr.await(t, "Nothing was heard")
	checkIdle("while listening")
	Contains(t, tool(t, 2, "capture", "/dev/ttyS1").stderr.String(),
		fmt.Sprintf("(process %d)", p.Process.Pid), "second adapter")
	checkIdle("after a second tmclsniff was refused")
	p.interrupt().expect(0)
	Contains(t, tool(t, 2, "capture", "/dev/ttyS1", "--baud", "1000000").stderr.String(), "cannot run at 1000000 baud")
	checkIdle("at the end")

	nobody := program(t, "capture", "/dev/ttyS1")
	nobody.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 65534, Gid: 65534}}
	Contains(t, nobody.start().wait().expect(2).stderr.String(), "permission denied", "usermod")
}
