package axis

import (
	"cmp"
	"math"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

const (
	// A move gets this long to start, whatever it shows: a ramp may wait before it turns.
	startTime = time.Second
	// An axis must stand at least this long to be stuck, and this long if its speed is unknown.
	briefStand = 400 * time.Millisecond
	longStand  = 3 * time.Second
	// It must also stand for as long as this many counts would take.
	fewCounts = 4
	// A stepper set to go this many counts a second never reads a speed of 0 on its way.
	briskSpeed = 50
	// No axis covers this many counts and stops, between two reads in a row.
	tooFarToFinish = 2000
	readsInARow    = 25 * time.Millisecond
)

// standstill is evidence that an axis stood where it should have been moving.
type standstill struct {
	since, until machine.Moment
	span         time.Duration // how long, while the host wanted it to move
	position     machine.Fact  // where, if that was read
	zeroSpeed    bool          // its speed read 0
}

func (s standstill) seen() bool { return s.since.Happened() }

// standstillOf returns the evidence that a move has come to a halt short of its end.
func standstillOf(move *machine.Move) (s standstill) {
	a := move.Axis
	start := move.Start.Moment
	if a.Position.After(start) && a.Position.After(a.StillSince) && a.StillSince.Happened() {
		s.since, s.until = machine.Later(a.StillSince, start), a.Position.Moment
	}
	if a.StoppedSince.After(start) && !hasMovedSinceStop(move) {
		s.addZeroSpeed(a.StoppedSince, a.Velocity.Moment)
	}
	// Only what the axis did before the host stopped it counts.
	stop := move.End.Moment
	if !s.seen() || stop.Happened() && !stop.After(s.since) {
		return standstill{}
	}
	s.span = s.until.At - s.since.At
	if stop.Happened() {
		s.span = min(s.span, stop.At-s.since.At)
	}
	s.span = max(0, s.span-a.Module.Bus.Tick())
	readWhileStanding := !s.since.After(a.Position.Moment) || s.since.At-a.Position.At <= readsInARow
	if a.Position.After(start) && readWhileStanding {
		s.position = a.Position
	}
	if !s.isShort(move) {
		return standstill{}
	}
	return s
}

// addZeroSpeed joins a span in which the speed read 0 to one in which the position
// stayed the same. If the axis may have moved between the two, the later counts.
func (s *standstill) addZeroSpeed(since, until machine.Moment) {
	switch {
	case !s.seen() || since.At-s.until.At > readsInARow:
		*s = standstill{since: since, until: until, zeroSpeed: true}
	case s.since.At-until.At <= readsInARow:
		s.until, s.zeroSpeed = machine.Later(s.until, until), true
		if s.since.After(since) {
			s.since = since
		}
	}
}

// hasMovedSinceStop reports whether the position may have changed since the
// speed read 0. The axis was then only turning round, or it creeps too slowly to show.
func hasMovedSinceStop(move *machine.Move) bool {
	a := move.Axis
	steppedLater := a.LastStep.At-a.Velocity.At > readsInARow && a.BeforeLastStep.After(move.Start.Moment)
	return a.BeforeLastStep.After(a.StoppedSince) || steppedLater
}

// isShort reports whether the axis is known to stand elsewhere than at the move's end.
func (s standstill) isShort(move *machine.Move) bool {
	a := move.Axis
	switch {
	case move.Kind == machine.Rotation:
		return !mayRunBlind(a, s)
	case move.Kind == machine.Homing:
		return false // a search pauses at its switches, and has a detector of its own
	case s.position.Known() && move.Target.Certainty >= machine.Likely:
		left := a.Distance(s.position.Value, move.Target.Value)
		if s.since.After(s.position.Moment) { // it may have arrived since that read
			return left > tooFarToFinish || s.flagSaysShort(move)
		}
		return left > move.NearZone()
	case s.position.Known() && move.Kind == machine.Relative && move.From.Known() && !move.Moved:
		return max(move.Asked.Value, -move.Asked.Value) > move.NearZone()
	}
	return s.flagSaysShort(move)
}

// mayRunBlind reports whether a servo may be turning in open loop, where nothing measures that.
func mayRunBlind(a *machine.Axis, s standstill) bool {
	if !a.IsServo() || a.Move.Moved {
		return false
	}
	commutation := cmp.Or(a.Setting(role.Commutation), a.Setting(role.CommutationType))
	if commutation == nil || !commutation.Now().Known() {
		return false
	}
	mode := commutation.Now().Value
	if p := commutation.Quantity(); p != nil {
		return role.PartsOf(p).Values[mode] == role.OpenLoop
	}
	return mode != 0 && !s.position.Known() // models differ in which modes those are
}

func (s standstill) flagSaysShort(move *machine.Move) bool {
	mayBeSettling := !move.Axis.IsStepper() && s.span < longStand
	return move.UnderWay.After(s.since) && !mayBeSettling
}

// isStuck reports whether a standstill has lasted too long for any creep or pause.
func (s standstill) isStuck(move *machine.Move) bool {
	a := move.Axis
	bus := a.Module.Bus
	mayBeStarting := s.since.At+s.span-move.Start.At < startTime+bus.Tick() && !headsOn(move)
	timesTell := bus.Timed() && (bus.Tick() == 0 || s.span > 0)
	if !s.seen() || mayBeStarting || !timesTell {
		return false
	}
	speed := s.leastSpeed(move)
	if speed == 0 {
		return s.span >= longStand
	}
	counts := float64(a.Hunt() + fewCounts)
	seconds := counts / speed
	if acceleration := a.Value(role.MaxAcceleration); acceleration.Value > 0 && !move.Moved {
		seconds = max(seconds, math.Sqrt(2*counts/(float64(acceleration.Value)*leastCountsPerUnit(a))))
	}
	readsZeroAtSpeed := s.zeroSpeed && a.IsStepper() && speed >= briskSpeed && seconds < startTime.Seconds()
	return readsZeroAtSpeed || s.span >= briefStand && s.span.Seconds() >= seconds
}

// isEvident reports whether a standstill counts, given that a cause for it is known.
func (s standstill) isEvident(move *machine.Move) bool {
	return s.seen() && (move.Moved || s.span >= briefStand || !move.Axis.Module.Bus.Timed())
}

// leastSpeed returns how fast the axis should be going at least, in counts a second, or 0.
func (s standstill) leastSpeed(move *machine.Move) float64 {
	a := move.Axis
	speed := setSpeed(move)
	if now := a.Velocity; now.After(s.since) && now.Value != 0 && !a.IsServo() {
		speed = now.Value // it says that it creeps
	}
	if speed == 0 && headsOn(move) {
		speed = move.Speed
	}
	if speed != 0 {
		return math.Abs(float64(speed)) * leastCountsPerUnit(a)
	}
	going := s.since.At - move.Start.At
	if move.Moved && move.From.Known() && s.position.Known() && going > 0 {
		const slowerNearTheEnd = 4
		return float64(a.Distance(s.position.Value, move.From.Value)) / going.Seconds() / slowerNearTheEnd
	}
	return 0
}

// headsOn reports whether the speed that was last read in a move was toward its
// end. A speed of 0 after that is no turning round.
func headsOn(move *machine.Move) bool {
	side, known := headingOf(move)
	return known && move.Speed != 0 && (side == right) == (move.Speed > 0)
}

// setSpeed returns the speed that a move was given, in the module's unit, or 0 if that is unknown.
func setSpeed(move *machine.Move) int64 {
	if move.Kind == machine.Rotation {
		return move.Asked.Value
	}
	return move.Axis.Value(role.MaxVelocity).Value
}

// leastCountsPerUnit returns how many counts a second one unit of speed is at least.
func leastCountsPerUnit(a *machine.Axis) float64 {
	const (
		hallCountsPerRPM = 0.1 // with one pole pair, six counts a turn
		mostDivisor      = 13
	)
	if a.IsServo() {
		return hallCountsPerRPM
	}
	if divisor := a.Value(role.PulseDivisor); divisor.Known() {
		return tmcl.SpeedUnit(tmcl.UsualClock, int(max(0, min(divisor.Value, mostDivisor))))
	}
	return 1 // a pps; the usual divisors give more
}
