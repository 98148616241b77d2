package motion

import "time"

// Moment is a place in the traffic of one bus.
type Moment struct {
	Frame int64         // the row's n, or 0 for never
	At    time.Duration // on the bus's steady clock, which stays 0 if the input has no times
}

// Happened reports whether there was such a moment.
func (m Moment) Happened() bool { return m.Frame != 0 }

// After reports whether m came later than other, or other never came.
func (m Moment) After(other Moment) bool { return m.Frame > other.Frame }

// Later returns the later of two moments.
func Later(x, y Moment) Moment {
	if x.After(y) {
		return x
	}
	return y
}

// Clock says how far the times of a bus can be trusted.
type Clock struct {
	Timed bool          // the input has times
	Tick  time.Duration // a second if they are whole seconds, or else 0
	// Latency is how long recent exchanges took. A module may have acted at any time within one.
	Latency time.Duration
	// Stepped is the latest row at which the input's clock had stepped back.
	// No time is taken to have passed over that step.
	Stepped Moment
}

// jitter is how late a USB adapter or a busy computer may stamp a frame.
const jitter = 25 * time.Millisecond

// slack is by how many seconds a span between two rows may be off.
func (c *Clock) slack() float64 { return seconds(jitter + c.Latency + c.Tick) }

// seconds is far quicker than [time.Duration.Seconds], and exact enough.
func seconds(d time.Duration) float64 { return float64(d) * 1e-9 }

// Span returns the seconds between what a module did at two rows.
func (c *Clock) Span(from, to Moment) Interval {
	passed, slack := seconds(to.At-from.At), c.slack()
	span := Interval{0, passed + slack}
	if passed > slack {
		span.Least = passed - slack
	}
	if !c.Timed || c.Stepped.After(from) {
		span.Most = infinity
	}
	return span
}

// Together reports whether two rows belong to one look that a host takes at an axis.
func (c *Clock) Together(first, second Moment) bool {
	const nextExchange = 2 // frames
	if !first.Happened() {
		return false
	}
	if !c.Timed || c.Tick > 0 || c.Stepped.After(first) {
		return second.Frame-first.Frame <= nextExchange
	}
	return second.At-first.At <= 2*jitter
}
