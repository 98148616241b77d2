package findings

import (
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// A switch or a stall that the host takes as its origin this soon was homing.
// If the host was seen to seek it, a few moves may come between, to back off.
const (
	originWithin       = 10 * time.Second
	soughtOriginWithin = 30 * time.Second
	backOffMoves       = 2
	seekingPolls       = 2
)

// motion follows each move, and says why one fails.
type motion struct {
	*bus
	axes machine.Per[course]
	held []*machine.Axis // those told to move against a setting, which no row has shown yet
}

// course is the evidence on one axis.
type course struct {
	// Of the latest move:
	trouble    *incident
	troubleAt  time.Duration // when that first showed
	told       time.Duration // how long a wait its story tells of
	stand      standstill
	forbidding *machine.Setting
	polls      int // of what a host reads to find a switch or a stall

	switches [2]limitSwitch
	pace     pace

	sought     *incident // an earlier move's trouble, which may yet become the origin
	soughtAt   time.Duration
	movesSince int
}

func watchMotion(b *bus) {
	w := &motion{bus: b}
	b.on(w.began, machine.MoveBegan)
	b.on(w.ended, machine.MoveEnded)
	b.on(w.read, machine.SettingRead)
	b.on(w.written, machine.SettingWritten)
	b.on(w.lostTrack, machine.TrackLost)
	b.on(w.restarted, machine.Restarted)
	b.onRead(w.readSwitch, role.RightSwitch, role.LeftSwitch)
	b.onRead(w.readForbidding, forbiddingRoles...)
	b.onRead(w.readSupply, role.SupplyVoltage)
	b.onIdle(w.showHeld)
}

func (w *motion) began(e *machine.Event) {
	c := w.axes.Of(e.Axis.Serial)
	c.movesSince++
	if c.movesSince > backOffMoves {
		w.settle(c.sought)
		c.sought = nil
	}
	if c.trouble != nil && c.wasSought(e.Axis.Previous()) {
		w.settle(c.sought)
		c.sought, c.soughtAt, c.movesSince = c.trouble, c.troubleAt, 1
	} else {
		w.settle(c.trouble)
	}
	c.trouble, c.stand, c.polls = nil, standstill{}, 0
	c.forbidding = forbiddingSetting(e.Move)
	if c.forbidding != nil {
		w.judge(e.Axis, c, true)
	}
}

// wasSought reports whether the host seems to have looked for what ended a move.
func (c *course) wasSought(move *machine.Move) bool {
	isRotation := move != nil && move.Kind == machine.Rotation
	return (isRotation || c.polls > seekingPolls) && c.mayBeOrigin()
}

func (c *course) mayBeOrigin() bool {
	switch c.trouble.rule {
	case atLimitSwitch, stalled:
		return true
	case moveStuck:
		return c.stand.position.Known() || c.stand.zeroSpeed
	}
	return false
}

func (w *motion) ended(e *machine.Event) {
	c, move := w.axes.Of(e.Axis.Serial), e.Move
	if move.Outcome == machine.Arrived && move.Kind.HasTarget() {
		c.pace.add(move)
		c.passed(move)
	}
	if c.trouble == nil && len(move.Findings) == 0 {
		return
	}
	wasOverruled := move.Outcome == machine.Superseded || move.Outcome == machine.Stopped
	neverWaited := c.trouble != nil && !c.trouble.shown && wasOverruled && move.End.At-move.Start.At < startTime
	// A flag stands, and so does a current of 0: the counter arrives, but not the shaft.
	counterMisleads := len(e.Axis.Faults()) > 0 || c.forbidding != nil && leavesCounterRunning(c.forbidding, e.Axis)
	switch {
	case move.Refused, neverWaited, move.Outcome == machine.Arrived && !counterMisleads:
		w.clear(c, move)
	case c.trouble != nil:
		w.show(c.trouble)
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
		w.judge(a, c, !a.Move.Active() || c.trouble != nil && c.trouble.rule == stalled)
	case role.StopReason:
		c.polls++
		w.judge(a, c, true)
	default:
		w.judge(a, c, true)
	}
}

// goesWell reports whether there is plainly nothing to weigh, as after most reads.
func (c *course) goesWell(a *machine.Axis) bool {
	move := a.Move
	if c.trouble != nil || len(a.Faults()) > 0 {
		return false
	}
	if !move.Open() {
		return true
	}
	mayStand := a.Position.After(a.StillSince) || a.StoppedSince.Happened() || c.stand.seen()
	return move.Moved && !mayStand && c.forbidding == nil && !c.hasActiveSwitch() && !move.Failed()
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
	case role.MaxVelocity, role.MaxAcceleration, role.PulseDivisor, role.RampDivisor, role.Microsteps:
		c.pace = pace{}
	}
	if e.Axis.Move.Active() && slices.Contains(forbiddingRoles, e.Setting.Role()) {
		w.readForbidding(e)
	}
}

// takeOrigin takes back a switch or a stall that the host now makes its origin.
func (w *motion) takeOrigin(a *machine.Axis, c *course) {
	if c.sought != nil && w.Now.At-c.soughtAt <= soughtOriginWithin {
		w.retract(c.sought)
		c.sought = nil
	}
	if c.trouble == nil || !c.mayBeOrigin() {
		return
	}
	within := originWithin
	if c.wasSought(a.Move) {
		within = soughtOriginWithin
	}
	if c.trouble.rule == moveStuck && !a.Move.Moved {
		within = 0 // it found nothing: it never left
	}
	if w.Now.At-c.troubleAt <= within && within > 0 {
		w.clear(c, a.Move)
	} else {
		w.close(c)
	}
}

func (w *motion) lostTrack(e *machine.Event) {
	for _, a := range e.Module.Axes() {
		if c := w.axes.Find(a.Serial); c != nil {
			w.close(c)
		}
	}
}

// restarted blames a restart for the moves that it cut short.
func (w *motion) restarted(e *machine.Event) {
	restart := &e.Module.Restart
	for _, other := range w.step.Events {
		if other.Kind != machine.MoveEnded || restart.Asked {
			continue
		}
		c := w.axes.Of(other.Axis.Serial)
		wasStuck := c.trouble != nil && c.trouble.rule == moveStuck && !restart.LastWell.After(c.stand.until)
		if wasStuck || restart.Sign.Axis == other.Axis && restart.Sign.Role() == role.ActualPosition && !other.Move.End.Happened() {
			w.clear(c, other.Move)
			w.blame(other.Move, moduleReset)
		}
	}
	w.lostTrack(e)
}

// close settles an axis's trouble, since nothing later can bear on it.
func (w *motion) close(c *course) {
	w.settle(c.trouble)
	c.trouble, c.forbidding = nil, nil
}

// clear takes back all that was held against a move, which may be nil.
func (w *motion) clear(c *course, move *machine.Move) {
	w.retract(c.trouble)
	c.trouble = nil
	if move != nil {
		move.Findings, move.FailedAt = move.Findings[:0], machine.Moment{}
	}
}

func (b *bus) blame(move *machine.Move, cause *rule) {
	move.Findings = append(move.Findings[:0], cause.code)
	if !move.FailedAt.Happened() {
		move.FailedAt = b.Now.Moment
	}
}

// judge weighs the evidence on an axis's latest move. With news, its story is told afresh.
func (w *motion) judge(a *machine.Axis, c *course, news bool) {
	move := a.Move
	if !move.Open() && c.trouble == nil && len(a.Faults()) == 0 {
		return
	}
	if move.Open() {
		c.renewStand(move)
	}
	cause := w.causeOf(a, c)
	switch {
	case cause == nil && (move.Active() || move.Open() && c.trouble == nil):
		if c.trouble != nil || len(move.Findings) > 0 {
			w.clear(c, move) // it goes on after all
		}
	case cause == nil:
	case slices.Contains(ownRules, cause):
		w.raiseTrouble(a, c, cause, news)
	default: // another detector tells of it
		w.retract(c.trouble)
		c.trouble = nil
		if move != nil {
			w.blame(move, cause)
		}
	}
}

// renewStand keeps the evidence of a stopped move, where later reads show nothing.
func (c *course) renewStand(move *machine.Move) {
	if stand := standstillOf(move); stand.seen() || move.Active() {
		c.stand = stand
	}
}

func (w *motion) raiseTrouble(a *machine.Axis, c *course, cause *rule, news bool) {
	if c.trouble == nil {
		c.trouble, c.troubleAt = w.open(ofAxis(cause, a)), w.Now.At
		news = true
	}
	in := c.trouble
	if in.rule != cause {
		in.rule, in.shown = cause, false
		news = true
	}
	// A long wait is polled thousands of times, and its story changes little.
	waited := w.Now.At - c.troubleAt
	if news || waited > c.told+c.told/8 || !w.Timed() {
		c.told = waited
		w.narrate(a, c)
	}
	if a.Move.Open() {
		w.blame(a.Move, cause)
	}
	// Hosts hold an axis with a speed of 0 on purpose, to release it a moment later.
	if cause == cannotMove && w.Timed() && w.Now.At-a.Move.Start.At < startTime {
		if !slices.Contains(w.held, a) {
			w.held = append(w.held, a)
		}
		return
	}
	w.show(in)
}

// showHeld announces the moves that a setting still forbids.
func (w *motion) showHeld() {
	w.held = slices.DeleteFunc(w.held, func(a *machine.Axis) bool {
		trouble := w.axes.Of(a.Serial).trouble
		isDue := w.Now.At-a.Move.Start.At >= startTime
		if trouble != nil && isDue {
			w.show(trouble)
		}
		return trouble == nil || isDue
	})
}
