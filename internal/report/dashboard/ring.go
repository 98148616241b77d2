package dashboard

import (
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/output/rows"
)

// maxRows is how far the traffic pane can scroll back.
const maxRows = 2000

// ring keeps copies of the latest rows, in memory that it reuses.
type ring struct {
	rows  []*rows.Copy
	count int // added so far
}

func (g *ring) len() int { return min(g.count, maxRows) }

// at returns a row, counting from the oldest.
func (g *ring) at(i int) *dissect.Row {
	oldest := g.count - g.len()
	return &g.rows[(oldest+i)%maxRows].Row
}

func (g *ring) add(r *dissect.Row) {
	next := g.count % maxRows
	if next == len(g.rows) {
		g.rows = append(g.rows, new(rows.Copy))
	}
	g.rows[next].Set(r)
	g.count++
}
