package machine_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func tell(t *testing.T, model, story string) *machine.Bus {
	t.Helper()
	a := analysis.New()
	Analyse(t, a, Story(t, story), model, nil)
	return a.Machine.Buses[0]
}

func describe(f machine.Fact) string {
	if !f.Known() {
		return "unknown"
	}
	return fmt.Sprint([]string{machine.Assumed: "assumed ", machine.Likely: "likely ", machine.Sure: ""}[f.Certainty], f.Value)
}

const (
	reset      = "SOFTWARE_RESET 1234; 3s;"
	timerHigh  = "GGP 132, 0 = 900000;"
	runProgram = "RUN_APPLICATION 0, 0;"
)

func TestWhatASettingHolds(t *testing.T) {
	const set = "SAP 6, 0, 100;"
	for story, want := range map[string]string{
		set:                                 "100",
		"GAP 6, 0 = 80":                     "80",
		set + "GAP 6, 0 = 96":               "96",
		set + "SAP 6, 0, 300 ! 4":           "100",
		set + "SAP 6, 0, 120 ?":             "assumed 120",
		set + "SAP 6, 0, 120 ?; late 100":   "120",
		set + "SAP 6, 0, 120 ?; late 4":     "100",
		set + "AAP 6, 0":                    "unknown",
		set + "gap":                         "assumed 100",
		set + "gap; GAP 6, 0 = 100":         "100",
		set + runProgram + "GAP 6, 0 = 100": "assumed 100",
		set + "GGP 128, 0 = 1":              "assumed 100",
		set + "UF0 0, 0, 0":                 "assumed 100",
		set + reset:                         "unknown",
		set + "SOFTWARE_RESET 1":            "100",

		set + "SAP 6, 0, 120 ?; GAP 1, 0 = 0; late 4":                     "100",
		"START_DOWNLOAD_MODE 0; SAP 6, 0, 9 ! 101; QUIT_DOWNLOAD_MODE":    "unknown",
		runProgram + set + "STOP_APPLICATION":                             "assumed 100",
		runProgram + "STOP_APPLICATION;" + set:                            "100",
		set + "STAP 6, 0; SAP 6, 0, 50;" + reset:                          "likely 100",
		set + "STAP 6, 0; SAP 6, 0, 50; RSAP 6, 0":                        "100",
		set + "STAP 6, 0 ! 5;" + reset:                                    "unknown",
		set + "STAP 6, 0; RESTORE_FACTORY_SETTINGS 1234 ?":                "unknown",
		timerHigh + set + "5s; GGP 132, 0 = 300":                          "unknown",
		timerHigh + "5s;" + set + "GGP 132, 0 = 300":                      "100", // it was set after the restart
		set + "GAP 6, 0 ?; SAP 6, 0, 50; GAP 1, 0 = 0; late 100":          "50",
		"SGP 87, 0, 10; 10: SAP 6, 0, 70 ?; GAP 1, 0 = 0":                 "70",
		set + "SGP 66, 0, 5; 5: GAP 1, 0 = 0; 1s; SAP 6, 0, 9; 5: MST 0;": "9", // that is another module now
	} {
		m := tell(t, "1140", story).At(1)
		Equal(t, story, describe(m.Value(role.RunCurrent)), want)
	}
}

func TestIdentity(t *testing.T) {
	for story, want := range map[string]string{
		"SGP 66, 0, 5; 5: MST 0":                         "5 was [1]",
		"SGP 66, 0, 5; MST 0":                            "1", // not in force yet
		"SGP 66, 0, 5; MST 0;" + reset + "5: MST 0":      "5 was [1]",
		"SGP 66, 0, 5 ! 5; 5: MST 0":                     "1, 5",
		"SGP 66, 0, 5 ?; late 5; 5: MST 0":               "1, 5",
		"SGP 66, 0, 5; 5: MST 0; MST 0":                  "1, 5 was [1]",
		"SGP 66, 0, 5; 5: SGP 66, 0, 1; MST 0":           "1 was [5]",
		"SGP 87, 0, 9; 9: MST 0 ?":                       "1 and 9",
		"GGP 87, 0 = 9; 9: MST 0 ?":                      "1 and 9",
		"SGP 87, 0, 9; 3: SGP 87, 0, 9; 9: MST 0 ?":      "1 and 9, 3 and 9",
		"SGP 87, 0, 9; SGP 87, 0, 0; 9: MST 0":           "1, 9",
		"3: MST 0; SGP 66, 0, 9; 3: SGP 66, 0, 1; MST 0": "1 was [3], 9 was [1]",
	} {
		for _, model := range []string{"3351", ""} {
			var modules []string
			for _, m := range tell(t, model, story).Modules() {
				s := fmt.Sprint(m.Address)
				if m.Former != nil {
					s += fmt.Sprint(" was ", m.Former)
				}
				if m.Secondary != decode.None {
					s += fmt.Sprint(" and ", m.Secondary)
				}
				modules = append(modules, s)
			}
			Equal(t, model+" "+story, strings.Join(modules, ", "), want)
		}
	}
}

func TestTargets(t *testing.T) {
	const arrived = "MVP ABS, 0, 1000; GAP 8, 0 = 1;"
	const stoppedShort = "MVP ABS, 0, 1000; MST 0; GAP 3, 0 = 0; GAP 1, 0 = 400;"
	const by100 = "MVP REL, 0, 100"
	for _, c := range []struct{ model, story, want string }{
		{"3351", arrived + by100, "1100"},
		{"3351", by100, "unknown"},
		{"3351", "GAP 1, 0 = 70; 1s; GAP 1, 0 = 70;" + by100, "likely 170"},
		{"3351", "GAP 0, 0 = 70; SAP 127, 0, 0;" + by100, "170"},
		{"3351", "SAP 127, 0, 0;" + stoppedShort + by100, "1100"},
		{"3351", "SAP 127, 0, 1;" + stoppedShort + by100, "500"},
		{"3351", stoppedShort + by100, "assumed 1100"},
		{"TMCC160", stoppedShort + by100, "500"},
		{"3351", arrived + "RFS START, 0; RFS STATUS, 0 = 0;" + by100, "100"},
		{"3351", arrived + "RFS START, 0; RFS STOP, 0;" + by100, "unknown"},
		{"3351", arrived + "SAP 1, 0, 5000;" + by100, "assumed 5100"},
		{"3351", arrived + "MST 0; SAP 1, 0, 5000;" + by100, "assumed 5100"},
		{"3351", arrived + "gap;" + by100, "unknown"},
		{"3351", arrived + reset + by100, "assumed 100"},
		{"3351", arrived + runProgram + by100, "unknown"},
		{"3351", arrived + "MVP ABS, 0, 9 ! 4", "1000"},
		{"3351", arrived + "MVP ABS, 0, 9 ?", "assumed 9"},
		{"3351", arrived + "MVP ABS, 0, 9 ?; late 100", "9"},
		{"3351", arrived + "MVP ABS, 0, 9 ?; late 4", "1000"},
		{"3351", arrived + "SAP 0, 0, 7", "7"},
		{"3351", "SCO 2, 0, 640; MVP COORD, $83, 2", "640"},
		{"3351", arrived + "CCO 3, 0; MVP ABS, 0, 0; MVP COORD, 0, 3", "1000"},
		{"3351", "MVP COORD, 0, 3", "unknown"},
		{"3351", "SAP 249, 0, 1; SAP 249, 1, 1; MVP ABS, 1, 77", "77"},
		{"3351", "MVP ABS, 0, 2147483600; GAP 8, 0 = 1;" + by100, "-2147483596"},
		{"113", "MVP ABS, 0, 8388600; GAP 8, 0 = 1;" + by100, "-8388516"},
	} {
		Equal(t, c.model+" "+c.story, describe(tell(t, c.model, c.story).At(1).Axis(0).Target), c.want)
	}
}

func TestHomed(t *testing.T) {
	const homed = "RFS START, 0; RFS STATUS, 0 = 7; RFS STATUS, 0 = 0;"
	for story, want := range map[string]string{
		homed:          "1",
		"RFS START, 0": "unknown",
		"RFS START, 0; RFS STOP, 0; RFS STATUS, 0 = 0": "unknown",
		"RFS START, 0 ?; RFS STATUS, 0 = 0":            "unknown",
		homed + reset:                                  "0",
		homed + "gap":                                  "assumed 1",
		homed + timerHigh + "5s; GGP 132, 0 = 300":     "0",
		timerHigh + "5s;" + homed + "GGP 132, 0 = 300": "1",
	} {
		Equal(t, story, describe(tell(t, "3351", story).At(1).Axis(0).Homed), want)
	}
}

func TestFlagsStayLatchedUntilTheNextMove(t *testing.T) {
	const stalled = "MVP ABS, 0, 9000; GAP 207, 0 = 1; GAP 207, 0 = 0;"
	Equal(t, "after a later 0", describe(tell(t, "3351", stalled).At(1).Axis(0).Faults()[0].Latched), "1")
	Equal(t, "after a move", len(tell(t, "3351", stalled+"MVP ABS, 0, 0").At(1).Axis(0).Faults()), 0)
}

func TestTheBudgetIsReported(t *testing.T) {
	var story strings.Builder
	for address := 3; address < 20; address++ {
		for number := range 256 * 8 {
			fmt.Fprintf(&story, "%d: SGP %d, %d, 1;", address, number%256, 4+number/256)
		}
	}
	a := analysis.New()
	Analyse(t, a, Story(t, story.String()+"99: MVP ABS, 0, 5"), "3351", nil)
	Contains(t, a.Machine.Budget.Shortfall(), "memory budget")
	Equal(t, "a module that comes later", describe(a.Machine.Buses[0].At(99).Axis(0).Target), "5")
}

func TestALiveArrivalIsListedThoughTheHostLooksNoMore(t *testing.T) {
	a := analysis.New()
	var listedAt int64
	a.OnStep = func(step *machine.Step) {
		step.Bus.Live = true
		if len(step.Listed) > 0 && step.Row != nil && step.Listed[0].Outcome == machine.Arrived {
			listedAt = step.Row.N
		}
	}
	Analyse(t, a, Story(t, "MVP ABS, 0, 640; 100ms; GAP 1, 0 = 200; 100ms; GAP 1, 0 = 640; 3s; GIO 0, 0 = 0; GIO 0, 0 = 0"), "", nil)
	Equal(t, "the row that lists it", listedAt, 7)
}

func TestAnAxisThatRestsAtEachEndDoesNotHunt(t *testing.T) {
	toAndFro := "1s; GAP 1, 0 = 90000; 2s; GAP 1, 0 = 90000; 1s; GAP 1, 0 = 500; 2s; GAP 1, 0 = 500;"
	bus := tell(t, "", "MVP ABS, 0, 31900;"+strings.Repeat(toAndFro, 6))
	Equal(t, "hunts", bus.At(1).Axis(0).Motion.Hunts(), false)
}

func TestAnAxisThatLeavesItsTargetWasMovedUnasked(t *testing.T) {
	bus := tell(t, "", "MVP ABS, 0, 31900; 1s; GAP 1, 0 = 31900; 1s; GAP 1, 0 = 53470")
	Equal(t, "acts alone", bus.At(1).ActsAlone(), true)
}
