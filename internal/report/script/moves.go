package script

import (
	"maps"
	"slices"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
)

// Homing by hand looks like any other motion until the host sets the position.
// So a move stays open until the axis has gone to an absolute target and on from
// there, which it does only with an origin. Setting the position makes the open
// moves homing.

// fewMoves is how many homing by hand usually takes: to the switch, off it, and back slowly.
const fewMoves = 3

// axisHistory counts the moves of one axis.
type axisHistory struct {
	number   int
	settings []*settingHistory

	ordinary, open int
	hasOrigin      bool // the latest move went to an absolute target, and was not cut short
	arrived        bool
	began          int64 // the frame of the latest move
	isSearching    bool  // a reference search was not seen to end well
	loneMoves      int   // how often in a row the position was set after just one move
}

func (h *moduleHistory) axis(described *machine.Axis) *axisHistory {
	if h.axes[described] == nil {
		if h.axes == nil {
			h.axes = map[*machine.Axis]*axisHistory{}
		}
		h.axes[described] = &axisHistory{number: described.Number}
	}
	return h.axes[described]
}

// bearingOn yields the settings under which an axis moves.
func (h *moduleHistory) bearingOn(a *axisHistory) func(yield func(*settingHistory) bool) {
	return func(yield func(*settingHistory) bool) {
		for _, list := range [...][]*settingHistory{a.settings, h.globals} {
			for _, s := range list {
				if !yield(s) {
					return
				}
			}
		}
	}
}

func (h *moduleHistory) begin(move *machine.Move) {
	a := h.axis(move.Axis)
	a.isSearching = move.Kind == machine.Homing
	if a.hasOrigin {
		h.close(a)
	}
	a.hasOrigin = move.Kind == machine.Absolute || move.Kind == machine.ToCoordinate
	a.arrived, a.began = false, move.Start.Frame
	for s := range h.bearingOn(a) {
		s.replaced = nil
		switch {
		case s.current == nil:
		case a.isSearching:
			s.current.homed = true
		default:
			*s.current.openOn(a)++
		}
	}
	if !a.isSearching {
		a.open++
		h.lastMove = move.Start.Frame
	}
}

func (h *moduleHistory) end(move *machine.Move) {
	a := h.axis(move.Axis)
	if move.Start.Frame != a.began {
		return // it was the former model's
	}
	a.arrived = move.Outcome == machine.Arrived
	a.hasOrigin = a.hasOrigin && move.Outcome != machine.Stopped && !move.Failed()
	if move.Kind == machine.Homing {
		a.isSearching, h.homingEnded = !a.arrived, move.End.Moment
		return
	}
	// A move that went on under a second value speaks for neither.
	for _, s := range a.settings {
		if s.replaced != nil && move.UnderWay.Frame > s.replacedAt && *s.replaced.openOn(a) > 0 {
			*s.replaced.openOn(a)--
		}
	}
}

// originSet takes a write of the actual position.
func (h *moduleHistory) originSet(described *machine.Axis) {
	a := h.axis(described)
	a.isSearching = false
	if a.open == 0 {
		return
	}
	// Some hosts set the position before every move, from the encoder or to 0.
	a.loneMoves++
	if a.open > 1 || described.Move.Kind == machine.Rotation {
		a.loneMoves = 0
	}
	isHabit := a.loneMoves > fewMoves
	h.settle(a, isHabit)
	if !isHabit {
		h.homingEnded = described.Module.Bus.Now.Moment
	}
	a.hasOrigin = false
}

// close takes the open moves for ordinary ones, since the axis has worked from an origin.
func (h *moduleHistory) close(a *axisHistory) {
	h.settle(a, true)
	a.hasOrigin, a.loneMoves = false, 0
}

// settle decides what the open moves of an axis were.
func (h *moduleHistory) settle(a *axisHistory, areOrdinary bool) {
	for s := range h.bearingOn(a) {
		for _, v := range s.values {
			open := v.openOn(a)
			if areOrdinary {
				v.ordinary += int(*open)
			} else if *open > 0 {
				v.homed = true
			}
			*open = 0
		}
	}
	if areOrdinary {
		a.ordinary += a.open
	}
	a.open = 0
}

// finish takes the end of the capture, which may lie within a move to a switch.
func (h *moduleHistory) finish() {
	h.refresh()
	for _, a := range h.axes {
		hostWentOn := slices.ContainsFunc(a.settings, func(s *settingHistory) bool { return s.Written.Frame > a.began })
		if a.hasOrigin && (a.arrived || hostWentOn) {
			h.close(a)
		}
	}
}

// creditEarlierMoves takes a value that was read before any write, and so has held all along.
func (h *moduleHistory) creditEarlierMoves(s *settingHistory) {
	if s.current == nil {
		return
	}
	for _, a := range h.axesUnder(s) {
		s.current.ordinary += a.ordinary
		*s.current.openOn(a) = int32(a.open)
	}
}

// axesUnder returns those that a setting bears on.
func (h *moduleHistory) axesUnder(s *settingHistory) []*axisHistory {
	if s.Axis != nil {
		return []*axisHistory{h.axis(s.Axis)}
	}
	return slices.Collect(maps.Values(h.axes))
}

func (v *value) openOn(a *axisHistory) *int32 {
	if missing := a.number + 1 - len(v.open); missing > 0 {
		v.open = append(v.open, make([]int32, missing)...)
	}
	return &v.open[a.number]
}

// moves counts those under the value that are not known to be homing.
func (v *value) moves() int {
	count := v.ordinary
	for _, open := range v.open {
		count += int(open)
	}
	return count
}
