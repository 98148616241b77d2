package main

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"os/signal"
	"strings"
	"sync"
	"testing"
	"time"

	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

const (
	asProgram = "TMCLSNIFF_TEST_AS_PROGRAM"
	samples   = "../../testdata/"
)

// TestMain lets the tests run this binary as the real program.
func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
	}
	// A shell's & or nohup may have left these ignored, and the program would inherit that.
	for s := range stopSignals {
		if signal.Ignored(s) {
			signal.Notify(make(chan os.Signal, 1), s)
		}
	}
	os.Exit(m.Run())
}

func self(t *testing.T) string {
	path, err := os.Executable()
	Check(t, err)
	return path
}

// output is a buffer that a process writes while a test reads.
type output struct {
	sync.Mutex
	buffer bytes.Buffer
}

func (o *output) Write(p []byte) (int, error) {
	o.Lock()
	defer o.Unlock()
	return o.buffer.Write(p)
}

func (o *output) String() string {
	o.Lock()
	defer o.Unlock()
	return o.buffer.String()
}

type process struct {
	*exec.Cmd
	t              *testing.T
	stdout, stderr output
	status         int
}

func command(t *testing.T, program string, args ...string) *process {
	p := &process{Cmd: exec.CommandContext(t.Context(), program, args...), t: t}
	p.Env = append(os.Environ(), asProgram+"=1", "COLUMNS=", "GORACE=atexit_sleep_ms=0")
	p.Stdout = &p.stdout
	p.Stderr = &p.stderr
	return p
}

func program(t *testing.T, args ...string) *process { return command(t, self(t), args...) }

func (p *process) start() *process {
	p.t.Helper()
	Check(p.t, p.Start())
	return p
}

func (p *process) wait() *process {
	p.t.Helper()
	var exit *exec.ExitError
	if err := p.Wait(); errors.As(err, &exit) {
		p.status = exit.ExitCode()
	} else {
		Check(p.t, err)
	}
	return p
}

func (p *process) interrupt() *process {
	Check(p.t, p.Process.Signal(os.Interrupt))
	return p.wait()
}

func (p *process) expect(status int) *process {
	p.t.Helper()
	if p.status != status {
		p.t.Fatalf("%v: exit status %d, want %d\n%.2000s\n%s",
			p.Args[1:], p.status, status, p.stdout.String(), p.stderr.String())
	}
	return p
}

func (p *process) rows() []Row { return Table(p.t, []byte(p.stdout.String()), ',') }

// tool runs the program to its end, and checks its exit status.
func tool(t *testing.T, status int, args ...string) *process {
	t.Helper()
	return program(t, args...).start().wait().expect(status)
}

// printed runs the program as tool does, and returns its standard output.
func printed(t *testing.T, status int, args ...string) string {
	t.Helper()
	return tool(t, status, args...).stdout.String()
}

// eventually waits for something that must happen; it does not measure how soon.
func eventually(t *testing.T, what string, happened func() bool) {
	t.Helper()
	const patience, pause = 90 * time.Second, 10 * time.Millisecond
	deadline := time.Now().Add(patience)
	for !happened() {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for ", what)
		}
		time.Sleep(pause)
	}
}

func (o *output) await(t *testing.T, text string) {
	t.Helper()
	eventually(t, text, func() bool { return strings.Contains(o.String(), text) })
}

func TestMistakesGetARemedy(t *testing.T) {
	log := samples + "formats/candump_log.log"
	existing := Write(t, "old.pcapng", "precious")
	for want, args := range map[string][]string{
		"`tmclsniff ports` lists the ports":    {"capture"},
		"there is no such port":                {"capture", "/dev/ttyNone7"},
		"there is no such file":                {"decode", "absent.log"},
		"Use `tmclsniff decode":                {"capture", log},
		"Use `tmclsniff capture demo`":         {"decode", "demo"},
		"this is a folder":                     {"decode", samples},
		"tcp://HOST:PORT":                      {"capture", "tcp://nowhere"},
		"did you mean TMCM-3351?":              {"decode", log, "--module", "TMCM-3531"},
		"give a rate":                          {"decode", log, "--baud", "fast"},
		"did you mean candump?":                {"decode", log, "--from", "candmp"},
		"table, csv or jsonl":                  {"decode", log, "--format", "xml"},
		"did you mean address?":                {"decode", "absent.log", "--filter", "adress == 1"},
		"--force":                              {"decode", log, "-w", existing},
		"never overwritten":                    {"decode", existing, "-w", existing, "--force"},
		"Add -w FILE":                          {"decode", log, "--trigger", "status == 3"},
		"need --trigger":                       {"decode", log, "-w", existing, "--before", "3s"},
		"Add --trigger EXPR":                   {"decode", log, "--after", "10s"},
		"--keep needs":                         {"decode", log, "-w", existing, "--keep", "3"},
		"there is only demo":                   {"capture", "demo", "--module", "left:3351"},
		"--help` lists the flags":              {"decode", "--fast"},
		"top needs a terminal":                 {"top", "demo"},
		"socat -x":                             {"diagnose", samples + "formats/socat_v.txt"},
		"did you mean GAP?":                    {"explain", "GPA 1, 0"},
		"a frame has 9":                        {"explain", "01 06 01"},
		"compares two captures":                {"diff", log},
		"`tmclsniff modules` lists the models": {"modules", "TMCM-9999"},
	} {
		p := tool(t, 2, args...)
		Contains(t, p.stderr.String(), want)
		if rows := strings.Count(p.stdout.String(), "\n"); rows > 0 {
			t.Errorf("%v printed %d lines of data", args, rows)
		}
	}
	Equal(t, "the existing file", string(Read(t, existing)), "precious")
}

func TestCompletion(t *testing.T) {
	Contains(t, printed(t, 0, "__complete", "decode", "--module", "3=tmcm-33"), "3=TMCM-3312", "3=TMCM-3351")
	Contains(t, printed(t, 0, "__complete", "capture", ""), "demo")
	Contains(t, printed(t, 0, "ports"), "demo")
}

// TestExplain is about the arguments and flags; the explain package tests the layouts.
func TestExplain(t *testing.T) {
	const gantry = "../../docs/examples/gantry.yaml"
	for args, wanted := range map[string][]string{
		"MVP REL, 0, -10000":                                {"01 04 01 00 FF FF D8 F0 CC", "001#040100FFFFD8F0"},
		"mvp coord, $47, 2 --address 3":                     {"03 04 02 47 00 00 00 02 52", "move motors 0, 1, 2 to coordinate 2, interpolated"},
		"UF0 0,0,0 --module gantry --module-file " + gantry: {"open the gripper"},
	} {
		Contains(t, printed(t, 0, strings.Fields("explain "+args)...), wanted...)
	}
}

func TestModules(t *testing.T) {
	Contains(t, printed(t, 0, "modules"), "TMCM-3351", "TMCM-1617")
	Contains(t, printed(t, 0, "modules", "tmcm3351"),
		"3 motors", "6 max current (0 to 255; RW)", "overtemperature [fault]", "0-55 user variable N")
	Contains(t, printed(t, 0, "modules", "adc", "offset"), "adc offset phase b: axis parameter 6", "TMCM-1617")
}
