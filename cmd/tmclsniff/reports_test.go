package main

import (
	"encoding/json"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/sim"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func compact(t *testing.T, p *process) string {
	var parsed json.RawMessage
	Check(t, json.Unmarshal([]byte(p.stdout.String()), &parsed))
	out, err := json.Marshal(parsed)
	Check(t, err)
	return string(out)
}

func TestDiagnose(t *testing.T) {
	Contains(t, printed(t, 0, "diagnose", samples+"faults/serial-version-string.txt"),
		"Healthy: no fault in 2 requests and 2 replies.\n", "TMCM-1140 1.46")

	late := tool(t, 1, "diagnose", samples+"faults/can-late-reply.log", "--format", "json")
	Contains(t, compact(t, late),
		`{"modules":[{"bus":"can0","address":1,"requests":4,"replies":4,"refused":0,"unanswered":0,`+
			`"latency_us":{"p50":500,"p99":62000,"max":62000}}],`+
			`"findings":[{"code":"late-reply","severity":"warning","bus":"can0","address":1,"count":1,"frames":[5],"message":`)

	// 11 frames of 90 bits in 0.462 s
	Contains(t, printed(t, 1, "diagnose", samples+"formats/docklight_hex.txt", "--baud", "9600"),
		"load 22.3% of 9600 baud", "not on the wire")

	log := Read(t, samples+"formats/candump_log.log")
	cut := Write(t, "cut.log", log[:len(log)-4])
	Contains(t, printed(t, 2, "diagnose", cut), "read only in part", "refused at address 1")
	Contains(t, printed(t, 1, "diagnose", Write(t, "empty", "")), "no-tmcl")
	Contains(t, printed(t, 1, "diagnose", "demo", "--count", "13"), "out-of-range at address 1")
}

func TestAudit(t *testing.T) {
	run := ScriptFile(t, "1 SAP 6, 0, 120 = 100 0")
	Contains(t, printed(t, 0, "audit", run, "--module", "TMCC160"), "6 max current 120 mA^")
}

func TestPolicy(t *testing.T) {
	const home, move = "1 RFS START, 0 = 100 0", "1 MVP ABS, 0, 5 = 100 5"
	polls := func(apart time.Duration) string {
		log := ""
		for i := range 150 {
			log += fmt.Sprintf("(%.6f) can0 001#06010000000000\n", (time.Duration(i) * apart).Seconds())
		}
		return Write(t, "polls.log", log)
	}
	for _, policy := range []string{"../../docs/examples/policy.yaml", samples + "released/policy-1.yaml"} {
		for _, c := range []struct {
			input  string
			status int
			want   string
		}{
			{ScriptFile(t, home, move, "1 SAP 6, 0, 200 = 100 0"), 0, `"violations":[],"timing"`},
			{ScriptFile(t, "1 SAP 6, 0, 201 = 100 0"), 1, `"violations":[{"rule":"motor current stays at or below 200","count":1,"frames":[1]}]`},
			{ScriptFile(t, move, home, move, "1 MVP ABS, 1, 5 = 100 5", "3 MVP ABS, 0, 5 = 100 5"), 1, `moving it","count":3,"frames":[1,7,9]`},
			{ScriptFile(t, "1 RFS START, 0 = 6 0", move), 1, `moving it","count":1`},
			{polls(10 * time.Millisecond), 0, `"violations":[],"timing"`},
			{polls(9 * time.Millisecond), 1, `"rule":"poll gently","count":50,"frames":[101,`},
			{Write(t, "empty", ""), 2, "no requests"},
			{ScriptFile(t, home, "01 05 06 00 00 00 00 FF 00", move), 2, "lost to damage"},
			{Pcapng(t, sim.New(sim.Config{FaultEvery: 1, Faults: []string{"capture-gap"}}).Take(12), false), 2, "gaps"},
			{ScriptFile(t, slices.Repeat([]string{"1 GAP 1, 0 = 100 0"}, 101)...), 2, "the input has no times"},
		} {
			p := tool(t, c.status, "audit", c.input, "--policy", policy, "--format", "json")
			Contains(t, compact(t, p), c.want)
		}
	}
	broken := Write(t, "p.yaml", "rules: []")
	p := tool(t, 2, "audit", "absent.log", "--policy", broken)
	Contains(t, p.stderr.String(), "p.yaml:1: the policy has no rules") // before the input is opened
}

func TestDiff(t *testing.T) {
	a := ScriptFile(t, "1 SAP 6, 0, 100 = 100 0")
	b := ScriptFile(t, "1 SAP 6, 0, 180 = 100 0")
	Contains(t, printed(t, 1, "diff", a, b), "ends as 100 in A and 180 in B")
	for _, other := range []string{"candump_log.log", "peak_v2.1.trc", "usbmon_ftdi_dlt220.pcap", "strace_dump.txt", "saleae_logic1.csv"} {
		tool(t, 0, "diff", samples+"formats/raw_realterm_hterm_direct.bin", samples+"formats/"+other)
	}
}

func TestDiffWithTiming(t *testing.T) {
	recording := func(p sim.Picker) string { return Pcapng(t, p.Run(sim.Serial).Frames(), false) }
	again, slower, once := sim.OldPicker, sim.OldPicker, sim.OldPicker
	again.Seed++
	slower.Dwell += 500 * time.Millisecond
	once.Cycles = 2
	old := recording(sim.OldPicker)
	Contains(t, printed(t, 0, "diff", "--timing", old, recording(again)), "No difference", "A's cycle of 6 moves takes 3.5")
	Contains(t, printed(t, 0, "diff", old, recording(slower)), "No difference")
	Contains(t, compact(t, tool(t, 1, "diff", "--timing", old, recording(slower), "--format", "json")),
		`"differences":[]`, `"changes":[{"kind":"pause","cost_us":500000,`)
	Contains(t, tool(t, 2, "diff", "--timing", old, recording(once)).stderr.String(), "time was not compared, because B has no cycle")
}
