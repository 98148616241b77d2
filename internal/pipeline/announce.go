package pipeline

import (
	"time"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
)

// lookEvery is how often a live bus's findings are looked at, and so how long
// one must last. That leaves time for a late reply to explain a silence.
const lookEvery = time.Second

// announcer passes each finding on once.
type announcer struct {
	report   func() []findings.Finding
	tell     func(findings.Finding)
	lookedAt time.Time
	// A subject may have several findings, so these count them.
	before, told map[subject]int
}

// subject is what stays the same as a finding gathers evidence.
type subject struct {
	code, bus     string
	address, axis int
}

func subjectOf(f findings.Finding) subject {
	s := subject{code: f.Code, bus: f.Bus, address: decode.None, axis: decode.None}
	if f.Address != nil {
		s.address = *f.Address
	}
	if f.Axis != nil {
		s.axis = *f.Axis
	}
	return s
}

// tick tells the findings of a live bus that have lasted since the look before.
func (a *announcer) tick() {
	if time.Since(a.lookedAt) >= lookEvery {
		a.lookedAt = time.Now()
		a.look(false)
	}
}

// finish tells all that is left.
func (a *announcer) finish() { a.look(true) }

func (a *announcer) look(isLast bool) {
	now := map[subject]int{}
	for _, f := range a.report() {
		s := subjectOf(f)
		now[s]++
		hasLasted := isLast || now[s] <= a.before[s]
		if hasLasted && now[s] > a.told[s] {
			a.told[s]++
			a.tell(f)
		}
	}
	a.before = now
}
