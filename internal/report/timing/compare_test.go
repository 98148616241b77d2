package timing_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/report/timing"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	"github.com/tmclsniff/tmclsniff/internal/sim/device"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func compareRigs(t *testing.T, rigA, rigB *sim.Rig, medium sim.Medium) *timing.Comparison {
	t.Helper()
	a, b := runOf(t, rigA, medium), runOf(t, rigB, medium)
	counterparts := timing.Counterparts{a.machine.Buses[0].Modules()[0]: b.machine.Buses[0].Modules()[0]}
	return timing.Compare(a.Timing, b.Timing, counterparts)
}

func compare(t *testing.T, a, b sim.Picker, medium sim.Medium) *timing.Comparison {
	t.Helper()
	return compareRigs(t, a.Run(medium), b.Run(medium), medium)
}

func unwrapped(c *timing.Comparison) string { return strings.Join(strings.Fields(c.Text()), " ") }

var changes = map[string]func(*sim.Picker){
	"move":            func(p *sim.Picker) { p.SpeedOfZ = 60000 },
	"pause":           func(p *sim.Picker) { p.Dwell = 600 * ms },
	"polling":         func(p *sim.Picker) { p.PollInterval = 350 * ms },
	"serial-axes":     func(p *sim.Picker) { p.TakesTurns = true },
	"resent-settings": func(p *sim.Picker) { p.Resends = true },
}

var captures = map[string]func(*sim.Picker){
	"all known":        func(*sim.Picker) {},
	"an unknown model": func(p *sim.Picker) { p.Anonymous = true },
	"unknown ramps":    func(p *sim.Picker) { p.Unset = true },
}

// The true cost of a change is what it adds to the simulator's own clock.
func TestEachChangeIsFoundAloneWithItsTrueCost(t *testing.T) {
	for kind, change := range changes {
		for name, capture := range captures {
			t.Run(kind+", "+name, func(t *testing.T) {
				a := picker(capture)
				b := a
				b.Seed++
				change(&b)
				cost := trueCycle(b, sim.Serial) - trueCycle(a, sim.Serial)
				for sign, c := range map[time.Duration]*timing.Comparison{1: compare(t, a, b, sim.Serial), -1: compare(t, b, a, sim.Serial)} {
					near(t, "the cost", sum(c.Changes, kind), sign*cost, cost/20+25*ms)
					for _, found := range c.Changes {
						if found.Kind != kind {
							t.Errorf("it also finds %+v", found)
						}
					}
				}
			})
		}
	}
}

func TestAllChangesAreToldApart(t *testing.T) {
	for _, medium := range []sim.Medium{sim.Serial, sim.CAN} {
		a, b := sim.OldPicker, sim.NewPicker
		b.PollInterval = 250 * ms
		c := compare(t, a, b, medium)
		known := map[string]time.Duration{
			"serial-axes": 2 * moveOfY,
			"move":        2 * (trapezoid(10, 60000) - moveOfZ),
			"pause":       b.Dwell - a.Dwell,
		}
		rest := trueCycle(b, medium) - trueCycle(a, medium)
		for kind, cost := range known {
			near(t, kind, sum(c.Changes, kind), cost, 15*ms)
			rest -= cost
		}
		near(t, "the rest", sum(c.Changes, "polling")+sum(c.Changes, "resent-settings"), rest, 30*ms)
		Equal(t, "the largest", c.Changes[0].Kind, "serial-axes")
		Contains(t, unwrapped(c), "takes 318 ms longer by its ramp; its top speed fell from 90000 pps to 60000 pps")
	}
}

func TestJitterIsNoDifference(t *testing.T) {
	for seed := range uint64(24) {
		a := picker(func(p *sim.Picker) {
			p.Seed, p.Cycles = seed, 5+int(seed)
			p.PollInterval, p.Jitter = 100*ms, []time.Duration{ms, 20 * ms, 150 * ms}[seed%3]
			p.Unset, p.TakesTurns = seed%2 == 0, seed%4 < 2
		})
		b := a
		b.Seed, b.Cycles = seed+100, a.Cycles+int(seed%5)
		if c := compare(t, a, b, sim.Serial); len(c.Changes) > 0 || c.Inconclusive() != nil {
			t.Errorf("seed %d: %s", seed, c.Text())
		}
	}
}

func TestSleepsInThePlaceOfPolls(t *testing.T) {
	for name, capture := range captures {
		a := picker(capture)
		b := a
		b.Blind = 1500 * ms
		c := compare(t, a, b, sim.Serial)
		near(t, name, sum(c.Changes, "pause")+sum(c.Changes, "polling"), trueCycle(b, sim.Serial)-trueCycle(a, sim.Serial), 50*ms)
		Equal(t, name+": the moves' change", sum(c.Changes, "move"), 0)
	}
}

func TestMovesThatComeGoOrHide(t *testing.T) {
	rigOf := func(speedOfY, reach int, dips bool) *sim.Rig {
		rig := stage()
		rig.PollInterval = 5 * ms
		rig.Set(1, device.MaxSpeed, 1, speedOfY)
		for range 6 {
			for _, out := range []int{1, 0} {
				rig.Do(1, device.MVP, device.Abs, 1, out*10000)
				moveTo(rig, 0, out*reach)
				rig.AwaitArrival(1, 1)
			}
			if dips {
				dip(rig)
			}
		}
		return rig
	}
	for _, c := range []struct {
		b    *sim.Rig
		kind string
		cost time.Duration
		says string
	}{
		{rigOf(50000, 50000, false), "move", 0, "no cost: the move of axis 1 at address 1 to 0 takes 50.0 ms longer"},
		{rigOf(100000, 80000, false), "move", 600 * ms, "it goes 80000 rather than 50000"},
		{rigOf(100000, 50000, true), "added-move", 400 * ms, "only B has the move of axis 2 at address 1 to 10000"},
	} {
		got := compareRigs(t, rigOf(100000, 50000, false), c.b, sim.Serial)
		near(t, c.says, sum(got.Changes, c.kind), c.cost, 15*ms)
		Contains(t, unwrapped(got), c.says)
	}
}

func TestNoCycleIsInconclusive(t *testing.T) {
	once := picker(func(p *sim.Picker) { p.Cycles = 1 })
	Contains(t, fmt.Sprint(compare(t, sim.OldPicker, once, sim.Serial).Inconclusive()), "B has no cycle")
}

func TestARunTooShortForItsRoundSaysThatTimeWasNotCompared(t *testing.T) {
	stations := func(visits int) *sim.Rig {
		rig := stage()
		for n := range visits {
			moveTo(rig, 0, 900+n%3*900)
			moveTo(rig, 0, 0)
		}
		return rig
	}
	Contains(t, unwrapped(compareRigs(t, stations(5), stations(15), sim.Serial)), "time was not compared", "Capture A for longer")
}
