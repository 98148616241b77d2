package pipeline

import (
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
)

func TestAFindingIsToldOnceItHasLasted(t *testing.T) {
	var now []findings.Finding
	told := ""
	a := announcer{
		report: func() []findings.Finding { return now },
		tell:   func(f findings.Finding) { told += f.Code },
		told:   map[subject]int{},
	}
	looks := []struct{ codes, want string }{{"a b", ""}, {"b", "b"}, {"a b b", ""}, {"b b", "b"}, {"b b c", "c"}}
	for i, look := range looks {
		now, told = nil, ""
		for code := range strings.FieldsSeq(look.codes) {
			now = append(now, findings.Finding{Code: code})
		}
		a.look(i == len(looks)-1)
		if told != look.want {
			t.Errorf("look %d tells %q, want %q", i+1, told, look.want)
		}
	}
}
