package diff_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/report/diff"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func runOf(t *testing.T, input string) *diff.Run {
	t.Helper()
	stages := analysis.New()
	run := diff.NewRun(stages.Machine, false)
	Collect(t, stages, run, input)
	return run
}

func differences(t *testing.T, a, b string) string {
	t.Helper()
	out, err := diff.Compare(runOf(t, a), runOf(t, b), a, b).Text()
	Check(t, err)
	return out
}

func TestEachKindOfDifference(t *testing.T) {
	a := ScriptFile(t,
		"1 SAP 6, 0, 100 = 100 0",
		"1 GAP 1, 0 = 100 5",
		"1 MVP ABS, 0, 500 = 100 0",
		"4 MST 0 = 100 0")
	b := ScriptFile(t,
		"1 SAP 6, 0, 180 = 100 0",
		"1 STAP 6, 0 = 100 0",
		"1 SAP 99, 0, 1 = 3 0",
		"1 GAP 1, 0 = 100 5",
		"1 MVP ABS, 0, 9000 = 100 0",
		"1 MST 0 = 100 0")
	Contains(t, differences(t, a, b),
		"6 differences",
		"ends as 100 in A and 180 in B",
		"only B stores",
		"only B has SAP 99, 0, 1 refused",
		"500 in A and 9000 in B, so B goes further",
		"only B uses MST",
		"only A speaks to it")
}

func TestOrderAndPollsAreNoDifference(t *testing.T) {
	const set, move, stop = "1 SAP 6, 0, 100 = 100 0", "1 MVP ABS, 0, 500 = 100 0", "4 MST 0 = 100 0"
	a := runOf(t, ScriptFile(t, set, "1 GAP 1, 0 = 100 5", move, stop))
	b := runOf(t, ScriptFile(t, stop, set, move, "1 GAP 1, 0 = 100 7", "1 GAP 1, 0 = 100 9"))
	Equal(t, "differences", len(diff.Compare(a, b, "a", "b").Differences), 0)
}

func TestARegisterIsWrittenDifferently(t *testing.T) {
	a := ScriptFile(t, "1 WRITE_MC 108, 0, 5 = 100 0")
	b := ScriptFile(t, "1 WRITE_MC 108, 0, 50 = 100 0")
	Contains(t, differences(t, a, b), "1 difference", "register 0x6C ends as 5 in A and 50 in B")
}

func TestWhatChangesTheMachineIsADifference(t *testing.T) {
	const cycle = "MVP ABS, 0, 0; MVP ABS, 0, 500; MVP ABS, 0, 900;"
	for _, c := range []struct{ a, b, want string }{
		{"SAP 6, 0, 1; SAP 6, 0, 2; STAP 6, 0; SAP 6, 0, 1", "SAP 6, 0, 2; SAP 6, 0, 1; STAP 6, 0; SAP 6, 0, 1", "only B stores 1 in the EEPROM"},
		{cycle, "MVP ABS, 0, 0; MVP ABS, 0, 600; MVP ABS, 0, 900", "only B sends MVP ABS, 0, 600 (frame 3)"},
		{cycle + cycle + cycle, cycle + "MVP ABS, 0, 0; MVP ABS, 0, 900;" + cycle, "only B sends MVP ABS, 0, 900 straight after MVP ABS, 0, 0"},
		{"RFS START, 0", "RFS START, 0; RFS STOP, 0", "A aborts 0 of 1 homing run, and B 1 of 1"},
		{"RFS START, 0; 9s; MVP ABS, 0, 5", "MVP ABS, 0, 5; 9s; RFS START, 0", "straight after"},
		{"SAP 4, 0, 9; MVP ABS, 0, 5", "MVP ABS, 0, 5; SAP 4, 0, 9", "which settings each move begins under"},
		{"MST 0; MST 1; MVP ABS, 0, 5", "MST 1; MVP ABS, 0, 5", "only A sends MST 0"},
		{"SAP 6, 0, 9; SOFTWARE_RESET 1234; 2s; MST 0", "SOFTWARE_RESET 1234; 2s; SAP 6, 0, 9; MST 0", "after setting it"},
		{"SAP 6, 0, 9; RSAP 6, 0", "RSAP 6, 0; SAP 6, 0, 9", "only A sends RSAP 6, 0 straight after SAP 6, 0, 9"},
		{"SCO 1, 0, 1; MVP COORD, 0, 1; SCO 1, 0, 2", "SCO 1, 0, 1; SCO 1, 0, 2; MVP COORD, 0, 1", "which settings each move begins under"},
		{"ROR 0, 5; MST 0; ROR 0, 5; MST 0; SIO 1, 2, 0", "ROR 0, 5; MST 0; ROR 0, 5; SIO 1, 2, 0", "A ends with MST 0, and B with ROR 0, 5"},
		{strings.Repeat("SAP 1, 0, 0; MVP ABS, 0, 9;", 3), "SAP 1, 0, 0;" + strings.Repeat("MVP ABS, 0, 9;", 3), "straight after"},
		{"MVP ABS, 0, 900;" + cycle + cycle, cycle + cycle + "MVP ABS, 0, 0", "No difference"},
		{cycle, "MVP ABS, 0, 0 ?; 2s;" + cycle, "No difference"},
		{cycle + cycle + cycle, cycle + cycle, "No difference"},
		{cycle, cycle + cycle, "No difference"},
		{"SAP 4, 0, 9; SAP 5, 0, 7;" + cycle, "SAP 5, 0, 7; SAP 4, 0, 9; SAP 4, 0, 9;" + cycle, "No difference"},
		{cycle, "gap;" + cycle, "No difference in what could be compared"},
	} {
		Contains(t, differences(t, Story(t, c.a), Story(t, c.b)), c.want)
	}
}

// randomRequest draws from so few values that most requests of a run are not the first of their kind.
func randomRequest(random *rand.Rand) string {
	forms := []string{
		"SAP 4, %d, %d", "SAP 6, %d, %d", "STAP 6, %d", "RSAP 6, %d", "SGP %d, 2, %d", "STGP %d, 2", "SIO %d, 2, %d", "SCO 1, %d, %d",
		"MVP ABS, %d, %d", "MVP REL, %d, %d", "MVP COORD, %d, %d", "ROR %d, %d", "ROL %d, %d", "MST %d", "RFS START, %d", "RFS STOP, %d",
		"WRITE_MC %d, 0, %d", "RUN_APPLICATION %d, %d",
	}
	request := forms[random.IntN(len(forms))]
	request = strings.Replace(request, "%d", fmt.Sprint(random.IntN(2)), 1)
	request = strings.Replace(request, "%d", fmt.Sprint(1+random.IntN(3)), 1)
	return fmt.Sprint(1+random.IntN(2), " ", request, " = 100 0")
}

func TestOneChangedRequestIsADifference(t *testing.T) {
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 0))
		run := make([]string, 5+seed)
		for i := range run {
			run[i] = randomRequest(random)
		}
		a := runOf(t, ScriptFile(t, run...))
		Equal(t, "differences from itself", len(diff.Compare(a, runOf(t, ScriptFile(t, run...)), "a", "b").Differences), 0)

		at := random.IntN(len(run))
		was := run[at]
		for run[at] == was {
			run[at] = randomRequest(random)
		}
		if len(diff.Compare(a, runOf(t, ScriptFile(t, run...)), "a", "b").Differences) == 0 {
			t.Errorf("seed %d: no difference, though request %d is %q for %q", seed, at, run[at], was)
		}
	}
}

func TestALateRefusalIsLikeAPromptOne(t *testing.T) {
	const before, after = "MVP ABS, 0, 0; MVP ABS, 0, 500;", "; MVP ABS, 0, 900; MVP ABS, 0, 0"
	for _, request := range []string{"MVP ABS, 0, 900", "MVP ABS, 0, 7", "SAP 4, 0, 9", "STAP 4, 0", "RFS START, 0", "RUN_APPLICATION 0, 0"} {
		prompt, late := Story(t, before+request+" ! 4"+after), Story(t, before+request+" ?; 2s; late 4"+after)
		Contains(t, differences(t, prompt, late), "the host does the same in both")
	}
}
