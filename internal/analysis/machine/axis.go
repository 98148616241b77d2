package machine

import (
	"math"
	"slices"

	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/motion"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// Mode says what an axis was last told to follow.
type Mode uint8

// The modes.
const (
	UnknownMode Mode = iota
	PositionMode
	VelocityMode // a stop too: it is a rotation at 0
	TorqueMode
	HomingMode
)

// Axis is what is known of one motor.
type Axis struct {
	Module *Module
	Serial Serial
	Number int
	orders
	Homed Fact  // 1 once a reference search has run to its end
	Move  *Move // the latest, which may have ended; nil before the first

	Position Fact // as last read, set or reached
	Velocity Fact // as last read
	Encoder  Fact // as last read
	Motion   motion.Axis
	// WroteCopy means that the latest write of the position only copied the encoder into it.
	WroteCopy bool

	faults   []*Setting
	counter  *Setting // the one that Position was read from
	proved   bool     // the position has been seen to follow a move
	moves    [2]Move
	settings bank
}

// orders is what the host has told an axis to do.
type orders struct {
	Mode    Mode
	Ordered Moment // the latest motion command
	// Target is the latest target position. While it is Unknown, its Value
	// still sums the relative moves.
	Target      Fact
	TargetSpeed Fact // in velocity mode; to the left below 0
}

// Axis returns an axis, or nil if the traffic has not shown it.
func (m *Module) Axis(number int) *Axis {
	if uint(number) >= uint(len(m.byNumber)) {
		return nil
	}
	return m.byNumber[number]
}

// Axes returns the axes that the traffic has shown, in order.
func (m *Module) Axes() []*Axis { return m.axes }

// axis returns an axis, which is new at first, or nil if there is no room.
func (m *Module) axis(number int) *Axis {
	if a := m.Axis(number); a != nil {
		return a
	}
	const pointerSize = 8
	growth := max(0, number+1-len(m.byNumber))
	if !m.Bus.machine.Budget.Take(axisCost + growth*pointerSize) {
		return nil
	}
	a := &Axis{Module: m, Serial: next(&m.Bus.machine.serial.axes), Number: number}
	m.byNumber = append(m.byNumber, make([]*Axis, growth)...)
	m.byNumber[number] = a
	m.axes = append(m.axes, a)
	slices.SortFunc(m.axes, func(x, y *Axis) int { return x.Number - y.Number })
	m.Bus.axes = append(m.Bus.axes, a)
	a.Motion.Init(&m.Bus.Clock)
	a.tune()
	return a
}

// Setting returns the axis's setting that has a role, or nil if the traffic has not shown it.
func (a *Axis) Setting(r role.Role) *Setting { return a.Module.withRole(r, a.Number) }

// Value returns what holds now for a role.
func (a *Axis) Value(r role.Role) Fact { return valueOf(a.Setting(r)) }

// Faults returns the sets of flags that have reported a fault since the latest
// move began or the origin was set. Each has those flags in Latched.
func (a *Axis) Faults() []*Setting { return a.faults }

func (a *Axis) unlatch() {
	for _, s := range a.faults {
		s.Latched = Fact{}
	}
	a.faults = a.faults[:0]
}

// Previous returns the move before the latest, or nil.
func (a *Axis) Previous() *Move {
	previous := a.spareMove()
	if previous.Axis == nil {
		return nil
	}
	return previous
}

func (a *Axis) spareMove() *Move {
	if a.Move == &a.moves[0] {
		return &a.moves[1]
	}
	return &a.moves[0]
}

// IsServo reports whether a control loop holds the position, so that it hunts a little.
func (a *Axis) IsServo() bool { return a.Module.Roles.Servo && !a.Module.Roles.Stepper }

// IsStepper reports whether the position is an exact count of steps. If the
// model is unknown, an axis may be neither.
func (a *Axis) IsStepper() bool { return a.Module.Roles.Stepper && !a.Module.Roles.Servo }

// PositionIsGuess reports whether it is only the likeliest reading that the
// parameter behind Position is the actual position.
func (a *Axis) PositionIsGuess() bool {
	s := a.Setting(role.ActualPosition)
	return s != nil && s.RoleIsGuess() && !a.proved
}

// parameter returns the known model's parameter for a role, or nil.
func (a *Axis) parameter(r role.Role) *dissect.Parameter {
	place, found := a.Module.Roles.Find(r)
	if !found || a.Module.Model == nil {
		return nil
	}
	return a.Module.Model.Parameter(dissect.Space(place.Space), int(place.Bank), int(place.Number))
}

// Unit returns the unit of the axis's positions, or "".
func (a *Axis) Unit() string {
	if p := a.parameter(role.TargetPosition); p != nil {
		return p.Unit
	}
	return ""
}

// narrowBits is the width of the position on the oldest modules. Others have 32 bits.
const narrowBits = 24

func (a *Axis) hasNarrowCounter() bool {
	p := a.parameter(role.ActualPosition)
	return p != nil && p.Ranged && p.Max-p.Min+1 == 1<<narrowBits
}

// LongestMove returns the furthest that a move can go before it runs the other
// way, which is then shorter. A counter that is only inferred to be narrow may be wide.
func (a *Axis) LongestMove() int64 {
	if a.hasNarrowCounter() && !slices.Contains(a.parameter(role.ActualPosition).Inferred, "range") {
		return 1<<(narrowBits-1) - 1
	}
	return math.MaxInt32
}

// Wrap returns a position or a distance as the module's counter holds it.
func (a *Axis) Wrap(counts int64) int64 {
	narrow := counts << (64 - narrowBits) >> (64 - narrowBits)
	if narrow == counts || a.hasNarrowCounter() {
		return narrow
	}
	return int64(int32(counts))
}

// Distance returns how far apart two positions are, the short way round.
func (a *Axis) Distance(x, y int64) int64 {
	d := a.Wrap(x - y)
	return max(d, -d)
}

// Envelope returns all that the axis can be doing now.
func (a *Axis) Envelope() motion.Envelope { return a.Motion.Envelope(a.now()) }

// Resting reports whether the axis stands at Position, and was not told to leave.
func (a *Axis) Resting() bool { return a.Motion.RestsAtKnownPlace() && a.Position.Known() }

// restingPosition returns where the axis is now, which is sure only at rest.
func (a *Axis) restingPosition() Fact {
	switch {
	case a.Resting() && !a.Module.ActsAlone():
		return a.Position
	case !a.Resting() && a.Ordered.After(a.Position.Moment):
		return Fact{}
	}
	return a.Position.atMost(Assumed)
}

func (a *Axis) now() Moment { return a.Module.Bus.Now.Moment }

func (a *Axis) emit(kind EventKind, move *Move) {
	a.Module.emit(Event{Kind: kind, Axis: a, Move: move})
}

// loseTrack gives up what an order that was not heard may have changed.
func (a *Axis) loseTrack() {
	a.endMove()
	a.orders = orders{Ordered: a.Ordered}
	a.Homed = a.Homed.atMost(Assumed)
	a.forgetPosition()
	a.tune()
}

func (a *Axis) forgetPosition() {
	a.Position, a.Velocity, a.Encoder = Fact{}, Fact{}, Fact{}
	a.Motion.LoseTrack()
}

// restarted puts the axis as it is after power-up, but for what the host has done since.
func (a *Axis) restarted() {
	m := a.Module
	if m.Restart.Undid(a.Homed.Moment) {
		a.Homed = m.fact(0, Sure)
	}
	a.Motion.Retune(a.now()) // its settings are those that were stored
	if !m.Restart.Undid(a.Ordered) {
		return
	}
	a.endMove()
	a.forgetPosition()
	a.unlatch()
	// The counter starts at 0, unless an absolute encoder or a program says otherwise.
	a.orders = orders{Ordered: a.Ordered, Target: m.fact(0, Assumed)}
}
