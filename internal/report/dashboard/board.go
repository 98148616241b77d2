// Package dashboard is the full-screen view of `top`.
//
// The pipeline only updates counts under a lock, and the screen is drawn from
// them ten times a second, so a slow terminal never holds up the capture.
package dashboard

import (
	"strings"
	"sync"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/health"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/output/filter"
	"github.com/tmclsniff/tmclsniff/internal/output/rows"
)

const (
	maxRows    = 2000 // that the traffic pane can scroll back
	maxValues  = 2000
	sparkWidth = 16
)

// Board holds what the screen shows.
type Board struct {
	title, recording string
	colour, live     bool
	report           func() []findings.Finding
	reportAt         time.Time

	lock     sync.Mutex
	health   health.Health
	values   map[valueKey]*value
	findings []findings.Finding
	all      ring // the latest rows, for a new filter to look through
	shown    ring
	filter   *filter.Filter
	source   string // of the filter
	paused   bool
	notice   string
	noticeAt time.Time
	ended    bool
}

type valueKey struct {
	bus                         *capture.Bus
	address, axis, bank, number int
	space                       dissect.Space
}

// value is the latest value of a parameter, and those before it.
type value struct {
	valueKey
	name      string
	parameter *dissect.Parameter // as it was when name was made
	quantity  *dissect.Parameter
	history   [sparkWidth]int64
	count     int
	changedAt time.Time
}

// New returns an empty board.
func New(title, recording string, colour bool) *Board {
	return &Board{title: text.Safe(title), recording: text.Safe(recording), colour: colour, values: map[valueKey]*value{}}
}

// Begin says what is being read. The filter must compile; report is called from Tick and End.
func (b *Board) Begin(live bool, filterSource string, report func() []findings.Finding) {
	b.live, b.report, b.reportAt = live, report, time.Now().Add(time.Second)
	_ = b.setFilter(filterSource) // checked with the other flags
}

// Add takes the next exchange row.
func (b *Board) Add(r *dissect.Row) error {
	b.lock.Lock()
	defer b.lock.Unlock()
	b.health.Add(r)
	b.observe(r)
	if b.all.add(r); !b.paused && b.matches(r) {
		b.shown.add(r)
	}
	return nil
}

func (b *Board) matches(r *dissect.Row) bool {
	if b.filter == nil {
		return true
	}
	matches, _ := b.filter.Match(r) // a row that it fails on does not match
	return matches
}

func (b *Board) observe(r *dissect.Row) {
	n, ok := r.Observed()
	if !ok {
		return
	}
	key := valueKey{r.Bus, r.Address, r.Axis, r.Bank(), r.Number, r.Space}
	v := b.values[key]
	if v == nil {
		if len(b.values) == maxValues {
			return
		}
		v = &value{valueKey: key}
		b.values[key] = v
	}
	if v.count == 0 || v.parameter != r.Parameter || v.quantity != r.Quantity {
		v.name, v.parameter, v.quantity = r.ParameterName(), r.Parameter, r.Quantity
	}
	if v.count > 0 && v.history[sparkWidth-1] != n {
		v.changedAt = time.Now()
	}
	copy(v.history[:], v.history[1:])
	v.history[sparkWidth-1], v.count = n, min(v.count+1, sparkWidth)
}

// Tick refreshes the findings now and then. Call it from the pipeline.
func (b *Board) Tick() error {
	if now := time.Now(); now.After(b.reportAt) {
		list := b.report()
		b.lock.Lock()
		defer b.lock.Unlock()
		b.findings, b.reportAt = list, now.Add(500*time.Millisecond)
	}
	return nil
}

// Notice shows a hint for a while.
func (b *Board) Notice(message string) {
	b.lock.Lock()
	defer b.lock.Unlock()
	b.notice, b.noticeAt = strings.ReplaceAll(message, "\n", " "), time.Now()
}

// End says that the input is over, and why if it failed.
func (b *Board) End(err error) {
	list := b.report()
	if err != nil {
		b.Notice(text.SafeLines(err.Error()))
	}
	b.lock.Lock()
	defer b.lock.Unlock()
	if b.findings, b.ended = list, true; err != nil {
		b.noticeAt = time.Now().Add(1000 * time.Hour) // it stays
	}
}

func (b *Board) setFilter(source string) (err error) {
	var compiled *filter.Filter
	if strings.TrimSpace(source) != "" {
		if compiled, err = filter.Compile(source); err != nil {
			return err
		}
	}
	b.filter, b.source = compiled, strings.TrimSpace(source)
	b.refill()
	return nil
}

// refill shows the latest rows that match.
func (b *Board) refill() {
	b.shown.count = 0
	for i := range b.all.len() {
		if r := b.all.at(i); b.matches(r) {
			b.shown.add(r)
		}
	}
}

// ring keeps copies of the latest rows, in memory that it reuses.
type ring struct {
	rows  []*rows.Copy
	count int // added so far
}

func (g *ring) len() int { return min(g.count, maxRows) }

// at returns a row, counting from the oldest.
func (g *ring) at(i int) *dissect.Row { return &g.rows[(g.count-g.len()+i)%maxRows].Row }

func (g *ring) add(r *dissect.Row) {
	if g.count%maxRows == len(g.rows) {
		g.rows = append(g.rows, new(rows.Copy))
	}
	g.rows[g.count%maxRows].Set(r)
	g.count++
}
