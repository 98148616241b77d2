package axis

import (
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// motion follows each move, and says why one fails.
type motion struct {
	*findings.Bus
	heartbeats *heartbeats
	supplies   *supplies

	axes machine.Per[evidence]
	held []*machine.Axis // those told to move against a setting, which no row has shown yet
}

// evidence is the evidence on one axis.
type evidence struct {
	// Of the latest move:
	trouble    *findings.Incident
	tentative  bool          // the next read may well take that back, so no row tells of it yet
	troubleAt  time.Duration // when that first showed
	told       time.Duration // how long a wait its story tells of
	stand      standstill
	forbidding *machine.Setting
	polls      int // of what a host reads to find a switch or a stall

	switches [2]limitSwitch
	pace     pace

	sought      *findings.Incident // an earlier move's trouble, which may yet become the origin
	soughtUntil time.Duration
	movesSince  int

	unexplained []*findings.Incident // of earlier tries at the latest move, whose cause may yet be read
}

func watchMotion(b *findings.Bus, heartbeats *heartbeats, supplies *supplies) {
	w := &motion{Bus: b, heartbeats: heartbeats, supplies: supplies}
	b.On(w.began, machine.MoveBegan)
	b.On(w.ended, machine.MoveEnded)
	b.On(w.read, machine.SettingRead)
	b.On(w.written, machine.SettingWritten)
	b.On(w.lostTrack, machine.TrackLost)
	b.On(w.restarted, machine.Restarted)
	b.OnRead(w.readSwitch, role.RightSwitch, role.LeftSwitch)
	b.OnRead(w.readForbidding, forbiddingRoles...)
	b.OnRead(w.readSupply, role.SupplyVoltage)
	b.OnIdle(w.showHeld)
}

func (w *motion) began(e *machine.Event) {
	c := w.axes.Of(e.Axis.Serial)
	c.movesSince++
	if c.movesSince > backOffMoves {
		w.Settle(c.sought)
		c.sought = nil
	}
	w.handOver(c, e.Move)
	c.pace.began(e.Move)
	c.trouble, c.stand, c.polls = nil, standstill{}, 0
	c.forbidding = forbiddingSetting(e.Move)
	if c.forbidding != nil {
		w.judge(e.Axis, c, true)
	}
}

func (w *motion) ended(e *machine.Event) {
	c, move := w.axes.Of(e.Axis.Serial), e.Move
	if move.Outcome == machine.Arrived && move.Kind.HasTarget() {
		c.pace.arrived(move)
		c.passed(move)
	}
	if c.trouble == nil && len(move.Findings) == 0 {
		return
	}
	mayHaveGoneOn := c.tentative && move.Outcome == machine.NotShown && move.End.At-move.UnderWay.At > runOut
	wasOverruled := move.Outcome == machine.Superseded || move.Outcome == machine.Stopped
	neverWaited := c.trouble != nil && !c.trouble.Shown && wasOverruled && move.End.At-move.Start.At < startTime
	// A flag stands, and so does a current of 0: the counter arrives, but not the shaft.
	counterMisleads := len(e.Axis.Faults()) > 0 || c.forbidding != nil && leavesCounterRunning(c.forbidding, e.Axis)
	switch {
	case move.Refused, neverWaited, mayHaveGoneOn, move.Outcome == machine.Arrived && !counterMisleads:
		w.clear(c, move)
	case c.trouble != nil:
		w.Show(c.trouble)
	}
}

func (w *motion) read(e *machine.Event) {
	a := e.Axis
	if a == nil {
		return
	}
	c := w.axes.Of(a.Serial)
	if c.goesWell(a) && e.Setting.Role() != role.StopReason {
		return
	}
	switch e.Setting.Role() {
	case role.ActualPosition, role.ActualVelocity, role.PositionReached:
		w.judge(a, c, !a.Move.Active() || c.trouble != nil && c.trouble.Rule == stalled)
	case role.StopReason:
		c.polls++
		w.judge(a, c, true)
	default:
		w.judge(a, c, true)
	}
}

// goesWell reports whether there is plainly nothing to weigh, as after most reads.
func (c *evidence) goesWell(a *machine.Axis) bool {
	move := a.Move
	if c.trouble != nil || len(a.Faults()) > 0 {
		return false
	}
	if !move.Open() {
		return true
	}
	mayStand := a.Position.After(a.StillSince) || a.StoppedSince.Happened() || c.stand.seen()
	isHeld := c.forbidding != nil || c.hasActiveSwitch() || move.Failed()
	return move.Moved && !mayStand && !isHeld && c.pace.isWatched(move)
}

// axisOf returns the axis that a read is about. A module with one motor has
// some of its switches on ports.
func axisOf(e *machine.Event) *machine.Axis {
	if e.Axis != nil {
		return e.Axis
	}
	return e.Module.Axis(0)
}

func (w *motion) readForbidding(e *machine.Event) {
	for _, a := range e.Module.Axes() {
		if a.Move.Active() && (e.Axis == nil || e.Axis == a) {
			c := w.axes.Of(a.Serial)
			c.forbidding = forbiddingSetting(a.Move)
			w.judge(a, c, true)
		}
	}
}

// readSupply lets a dead supply take the place of what it has caused.
func (w *motion) readSupply(e *machine.Event) {
	if w.supplies.deadAt(e.Module) == nil {
		return
	}
	for _, a := range e.Module.Axes() {
		w.judge(a, w.axes.Of(a.Serial), true)
	}
}

func (w *motion) written(e *machine.Event) {
	if e.Axis == nil {
		return
	}
	c := w.axes.Of(e.Axis.Serial)
	switch e.Setting.Role() {
	case role.ActualPosition:
		w.takeOrigin(e.Axis, c)
	case role.TargetPosition, role.TargetVelocity, role.EncoderPosition:
	default: // too many settings shape a ramp to list them
		if e.Setting.Changed {
			c.pace.forget()
		}
	}
	if e.Axis.Move.Active() && slices.Contains(forbiddingRoles, e.Setting.Role()) {
		w.readForbidding(e)
	}
}

func (w *motion) lostTrack(e *machine.Event) {
	for _, a := range e.Module.Axes() {
		if c := w.axes.Find(a.Serial); c != nil {
			w.close(c)
			c.pace.forget()
		}
	}
}

// restarted blames a restart for the moves that it cut short.
func (w *motion) restarted(e *machine.Event) {
	restart := &e.Module.Restart
	for _, other := range w.Step.Events {
		if other.Kind != machine.MoveEnded || restart.Asked {
			continue
		}
		c := w.axes.Of(other.Axis.Serial)
		wasStuck := c.trouble != nil && c.trouble.Rule == moveStuck && !restart.LastWell.After(c.stand.until)
		fellToZero := restart.Sign.Axis == other.Axis && restart.Sign.Role() == role.ActualPosition
		if wasStuck || fellToZero && !other.Move.End.Happened() {
			w.clear(c, other.Move)
			blame(w.Bus, other.Move, moduleReset)
		}
	}
	w.lostTrack(e)
}

// close settles an axis's trouble, since nothing later can bear on it.
func (w *motion) close(c *evidence) {
	w.settleTries(c, 0)
	w.Settle(c.trouble)
	c.trouble, c.forbidding = nil, nil
}

// clear takes back all that was held against a move, which may be nil.
func (w *motion) clear(c *evidence, move *machine.Move) {
	w.Retract(c.trouble)
	c.trouble = nil
	if move != nil {
		move.Findings, move.FailedAt = move.Findings[:0], machine.Moment{}
	}
}

// blame dates a failure by the frame that showed its cause. How soon the symptom
// was plain depends on what was known before the move, which a cut lacks.
func blame(b *findings.Bus, move *machine.Move, cause *findings.Rule) {
	if !slices.Contains(move.Findings, cause.Code) {
		move.Findings, move.FailedAt = append(move.Findings[:0], cause.Code), b.Now.Moment
	}
}

// judge weighs the evidence on an axis's latest move. With news, its story is told afresh.
func (w *motion) judge(a *machine.Axis, c *evidence, news bool) {
	move := a.Move
	if !move.Open() && c.trouble == nil && len(a.Faults()) == 0 {
		return
	}
	if move.Open() {
		c.renewStand(move)
	}
	cause := w.causeOf(a, c)
	if cause != nil && cause != moveStuck && move != nil && !move.Moved {
		w.explainTries(c)
	}
	switch {
	case cause == nil && (move.Active() || move.Open() && c.trouble == nil):
		if c.trouble != nil || len(move.Findings) > 0 {
			w.clear(c, move) // it goes on after all
		}
	case cause == nil:
	case slices.Contains(ownRules, cause):
		w.raiseTrouble(a, c, cause, news)
	default: // another detector tells of it
		w.Retract(c.trouble)
		c.trouble = nil
		if move != nil {
			blame(w.Bus, move, cause)
		}
	}
}

// renewStand keeps the evidence of a stopped move, where later reads show nothing.
func (c *evidence) renewStand(move *machine.Move) {
	if stand := standstillOf(move); stand.seen() || move.Active() {
		c.stand = stand
	}
}

func (w *motion) raiseTrouble(a *machine.Axis, c *evidence, cause *findings.Rule, news bool) {
	if c.trouble == nil {
		c.trouble, c.troubleAt = w.Open(cause, findings.OfAxis(a)), w.Now.At
		news = true
	}
	in := c.trouble
	if in.Rule != cause {
		w.Revise(in, cause)
		news = true
	}
	// A long wait is polled thousands of times, and its story changes little.
	waited := w.Now.At - c.troubleAt
	if news || waited > c.told+c.told/8 || !w.Timed() {
		c.told = waited
		w.narrate(a, c)
	}
	if a.Move.Open() {
		blame(w.Bus, a.Move, cause)
	}
	// Hosts hold an axis with a speed of 0 on purpose, to release it a moment later.
	if cause == cannotMove && w.Timed() && w.Now.At-a.Move.Start.At < startTime {
		if !slices.Contains(w.held, a) {
			w.held = append(w.held, a)
		}
		return
	}
	if !c.tentative {
		w.Show(in)
	}
}

// showHeld announces the moves that a setting still forbids.
func (w *motion) showHeld() {
	w.held = slices.DeleteFunc(w.held, func(a *machine.Axis) bool {
		trouble := w.axes.Of(a.Serial).trouble
		isDue := w.Now.At-a.Move.Start.At >= startTime
		if trouble != nil && isDue {
			w.Show(trouble)
		}
		return trouble == nil || isDue
	})
}
