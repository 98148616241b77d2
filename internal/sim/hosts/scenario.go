// Package hosts runs simulated machines under the habits of real host programs,
// and keeps what really happened beside the traffic.
//
//	s := hosts.Random(7)
//	s.Fault = hosts.LostSteps
//	if s.Possible() {
//		c := s.Run() // c.Frames is the traffic, and c.Exchanges the truth
//	}
package hosts

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/tmclsniff/tmclsniff/internal/sim/device"
)

// Scenario is a machine, its host and what befalls it. The same one always gives the same capture.
type Scenario struct {
	Seed  uint64 // of the machine's settings and flaws, the host's work, and all jitter
	Model *device.Model
	Host  Host
	Fault Fault

	Modules int // they share one supply
	CAN     bool
	Loss    float64 // the share of exchanges whose request or reply is lost
	MidRun  bool    // the capture begins after the host has
	// Checks are what the host reads beside its habits: after each move, and at every fourth poll.
	Checks []Reading
}

var models = []*device.Model{
	device.TMCM113, device.TMCM1140, device.TMCM6110, device.TMCM1260, device.TMCM3351, device.TMCC160, device.TMCM1617,
}

// The streams of random numbers. Each has its own, so that another host finds the same machine.
const (
	scenarioStream = iota
	machineStream
	workStream
	faultStream
	lineStream
)

// dice draws random numbers.
type dice struct{ *rand.Rand }

func newDice(seed, stream uint64) dice {
	// Seeds that are close together would begin alike.
	mixer := rand.New(rand.NewPCG(seed, stream))
	return dice{rand.New(rand.NewPCG(mixer.Uint64(), mixer.Uint64()))}
}

func (d dice) between(least, most float64) float64 { return least + d.Float64()*(most-least) }
func (d dice) oneIn(n int) bool                    { return d.IntN(n) == 0 }
func pick[T any](d dice, choices ...T) T           { return choices[d.IntN(len(choices))] }

// Random returns a healthy scenario.
func Random(seed uint64) Scenario {
	d := newDice(seed, scenarioStream)
	s := Scenario{
		Seed: seed, Model: pick(d, models...), Modules: pick(d, 1, 1, 2),
		CAN: d.oneIn(4), Loss: pick(d, 0, 0, 0.01), MidRun: d.oneIn(3),
	}
	s.Host = pick(d, slices.DeleteFunc(slices.Clone(All), func(h Host) bool { return !h.Fits(s.Model) })...)
	for _, reading := range reads(Encoder, StopReason, Flags, Current, Supply, RightSwitch, Reference) {
		if d.oneIn(3) {
			s.Checks = append(s.Checks, reading)
		}
	}
	return s
}

// Possible reports whether the host can drive the model, and the fault befall both.
func (s Scenario) Possible() bool { return s.Host.Fits(s.Model) && s.Fault.canBefall(s) }

func (s Scenario) String() string {
	return fmt.Sprintf("seed %d, host %s, fault %s, %d × %s", s.Seed, s.Host.Name, s.Fault, s.Modules, s.Model.Name)
}
