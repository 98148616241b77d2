package motion

import (
	"math"
	"slices"
)

// Encoder learns how an encoder follows the step counter: with a scale, an offset,
// some play, and backlash that follows the direction. Steps are lost when the offset jumps and stays.
type Encoder struct {
	// Slip is the latest jump of the offset, or nil.
	Slip *Slip

	fit
	pairs     []pair // the latest, at different positions
	paired    Moment
	offset    int     // counts the offsets that it has had
	shift     float64 // what writes have taken off the counter
	hasTurned bool
	isCopied  bool
}

// Slip is a jump of the offset.
type Slip struct {
	Before, After Reading
	Steps         float64 // how far the shaft is ahead, or 0 if the scale is too vague to tell
	Scale         float64
	Verdict       SlipVerdict
	// IsAfterTurn means that the axis had just turned round, as when backlash shows.
	IsAfterTurn bool

	side  float64
	pairs int // that have come since
}

// Reading is what the counter and the encoder showed.
type Reading struct {
	Counter, Encoder float64
	At               Moment
}

// SlipVerdict says what a slip is.
type SlipVerdict uint8

// The verdicts.
const (
	Unconfirmed SlipVerdict = iota // lost steps, unless the next moves show it to be play
	Lost
	Play
)

const (
	finestFullStep = 256 // counts
	// mostBacklash is some 30 degrees of the motor.
	mostBacklash = 16 * finestFullStep
	// usualBacklash is in full steps. More passes for lost steps until it comes back.
	usualBacklash = 4
	// leastPlay is noise even at coarse microsteps.
	leastPlay = 24
	// quantum is how many counts of its own an encoder may be off.
	quantum = 2
	// finestScale is assumed until the axis has moved.
	finestScale = 8

	mostPairs = 16
)

// mostPlay returns how many counts a rotor may lag: a full step. When it slips, it loses four.
func mostPlay(m *Motor) float64 {
	if m.FullStep == 0 {
		return finestFullStep
	}
	return max(leastPlay, m.FullStep)
}

// LoseOffset takes something that sets the counter or the encoder anew. The scale stays.
func (e *Encoder) LoseOffset() {
	e.offset++
	e.shift = 0
	e.confirm()
}

func (e *Encoder) confirm() {
	if e.isInDoubt() {
		e.Slip.Verdict = Lost
	}
}

func (e *Encoder) isInDoubt() bool { return e.Slip != nil && e.Slip.Verdict == Unconfirmed }

// Rescale takes a setting that changes the scale.
func (e *Encoder) Rescale() {
	e.confirm()
	*e = Encoder{Slip: e.Slip, paired: e.paired, pairs: e.pairs[:0]}
}

// IsChecked reports whether the encoder has been seen to follow the counter.
func (e *Encoder) IsChecked() bool { return e.follows() }

// Play returns by how many counts the shaft may differ at one position of the counter.
func (a *Axis) Play() float64 {
	lag := 2 * mostPlay(&a.motor) // either way
	if e := &a.Encoder; e.follows() {
		return lag + 2*math.Abs(e.lead/e.scale)
	}
	return lag
}

// noise returns how many counts of its own the encoder may change by while the shaft stands.
func (e *Encoder) noise() float64 {
	if !e.follows() {
		return slop
	}
	return quantum + e.play*math.Abs(e.scale)
}

// resolution returns how many counts the motor may go before the encoder shows it.
func (e *Encoder) resolution() float64 {
	if !e.follows() {
		return usualBacklash * finestFullStep
	}
	return 2*e.noise()/math.Abs(e.scale) + e.backlash()
}

// latest returns the latest pair if it has the present offset, or else nil.
func (e *Encoder) latest() *pair {
	if last := len(e.pairs) - 1; last >= 0 && e.pairs[last].offset == e.offset {
		return &e.pairs[last]
	}
	return nil
}

// counterAt returns the position at which the encoder has a count, if no steps were lost.
func (e *Encoder) counterAt(count float64, m *Motor) (Interval, bool) {
	p := e.latest()
	if p == nil || !e.follows() {
		return Interval{}, false
	}
	counter := p.counter + m.shortWay(count-p.encoder)/e.scale
	return Exactly(counter - e.shift).widened(p.slack + e.doubt(counter, 0) + mostBacklash), true
}

// IsCopy reports whether a position that the host writes is where the encoder has just shown the shaft.
func (a *Axis) IsCopy(position float64) bool {
	count, e := a.shaft.value, &a.Encoder
	if !a.shaft.latest.After(a.ordered) || count == 0 || position == 0 {
		return false
	}
	isScaled := e.follows() && math.Abs(count/e.scale-position) <= a.Play()+e.doubt(position, 0)
	return math.Abs(position-count) <= slop || isScaled
}

// weigh takes a new pair. Unless the axis is under the host's orders, the two may be set unseen.
func (e *Encoder) weigh(p pair, m *Motor, isUnderOrders bool) {
	e.paired = p.at
	p.counter, p.offset = p.counter+e.shift, e.offset
	before := e.latest()
	if before != nil {
		p.encoder = before.encoder + m.shortWay(p.encoder-before.encoder)
	}
	switch {
	case before == nil:
		e.addOrigin(&p, m)
	case e.holds(&p) && !e.teaches(before, &p):
		return
	case e.holds(&p):
	case isUnderOrders:
		e.slipped(before, &p, m)
	default:
		e.offset++
		p.offset = e.offset
	}
	if len(e.pairs) >= mostPairs {
		e.pairs = slices.Delete(e.pairs, 1, 2) // the first stays, so that small losses add up
	}
	e.pairs = append(e.pairs, p)
	if e.isInDoubt() && e.Slip.After.At != p.at {
		e.reconsider(e.Slip, m)
	}
	e.learn(e.pairs, mostPlay(m))
}

// addOrigin starts from the scale that modules have by default, if the first pair
// bears that out: they count the encoder in microsteps, and both from 0.
func (e *Encoder) addOrigin(first *pair, m *Motor) {
	agrees := math.Abs(first.counter-e.shift-first.encoder) <= mostPlay(m) && math.Abs(first.encoder) > mostBacklash
	if agrees && !e.hasScale {
		e.pairs = append(e.pairs, pair{counter: e.shift, slack: 2 * mostPlay(m), offset: e.offset})
	}
}

// takeCopy takes a host that copies the encoder's count into the counter, which shows the scale to be 1.
func (e *Encoder) takeCopy(m *Motor) {
	const far = 1 << 24
	if e.isCopied || e.follows() && math.Abs(e.scale-1) > e.play*math.Sqrt(e.xx) {
		return
	}
	e.isCopied = true
	e.pairs = slices.Insert(e.pairs, 0, pair{offset: -1}, pair{counter: far, encoder: far, offset: -1})
	e.learn(e.pairs, mostPlay(m))
}

// teaches reports whether a pair that lies on the line is worth keeping.
func (e *Encoder) teaches(before, p *pair) bool {
	const farBeyondSlack = 16
	if e.follows() && p.slack > e.play {
		return false // it would only crowd out the sharp ones
	}
	return p.slack < before.slack/2 || math.Abs(p.counter-before.counter) > leastPlay+farBeyondSlack*p.slack
}

// slipped takes a pair that is off the line, and gives it a new offset.
func (e *Encoder) slipped(before, p *pair, m *Motor) {
	steps := e.jump(before, p)
	e.offset++
	p.offset = e.offset
	if e.isInDoubt() && steps*e.Slip.Steps < 0 && math.Abs(steps) <= mostBacklash {
		return // that may be the same play, the other way
	}
	e.confirm()
	reading := func(p *pair) Reading { return Reading{m.shortWay(p.counter - e.shift), m.shortWay(p.encoder), p.at} }
	e.Slip = &Slip{Before: reading(before), After: reading(p), Steps: steps, IsAfterTurn: p.side != before.side, side: p.side}
	if e.follows() {
		e.Slip.Scale = e.scale
	}
	if steps == 0 || math.Abs(steps) > mostBacklash {
		e.confirm()
	}
}

// reconsider asks whether the latest pair shows a slip to be play, which comes back and does not add up.
func (e *Encoder) reconsider(s *Slip, m *Motor) {
	const enoughPairs = 6
	s.pairs++
	p, before := &e.pairs[len(e.pairs)-1], &e.pairs[len(e.pairs)-2]
	share := -e.jump(before, p) / s.Steps
	isBacklash := s.Steps*s.side <= 0 && p.side != s.side
	isNoise := math.Abs(s.Steps) < 2*mostPlay(m)
	switch cameBack := share >= 0.5 && share <= 2.5; { // backlash that sets in may first show by half
	case cameBack && (isBacklash || isNoise):
		s.Verdict = Play
		e.joinSince(s.After.At)
	case p.side*s.side < 0 || s.pairs >= enoughPairs:
		s.Verdict = Lost
	}
}

// joinSince gives the pairs from a moment on one offset. Those before say nothing more of the backlash.
func (e *Encoder) joinSince(at Moment) {
	for i := range e.pairs {
		if p := &e.pairs[i]; at.After(p.at) {
			p.side = 0
		} else {
			p.offset = e.offset
		}
	}
}
