package dissect_test

import (
	"fmt"
	"testing"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/dissect"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func TestMovesTakeTheirUnitFromARole(t *testing.T) {
	for entry, want := range map[string]string{
		"{name: target position, unit: mm}":             "move to 5 mm", // as in files that have no roles
		"{name: goal, role: target-position, unit: mm}": "move to 5 mm",
		"{name: goal, unit: mm}":                        "move to 5",
		"{name: target position, role: null, unit: mm}": "move to 5",
	} {
		file := Write(t, "m.yaml", "model: Own\naxis:\n  40: "+entry)
		row, _ := play(t, tmclsniff.Options{ModuleFiles: []string{file}, Modules: []string{"Own"}}, "1 MVP ABS, 0, 5 = 100 5")
		Equal(t, entry, row["meaning"], want)
	}
	_, err := dissect.NewCatalog(Write(t, "m.yaml", "model: Own\naxis:\n  1: {name: x, role: actual-postion}"))
	Contains(t, fmt.Sprint(err), `m.yaml:3: there is no role "actual-postion"; did you mean actual-position?`)
}
