package timing_test

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/report/timing"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// pauses gives the time that the host loses in each cycle.
type pauses func(cycle int) time.Duration

func every(period int, stall time.Duration) pauses {
	return func(cycle int) time.Duration {
		if cycle%period == period-1 {
			return stall
		}
		return 0
	}
}

func jitter(seed uint64, most time.Duration) pauses {
	random := rand.New(rand.NewPCG(seed, 1))
	return func(int) time.Duration { return time.Duration(random.Int64N(int64(most))) }
}

func shuttle(cycles int, lost ...pauses) *sim.Rig {
	rig := stage()
	rig.PollInterval = 20 * ms
	for cycle := range cycles + 1 { // the last only ends the one before
		moveTo(rig, 0, 20000)
		for _, pause := range lost {
			rig.Sleep(pause(cycle))
		}
		moveTo(rig, 0, 0)
	}
	return rig
}

func verdict(c *timing.Comparison) string {
	switch {
	case len(c.Changes) > 0:
		return "differs"
	case c.Inconclusive() != nil:
		return "inconclusive"
	}
	return "same"
}

func TestARecurringStallIsFoundWithItsCost(t *testing.T) {
	for _, c := range []struct {
		cycles, period int
		stall          time.Duration
	}{
		{6, 2, 5000 * ms}, {20, 2, 300 * ms}, {21, 3, 200 * ms}, {20, 4, 5000 * ms}, {20, 10, 2000 * ms}, {300, 100, 500 * ms},
	} {
		calm, stalling := shuttle(c.cycles, jitter(1, 20*ms)), shuttle(c.cycles, jitter(2, 20*ms), every(c.period, c.stall))
		cost := c.stall / time.Duration(c.period)
		got := compareRigs(t, calm, stalling, sim.Serial)
		near(t, fmt.Sprint(c), sum(got.Changes, "stalls"), cost, cost/10)
		Contains(t, unwrapped(got), "A stalls in none", "in or after the move of axis 0 at address 1 to 20000")
		near(t, fmt.Sprint(c, " in A"), sum(compareRigs(t, stalling, calm, sim.Serial).Changes, "stalls"), -cost, cost/10)
	}
}

func TestWhichStallsDiffer(t *testing.T) {
	const s = time.Second
	fourth := shuttle(20, every(4, 5*s))
	for what, c := range map[string]struct {
		a, b *sim.Rig
		want string
	}{
		"one hiccup":            {shuttle(20), shuttle(20, every(15, 9*s)), "same"},
		"a hiccup in each":      {shuttle(20, every(12, s)), shuttle(20, every(15, 9*s)), "same"},
		"the same stalls":       {fourth, shuttle(31, every(4, 5*s)), "same"},
		"longer stalls":         {fourth, shuttle(20, every(4, 7*s)), "differs"},
		"more stalls":           {fourth, shuttle(20, every(2, 5*s)), "differs"},
		"a hiccup and stalls":   {shuttle(20, every(15, 60*s)), fourth, "differs"},
		"a change behind them":  {fourth, shuttle(20, every(4, 5*s), every(1, 200*ms)), "differs"},
		"most cycles stall":     {shuttle(8), shuttle(8, every(4, -5*s).after(5*s)), "differs"},
		"a run that ends first": {shuttle(6), shuttle(60, every(20, 5*s)), "inconclusive"},
	} {
		got := compareRigs(t, c.a, c.b, sim.Serial)
		Equal(t, what+got.Text(), verdict(got), c.want)
	}
}

// after makes pauses that are below zero shorten a fixed one.
func (p pauses) after(fixed time.Duration) pauses {
	return func(cycle int) time.Duration { return fixed + p(cycle) }
}

func TestJitterInFewCyclesIsNoDifference(t *testing.T) {
	for seed := range uint64(200) {
		cycles := 2 + int(seed%10)
		got := compareRigs(t, shuttle(cycles, jitter(seed, 400*ms)), shuttle(cycles, jitter(seed+1000, 400*ms)), sim.Serial)
		if verdict(got) == "differs" {
			t.Errorf("seed %d: %s", seed, got.Text())
		}
	}
}

func TestAChangeThatJitterMayHideIsInconclusive(t *testing.T) {
	got := compareRigs(t, shuttle(3, jitter(1, 900*ms)), shuttle(3, jitter(2, 900*ms), every(1, 900*ms)), sim.Serial)
	Contains(t, fmt.Sprint(got.Inconclusive()), "too few or too uneven")
}

func TestAStallAmongOtherMovesIsADifference(t *testing.T) {
	withToolChanges := func(wait time.Duration) *sim.Rig {
		rig := stage()
		for _, cycles := range []int{9, 14, 11, 12} {
			for range cycles {
				moveTo(rig, 0, 20000)
				moveTo(rig, 0, 0)
			}
			moveTo(rig, 1, 1000*cycles)
			rig.Sleep(wait)
		}
		return rig
	}
	got := compareRigs(t, withToolChanges(0), withToolChanges(9*time.Second), sim.Serial)
	Contains(t, unwrapped(got), "other moves come between the cycles 3 times in B, and each time that takes 9.00 s longer")
}
