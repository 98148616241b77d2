package device

import "time"

// Motion is what really came of one order to an axis. It is filled in as time passes.
type Motion struct {
	Began time.Duration
	// Done says that the ramp came to its end, at Ended: the axis arrived, found its reference or stopped as told.
	Done  bool
	Ended time.Duration
	// HeldUp says that a switch, a block, the supply, a stop of the module's own or a restart came first.
	HeldUp bool
	// Next is the motion that took its place, if any has.
	Next *Motion
}

// Motion returns the latest motion.
func (a *Axis) Motion() *Motion { return a.motion }

func (a *Axis) newMotion() {
	next := &Motion{Began: a.module.now}
	if a.motion != nil {
		a.motion.Next = next
	}
	a.motion = next
}

func (a *Axis) holdUp() {
	if a.motion != nil && !a.motion.Done {
		a.motion.HeldUp = true
	}
}

// rest notes the end of the motion, if the axis stands because it has nothing left to do.
func (a *Axis) rest(at time.Duration) {
	positions := a.mode == positioning
	arrived := positions && -halfCount < a.remaining() && a.remaining() < halfCount
	stopped := a.mode == rotating && a.targetSpeed == 0
	if a.motion.Done || !arrived && !stopped {
		return
	}
	a.motion.Done, a.motion.Ended = true, at
	if positions && a.model.brushless {
		a.swinging = a.heading
	}
}
