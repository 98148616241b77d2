package audit_test

import (
	"testing"

	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/report/audit"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

const samples = "../../../testdata/"

func auditOf(t *testing.T, input string, modules ...string) *audit.Audit {
	t.Helper()
	stages := analysis.New()
	a := audit.New(stages.Machine)
	Collect(t, stages, a, input, modules...)
	return a
}

func report(t *testing.T, input string, modules ...string) string {
	t.Helper()
	out, err := auditOf(t, input, modules...).Text()
	Check(t, err)
	return out
}

func TestSettingsMovesAndEvents(t *testing.T) {
	run := ScriptFile(t,
		"1 GAP 6, 0 = 100 40",
		"1 SAP 6, 0, 100 = 100 0",
		"1 SAP 6, 0, 120 = 100 0",
		"1 SAP 6, 0, 999 = 4 0",
		"1 STAP 6, 0 = 100 0",
		"1 MVP ABS, 2, -500 = 100 0",
		"1 MVP ABS, 2, 900 = 100 0",
		"1 MVP REL, 2, 50 = 100 0",
		"1 ROL 1, 30 = 100 0",
		"1 SGP 66, 0, 7 = 100 7",
		"7 RESTORE_FACTORY_SETTINGS 1234",
		"3 BOOT_ERASE_ALL = 100 0")
	Contains(t, report(t, run, "TMCC160"),
		"parameter 6 (max current) = 120 mA, before that 100 mA; written 2 times",
		"(max current): once",
		"SAP 6, 0, 999: invalid value",
		"axis 2: 2 absolute moves (-500 to 900), 1 relative move (by 50, reaching 950)",
		"axis 1: 1 rotation (at -30 rpm)",
		"serial address changed to 7",
		"factory settings restored",
		"Firmware updates")
}

func TestAStoreWithoutAWrite(t *testing.T) {
	Contains(t, report(t, samples+"faults/serial-store-without-set.txt"),
		"1 parameter written, 2 EEPROM stores", "stored with no SAP")
}

func TestAProgramIsListed(t *testing.T) {
	Contains(t, report(t, samples+"traces/TMCM1636-tmcl_script_load.bin"), "L1: ROR 0, 500", "JA L1")
}

func TestAMoveFromAPositionThatWasSet(t *testing.T) {
	run := ScriptFile(t,
		"1 MVP ABS, 0, 1000 = 100 0",
		"1 SAP 1, 0, 0 = 100 0",
		"1 MVP REL, 0, 500 = 100 0",
		"1 WRITE_MC 108, 0, 5 = 100 0")
	Contains(t, report(t, run, "TMCC160"), "reaching 500)")
}

func TestRatesOfStoresAndPolls(t *testing.T) {
	log := Write(t, "timed.log", `(0.0) can0 001#07060000000000
(0.001) can0 002#01640700000000
(0.5) can0 001#06010000000000
(0.501) can0 002#01640600000000
(0.75) can0 001#06010000000000
(0.751) can0 002#01640600000000
(60.0) can0 001#07060000000000
(60.001) can0 002#01640700000000
`)
	Contains(t, report(t, log), "a rate of 1440 a day", "4.0 a second, 50% of the traffic")
}
