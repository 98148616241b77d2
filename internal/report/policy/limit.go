package policy

import (
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/output/fields"
)

// timeCost is what a remembered time takes of the machine's budget.
const timeCost = 16

// limit is how many requests to one module, or moves of one axis, may match.
type limit struct {
	most    int64
	per     time.Duration // or 0 for the whole capture
	tallies machine.Per[tally]
}

// tally counts those that surely match, and apart from them all that may.
type tally struct {
	sure, possible window
	doubt          answer // the latest reason why they differ
	doubtAt        time.Duration
}

// window holds the latest matches.
type window struct {
	count int64
	times []time.Duration
	since machine.Moment // the step of the clock that they came after
}

// exceeds counts a request or a move that matches, or that may, at the time when it began.
func (p *Policy) exceeds(l *limit, whose machine.Serial, bus *machine.Bus, began machine.Stamp, matches answer) answer {
	t := l.tallies.Of(whose)
	if t.possible.count == 0 && !p.room(targetCost) {
		return no
	}
	t.possible.count++
	if matches == yes {
		t.sure.count++
	} else {
		t.doubt, t.doubtAt = matches, began.At
	}
	if l.per == 0 {
		return judge(matches == yes && t.sure.count > l.most, t.possible.count > l.most, t.doubt)
	}
	if !began.Time.Known() { // fewer cannot break it at any speed
		return judge(false, t.possible.count > l.most, maybe(fields.NoTimes))
	}
	// What waited while the capture was stopped has the gap's time, and came at some time before.
	if bus.Gap.Happened() && began.At == bus.Gap.At {
		return judge(false, t.possible.count > l.most, maybe(fields.NoTimes))
	}
	// Two times may each be off by a tick, and nobody knows how long a step of the clock took.
	if t.sure.since != bus.Stepped {
		p.coverage.Machine.Budget.Return(timeCost * len(t.sure.times))
		t.sure.times, t.sure.since = t.sure.times[:0], bus.Stepped
	}
	span, tick := l.per, bus.Tick()
	if tick > 0 {
		span -= tick - time.Nanosecond
	}
	isSure := matches == yes && !bus.Stepped.After(began.Moment) && p.slide(&t.sure, began.At, span, l.most)
	isPossible := p.slide(&t.possible, began.At, l.per+tick, l.most)
	return judge(isSure, isPossible, t.reason(bus, began.At, l.per+tick))
}

// reason says why more may lie within a span than surely do.
func (t *tally) reason(bus *machine.Bus, now, span time.Duration) answer {
	switch {
	case t.doubt != no && now-t.doubtAt < span:
		return t.doubt
	case bus.Stepped.Happened() && now-bus.Stepped.At < span:
		return maybe(fields.ClockStepped)
	}
	return maybe(fields.CoarseTimes)
}

func judge(isSure, isPossible bool, doubt answer) answer {
	switch {
	case isSure:
		return yes
	case isPossible:
		return doubt
	}
	return no
}

// slide adds a time to a window, and reports whether too many now lie within a span.
func (p *Policy) slide(w *window, now, span time.Duration, most int64) bool {
	for len(w.times) > 0 && (now-w.times[0] >= span || int64(len(w.times)) > most) {
		w.times = w.times[1:]
		p.coverage.Machine.Budget.Return(timeCost)
	}
	if p.room(timeCost) {
		w.times = append(w.times, now)
	}
	return int64(len(w.times)) > most
}
