package device

import "testing"

func TestLimitSwitches(t *testing.T) {
	for _, c := range []struct {
		model   *Model
		on, off int
	}{{TMCM3351, 3, 0}, {TMCM1260, 0, 1}, {TMCM1140, 0, 1}, {TMCM113, 0, 1}} {
		b := newBench(t, c.model)
		b.LeftSwitch, b.RightSwitch = -3000, 8000
		b.set(12, c.on, 13, c.on)
		b.move(20000)
		b.expect(1, 8000, 0, 20000, 3, 0, 8, 0, 10, 1, 11, 0)
		b.move(-20000)
		b.expect(1, -3000, 10, 0, 11, 1)
		b.set(13, c.off)
		b.wait(10)
		b.expect(1, -20000, 11, 1)
	}
}

func TestASoftStopRunsOn(t *testing.T) {
	b := newBench(t, TMCM3351)
	b.RightSwitch = 100000
	b.set(12, 1, 34, 1, 21, 512000)
	b.move(900000)
	near(t, "position", float64(b.Position()), 100000+51200*51200/(2*512000), 1)
}

func TestVirtualStops(t *testing.T) {
	b := newBench(t, TMCM3351)
	b.set(26, -100, 27, 5000, 28, 2)
	b.move(9000)
	b.expect(1, 5000, 8, 0)
	b.move(-9000)
	b.expect(1, -9000)
}

func TestAStallStopsAnArmedStepper(t *testing.T) {
	b := newBench(t, TMCM1260)
	b.HardStopRight = 40000
	b.set(181, 30000)
	b.move(90000)
	b.expect(1, 40000, 3, 0, 8, 0, 207, 1, 207, 0)
	// From rest it counts on until it is fast enough: 30000² ÷ (2 × 51200) steps.
	b.move(90000)
	b.expect(1, 48789, 209, 40000)
	b.do(MST, 0, 0, 0)
	b.expect(207, 0)
}

func TestAClassicStallStopWaitsForTheEndOfTheRamp(t *testing.T) {
	b := newBench(t, TMCM113)
	b.Jammed = true
	b.set(205, 4)
	b.do(ROR, 0, 0, 1000)
	b.wait(0.1)
	b.expect(206, 7)
	b.wait(1)
	b.expect(3, 0, 1, 2000) // 30517.6² ÷ (2 × 232830.6)
}

func TestAnUnarmedStepperLosesSteps(t *testing.T) {
	b := newBench(t, TMCM3351)
	b.HardStopRight, b.EncoderScale = 20000, 0.25
	b.do(MVP, Abs, 0, 90000)
	b.wait(1.5)
	b.expect(206, 0, 208, 1)
	b.wait(10)
	b.expect(1, 90000, 8, 1, 209, 5000, 207, 0, 208, 0x80)
}

func TestDeviationStopsASlippingStepper(t *testing.T) {
	b := newBench(t, TMCM1140)
	b.Slip = 0.01
	b.set(212, 99)
	b.move(-90000)
	b.expect(1, -10000, 209, -9900, 207, 2)
}

func TestABlockedBrushlessMotorStandsAtItsCurrentLimit(t *testing.T) {
	b := newBench(t, TMCC160)
	b.HardStopLeft = -7000
	b.set(6, 2500)
	b.move(-90000)
	b.expect(1, -7000, 3, 0, 150, -2500, 156, 0x8410)
	b.HardStopLeft = -Nowhere
	b.wait(10)
	b.expect(1, -90000, 150, 0, 156, 0xc410)
}

func TestAHotDriver(t *testing.T) {
	stepper := newBench(t, TMCM3351)
	stepper.Warm = true
	stepper.expect(208, 0x84)
	stepper.Hot = true
	stepper.move(5000)
	stepper.expect(208, 0x86, 1, 5000, 209, 0)

	brushless := newBench(t, TMCC160)
	brushless.Hot = true
	brushless.move(5000)
	brushless.expect(156, 0x8418, 1, 0)
}

func TestHomingModes(t *testing.T) {
	const left, home, right = -30000, 12000, 50000
	for mode, want := range map[int]int{1: left, 65: right, 2: left, 66: right, 4: left, 5: home, 6: home, 7: home, 135: home} {
		b := newBench(t, TMCM3351)
		b.LeftSwitch, b.HomeSwitch, b.RightSwitch = left, home, right
		b.set(193, mode, 12, 1, 13, 1)
		b.do(RFS, Start, 0, 0)
		b.wait(0.5)
		equal(t, "busy", b.do(RFS, Status, 0, 0) != 0, true)
		b.wait(20)
		equal(t, "status", b.do(RFS, Status, 0, 0), 0)
		equal(t, "shaft", b.Shaft(), float64(want))
		b.expect(1, 0, 209, 0, 8, 1, 197, want)
		if mode%swappedSides == 2 {
			b.expect(196, right-left)
		}
	}
}

func TestASecondHomingShowsTheDrift(t *testing.T) {
	b := newBench(t, TMCM1260)
	b.LeftSwitch = -1000
	b.do(RFS, Start, 0, 0)
	b.wait(10)
	b.Slip = 0.1
	b.move(10000)
	b.Slip = 0
	b.do(RFS, Start, 0, 0)
	b.wait(10)
	b.expect(197, 1000)
}

func TestHomingNeverEndsWithoutItsSwitch(t *testing.T) {
	b := newBench(t, TMCM113)
	b.LeftSwitch, b.SwitchesBroken = -1000, true
	b.set(194, 1)
	b.do(RFS, Start, 0, 0)
	b.wait(3600)
	b.expect(3, -500)
	equal(t, "homing", b.Homing(), true)
	b.do(RFS, Stop, 0, 0)
	b.wait(1)
	b.expect(3, 0)
	equal(t, "status", b.do(RFS, Status, 0, 0), 0)
}
