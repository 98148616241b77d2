package timing

import (
	"fmt"
	"math"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

// leg is a move, and the time from its start to that of the next on any axis.
type leg struct {
	key
	frame         int64
	start, length time.Duration
	spoilt        bool // it has a gap, or the clock stepped

	ended       bool
	watch       watch
	least, most time.Duration // what the traffic allows the move to have taken
	ramp        ramp
	expected    time.Duration // by the ramp, or 0
	isSure      bool          // that rests on no assumption
	left        int64         // counts from the target at the latest read, or 0
	leftAt      time.Duration // from the start to that read

	traffic traffic
	tail    traffic // the part of that since a move was last seen to end
}

// watch says how the host learns that a move has ended.
type watch uint8

const (
	unwatched watch = iota // it does not
	looked                 // its first look finds the move over
	polled                 // it sees the move under way, and then over
	exact                  // the module says so unasked, or the host cuts the move short
)

// purpose says what an exchange is for.
type purpose uint8

const (
	order purpose = iota
	poll
	resend  // a setting that the module already has
	timeout // any request that draws no reply
	purposes
)

type usage struct {
	count int64
	time  time.Duration
}

func (u *usage) add(more usage) {
	u.count += more.count
	u.time += more.time
}

type traffic [purposes]usage

func (t *traffic) total() (sum usage) {
	for _, u := range t {
		sum.add(u)
	}
	return sum
}

// forever is how long a move that was not seen to end may have taken.
const forever = time.Duration(math.MaxInt64 / 4)

func newLeg(move *machine.Move, now time.Duration) leg {
	l := leg{
		key:   key{axis: move.Axis, kind: move.Kind, value: move.Asked.Value},
		frame: move.Start.Frame,
		start: now,
		most:  forever,
		ramp:  rampOf(move),
	}
	l.expected, l.isSure = l.ramp.duration(l.axis)
	return l
}

// end brackets the move's duration. The moment is zero if the end was not seen.
func (l *leg) end(move *machine.Move, at machine.Moment, step *machine.Step) {
	l.ended = true
	l.spoilt = l.spoilt || move.Refused
	if move.UnderWay.Happened() {
		l.least = max(l.least, move.UnderWay.At-move.Start.At)
	}
	if at.Happened() {
		l.most = at.At - move.Start.At
	}
	wasSeenOver := move.Outcome == machine.Arrived || step.Has(machine.SettingRead)
	switch {
	case move.Failed(): // the axis may have stood for most of the time
		l.least, l.expected = 0, 0
	case !at.Happened():
	case move.Announced, move.WasCutShort():
		l.watch, l.least = exact, l.most
	case wasSeenOver && l.least > 0:
		l.watch = polled
	case wasSeenOver:
		l.watch = looked
	}
}

// approach takes a position. An axis that has come closer to its target was
// under way at the read before, even if it was near enough then to count as
// arrived. It reports whether that puts the end later.
func (l *leg) approach(a *machine.Axis) (endsLater bool) {
	move := a.Move
	if !move.Kind.HasTarget() || !move.Target.Known() {
		return false
	}
	left, at := a.Distance(a.Position.Value, move.Target.Value), a.Position.At-move.Start.At
	isCloser := left < l.left
	switch {
	case !l.ended && isCloser:
		l.least = max(l.least, l.leftAt)
	case l.ended && isCloser && l.watch == polled && at-l.leftAt <= 2*max(l.most-l.least, turnaround):
		endsLater = at > l.most
		l.least, l.most = max(l.least, l.leftAt), max(l.most, at)
	case l.ended && at > l.most: // it only hunts now
		left = 0
	}
	l.left, l.leftAt = left, at
	return endsLater
}

// bound chooses among the durations that the traffic allows.
type bound uint8

const (
	likeliest bound = iota
	shortest
	longest
	bounds
)

// took returns the move's duration. If that is not shown, it returns the shortest.
func (l *leg) took(b bound) (d time.Duration, shown bool) {
	switch {
	case l.kind == machine.Rotation:
		// A spindle may turn all day, and the host does not wait for it.
		return min(l.most, l.length), true
	case b == shortest, l.watch == exact:
		return l.least, true
	case b == longest:
		return l.most, true
	case l.fitsRamp():
		return min(max(l.expected, l.least), l.most), true
	case l.watch == polled:
		return (l.least + l.most) / 2, true
	}
	return l.least, false
}

// fitsRamp reports whether the traffic bears the expected duration out.
func (l *leg) fitsRamp() bool {
	const oneIn = 10 // real ramps have more stages than the formula
	slack := l.expected / oneIn
	return l.expected > 0 && l.expected+slack >= l.least && l.expected-slack <= l.most
}

// key says what makes two moves the same.
type key struct {
	axis  *machine.Axis
	kind  machine.MoveKind
	by    likeness
	value int64
}

// likeness says what the value of a key is.
type likeness uint8

const (
	sameValue likeness = iota // that of the request
	sameStep                  // how far an absolute move goes
	anyValue
)

func (k key) fits(l *leg) bool {
	switch {
	case k.axis != l.axis || k.kind != l.kind:
		return false
	case k.by == sameValue:
		return k.value == l.value
	}
	return k.by == anyValue || k.value == l.ramp.way
}

// title returns such as "the move of Z to 45 mm".
func (k key) title() string {
	axis := axisTitle(k.axis)
	switch {
	case k.kind == machine.Homing:
		return "the homing of " + axis
	case k.kind == machine.Rotation && k.by == anyValue:
		return "the rotation of " + axis
	case k.kind == machine.Rotation:
		return fmt.Sprintf("the rotation of %s at %d", axis, k.value)
	case k.by == anyValue:
		return "the move of " + axis + " to a varying target"
	case k.kind == machine.ToCoordinate:
		return fmt.Sprintf("the move of %s to coordinate %d", axis, k.value)
	case k.kind == machine.Relative, k.by == sameStep:
		return "the move of " + axis + " by " + k.axis.Place(k.value)
	}
	return "the move of " + axis + " to " + k.axis.Place(k.value)
}

func axisTitle(a *machine.Axis) string {
	switch label := a.Module.Label(); {
	case a.Name() != "":
		return a.Name()
	case label != "":
		return fmt.Sprintf("axis %d of %s", a.Number, label)
	}
	return fmt.Sprintf("axis %d at address %d", a.Number, a.Module.Address)
}
