package motion

import (
	"math"
	"slices"
)

// Encoder learns how an encoder follows the step counter: with a scale, an offset
// and some play. Steps are lost when the offset jumps and stays.
type Encoder struct {
	// Slip is the latest jump of the offset, or nil.
	Slip *Slip

	pairs  []pair // the latest, at different positions
	paired Moment
	offset int     // counts the offsets that it has had
	shift  float64 // what writes have taken off the counter

	scale     Interval // encoder counts for each count, once hasScale
	hasScale  bool
	play      float64 // how far the next pair may be off, in counts
	backlash  float64 // and how much further after a move the other way
	hasTurned bool
}

// pair is the counter and the encoder at one moment.
type pair struct {
	counter, encoder float64
	slack            float64 // how far the counter may be off, for an axis in motion
	heading          float64
	offset           int
	at               Moment
}

// Slip is a jump of the offset.
type Slip struct {
	Before, After Reading
	Steps         float64 // how far the shaft is ahead, or 0 if the scale is too vague to tell
	Scale         float64
	Verdict       SlipVerdict
	// IsAfterTurn means that the axis had just turned round, as when backlash shows.
	IsAfterTurn bool

	heading float64
	offset  int // the one before
	pairs   int // that have come since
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
	// Under load a rotor lags by up to a full step, either way. When it slips, it loses four.
	lagFullSteps = 2
	// mostBacklash is some 30 degrees of the motor.
	mostBacklash = 16 * finestFullStep
	// leastPlay is noise even at coarse microsteps.
	leastPlay = 32
	// quantum is how many counts of its own an encoder may be off.
	quantum = 2
	// finestScale is assumed until the axis has moved.
	finestScale = 8

	mostPairs = 12
)

// mostPlay returns how many counts the rotor's lag may change by.
func mostPlay(m *Motor) float64 {
	if m.FullStep == 0 {
		return lagFullSteps * finestFullStep
	}
	return max(leastPlay, lagFullSteps*m.FullStep)
}

// LoseOffset takes something that sets the counter or the encoder anew. The scale stays.
func (e *Encoder) LoseOffset() {
	e.offset++
	e.shift = 0
	if e.Slip != nil && e.Slip.Verdict == Unconfirmed {
		e.Slip.Verdict = Lost
	}
}

// Rescale takes a setting that changes the scale.
func (e *Encoder) Rescale() {
	e.LoseOffset()
	*e = Encoder{Slip: e.Slip, paired: e.paired, pairs: e.pairs[:0]}
}

// IsChecked reports whether the encoder has been held against the counter, with a scale that was known.
func (e *Encoder) IsChecked() bool { return e.follows() && len(e.pairs) > 1 }

// Play returns by how many counts the shaft may differ at one position of the counter.
func (a *Axis) Play() float64 { return mostPlay(&a.motor) + a.Encoder.backlash }

// follows reports whether the encoder is known to turn with the motor.
func (e *Encoder) follows() bool { return e.hasScale && !e.scale.Contains(0) }

// noise returns how many counts of its own the encoder may change by while the shaft stands.
func (e *Encoder) noise(m *Motor) float64 {
	if !e.follows() {
		return slop
	}
	return quantum + min(e.play, mostPlay(m)/lagFullSteps)*math.Abs(e.scale.middle())
}

// resolution returns how many counts the motor may go before the encoder shows it.
func (e *Encoder) resolution(m *Motor) float64 {
	if !e.follows() {
		return mostBacklash
	}
	return 2*e.noise(m)/math.Abs(e.scale.middle()) + e.backlash
}

// counterAt returns the position at which the encoder has a count, if no steps were lost.
func (e *Encoder) counterAt(count float64, m *Motor) (Interval, bool) {
	if !e.follows() || len(e.pairs) == 0 || e.latest().offset != e.offset {
		return Interval{}, false
	}
	p := e.latest()
	moved := Exactly(count - p.encoder).widened(quantum).over(e.scale)
	return moved.plus(p.counter - e.shift).widened(p.slack + mostPlay(m) + mostBacklash), true
}

// IsCopy reports whether a position that the host writes is where the encoder has just shown the shaft.
func (a *Axis) IsCopy(position float64) bool {
	count, e := a.shaft.value, &a.Encoder
	if !a.shaft.latest.After(a.ordered) || count == 0 || position == 0 {
		return false
	}
	isScaled := e.follows() && Exactly(count).over(e.scale).widened(a.Play()).Contains(position)
	return math.Abs(position-count) <= slop || isScaled
}

func (e *Encoder) latest() *pair { return &e.pairs[len(e.pairs)-1] }

// between returns how far the counter and the encoder went between two pairs. Both wrap round.
func between(p, q *pair, m *Motor) (moved, turned float64) {
	return math.Remainder(q.counter-p.counter, m.CounterRange), math.Remainder(q.encoder-p.encoder, m.CounterRange)
}

// weigh takes a new pair. Unless the axis is under the host's orders, the two may be set unseen.
func (e *Encoder) weigh(p pair, m *Motor, isUnderOrders bool) {
	e.paired = p.at
	p.counter, p.offset = p.counter+e.shift, e.offset
	var before *pair
	if len(e.pairs) > 0 && e.latest().offset == e.offset {
		before = e.latest()
	}
	switch {
	case before == nil:
	case !e.fits(&p, m) && isUnderOrders:
		e.slipped(before, &p, m)
	case !e.fits(&p, m):
		e.LoseOffset()
		p.offset = e.offset
	case !e.teaches(before, &p, m):
		return
	}
	if len(e.pairs) == mostPairs {
		e.pairs = slices.Delete(e.pairs, 1, 2) // the first stays, so that small losses add up
	}
	e.pairs = append(e.pairs, p)
	if s := e.Slip; s != nil && s.Verdict == Unconfirmed && s.After.At != p.at {
		e.reconsider(s, m)
	}
	e.learn(m)
}

// teaches reports whether a pair that fits is worth keeping.
func (e *Encoder) teaches(before, p *pair, m *Motor) bool {
	const farBeyondSlack = 16
	moved, _ := between(before, p, m)
	return p.slack < before.slack/2 || math.Abs(moved) > leastPlay+farBeyondSlack*p.slack
}

// fits reports whether a pair has the offset of those before it.
func (e *Encoder) fits(p *pair, m *Motor) bool {
	for i := range e.pairs {
		q := &e.pairs[i]
		if q.offset != p.offset {
			continue
		}
		moved, turned := between(q, p, m)
		steps, scale := Exactly(moved).widened(e.leeway(q, p, min(e.play, mostPlay(m)), e.backlash)), e.scale
		if !e.hasScale && !steps.Contains(0) {
			continue
		}
		if !e.hasScale {
			scale = Interval{-finestScale, finestScale}
		}
		if !steps.times(scale).widened(quantum).Contains(turned) {
			return false
		}
	}
	return true
}

func (e *Encoder) leeway(p, q *pair, play, backlash float64) float64 {
	if p.heading == q.heading && p.heading != 0 {
		backlash = 0
	}
	return play + backlash + p.slack + q.slack
}

// scalesThatFit returns those with which the pairs of each offset lie on a line, and how many pairs that checks.
func (e *Encoder) scalesThatFit(pairs []pair, play, backlash float64, m *Motor) (scale Interval, spare int) {
	scale, spare = Anywhere, -1
	for i := range pairs {
		if i > 0 && pairs[i].offset == pairs[i-1].offset {
			spare++
		}
		for j := i - 1; j >= 0 && pairs[j].offset == pairs[i].offset; j-- {
			moved, turned := between(&pairs[j], &pairs[i], m)
			if steps := Exactly(moved).widened(e.leeway(&pairs[j], &pairs[i], play, backlash)); !steps.widened(play).Contains(0) {
				scale = scale.within(Exactly(turned).widened(quantum).over(steps))
			}
		}
	}
	return scale, spare
}

// caution is how many times the scatter of a few pairs the next may be off, by
// how many of them were spare. It is Student's t for one in a thousand.
var caution = [...]float64{infinity, 637, 32, 13, 8.6, 6.9, 6, 5.4, 5, 4.8, 4.6}

// learn works out the scale and the play from the pairs.
func (e *Encoder) learn(m *Motor) {
	scatter, spare := 2.0*quantum, 0
	for scale := Anywhere; scatter < mostPlay(m); scatter *= 2 {
		if scale, spare = e.scalesThatFit(e.pairs, scatter, e.backlash, m); !scale.isEmpty() {
			break
		}
	}
	e.play = min(max(leastPlay, scatter*caution[max(spare, 0)]), mostPlay(m))
	scale, _ := e.scalesThatFit(e.pairs, max(scatter, e.play/2), e.backlash, m)
	// Modules count the encoder in microsteps, and both from 0.
	if p := e.latest(); scale == Anywhere && !e.hasScale && math.Abs(p.encoder) > 4*e.play && math.Abs(p.counter-e.shift-p.encoder) <= e.play/2 {
		scale = Exactly(1).widened(e.play / math.Abs(p.encoder))
	}
	switch both := scale.within(e.scale); {
	case scale == Anywhere || scale.isEmpty():
	case e.hasScale && spare <= 0 && !both.isEmpty():
		e.scale = both
	default:
		e.scale, e.hasScale = scale, true
	}
}

// slipped takes a pair that does not fit, and gives it a new offset.
func (e *Encoder) slipped(before, p *pair, m *Motor) {
	steps := e.jump(before, p, m)
	e.offset++
	p.offset = e.offset
	if e.Slip != nil && e.Slip.Verdict == Unconfirmed && math.Abs(steps) <= mostBacklash {
		return // that may be the same play, the other way
	}
	if e.Slip != nil && e.Slip.Verdict == Unconfirmed {
		e.Slip.Verdict = Lost
	}
	e.Slip = &Slip{
		Before:      Reading{before.counter - e.shift, before.encoder, before.at},
		After:       Reading{p.counter - e.shift, p.encoder, p.at},
		Steps:       steps,
		IsAfterTurn: p.heading != before.heading,
		heading:     p.heading,
		offset:      before.offset,
	}
	if e.follows() {
		e.Slip.Scale = e.scale.middle()
	}
	if steps == 0 || math.Abs(steps) > mostBacklash {
		e.Slip.Verdict = Lost
	}
}

// jump returns by how many counts the offset changed between two pairs, or 0 if the scale does not tell.
func (e *Encoder) jump(p, q *pair, m *Motor) float64 {
	if !e.follows() {
		return 0
	}
	moved, turned := between(p, q, m)
	return turned/e.scale.middle() - moved
}

// reconsider asks whether the pairs since a slip show it to be play: that follows the direction, and does not add up.
func (e *Encoder) reconsider(s *Slip, m *Motor) {
	const enoughPairs, margin = 6, 1.25
	s.pairs++
	p, before := e.latest(), &e.pairs[len(e.pairs)-2]
	back := e.jump(before, p, m)
	share := -back / s.Steps
	lagged := s.Steps*s.heading < 0 && p.heading == -s.heading
	isNoise := math.Abs(s.Steps) < mostPlay(m)
	if cameBack := share >= 0.5 && share <= 2.5; cameBack && (lagged || isNoise) {
		e.takeAsPlay(s, margin*max(math.Abs(s.Steps), math.Abs(back)))
		e.pairs = slices.DeleteFunc(e.pairs, func(q pair) bool { return s.After.At.After(q.at) })
		return
	}
	if len(e.pairs) < enoughPairs {
		return
	}
	// The backlash may have been there from the start, and have bent the scale.
	joined := slices.Clone(e.pairs)
	for i := range joined {
		joined[i].offset = min(joined[i].offset, s.offset)
	}
	for backlash := mostPlay(m); backlash <= mostBacklash; backlash *= 2 {
		if scale, _ := e.scalesThatFit(joined, min(mostPlay(m), math.Abs(s.Steps))/4, backlash, m); !scale.isEmpty() {
			e.takeAsPlay(s, backlash)
			return
		}
	}
	if p.heading != s.heading || s.pairs >= enoughPairs {
		s.Verdict = Lost
	}
}

func (e *Encoder) takeAsPlay(s *Slip, backlash float64) {
	s.Verdict, e.backlash, e.offset = Play, max(e.backlash, backlash), s.offset
	for i := range e.pairs {
		e.pairs[i].offset = min(e.pairs[i].offset, s.offset)
	}
}
