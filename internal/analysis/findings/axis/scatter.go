package axis

import (
	"github.com/tmclsniff/tmclsniff/internal/analysis/findings"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/analysis/motion"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// scatters watches for reference searches that end at different places. After
// each, the module tells what its counter showed there.
type scatters struct {
	*findings.Bus
	axes machine.Per[home]
}

// home is where an axis's counter has its reference point.
type home struct {
	search machine.Moment // the start of the one that found it, if the counter has been sound since
	at     int64

	// Of the latest search, until the host reads where that ended:
	earlier  machine.Moment
	expected int64
}

var homingScatter = &findings.Rule{Code: "homing-scatter"}

func watchScatter(b *findings.Bus) {
	w := &scatters{Bus: b}
	b.On(w.ended, machine.MoveEnded)
	b.On(w.written, machine.SettingWritten)
	b.On(w.lostTrack, machine.TrackLost, machine.Restarted)
	b.OnRead(w.read, role.LastReference)
}

func (w *scatters) ended(e *machine.Event) {
	move, h := e.Move, w.axes.Find(e.Axis.Serial)
	switch {
	case move.Kind == machine.Homing && move.Outcome == machine.Arrived:
		h = w.axes.Of(e.Axis.Serial)
		if slip := e.Axis.Motion.Encoder.Slip; slip != nil && slip.Verdict != motion.Play && slip.After.At.After(h.search) {
			h.search = machine.Moment{}
		}
		*h = home{search: move.Start.Moment, earlier: h.search, expected: h.at}
	case h != nil && (move.Kind == machine.Homing || move.Failed()): // the counter may be off
		*h = home{}
	}
}

func (w *scatters) written(e *machine.Event) {
	if e.Axis == nil || w.axes.Find(e.Axis.Serial) == nil {
		return
	}
	h := w.axes.Of(e.Axis.Serial)
	switch s := e.Setting; {
	case s.Role() == role.ActualPosition && e.Axis.Move.Start.Moment == h.search:
		h.at = s.Written.Value // the host gives the reference point another number
	case s.Role() == role.ActualPosition && !e.Axis.WroteCopy:
		h.search = machine.Moment{}
	case (s.Role() == role.HomingMode || s.Role() == role.Microsteps) && s.Changed:
		h.search = machine.Moment{}
	}
}

func (w *scatters) lostTrack(e *machine.Event) {
	for _, a := range e.Module.Axes() {
		if h := w.axes.Find(a.Serial); h != nil {
			*h = home{}
		}
	}
}

func (w *scatters) read(e *machine.Event) {
	a := e.Axis
	if a == nil || w.axes.Find(a.Serial) == nil || isHoming(a) {
		return
	}
	h := w.axes.Of(a.Serial)
	earlier, off := h.earlier, a.Distance(e.Setting.Read.Value, h.expected)
	h.earlier = machine.Moment{}
	if !earlier.Happened() || float64(off) <= a.Motion.Play() {
		return
	}
	w.Tell(homingScatter, findings.OfAxis(a), []machine.Moment{earlier, h.search}, func() findings.Story {
		return findings.Story{
			Text: findings.Say("finds its reference point at different places%v: the search at %v ended %s from where the one at %v had, as its %s shows.",
				w.When(w.Now.Moment), findings.Frame(h.search.Frame), a.Place(off), findings.Frame(earlier.Frame), findings.SettingName(e.Setting)),
			Remedy: "Check that the switch and its flag are firm, and lower the speed at which the axis enters it (axis parameter 195). " +
				"Steps that are lost between the searches look the same; an encoder tells the two apart.",
			Assumption: assumed(e.Setting),
		}
	})
}
