package policy_test

import (
	"strings"
	"testing"

	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// Parts of stories on a TMCM-3351, whose axis parameter 8 says that the position is reached.
const (
	goes    = "MVP ABS, 0, 90000;"
	notYet  = "GAP 8, 0 = 0;"
	there   = "GAP 8, 0 = 1;"
	arrives = goes + "1s;" + there
	homes   = "RFS START, 0; 1s; RFS STATUS, 0 = 0;"
	rests   = "MST 1"
	stuck   = goes + "1s; GAP 1, 0 = 70; 2s; GAP 1, 0 = 70; 2s; GAP 1, 0 = 70; 2s; GAP 1, 0 = 70; 2s; GAP 1, 0 = 70;"
)

func wantVerdict(t *testing.T, rule, model, story, want string) {
	t.Helper()
	got := verdict(checked(t, rule, model, Story(t, story)))
	isConclusion := want == "holds" || want == "broken"
	if got != want && (isConclusion || !strings.Contains(got, want)) {
		t.Errorf("%s\non %s\ngot %q, want %q", rule, story, got, want)
	}
}

func TestRulesOverMoves(t *testing.T) {
	const (
		noFailure = `forbid: outcome == "failed"`
		quick     = "forbid: duration_us > 2e6"
		homeFirst = `forbid: kind != "homing"; until: kind == "homing" && outcome == "arrived"`
		twoAMin   = `limit: kind == "absolute"; max: 2; per: 1m`
	)
	for _, c := range []struct{ rule, story, want string }{
		{noFailure, arrives, "holds"},
		{noFailure, stuck, "broken"},
		{noFailure, goes + "9s;" + stuck, "broken"},
		{noFailure, goes + "9s;" + arrives, "for 1 move, first at frame 1: it needs the field outcome"},
		{noFailure, "MVP ABS, 2, 5;" + goes + "9s;" + arrives, "for 2 moves, first at frame 1:"},
		{noFailure, "", "the capture shows no move"},
		{noFailure, "MVP ABS, 0, 5 ! 4;", "the capture shows no move"},
		{noFailure + " && axis == 2", goes, "holds"},
		{`forbid: outcome == "unknown"`, goes, "broken"},
		{`forbid: outcome != "arrived"`, goes, "does not show how the move ended"},
		{`forbid: ("move-stuck" in findings)`, stuck, "broken"},
		{`forbid: ("limit-switch" in findings)`, stuck, "holds"},
		{`forbid: ("limit-switch" in findings)`, goes, "does not show how the move ended"},
		{`forbid: ("no-reply" in findings)`, arrives, "no move carries that code"},
		{"forbid: target > 80000", goes, "broken"},
		{"forbid: target > 80000", "MVP REL, 0, 5;", "does not show that position"},
		{"forbid: target > 80000", "ROR 0, 5;", "holds"},
		{"forbid: n % (axis - axis) == 0", arrives, "failed at frame 1"},

		{quick, arrives, "holds"},
		{quick, goes + "1900ms;" + notYet + "200ms;" + there, "between two polls"},
		{quick, goes + "9s;" + there, "between two polls"},
		{quick, goes + "2100ms;" + notYet + there, "broken"},
		{quick, goes + "2100ms;" + notYet, "broken"},
		{quick, goes + "1s;" + notYet + "9s;", "does not show how the move ended"},
		{quick, stuck, "broken"},
		{quick, "ROR 0, 5; 3s; MST 0;", "broken"},
		{quick, "ROR 0, 5; 1s; MST 0;", "holds"},
		{quick, goes + "3s; reached 1;", "broken"},
		{"forbid: 2e6 < duration_us", arrives, "holds"},
		{"forbid: duration_us < 500000", arrives, "between two polls"},
		{"forbid: duration_us < 500000", goes + "600ms;" + notYet, "holds"},
		{"forbid: duration_us / 1e6 > 2", arrives, "plain number"},

		{homeFirst, homes + goes, "holds"},
		{homeFirst, goes + homes, "broken"},
		{homeFirst, homes + "MVP ABS, 1, 5;", "broken"},
		{homeFirst, "RFS START, 0; 9s;" + goes, "does not show how the move ended"},
		{homeFirst, "RFS START, 0; 1s; RFS STATUS, 0 = 3;" + goes, "broken"},
		{homeFirst, homes + goes + "SOFTWARE_RESET 1234; 2s;", "holds"},
		{homeFirst, homes + "SOFTWARE_RESET 1234; 2s;" + goes, "broken"},
		{homeFirst, "MST 0; gap;" + goes, "may have been lost"},

		{twoAMin, arrives + arrives + arrives, "broken"},
		{twoAMin, arrives + arrives + "60s;" + arrives, "holds"},
		{twoAMin, arrives + arrives + "MVP ABS, 1, 5;", "holds"},
		{`limit: outcome == "failed"; max: 1`, goes, "holds"},
		{`limit: outcome == "failed"; max: 1`, goes + "9s;" + goes, "does not show how the move ended"},

		{quick + ` && name == "X"`, arrives, "holds"},
		{quick + ` && name == "X"`, stuck, "--machine"},
		{`forbid: not (name == "X")`, arrives, "--machine"},
	} {
		wantVerdict(t, "over: moves; "+c.rule, "3351", c.story+rests, c.want)
	}
}

func TestRulesOnRolesCarryBetweenModels(t *testing.T) {
	const current = `forbid: role == "run-current" && scaled > 200`
	for _, c := range []struct{ rule, model, story, want string }{
		{current, "3351", "SAP 6, 0, 201", "broken"},
		{current, "3351", "SAP 6, 0, 200; SAP 11, 0, 900", "holds"},
		{current, "1636", "SAP 11, 0, 900", "broken"},
		{current, "1636", "SAP 6, 0, 900", "holds"},
		{current, "", "SAP 6, 0, 201", "the model is unknown"},
		{current, "", "MST 0", "holds"},
		{current, "TMC5160-EVAL", "WRITE_MC 16, 0, 7936", "the fields of a register have no roles"},
		{`forbid: scaled_unit == "mm" && scaled > 400`, "3351", "MVP ABS, 0, 5", "steps_per_unit"},
		{`forbid: scaled_unit == "mA" && scaled > 400`, "3351", "MVP ABS, 0, 900", "holds"},
		{`forbid: name == "X" && command == "ROR"`, "3351", "ROR 0, 5", "--machine"},
		{`forbid: name == "X" && command == "ROR"`, "3351", "MST 0", "holds"},
	} {
		wantVerdict(t, c.rule, c.model, c.story, c.want)
	}
}

func TestMotionThatNoMoveCommandBegins(t *testing.T) {
	const (
		homeFirst = `over: moves; forbid: kind != "homing"; until: kind == "homing" && outcome == "arrived"`
		runs      = "GAP 1, 0 = 1000; 1s; GAP 1, 0 = 50000;"
	)
	for _, c := range []struct{ model, story, want string }{
		{"3351", "SAP 2, 0, 50000;" + runs + homes, "broken"},
		{"3351", "SAP 0, 0, 50000;" + runs + homes, "broken"},
		{"3351", "AAP 2, 0;" + runs + homes, "broken"},
		{"3351", "MST 0; SAP 2, 0, 50000;" + homes, "broken"},
		{"3351", "SAP 2, 0, 50000;" + homes, "only in a mode that it may not have been in"},
		{"3351", "SAP 0, 0, 50000;" + homes, "only in a mode that it may not have been in"},
		{"3351", "SAP 2, 0, 0;" + homes + arrives, "holds"},
		{"3351", homes + "SAP 2, 0, 50000;" + arrives, "holds"},
		{"3351", "MVPXA ABS;" + homes, "may set an axis in motion"},
		{"3351", "RUN_APPLICATION 0, 0, 0; STOP_APPLICATION;" + homes, "moves by itself"},
		{"1140", "MVP ABS, 0, 0 ! 4; SAP 138, 0, 0; SAP 2, 0, 500; SAP 138, 0, 2;" + homes, "may set an axis in motion"},
		{"1140", "SAP 138, 0, 0;" + homes, "holds"},
		{"1630", "SAP 155, 0, 900;" + homes, "may set an axis in motion"},
	} {
		wantVerdict(t, homeFirst, c.model, c.story, c.want)
	}
	wantVerdict(t, `over: moves; forbid: address == 1 && outcome == "failed"`, "3351", arrives+"3: RUN_APPLICATION 0, 0, 0", "holds")
}

func TestValuesFromTheAccumulator(t *testing.T) {
	for _, c := range []struct{ rule, story, want string }{
		{`role == "run-current" && scaled > 200`, "AAP 6, 0", "from the accumulator"},
		{`parameter == "max current" && value > 200`, "AAPX 6", "from the accumulator"},
		{`parameter == "max current" && value > 200`, "AAP 4, 0", "holds"},
		{`parameter == "max current" && value > 200`, "SAPX 6, 255", "broken"},
		{`number == 6 && axis == 1 && value > 200`, "SAPX 6, 255", "from the X register"},
		{`role == "target-position" && value > 9000`, "MVPA ABS, 0", "from the accumulator"},
		{`number == 68 && value == 0`, "AGP 68, 0", "from the accumulator"},
	} {
		wantVerdict(t, "forbid: "+c.rule, "3351", c.story, c.want)
	}
}
