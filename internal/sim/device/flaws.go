package device

import (
	"math"
	"math/rand/v2"
	"time"
)

// Flaws are what sets a real axis apart from an ideal one, in counts unless they say otherwise.
// A healthy machine has a little of most.
type Flaws struct {
	EncoderNoise  float64 // the most by which a read of the encoder is off
	Backlash      float64 // the play between the shaft and the encoder
	HomingScatter float64 // the most by which a search misses its switch's place
	Chatter       bool    // the right switch opens and closes while the axis stands

	// Only a brushless motor has these.
	Jitter      float64 // the most by which a read of the position is off
	SpeedRipple float64 // the same for the speed, as a share of it
	Overshoot   float64 // the width of a swing about the target that dies away
	Hunting     float64 // the width of one that does not
	Sag         float64 // the share of its speed that it loses at the current limit
}

// The sources of noise, which are independent of each other.
const (
	encoderNoise = iota
	positionNoise
	speedNoise
	scatterNoise
	chatterNoise
	noiseSources
)

// noise returns a number from -1 to 1 that depends only on the time, so that a read changes nothing.
func (a *Axis) noise(source int) float64 {
	random := rand.NewPCG(uint64(a.module.now), uint64(a.motor*noiseSources+source))
	return float64(int64(random.Uint64())) / math.MaxInt64
}

func (a *Axis) chatters() bool { return a.Chatter && a.speed == 0 && a.noise(chatterNoise) > 0 }

// swing is how far a servo is from where its ramp has ended, and how fast that changes.
type swing struct{ way, speed float64 }

func (a *Axis) swing() swing {
	const period, dieAway = 170 * time.Millisecond, 50 * time.Millisecond
	if a.swinging == 0 {
		return swing{}
	}
	since := max(0, a.module.now-a.motion.Ended).Seconds()
	fading := a.Overshoot * math.Exp(-since/dieAway.Seconds())
	width := fading + a.Hunting
	if width < halfCount {
		return swing{}
	}
	turn := 2 * math.Pi / period.Seconds()
	sin, cos := math.Sincos(turn * since)
	return swing{a.swinging * width * sin, a.swinging * (width*turn*cos - fading/dieAway.Seconds()*sin)}
}

// endSwing lets the next ramp begin wherever the swing has got to.
func (a *Axis) endSwing() {
	way := a.swing().way
	a.position += way
	a.shaft += way
	a.swinging = 0
}

// period returns the counts in four full steps, after which a stepper's field repeats.
func (a *Axis) period() float64 { return math.Ldexp(4, a.get(Microsteps)) }

// Skip makes a stepper's shaft fall behind its counter by so many times four full steps.
func (a *Axis) Skip(periods int) { a.shaft -= float64(periods) * a.period() }

// Release frees a jammed shaft. A stepper's falls into step with its field,
// so that what it has lost is a multiple of four full steps.
func (a *Axis) Release() {
	a.Jammed = false
	a.shaft += math.Remainder(a.lost, a.period())
	a.lost = 0
}
