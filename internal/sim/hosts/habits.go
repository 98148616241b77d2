package hosts

import (
	"time"

	"github.com/tmclsniff/tmclsniff/internal/sim/device"
)

// Host is the habits of a host program. They follow those of public programs, but none is a copy.
type Host struct {
	Name       string
	Drives     func(*device.Model) bool // nil for any model
	Identifies bool                     // it asks for the version first
	SetsUp     SetUp
	Orders     Order
	Homes      Homing
	Origin     Origin

	// It polls until any one of the readings in Until has said, Confirms more times, that the
	// move is over. With none, it lets the time pass that the move should take.
	Every    time.Duration
	Polls    []Reading
	Until    []Reading
	Confirms int
	// Patience is when it gives a move up, as a multiple of the time that it should take. 0 is never.
	Patience float64

	Before, After []Reading // each move
	AfterHoming   []Reading
	Monitors      bool // it polls every axis, even at rest

	StopsByROR      bool // with ROR 0, in place of MST
	AlwaysEndsRFS   bool // with RFS STOP, even when the search is over
	CopiesEncoder   bool // into the counter, before each move
	TakesUpBacklash bool // it goes beyond each target and comes back
	HasKnob         bool // someone turns the shaft by hand at rest
	ProbesOnRetry   bool // it asks for the version before it repeats a request
}

// SetUp says when a host writes the ramp.
type SetUp int

// The ways to set up.
const (
	Stored SetUp = iota // never, for the module has it
	Once
	EachMove
)

// Order says how a host sets an axis in motion.
type Order int

// The ways to order.
const (
	Absolute Order = iota
	Relative
	Targets // a stream of them, with no wait between
	Speeds  // a stream of them, and never a position
	Program // it starts a stored program, which moves the axis
)

// Homing says how a host finds its reference.
type Homing int

// The ways to home.
const (
	Never         Homing = iota
	ByStatus             // RFS, until RFS STATUS is 0
	BySpeed              // RFS, until the speed is 0
	AgainstSwitch        // ROL, until the limit switch stops it
	AgainstStop          // ROL, until it stalls
)

// Origin says how a host gives the counter a new value.
type Origin int

// The ways to set an origin.
const (
	AfterStop   Origin = iota // MST, then the position and the target
	TargetFirst               // the target and then the position, in position mode
	AtNoSpeed                 // the same, with the top speed at 0 meanwhile
)

const ms = time.Millisecond

func steppers(m *device.Model) bool   { return !m.Brushless() }
func hasEncoder(m *device.Model) bool { return m.Has(device.EncoderPosition) }
func reads(all ...Reading) []Reading  { return all }

// All lists the hosts.
var All = []Host{
	{
		Name: "demo", SetsUp: Once,
		Every: 200 * ms, Polls: reads(Position, Speed, Reached), Until: reads(Reached),
	},
	{
		Name: "flag-only", Drives: steppers, Identifies: true, SetsUp: Once, Homes: ByStatus,
		Every: 50 * ms, Polls: reads(Reached), Until: reads(Reached), After: reads(Position),
	},
	{
		Name: "microscope", Drives: steppers, Identifies: true, Homes: ByStatus,
		Every: 30 * ms, Polls: reads(Reached, StopReason), Until: reads(Reached), Patience: 2,
		Before: reads(Position), After: reads(Position, Encoder), AfterHoming: reads(Reference, Position),
		CopiesEncoder: true, ProbesOnRetry: true,
	},
	{
		Name: "beamline", Drives: steppers, SetsUp: EachMove, Homes: BySpeed, Monitors: true,
		Every: 100 * ms, Polls: reads(Position, Speed, RightSwitch, LeftSwitch), Until: reads(Speed),
	},
	{
		Name: "controller", Drives: steppers, SetsUp: Once, Homes: ByStatus, Origin: AtNoSpeed, Monitors: true,
		Every: 160 * ms, Polls: reads(Timer, Position, Speed, Reached, RightSwitch, LeftSwitch), Until: reads(Reached, Speed), Confirms: 1,
		TakesUpBacklash: true,
	},
	{
		Name: "robot", SetsUp: Once, Orders: Targets, Monitors: true, StopsByROR: true,
		Every: 100 * ms, Polls: reads(Supply, Flags, Speed, Position, Current),
	},
	{
		Name: "wheel", Drives: (*device.Model).Brushless, Orders: Speeds, Monitors: true,
		Every: 100 * ms, Polls: reads(Position, Speed, Current),
	},
	{
		Name: "program", Drives: hasEncoder, Orders: Program, HasKnob: true,
		Every: 100 * ms, Polls: reads(Running, Encoder), Until: reads(Running), Before: reads(Encoder),
	},
	{
		Name: "speed-only", Drives: steppers, Homes: ByStatus, AlwaysEndsRFS: true,
		Every: 10 * ms, Polls: reads(Speed), Until: reads(Speed), Confirms: 1,
	},
	{
		Name: "slow-poll", Drives: steppers, Homes: ByStatus,
		Every: 600 * ms, Polls: reads(Position, Reached, Speed), Until: reads(Reached, Speed),
		Before: reads(Position, Encoder), After: reads(Position, Encoder),
	},
	{
		Name: "device-server", Drives: steppers, SetsUp: Once, Homes: AgainstSwitch, Origin: TargetFirst,
		Every: 240 * ms, Polls: reads(Speed, Position), Until: reads(Speed), After: reads(Position, RightSwitch, LeftSwitch),
	},
	{
		Name: "relative", SetsUp: Once, Orders: Relative, Homes: AgainstStop, Patience: 3,
		Every: 100 * ms, Polls: reads(Position, Reached, RightSwitch, LeftSwitch), Until: reads(Reached),
	},
	{Name: "by-position", Every: 80 * ms, Polls: reads(Position), Until: reads(Position), Patience: 3},
	{Name: "by-event", Drives: steppers, SetsUp: Once, Every: 20 * ms, Until: reads(Event), Patience: 3, After: reads(Position)},
	{Name: "script", SetsUp: Once, Every: 100 * ms, After: reads(Position)},
	{Name: "script-reads-first", Every: 100 * ms, Before: reads(Position)},
	{Name: "blind-script", SetsUp: Once, Homes: AgainstStop, Every: 100 * ms},
}

// Fits reports whether the host can drive a model.
func (h Host) Fits(m *device.Model) bool { return h.Drives == nil || h.Drives(m) }
