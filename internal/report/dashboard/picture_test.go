package dashboard

import (
	"fmt"
	"testing"

	"github.com/tmclsniff/tmclsniff/internal/analysis"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func TestThePictureFollowsTheMachine(t *testing.T) {
	const story = "SAP 6, 0, 100; SAP 7, 0, 8; SGP 66, 0, 5; 5: SOFTWARE_RESET 1234; 3s; 5: GAP 7, 0 = 16; 5: SAP 4, 0, 9 ?; 5: MST 0"
	a := analysis.New()
	board := New(a, "", "", false)
	Analyse(t, a, Story(t, story), "3351", board.Add)
	board.End(nil)
	Equal(t, "modules", len(board.modules), 1)
	var values string
	for _, v := range board.values {
		values += fmt.Sprintf("%s %s = %s; ", v.address, v.name, v.value)
	}
	Contains(t, values, "5 max current = unknown;", "5 standby current = 16;", "5 max velocity = 9 pps?;")
}
