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

// failsOnEachRow compiles, and then divides by zero.
const failsOnEachRow = "n % (n - n) == 1"

func closedPipe(t *testing.T) *os.File {
	reader, writer, err := os.Pipe()
	Check(t, err)
	Check(t, reader.Close())
	t.Cleanup(func() { _ = writer.Close() })
	return writer
}

func TestARecordingOutlivesTheRest(t *testing.T) {
	type trouble struct {
		args  []string
		cause string
		setUp func(*process)
	}
	closeOutput := func(p *process) { p.Stdout = closedPipe(t) }
	for name, c := range map[string]trouble{
		"filter":          {[]string{"capture", "--filter", failsOnEachRow}, "expression failed", nil},
		"trigger":         {[]string{"capture", "--trigger", failsOnEachRow, "--before", "0s"}, "expression failed", nil},
		"filter of audit": {[]string{"audit", "--filter", failsOnEachRow}, "expression failed", nil},
		"filter of moves": {[]string{"moves", "--filter", failsOnEachRow}, "expression failed", nil},
		"table":           {[]string{"capture"}, "broken pipe", closeOutput},
		"CSV":             {[]string{"capture", "--format", "csv"}, "broken pipe", closeOutput},
		"moves":           {[]string{"moves"}, "broken pipe", closeOutput},
		"top with no keyboard": {[]string{"top"}, "the screen failed", func(p *process) {
			p.Stdout = newLine(t).slave
			p.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
		}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			l := newLine(t)
			path := filepath.Join(t.TempDir(), "bus.pcapng")
			p := program(t, append(c.args, l.slave.Name(), "-w", path)...)
			if c.setUp != nil {
				c.setUp(p)
			}
			p.start()
			l.awaitListener()
			var sent []byte
			send := func() {
				stream := traffic(600)
				l.send(stream)
				l.awaitRead()
				sent = append(sent, stream...)
			}
			eventually(t, "the failure", func() bool {
				send()
				return strings.Contains(p.stderr.String(), "The recording goes on")
			})
			send()
			Equal(t, "complaints", strings.Count(p.interrupt().expect(2).stderr.String(), c.cause), 1)
			Equal(t, "the recording is whole", joinRaw(t, recorded(t, path)) == string(sent), true)
		})
	}
}

func TestWithNoRecordingAFailureEndsTheRun(t *testing.T) {
	Contains(t, tool(t, 2, "capture", "demo", "--filter", failsOnEachRow).stderr.String(), "expression failed")
	p := program(t, "capture", "demo")
	p.Stdout = closedPipe(t)
	Equal(t, "a complaint", strings.Contains(p.start().wait().expect(2).stderr.String(), "pipe"), false)
}

func TestAFileIsRecordedToItsEndPastAClosedPipe(t *testing.T) {
	stream := traffic(5000)
	path := filepath.Join(t.TempDir(), "bus.pcapng")
	p := program(t, "decode", Write(t, "bus.bin", stream), "-w", path)
	p.Stdout = closedPipe(t)
	Equal(t, "complaints", strings.Count(p.start().wait().expect(2).stderr.String(), "broken pipe"), 1)
	Equal(t, "the recording is whole", joinRaw(t, recorded(t, path)) == string(stream), true)
}

func TestEachStopSignalCompletesTheFile(t *testing.T) {
	for signal := range stopSignals {
		l := newLine(t)
		path := filepath.Join(t.TempDir(), "bus.pcapng")
		p := program(t, "capture", l.slave.Name(), "-q", "-w", path).start()
		l.awaitListener()
		stream := append(traffic(40), Hex(t, pollRequest)...) // the last is held back for its reply
		l.send(stream)
		l.awaitRead()
		Check(t, p.Process.Signal(signal))
		Check(t, p.Process.Signal(syscall.SIGHUP))
		p.wait().expect(0)
		Equal(t, signal.String(), joinRaw(t, recorded(t, path)), string(stream))
	}
}

func TestCtrlBackslashInTopCompletesTheFile(t *testing.T) {
	l, screen := newLine(t), newLine(t)
	path := filepath.Join(t.TempDir(), "bus.pcapng")
	p := program(t, "top", l.slave.Name(), "-w", path)
	p.Stdin, p.Stdout = screen.slave, screen.slave
	go func() { _, _ = io.Copy(io.Discard, screen.master) }()
	p.start()
	l.awaitListener()
	screen.awaitListener()
	stream := append(traffic(40), Hex(t, pollRequest)...)
	l.send(stream)
	l.awaitRead()
	screen.send([]byte{0x1c})
	p.wait().expect(0)
	Equal(t, "bytes", joinRaw(t, recorded(t, path)), string(stream))
}
