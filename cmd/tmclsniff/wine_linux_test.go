package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff/internal/base/uart"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// windowsFile returns the path of one of the files that .ci/trixie builds for these tests.
func windowsFile(t *testing.T, name string) string {
	folder := os.Getenv("TMCLSNIFF_TEST_WINE")
	if folder == "" {
		t.Skip("needs Wine 10 and a throwaway home folder; .ci/trixie sets them up")
	}
	return filepath.Join(folder, name)
}

// underWine prepares a run of the Windows build.
func underWine(t *testing.T, args ...string) *process {
	build := windowsFile(t, "tmclsniff.exe")
	p := command(t, Need(t, "wine64"), append([]string{build}, args...)...)
	// These keep Wine's own remarks out of stderr.
	p.Env = append(p.Env, "WINEDEBUG=-all", "XDG_RUNTIME_DIR="+t.TempDir())
	return p
}

func TestWineFileCommands(t *testing.T) {
	windowsFile(t, "tmclsniff.exe") // to skip before the work below
	const serial, can = samples + "faults/serial-garbled-reply.txt", samples + "formats/candump_log.log"
	recording := everything(t)
	for _, args := range [][]string{
		{"decode", recording, "--format", "csv"},
		{"decode", serial, "--format", "jsonl"},
		{"decode", can, "--filter", "status != 100"},
		{"decode", "absent.log"},
		{"diagnose", serial},
		{"moves", recording},
		{"audit", can},
		{"diff", serial, can},
		{"explain", "MVP REL, 0, -10000"},
		{"modules", "TMCM-3351"},
	} {
		linux := program(t, args...).start().wait()
		windows := underWine(t, args...).start().wait().expect(linux.status)
		SameLines(t, strings.Join(args, " "), []byte(windows.stdout.String()), []byte(linux.stdout.String()))
	}

	copied := filepath.Join(t.TempDir(), "copy.pcapng")
	underWine(t, "decode", serial, "-q", "-w", copied).start().wait().expect(0)
	Equal(t, "the recorded bytes", joinRaw(t, recorded(t, copied)), joinRaw(t, recorded(t, serial)))
}

func TestWineClosedPipe(t *testing.T) {
	for _, args := range [][]string{
		{"decode", samples + "formats/candump_log.log", "--module", "TMCM-3351"},
		{"capture", "demo", "--format", "csv"},
		{"modules"},
	} {
		p := underWine(t, args...)
		reader, writer, err := os.Pipe()
		Check(t, err)
		Check(t, reader.Close())
		p.Stdout = writer
		p.start().wait().expect(exitFailed)
		Check(t, writer.Close())
		Equal(t, args[0]+"'s message", p.stderr.String(), "")
	}
}

func TestWineRefusedRate(t *testing.T) {
	const baud = 14400                             // the search comes to it last
	underWine(t, "ports").start().wait().expect(0) // which makes Wine's folder
	l := newLine(t)
	link := filepath.Join(os.Getenv("HOME"), ".wine/dosdevices/com77")
	Check(t, os.Symlink(l.slave.Name(), link))
	defer func() { Check(t, os.Remove(link)) }()
	listen := func(args ...string) *process {
		p := underWine(t, append([]string{"capture", "COM77", "--format", "csv"}, args...)...)
		p.Env = append(p.Env, "LD_PRELOAD="+windowsFile(t, "slow-adapter.so"))
		return p.start()
	}
	Contains(t, listen("--baud", "1000000").wait().expect(exitFailed).stderr.String(), "cannot run at 1000000 baud")

	p := listen("--baud", "auto", "--count", "10")
	p.stderr.await(t, "cannot run at 1000000, 500000, 230400 or 250000 baud")
	bus := sim.New(sim.Config{})
	eventually(t, "the closing summary", func() bool {
		l.send(uart.Hear(bus.Next().Bytes, baud, int(l.settings().Ospeed), false))
		return strings.Contains(p.stderr.String(), "REPLIES")
	})
	Contains(t, p.wait().expect(0).stderr.String(), "runs at 14400 baud")
	Contains(t, p.stdout.String(), ",100,")
	l.checkNothingCameBack()
}
