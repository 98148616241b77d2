package script

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/analysis/machine"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// maxValues is how many values of one setting are kept. The least used makes way.
const maxValues = 8

// history is what a script needs beyond the machine's facts: the values that
// each setting has had, and the moves that ran under each.
type history struct{ modules machine.Per[moduleHistory] }

// moduleHistory begins anew when another model or firmware answers at the address.
type moduleHistory struct {
	identity  identity
	changedAt int64 // the frame at which that changed, or 0

	settings map[*machine.Setting]*settingHistory
	globals  []*settingHistory
	axes     map[*machine.Axis]*axisHistory

	lastMove    int64          // the frame of the latest that was no reference search
	homingEnded machine.Moment // the latest that did
}

// identity is who a module is, as far as that is known. The version string
// shows a change of model even if --module overrules it.
type identity struct{ model, firmware, version string }

// learn fills in what was unknown, and reports whether anything else has changed.
func (id *identity) learn(now identity) (hasChanged bool) {
	differs := func(known *string, news string) bool {
		*known = cmp.Or(*known, news)
		return news != "" && news != *known
	}
	return differs(&id.model, now.model) || differs(&id.firmware, now.firmware) || differs(&id.version, now.version)
}

type settingHistory struct {
	*machine.Setting
	values    []*value // the earliest first
	forgotten bool     // there were more than could be kept
	current   *value   // nil if it is unknown

	// The value under which the axis's move began, if another replaced it before that was seen to end.
	replaced   *value
	replacedAt int64
}

// value is one that a setting has had.
type value struct {
	number int64
	frame  int64  // where it was first seen
	stored bool   // by a command for that
	doubt  string // why it may not have been in force
	stale  string // why it no longer means what it did

	homed    bool    // an axis was homed under it
	ordinary int     // moves that began under it
	open     []int32 // by axis: those that may yet turn out to be homing by hand
}

func (h *history) take(step *machine.Step) {
	for _, m := range step.Modules {
		h.of(m).follow(m, step)
	}
	for i := range step.Events {
		e := &step.Events[i]
		h.of(e.Module).event(e, step.Row)
	}
}

func (h *history) of(m *machine.Module) *moduleHistory { return h.modules.Of(m.Serial) }

// follow takes what no event tells of.
func (h *moduleHistory) follow(m *machine.Module, step *machine.Step) {
	r := step.Row
	now := identity{model: m.Name, firmware: m.Firmware}
	if m == step.Module && r.Answer != nil && r.Answer.Form == decode.Version {
		now.version = string(r.Answer.VersionText())
	}
	if h.identity.learn(now) {
		*h = moduleHistory{identity: now, changedAt: r.N}
	}
	if r.Opcode == decode.RSAP || r.Opcode == decode.RSGP {
		h.refresh()
	}
}

func (h *moduleHistory) event(e *machine.Event, r *dissect.Row) {
	switch e.Kind {
	case machine.SettingWritten:
		h.written(e.Setting)
	case machine.SettingRead:
		h.read(e.Setting)
	case machine.SettingStored:
		h.stored(e.Setting)
	case machine.Undone:
		h.takeBack(e.Setting, r.Answers)
	case machine.Restarted:
		h.restarted(e.Module, r)
	case machine.Settled, machine.RestartWithdrawn, machine.TrackLost:
		h.refresh()
	case machine.MoveBegan:
		h.begin(e.Move)
	case machine.MoveEnded:
		h.end(e.Move)
	}
}

// setting returns a setting's history, which is empty at first.
func (h *moduleHistory) setting(s *machine.Setting) *settingHistory {
	if known := h.settings[s]; known != nil {
		return known
	}
	if h.settings == nil {
		h.settings = map[*machine.Setting]*settingHistory{}
	}
	added := &settingHistory{Setting: s}
	h.settings[s] = added
	switch {
	case s.Axis != nil:
		a := h.axis(s.Axis)
		a.settings = append(a.settings, added)
	case s.Space == machine.GlobalParameter:
		h.globals = append(h.globals, added)
	}
	return added
}

func (h *moduleHistory) written(s *machine.Setting) {
	if s.Axis != nil && s.Role() == role.ActualPosition {
		h.originSet(s.Axis)
	}
	past := h.setting(s)
	if role.ChangesByItself(s.Role()) {
		return
	}
	before := past.current
	past.see(s.Written)
	if s.Axis != nil {
		h.axis(s.Axis).outdate(past, before)
	}
}

func (h *moduleHistory) read(s *machine.Setting) {
	// A reference search may run with values that the module has put in for it.
	isSearching := s.Axis != nil && s.Axis.Move.Active() && s.Axis.Move.Kind == machine.Homing
	if isSearching || isState(s) {
		return
	}
	isFirstSight := h.settings[s] == nil
	past := h.setting(s)
	past.see(s.Read)
	if isFirstSight && s.Module.Restarts == 0 {
		h.creditEarlierMoves(past)
	}
}

// isState reports whether a setting is surely no setting at all, but changes as the module works.
func isState(s *machine.Setting) bool { return role.ChangesByItself(s.Role()) && !s.RoleIsGuess() }

func (h *moduleHistory) stored(s *machine.Setting) {
	if v := h.setting(s).current; v != nil && !s.StoresItself() {
		v.stored = true
	}
}

// takeBack forgets a write that a late reply refuses.
func (h *moduleHistory) takeBack(s *machine.Setting, frame int64) {
	if past := h.settings[s]; past != nil {
		past.values = slices.DeleteFunc(past.values, func(v *value) bool { return v.frame == frame })
		past.refresh()
	}
}

func (h *moduleHistory) restarted(m *machine.Module, r *dissect.Row) {
	if m.Restart.Asked && r.Opcode == decode.FactoryReset {
		for _, past := range h.settings {
			past.outdate(fmt.Sprint("the factory settings were restored at frame ", r.N))
		}
	}
	h.refresh()
}

func (h *moduleHistory) refresh() {
	for _, past := range h.settings {
		past.refresh()
	}
}

// outdate takes a write, which may work other settings out anew or change their unit.
func (a *axisHistory) outdate(written *settingHistory, before *value) {
	number, frame := int(written.Number), written.Written.Frame
	isUnitMode := written.Role() == role.UnitMode
	for _, other := range a.settings {
		if len(other.values) == 0 {
			continue
		}
		ties := tiesOf(other.Setting)
		switch {
		case slices.Contains(ties.WorkedOutBy, number):
			other.outdate(fmt.Sprintf("the write of %s at frame %d worked it out anew", nameOf(written.Setting), frame))
		// A module converts a value by its unit mode as it is written. A divisor only scales what it holds.
		case isUnitMode && written.changesUnit(before, ties) && slices.Contains(scalesOf(other.Setting), number):
			other.outdate(fmt.Sprintf("the write of %s at frame %d changed its unit", nameOf(written.Setting), frame))
		}
	}
}

// changesUnit reports whether the latest write may have changed a unit mode.
func (s *settingHistory) changesUnit(before *value, scaled *role.Parts) bool {
	was, isKnown := scaled.UsualScale[int(s.Number)]
	if before != nil {
		was, isKnown = before.number, true
	}
	return !isKnown || !s.Written.Known() || s.Written.Value != was
}

func (s *settingHistory) outdate(why string) {
	for _, v := range s.values {
		v.stale = cmp.Or(v.stale, why)
	}
	s.current = nil
}

// see takes a value that was written or read.
func (s *settingHistory) see(fact machine.Fact) {
	if fact.Known() && s.find(fact.Value) == nil {
		s.values = slices.DeleteFunc(s.values, func(v *value) bool { return v.number == fact.Value }) // a stale one
		s.makeRoom()
		s.values = append(s.values, &value{number: fact.Value, frame: fact.Frame})
	}
	s.refresh()
}

// makeRoom spares the first value and the stored one.
func (s *settingHistory) makeRoom() {
	if len(s.values) < maxValues {
		return
	}
	inEEPROM := s.find(s.Stored().Value)
	spare := slices.DeleteFunc(slices.Clone(s.values[1:]), func(v *value) bool { return v == inEEPROM })
	least := slices.MinFunc(spare, func(x, y *value) int { return x.moves() - y.moves() })
	s.values = slices.DeleteFunc(s.values, func(v *value) bool { return v == least })
	s.forgotten = true
}

// find returns a value that the setting has had and that is not stale, or nil.
func (s *settingHistory) find(number int64) *value {
	for _, v := range s.values {
		if v.number == number && v.stale == "" {
			return v
		}
	}
	return nil
}

// refresh follows the machine to the value that holds now.
func (s *settingHistory) refresh() {
	now, before := s.Now(), s.current
	s.current = nil
	if now.Known() {
		s.current = s.find(now.Value)
	}
	if s.current != before && s.replaced == nil && s.Axis != nil && s.Axis.Move.Active() {
		s.replaced, s.replacedAt = before, s.Module.Bus.Now.Frame
	}
	switch v := s.current; {
	case v == nil:
	case now.Certainty >= machine.Likely:
		v.doubt = ""
	case v.doubt == "" || s.Module.RunsProgram():
		v.doubt = s.Doubt()
	}
}
