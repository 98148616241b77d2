package script_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/report/script"
	"github.com/tmclsniff/tmclsniff/internal/sim"
	"github.com/tmclsniff/tmclsniff/internal/sim/device"
	. "github.com/tmclsniff/tmclsniff/internal/testkit"
)

func tmcOf(t *testing.T, input string, modules ...string) string {
	t.Helper()
	stages := analysis.New()
	settings := script.New(stages.Machine)
	Collect(t, stages, settings, input, modules...)
	out, err := settings.Text()
	Check(t, err)
	return out
}

// assemble returns the instructions of a script that are not commented out.
func assemble(t *testing.T, source string) (program []decode.Instruction) {
	t.Helper()
	for line := range strings.Lines(source) {
		code, _, _ := strings.Cut(line, "//")
		if code = strings.TrimSpace(code); code != "" {
			instruction, err := decode.ParseInstruction(code)
			Check(t, err)
			program = append(program, instruction)
		}
	}
	return program
}

func TestWhatAScriptLoads(t *testing.T) {
	for _, c := range []struct{ what, model, requests, loads, says string }{
		{"a refused value", "1140", "SAP 6, 0, 20; SAP 6, 0, 999 = 4 0", "SAP 6, 0, 20", "max current"},
		{
			"the order", "1140", "SAP 167, 0, 5; SAP 214, 0, 9; SAP 4, 0, 99; SAP 154, 0, 3; SAP 6, 0, 20; SAP 140, 0, 4",
			"SAP 140, 0, 4; SAP 154, 0, 3; SAP 6, 0, 20; SAP 4, 0, 99; SAP 214, 0, 9; SAP 167, 0, 5", "only what the capture showed",
		},
		{"the unit mode", "1260", "SAP 140, 0, 4; SAP 255, 0, 0; SAP 4, 0, 99", "SAP 255, 0, 0; SAP 140, 0, 4; SAP 4, 0, 99", ""},
		{"motion", "1140", "SAP 7, 0, 1; SAP 1, 0, 5; SAP 0, 0, 9; SAP 2, 0, 5; SAP 138, 0, 2; SAP 209, 0, 1; SAP 216, 0, 1", "SAP 7, 0, 1", "target position"},
		{
			"a servo", "1617", "SAP 15, 0, 3; SAP 11, 0, 900; SAP 14, 0, 3; SAP 30, 0, 9; SAP 32, 0, 9; SAP 153, 0, 9",
			"SAP 14, 0, 3; SAP 11, 0, 900", "// SAP 15, 0, 3",
		},
		{"the link", "3351", "SGP 65, 0, 7; SGP 69, 0, 8; SGP 70, 0, 9; SGP 76, 0, 2; SGP 68, 0, 500; SGP 66, 0, 3", "SGP 68, 0, 500", "// SGP 66, 0, 3"},
		{"a store", "1140", "SAP 6, 0, 20; STAP 6, 0; SGP 3, 2, -7; STGP 3, 2", "SAP 6, 0, 20; STAP 6, 0; SGP 3, 2, -7; STGP 3, 2", ""},
		{"a write after a store", "1140", "SAP 6, 0, 20; STAP 6, 0; SAP 6, 0, 30", "SAP 6, 0, 20; STAP 6, 0", "it was also 30"},
		{"a restore", "1140", "SAP 6, 0, 20; STAP 6, 0; SAP 6, 0, 30; RSAP 6, 0; SAP 7, 0, 1; RSAP 7, 0", "SAP 6, 0, 20; STAP 6, 0", "restored from the EEPROM"},
		{"a restart", "1140", "SAP 6, 0, 20; STAP 6, 0; SAP 7, 0, 1; SOFTWARE_RESET 1234", "SAP 6, 0, 20; STAP 6, 0", "it was 1 before the restart"},
		{"a factory reset", "1140", "SAP 6, 0, 20; STAP 6, 0; RESTORE_FACTORY_SETTINGS 1234 unanswered", "", "factory settings were restored"},
		{"no reply", "1140", "SAP 7, 0, 1; SAP 6, 0, 20 unanswered; GAP 1, 0", "SAP 7, 0, 1", "no reply confirmed frame 3"},
		{"a program", "1140", "SAP 7, 0, 1; OP132 0, 0, 0; SAP 6, 0, 20 = 101 0; OP133 0, 0, 0", "SAP 7, 0, 1", "downloaded a program"},
		{"a running program", "1140", "SAP 7, 0, 1; OP129 0, 0, 0", "", "a running program may change it"},
		{"reads", "1140", "GAP 6, 0 = 100 77; GAP 206, 0 = 100 5; SAP 4, 0, 9; GAP 4, 0 = 100 8; MVP ABS, 0, 5; GAP 8, 0 = 100 1", "SAP 6, 0, 77; SAP 4, 0, 8", "the host last wrote 9"},
		{"ports and coordinates", "3351", "SIO 0, 2, 1; SCO 1, 0, 500", "", "// SCO 1, 0, 500"},
		{"a register", "TMC5160-EVAL", "WRITE_MC 45, 0, 500; WRITE_MC 16, 0, 5", "", "IHOLD_IRUN"},
		{"an unknown model", "", "SAP 140, 0, 4; SAP 0, 0, 5; SAP 2, 0, 5; SGP 65, 0, 7", "SAP 140, 0, 4", "--module"},
		{"a speed that is no commutation mode", "", "SAP 4, 0, 51200; SAP 5, 0, 900", "SAP 4, 0, 51200; SAP 5, 0, 900", ""},
		{"an unknown servo", "", "SAP 40, 0, 5; SAP 30, 0, 5; SAP 50, 0, 5", "", ""},
		{"a wide number", "TMC9660", "SAP 35, 16, 1; SAP 44, 16, 1", "SAP 35, 16, 1", "gdrv error flags"},
	} {
		t.Run(c.what, func(t *testing.T) {
			source := tmcOf(t, Accepted(t, c.requests), strings.Fields(c.model)...)
			Equal(t, source, loadsOf(t, source), strings.TrimPrefix(c.loads+"; STOP", "; "))
			Contains(t, source, c.says)
		})
	}
}

func TestAScriptLoadsNothingFromBeforeAGap(t *testing.T) {
	rig := sim.NewRig(sim.Serial)
	rig.Add(1, device.TMCM1260)
	rig.Identify(1)
	rig.Set(1, device.RunCurrent, 0, 50)
	rig.Gap(func() { rig.Set(1, device.RunCurrent, 0, 60) })
	rig.Set(1, device.StandbyCurrent, 0, 9)
	source := tmcOf(t, Pcapng(t, rig.Frames(), false))
	Equal(t, source, fmt.Sprint(assemble(t, source)), "[SAP 7, 0, 9 STOP]")
	Contains(t, source, "// SAP 6, 0, 50", "in the gap at frame 5")
}

// The script is run as a program on a new module, which must then read as the old one does.
func TestAScriptGivesASimulatedModuleTheSameSettings(t *testing.T) {
	models := []*device.Model{
		device.TMCM3351, device.TMCM1260, device.TMCM1140, device.TMCM6110, device.TMCM113, device.TMCC160, device.TMCM1617,
	}
	for _, model := range models {
		t.Run(model.Name, func(t *testing.T) {
			old := sim.NewRig(sim.Serial)
			old.Add(1, model)
			old.Identify(1)
			written := tuneEverything(old, model)
			for motor := range model.Motors {
				old.Do(1, device.RFS, device.Start, motor, 0)
				old.Do(1, device.RFS, device.Stop, motor, 0)
				for target := range 40 { // which outnumber those that the tuning began
					old.Do(1, device.MVP, device.Abs, motor, target)
				}
			}
			old.Do(1, device.SGP, device.SerialAddress, 0, 9)
			source := tmcOf(t, Pcapng(t, old.Frames(), false))

			replacement := sim.NewRig(sim.Serial)
			module := replacement.Add(1, model)
			var program []device.Request
			for _, in := range assemble(t, source) {
				program = append(program, device.Request{Opcode: int(in.Opcode), Type: int(in.Type), Motor: int(in.Motor), Value: int(in.Value)})
			}
			replacement.Download(1, program...)
			replacement.Do(1, device.RunProgram, device.FromAddress, 0, 0)
			replacement.Sleep(replacement.Patience)

			Equal(t, "address", module.Global(device.SerialAddress), 1)
			for _, axis := range module.Axes {
				Equal(t, "shaft and counter", [2]int{int(axis.Shaft()), axis.Position()}, [2]int{})
			}
			same := 0
			for place, value := range written {
				isSame := replacement.Do(1, device.GAP, place.number, place.motor, 0).Value == value
				if isSame {
					same++
				} else if !strings.Contains(source, fmt.Sprintf("// SAP %d, %d, %d ", place.number, place.motor, value)) {
					t.Errorf("parameter %d of motor %d is not %d after\n%s", place.number, place.motor, value, source)
				}
			}
			// The simulator checks few ranges.
			if inRange := len(written) - strings.Count(source, "outside the range"); same*10 < inRange*8 {
				t.Errorf("only %d of %d settings were loaded by\n%s", same, len(written), source)
			}
			t.Logf("%d of %d", same, len(written))
		})
	}
}

type place struct{ number, motor int }

// tuneEverything sets targets and positions, and gives every other axis
// parameter that takes one a new value. It returns those values.
func tuneEverything(rig *sim.Rig, model *device.Model) map[place]int {
	isState := map[int]bool{}
	for _, state := range []device.Role{device.TargetPosition, device.ActualPosition, device.TargetSpeed, device.EncoderPosition} {
		if model.Has(state) {
			isState[model.Number(state)] = true
		}
	}
	const rampMode = 138
	isState[rampMode] = true
	written := map[place]int{}
	for motor := range model.Motors {
		for number := range 256 {
			before := rig.Do(1, device.GAP, number, motor, 0)
			if before.Status != device.OK {
				continue
			}
			for _, value := range []int{before.Value - 1, before.Value + 1, before.Value + 2 + motor} {
				if rig.Do(1, device.SAP, number, motor, value).Status == device.OK && !isState[number] {
					written[place{number, motor}] = value
				}
			}
		}
	}
	return written
}

// A script knows by its role alone that a parameter moves a motor.
func TestEveryTargetInTheCatalogHasARole(t *testing.T) {
	moves := regexp.MustCompile(`\btarget( (position|velocity|speed|torque|flux|current|pwm|angle))?$|^(actual|encoder) position$|^commutation mode$`)
	catalog := new(dissect.Catalog)
	for _, name := range catalog.Names() {
		model, err := catalog.Model(name)
		Check(t, err)
		for _, p := range model.Parameters() {
			if p.Space == dissect.Axis && p.Access != "R" && p.Role == role.None && moves.MatchString(p.Name) {
				t.Errorf("%s: parameter %d (%s) has no role", name, p.Number, p.Name)
			}
		}
	}
}
