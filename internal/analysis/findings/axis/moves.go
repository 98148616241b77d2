package axis

import (
	"cmp"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// moves says why a move fails, once the envelope shows that it does.
type moves struct {
	*findings.Bus
	heartbeats *heartbeats
	supplies   *supplies

	axes machine.Per[evidence]
	held []*machine.Axis // those told to move against a setting, which no row has shown yet
}

// evidence is what bears on the moves of one axis.
type evidence struct {
	trouble    *trouble   // of the latest move, or nil
	earlier    []*trouble // those that the host's next steps may yet explain
	forbidding *machine.Setting
	switches   [2]limitSwitch
	searches   searches
}

// trouble is a move that is failing.
type trouble struct {
	*findings.Incident
	since     time.Duration // when that first showed
	told      time.Duration // how long a wait its story tells of
	tentative bool          // the next read may well take it back, so no row tells of it yet

	heading    int
	hadMoved   bool
	endedAt    time.Duration
	movesSince int // that went well
}

func watchMoves(b *findings.Bus, heartbeats *heartbeats, supplies *supplies) {
	w := &moves{Bus: b, heartbeats: heartbeats, supplies: supplies}
	b.On(w.began, machine.MoveBegan)
	b.On(w.stopped, machine.StopOrdered)
	b.On(w.ended, machine.MoveEnded)
	b.On(w.read, machine.SettingRead)
	b.On(w.written, machine.SettingWritten)
	b.On(w.lostTrack, machine.TrackLost)
	b.On(w.restarted, machine.Restarted)
	b.OnRead(w.readSwitch, role.RightSwitch, role.LeftSwitch)
	b.OnRead(w.readHomingSwitch, role.HomeSwitch, role.RightSwitch, role.LeftSwitch)
	b.OnRead(w.readForbidding, forbiddingRoles...)
	b.OnRead(w.readSupply, role.SupplyVoltage)
	b.OnCommand(w.pollSearch)
	b.OnIdle(w.showHeld)
}

func (w *moves) began(e *machine.Event) {
	c := w.axes.Of(e.Axis.Serial)
	if previous := e.Axis.Previous(); awaitsLook(previous) {
		previous.Failure.Close()
	}
	if t := c.trouble; t != nil && e.Axis.Motion.IsRepeat(w.Now.Moment) {
		w.Blame(t.Incident, e.Move) // it is one failure, however often the host repeats the order
	} else if t != nil {
		w.keep(c)
	}
	c.forbidding = forbiddingSetting(e.Move)
	if c.forbidding != nil {
		w.judge(e.Axis, c, true)
	}
}

func (w *moves) stopped(e *machine.Event) {
	if e.Move != nil && e.Move.Open() {
		w.judge(e.Axis, w.axes.Of(e.Axis.Serial), true)
	}
}

func (w *moves) ended(e *machine.Event) {
	c, move := w.axes.Of(e.Axis.Serial), e.Move
	if move.Kind == machine.Homing {
		w.endSearch(c, move)
	}
	if move.Outcome == machine.Arrived {
		c.passed(move)
	}
	if t := c.trouble; t != nil || move.Failed() {
		w.conclude(c, move)
	}
	if len(c.earlier) > 0 && !move.Failed() && (move.Moved || move.Outcome == machine.Arrived) {
		w.wentWell(c, move)
	}
	// Hosts read the position or the encoder just after the flag, and those may show a failure yet.
	a := e.Axis
	mayLook := a.Encoder.Known() || move.End.After(move.Reached.Moment) && a.Setting(role.ActualPosition) != nil
	if mayLook && move.Failure == nil && move.Outcome == machine.Arrived && move == a.Move {
		move.Failure = &machine.Failure{OpenUntil: w.Now.At + holdTime}
	}
}

// isBeyondRepair reports whether a move has failed in a way that reaching its target does not disprove.
func isBeyondRepair(move *machine.Move) bool {
	return move.Failed() && (move.Failure.Code == lostSteps.Code || move.Failure.Code == hunting.Code)
}

// awaitsLook reports whether a move, which may be nil, has arrived and is not listed yet.
func awaitsLook(move *machine.Move) bool {
	return move != nil && move.Failure != nil && move.Failure.Code == "" && !move.Failure.IsListed
}

// conclude takes the end of a move against which something was held.
func (w *moves) conclude(c *evidence, move *machine.Move) {
	t, a := c.trouble, move.Axis
	mayHaveGoneOn := t != nil && t.tentative && move.Outcome == machine.NotShown && move.End.At-move.UnderWay.At > runOut
	neverWaited := t != nil && t.Rule == cannotMove && !t.Shown && w.Step.Row != nil && cmp.Or(move.End.At, w.Now.At)-t.since < holdTime
	// A flag stands, and so does a current of 0: the counter arrives, but not the shaft.
	counterMisleads := move.Failed() && move.Failure.Code == driveFault.Code || isBeyondRepair(move) || c.forbidding != nil && leavesCounterRunning(c.forbidding, a)
	isOthers := t == nil && move.Failure.At == w.Now.Moment // such as a restart
	switch {
	case isOthers:
	case move.Refused, neverWaited && !counterMisleads, mayHaveGoneOn, move.Outcome == machine.Arrived && !counterMisleads:
		w.clear(c, move)
	case t != nil:
		t.endedAt = cmp.Or(move.End.At, w.Now.At)
		w.Show(t.Incident)
	}
}

func (w *moves) read(e *machine.Event) {
	a := e.Axis
	if a == nil {
		return
	}
	c := w.axes.Of(a.Serial)
	if c.goesWell(a) {
		return
	}
	switch e.Setting.Role() {
	case role.ActualPosition, role.ActualVelocity, role.PositionReached:
		w.judge(a, c, !a.Move.Active() || c.trouble != nil && c.trouble.Rule == stalled)
	default:
		w.judge(a, c, true)
	}
}

// goesWell reports whether there is plainly nothing to weigh, as after most reads.
func (c *evidence) goesWell(a *machine.Axis) bool {
	if c.trouble != nil || len(a.Faults()) > 0 {
		return false
	}
	move := a.Move
	isHeld := c.forbidding != nil || c.hasActiveSwitch()
	return !move.Open() || move.Kind != machine.Homing && !isHeld && !move.Failed() && !a.Motion.MayStand() && !a.Motion.Overdue() && move.Moved
}

func (w *moves) readForbidding(e *machine.Event) {
	for _, a := range e.Module.Axes() {
		if a.Move.Active() && (e.Axis == nil || e.Axis == a) {
			c := w.axes.Of(a.Serial)
			c.forbidding = forbiddingSetting(a.Move)
			w.judge(a, c, true)
		}
	}
}

// readSupply lets a dead supply take the place of what it has caused.
func (w *moves) readSupply(e *machine.Event) {
	if w.supplies.deadAt(e.Module) == nil {
		return
	}
	for _, a := range e.Module.Axes() {
		w.judge(a, w.axes.Of(a.Serial), true)
	}
}

func (w *moves) written(e *machine.Event) {
	switch has := e.Setting.Role(); {
	case e.Axis == nil:
	case has == role.ActualPosition:
		w.takeOrigin(e.Axis, w.axes.Of(e.Axis.Serial))
	case e.Axis.Move.Active() && slices.Contains(forbiddingRoles, has):
		w.readForbidding(e)
	}
}

func (w *moves) lostTrack(e *machine.Event) {
	for _, a := range e.Module.Axes() {
		if c := w.axes.Find(a.Serial); c != nil {
			w.close(c)
		}
	}
}

// restarted blames a restart for the moves that it cut short.
func (w *moves) restarted(e *machine.Event) {
	restart := &e.Module.Restart
	for _, other := range w.Step.Events {
		if other.Kind != machine.MoveEnded || restart.Asked {
			continue
		}
		c, move := w.axes.Of(other.Axis.Serial), other.Move
		t := c.trouble
		wasStuck := t != nil && t.Rule == moveStuck && restart.LastWell.At <= t.since
		gaveItAway := restart.Sign.Axis == other.Axis && !move.WasCutShort()
		if wasStuck || t == nil && gaveItAway {
			w.clear(c, move)
			blame(w.Bus, move, w.supplies.causeOfRestart(restart))
			move.Failure.OpenUntil = w.Now.At + originWithin // it may be withdrawn
			move.Failure.Precedes = move.Start.After(restart.LastWell) && (restart.RanOn || w.Now.At-move.Start.At < holdTime)
		}
	}
	// A module that has just started says that it is in position.
	if !restart.Asked && restart.Sign.Axis != nil {
		if move := restart.Sign.Axis.Move; awaitsLook(move) && !restart.LastWell.After(move.End.Moment) && move.End.After(e.Module.Silent) && w.Now.At-move.End.At <= holdTime/4 {
			move.Failure.Code, move.Failure.At = w.supplies.causeOfRestart(restart).Code, w.Now.Moment
		}
	}
	w.lostTrack(e)
}

// clear takes back all that was held against a move, which may be nil.
func (w *moves) clear(c *evidence, move *machine.Move) {
	if c.trouble != nil {
		w.Retract(c.trouble.Incident)
		c.trouble = nil
	}
	if move != nil {
		move.Failure = nil
	}
}

// blame holds against a move what another detector tells of.
func blame(b *findings.Bus, move *machine.Move, cause *findings.Rule) {
	if !move.Failed() || move.Failure.Code != cause.Code {
		move.Failure = &machine.Failure{Code: cause.Code, At: b.Now.Moment}
		move.Failure.Close()
	}
}

// judge weighs the evidence on an axis's latest move. With news, its story is told afresh.
func (w *moves) judge(a *machine.Axis, c *evidence, news bool) {
	move := a.Move
	if !move.Open() && c.trouble == nil && len(a.Faults()) == 0 {
		return
	}
	cause, isTentative := w.causeOf(a, c)
	switch {
	case cause == nil && move.Open() && (move.Active() || move.Outcome != machine.Stopped || c.trouble == nil):
		if c.trouble != nil || move.Failed() && !isBeyondRepair(move) {
			w.clear(c, move) // it goes on after all
		}
	case cause == nil:
	case slices.Contains(ownRules, cause):
		w.raise(a, c, cause, news, isTentative)
	case c.trouble != nil: // another detector tells of it
		w.Replace(c.trouble.Incident, cause)
		c.trouble = nil
	case move.Open():
		blame(w.Bus, move, cause)
	}
	if cause != nil && cause != moveStuck && cause != homingFailed {
		w.explainEarlier(a, c, cause)
	}
}

func (w *moves) raise(a *machine.Axis, c *evidence, cause *findings.Rule, news, isTentative bool) {
	if c.trouble == nil {
		c.trouble, news = &trouble{Incident: w.Open(cause, findings.OfAxis(a)), since: w.Now.At, endedAt: w.Now.At}, true
		if a.Move.Open() {
			w.Blame(c.trouble.Incident, a.Move)
		}
	}
	t := c.trouble
	if t.Rule != cause {
		w.Revise(t.Incident, cause)
		news = true
	}
	t.heading, t.tentative = a.Motion.Heading(), isTentative
	t.hadMoved = t.hadMoved || a.Motion.Moving().Happened() || cause != moveStuck
	// A long wait is polled thousands of times, and its story changes little.
	if waited := w.Now.At - t.since; news || waited > t.told+t.told/8 || !w.Timed() {
		t.told = waited
		w.narrate(a, c)
	}
	if cause == cannotMove && w.Timed() && w.Now.At-t.since < holdTime && w.Now.At-a.Move.Start.At < holdTime {
		if !slices.Contains(w.held, a) {
			w.held = append(w.held, a)
		}
	} else if !isTentative {
		w.Show(t.Incident)
	}
}

// holdTime is how long a host may hold an axis with a speed of 0 on purpose, to release it a moment later.
const holdTime = time.Second

// showHeld announces the moves that a setting still forbids.
func (w *moves) showHeld() {
	w.held = slices.DeleteFunc(w.held, func(a *machine.Axis) bool {
		t := w.axes.Of(a.Serial).trouble
		isDue := w.Now.At-a.Move.Start.At >= holdTime
		if t != nil && isDue {
			w.Show(t.Incident)
		}
		return t == nil || isDue
	})
}
