package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func TestNohupProtectsACapture(t *testing.T) {
	l := newLine(t)
	path := filepath.Join(t.TempDir(), "bus.pcapng")
	p := command(t, Need(t, "nohup"), self(t), "capture", l.slave.Name(), "-q", "-w", path).start()
	l.awaitListener()
	stream := traffic(40)
	for range 3 {
		Check(t, p.Process.Signal(syscall.SIGHUP))
		l.send(stream)
		l.awaitRead()
	}
	Check(t, p.Process.Signal(syscall.SIGTERM))
	Contains(t, p.wait().expect(0).stderr.String(), "SIGTERM ended the capture.")
	Equal(t, "bytes", joinRaw(t, recorded(t, path)), strings.Repeat(string(stream), 3))
}

const soundPoll = "01 06 01 00 00 00 00 00 08 02 01 64 06 00 00 00 07 74"

// interrupted runs a command on a sound bus, and ends it with Ctrl-C.
func interrupted(t *testing.T, command string, args ...string) *process {
	l := newLine(t)
	p := program(t, append([]string{command, l.slave.Name()}, args...)...).start()
	l.awaitListener()
	l.send(Hex(t, strings.Repeat(soundPoll+" ", 5)))
	l.awaitRead()
	return p.interrupt()
}

func TestACheckThatASignalCutsShortIsInconclusive(t *testing.T) {
	kept := Write(t, "kept.yaml", `rules: [{name: r, forbid: command == "MVP"}]`)
	broken := Write(t, "broken.yaml", `rules: [{name: r, forbid: command == "GAP"}]`)
	same := Write(t, "same.bin", Hex(t, strings.Repeat(soundPoll+" ", 5)))
	const cause = "Ctrl-C (SIGINT) ended the capture before"
	for _, limit := range []string{"--duration=1h", "--count=1000"} {
		for format, verdict := range map[string]string{
			"text":  "Policy inconclusive",
			"json":  `"inconclusive"`,
			"junit": `<error type="inconclusive"`,
		} {
			Contains(t, interrupted(t, "audit", limit, "--policy", kept, "--format", format).expect(2).stdout.String(), verdict, cause)
		}
		Contains(t, interrupted(t, "audit", limit, "--policy", broken).expect(1).stdout.String(), "Policy broken")
		Contains(t, interrupted(t, "diagnose", limit).expect(1).stdout.String(), "Inconclusive: ", cause)
		Contains(t, interrupted(t, "diagnose", limit, "--format", "json").expect(1).stdout.String(), cause)
		Contains(t, interrupted(t, "diff", same, limit).expect(2).stdout.String(), "in what could be compared", cause)
	}
	Contains(t, interrupted(t, "audit", "--policy", kept).expect(0).stdout.String(), "Policy holds")
	Contains(t, interrupted(t, "diagnose").expect(0).stdout.String(), "Healthy")
	Contains(t, interrupted(t, "diff", same).expect(0).stdout.String(), "does the same in both")
}

func TestAFileThatASignalCutsShortIsInconclusive(t *testing.T) {
	input := Write(t, "bus.bin", []byte(strings.Repeat(string(Hex(t, soundPoll)), 100_000)))
	policy := Write(t, "policy.yaml", `rules: [{name: r, forbid: command == "MVP"}]`)
	fifo := filepath.Join(t.TempDir(), "fifo") // which holds the reading up until the signal is sent
	Check(t, syscall.Mkfifo(fifo, 0o600))
	p := program(t, "audit", input, "--policy", policy, "-w", fifo).start()
	recording, err := os.Open(fifo)
	Check(t, err)
	defer recording.Close()
	_, err = io.CopyN(io.Discard, recording, 1<<16)
	Check(t, err)
	Check(t, p.Process.Signal(syscall.SIGTERM))
	_, err = io.Copy(io.Discard, recording)
	Check(t, err)
	Contains(t, p.wait().expect(2).stdout.String(), "Policy inconclusive", "SIGTERM ended the reading before the end")
}

func TestTopSaysWhichSignalEndedIt(t *testing.T) {
	screen := newLine(t)
	p := program(t, "top", "demo")
	p.Stdin, p.Stdout = screen.slave, screen.slave
	go func() { _, _ = io.Copy(io.Discard, screen.master) }()
	p.start()
	screen.awaitListener()
	Check(t, p.Process.Signal(syscall.SIGHUP))
	Contains(t, p.wait().expect(0).stderr.String(), "SIGHUP (a hang-up) ended the capture.")
}
