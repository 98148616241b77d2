package main

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/sim"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func script(t *testing.T, lines ...string) string { return Write(t, "run.txt", Script(t, lines...)) }

func compact(t *testing.T, p *process) string {
	var parsed json.RawMessage
	Check(t, json.Unmarshal([]byte(p.stdout.String()), &parsed))
	out, err := json.Marshal(parsed)
	Check(t, err)
	return string(out)
}

func TestDiagnose(t *testing.T) {
	Contains(t, tool(t, 0, "diagnose", samples+"faults/serial-version-string.txt").stdout.String(), "Healthy: no fault in 2 requests and 2 replies.\n", "TMCM-1140 1.46")
	Contains(t, compact(t, tool(t, 1, "diagnose", samples+"faults/can-late-reply.log", "--format", "json")),
		`{"modules":[{"bus":"can0","address":1,"requests":4,"replies":4,"refused":0,"unanswered":0,"latency_us":{"p50":500,"p99":62000,"max":62000}}],`+
			`"findings":[{"code":"late-reply","severity":"warning","bus":"can0","address":1,"count":1,"frames":[5],"message":`)
	// 11 frames of 90 bits in 0.462 s
	Contains(t, tool(t, 1, "diagnose", samples+"formats/docklight_hex.txt", "--baud", "9600").stdout.String(), "load 22.3% of 9600 baud", "not on the wire")
	log := Read(t, samples+"formats/candump_log.log")
	Contains(t, tool(t, 2, "diagnose", Write(t, "cut.log", log[:len(log)-4])).stdout.String(), "read only in part", "refused at address 1")
	Contains(t, tool(t, 1, "diagnose", Write(t, "empty", "")).stdout.String(), "no-tmcl")
	Contains(t, tool(t, 1, "diagnose", "demo", "--count", "13").stdout.String(), "out-of-range at address 1")
}

func TestAudit(t *testing.T) {
	run := script(t, "1 GAP 6, 0 = 100 40", "1 SAP 6, 0, 100 = 100 0", "1 SAP 6, 0, 120 = 100 0", "1 SAP 6, 0, 999 = 4 0", "1 STAP 6, 0 = 100 0",
		"1 MVP ABS, 2, -500 = 100 0", "1 MVP ABS, 2, 900 = 100 0", "1 MVP REL, 2, 50 = 100 0", "1 ROL 1, 30 = 100 0",
		"1 SGP 66, 0, 7 = 100 7", "7 RESTORE_FACTORY_SETTINGS 1234", "3 BOOT_ERASE_ALL = 100 0")
	Contains(t, tool(t, 0, "audit", run, "--module", "TMCC160").stdout.String(),
		"parameter 6 (max current) = 120 mA, before that 100 mA; written 2 times", "(max current): once", "SAP 6, 0, 999: invalid value",
		"axis 2: 2 absolute moves (-500 to 900), 1 relative move (by 50, reaching 950)", "axis 1: 1 rotation (at -30 rpm)",
		"serial address changed to 7", "factory settings restored", "firmware update")
	Contains(t, tool(t, 0, "audit", samples+"faults/serial-store-without-set.txt").stdout.String(), "1 parameter written, 2 EEPROM stores", "stored with no SAP")
	Contains(t, tool(t, 0, "audit", samples+"traces/TMCM1636-tmcl_script_load.bin").stdout.String(), "L1: ROR 0, 500", "JA L1")
	zeroed := script(t, "1 MVP ABS, 0, 1000 = 100 0", "1 SAP 1, 0, 0 = 100 0", "1 MVP REL, 0, 500 = 100 0", "1 WRITE_MC 108, 0, 5 = 100 0")
	Contains(t, tool(t, 0, "audit", zeroed, "--module", "TMCC160").stdout.String(), "reaching 500)")
	timed := Write(t, "timed.log", "(0.0) can0 001#07060000000000\n(0.001) can0 002#01640700000000\n(0.5) can0 001#06010000000000\n(0.501) can0 002#01640600000000\n"+
		"(0.75) can0 001#06010000000000\n(0.751) can0 002#01640600000000\n(60.0) can0 001#07060000000000\n(60.001) can0 002#01640700000000\n")
	Contains(t, tool(t, 0, "audit", timed).stdout.String(), "a rate of 1440 a day", "4.0 a second, 50% of the traffic")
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
			{script(t, home, move, "1 SAP 6, 0, 200 = 100 0"), 0, `"violations":[]}`},
			{script(t, "1 SAP 6, 0, 201 = 100 0"), 1, `"violations":[{"rule":"motor current stays at or below 200","count":1,"frames":[1]}]`},
			{script(t, move, home, move, "1 MVP ABS, 1, 5 = 100 5", "3 MVP ABS, 0, 5 = 100 5"), 1, `moving it","count":3,"frames":[1,7,9]`},
			{script(t, "1 RFS START, 0 = 6 0", move), 1, `moving it","count":1`},
			{polls(10 * time.Millisecond), 0, `"violations":[]}`},
			{polls(9 * time.Millisecond), 1, `"rule":"poll gently","count":50,"frames":[101,`},
			{Write(t, "empty", ""), 2, "no requests"},
			{script(t, home, "01 05 06 00 00 00 00 FF 00", move), 2, "lost to damage"},
			{Pcapng(t, sim.New(sim.Config{FaultEvery: 1, Faults: []string{"capture-gap"}}).Take(12), false), 2, "gaps"},
			{script(t, strings.Split(strings.Repeat("1 GAP 1, 0 = 100 0;", 101), ";")...), 2, "needs times"},
		} {
			Contains(t, compact(t, tool(t, c.status, "audit", c.input, "--policy", policy, "--format", "json")), c.want)
		}
	}
	for content, want := range map[string]string{
		"rules:\n  - name: a\n    forbid: adress == 1":                  `:3: forbid: there is no field "adress"; did you mean address?`,
		"rules:\n  - name: a\n    frobid: value > 1":                    `:3: unknown key "frobid"; did you mean forbid?`,
		"rules:\n  - {name: a, limit: value > 1, max: 1,\n     per: 5}": ":3: per is a time with a unit",
		"rules: []":             ":1: the policy has no rules",
		"version: 2\nrules: []": ":1: the file has format version 2",
	} {
		Contains(t, tool(t, 2, "audit", "absent.log", "--policy", Write(t, "p.yaml", content)).stderr.String(), "p.yaml"+want)
	}
}

func TestDiff(t *testing.T) {
	a := script(t, "1 SAP 6, 0, 100 = 100 0", "1 GAP 1, 0 = 100 5", "1 MVP ABS, 0, 500 = 100 0", "4 MST 0 = 100 0")
	same := script(t, "4 MST 0 = 100 0", "1 SAP 6, 0, 100 = 100 0", "1 MVP ABS, 0, 500 = 100 0", "1 GAP 1, 0 = 100 7", "1 GAP 1, 0 = 100 9")
	b := script(t, "1 SAP 6, 0, 180 = 100 0", "1 STAP 6, 0 = 100 0", "1 SAP 99, 0, 1 = 3 0", "1 GAP 1, 0 = 100 5", "1 MVP ABS, 0, 9000 = 100 0", "1 MST 0 = 100 0")
	tool(t, 0, "diff", a, same)
	Contains(t, tool(t, 1, "diff", a, b).stdout.String(), "6 differences", "ends as 100 in A and 180 in B", "only B stores", "only B has SAP 99, 0, 1 refused",
		"500 in A and 9000 in B, so B goes further", "only B uses MST", "only A speaks to it")
	Contains(t, tool(t, 1, "diff", script(t, "1 WRITE_MC 108, 0, 5 = 100 0"), script(t, "1 WRITE_MC 108, 0, 50 = 100 0")).stdout.String(), "108, 0, 5, and B WRITE_MC 108, 0, 50")
	for _, other := range []string{"candump_log.log", "peak_v2.1.trc", "usbmon_ftdi_dlt220.pcap", "strace_dump.txt", "saleae_logic1.csv"} {
		tool(t, 0, "diff", samples+"formats/raw_realterm_hterm_direct.bin", samples+"formats/"+other)
	}
}
