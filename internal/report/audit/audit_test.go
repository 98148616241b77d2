package audit_test

import (
	"fmt"
	"testing"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/pipeline"
	"github.com/tmclsniff/tmclsniff/internal/report/audit"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

const samples = "../../../testdata/"

func script(t *testing.T, lines ...string) string { return Write(t, "run.txt", Script(t, lines...)) }

func auditOf(t *testing.T, input string, modules ...string) *audit.Audit {
	t.Helper()
	stages := analysis.New()
	a := audit.New(stages.Machine, nil)
	a.Comparable = true
	stages.OnStep = a.Watch
	c, err := pipeline.Open(t.Context(), stages, pipeline.Options{Modules: modules}, input)
	Check(t, err)
	defer c.Close()
	for row, err := range c.Rows() {
		Check(t, err)
		Check(t, a.Add(row))
	}
	return a
}

func report(t *testing.T, input string, modules ...string) string {
	t.Helper()
	out, err := auditOf(t, input, modules...).Text()
	Check(t, err)
	return out
}

func TestSettingsMovesAndEvents(t *testing.T) {
	run := script(t,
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
	run := script(t,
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

func TestMistakesInAPolicy(t *testing.T) {
	for content, want := range map[string]string{
		"rules:\n  - name: a\n    forbid: adress == 1":                                      `:3: forbid: there is no field "adress"; did you mean address?`,
		"rules:\n  - name: a\n    frobid: value > 1":                                        `:3: unknown key "frobid"; did you mean forbid?`,
		"rules:\n  - {name: a, limit: value > 1, max: 1,\n     per: 5}":                     ":3: per is a time with a unit",
		"rules:\n  - {name: a, forbid: parameter == 'max curent'}":                          `:2: forbid: no model has a parameter that fits "max curent"; did you mean max current?`,
		"rules:\n  - {name: a, forbid: value > 1,\n     until: 'module in [\"tmcm3351\"]'}": ":3: until: no model has a name that fits",
		"rules:\n  - {name: a, forbid: unit startsWith 'furlong'}":                          ":2: forbid: no model has a unit",
		"rules: []":             ":1: the policy has no rules",
		"version: 2\nrules: []": ":1: the file has format version 2",
	} {
		_, err := audit.ReadPolicy(Write(t, "p.yaml", content), new(dissect.Catalog))
		Contains(t, fmt.Sprint(err), "p.yaml"+want)
	}
}
