package machine

import (
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/analysis/motion"
)

// MoveKind says how a move was ordered.
type MoveKind uint8

// The kinds of move. The first three are numbered like the types of MVP.
const (
	Absolute MoveKind = iota
	Relative
	ToCoordinate
	Rotation
	Homing
)

// String returns the kind as reports spell it.
func (k MoveKind) String() string {
	return [...]string{"absolute", "relative", "coordinate", "rotation", "homing"}[k]
}

// HasTarget reports whether such a move goes to a position.
func (k MoveKind) HasTarget() bool { return k <= ToCoordinate }

// Outcome says how a move ended.
type Outcome uint8

// The outcomes.
const (
	NotShown   Outcome = iota // the traffic does not show it
	Arrived                   // a reference search too, once it has run to its end
	Stopped                   // by the host
	Superseded                // by the next motion command
)

// Move is one move, rotation or reference search. An axis reuses its memory for
// the next move but one.
type Move struct {
	Axis    *Axis
	Kind    MoveKind
	Start   Stamp
	Address int // the module's, at the start
	Request decode.Instruction
	Unit    string // of Asked
	// Asked is the request's position, distance, coordinate or speed, with how
	// sure it is that the module took the request.
	Asked Fact

	From, Target Fact
	Reached      Fact   // the latest position that was read since the start
	Moved        bool   // the axis has been seen to move since then
	Heading      int    // 1 if it makes the position count up, -1 if down, or 0 if that is unknown
	UnderWay     Moment // the latest sign that it had not yet arrived

	End      Stamp // the frame that showed the end, or that cut the move short
	Outcome  Outcome
	HostKnew bool // the host cut it short, and had just seen that it was under way
	Aborted  bool // it is a reference search that was not let run to its end
	Refused  bool // a late reply says that it never began
	// Doubtful means that the order moves the axis only in a mode that it may not be in, and no read has shown that it did.
	Doubtful bool
	Ended    bool // nothing more will be learned of it

	Announced bool // the module told of its end, unasked

	Failure *Failure // or nil

	stopped       Moment // the host's order to stop
	lingersSince  Moment
	endedAt       time.Duration
	aliased       aliased
	onceConfirmed Certainty // that of Target, if a late reply comes
}

// Active reports whether the axis should still be carrying the move out.
func (m *Move) Active() bool { return m != nil && !m.Ended && !m.End.Happened() }

// Failed reports whether the findings hold something against the move.
func (m *Move) Failed() bool { return m.Failure != nil && m.Failure.Code != "" && !m.Failure.Precedes }

// FailedAt returns the frame that showed a failure, if there is one.
func (m *Move) FailedAt() Moment {
	if !m.Failed() {
		return Moment{}
	}
	return m.Failure.At
}

// IsUnderWay reports whether the traffic shows that the move cannot have ended by now.
func (m *Move) IsUnderWay() bool { return m.Active() && m.Axis.Motion.IsUnderWay(m.Axis.now()) }

// order returns the move as the envelope takes it.
func (m *Move) order() motion.Order {
	o := motion.Order{IsBinding: m.Asked.IsSure() && !m.Axis.Module.ActsAlone()}
	switch m.Kind {
	case Rotation:
		o.Goal, o.Speed = motion.Turn, float64(m.Asked.Value)
	case Homing:
		o.Goal = motion.Search
	default:
		o.Goal, o.Target = motion.Reach, float64(m.Target.Value)
		o.HasTarget, o.IsLikely, o.IsSure = m.Target.Known(), m.Target.Certainty >= Likely, m.Target.IsSure()
	}
	if m.Kind == Relative {
		o.Way = float64(m.Asked.Value)
	}
	return o
}

// WasCutShort reports whether the host ended a move that was going well, so that it ran until End.
func (m *Move) WasCutShort() bool {
	return !m.Failed() && (m.Outcome == Stopped || m.Outcome == Superseded)
}

// Open reports whether later reads may bear on the move: it is active, was stopped a moment ago, or only seems to have ended.
func (m *Move) Open() bool { return m != nil && !m.Ended }

// The host often stops an axis and only then reads where it is. A stopped move
// stays open for this long, so that those reads count.
const (
	lingerTime   = 2 * time.Second
	lingerFrames = 32 // in input with no times
)

// begin starts a move, and ends the one before.
func (a *Axis) begin(kind MoveKind, o order, asked Fact) *Move {
	from := a.startingPoint()
	a.supersede(o.certainty)
	move := a.spareMove()
	*move = Move{
		Axis:    a,
		Kind:    kind,
		Address: a.Module.Address,
		Start:   a.Module.Bus.Now,
		Request: o.Instruction,
		Unit:    o.Unit,
		Asked:   asked,
		From:    from,
	}
	a.Move = move
	a.unlatch()
	return move
}

// start hands a move that has been filled in to the envelope.
func (a *Axis) start(move *Move) {
	a.tune()
	a.Motion.Obey(move.order(), a.now())
	move.Heading = a.Motion.Heading()
	a.emit(MoveBegan, move)
}

// startingPoint returns where the axis is as a move begins.
func (a *Axis) startingPoint() Fact {
	justRead := a.Module.Bus.Clock.Together(a.Position.Moment, a.now()) && !a.Ordered.After(a.Position.Moment)
	readWhileIdle := a.Position.After(a.Ordered) && !a.Move.Open()
	switch {
	case a.Resting() && !a.Module.ActsAlone(), justRead:
		return a.Position
	case readWhileIdle, a.Move == nil, a.standsStill():
		return a.Position.atMost(Likely) // unless it was still under way
	}
	return Fact{}
}

// standsStill reports whether the axis stood when its position was last read.
func (a *Axis) standsStill() bool { return a.Position.Known() && a.Motion.StandsAtPosition() }

// cutShort notes that the host ends an active move, with an outcome if that surely came before the move's own end.
func (a *Axis) cutShort(c Certainty, outcome Outcome) {
	move := a.Move
	if c == Sure && move.IsUnderWay() {
		move.Outcome, move.Aborted = outcome, move.Kind == Homing
	}
	move.End, move.HostKnew = a.Module.Bus.Now, move.UnderWay.Happened() && a.Motion.CannotHaveLookedAgain(a.now())
}

// supersede ends the latest move because another motion command has come.
func (a *Axis) supersede(c Certainty) {
	if a.Move.Active() {
		a.cutShort(c, Superseded)
	}
	a.endMove()
}

// stop takes an order to stop. The move stays open for the host's last reads.
func (a *Axis) stop(c Certainty) {
	move := a.Move
	if move.Active() {
		a.cutShort(c, Stopped)
		a.emit(StopOrdered, move)
	} else {
		a.emit(StopOrdered, nil)
	}
	a.Motion.Stop(c == Sure && !a.Module.ActsAlone(), a.now())
	switch {
	case !move.Open() || move.stopped.Happened():
	case move.Kind == Homing:
		a.endMove()
	default:
		move.stopped = a.now()
		a.linger()
	}
}

// linger gives the latest move a while for the host's last reads, and then ends it.
func (a *Axis) linger() {
	a.stopLingering()
	a.Move.lingersSince = a.now()
	a.Module.Bus.lingering = append(a.Module.Bus.lingering, a)
}

func (a *Axis) stopLingering() {
	if b := a.Module.Bus; len(b.lingering) > 0 {
		b.lingering = slices.DeleteFunc(b.lingering, func(other *Axis) bool { return other == a })
	}
}

// endLingering ends the moves whose time is up.
func (b *Bus) endLingering() {
	for i := 0; i < len(b.lingering); {
		a := b.lingering[i]
		since := a.Move.lingersSince
		if b.Now.At-since.At > lingerTime || !b.Timed() && b.Now.Frame-since.Frame > lingerFrames {
			a.endMove() // which takes it off the list
		} else {
			i++
		}
	}
}

// endMove ends the latest move, of which no more can be learned.
func (a *Axis) endMove() {
	move := a.Move
	if !move.Open() {
		return
	}
	move.Ended, move.endedAt = true, a.now().At
	if move.Outcome == Arrived {
		a.arrived(move)
	}
	a.stopLingering()
	a.emit(MoveEnded, move)
	if move.Kind == Homing {
		a.emit(HomingEnded, move)
	}
}

// confirm takes a late reply that accepts the motion command at a frame.
func (a *Axis) confirm(frame int64) {
	if a.Ordered.Frame != frame {
		return
	}
	if a.TargetSpeed.Frame == frame && a.TargetSpeed.Known() {
		a.TargetSpeed.Certainty = Sure
	}
	move := a.Move
	if !move.Open() || move.Start.Frame != frame {
		return
	}
	if move.Asked.Known() {
		move.Asked.Certainty = Sure
	}
	if move.Kind.HasTarget() {
		move.Target.Certainty = move.onceConfirmed
		a.Target = move.Target
	}
	a.Motion.Revise(move.order())
}

// takeBack takes a late reply that refuses the motion command at a frame.
func (a *Axis) takeBack(frame int64, was orders) {
	if a.Ordered.Frame != frame {
		return
	}
	a.orders = was
	a.Motion.Stop(false, a.now())
	if move := a.Move; move.Open() && move.Start.Frame == frame {
		move.Refused, move.Aborted = true, move.Kind == Homing
		a.endMove()
	}
}
