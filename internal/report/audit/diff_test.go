package audit_test

import (
	"testing"

	"github.com/tmclsniff/tmclsniff/internal/report/audit"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func differences(t *testing.T, a, b string) string {
	t.Helper()
	out, err := audit.Compare(auditOf(t, a), auditOf(t, b), a, b).Text()
	Check(t, err)
	return out
}

func TestEachKindOfDifference(t *testing.T) {
	a := script(t,
		"1 SAP 6, 0, 100 = 100 0",
		"1 GAP 1, 0 = 100 5",
		"1 MVP ABS, 0, 500 = 100 0",
		"4 MST 0 = 100 0")
	b := script(t,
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
	a := auditOf(t, script(t, set, "1 GAP 1, 0 = 100 5", move, stop))
	b := auditOf(t, script(t, stop, set, move, "1 GAP 1, 0 = 100 7", "1 GAP 1, 0 = 100 9"))
	Equal(t, "differences", len(audit.Compare(a, b, "a", "b").Differences), 0)
}

func TestARegisterIsWrittenDifferently(t *testing.T) {
	a := script(t, "1 WRITE_MC 108, 0, 5 = 100 0")
	b := script(t, "1 WRITE_MC 108, 0, 50 = 100 0")
	Contains(t, differences(t, a, b), "108, 0, 5, and B WRITE_MC 108, 0, 50")
}
