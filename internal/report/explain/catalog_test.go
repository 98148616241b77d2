package explain_test

import (
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/report/explain"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func TestWideNamesWrapAtEightyColumns(t *testing.T) {
	const lead = "Motors: "
	model := &dissect.Model{Name: "wide", MotorNames: map[int]string{0: strings.Repeat("軸", 40)}}
	out, err := explain.Model(model, nil)
	Check(t, err)
	indent := strings.Repeat(" ", len(lead))
	want := "wide\n" + lead + "0 =\n" + indent + strings.Repeat("軸", 36) + "\n" + indent + "軸軸軸軸\n"
	Equal(t, "the listing", out, want)
}
