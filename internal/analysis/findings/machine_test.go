package findings_test

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/tmclsniff/tmclsniff"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	"github.com/tmclsniff/tmclsniff/internal/sim/device"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

// bench is one simulated module at address 1, with a host that has identified it.
type bench struct {
	*sim.Rig
	*device.Module
	axis *device.Axis
}

func (b bench) send(opcode, typ, value int) { b.Rig.Do(1, opcode, typ, 0, value) }

func (b bench) moveTo(target int) { b.send(device.MVP, device.Abs, target) }

// watch polls some roles for a while.
func (b bench) watch(d time.Duration, roles ...device.Role) {
	for end := b.Now() + d; b.Now() < end; b.Sleep(130 * time.Millisecond) {
		for _, role := range roles {
			b.Get(1, role, 0)
		}
	}
}

// shuttle moves to and fro, and reads some roles after each move.
func (b bench) shuttle(times int, roles ...device.Role) {
	for i := range times {
		b.moveTo(40_000 + 35_000*(i%2))
		b.AwaitArrival(1, 0)
		for _, role := range roles {
			b.Get(1, role, 0)
		}
	}
}

// TestPlantedFaults plants a fault in a simulated machine, and plays the same
// host without it. Only the first may raise anything.
func TestPlantedFaults(t *testing.T) {
	const rightSwitch, homeSwitch, virtualStopRight, virtualStops = 10, 9, 27, 28
	for name, c := range map[string]struct {
		model      *device.Model
		fault      func(bench)
		host       func(b bench, fault func())
		code, says string
	}{
		"a coupling that slips a little, with a coarse encoder": {
			device.TMCM3351, func(b bench) { b.axis.Slip = 0.03 },
			func(b bench, fault func()) {
				b.axis.EncoderScale = 0.0390625
				b.shuttle(3, device.EncoderPosition)
				fault()
				b.shuttle(2, device.EncoderPosition)
			},
			"lost-steps", "lost about 10",
		},
		"a hard stop during a rotation, read on the fly": {
			device.TMCM1260, func(b bench) { b.axis.Jammed = true },
			func(b bench, fault func()) {
				b.send(device.ROR, 0, 20_000)
				b.watch(3*time.Second, device.ActualPosition, device.EncoderPosition)
				fault()
				b.watch(2*time.Second, device.ActualPosition, device.EncoderPosition)
			},
			"lost-steps", "ROR 0, 20000",
		},
		"a virtual stop": {
			device.TMCM3351, func(b bench) { b.send(device.SAP, virtualStops, 3) },
			func(b bench, fault func()) {
				b.send(device.SAP, virtualStopRight, 30_000)
				fault()
				b.moveTo(70_000)
				b.watch(6*time.Second, device.ActualPosition)
			},
			"move-stuck", "stopped at 30000, short of 70000",
		},
		"an enable input that is off": {
			device.TMCM3351, func(b bench) { b.Disabled = true },
			func(b bench, fault func()) {
				fault()
				b.Rig.Do(1, device.GIO, 10, device.DigitalBank, 0)
				b.shuttle(1)
			},
			"cannot-move", "enable input",
		},
		"a limit switch on a classic module, with only flags polled": {
			device.TMCM113, func(b bench) { b.axis.RightSwitch = 50_000 },
			func(b bench, fault func()) {
				b.shuttle(1)
				fault()
				b.moveTo(90_000)
				for range 40 {
					b.watch(100*time.Millisecond, device.PositionReached)
					b.send(device.GAP, rightSwitch, 0)
				}
			},
			"limit-switch", "right limit switch",
		},
		"a brown-out in the middle of a move": {
			device.TMCC160, func(b bench) { b.Restart() },
			func(b bench, fault func()) {
				b.moveTo(3_000_000)
				b.watch(2*time.Second, device.ActualPosition)
				fault()
				b.watch(3*time.Second, device.ActualPosition)
			},
			"module-reset", "position of axis 0 fell",
		},
		"a jammed fan": {
			device.TMCM1617, func(b bench) { b.axis.Jammed = true },
			func(b bench, fault func()) {
				b.Set(1, device.Commutation, 0, 3)
				b.Get(1, device.RunCurrent, 0)
				b.send(device.ROR, 0, 900)
				b.watch(2*time.Second, device.ActualSpeed, device.ActualCurrent)
				fault()
				b.watch(2*time.Second, device.ActualSpeed, device.ActualCurrent)
			},
			"move-stuck", "stopped turning",
		},
		"a home switch whose wire breaks": {
			device.TMCM1140, func(b bench) { b.axis.SwitchesBroken = true },
			func(b bench, fault func()) {
				b.axis.LeftSwitch = -20_000
				for run := range 3 {
					if run == 2 {
						fault()
					}
					b.send(device.RFS, device.Start, 0)
					b.AwaitHoming(1, 0)
					b.send(device.GAP, homeSwitch, 0)
					b.send(device.RFS, device.Stop, 0)
				}
			},
			"homing-failed", "Its other runs took",
		},
		"a supply that is switched off, and read only afterwards": {
			device.TMCM6110, func(b bench) { b.Supply = 5.5 },
			func(b bench, fault func()) {
				b.shuttle(1)
				fault()
				for motor := range 3 {
					b.Rig.Do(1, device.MVP, device.Abs, motor, 9000)
					b.AwaitArrival(1, motor)
					b.Rig.Do(1, device.MST, 0, motor, 0)
				}
				b.Rig.Do(1, device.GIO, device.SupplyInput, device.AnalogBank, 0)
			},
			"low-supply", "only 5.5 V",
		},
		"a driver that warms up and then shuts down": {
			device.TMCM1260, func(b bench) { b.axis.Warm = true; b.Get(1, device.DriverFlags, 0); b.axis.Hot = true },
			func(b bench, fault func()) {
				b.shuttle(3, device.DriverFlags, device.EncoderPosition)
				fault()
				b.shuttle(2, device.DriverFlags, device.EncoderPosition)
			},
			"drive-fault", "overtemperature",
		},
	} {
		for _, medium := range []sim.Medium{sim.Serial, sim.CAN} {
			for _, faulty := range []bool{true, false} {
				rig := sim.NewRig(medium)
				module := rig.Add(1, c.model)
				b := bench{rig, module, module.Axes[0]}
				rig.Identify(1)
				c.host(b, func() {
					if faulty {
						c.fault(b)
					}
				})
				list := diagnose(t, tmclsniff.Options{}, Pcapng(t, rig.Frames(), medium == sim.CAN))
				if !faulty {
					Equal(t, name+", without the fault", codes(list, true), "")
					continue
				}
				Equal(t, name, codes(list, true), c.code)
				Contains(t, fmt.Sprint(list), c.says)
			}
		}
	}
}

func times(n int, steps string) string { return strings.Repeat(steps, n) }

// TestMachineRulesAndNearMisses gives the codes of each story, in order.
func TestMachineRulesAndNearMisses(t *testing.T) {
	const (
		start      = "GAP 1, 0 = 0; MVP ABS, 0, 90000; 1s; GAP 1, 0 = 20000; 1s;"
		stands     = "GAP 1, 0 = 41200; 1s;"
		stuck      = start + stands + stands + stands + stands + stands
		homed      = "RFS START, 0; RFS STATUS, 0 = 1; 2s; RFS STATUS, 0 = 0;"
		searches   = "10s; RFS STATUS, 0 = 1;"
		parked     = "MVP ABS, 0, 5000; 1s; GAP 1, 0 = 5000; 1s;"
		supply24   = "GIO 8, 1 = 240; GIO 8, 1 = 238; GIO 8, 1 = 241;"
		seekSwitch = "ROL 0, 9000; GAP 11, 0 = 0; GAP 1, 0 = -10; 1s; GAP 1, 0 = -7000; GAP 11, 0 = 1; GAP 3, 0 = 0; MST 0;"
		calibrated = "MVP ABS, 0, 0; GAP 1, 0 = 0; GAP 209, 0 = 7; MVP ABS, 0, 90000; 2s; GAP 1, 0 = 90000; GAP 209, 0 = -7193;" +
			"MVP ABS, 0, 20000; 2s; GAP 1, 0 = 20000; GAP 209, 0 = -1593; MVP ABS, 0, 50000; 2s; GAP 1, 0 = 50000; GAP 209, 0 = -3993;"
		backAt0   = "MVP ABS, 0, 0; 2s; GAP 1, 0 = 0;"
		timedOnce = "GAP 1, 0 = 0; MVP ABS, 0, 50000; 2s; GAP 8, 0 = 1;"
		overshoot = "GAP 52, 0 = 0; MVP ABS, 0, 40960; 1s; GAP 52, 0 = 40955; 50ms; GAP 52, 0 = 41610; 50ms; GAP 52, 0 = 40962;"
		rampSet   = "SAP 4, 0, 50000; SAP 5, 0, 100000; GAP 1, 0 = 0; 1s; GAP 1, 0 = 0; MVP ABS, 0, 50000;"
	)
	for _, c := range []struct{ model, story, want string }{
		{"1260", stuck, "move-stuck"},
		{"", stuck, "move-stuck"},
		{"1260", stuck + "GAP 1, 0 = 60000; 1s; GAP 1, 0 = 90000", ""},
		{"1260", start + "MST 0;" + times(6, stands), ""},
		{"1260", "RUN_APPLICATION 0, 0;" + stuck, ""},
		{"1260", start + "gap;" + times(6, stands), "capture-gap"},
		{"1260", "MVP ABS, 0, 90000 ?;" + times(6, stands), "no-reply"},
		{"1140", "SAP 154, 0, 13; SAP 4, 0, 1; MVP ABS, 0, 9;" + times(20, "GAP 1, 0 = 1; 1s;"), ""},
		{"1260", rampSet + times(30, "1s; GAP 8, 0 = 0;"), "move-stuck"},
		{"1260", rampSet + times(3, "1s; GAP 8, 0 = 0;"), ""},
		{"1617", "GAP 52, 0 = 0; MVP ABS, 0, 9000;" + times(9, "1s; GAP 52, 0 = 8980;"), ""},
		{"1617", "SAP 15, 0, 3; ROR 0, 500;" + times(5, "1s; GAP 42, 0 = 0;"), "move-stuck"},
		{"1617", "SAP 15, 0, 1; ROR 0, 500;" + times(5, "1s; GAP 42, 0 = 0;"), ""},
		{"1260", "SGP 68, 0, 500;" + stuck, "heartbeat-expired"},

		{"1260", rampSet + times(9, "2s; GAP 8, 0 = 0; MVP ABS, 0, 50000;"), "move-stuck"},
		{"1260", rampSet + times(9, "1s; GAP 8, 0 = 0; MST 0; 5s; MVP ABS, 0, 50000;"), ""},
		{"1260", rampSet + "30s; MST 0; GAP 1, 0 = 41200", "move-stuck"},
		{"1260", rampSet + "30s; MST 0; GAP 1, 0 = 50000", ""},
		{"1260", timedOnce + "MVP ABS, 0, 0;" + times(9, "1s; GAP 8, 0 = 0;"), "move-stuck"},
		{"1260", timedOnce + "SAP 16, 0, 9; MVP ABS, 0, 0;" + times(9, "1s; GAP 8, 0 = 0;"), ""},
		{"1260", "MVP REL, 0, 9000;" + times(2, "1s; GAP 1, 0 = 9000;") + "MVP REL, 0, 50000;" + times(6, stands), "move-stuck"},
		{"1260", start + "SAP 4, 0, 0;" + times(6, stands) + "MST 0", ""},
		{"1260", start + "SAP 4, 0, 0;" + times(40, stands), "cannot-move"},
		{"1617", "GAP 52, 0 = 0; MVP ABS, 0, 90000;" + times(4, "1s; GAP 52, 0 = 19985; 1s; GAP 52, 0 = 20015;"), "move-stuck"},
		{"1617", overshoot + "MVP ABS, 0, 0;" + times(6, "1s; GAP 52, 0 = 13961;"), "move-stuck"},
		{"1260", homed + "MVP ABS, 0, 900000; 20s; GAP 1, 0 = 900000; RFS START, 0; 9s; GAP 1, 0 = 600000; 9s; GAP 1, 0 = 300000; RFS STATUS, 0 = 1", ""},
		{"1260", times(3, "RFS START, 0;"+searches+"RFS STOP, 0;"), "homing-failed"},
		{"1260", times(3, "RFS START, 0;"+searches+"RFS STOP, 0;"+homed), ""},
		{"1260", "GAP 1, 0 = 0; GAP 209, 0 = 0; MVP ABS, 0, 50000; 2s; GAP 8, 0 = 1;" + backAt0 + "GAP 209, 0 = -10000", "lost-steps"},

		{"1260", rampSet + times(5, "1s; GAP 8, 0 = 0;") + "GAP 1, 0 = 41200; GAP 10, 0 = 1", "limit-switch"},
		{"1260", rampSet + "1s; GAP 1, 0 = 41200; GAP 10, 0 = 1", ""},
		{"1260", "SAP 12, 0, 0;" + rampSet + "2s; GAP 8, 0 = 0; GAP 10, 0 = 1; MST 0", "limit-switch"},
		{"1260", "GAP 10, 0 = 0;" + rampSet + "2s; GAP 8, 0 = 0; GAP 10, 0 = 1; 9s; MVP ABS, 0, 0", ""},
		{"1260", rampSet + "200ms; GAP 3, 0 = 50000; 200ms; GAP 3, 0 = 0; GAP 1, 0 = 9000; GAP 10, 0 = 1", "limit-switch"},
		{"1260", stuck + "MVP ABS, 0, 90000;" + times(5, stands) + "GAP 10, 0 = 1", "limit-switch"},
		{"1260", start + "GAP 207, 0 = 1; MST 0; SAP 1, 0, 0; GAP 1, 0 = 0", ""},
		{"1260", start + "GAP 207, 0 = 1; MVP REL, 0, -1000; 1s; GAP 8, 0 = 1; MST 0; SAP 1, 0, 0", ""},
		{"1260", start + "GAP 207, 0 = 1; MVP REL, 0, 1000; 1s; GAP 8, 0 = 1; MST 0; SAP 1, 0, 0", "drive-fault"},
		{"1260", stuck + "GAP 10, 0 = 1", "limit-switch"},
		{"1260", stuck + "GAP 10, 0 = 1; MVP ABS, 0, 0; 9s; GAP 1, 0 = 0; MVP ABS, 0, 90000; 2s; GAP 1, 0 = 9; 1s;" + times(5, stands) + "GAP 10, 0 = 1", "limit-switch"},
		{"1260", stuck + "MST 0; 5s; GAP 10, 0 = 1", "limit-switch"},
		{"1260", stuck + "GAP 11, 0 = 1", "move-stuck"},
		{"1260", "SAP 14, 0, 1;" + stuck + "GAP 11, 0 = 1", "limit-switch"},
		{"1260", "SAP 12, 0, 1;" + stuck + "GAP 10, 0 = 1", "move-stuck"},
		{"3351", "SAP 12, 0, 0;" + stuck + "GAP 10, 0 = 1", "move-stuck"},
		{"3351", "SAP 12, 0, 1;" + start + "GAP 10, 0 = 1;" + times(5, stands) + "GAP 10, 0 = 0", "limit-switch"},
		{"1260", start + "GAP 10, 0 = 1; GAP 11, 0 = 1; MST 0; 1s;" + stands, ""},
		{"1260", seekSwitch, "limit-switch"},
		{"1260", seekSwitch + "SAP 1, 0, 0", ""},
		{"1260", seekSwitch + "MVP REL, 0, 500; 1s; GAP 8, 0 = 1; MST 0; SAP 1, 0, 0", ""},
		{"1260", stuck + "GAP 10, 0 = 1; MST 0; 60s; SAP 1, 0, 0", "limit-switch"},

		{"1260", start + "GAP 207, 0 = 1; GAP 207, 0 = 0;" + times(5, stands), "drive-fault"},
		{"1260", start + "GAP 207, 0 = 1; MST 0; SAP 1, 0, 0", ""},
		{"1260", start + "GAP 207, 0 = 1; RFS START, 0; 3s; RFS STATUS, 0 = 0", "drive-fault"},
		{"1260", "GAP 208, 0 = 0xE1", ""},
		{"1260", "GAP 208, 0 = 4", "drive-warning"},
		{"113", "GAP 208, 0 = 255", ""},
		{"1311", "GAP 18, 0 = 2048", "drive-fault"},
		{"1640", "GAP 156, 0 = 0x20000", "drive-fault"},
		{"TMC9660", "GAP 43, 16 = 0x40000", "drive-warning"},

		{"1260", "SAP 4, 0, 0; MVP ABS, 0, 9", "cannot-move"},
		{"1260", "SAP 4, 0, 0; MVP ABS, 0, 9; 20s; SAP 4, 0, 100", ""},
		{"1260", "SAP 4, 0, 0; ROR 0, 900", ""},
		{"1260", "SAP 4, 0, 0; MVP REL, 0, 0", ""},
		{"1260", "SAP 6, 0, 0;" + parked, "cannot-move"},
		{"3351", "SAP 167, 0, 0; ROR 0, 900", "cannot-move"},
		{"1630", "SAP 159, 0, 0; ROR 0, 900", ""}, // there 0 is block commutation
		{"1260", stuck + "GAP 5, 0 = 0", "cannot-move"},

		{"1260", "RFS START, 0;" + times(7, searches), "homing-failed"},
		{"1260", "RFS START, 0;" + searches + "RFS STOP, 0", ""},
		{"1260", "RFS START, 0;" + times(3, searches) + "RFS STOP, 0", "homing-failed"},
		{"1260", "RFS START, 0;" + times(20, searches) + "RFS STATUS, 0 = 0", ""},
		{"1260", homed + "RFS START, 0;" + times(2, searches) + "RFS STOP, 0", "homing-failed"},
		{"1260", "RFS START, 0; 200s; RFS STOP, 0", ""},

		{"1140", supply24 + "GIO 8, 1 = 170;" + supply24, "low-supply"},
		{"1140", supply24 + "GIO 8, 1 = 300; GIO 8, 1 = 215;" + supply24, ""},
		{"1140", "GIO 8, 1 = 44; 2s;" + supply24 + parked, ""},
		{"1140", "GIO 8, 1 = 44;" + stuck + supply24, "low-supply"},
		{"1617", "GAP 220, 0 = 50; GAP 156, 0 = 2", "low-supply"},

		{"1260", calibrated + backAt0 + "GAP 209, 0 = 90", "lost-steps"},
		{"1260", calibrated + backAt0 + "GAP 209, 0 = 9", ""},
		{"1260", calibrated + "SAP 209, 0, 83;" + backAt0 + "GAP 209, 0 = 4083", ""},
		{"1260", calibrated + backAt0 + "GAP 209, 0 = 90; MST 0; SAP 1, 0, 0", "lost-steps"},
		{"1260", calibrated + backAt0 + "GAP 209, 0 = -1500; MST 0; SAP 1, 0, 0", ""},
		{"1260", calibrated + backAt0 + "GAP 209, 0 = 90; MST 0; SAP 1, 0, -1037", "lost-steps"},

		{"1260", parked + "GAP 1, 0 = 0", "module-reset"},
		{"1260", "MVP REL, 0, 70; 1s; GAP 8, 0 = 1; GAP 1, 0 = 5000; 3s; GAP 1, 0 = 0", "module-reset"},
		{"1260", parked + "GAP 1, 0 = 0; 5s; GAP 1, 0 = 5000", ""},
		{"1260", parked + "SAP 1, 0, 0; GAP 1, 0 = 0", ""},
		{"1260", "GGP 132, 0 = 90000;" + parked + "GAP 1, 0 = 0; GGP 132, 0 = 92100", ""},
		{"3351", "GAP 1, 1 = 700;" + parked + "GAP 1, 0 = 0; GAP 1, 1 = 700", ""},

		{"1260", "RFS START, 0; 1s; RFS STATUS, 0 = 1; 300ms; MVP ABS, 0, 9", "unsafe-order"},
		{"1260", "RFS START, 0; 20s; MVP ABS, 0, 9", ""},
		{"1260", start + "GAP 1, 0 = 30000; SAP 1, 0, 0", "unsafe-order"},
		{"1260", parked + "SAP 1, 0, 0; 1s; GAP 1, 0 = 5000", "unsafe-order"},
		{"1140", "SAP 154, 0, 3;" + start + "GAP 1, 0 = 30000; SAP 154, 0, 4", "unsafe-order"},
		{"1140", "SAP 154, 0, 3;" + start + "GAP 1, 0 = 30000; SAP 154, 0, 3", ""},
		{"3351", "SAP 129, 0, 1; 1s; GAP 133, 0 = 0; MVP ABS, 0, 9", "unsafe-order"},
		{"3351", "SAP 129, 0, 1; GAP 133, 0 = 0; GAP 133, 0 = 1; MVP ABS, 0, 9", ""},
		{"TMCC160", "ROR 0, 900; START_DOWNLOAD_MODE 0", "unsafe-order"},

		{"1260", "SAP 6, 0, 100; SAP 7, 0, 100", "risky-setting"},
		{"1260", "GAP 6, 0 = 20; SAP 7, 0, 30; SAP 6, 0, 100; MVP ABS, 0, 9", ""},
		{"1260", "SAP 181, 0, 60000; ROR 0, 15000", "risky-setting"},
		{"1260", "SAP 181, 0, 10000; ROR 0, 15000", ""},
		{"113", "SGP 64, 0, 0", "risky-setting"},
		{"113", "SGP 64, 0, 228", ""},
		{"3351", "GGP 81, 0 = 3; SGP 81, 0, 0", "risky-setting"},
		{"3351", "GGP 81, 0 = 2; SGP 81, 0, 0", ""},
	} {
		list := diagnose(t, tmclsniff.Options{Modules: strings.Fields(c.model)}, Story(t, c.story))
		if got := codes(list, true); got != c.want {
			t.Errorf("%s: got %q, want %q, for %s", c.model, got, c.want, c.story)
		}
	}
}

func TestAFindingSaysWhereWhenAndWhetherItGuesses(t *testing.T) {
	story := "70s; GAP 1, 2 = 0; 73s; MVP ABS, 2, 90000;" + times(5, "1s; GAP 1, 2 = 41200;") + "GAP 10, 2 = 1"
	f := diagnose(t, tmclsniff.Options{Modules: []string{"3351"}}, Story(t, story))[0]
	Equal(t, "axis, seconds and guess", fmt.Sprintf("%d %.0f %t", *f.Axis, *f.Elapsed, f.Guessed), "2 73 false")
	Contains(t, f.Message, "Axis 2 of the TMCM-3351 at address 1 stopped at 41200, short of 90000, 74.0 s in, with its right limit switch active.")

	f = diagnose(t, tmclsniff.Options{}, Story(t, "MVP ABS, 0, 90000;"+times(5, "1s; GAP 1, 0 = 41200;")))[0]
	Equal(t, "with no model", f.Guessed, true)
	Contains(t, f.Message, "This assumes that axis parameter 1 is the actual position")
}

// A secondary address that was stored before the capture draws no reply, and so looks like no module's.
func TestAnAxisThatObeysASilentAddressIsNotStuck(t *testing.T) {
	const start = "GAP 1, 0 = 0; MVP ABS, 0, 90000; 1s; GAP 1, 0 = 20000;"
	const stuck = "silent-address move-stuck"
	stands := times(5, "1s; GAP 1, 0 = 41200;")
	for name, c := range map[string]struct{ story, want string }{
		"a stop":                          {start + "200: MST 0 ?;" + stands, ""},
		"another target":                  {start + "200: MVP ABS, 0, 41200 ?;" + stands, ""},
		"a target that it falls short of": {start + "200: MVP ABS, 0, 60000 ?;" + stands, stuck},
		"long before it stood":            {start + "200: MST 0 ?; 9s; GAP 1, 0 = 30000;" + stands, stuck},
		"before the move":                 {"200: MST 0 ?;" + start + stands, stuck},
		"once the axis stood":             {start + stands + "200: MST 0 ?;" + stands + stands, stuck},
		"for another motor":               {start + "200: MST 1 ?;" + stands, stuck},
		"to a module that is there":       {"200: GAP 1, 0 = 0;" + start + "200: MST 0 ?;" + stands, "move-stuck no-reply"},
		"with no secondary address":       {"GGP 87, 0 = 0;" + start + "200: MST 0 ?;" + stands, stuck},
		"with another secondary address":  {"GGP 87, 0 = 9;" + start + "200: MST 0 ?;" + stands, stuck},
	} {
		Equal(t, name, codes(diagnose(t, tmclsniff.Options{Modules: []string{"3351"}}, Story(t, c.story)), true), c.want)
	}
}

func TestAnAxisLeftShortIsNotCalledChecked(t *testing.T) {
	for story, says := range map[string]string{
		"GAP 1, 0 = 41200; GAP 0, 0 = 90000; GAP 10, 0 = 1":      "it was last read at 41200, with its right limit switch active; the capture began after the order",
		"GAP 1, 0 = 0; MVP ABS, 0, 90000; 1s; GAP 1, 0 = 41200;": "whether axis 0 got to its target of 90000 it was last read at 41200",
	} {
		a := analysis.New()
		Analyse(t, a, Story(t, story), "3351", nil)
		Contains(t, fmt.Sprint(a.Findings.Unchecked()), says)
	}
}

// TestAClockRaisesNothing plays a healthy host under clocks that mislead.
func TestAClockRaisesNothing(t *testing.T) {
	const start, period = 1_700_000_000.0, 0.3 // seconds
	for name, clock := range map[string]func(float64) float64{
		"whole seconds": math.Floor,
		"an hour back":  func(at float64) float64 { return at - 3600*math.Floor((at-start)/20) },
		"a second back": func(at float64) float64 { return at - math.Floor((at-start)/20) },
	} {
		var log strings.Builder
		exchange := func(at float64, opcode, typ, value, result int) {
			fmt.Fprintf(&log, "(%f) can0 001#%02X%02X00%08X\n", clock(at), opcode, typ, value)
			fmt.Fprintf(&log, "(%f) can0 002#0164%02X%08X\n", clock(at+0.001), opcode, result)
		}
		exchange(start, device.SGP, 82, 500, 500) // the heartbeat
		exchange(start, device.SAP, 4, 5, 5)
		exchange(start, device.MVP, device.Abs, 1000, 1000)
		for at := period; at < 50; at += period {
			exchange(start+at, device.GGP, device.TickTimer, 0, int(at*1000))
			exchange(start+at, device.GAP, 1, 0, int(at*5))
			exchange(start+at+0.002, device.GAP, 1, 0, int(at*5))
		}
		list := diagnose(t, tmclsniff.Options{Modules: []string{"1260"}}, Write(t, "clock.log", log.String()))
		Equal(t, name, codes(list, true), "")
	}
}
