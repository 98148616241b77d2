package audit_test

import (
	"strings"
	"testing"

	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func TestALateRefusalLeavesOnlyTheRefusal(t *testing.T) {
	for _, c := range []struct{ story, want, not string }{
		{"SAP 6, 0, 20; SAP 6, 0, 999 ?; 2s; late 4", "SAP 6, 0, 999: invalid value", "written 2 times"},
		{"MST 1; STAP 6, 0 ?; 2s; late 5", "0 EEPROM stores, 1 refusal", "Stored in"},
		{"MST 1; RFS START, 0 ?; 2s; late 4", "axis 1: 1 stop", "axis 0:"},
		{"MST 1; RUN_APPLICATION 0, 0 ?; 2s; late 4", "1 refusal", "program started"},
		{"MST 1; SAP 6, 0, 20 ?; 2s; late 100", "1 parameter written", "no reply confirmed"},
		{"MST 1; SAP 6, 0, 20 ?; 2s; MST 1", "no reply confirmed it", "Refused"},
	} {
		out := report(t, Story(t, c.story), "3351")
		Contains(t, out, c.want)
		if strings.Contains(out, c.not) {
			t.Errorf("%s: %q is in\n%s", c.story, c.not, out)
		}
	}
}

func TestOnlyAGuessedNameIsMentionedAsOne(t *testing.T) {
	for _, c := range []struct {
		story, model string
		want         bool
	}{
		{"SAP 6, 0, 20", "", true},
		{"SAP 6, 0, 20", "3351", false},
		{"MST 0; SAP 6, 0, 20 ?; 2s; MST 0", "3351", false}, // the grid has a ? for the doubt
		{"MST 0", "", false},
	} {
		a := auditOf(t, Story(t, c.story), c.model)
		_, err := a.Text()
		Check(t, err)
		Equal(t, c.story, a.Mentions().GuessedName, c.want)
	}
}
