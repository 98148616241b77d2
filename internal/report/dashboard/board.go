// Package dashboard is the full-screen view of `top`.
//
// Ten times a second the pipeline takes a picture of the machine, and the
// screen is drawn from that, so a slow terminal never holds up the capture.
package dashboard

import (
	"strings"
	"sync"
	"time"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/output/filter"
	"github.com/tmclsniff/tmclsniff/internal/output/rows"
)

const (
	maxRows      = 2000 // that the traffic pane can scroll back
	refreshEvery = 100 * time.Millisecond
)

// Board holds what the screen shows.
type Board struct {
	title, recording string
	colour           bool
	camera           camera // for the pipeline's goroutine alone

	lock sync.Mutex
	picture
	all      ring // the latest rows, for a new filter to look through
	shown    ring
	filter   *filter.Filter
	source   string // of the filter
	paused   bool
	notice   string
	noticeAt time.Time
	ended    bool
}

// New returns an empty board for an analysis.
func New(a *analysis.Analysis, title, recording string, colour bool) *Board {
	b := &Board{title: text.Safe(title), recording: text.Safe(recording), colour: colour}
	b.camera.analysis = a
	a.OnStep = b.camera.follow
	return b
}

// Begin says what is being read. The filter must compile.
func (b *Board) Begin(live bool, filterSource string) {
	b.camera.begin(live)
	_ = b.setFilter(filterSource) // checked with the other flags
}

// Add takes the next exchange row.
func (b *Board) Add(r *dissect.Row) error {
	b.lock.Lock()
	defer b.lock.Unlock()
	b.all.add(r)
	if !b.paused && b.matches(r) {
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

// Tick renews the picture now and then. Call it from the pipeline.
func (b *Board) Tick() error {
	if time.Since(b.camera.takenAt) >= refreshEvery {
		p := b.camera.take(false)
		b.lock.Lock()
		defer b.lock.Unlock()
		b.picture = p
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
	p := b.camera.take(true)
	if err != nil {
		b.Notice(text.SafeLines(err.Error()))
	}
	b.lock.Lock()
	defer b.lock.Unlock()
	b.picture, b.ended = p, true
	if err != nil {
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
