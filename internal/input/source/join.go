package source

import (
	"cmp"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
)

const day = int64(24 * time.Hour)

// series is the logs that are one bus, or one set of buses, in the order to read them.
type series struct {
	logs  []*log
	order order
}

// order says what the order of a series rests on.
type order uint8

const (
	byTime      order = iota
	interleaved       // they overlap in time, or may
	asGiven           // their times do not tell
)

// join makes a series of the logs of each name, and of those with no name that follow one another.
func join(logs []*log) []series {
	unnamed := slices.DeleteFunc(slices.Clone(logs), func(l *log) bool { return l.input().Name != "" })
	chains := chainsOf(unnamed)
	var all []series
	done := map[*log]bool{}
	for _, l := range logs {
		if done[l] {
			continue
		}
		one := series{logs: chains[l]}
		if name := l.input().Name; name != "" {
			one = ordered(slices.DeleteFunc(slices.Clone(logs), func(l *log) bool { return l.input().Name != name }))
		}
		for _, member := range one.logs {
			done[member] = true
		}
		all = append(all, one)
	}
	return all
}

func withTraffic(all []series) []series {
	return slices.DeleteFunc(slices.Clone(all), func(s series) bool { return s.logs[0].isEmpty })
}

// ordered puts in order the logs that the user says are one bus.
func ordered(logs []*log) series {
	empty := slices.DeleteFunc(slices.Clone(logs), func(l *log) bool { return !l.isEmpty })
	logs = slices.DeleteFunc(logs, func(l *log) bool { return l.isEmpty })
	if len(logs) < 2 {
		return series{logs: append(logs, empty...)}
	}
	clock := logs[0].clock
	sharesClock := clock != capture.NoClock && !slices.ContainsFunc(logs, func(l *log) bool { return l.clock != clock })
	// A pipe cannot be looked into, so beside files with dates it is merged as it comes.
	files := slices.DeleteFunc(slices.Clone(logs), func(l *log) bool { return isReadOnce(l.input()) })
	haveDates := len(files) > 0 && !slices.ContainsFunc(files, func(l *log) bool { return l.clock != capture.Wall })
	sorted := sortedByTime(logs)
	switch {
	case sharesClock && areInTurn(sorted):
		return series{append(sorted, empty...), byTime}
	case haveDates:
		return series{append(sorted, empty...), interleaved}
	}
	var end *int64 // of the relative times so far
	for _, l := range logs {
		if l.clock != capture.Relative {
			continue
		}
		l.shift = 0
		if end != nil {
			l.shift = max(0, *end-l.first)
		}
		end = new(l.end())
	}
	return series{append(logs, empty...), asGiven}
}

func (l *log) start() int64 { return l.first + l.shift }
func (l *log) end() int64   { return l.last + l.shift }

// sortedByTime takes times of day that are over half a day apart to lie on
// either side of midnight, as the reader of one log does, and shifts the later.
func sortedByTime(logs []*log) []*log {
	byStart := func(a, b *log) int { return cmp.Or(cmp.Compare(a.start(), b.start()), cmp.Compare(a.end(), b.end())) }
	sorted := slices.SortedStableFunc(slices.Values(logs), byStart)
	relative := slices.DeleteFunc(slices.Clone(sorted), func(l *log) bool { return l.clock != capture.Relative || l.first >= day })
	for i := 1; i < len(relative); i++ {
		if relative[i].first-relative[i-1].last > day/2 {
			for _, l := range relative[:i] {
				l.shift = day
			}
		}
	}
	slices.SortStableFunc(sorted, byStart)
	return sorted
}

func areInTurn(sorted []*log) bool {
	for i := 1; i < len(sorted); i++ {
		if !sorted[i-1].precedes(sorted[i]) {
			return false
		}
	}
	return true
}

func (l *log) precedes(later *log) bool { return l.end() <= later.start() && l.start() < later.end() }

func (l *log) overlaps(other *log) bool { return !l.precedes(other) && !other.precedes(l) }

// chainsOf returns for each log those that it is one bus with, in order.
func chainsOf(logs []*log) map[*log][]*log {
	sorted := sortedByTime(logs)
	chains := map[*log][]*log{}
	for i, l := range sorted {
		if chains[l] != nil {
			continue
		}
		chain := []*log{l}
		for _, later := range sorted[i+1:] {
			if chains[later] == nil && later.continues(chain[len(chain)-1], sorted) {
				chain = append(chain, later)
			}
		}
		for _, member := range chain {
			chains[member] = chain
		}
	}
	return chains
}

// continues reports whether a log goes on where another ends, and no third could take the place of either.
func (l *log) continues(earlier *log, all []*log) bool {
	if !l.mayContinue(earlier) {
		return false
	}
	return !slices.ContainsFunc(all, func(third *log) bool {
		if third == l || third == earlier {
			return false
		}
		rivalsLater := !l.precedes(third) && third.mayContinue(earlier)
		rivalsEarlier := third.overlaps(earlier) && l.mayContinue(third)
		return rivalsLater || rivalsEarlier
	})
}

// mayContinue lets any time pass between logs with dates, since a machine rests.
// Other times may count from anywhere, so there the pause must be a usual one.
func (l *log) mayContinue(earlier *log) bool {
	if l.clock == capture.NoClock || l.clock != earlier.clock || !earlier.precedes(l) {
		return false
	}
	return (l.clock == capture.Wall || l.followsClosely(earlier)) && l.sharesBus(earlier)
}

// followsClosely reports whether the pause between two logs is like those within them.
func (l *log) followsClosely(earlier *log) bool {
	const leeway = 2
	return l.start()-earlier.end() <= leeway*max(l.longestPause, earlier.longestPause)
}

// sharesBus goes by the names, unless each log has one bus and a format leaves that unnamed.
func (l *log) sharesBus(other *log) bool {
	hasOneEach := len(l.buses) == 1 && len(other.buses) == 1
	for _, a := range l.buses {
		for _, b := range other.buses {
			if a.CAN == b.CAN && (a.Name == b.Name || hasOneEach && (isUnnamed(a) || isUnnamed(b))) {
				return true
			}
		}
	}
	return false
}

func isUnnamed(bus *capture.Bus) bool { return bus.Name == "serial" || bus.Name == "can" }
