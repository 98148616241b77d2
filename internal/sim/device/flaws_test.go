package device

import (
	"math"
	"testing"
)

func TestTwoStageRamp(t *testing.T) {
	for model, numbers := range map[*Model][3]int{TMCM1260: {16, 15, 18}, TMCM3351: {18, 16, 19}} {
		b := newBench(t, model)
		b.set(4, 30000, 5, 20000, 17, 40000, numbers[0], 10000, numbers[1], 5000, numbers[2], 2500)
		b.move(-120000)
		// Up takes 2 s and 1 s, and down 0.5 s and 4 s. They cover 60,000, and the rest takes 2 s.
		near(t, model.Name, b.Motion().Ended.Seconds(), 9.5, 1e-6)
		equal(t, "position", b.Position(), -120000)
	}
}

func TestBacklashFollowsTheDirection(t *testing.T) {
	b := newBench(t, TMCM3351)
	b.Backlash = 100
	b.move(5000)
	b.expect(209, 4950)
	b.move(1000)
	b.expect(209, 1050)
}

func TestStepsAreLostInFoursOfFullSteps(t *testing.T) {
	b := newBench(t, TMCM3351)
	b.set(140, 4)
	b.Jammed = true
	b.move(200)
	b.Release()
	b.expect(1, 200, 209, 200-3*64)
	b.Skip(2)
	b.expect(209, 200-5*64)
}

func TestOvershootDiesAwayAndHuntingDoesNot(t *testing.T) {
	for flaws, want := range map[Flaws]float64{{Overshoot: 40}: 0, {Hunting: 200}: 200} {
		b := newBench(t, TMCC160)
		b.Flaws = flaws
		b.move(9000)
		widest := 0.0
		for range 200 {
			b.wait(0.001)
			widest = max(widest, math.Abs(float64(b.Position()-9000)))
		}
		near(t, "swing", widest, want, 1)
	}
}

func TestOverloadSagsAtTheCurrentLimit(t *testing.T) {
	b := newBench(t, TMCC160)
	b.Sag = 0.5
	b.do(ROR, 0, 0, 1000)
	b.wait(5)
	b.expect(3, 500, 150, 4000)
}
