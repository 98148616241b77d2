package machine

import (
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/decode"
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
	Speed        int64  // the latest that was read in motion, or 0
	UnderWay     Moment // the latest sign that it had not yet arrived

	End     Stamp // the frame that showed the end, or that cut the move short
	Outcome Outcome
	Aborted bool // it is a reference search that was not let run to its end
	Refused bool // a late reply says that it never began
	// Doubtful means that the order moves the axis only in a mode that it may not be in, and no read has shown that it did.
	Doubtful bool
	Ended    bool // nothing more will be learned of it

	// The findings add why the move failed, and the frame that showed it.
	Findings []string
	FailedAt Moment

	onceConfirmed Certainty // that of Target, if a late reply comes
}

// Active reports whether the axis should still be carrying the move out.
func (m *Move) Active() bool { return m != nil && !m.Ended && !m.End.Happened() }

// Failed reports whether the findings hold something against the move.
func (m *Move) Failed() bool { return len(m.Findings) > 0 }

// WasCutShort reports whether the host ended a move that was going well, so that it ran until End.
func (m *Move) WasCutShort() bool {
	return !m.Failed() && (m.Outcome == Stopped || m.Outcome == Superseded)
}

// Open reports whether the move is active, or was stopped a moment ago.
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
		Axis:     a,
		Kind:     kind,
		Address:  a.Module.Address,
		Start:    a.Module.Bus.Now,
		Request:  o.Instruction,
		Unit:     o.Unit,
		Asked:    asked,
		From:     from,
		Findings: move.Findings[:0],
	}
	a.Move = move
	a.Resting = false
	a.StoppedSince = Moment{}
	a.unlatch()
	if !from.Known() {
		a.StillSince = Moment{}
	}
	return move
}

// startingPoint returns where the axis is as a move begins.
func (a *Axis) startingPoint() Fact {
	justRead := a.Position.Known() && a.isFresh(a.Position.Moment)
	readWhileIdle := a.Position.After(a.Ordered) && !a.Move.Open()
	neverMoved := a.Position.Known() && a.Move == nil
	switch {
	case a.Resting && !a.Module.ActsAlone(), justRead && !a.Ordered.After(a.Position.Moment):
		return a.Position
	case readWhileIdle, neverMoved, a.standsStill():
		return a.Position.atMost(Likely) // unless it was still under way
	}
	return Fact{}
}

// supersede ends the latest move because another motion command has come.
func (a *Axis) supersede(c Certainty) {
	move := a.Move
	if move.Active() {
		move.End = a.Module.Bus.Now
		if c == Sure && move.IsUnderWay() {
			move.Outcome = Superseded
			move.Aborted = move.Kind == Homing
		}
	}
	a.endMove()
}

// stop takes an order to stop. The move stays open for the host's last reads.
func (a *Axis) stop(c Certainty) {
	move := a.Move
	if !move.Active() {
		a.emit(StopOrdered, nil)
		return
	}
	move.End = a.Module.Bus.Now
	if c == Sure && move.IsUnderWay() {
		move.Outcome = Stopped
		move.Aborted = move.Kind == Homing
	}
	a.emit(StopOrdered, move)
	if move.Kind == Homing {
		a.endMove()
		return
	}
	b := a.Module.Bus
	b.lingering = append(b.lingering, a)
}

// endLingering ends the stopped moves whose time is up.
func (b *Bus) endLingering() {
	for i := 0; i < len(b.lingering); {
		a := b.lingering[i]
		stopped := a.Move.End
		if b.Now.At-stopped.At > lingerTime || !b.Timed() && b.Now.Frame-stopped.Frame > lingerFrames {
			a.endMove() // which takes it off the list
		} else {
			i++
		}
	}
}

// loseMove ends the latest move, of which no more can be learned.
func (a *Axis) loseMove() {
	if a.Move.Active() {
		a.Move.Outcome = NotShown
	}
	a.endMove()
}

// arrive ends the latest move at its target.
func (a *Axis) arrive() {
	move := a.Move
	if !move.End.Happened() {
		move.End = a.Module.Bus.Now
	}
	move.Outcome, move.Doubtful = Arrived, false
	a.Resting = true
	a.endMove()
}

func (a *Axis) endMove() {
	move := a.Move
	if !move.Open() {
		return
	}
	move.Ended = true
	if b := a.Module.Bus; len(b.lingering) > 0 {
		b.lingering = slices.DeleteFunc(b.lingering, func(other *Axis) bool { return other == a })
	}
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
}

// takeBack takes a late reply that refuses the motion command at a frame.
func (a *Axis) takeBack(frame int64, was orders) {
	if a.Ordered.Frame != frame {
		return
	}
	a.orders = was
	if move := a.Move; move.Open() && move.Start.Frame == frame {
		move.Refused, move.Aborted = true, move.Kind == Homing
		a.loseMove()
	}
}
