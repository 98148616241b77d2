package script

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// stage is a part of a script. They are in the order that is safe to load.
type stage int

const (
	scaleStage stage = iota
	limitStage
	otherStage
	driverStage // the last that is loaded

	unsureStage
	calibrationStage
	coordinateStage
	portStage
	registerStage
	controlStage
	linkStage
	unknownStage
)

var stageTitles = [...]string{
	scaleStage:       "The motor and its units, on which the other values depend",
	limitStage:       "Limits",
	otherStage:       "Other settings",
	driverStage:      "The drivers, now that their limits are set",
	unsureStage:      "Not loaded, because the capture leaves a doubt. Check each one.",
	calibrationStage: "Not loaded: calibrations, which hold only for the old module and its motor",
	coordinateStage:  "Not loaded: coordinates, which hold only if the origin stays the same",
	portStage:        "Not loaded: ports, which switch whatever is wired to them",
	registerStage:    "Not loaded: registers, any of which may move a motor",
	controlStage:     "Not loaded, because the motor may turn as its regulator starts. Send these when the axis is free to move, and home it before you close a loop.",
	linkStage:        "Not loaded, because these may cut the link, start a program, or lock or erase the EEPROM. Send them by hand, and the address and bit rate last.",
	unknownStage:     "Not loaded, because the capture does not tell which value the machine works with",
}

func (s stage) isLoaded() bool { return s <= driverStage }

// The roles of the first stages, each in the order of loading.
var (
	scaleRoles = []role.Role{
		role.UnitMode, role.MotorType, role.FullSteps, role.Microsteps, role.PulseDivisor, role.RampDivisor, role.EncoderScale,
	}
	limitRoles = []role.Role{
		role.RunCurrent, role.StandbyCurrent, role.MaxVelocity, role.MaxAcceleration, role.MaxDeceleration,
		role.VirtualStopLeft, role.VirtualStopRight,
	}
	loadOrder = slices.Concat(scaleRoles, limitRoles)
)

// harmlessRoles are those of the module's own settings that a script loads.
// Any other may be an address or a bit rate that the catalog does not know as one.
var harmlessRoles = []role.Role{role.SerialHeartbeat, role.CANHeartbeat, role.HeartbeatMode, role.StoreCoordinates, role.Option}

// scriptLine is one setting in a script.
type scriptLine struct {
	setting *machine.Setting
	stage   stage
	code    []decode.Instruction // what sets and stores it, if a script can
	value   string               // for the comment, such as " = 100 mA"
	notes   []string

	evidence   evidence
	hadSeveral bool // values
}

// belongsInScript reports whether something is a setting, and not a module's state.
func belongsInScript(s *machine.Setting) bool {
	isWholeBank := s.Space == machine.Coordinate && s.Bank == tmcl.EEPROMMotor
	holdsFaults := s.Parameter != nil && s.Parameter.Faults|s.Parameter.Warnings != 0 // a write clears them
	switch {
	case role.ChangesByItself(s.Role()), isWholeBank, holdsFaults:
		return false
	case s.Written.Happened(), s.Stored().Happened():
		return true
	case !s.Read.Happened() || !s.Now().Known():
		return false
	}
	// It was only read, so it may be a measurement.
	p := s.Quantity()
	isWritable := p != nil && strings.Contains(p.Access, "W") && s.Axis != nil
	return isWritable || hasSureRole(s) && s.Space != machine.Port || s.Space == machine.Coordinate
}

func hasSureRole(s *machine.Setting) bool { return s.Role() != role.None && !s.RoleIsGuess() }

func isModulesOwn(s *machine.Setting) bool {
	return s.Space == machine.GlobalParameter && s.Bank == tmcl.ModuleSettings
}

// lineOf returns a setting's line, with the value that the machine worked with.
func (h *moduleHistory) lineOf(past *settingHistory) scriptLine {
	s := past.Setting
	l := scriptLine{setting: s, stage: stageOf(s)}
	if !l.stage.isLoaded() && l.stage != controlStage && l.stage != calibrationStage {
		return latestLine(l)
	}
	if len(past.values) == 0 {
		return scriptLine{setting: s, stage: unknownStage, notes: []string{whyUnknown(s)}}
	}
	c := h.choose(past)
	others := past.listValues(c.value)
	if c.value == nil {
		return scriptLine{setting: s, stage: unknownStage, notes: []string{c.doubt, "it was " + others}}
	}
	l.show(c.value.number, c.evidence == wasStored)
	l.evidence, l.hadSeveral = c.evidence, len(past.values) > 1
	if c.value == past.current {
		l.notes = sourceOf(s, s.Now())
	}
	if others != "" {
		l.notes = append(l.notes, "it was also "+others)
	}
	if l.stage.isLoaded() {
		l.withhold(riskOf(s, c.value.number))
	}
	l.withhold(c.doubt)
	return l
}

// latestLine completes a line that is never loaded, with the value at the end.
func latestLine(l scriptLine) scriptLine {
	s := l.setting
	now := s.Now()
	if s.Space == machine.Port {
		now = s.Written // a read may be of the input that has the same number
	}
	if !now.Known() {
		return scriptLine{setting: s, stage: unknownStage, notes: []string{whyUnknown(s)}}
	}
	l.show(now.Value, s.IsStored())
	l.notes = sourceOf(s, now)
	if now.Certainty < machine.Likely {
		l.notes = append(l.notes, s.Doubt())
	}
	return l
}

func (l *scriptLine) show(value int64, isStored bool) {
	l.code = codeOf(l.setting, value, isStored)
	if spelt := l.setting.Format(value); spelt != fmt.Sprint(value) || l.code == nil {
		l.value = " = " + spelt
	}
}

// withhold keeps a line from being loaded, if there is a reason.
func (l *scriptLine) withhold(reason string) {
	if reason == "" {
		return
	}
	l.notes = append(l.notes, reason)
	if l.stage.isLoaded() {
		l.stage = unsureStage
	}
}

// followScales loads a value only together with the settings of its unit, and after them.
func followScales(lines []scriptLine) {
	for i := range lines {
		l := &lines[i]
		if !l.stage.isLoaded() || l.setting.Axis == nil {
			continue
		}
		for _, number := range scalesOf(l.setting) {
			key := l.setting.Key
			key.Number = uint16(number)
			if at := slices.IndexFunc(lines, func(other scriptLine) bool { return other.setting.Key == key }); at >= 0 {
				l.follow(&lines[at])
			}
		}
	}
}

func (l *scriptLine) follow(scale *scriptLine) {
	switch {
	case !scale.stage.isLoaded():
		l.withhold("its unit depends on " + nameOf(scale.setting) + ", which is not loaded")
	case scale.hadSeveral && scale.evidence != l.evidence:
		l.withhold("it may have been meant for another " + nameOf(scale.setting))
	default:
		scale.stage = scaleStage
	}
}

// stageOf places a setting by what it is for.
func stageOf(s *machine.Setting) stage {
	switch has := s.Role(); {
	case s.Space == machine.Coordinate:
		return coordinateStage
	case s.Space == machine.Port:
		return portStage
	case s.Space == machine.Register:
		return registerStage
	case isModulesOwn(s) && (!hasSureRole(s) || !slices.Contains(harmlessRoles, has)):
		return linkStage
	case has == role.Calibration:
		return calibrationStage
	case role.StartsControl(has):
		return controlStage
	case has == role.DriverEnable:
		return driverStage
	case slices.Contains(scaleRoles, has):
		return scaleStage
	case slices.Contains(limitRoles, has):
		return limitStage
	}
	return otherStage
}

// compareInStage keeps each axis together.
func compareInStage(x, y *machine.Setting) int {
	return cmp.Or(
		cmp.Compare(x.Space, y.Space),
		cmp.Compare(x.Bank, y.Bank),
		cmp.Compare(slices.Index(loadOrder, x.Role()), slices.Index(loadOrder, y.Role())))
}

// riskOf says why a parameter may not be a setting that is safe to load, or returns "".
func riskOf(s *machine.Setting, value int64) string {
	const mostModes = 16 // of commutation, on any model
	mayStartControl := s.MayBe(role.StartsControl) && value < mostModes
	wasTakenForState := s.Guessed && role.Acts(s.Parameter.Role)
	isVariable := s.Space == machine.GlobalParameter && s.Bank == tmcl.UserVariables
	switch missed := rangeMissed(s, value); {
	case isVariable:
		return ""
	case missed != "":
		return "it is outside the range of " + missed
	case s.MayBe(func(has role.Role) bool { return has == role.Calibration }):
		return "on another model, it is a calibration of that one module"
	case s.MayBe(role.Acts), mayStartControl, wasTakenForState:
		return "on another model, it may move the motor or its origin"
	case s.Parameter == nil && s.Role() == role.None:
		return "what it does is unknown"
	case wasOnlyRead(s) && (!hasSureRole(s) || s.Module.Model == nil):
		return "it may be peculiar to that one module"
	}
	return ""
}

func wasOnlyRead(s *machine.Setting) bool { return !s.Written.Happened() && !s.Stored().Happened() }

// codeOf returns the instructions that give a setting a value, and store it if the host did.
func codeOf(s *machine.Setting, value int64, isStored bool) []decode.Instruction {
	set := decode.Instruction{Type: uint8(s.Number), Motor: s.Bank, Value: int32(value)}
	var store decode.Opcode
	switch s.Space {
	case machine.AxisParameter:
		set.Opcode, store = decode.SAP, decode.STAP
		set.Motor = tmcl.WideMotor(s.Number, s.Bank)
	case machine.GlobalParameter:
		set.Opcode, store = decode.SGP, decode.STGP
	case machine.Port:
		set.Opcode = decode.SIO
	case machine.Coordinate:
		set.Opcode = decode.SCO
	default:
		return nil // the language has no word for a register
	}
	if store == 0 || !isStored || s.StoresItself() {
		return []decode.Instruction{set}
	}
	return []decode.Instruction{set, {Opcode: store, Type: set.Type, Motor: set.Motor}}
}

// sourceOf says where the value that holds now comes from, unless that is a confirmed write.
func sourceOf(s *machine.Setting, now machine.Fact) (notes []string) {
	switch written := s.Written; {
	case now.Certainty == machine.Likely:
		notes = append(notes, fmt.Sprint("as stored before the restart at frame ", s.Module.Restart.Seen.Frame))
	case !written.Happened():
		notes = append(notes, "only read")
	case written.Known() && written.Value != now.Value:
		notes = append(notes, fmt.Sprint("the host last wrote ", written.Value))
	case s.Excused && now == written:
		notes = append(notes, "no reply was due, so it is unconfirmed")
	}
	if stored := s.Stored(); stored.Known() && !s.IsStored() && stored.Value == now.Value {
		notes = append(notes, "it may be stored too")
	}
	return notes
}

// whyUnknown says why a setting that was written or stored has no known value.
func whyUnknown(s *machine.Setting) string {
	switch written, restart := s.Written, &s.Module.Restart; {
	case !written.Happened():
		return "it was stored with a value from before the capture"
	case !written.Known():
		return fmt.Sprint("it was set to a value that frame ", written.Frame, " does not show")
	case restart.Undid(written.Moment):
		return fmt.Sprintf("it was %d before the restart at frame %d", written.Value, restart.Seen.Frame)
	default:
		return fmt.Sprintf("it was %d, and then restored from the EEPROM", written.Value)
	}
}
