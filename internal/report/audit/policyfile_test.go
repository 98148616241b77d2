package audit_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/report/audit"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func TestThePolicysLimits(t *testing.T) {
	const short = "value == 1"
	long := short + strings.Repeat(" || value == 2", 100)
	for _, c := range []struct {
		condition string
		copies    int
		want      string
	}{
		{short, 999, "<nil>"},
		{short, 1000, "policy.yaml:1002: more than the limit of 1000 rules"},
		{`text matches "` + strings.Repeat(`\\pL`, 9000) + `"`, 0, "limit of 96 KiB"},
		{long, 100, "limit of 96 KiB"},
		{`text matches "^S.P [0-9]{1,3}"`, 99, "<nil>"},
		{`text matches "a{1000}b{1000}"`, 99, "limit of 96 KiB"},
	} {
		content := "rules:\n- &r {name: a, forbid: '" + c.condition + "'}\n" + strings.Repeat("- {<<: *r, name: b}\n", c.copies)
		_, err := audit.ReadPolicy(Write(t, "policy.yaml", content), new(dissect.Catalog))
		Contains(t, fmt.Sprint(err), c.want)
	}
}
