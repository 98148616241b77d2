package axis

import (
	"sync"
	"time"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

const (
	// A host that was told "not yet" this recently, and goes on all the same, has not waited.
	notYetFor = 2 * time.Second
	// No reference search ends this soon, and no closed loop is ready.
	tooSoon = 500 * time.Millisecond
	// An axis that was seen moving this recently, with no order since, still is.
	movingFor = 500 * time.Millisecond
	// An axis that is this many counts from a position that was set has left it.
	leftOrigin = 100
)

// orders watches for commands that come at a moment that the manuals forbid.
type orders struct {
	*findings.Bus
	origins        machine.Per[newOrigin]
	watchPositions func()
}

// newOrigin is a position that was set while the axis held another target.
type newOrigin struct {
	set    machine.Fact
	target int64
}

var (
	movedWhileHoming = &findings.Rule{Code: "unsafe-order"}
	setInMotion      = &findings.Rule{Code: "unsafe-order"}
	ranBack          = &findings.Rule{Code: "unsafe-order"}
	loopNotReady     = &findings.Rule{Code: "unsafe-order"}
	downloadInMotion = &findings.Rule{Code: "unsafe-order"}
)

func watchOrders(b *findings.Bus) {
	w := &orders{Bus: b}
	w.watchPositions = sync.OnceFunc(func() { b.OnRead(w.readPosition, role.ActualPosition) })
	b.On(w.began, machine.MoveBegan)
	b.On(w.written, machine.SettingWritten)
	b.OnCommand(w.request)
}

func (w *orders) began(e *machine.Event) {
	if e.Move.Kind != machine.Homing {
		w.checkHoming(e.Axis, e.Move)
		w.checkLoop(e.Axis, e.Move)
	}
}

// isRecent reports whether a moment is at most so long ago. With no times, any is.
func (w *orders) isRecent(m machine.Moment, within time.Duration) bool {
	return m.Happened() && w.Now.At-m.At <= within
}

func (w *orders) checkHoming(a *machine.Axis, move *machine.Move) {
	search := a.Previous()
	cutShort := search != nil && search.Kind == machine.Homing && search.End.Frame == move.Start.Frame
	if !cutShort || search.Outcome == machine.Arrived || !search.Asked.IsSure() || search.Failed() {
		return
	}
	wasSearching := search.HostKnew
	if !wasSearching && (!w.Timed() || !w.isRecent(search.Start.Moment, tooSoon)) {
		return
	}
	w.Tell(movedWhileHoming, findings.OfAxis(a), []machine.Moment{search.Start.Moment, search.UnderWay}, func() findings.Story {
		t := findings.Story{
			Text: findings.Say("was told to move%s, by %s, while the reference search that %s began had not ended. The axis is then not homed, and its positions are off.",
				w.When(w.Now.Moment), order(move), order(search)),
			Remedy: "Poll RFS STATUS until it is 0 before any move, or end the search with RFS STOP.",
		}
		if !wasSearching {
			t.Assumption = findings.Say("the search had not ended within that short time")
		}
		return t
	})
}

func (w *orders) checkLoop(a *machine.Axis, move *machine.Move) {
	loop := a.Setting(role.ClosedLoop)
	if loop == nil || !loop.Now().IsSure() || loop.Now().Value == 0 {
		return
	}
	var ready machine.Fact
	if s := a.Setting(role.ClosedLoopReady); s != nil && s.Read.After(loop.Written.Moment) {
		ready = s.Read
	}
	saidNotYet := ready.Is(0) && w.isRecent(ready.Moment, notYetFor)
	wasOn := loop.Previous.Value == loop.Written.Value && loop.Previous.Known()
	justOn := w.Timed() && w.isRecent(loop.Written.Moment, tooSoon) && !ready.Known() && !wasOn
	if !saidNotYet && !justOn {
		return
	}
	w.Tell(loopNotReady, findings.OfAxis(a), []machine.Moment{loop.Written.Moment, ready.Moment}, func() findings.Story {
		t := findings.Story{
			Text:       findings.Say("was told to move%s, by %s, before its closed loop was ready.", w.When(w.Now.Moment), order(move)),
			Remedy:     "After turning the closed loop on, poll its init flag (axis parameter 133) until it is 1.",
			Assumption: assumed(loop),
		}
		if !saidNotYet {
			t.Assumption = findings.Say("the loop was not ready so soon after it was turned on")
		}
		return t
	})
}

// motionOf returns the latest sign that an axis is moving now, if there is one.
func (w *orders) motionOf(a *machine.Axis) (sign machine.Moment, moves bool) {
	move := a.Move
	if !move.Active() || move.Kind == machine.Homing || a.Motion.MayStand() {
		return sign, false
	}
	sign = a.Motion.Moving()
	return sign, w.isRecent(sign, movingFor) && move.IsUnderWay()
}

func (w *orders) written(e *machine.Event) {
	a, s := e.Axis, e.Setting
	if a == nil {
		return
	}
	has := s.Role()
	isDivisor := has == role.PulseDivisor || has == role.RampDivisor
	heldBefore := !s.Previous.After(a.Ordered) && s.Previous.Value == s.Written.Value
	sameAgain := heldBefore || !s.Previous.Known()
	if has != role.ActualPosition && (!isDivisor || sameAgain) {
		return
	}
	sign, moves := w.motionOf(a)
	if moves {
		w.Tell(setInMotion, findings.OfAxis(a), []machine.Moment{a.Move.Start.Moment, sign}, func() findings.Story {
			return findings.Story{
				Text: findings.Say("had its %s set%s, by %s at %v, while it was moving after %s. It then ends up elsewhere than the host expects.",
					findings.SettingName(s), w.When(w.Now.Moment), string(w.Step.Row.Text), findings.Frame(w.Now.Frame), order(a.Move)),
				Remedy:     "Send MST first, and wait until the actual velocity is 0.",
				Assumption: assumed(s),
			}
		})
	} else if has == role.ActualPosition && holdsTarget(a) {
		w.watchPositions()
		*w.origins.Of(a.Serial) = newOrigin{s.Written, a.Move.Target.Value}
	}
}

// readPosition looks for an axis that runs back to its old target after its position was set.
func (w *orders) readPosition(e *machine.Event) {
	a := e.Axis
	if a == nil {
		return
	}
	origin := w.origins.Find(a.Serial)
	if origin == nil || !origin.set.After(a.Ordered) || a.Module.RunsProgram() {
		return
	}
	position, whole := a.Position.Value, a.Distance(origin.set.Value, origin.target)
	headsBack := a.Distance(position, origin.set.Value) > leftOrigin && a.Distance(position, origin.target) < whole
	if !headsBack {
		return
	}
	w.Tell(ranBack, findings.OfAxis(a), []machine.Moment{origin.set.Moment}, func() findings.Story {
		return findings.Story{
			Text: findings.Say("had its position set to %s at %v%s, while it still held the target %s. It ran back towards that, and read %s at %v.",
				a.Place(origin.set.Value), findings.Frame(origin.set.Frame), w.When(origin.set.Moment), a.Place(origin.target), a.Place(position), findings.Frame(w.Now.Frame)),
			Remedy:     "Send MST before setting the position, so that the axis holds no target.",
			Assumption: assumed(e.Setting),
		}
	})
	*origin = newOrigin{}
}

// request looks for a download that begins while a motor runs.
func (w *orders) request(r *dissect.Row) {
	if r.Opcode != decode.StartDownload || !r.Accepted() || w.Step.Module == nil {
		return
	}
	for _, a := range w.Step.Module.Axes() {
		turns := a.Move.Active() && a.Move.Kind == machine.Rotation && a.Move.IsUnderWay()
		if _, moves := w.motionOf(a); !a.IsServo() || !turns && !moves {
			continue
		}
		w.Tell(downloadInMotion, findings.OfAxis(a), []machine.Moment{a.Move.Start.Moment}, func() findings.Story {
			return findings.Story{
				Text: findings.Say("was still moving after %s when a download began at %v%s. That turns the driver off.",
					order(a.Move), findings.Frame(r.N), w.When(w.Now.Moment)),
				Remedy: "Stop the motor before downloading a program.",
			}
		})
	}
}

func holdsTarget(a *machine.Axis) bool {
	return a.Mode == machine.PositionMode && a.Move != nil && a.Move.Target.IsSure()
}
