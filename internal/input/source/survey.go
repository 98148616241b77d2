package source

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/input/spec"
)

const (
	// surveyChunks is enough of a file to show its buses and its pace.
	surveyChunks = 4096
	surveyors    = 2 // files that are read at once
)

// log is a recording, with what a first reading has shown of it. A pipe shows nothing.
type log struct {
	recording
	isEmpty      bool
	buses        []*capture.Bus
	clock        capture.Clock
	first, last  int64 // last may be too early, if no other file begins after it
	longestPause int64
	shift        int64 // puts its relative times after those of the log before
}

func (l *log) input() spec.Input { return l.recording[0].Input }

// survey finds when each recording begins and ends. It reads one to its end
// only if another begins after that.
func (s *Set) survey(ctx context.Context, recordings []recording) []*log {
	var logs []*log
	for _, r := range recordings {
		logs = append(logs, &log{recording: r})
	}
	if len(logs) == 1 {
		return logs
	}
	inParallel(logs, func(l *log) { s.scan(ctx, l, math.MinInt64) })
	lastStart := map[capture.Clock]int64{}
	for _, l := range logs {
		lastStart[l.clock] = max(lastStart[l.clock], l.first)
	}
	var followed []*log
	for _, l := range logs {
		hasPartner := func(other *log) bool { return other != l && other.input().Name == l.input().Name }
		if l.clock != capture.NoClock && l.last <= lastStart[l.clock] && slices.ContainsFunc(logs, hasPartner) {
			followed = append(followed, l)
		}
	}
	inParallel(followed, func(l *log) { s.scan(ctx, l, lastStart[l.clock]) })
	return logs
}

func inParallel(logs []*log, do func(*log)) {
	var group sync.WaitGroup
	busy := make(chan struct{}, surveyors)
	for _, l := range logs {
		busy <- struct{}{}
		group.Go(func() {
			do(l)
			<-busy
		})
	}
	group.Wait()
}

// scan reads the start of a log, and on until it is past a time. What goes
// wrong is reported when the log is read in earnest.
func (s *Set) scan(ctx context.Context, l *log, until int64) {
	if isReadOnce(l.input()) {
		return
	}
	source, err := s.openRecording(l.recording, pass{reads: new(fileReads)})
	if err != nil {
		return
	}
	defer source.Close() //nolint:errcheck // it was only read
	*l = log{recording: l.recording, isEmpty: true}
	var c capture.Chunk
	for count := 1; source.Next(&c) == nil; count++ {
		l.note(&c)
		isPast := l.clock == capture.NoClock || l.last > until
		if count%surveyChunks == 0 && (isPast || ctx.Err() != nil) {
			return
		}
	}
}

func (l *log) note(c *capture.Chunk) {
	l.isEmpty = false
	if !slices.Contains(l.buses, c.Bus) {
		l.buses = append(l.buses, c.Bus)
	}
	now := c.Time.Nanos
	switch {
	case !c.Time.Known():
	case l.clock == capture.NoClock:
		l.clock, l.first, l.last = c.Time.Clock, now, now
	case l.clock == c.Time.Clock:
		l.longestPause = max(l.longestPause, now-l.last)
		l.last = max(l.last, now)
	}
}
