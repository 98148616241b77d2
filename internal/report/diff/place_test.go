package diff_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff/internal/report/diff"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func TestAnOrderThatChangesItsPlace(t *testing.T) {
	const (
		out, back, step = "MVP ABS, 0, 500;", "MVP ABS, 0, 0;", "MVP COORD, 0, 1;"
		down, up        = "MVP ABS, 1, 70;", "MVP ABS, 1, 0;"
		on, off         = "SIO 0, 2, 1;", "SIO 0, 2, 0;"
		wait, waitForZ  = "GAP 8, 0 = 0; GAP 8, 0 = 1;", "GAP 8, 1 = 0; GAP 8, 1 = 1;"
		far             = "MVP ABS, 0, 900;"
		same            = "No difference"
	)
	times := strings.Repeat
	for _, c := range []struct{ what, a, b, want string }{
		{"one move", on + out, out + on, "first comes after 0 moves in A, and after 1 in B"},
		{"runs of two lengths", times(out+on+back+off, 3), times(on+out+off+back, 7), "only A sends it after MVP ABS, 0, 0"},
		{"one cycle of many", times(out+on+back+off, 9), times(out+on+back+off, 3) + out + back + on + off + times(out+on+back+off, 2), "only B sends it after"},
		{"like moves", times(step+step+on+off, 6), times(step+step+step+on+off, 5), "sends it again after"},
		{"another module's output", times(out+"2: "+on+back+"2: "+off, 3), times(out+back+"2: "+on+"2: "+off, 4), "axis 0 at address 1"},
		{"the wait", times(out+wait+on+back+wait+off, 3), times(out+on+wait+back+wait+off, 4), "while MVP ABS, 0, 500 is under way"},
		{"a variable", times(out+"SGP 1, 2, 1;"+back+"SGP 1, 2, 0;", 3), times(out+back+"SGP 1, 2, 1; SGP 1, 2, 0;", 4), "changes its place"},
		{"a setting", times("SAP 4, 0, 9;"+out+"SAP 4, 0, 5;"+back, 3), times(out+"SAP 4, 0, 9;"+back+"SAP 4, 0, 5;", 4), "changes its place"},
		{
			"axes that take turns", times(out+wait+down+waitForZ+up+waitForZ+back+wait, 3),
			times(out+wait+down+waitForZ+back+wait+up+waitForZ, 4), "changes its place",
		},
		{"the same neighbours", times(back+out+back+far+back+out+back+far, 4), times(back+out+back+out+back+far+back+far, 5), "in another order"},
		{"axes that start together", times(out+down+wait+waitForZ+back+up+wait+waitForZ, 3), times(down+out+wait+waitForZ+up+back+wait+waitForZ, 4), same},
		{"a start and an end", on + times(out+back, 3) + off + on, on + times(out+back, 8) + off + on, same},
		{"a value that is sent again", "SAP 4, 0, 9;" + times(out+back, 4), times("SAP 4, 0, 9;"+out+back, 5), same},
	} {
		t.Run(c.what, func(t *testing.T) {
			Contains(t, strings.Join(strings.Fields(differences(t, Story(t, c.a), Story(t, c.b))), " "), c.want)
		})
	}
}

func TestPiecesOfOneCycleAreTheSame(t *testing.T) {
	orders := []string{
		"MVP ABS, 0, 0; GAP 8, 0 = 1", "MVP ABS, 0, 5; GAP 8, 0 = 0", "MVP REL, 1, 5; GAP 8, 1 = 1", "MVP ABS, 2, 7",
		"SIO 0, 2, 0", "SIO 0, 2, 1", "SGP 1, 2, 0",
	}
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		cycle := make([]string, 3+random.IntN(12))
		for i := range cycle {
			cycle[i] = orders[random.IntN(len(orders))]
		}
		piece := func() string {
			return strings.Join(slices.Repeat(cycle, 4+random.IntN(4))[random.IntN(len(cycle)):], ";")
		}
		d := diff.Compare(runOf(t, Story(t, piece())), runOf(t, Story(t, piece())), "a", "b")
		for _, found := range d.Differences {
			if found.Kind == "order" || strings.Contains(found.Message, "comes back") {
				t.Errorf("seed %d: %s in %q", seed, found.Message, cycle)
			}
		}
	}
}

func TestAGapMakesTheSameInconclusive(t *testing.T) {
	d := diff.Compare(runOf(t, Story(t, "MST 0")), runOf(t, Story(t, "gap; MST 0")), "a", "b")
	Equal(t, "inconclusive", d.Inconclusive() != nil, true)
}
