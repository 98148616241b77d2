package machine

import (
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/internal/analysis/motion"
)

// Moment is a place in the traffic of one bus.
type Moment = motion.Moment

// Stamp is a moment with the times that its row shows.
type Stamp struct {
	Moment
	Time    capture.Time
	Elapsed time.Duration
}

// Certainty says how far a fact can be trusted.
type Certainty uint8

// The degrees of certainty.
const (
	Unknown Certainty = iota
	Assumed           // it was ordered and not confirmed, or something may have changed it since
	Likely            // it rests on what modules do by default, and nothing speaks against it
	Sure
)

// Fact is a value, with the frame that showed it.
type Fact struct {
	Value int64
	Moment
	Certainty Certainty
}

// Known reports whether there is a value.
func (f Fact) Known() bool { return f.Certainty > Unknown }

// IsSure reports whether the value can be relied on.
func (f Fact) IsSure() bool { return f.Certainty == Sure }

// Is reports whether the fact is sure to have a value.
func (f Fact) Is(value int64) bool { return f.IsSure() && f.Value == value }

func (f Fact) atMost(c Certainty) Fact {
	f.Certainty = min(f.Certainty, c)
	return f
}
