package script_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

const (
	move   = "MVP ABS, 0, 500; GAP 8, 0 = 1; MVP ABS, 0, 0; GAP 8, 0 = 1;"
	work   = move + move + move
	search = "RFS START, 0; RFS STATUS, 0 = 1; RFS STATUS, 0 = 0;"
	seek   = "ROL 0, 900; MST 0; MVP REL, 0, 50; GAP 8, 0 = 1; ROL 0, 90; MST 0;"
	byHand = seek + "SAP 1, 0, 0;"
)

func TestAScriptLoadsWhatTheMachineWorkedWith(t *testing.T) {
	times := strings.Repeat
	for _, c := range []struct{ what, model, story, loads, says string }{
		{"several values and no move", "3351", "SAP 6, 0, 10; SAP 6, 0, 20", "", "it was 10 (frame 1) and 20 (frame 3)"},
		{"a search at the end", "3351", "SAP 6, 0, 99;" + work + "SAP 6, 0, 255; SAP 12, 0, 0; RFS START, 0", "SAP 6, 0, 99", "255 (homing)"},
		{"only a search", "3351", "SAP 6, 0, 255; SAP 194, 0, 900;" + search, "SAP 194, 0, 900", "seen only in homing"},
		{"a search, and a host that leaves it so", "3351", "SAP 6, 0, 99; SAP 12, 0, 0;" + search + "9s; GAP 1, 0", "SAP 6, 0, 99", ""},
		{"a homing speed", "3351", work + "SAP 194, 0, 900;" + search, "SAP 194, 0, 900", ""},
		{"a move off the switch", "3351", "SAP 6, 0, 99; SAP 6, 0, 255;" + search + "MVP ABS, 0, 9; SAP 6, 0, 99", "", "part of homing"},
		{"homing by hand", "3351", "SAP 6, 0, 30;" + byHand + "SAP 6, 0, 99;" + move, "SAP 6, 0, 99", "30 (homing)"},
		{"homing in small steps", "3351", "SAP 6, 0, 30;" + times("MVP REL, 0, -9;", 40) + "SAP 1, 0, 0; SAP 6, 0, 99;" + move, "SAP 6, 0, 99", ""},
		{"an end in those steps", "3351", "SAP 6, 0, 99;" + move + "SAP 6, 0, 30;" + times("MVP REL, 0, -9;", 40), "", "no one value"},
		{"homing against a stop", "3351", "SAP 6, 0, 30; MVP ABS, 0, -9000; GAP 8, 0 = 1; SAP 1, 0, 0", "", "seen only in homing"},
		{"an end in homing by hand", "3351", "SAP 6, 0, 99; SAP 6, 0, 255; SAP 13, 0, 0;" + seek, "", "part of homing"},
		{"an origin before each move", "3351", times("SAP 1, 0, 0; SAP 6, 0, 99; MVP REL, 0, 9; GAP 8, 0 = 1; SAP 6, 0, 9;", 9), "SAP 6, 0, 99", ""},
		{"a conveyor", "3351", "SAP 6, 0, 99; ROR 0, 500; MST 0; SAP 6, 0, 0", "SAP 6, 0, 99", ""},
		{"one rare move", "3351", "SAP 6, 0, 99;" + work + "SAP 6, 0, 255;" + move, "SAP 6, 0, 99", "255 (2 moves)"},
		{"the only value seen is for a rare move", "3351", work + "SAP 6, 0, 255;" + move, "", "only 2 of 8 moves"},
		{"two speeds in turn", "3351", times("SAP 4, 0, 900;"+move+"SAP 4, 0, 90;"+move, 3), "", "no one value"},
		{"a standby value", "3351", times("SAP 6, 0, 99; MVP ABS, 0, 5; GAP 8, 0 = 1; SAP 6, 0, 9;", 5), "SAP 6, 0, 99", ""},
		{
			"a current that follows the order", "3351",
			times("SAP 6, 0, 9; MVP ABS, 0, 5; SAP 6, 0, 99; GAP 8, 0 = 0; GAP 8, 0 = 1;", 5), "", "no one value",
		},
		{"a shutdown", "3351", work + "SAP 7, 0, 0; SAP 7, 1, 0; SGP 68, 0, 0", "", "shutdown"},
		{"nothing but a shutdown", "3351", "MST 0; SAP 6, 0, 0; SAP 167, 0, 0", "", "the drive off"},
		{"a global that stores itself", "3351", "SGP 68, 0, 500;" + work + "SGP 68, 0, 0", "SGP 68, 0, 500", ""},
		{"a stored value", "1140", "SAP 6, 0, 99; STAP 6, 0; SAP 6, 0, 150;" + work, "SAP 6, 0, 99; STAP 6, 0", "150 (6 moves)"},
		{"a host that stores everything", "1140", "SAP 6, 0, 99; STAP 6, 0;" + work + "SAP 6, 0, 0; STAP 6, 0", "", "stored several"},
		{"a value that was read late", "3351", work + "GAP 6, 0 = 99; SAP 6, 0, 0", "SAP 6, 0, 99", ""},
		{"a value that was read before the setup", "3351", "GAP 6, 0 = 8; SAP 6, 0, 99;" + work, "SAP 6, 0, 99", ""},
		{"a restart at the end", "3351", "SAP 6, 0, 99;" + work + "SOFTWARE_RESET 1234; 9s; GAP 6, 0 = 8", "SAP 6, 0, 99", ""},
		{"work after a restart", "3351", "SAP 6, 0, 99;" + move + "SOFTWARE_RESET 1234; 9s;" + work, "", "only 2 of 8 moves"},
		{"an inferred range", "1140", "SAP 6, 0, 300;" + work, "", "outside the range of 0 to 255"},
		{"the range of an unknown model", "", "SAP 140, 0, 16;" + work, "", "outside the range"},
		{"a calibration of an unknown model", "", "SAP 6, 0, 32800; SAP 44, 0, 9; SAP 93, 0, 9; SAP 106, 0, 9", "SAP 44, 0, 9", "calibration"},
		{"a closed loop's offset", "3351", "SAP 112, 0, 77;" + work, "", "calibrations"},
		{"a change of unit", "3351", "SAP 4, 0, 900; SAP 5, 0, 900; SAP 255, 0, 0; SAP 5, 0, 9;" + work, "SAP 255, 0, 0; SAP 5, 0, 9", "changed its unit"},
		{"the usual unit again", "3351", "SAP 4, 0, 900; SAP 255, 0, 1;" + work, "SAP 255, 0, 1; SAP 4, 0, 900", ""},
		{"a unit that is not known", "3351", "SAP 255, 0, 1; SAP 255, 0, 0; SAP 4, 0, 9", "", "unit mode, which is not loaded"},
		{"a servo's unit", "1617", "SAP 44, 0, 900; SAP 27, 0, 1", "SAP 27, 0, 1", "changed its unit"},
		{"a divisor that is not known", "1140", "SAP 154, 0, 3; SAP 4, 0, 900; SAP 154, 0, 5", "", "pulse divisor, which is not loaded"},
		{"a speed stored for another divisor", "1140", "SAP 154, 0, 3; SAP 4, 0, 900; STAP 4, 0; SAP 154, 0, 5;" + work, "SAP 154, 0, 5", "another pulse divisor"},
		{"a current's scale", "1290", "SAP 6, 0, 99; SAP 179, 0, 1;" + work, "SAP 179, 0, 1; SAP 6, 0, 99", ""},
		{"a value that is worked out", "113", "SAP 137, 0, 5; SAP 5, 0, 100; SAP 146, 0, 7;" + work, "SAP 5, 0, 100; SAP 146, 0, 7", "worked it out anew"},
		{"more values than are kept", "3351", "SAP 7, 0, 1; SAP 7, 0, 2; SAP 7, 0, 3; SAP 7, 0, 4;" + work +
			"SAP 7, 0, 5; SAP 7, 0, 6; SAP 7, 0, 7; SAP 7, 0, 8; SAP 7, 0, 9; SAP 7, 0, 10", "SAP 7, 0, 4", "and others"},
	} {
		t.Run(c.what, func(t *testing.T) {
			source := tmcOf(t, Story(t, c.story), strings.Fields(c.model)...)
			Equal(t, source, loadsOf(t, source), strings.TrimPrefix(c.loads+"; STOP", "; "))
			Contains(t, source, c.says)
		})
	}
}

func loadsOf(t *testing.T, source string) string {
	t.Helper()
	var loads []string
	for _, instruction := range assemble(t, source) {
		loads = append(loads, instruction.String())
	}
	return strings.Join(loads, "; ")
}

func TestEveryCalibrationInTheCatalogHasItsRole(t *testing.T) {
	calibrates := regexp.MustCompile(`(adc|shunt|encoder|cl|phi e|hall|hall sensor) (i\d )?offset`)
	catalog := new(dissect.Catalog)
	for _, name := range catalog.Names() {
		model, err := catalog.Model(name)
		Check(t, err)
		for _, p := range model.Parameters() {
			if p.Space == dissect.Axis && p.Role != role.Calibration && calibrates.MatchString(p.Name) {
				t.Errorf("%s: parameter %d (%s) is no calibration", name, p.Number, p.Name)
			}
		}
	}
}
