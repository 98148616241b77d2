package script

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

// restoreTime is how long after homing a host may still put back what it changed for it.
const restoreTime = 2 * time.Second

// evidence says why a value is taken for the one that the machine worked with.
type evidence uint8

const (
	onlyValue evidence = iota
	wasStored
	movedUnder
)

// choice is the value of a setting that the machine worked with, or why the capture cannot tell.
type choice struct {
	value    *value // nil if there is none to offer
	evidence evidence
	doubt    string
}

// choose takes the stored value, or else that of the ordinary moves.
func (h *moduleHistory) choose(s *settingHistory) choice {
	ordinary, all := movesOf(h.axesUnder(s))
	var c choice
	switch stored := s.storedValue(); {
	case stored != nil && h.mayBeStoredInPassing(s, stored, all):
		return choice{doubt: "the host stored several values, and no ordinary move ran under the last"}
	case stored != nil:
		return choice{value: stored, evidence: wasStored}
	case s.Role() == role.HomingMode, s.Role() == role.HomingSpeed:
		c = s.chooseForHoming()
	case all > 0:
		c = s.chooseByMoves(ordinary, all)
	default:
		c = h.chooseAtRest(s)
	}
	if c.value != nil {
		c.doubt = cmp.Or(c.value.stale, c.value.doubt, c.doubt)
	}
	return c
}

func movesOf(axes []*axisHistory) (ordinary, all int) {
	for _, a := range axes {
		ordinary += a.ordinary
		all += a.ordinary + a.open
	}
	return ordinary, all
}

// storedValue returns what the host chose to put in the EEPROM, if that is still there, or nil.
func (s *settingHistory) storedValue() *value {
	stored := s.Stored()
	if v := s.find(stored.Value); v != nil && v.stored && stored.Certainty >= machine.Likely {
		return v
	}
	return nil
}

// mayBeStoredInPassing catches a host that stores whatever it sets, for homing and a shutdown too.
func (h *moduleHistory) mayBeStoredInPassing(s *settingHistory, last *value, moves int) bool {
	storedOthers := slices.ContainsFunc(s.values, func(v *value) bool { return v != last && v.stored })
	return storedOthers && last.moves() == 0 && (moves > 0 || last.homed || switchesOff(s.Setting, last.number))
}

// candidates returns the values that are not stale, or else the latest.
func (s *settingHistory) candidates() []*value {
	fresh := slices.DeleteFunc(slices.Clone(s.values), func(v *value) bool { return v.stale != "" })
	if len(fresh) == 0 {
		return s.values[len(s.values)-1:]
	}
	return fresh
}

func (s *settingHistory) chooseForHoming() choice {
	values := s.candidates()
	if len(values) > 1 {
		values = slices.DeleteFunc(values, func(v *value) bool { return !v.homed })
	}
	if len(values) != 1 {
		return choice{doubt: "the capture does not show one value with which the axis is homed"}
	}
	return choice{value: values[0], evidence: movedUnder}
}

// isMostOf reports whether the other moves are rare: one in four at most.
func isMostOf(part, whole int) bool { return 4*part >= 3*whole }

func (s *settingHistory) chooseByMoves(ordinary, all int) choice {
	v := slices.MaxFunc(s.values, func(x, y *value) int { return x.moves() - y.moves() })
	c := choice{value: v, evidence: movedUnder}
	isUsual := isMostOf(v.moves(), all) && isMostOf(v.ordinary, ordinary)
	mayBeHoming := v.moves() <= fewMoves && (v.ordinary == 0 || v.homed)
	switch {
	case !isUsual && len(s.values) > 1:
		return choice{doubt: fmt.Sprint("no one value held for nearly all of ", text.Count(all, "move"))}
	case v.moves() == 0:
		c.doubt = "no ordinary move ran under it, so it may be for homing or a shutdown"
	case !isUsual:
		c.doubt = fmt.Sprintf("only %d of %d moves ran under it", v.moves(), all)
	case mayBeHoming && (v != s.values[0] || switchesOff(s.Setting, v.number)):
		c.doubt = "the few moves under it may be part of homing"
	}
	return c
}

// chooseAtRest is for a setting under which no ordinary move was seen.
func (h *moduleHistory) chooseAtRest(s *settingHistory) choice {
	values := s.candidates()
	if len(values) > 1 {
		return choice{doubt: "no ordinary move shows which value the machine works with"}
	}
	v := values[0]
	_, movesOfOthers := movesOf(slices.Collect(maps.Values(h.axes)))
	c := choice{value: v}
	switch {
	case s.current == nil && v.stale == "":
		return choice{doubt: whyUnknown(s.Setting)}
	case v.homed && h.mayEndInHoming(s.Module):
		c.doubt = "it was seen only in homing"
	case movesOfOthers > 0 && v.frame > h.lastMove && s.Written.Happened():
		c.doubt = "it was set after the module's last move, so it may be for a shutdown"
	case switchesOff(s.Setting, v.number):
		c.doubt = "it turns a limit switch or the drive off, and no ordinary move ran under it"
	}
	return c
}

func (h *moduleHistory) mayEndInHoming(m *machine.Module) bool {
	for _, a := range h.axes {
		if a.isSearching {
			return true
		}
	}
	return m.Answered.At-h.homingEnded.At < restoreTime
}

// switchesOff reports whether a value is one that hosts set for homing or a
// shutdown, and that would leave a new module unprotected or dead.
func switchesOff(s *machine.Setting, number int64) bool {
	return s.MayBe(func(has role.Role) bool {
		switch has {
		case role.RightStopDisable, role.LeftStopDisable:
			return number != 0
		case role.RightStopEnable, role.LeftStopEnable, role.VirtualStopEnable,
			role.DriverEnable, role.RunCurrent, role.MaxVelocity, role.MaxAcceleration:
			return number == 0
		}
		return false
	})
}

// listValues says which values a setting had, but for one, and what each was used for.
func (s *settingHistory) listValues(except *value) string {
	var list []string
	for _, v := range s.values {
		if v != except {
			list = append(list, fmt.Sprintf("%d (%s)", v.number, v.use()))
		}
	}
	if s.forgotten {
		list = append(list, "others")
	}
	if len(list) == 0 {
		return ""
	}
	return text.List(list, "and")
}

func (v *value) use() string {
	switch {
	case v.moves() > 0:
		return text.Count(v.moves(), "move")
	case v.homed:
		return "homing"
	}
	return fmt.Sprint("frame ", v.frame)
}
