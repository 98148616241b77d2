package device

import (
	"math"
	"time"
)

// Nowhere is the place of a switch or a stop that is not there. On the left it is -Nowhere.
var Nowhere = math.Inf(1)

// Axis is a motor and the machine around it.
//
// Places are positions of the shaft, in counts from where it stood at first. They
// do not move when the counter is set, nor when the microstep resolution changes.
type Axis struct {
	// A limit switch is closed at its place and beyond.
	LeftSwitch, RightSwitch float64
	// The home switch is closed over HomeWidth, around its place.
	HomeSwitch, HomeWidth float64
	SwitchesBroken        bool // none ever closes

	HardStopLeft, HardStopRight float64
	Jammed                      bool    // the shaft is held wherever it is
	Slip                        float64 // the share of its steps that a stepper loses, 0 to 1
	Load                        float64 // the share of its torque that free running takes, 0 to 1
	EncoderScale                float64 // encoder counts for each count of the shaft

	Warm     bool // the driver warns of heat
	Hot      bool // the driver is off; a stepper's counter goes on
	Shorted  bool // the same, for a short to ground
	OpenLoad bool // a stepper's cable is off, and its counter goes on

	Flaws

	module                *Module
	model                 *Model
	motor                 int
	settings, coordinates memory

	shaft         float64
	position      float64 // the counter, with the fraction of a step
	speed         float64 // of the counter, in counts per second
	encoderOffset float64
	play          float64 // how far the load, which bears the encoder, is ahead of the shaft
	lost          float64 // the counts that the shaft has not followed
	heading       float64 // the direction in which it last went
	motion        *Motion
	drive
}

// drive is what an axis was told and has yet to tell, all of which a restart clears.
type drive struct {
	mode        mode
	target      int
	targetSpeed int     // in the model's unit
	pace        float64 // the share of its ramp settings that this move uses
	homing      homing
	// pushing is the direction in which a brushless motor strains against a block, or 0.
	pushing      float64
	stopReason   int
	loopClosedAt time.Duration
	// swinging is the direction in which a servo came to its target, or 0 until it has.
	swinging float64

	eventWanted, eventRepeats, eventOwed bool
}

type mode int

const (
	positioning mode = iota
	rotating
	searching
)

// What MVP REL counts from.
const (
	fromTarget = iota
	fromPosition
	fromEncoder
)

func newAxis(m *Module, motor int) *Axis {
	return &Axis{
		LeftSwitch: -Nowhere, RightSwitch: Nowhere, HomeSwitch: Nowhere, HomeWidth: 400,
		HardStopLeft: -Nowhere, HardStopRight: Nowhere,
		Load: 0.3, EncoderScale: 1,
		module: m, model: m.Model, motor: motor,
	}
}

func (a *Axis) powerUp() {
	a.settings.ram = a.settings.eeprom
	a.coordinates.ram = values{}
	if a.module.storesCoordinates() {
		a.coordinates.ram = a.coordinates.eeprom
	}
	a.drive = drive{pace: 1}
	a.holdUp()
	a.newMotion()
	if a.model.brushless {
		a.mode = rotating
	}
	a.speed = 0
	a.setPosition(0)
	a.setEncoder(0)
}

// Position returns the position counter.
func (a *Axis) Position() int { return a.model.count(a.position + a.swing().way) }

// Target returns the target position.
func (a *Axis) Target() int { return a.target }

// Shaft returns where the shaft really is.
func (a *Axis) Shaft() float64 { return math.Round(a.shaft) }

// Speed returns the counter's speed in counts per second, whatever the model's unit.
func (a *Axis) Speed() float64 { return a.speed + a.swing().speed }

// Encoder returns the encoder's counter.
func (a *Axis) Encoder() int { return a.model.count(a.encoder()) }

// Homing reports whether a reference search is under way.
func (a *Axis) Homing() bool { return a.mode == searching }

// Setting returns a setting as it is in RAM.
func (a *Axis) Setting(number int) int { return a.settings.ram[number] }

// StoredSetting returns a setting as it is in the EEPROM.
func (a *Axis) StoredSetting(number int) int { return a.settings.eeprom[number] }

// get returns the setting in a role, or 0 if the model has none.
func (a *Axis) get(role Role) int {
	if p := a.model.byRole[role]; p != nil {
		return a.settings.ram[p.number]
	}
	return 0
}

// turnedOff reports whether the model has a setting in this role, and it is 0.
func (a *Axis) turnedOff(role Role) bool { return a.model.Has(role) && a.get(role) == 0 }

func (a *Axis) encoder() float64 { return (a.shaft+a.play)*a.EncoderScale + a.encoderOffset }

func (a *Axis) setEncoder(count int) {
	a.encoderOffset = float64(count) - math.Round((a.shaft+a.play)*a.EncoderScale)
}

// setPosition keeps the fraction of a step, so that counter and shaft stay in step.
func (a *Axis) setPosition(count int) { a.position += float64(count) - math.Round(a.position) }

// remaining returns the way to the target. It is the shorter one round the counter's range.
func (a *Axis) remaining() float64 { return a.model.wrap(float64(a.target) - a.position) }

// begin ends whatever the axis was told before.
func (a *Axis) begin(mode mode) {
	a.endSwing()
	a.newMotion()
	a.mode = mode
	a.pace = 1
	a.eventOwed = false
}

func (a *Axis) rotate(speed int) {
	a.begin(rotating)
	a.targetSpeed = speed
}

func (a *Axis) rotateCommand(speed int) (status int) {
	status = a.model.byRole[TargetSpeed].refusal(speed)
	if status == OK {
		a.rotate(speed)
		a.stopReason = 0
	}
	return status
}

func (a *Axis) moveTo(target int) {
	a.begin(positioning)
	a.target = a.model.count(float64(target))
	a.stopReason = 0
	a.eventOwed = a.eventWanted
	a.eventWanted = a.eventWanted && a.eventRepeats
}

func (a *Axis) moveCommand(typ, value int) (status int) {
	switch typ {
	case Abs:
		status = a.model.byRole[TargetPosition].refusal(value)
		if status == OK {
			a.moveTo(value)
		}
		return status
	case Rel:
		a.moveTo(a.Origin() + value)
		return OK
	}
	return WrongType
}

// Origin returns the position that MVP REL counts from.
func (a *Axis) Origin() int {
	switch {
	case a.model.Has(relativeTo) && a.get(relativeTo) == fromTarget:
		return a.target
	case a.get(relativeTo) == fromEncoder:
		return a.Encoder()
	}
	return a.Position()
}

// Store keeps the present settings over a restart, even on a model that has no STAP.
func (a *Axis) Store() { a.settings.eeprom = a.settings.ram }
