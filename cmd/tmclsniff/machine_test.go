package main

import (
	"path/filepath"
	"strings"
	"testing"

	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func TestARecordingWinsOverTheMachineFileOfTheEnvironment(t *testing.T) {
	const own = "{model: TMCM-3351, name: stage, axes: {0: {name: X, unit: mm, steps_per_unit: 100}}}"
	machine := func(module string) string { return Write(t, "machine.yaml", "modules: {1: "+module+"}") }
	log := Write(t, "run.txt", Script(t, "1 MVP ABS, 0, 1000 = 100 0"))
	record := func(args ...string) string {
		path := filepath.Join(t.TempDir(), "bus.pcapng")
		tool(t, 0, append([]string{"decode", log, "-q", "-w", path}, args...)...)
		return path
	}
	named, bare := record("--machine", machine(own)), record()
	const asRecorded = "TMCM-3351|X|10|mm"
	inInches := strings.Replace(own, "mm", "in", 1)
	for _, c := range []struct {
		input, module string
		flags         []string
		row, notice   string
	}{
		{named, own, nil, asRecorded, ""},
		{named, "{model: TMCM-1260}", nil, asRecorded, "the model TMCM-3351, not TMCM-1260"},
		{named, "{name: lift}", nil, asRecorded, `the name "stage", not "lift"`},
		{named, "{axes: {0: Z}}", nil, asRecorded, `the name "X" for axis 0, not "Z"`},
		{named, inInches, nil, asRecorded, "100 steps per mm for axis 0, not 100 steps per in"},
		{named, "{axes: {0: {travel: [0, 5]}}}", nil, asRecorded, "not a travel in counts"},
		{named, own, []string{"--machine", machine(inInches)}, "TMCM-3351|X|10|in", ""},
		{named, own, []string{"--module", "TMCM-1260"}, "TMCM-1260|X|10|mm", ""},
		{record("--machine", machine("{axes: {0: X}}")), own, nil, asRecorded, ""},
		{bare, own, nil, asRecorded, ""},
		{log, own, nil, asRecorded, ""},
		{log, own, []string{"--machine", ""}, "|||", ""},
	} {
		p := program(t, append([]string{"decode", c.input, "--format", "csv"}, c.flags...)...)
		p.Env = append(p.Env, machineVariable+"="+machine(c.module))
		Equal(t, c.module, p.start().wait().expect(0).rows()[0].Cells("module", "name", "scaled", "scaled_unit"), c.row)
		Contains(t, p.stderr.String(), c.notice)
		Equal(t, c.module+" draws a notice", strings.Contains(p.stderr.String(), machineVariable), c.notice != "")
	}
}

func TestARecordingKeepsItsBaudRate(t *testing.T) {
	path := filepath.Join(t.TempDir(), "bus.pcapng")
	tool(t, 0, "capture", "demo", "--count", "10", "-q", "-w", path)
	machine := Write(t, "machine.yaml", "baud: 19200")
	p := program(t, "machine", path)
	p.Env = append(p.Env, machineVariable+"="+machine)
	Contains(t, p.start().wait().expect(0).stdout.String(), "baud: 115200")
	Contains(t, printed(t, 0, "machine", path, "--machine", machine), "baud: 19200")
}
