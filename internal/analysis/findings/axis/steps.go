package axis

import (
	"cmp"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

const (
	// Under load a rotor lags by up to a full step. When it slips, it loses four.
	lagFullSteps = 1.5
	// Even at coarse microsteps, this many counts are play and noise.
	leastLag       = 32
	finestSteps    = 8 // the microstep setting, as a power of two
	encoderJitter  = 2 // counts
	pairWithin     = 50 * time.Millisecond
	timeStampSlack = 20 * time.Millisecond
	speedSlack     = 2 // for an axis that speeds up
	finestScale    = 8 // encoder counts for each step, until the axis has shown its own
)

// steps holds each axis's encoder against its step counter.
//
// The encoder's scale is unknown. Each pair of readings narrows the range of
// scales that fit all pairs, and steps were lost once no scale fits.
type steps struct {
	*findings.Bus
	axes machine.Per[drift]
}

// pair is the counter and the encoder at one moment.
type pair struct {
	position, encoder int64
	slack             float64 // how many counts the position may be off, for an axis in motion
	at                machine.Moment
}

// drift is the evidence on one axis.
type drift struct {
	origin, latest pair
	least, most    float64 // encoder counts for each step; both 0 before the axis has moved
	lost           *findings.Incident
	lostAt         pair
}

var lostSteps = &findings.Rule{Code: "lost-steps", ExplainedBy: []findings.Cause{findings.AxisHeld, findings.DeadSupply}}

func watchSteps(b *findings.Bus) {
	w := &steps{Bus: b}
	watchPositions := sync.OnceFunc(func() { b.OnRead(w.read, role.ActualPosition) })
	b.OnRead(func(e *machine.Event) {
		watchPositions()
		w.read(e)
	}, role.EncoderPosition)
	b.On(w.written, machine.SettingWritten)
	b.On(func(e *machine.Event) { w.reset(e.Axis) }, machine.HomingEnded)
	b.On(w.began, machine.MoveBegan)
	b.On(w.ended, machine.MoveEnded)
	b.On(w.lostTrack, machine.TrackLost, machine.Restarted)
}

// reset forgets where counter and encoder stood to each other, and keeps the scale.
func (w *steps) reset(a *machine.Axis) {
	if d := w.axes.Find(a.Serial); d != nil {
		d.origin = pair{}
	}
}

func (w *steps) lostTrack(e *machine.Event) {
	for _, a := range e.Module.Axes() {
		if d := w.axes.Find(a.Serial); d != nil {
			w.Settle(d.lost)
			*d = drift{}
		}
	}
}

func (w *steps) began(e *machine.Event) {
	if d := w.axes.Find(e.Axis.Serial); d != nil && d.lost != nil {
		w.Settle(d.lost)
		d.lost = nil
	}
}

// ended blames a move during which steps were lost.
func (w *steps) ended(e *machine.Event) {
	if d := w.axes.Find(e.Axis.Serial); d != nil && d.lost != nil && len(e.Move.Findings) == 0 {
		blame(w.Bus, e.Move, lostSteps)
	}
}

func (w *steps) written(e *machine.Event) {
	if e.Axis == nil || w.axes.Find(e.Axis.Serial) == nil {
		return
	}
	d := w.axes.Find(e.Axis.Serial)
	switch e.Setting.Role() {
	case role.ActualPosition:
		// A host that runs into a stop to find its origin loses steps on purpose. One
		// that sets the counter to where the encoder is mends a loss.
		position := e.Setting.Written.Value
		off := math.Abs(float64(position) - float64(d.lostAt.encoder)/cmp.Or(d.scale(), 1))
		isOrigin := position == 0 || off > lagOf(e.Axis)
		if d.lost != nil && w.Now.At-d.lostAt.at.At <= originWithin && isOrigin {
			w.Retract(d.lost)
			d.lost = nil
		}
		d.origin = pair{}
	case role.EncoderPosition:
		d.origin = pair{}
	case role.EncoderScale, role.Microsteps, role.ClosedLoop:
		*d = drift{lost: d.lost, lostAt: d.lostAt}
	}
}

func (d *drift) scale() float64 { return (d.least + d.most) / 2 }

func lagOf(a *machine.Axis) float64 {
	microsteps := int64(finestSteps)
	if set := a.Value(role.Microsteps); set.IsSure() {
		microsteps = max(0, min(set.Value, finestSteps))
	}
	return max(leastLag, lagFullSteps*float64(int(1)<<microsteps))
}

func (w *steps) read(e *machine.Event) {
	a := e.Axis
	if a == nil || e.Setting.Role() == role.ActualPosition && w.axes.Find(a.Serial) == nil {
		return // most axes have no encoder that is read
	}
	d, encoder := w.axes.Of(a.Serial), a.Setting(role.EncoderPosition)
	if encoder == nil || a.IsServo() || !encoder.Read.After(d.latest.at) || isHoming(a) {
		return
	}
	// Something unseen may have set either of them.
	if !encoder.Now().IsSure() || encoder.Written.After(encoder.Read.Moment) || a.Module.ActsAlone() {
		return
	}
	if a.Move == nil {
		d.origin = pair{} // it may be finishing a move from before the capture
	}
	if now, ok := w.pairOf(a, encoder.Read); ok {
		w.weigh(a, d, now)
		d.latest = now
	}
}

// pairOf returns the counter's reading that goes with one of the encoder, if there is one.
func (w *steps) pairOf(a *machine.Axis, encoder machine.Fact) (pair, bool) {
	p := pair{position: a.Position.Value, encoder: encoder.Value, at: encoder.Moment}
	if set := a.Setting(role.ActualPosition); !a.Position.IsSure() || set != nil && set.Written.After(encoder.Moment) {
		return p, false
	}
	if a.Resting && encoder.After(a.StillSince) {
		return p, true
	}
	apart := (encoder.At - a.Position.At).Abs()
	if a.Move == nil && !a.LastStep.Happened() {
		return p, apart <= pairWithin
	}
	inOneMove := a.Position.After(a.Ordered) && encoder.After(a.Ordered) && a.BeforeLastStep.After(a.Ordered)
	readTogether := w.Timed() && w.Tick() == 0 && apart <= pairWithin
	speedIsKnown := inOneMove && a.LastStep.At-a.BeforeLastStep.At <= time.Second
	if !readTogether || !speedIsKnown {
		return p, false
	}
	p.slack = speedSlack*a.StepSpeed()*(apart+timeStampSlack).Seconds() + lagOf(a)
	return p, true
}

func (w *steps) weigh(a *machine.Axis, d *drift, now pair) {
	if !d.origin.at.Happened() {
		d.origin = now
		return
	}
	moved := float64(a.Wrap(now.position - d.origin.position))
	turned := float64(int32(now.encoder - d.origin.encoder))
	lag := lagOf(a) + now.slack + d.origin.slack
	hasScale := d.least != d.most
	var fits bool
	if math.Abs(moved) > 2*lag {
		least, most := scalesOf(moved, turned, lag)
		if hasScale {
			least, most = max(least, d.least), min(most, d.most)
		}
		fits = least < most
		if fits {
			d.least, d.most = least, most
		}
	} else {
		scale := float64(finestScale)
		if hasScale {
			scale = max(-d.least, d.most)
		}
		fits = math.Abs(turned) <= scale*(math.Abs(moved)+lag)+encoderJitter
	}
	if !fits {
		w.raiseLoss(a, d, now, moved, turned)
	}
	if !fits || now.slack < d.origin.slack {
		d.origin = now
	}
}

// scalesOf returns the range of scales with which an encoder turns so far for so many steps.
func scalesOf(moved, turned, lag float64) (least, most float64) {
	least, most = math.Inf(1), math.Inf(-1)
	for _, steps := range [...]float64{moved - lag, moved + lag} {
		for _, counts := range [...]float64{turned - encoderJitter, turned + encoderJitter} {
			least, most = min(least, counts/steps), max(most, counts/steps)
		}
	}
	return least, most
}

func (w *steps) raiseLoss(a *machine.Axis, d *drift, now pair, moved, turned float64) {
	d.lostAt = now
	if d.lost != nil {
		return
	}
	d.lost = w.Open(lostSteps, findings.OfAxis(a))
	w.Cite(d.lost, d.latest.at, now.at)
	w.Show(d.lost)
	readings := findings.Say("its counter stood at %d and its encoder at %d (%v), after %d and %d (%v)",
		now.position, now.encoder, findings.Frame(now.at.Frame), d.latest.position, d.latest.encoder, findings.Frame(d.latest.at.Frame))
	story := findings.Say("has an encoder that stood still at first and then turned%v: %v.", w.When(now.at), readings)
	assumption := assumed(a.Setting(role.EncoderPosition))
	switch {
	case d.least == d.most:
		story = findings.Say("lost steps%v: %v.", w.When(now.at), readings)
		assumption = assumption.Or(findings.Say("the encoder makes at most %d counts a step", finestScale))
	case d.least > 0 || d.most < 0:
		steps := int64(math.Round(math.Abs(moved - turned/d.scale())))
		loss := fmt.Sprint(steps, " steps")
		if a.UserUnit().Name != "" {
			loss += " (" + a.Place(steps) + ")"
		}
		story = findings.Say("lost about %s%s: %s. Until then the encoder had made %.3g counts a step.",
			loss, w.When(now.at), readings, d.scale())
	default:
		d.least, d.most = 0, 0
	}
	if a.Move != nil {
		story = story.Then(" The last order was %v.", order(a.Move))
	}
	d.lost.Story = findings.Story{
		Text:       story.Then(" The counter, and so the position reached flag, no longer says where the shaft is."),
		Assumption: assumption,
		Remedy:     "Lower the speed or the acceleration, raise the run current, or find what binds. Check the encoder's coupling too, and home the axis again.",
	}
}
