package findings_test

import (
	"context"
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

const samples = "../../../testdata/"

func diagnose(t *testing.T, options tmclsniff.Options, input string) []tmclsniff.Finding {
	t.Helper()
	c, err := tmclsniff.Open(context.Background(), options, input)
	Check(t, err)
	defer c.Close()
	for _, err := range c.Rows() {
		Check(t, err)
	}
	return c.Findings()
}

func codes(list []tmclsniff.Finding, notes bool) string {
	var names []string
	for _, f := range list {
		if notes || f.Severity != findings.Note {
			names = append(names, f.Code)
		}
	}
	return strings.Join(slices.Compact(names), " ")
}

func TestKnownFaults(t *testing.T) {
	mustSay := map[string][]string{
		"can-duplicate-id.log":             {"5 of 5 requests, first at frame 3", "SGP 71"},
		"can-foreign-nodes.log":            {"8 frames on 2 other IDs", "reply ID"},
		"can-late-reply.log":               {"STAP", "62.0 ms", "50.0 ms", "timeout"},
		"can-parameter-not-on-module.log":  {"no global parameter 74", "no axis parameter 99"},
		"serial-a-b-swapped.txt":           {"exactly how GAP 1, 0", "Swap A and B"},
		"serial-adapter-echo.txt":          {"3 of 3 requests", "discard"},
		"serial-clipped-reply.txt":         {"3 of 4 replies", "02 put in front", "global parameter 75"},
		"serial-hex-as-text.txt":           {"ROR 0, 450", "MST 0", "not TMCL's ASCII mode"},
		"serial-lost-reply-retry.txt":      {"2 of 7 requests", "100 + 2 x 4000"},
		"serial-modem-probe-then-sync.txt": {"3 bytes", "out of step", "port open"},
		"serial-module-reset.txt":          {"7340210 to 412", "parameter 4 reads 51200"},
		"serial-silent-bus.txt":            {"0 of 4", "cannot tell"},
		"serial-velocity-out-of-range.txt": {"ROL 1, 2600 (accepted", "2047"},
		"serial-wrong-address.txt":         {"0 of 4", "while 1 answered"},
	}
	for _, row := range Table(t, Read(t, samples+"faults/EXPECTED.tsv"), '\t') {
		list := diagnose(t, tmclsniff.Options{}, samples+"faults/"+row["file"])
		first, _, _ := strings.Cut(codes(list, false)+" ", " ")
		accepted := strings.Split(strings.TrimPrefix(row["first finding"], "healthy"), "|") // "" if healthy
		if !slices.Contains(accepted, first) {
			t.Errorf("%s: got %q, want %s", row["file"], first, row["first finding"])
		}
		Contains(t, fmt.Sprint(list), mustSay[row["file"]]...)
	}
}

func TestEachInjectedFaultIsNamedAndNothingElse(t *testing.T) {
	canOnly := strings.Fields("can-error reply-id-conflict canopen-firmware")
	serialOnly := strings.Fields(`baud-mismatch swapped-wires no-tmcl bad-checksum noise turnaround-glitch
		clipped-reply echo host-checksum hex-as-text port-not-raw`)
	notInjected := strings.Fields(`low-supply cannot-move homing-failed move-stuck lost-steps
		drive-warning unsafe-order risky-setting bootloader download-failed split-request
		hunting overload switch-chatter homing-scatter`) // the other tests here plant these
	also := map[string]string{"retried-move": " no-reply", "canopen-firmware": " foreign-traffic"}
	for _, row := range findings.Codes {
		code := row.Name
		want := code // on the rows
		if row.ReportOnly {
			want = row.Symptom
		}
		for _, can := range []bool{false, true} {
			impossible := canOnly
			if can {
				impossible = serialOnly
			}
			if slices.Contains(impossible, code) || slices.Contains(notInjected, code) {
				continue
			}
			for seed := range uint64(4) {
				config := sim.Config{Seed: seed, CAN: can, Faults: []string{code}}
				if seed > 0 {
					config.Host = 20 + int(seed)
					config.Modules = []sim.Module{
						{Address: int(seed) * 7, Model: sim.Stepper},
						{Address: 2, Model: sim.Servo},
					}
				}
				result := Decode(t, tmclsniff.Options{}, Pcapng(t, sim.New(config).Take(800), can))
				Check(t, result.Err)
				if got := codes(result.Findings, true); got != code+also[code] {
					t.Errorf("%s, CAN %t, seed %d: got %q\n%.600s", code, can, seed, got, fmt.Sprint(result.Findings))
				}
				var marks []string
				for _, row := range result.Rows(t) {
					marks = append(marks, strings.Fields(row["findings"])...)
				}
				unmarked := want != "" && !slices.Contains(marks, want)
				wronglyMarked := want != code && slices.Contains(marks, code)
				if unmarked || wronglyMarked {
					distinct := slices.Compact(slices.Sorted(slices.Values(marks)))
					t.Errorf("%s, CAN %t, seed %d: the rows have %v, not %q", code, can, seed, distinct, want)
				}
			}
		}
	}
}

func TestHealthyTrafficIsQuiet(t *testing.T) {
	for _, path := range Glob(t, samples+"traces/*") {
		want := ""
		if strings.Contains(path, "TMCC160") {
			want = "drive-fault" // its simulated replies set fault flags at random
		}
		Equal(t, path, codes(diagnose(t, tmclsniff.Options{}, path), true), want)
	}
	for _, can := range []bool{false, true} {
		input := Pcapng(t, sim.New(sim.Config{Seed: 1, CAN: can, Exceptions: true}).Take(40_000), can)
		Equal(t, fmt.Sprint("timed, CAN ", can), fmt.Sprint(diagnose(t, tmclsniff.Options{}, input)), "[]")
	}
}

func TestAMillionHealthyExchangesAreQuiet(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long")
	}
	var stream []byte
	bus := sim.New(sim.Config{Seed: 2, Exceptions: true})
	for requests := 0; requests < 1_000_000; {
		for _, f := range bus.Take(1) {
			stream = append(stream, f.Bytes...)
			if f.Kind == "request" {
				requests++
			}
		}
	}
	Equal(t, "findings", fmt.Sprint(diagnose(t, tmclsniff.Options{}, Write(t, "healthy.bin", stream))), "[]")
}

func repeat(n int, lines ...string) []string { return slices.Repeat(lines, n) }

// can makes a candump log of lines that hold a time and a frame.
func can(lines ...string) []string {
	var log []string
	for _, line := range lines {
		seconds, frame, _ := strings.Cut(line, " ")
		log = append(log, "("+seconds+") can0 "+frame)
	}
	return log
}

// TestRulesAndNearMisses gives, for each rule, a case that raises it and one
// that is nearly the same and must not.
func TestRulesAndNearMisses(t *testing.T) {
	const poll, gap, answer = "1 GAP 1, 0 = 100 5", "001#06010000000000", "002#01640600000005"
	const asked, heard = "TX 01 06 01 00 00 00 00 00 08", "RX 02 01 64 06 00 00 00 05 72"
	for _, c := range []struct {
		code, model  string
		raises, miss []string
	}{
		{"baud-mismatch", "", repeat(9, "00 80 00 F8 00"), append(repeat(9, poll), "00 80 00 F8 00", poll)},
		{"swapped-wires", "", repeat(2, "7F BE FF FF FF FF FF EF 00 BF 37 F3 FF FF CB 6D 05"), repeat(4, "FF FF FF FF FF FF FF FF")},
		{"no-tmcl", "", repeat(3, "9A 31 C7 52 4E B5 29 D6"), []string{poll}},
		{"capture-gap", "", append(can("1.0 "+gap), "DROPCOUNT: dropped 1 CAN frame on 'can0' socket (total drops 1)"), can("1.0 "+gap, "1.001 "+answer)},
		{"one-way", "", repeat(3, heard), []string{heard, poll}},
		{"bad-checksum", "", []string{poll, asked, "RX 02 01 64 06 00 00 00 05 73", poll}, []string{poll, asked, "RX 02 01 64 06 00"}},
		{"noise", "", []string{poll, "95 E7 33", poll}, []string{"95 E7 33", poll, poll}},
		{"turnaround-glitch", "", []string{poll, "FE", poll}, []string{poll, "5A", poll}},
		{"clipped-reply", "", []string{poll, asked, "RX 01 64 06 00 00 00 05 72", poll}, []string{poll, asked, "RX 01 64 06 00 00 00 05 79", poll}},
		{"can-error", "", can("1.0 20000020#0000000000000000"), can("1.0 00000020#0000000000000000")},
		{"echo", "", []string{asked, "R" + asked[1:], heard}, []string{poll, asked, asked, heard}},
		{"foreign-traffic", "", []string{poll, "11 03 00 6B 00 03 76 87", poll}, []string{poll, "11 03 00 6B 00 03 76 88", poll}},
		{"silent-address", "", []string{"7 GAP 1, 0", poll}, []string{"7 GAP 1, 0", "7 GAP 1, 0 = 100 0"}},
		{"address-scan", "", []string{poll, "3 GGP 66, 0", "4 GGP 66, 0", "5 GGP 66, 0", "6 GGP 66, 0"}, repeat(9, "3 GAP 1, 0", "4 GAP 1, 0", "5 GAP 1, 0", "6 GAP 1, 0")},
		{"no-reply", "", []string{poll, "1 MST 0", poll}, []string{poll, "1 MST 0"}},
		{"late-reply", "", can("1.0 001#03000000000000", "1.05 "+gap, "1.06 002#01640300000000", "1.061 "+answer), can("1.0 001#03000000000000", "1.06 002#01640300000000")},
		{"unexpected-reply", "", []string{poll, "02 03 64 06 00 00 00 05 74"}, []string{"02 03 64 06 00 00 00 05 74", poll}},
		{"duplicate-address", "", can("1.0 "+gap, "1.001 "+answer, "1.002 "+answer), append(repeat(30, poll), heard[3:])},
		{"duplicate-address", "", repeat(5, poll, "03 06 01 00 00 00 00 00 0A", "02 03 64 06 00 00 00 01 60"), repeat(5, asked, "RX 02 01 64 06 00 00 00 01 60")},
		{"reply-id-conflict", "", can("1.0 002#06010000000000", "1.001 002#02640600000005"), can("1.0 002#06010000000000", "1.001 009#02640600000005")},
		{"canopen-firmware", "", can("1.0 701#7F", "1.1 "+gap, "2.0 701#7F"), can("1.0 705#7F", "1.1 "+gap, "2.0 705#7F")},
		{"host-checksum", "", repeat(3, "TX 01 06 01 00 00 00 00 00", "TX 01 04 00 00 00 00 03 E8"), []string{poll, "01 06 01 00 00 00 00 00 09", poll}},
		{"hex-as-text", "", []string{fmt.Sprintf("% X", "01 03 00 00 00 00 00 00 04\n")}, []string{fmt.Sprintf("% X", "01 03 00 00 00 00 00 00 05\n")}},
		{"port-not-raw", "", repeat(3, asked+" 0D 0A", heard), []string{poll, poll, poll, asked + " 0A", heard}},
		{"port-not-raw", "", []string{poll, asked, "RX 02 01 64 06 00 00 00 7E", poll}, []string{poll, asked, "RX 02 01 64 06 00 00 00 7F", poll}},
		{"port-not-raw", "", []string{poll, asked, "RX 02 01 64 06 00 00 00 0A 7A", poll}, []string{poll, asked, "RX 02 01 64 06 00 00 00 0A 7B", poll}},
		{"byte-order", "", []string{"1 SAP 4, 0, $00C80000 = 100 0", "1 MVP ABS, 0, $E8030000 = 100 0"}, []string{"1 SAP 4, 0, 51200 = 100 0", "1 MVP ABS, 0, $10000000 = 100 0"}},
		{"overlap", "", can("1.0 "+gap, "1.0001 "+gap, "1.001 "+answer, "1.002 "+answer), can("1.0 "+gap, "1.0001 003"+gap[3:], "1.001 "+answer, "1.002 002#03640600000005")},
		{"refused", "", []string{"1 SAP 6, 0, 300 = 4 0"}, []string{"1 ASSIGNMENT 1, 0, 0 = 128 0"}},
		{"out-of-range", "3351", []string{"1 SAP 6, 0, 256 = 100 0"}, []string{"1 SAP 6, 0, 255 = 100 0"}},
		{"unknown-parameter", "3351", []string{"1 GAP 99, 0 = 3 0"}, []string{"1 GAP 99, 0 = 100 0"}},
		{"read-only", "3351", []string{"1 SAP 3, 0, 1 = 3 0"}, []string{"1 SAP 29, 0, 1 = 100 0"}},
		{"no-such-motor", "3351", []string{"1 MST 3 = 4 0"}, []string{"1 MST 2 = 100 0", "1 MVP COORD, $47, 2 = 100 0", "1 SCO 0, 255, 0 = 100 0"}},
		{"retried-move", "", []string{poll, "1 MVP REL, 0, 9", "1 MVP REL, 0, 9 = 100 9"}, []string{poll, "1 MVP ABS, 0, 9", "1 MVP ABS, 0, 9 = 100 9", "1 MVP REL, 0, 9 = 100 9", "1 MVP REL, 0, 9 = 100 9"}},
		{"eeprom-wear", "", repeat(10, "1 STAP 6, 0 = 100 0"), repeat(5, "1 STAP 6, 0 = 100 0", "1 STAP 7, 0 = 100 0")},
		{"heartbeat-expired", "", can("1.0 001#09520000000064", "1.001 002#01640900000064", "1.15 "+gap), can("1.0 001#09520000000064", "1.001 002#01640900000064", "1.09 "+gap)},
		{"module-reset", "", []string{"1 GGP 132, 0 = 100 90000", "1 GGP 132, 0 = 100 5"}, []string{"1 GGP 132, 0 = 100 2147483000", "1 GGP 132, 0 = 100 500", "1 SGP 132, 0, 0 = 100 0", "1 GGP 132, 0 = 100 5"}},
		{"module-reset", "3351", []string{"1 SAP 4, 0, 9 = 100 9", "1 GAP 1, 0", "1 GAP 4, 0 = 100 51200"}, []string{"1 SAP 1, 0, 9 = 100 9", "1 GAP 1, 0", "1 GAP 1, 0 = 100 51200"}},
		{"drive-fault", "TMCC160", []string{"1 GAP 156, 0 = 100 8"}, []string{"1 GAP 156, 0 = 100 $8210"}},
	} {
		options := tmclsniff.Options{Modules: strings.Fields(c.model)}
		for want, lines := range map[bool][]string{true: c.raises, false: c.miss} {
			got := codes(diagnose(t, options, Write(t, "case.txt", Script(t, lines...))), true)
			if slices.Contains(strings.Fields(got), c.code) != want {
				t.Errorf("%s should be raised: %t; got %q for %q", c.code, want, got, lines)
			}
		}
	}
}

// TestOneCauseAlone gives logs in which a second finding, or another, is tempting.
func TestOneCauseAlone(t *testing.T) {
	const asked, heard = "01 06 01 00 00 00 00 00 08", "02 01 64 06 00 00 00 05 72"
	const gap, answer = "001#06010000000000", "002#01640600000005"
	for name, c := range map[string]struct {
		want, model string
		lines       []string
	}{
		"an echo with times and no marks": {"echo", "", []string{"1.000 " + asked, "1.001 " + asked, "1.003 " + heard, "1.200 " + asked, "1.201 " + asked, "1.203 " + heard}},
		"writes that sum when shifted":    {"host-checksum", "", repeat(6, "TX 07 06 01 00 00 00 00 00 00", "RX 02 07 01 00 00 00 00 00 0A")},
		"writes that end at a zero":       {"host-checksum", "", []string{"1.000 TX 01 06 01", "1.100 TX 01 06 03", "1.200 TX 01 06 08"}},
		"an exchange on one line":         {"", "", repeat(3, "TX: "+asked+"  RX: "+heard)},
		"whole seconds":                   {"", "", []string{"10:11:10 TX " + asked, "10:11:11 RX " + heard, "10:11:11 TX " + asked, "10:11:11 RX " + heard}},
		"every reply to host 9 clipped":   {"clipped-reply", "", repeat(2, "TX "+asked, "RX 01 64 06 00 00 00 05 79", "TX "+asked, "RX 01 64 06 00 00 00 07 7B")},
		"a word that reads as status 1":   {"", "", repeat(2, "TX 04 86 00 00 00 00 00 03 8D", "RX 02 04 01 00 00 00 01 05 0D")},
		"a module that answers replies":   {"reply-id-conflict", "", can("1.0 "+gap, "1.001 "+answer, "1.002 002#02040100000005", "2.0 "+gap, "2.001 "+answer, "2.002 002#02040100000005")},
		"a CANopen emergency":             {"foreign-traffic", "", can("1.0 "+gap, "1.001 "+answer, "1.1 085#1023030000000000", "2.0 "+gap, "2.001 "+answer)},
		"a shared secondary ID": {"", "3351", can("1.0 003#09530000000032", "1.001 002#03640900000032", "1.1 004#09530000000032", "1.101 002#04640900000032",
			"1.2 032#03000000000000", "1.201 002#03640300000000", "1.202 002#04640300000000")},
		"a restart long before a wrap": {"module-reset", "", can("1.0 001#0A840000000000", "1.001 002#01640A7D2B7500", "1.2 001#0A840000000000", "1.201 002#01640A00000384")},
		"the TMC9660's heartbeat": {"heartbeat-expired", "TMC9660", []string{"1.000 01 09 03 00 00 00 00 01 0E", "1.001 02 01 64 09 00 00 00 01 71",
			"1.100 01 09 04 00 00 00 00 C8 D6", "1.101 02 01 64 09 00 00 00 C8 38", "2.000 " + asked, "2.001 " + heard}},
	} {
		input := Write(t, "case.txt", strings.Join(c.lines, "\n")+"\n")
		Equal(t, name, codes(diagnose(t, tmclsniff.Options{Modules: strings.Fields(c.model)}, input), true), c.want)
	}
}

func TestNoFindingRestsOnAGuess(t *testing.T) {
	input := Write(t, "case.txt", Script(t,
		"1 SAP 6, 0, 300 = 100 300",
		"1 GAP 208, 0 = 100 255",
		"1 GAP 156, 0 = 100 255",
		"1 SAP 3, 5, 1 = 100 1"))
	Equal(t, "findings", codes(diagnose(t, tmclsniff.Options{}, input), true), "")
}

var update = flag.Bool("update", false, "rewrite the manual's table of findings")

func TestTheManualHasTheTable(t *testing.T) {
	const path = "../../../docs/findings.md"
	table := "| Code | Severity | Raised when |\n|---|---|---|\n"
	for _, code := range findings.Codes {
		raised := code.Raised
		if code.NeedsModel {
			raised = "† " + raised
		}
		table += fmt.Sprintf("| `%s` | %s | %s |\n", code.Name, code.Severity, raised)
	}
	manual := Read(t, path)
	Contains(t, string(manual), "| Code | Severity |")
	fresh := regexp.MustCompile(`\| Code \| Severity \|.*\n(\|.*\n)+`).ReplaceAllLiteral(manual, []byte(table))
	if *update {
		Check(t, os.WriteFile(path, fresh, 0o644))
		return
	}
	SameLines(t, path, manual, fresh)
}
