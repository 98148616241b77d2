package hosts

import (
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/sim"
	"github.com/tmclsniff/tmclsniff/internal/sim/device"
)

// Capture is the traffic of a scenario, and the truth about it.
type Capture struct {
	Scenario
	Frames    []sim.Frame
	Exchanges []Exchange
	Axes      []AxisID
	// The fault befell the first axis from Struck until Over, which for most is the end.
	Struck, Over time.Duration
}

// Exchange is one request of the host's.
type Exchange struct {
	N       int // of the request's frame
	At      time.Duration
	Axis    AxisID
	Request device.Request
	Reading Reading
	Reply   device.Reply
	// Before and After hold the state of each of the capture's axes.
	Before, After []State
}

// Began returns the motion that the exchange began on one of the capture's axes, or nil.
func (e Exchange) Began(axis int) *device.Motion {
	if e.After[axis].Motion == e.Before[axis].Motion {
		return nil
	}
	return e.Before[axis].Motion.Next
}

// State is the truth about an axis at one time.
type State struct {
	Position, Target int
	Speed            float64 // in counts a second
	Motion           *device.Motion
}

// LatestStamp is the most by which a frame's time stamp is late.
const LatestStamp = 2 * time.Millisecond

// Without returns the capture as it would be if some exchanges had not been on the bus.
func (c Capture) Without(drop func(Exchange) bool) Capture {
	dropped := map[int]bool{}
	c.Exchanges = slices.DeleteFunc(slices.Clone(c.Exchanges), func(e Exchange) bool {
		dropped[e.N] = drop(e)
		return dropped[e.N]
	})
	c.Frames = slices.DeleteFunc(slices.Clone(c.Frames), func(f sim.Frame) bool { return dropped[f.N] || dropped[f.Answers] })
	return c
}

// Log returns the traffic as a candump log, or else as a hex log with times.
func (c Capture) Log() (log []byte) {
	start := time.Date(2026, time.December, 21, 9, 0, 0, 0, time.UTC)
	for _, f := range c.Frames {
		log = f.AppendLog(log, start, c.CAN)
	}
	return log
}

// stamp makes each frame's time a little late, as an adapter does, but keeps their order.
func stamp(frames []sim.Frame, d dice) {
	latest := pick(d, 0, LatestStamp/4, LatestStamp)
	var before int64
	for i := range frames {
		frames[i].Nanos = max(before, frames[i].Nanos+d.Int64N(int64(latest)+1))
		before = frames[i].Nanos
	}
}
