package motion

import "math"

// experience is what earlier moves have shown of an axis. It stands in for settings that never show.
type experience struct {
	unit            Interval // as in Ramp
	samples         int      // of that, from a position and a speed
	largestSample   float64
	speedAtPosition reading

	cruise float64 // the speed, in the module's unit, at which moves have levelled off, or 0
	// braking is the seconds that it takes at least to lose one unit of speed, or 0.
	braking float64

	precedents [4]precedent // the latest
	count      int
}

// precedent is a move that went from rest to its target.
//
// Whatever the ramp, a longer move takes at most as much longer as it is longer,
// and its peak speed grows at most with the root of its length.
type precedent struct {
	ramp     Ramp
	distance float64
	longest  float64 // seconds
	progress headway
}

// headway says that an axis which started from rest was still moving after some time, and had not gone far.
type headway struct {
	covered float64 // counts, at most
	seconds float64 // at least, or 0 if there is no such evidence
}

// peakOverMean is how many times its mean speed an axis may have reached: 2 on a
// plain ramp, and more on one that starts gently.
const peakOverMean = 3

// fastest returns the most counts a second that the axis reaches in a move of some length.
func (h headway) fastest(distance float64) float64 {
	if h.seconds == 0 || h.covered == 0 {
		return infinity
	}
	return peakOverMean * h.covered / h.seconds * math.Sqrt(max(1, distance/h.covered))
}

func (e *experience) forgetExperience() { *e = experience{unit: AnyAmount} }

func (e *experience) add(p precedent) {
	e.precedents[e.count%len(e.precedents)] = p
	e.count++
}

func (e *experience) latest() []precedent { return e.precedents[:min(e.count, len(e.precedents))] }

// longest returns the most seconds that a move from rest takes.
func (e *experience) longest(ramp *Ramp, distance float64) float64 {
	const load = 1.5 // a servo's move takes longer under one
	longest := infinity
	for i := range e.latest() {
		p := &e.precedents[i]
		stretch := distance / p.distance
		if stretch < 1 {
			stretch = math.Sqrt(stretch)
		}
		longest = min(longest, product(load*p.longest*stretch, ramp.slowdownFrom(&p.ramp)))
	}
	return longest
}

// speeds returns the counts a second that the axis is able to reach, and that it reaches in a move of some length.
func (e *experience) speeds(ramp *Ramp, distance float64) Interval {
	speeds := AnyAmount
	for i := range e.latest() {
		p := &e.precedents[i]
		speeds.Least = max(speeds.Least, p.distance/p.longest/ramp.slowdownFrom(&p.ramp))
		speeds.Most = min(speeds.Most, product(p.progress.fastest(distance), p.ramp.slowdownFrom(ramp)))
	}
	return speeds
}
