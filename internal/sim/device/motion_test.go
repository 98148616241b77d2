package device

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"
)

// moveTime is the time from rest to rest, for a distance, a top speed and two rates.
func moveTime(d, v, a, b float64) float64 {
	if d >= v*v/(2*a)+v*v/(2*b) {
		return d/v + v/(2*a) + v/(2*b)
	}
	peak := math.Sqrt(2 * d * a * b / (a + b))
	return peak/a + peak/b
}

func TestMoveTimesAndUnits(t *testing.T) {
	const clock = 16e6
	for _, c := range []struct {
		model    *Model
		settings []int
		v, a, b  float64
	}{
		{TMCM3351, []int{4, 40000, 5, 100000, 17, 25000}, 40000, 100000, 25000},
		{TMCM1260, []int{4, 51200, 5, 20000, 17, 80000}, 51200, 20000, 80000},
		{TMCM1140, []int{4, 1678, 5, 100, 153, 7, 154, 3}, 1678 * clock / 65536 / 8, 100 * clock * clock / (1 << 39), 100 * clock * clock / (1 << 39)},
		{TMCM6110, []int{4, 500, 5, 50, 153, 9, 154, 1}, 500 * clock / 65536 / 2, 50 * clock * clock / (1 << 39), 50 * clock * clock / (1 << 39)},
		{TMCM113, []int{4, 2047, 5, 10, 153, 5, 154, 4}, 2047 * clock / 65536 / 16, 10 * clock * clock / (1 << 38), 10 * clock * clock / (1 << 38)},
		{TMCC160, []int{4, 600, 11, 1200, 250, 6000, 10, 0}, 60000, 120000, 120000},
		{TMCM1617, []int{15, 3, 43, 3000, 44, 600, 56, 1200, 53, 0}, 60000, 12000, 12000},
	} {
		for _, target := range []int{1, -700, 30000, -4000000} {
			b := newBench(t, c.model)
			b.set(c.settings...)
			b.do(RequestEvent, NextMove, 0, 1)
			b.move(target)
			events := b.Events()
			if len(events) != 1 {
				t.Fatalf("%s to %d: events %v", c.model.Name, target, events)
			}
			near(t, c.model.Name, events[0].At.Seconds(), moveTime(math.Abs(float64(target)), c.v, c.a, c.b), 1e-6)
			equal(t, "position", b.Position(), target)
			equal(t, "shaft", b.Shaft(), float64(target))
		}
	}
}

func TestRotationRampsBothWaysAtTheAcceleration(t *testing.T) {
	b := newBench(t, TMCM1260)
	b.set(5, 10000, 17, 99999)
	b.do(ROL, 0, 0, 20000)
	b.wait(1)
	b.expect(2, -20000, 3, -10000, 1, -5000)
	b.wait(2)
	b.do(MST, 0, 0, 0)
	b.wait(5)
	b.expect(3, 0, 1, -60000, 0, 0, 8, 0)
}

func TestSpeedsAreReadInTheModelsUnit(t *testing.T) {
	for model, countsPerSecond := range map[*Model]float64{TMCM1140: 30517.578125, TMCC160: 1000 * 4096 / 60.0} {
		b := newBench(t, model)
		b.do(ROR, 0, 0, 1000)
		b.wait(5)
		b.expect(3, 1000)
		near(t, model.Name, b.Speed(), countsPerSecond, 1e-6)
	}
}

func TestANewTargetTooCloseIsOvershotAndThenReached(t *testing.T) {
	b := newBench(t, TMCM3351)
	b.do(MVP, Abs, 0, 1000000)
	b.wait(1)
	b.do(MVP, Abs, 0, 26000)
	b.wait(1)
	b.expect(1, 51200, 8, 0)
	b.wait(5)
	b.expect(1, 26000, 8, 1)
}

func TestRelativeMoves(t *testing.T) {
	for option, want := range []int{1000100, 25700, 51300} {
		b := newBench(t, TMCM3351)
		b.EncoderScale = 2
		b.set(127, option)
		b.do(MVP, Abs, 0, 1000000)
		b.wait(1)
		b.do(MVP, Rel, 0, 100)
		b.expect(0, want)
	}
	b := newBench(t, TMCM113)
	b.do(MVP, Abs, 0, 1000000)
	b.wait(1)
	b.do(MVP, Rel, 0, 100)
	b.expect(0, b.Position()+100)
}

func TestCoordinates(t *testing.T) {
	b := newBench(t, TMCM3351)
	for motor, position := range []int{100000, 50000, -20000} {
		b.do(SCO, 2, motor, position)
	}
	b.do(MVP, Coord, SeveralMotors|0b101, 2)
	b.wait(10)
	equal(t, "positions", [3]int{b.Position(), b.Axes[1].Position(), b.Axes[2].Position()}, [3]int{100000, 0, -20000})
	b.do(CCO, 3, 2, 0)
	equal(t, "captured", b.do(GCO, 3, 2, 0), -20000)

	b.do(RequestEvent, NextMove, 0, 0b101)
	b.do(MVP, Coord, Interpolated|0b101, 1)
	b.wait(10)
	events := b.Events()
	equal(t, "motors", events[0].Mask|events[1].Mask, 0b101)
	near(t, "interpolated arrivals", events[0].At.Seconds(), events[1].At.Seconds(), 1e-6)

	b.do(SCO, 2, eepromMotor, 0)
	b.Restart()
	b.wait(1)
	equal(t, "after a restart", b.do(GCO, 2, 1, 0), 0)
	b.do(GCO, 0, eepromMotor, 0)
	equal(t, "restored", b.do(GCO, 2, 1, 0), 50000)
}

func TestWrittenTargetsMoveAnAxisInTheirMode(t *testing.T) {
	b := newBench(t, TMCM1140)
	b.set(2, 500, 0, 3000)
	b.wait(5)
	b.expect(1, 3000, 138, 0)
	b.set(1, 0) // it runs back to the old target
	b.wait(5)
	b.expect(1, 3000)
	equal(t, "shaft", b.Shaft(), 6000)
	b.do(MST, 0, 0, 0)
	b.set(1, 0, 0, 777)
	b.wait(5)
	b.expect(1, 0, 138, 2)
	b.set(2, 500)
	b.wait(5)
	b.expect(3, 500)
}

func TestALongMoveRunsTheOtherWayRound(t *testing.T) {
	for model, top := range map[*Model]int{TMCM113: 1<<23 - 1, TMCM3351: 1<<31 - 1} {
		b := newBench(t, model)
		b.set(0, top-999, 1, top-999)
		b.move(-top + 999)
		b.expect(1, -top+999, 8, 1)
		equal(t, model.Name, b.Shaft(), 2000)
	}
}

func TestWhatPreventsMotion(t *testing.T) {
	for model, numbers := range map[*Model][]int{TMCM3351: {4, 5, 6, 167}, TMCM113: {4, 5, 6}, TMCC160: {4, 6, 11}} {
		for _, number := range numbers {
			b := newBench(t, model)
			usual := b.Setting(number)
			b.set(number, 0)
			b.move(5000)
			b.expect(1, 0, 3, 0)
			b.set(number, usual)
			b.wait(10)
			b.expect(1, 5000)
		}
	}
	servo := newBench(t, TMCM1617)
	servo.move(5000)
	servo.expect(15, 0, 52, 0, 55, 0)

	disabled := newBench(t, TMCM3351)
	disabled.Disabled = true
	disabled.move(5000)
	disabled.expect(1, 0)
	equal(t, "enable input", disabled.do(GIO, 10, 0, 0), 0)
}

func TestEventsComeOnceOrForEveryMove(t *testing.T) {
	for typ, want := range map[int]int{NextMove: 1, EveryMove: 3} {
		b := newBench(t, TMCM3351)
		b.do(RequestEvent, typ, 0, 1)
		b.do(MVP, Abs, 1, 100) // not in the mask
		for _, target := range []int{100, 200, 300} {
			b.move(target)
		}
		equal(t, "events", len(b.Events()), want)
	}
}

// One large step must give what many small ones give, whatever is in the way.
func TestPollingDoesNotChangeTheMotion(t *testing.T) {
	models := []*Model{TMCM3351, TMCM1260, TMCM1140, TMCM6110, TMCM113, TMCC160, TMCM1617}
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 0))
		model := models[seed%uint64(len(models))]
		seldom, often := New(model, 1), New(model, 1)
		place, slip := float64(random.IntN(40000)), float64(random.IntN(2))/10
		for _, a := range []*Axis{seldom.Axes[0], often.Axes[0]} {
			a.LeftSwitch, a.HomeSwitch = -place, place/2
			a.HardStopRight, a.Slip = 2*place, slip
		}
		now := time.Duration(0)
		for range 30 {
			r := randomRequest(random, model)
			equal(t, "status", seldom.Do(now, r).Status, often.Do(now, r).Status)
			for range random.IntN(200) {
				now += 7 * time.Millisecond
				often.Advance(now)
			}
			seldom.Advance(now)
			near(t, model.Name+" counter", seldom.Axes[0].position, often.Axes[0].position, 2)
			near(t, model.Name+" shaft", seldom.Axes[0].shaft, often.Axes[0].shaft, 2)
			if t.Failed() {
				t.Fatalf("seed %d, after %v", seed, r)
			}
		}
	}
}

func randomRequest(random *rand.Rand, model *Model) Request {
	roles := []Role{MaxSpeed, Acceleration, StallSpeed, MaxDeviation, Commutation, softStop, LeftStopOn, StallLevel, homingMode, virtualStops}
	role := roles[random.IntN(len(roles))]
	switch roll := random.IntN(8); {
	case roll < 3 && model.Has(role):
		return Request{SAP, model.Number(role), 0, random.IntN(min(model.byRole[role].high, 60000) + 1)}
	case roll == 3:
		return Request{ROR, 0, 0, random.IntN(4000) - 2000}
	case roll == 4:
		return Request{RFS, Start, 0, 0}
	}
	return Request{MVP, Abs, 0, random.IntN(200000) - 100000}
}
