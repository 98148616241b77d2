package machine

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/dissect"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
)

// Space is a kind of setting.
type Space uint8

// The spaces.
const (
	AxisParameter   = Space(dissect.Axis)
	GlobalParameter = Space(dissect.Global)
	Port            = Space(dissect.Port)
	Register        = Space(dissect.Register)
	Coordinate      = Register + 1
)

// String returns the space's name in the singular.
func (s Space) String() string {
	if s == Coordinate {
		return "coordinate"
	}
	return dissect.Space(s).String()
}

// Key says which of a module's settings is meant.
type Key struct {
	Space  Space
	Bank   uint8 // or axis
	Number uint16
}

// bank returns the key that stands for k's whole bank.
func (k Key) bank() Key { return Key{Space: k.Space, Bank: k.Bank} }

// Compare orders keys by space, bank and number.
func (k Key) Compare(other Key) int {
	return cmp.Or(cmp.Compare(k.Space, other.Space), cmp.Compare(k.Bank, other.Bank), cmp.Compare(k.Number, other.Number))
}

// Setting is a parameter, a port or a coordinate of one module.
type Setting struct {
	Key
	Serial Serial
	Module *Module
	Axis   *Axis // nil unless it is an axis parameter

	Parameter *dissect.Parameter // nil if the catalog has no name for it
	Guessed   bool               // only the name counts, and it is a guess
	unitHolds bool               // the module is not known to be in another unit mode
	userUnit  dissect.UserUnit
	role      role.Entry
	roles     *role.Table // where role came from

	values
	Changed bool // the latest write gave it a value that it was not known to have
	Excused bool // no reply was due to the latest write, so a refusal would not have shown
	// Latched holds an axis's fault flags that were read since its latest move
	// began, with the first such read. A module may clear them when they are read.
	Latched Fact
}

// values is what requests change in a setting.
type values struct {
	Written  Fact // the latest write
	Previous Fact // the value that the write replaced, if that was another
	Read     Fact // the latest read
	stored   Fact
	latest   Fact
}

// Now returns the value that holds now, as far as that is known.
func (s *Setting) Now() Fact {
	m := s.Module
	fact := s.latest
	if m.Restart.erased(fact) {
		// A module can be told not to load what is stored.
		fact = s.Stored().atMost(Likely)
	}
	if m.doubted.After(fact.Moment) || m.RunsProgram() {
		fact = fact.atMost(Assumed)
	}
	return fact
}

// Doubt says why what holds now is only assumed.
func (s *Setting) Doubt() string {
	switch m := s.Module; {
	case m.RunsProgram():
		return "a running program may change it"
	case !m.doubted.After(s.latest.Moment):
		if s.Written == s.latest {
			return fmt.Sprint("no reply confirmed frame ", s.Written.Frame)
		}
		return fmt.Sprint("it may have changed at frame ", s.latest.Frame)
	case m.doubted == m.Bus.Gap:
		return fmt.Sprint("it may have changed in the gap at frame ", m.doubted.Frame)
	default:
		return fmt.Sprint("it may have changed unseen, up to frame ", m.doubted.Frame)
	}
}

// IsStored reports whether the EEPROM was seen to take the value that holds now.
func (s *Setting) IsStored() bool {
	stored, now := s.Stored(), s.Now()
	return stored.Known() && now.Known() && stored.Value == now.Value && stored.Certainty >= now.Certainty
}

// StoresItself reports whether the setting is known to be stored whenever it is set.
func (s *Setting) StoresItself() bool {
	p := s.Quantity()
	return p != nil && strings.Contains(p.Access, "A")
}

// Stored returns what the EEPROM holds, as far as that is known.
func (s *Setting) Stored() Fact {
	switch m := s.Module; {
	case m.wiped.After(s.stored.Moment):
		return Fact{}
	case m.doubted.After(s.stored.Moment):
		return s.stored.atMost(Assumed)
	}
	return s.stored
}

// Role returns what the setting is for, on the model or on those that fit.
func (s *Setting) Role() role.Role {
	if s.roles != s.Module.Roles {
		s.renewRole()
	}
	return s.role.Role
}

// RoleIsGuess reports whether the models that fit disagree on the role.
func (s *Setting) RoleIsGuess() bool { return s.Role() != role.None && s.role.Guessed }

// MayBe reports whether a test holds for the setting's role on any model that fits.
func (s *Setting) MayBe(test func(role.Role) bool) bool {
	return test(s.Role()) || s.Module.Model == nil && slices.ContainsFunc(s.Module.Roles.Possible(s.place()), test)
}

func (s *Setting) place() role.Place {
	place := role.Place{Space: uint8(s.Space), Bank: s.Bank, Number: s.Number}
	if s.Space == AxisParameter {
		place.Bank = 0
	}
	return place
}

func (s *Setting) renewRole() {
	s.roles = s.Module.Roles
	s.role = s.roles.At(s.place())
	// The table lacks the registers, since a chip is loaded only when it is needed.
	if model := s.Module.Model; s.Space == Register && model != nil {
		if p := model.Parameter(dissect.Register, int(s.Bank), int(s.Number)); p != nil {
			s.role.Role = p.Role
		}
	}
}

// Name returns the parameter's name, with a ? if it is a guess, or else its number.
func (s *Setting) Name() string {
	switch {
	case s.Guessed:
		return s.Parameter.Name + "?"
	case s.Parameter != nil:
		return s.Parameter.Name
	case s.Space == Coordinate:
		return fmt.Sprintf("coordinate %d of motor %d", s.Number, s.Bank)
	case s.Space == AxisParameter || s.Bank == 0:
		return fmt.Sprint(s.Space, " ", s.Number)
	}
	return fmt.Sprintf("%s %d of bank %d", s.Space, s.Number, s.Bank)
}

// BestName names a setting by all that is known now, with a ? if that is a guess.
// Name is from its latest row, and may be a guess that later traffic has overruled.
func (s *Setting) BestName() (name string, isGuess bool) {
	if !s.Guessed {
		return s.Name(), false
	}
	if model := s.Module.Model; model != nil {
		if p := model.Parameter(s.Parameter.Space, s.Parameter.Bank, s.Parameter.Number); p != nil {
			return p.Name, false
		}
	}
	switch has := s.Role(); has {
	case s.Parameter.Role:
		return s.Name(), true
	case role.None:
		return fmt.Sprint(s.Space, " ", s.Number), false
	default:
		return role.Words(has) + "?", true
	}
}

// ChipName returns the name of a register's chip, or else its number.
func ChipName(model *dissect.Model, bank int) string {
	if model != nil && model.Chips[bank] != "" {
		return model.Chips[bank]
	}
	return fmt.Sprint("chip ", bank, ",")
}

// Quantity returns the parameter's description unless it is a guess, or else nil.
func (s *Setting) Quantity() *dissect.Parameter {
	if s.Guessed {
		return nil
	}
	return s.Parameter
}

// Flags returns the description of a set of flags, or nil if the setting is none.
// If the model is unknown, that needs the fitting ones to be of one family.
func (s *Setting) Flags() *dissect.Parameter {
	p := s.Parameter
	switch {
	case p == nil || p.Bits == nil:
		return nil
	case !s.Guessed:
		return p
	case s.Axis == nil || p.Role == role.None || p.Role != s.Role():
		return nil
	case s.RoleIsGuess() && !s.Axis.IsStepper() && !s.Axis.IsServo():
		return nil
	}
	return p
}

// Unit returns the unit of the values on the wire, or "".
func (s *Setting) Unit() string {
	if s.Quantity() == nil || !s.unitHolds {
		return ""
	}
	return s.Parameter.Unit
}

// Format returns a value as rows show it.
func (s *Setting) Format(value int64) string {
	p := s.Quantity()
	switch {
	case p != nil && p.Values[value] != "": // it stands for a mode, not a quantity
		return p.Values[value]
	case s.userUnit.Name != "":
		return s.userUnit.Format(value)
	case p == nil || p.Unit != s.Unit():
		return fmt.Sprint(value)
	}
	return p.Format(value)
}

// FormatWithNumber is Format, after the number on the wire if that would not show.
func (s *Setting) FormatWithNumber(value int64) string {
	number, formatted := fmt.Sprint(value), s.Format(value)
	if formatted == number || s.addsOnlyUnit(value) {
		return formatted
	}
	return number + " (" + formatted + ")"
}

func (s *Setting) addsOnlyUnit(value int64) bool {
	scaled, unit := s.Scaled(value)
	step, _ := s.Scaled(1)
	hasLabels := s.Parameter != nil && s.Parameter.Values != nil
	hasDecimals := s.userUnit.Name == "" && step != math.Trunc(step)
	return unit != "" && scaled == float64(value) && !hasLabels && !hasDecimals
}

// Scaled returns a value in the user's unit, or else in the plain one, which may be "".
func (s *Setting) Scaled(value int64) (float64, string) {
	if s.userUnit.Name != "" || s.Unit() == "" {
		return s.userUnit.Of(value), s.userUnit.Name
	}
	return s.Parameter.Scaled(value)
}

// bank holds the settings of one axis, or of one bank of a module.
type bank struct {
	pages [pagesPerBank]*[pageSize]*Setting
}

// A parameter's number has 12 bits at most, and most modules use only 8.
const (
	pageSize     = 256
	pagesPerBank = 16
)

func (b *bank) find(number uint16) *Setting {
	if b == nil || b.pages[number/pageSize] == nil {
		return nil
	}
	return b.pages[number/pageSize][number%pageSize]
}

func (b *bank) appendSettings(list []*Setting) []*Setting {
	for _, page := range b.pages {
		if page == nil {
			continue
		}
		for _, s := range page {
			if s != nil {
				list = append(list, s)
			}
		}
	}
	return list
}

// Settings returns all that were written, read or stored, in the order of their keys.
func (m *Module) Settings() (list []*Setting) {
	for _, a := range m.Axes() {
		list = a.settings.appendSettings(list)
	}
	for _, b := range m.banks {
		list = b.appendSettings(list)
	}
	slices.SortFunc(list, func(x, y *Setting) int { return x.Compare(y.Key) })
	return list
}

// Find returns a setting, or nil if the traffic has not shown it.
func (m *Module) Find(k Key) *Setting {
	if k.Space != AxisParameter {
		return m.banks[k.bank()].find(k.Number)
	}
	if a := m.Axis(int(k.Bank)); a != nil {
		return a.settings.find(k.Number)
	}
	return nil
}

// Setting returns the setting that has a role, or nil if the traffic has not
// shown it. Of an axis parameter it returns the first axis's.
func (m *Module) Setting(r role.Role) *Setting { return m.withRole(r, 0) }

// Value returns what holds now for a role, as Setting finds it.
func (m *Module) Value(r role.Role) Fact { return valueOf(m.Setting(r)) }

func valueOf(s *Setting) Fact {
	if s == nil {
		return Fact{}
	}
	return s.Now()
}

func (m *Module) withRole(r role.Role, axis int) *Setting {
	place, found := m.Roles.Find(r)
	if !found {
		return nil
	}
	k := Key{Space(place.Space), place.Bank, place.Number}
	if k.Space == AxisParameter {
		k.Bank = uint8(axis)
	}
	return m.Find(k)
}

// Has reports whether the model, or one that fits, has a parameter with a role.
func (m *Module) Has(r role.Role) bool {
	_, found := m.Roles.Find(r)
	return found
}

// LacksChip reports whether the host used registers of a chip that the catalog cannot name.
func (m *Module) LacksChip() bool {
	for k := range m.banks {
		if k.Space == Register && (m.Model == nil || m.Model.Chips[int(k.Bank)] == "") {
			return true
		}
	}
	return false
}

// KeyOf returns the setting that a row is about, if it is about one.
func KeyOf(r *dissect.Row) (Key, bool) {
	switch {
	case r.Space == dissect.Axis && r.Axis != decode.None:
		return Key{AxisParameter, uint8(r.Axis), uint16(r.Number)}, true
	case r.Space == dissect.Global, r.Space == dissect.Port, r.Space == dissect.Register:
		return Key{Space(r.Space), uint8(r.Bank()), uint16(r.Number)}, true
	case isAboutCoordinate(r.Opcode):
		return Key{Coordinate, r.Motor, uint16(r.Type)}, true
	}
	return Key{}, false
}

// settingOf returns the setting that a row is about, with the row's name for
// it, or nil if there is no room.
func (m *Module) settingOf(r *dissect.Row) *Setting {
	k, _ := KeyOf(r)
	s := m.Find(k)
	if s == nil {
		s = m.newSetting(k)
	}
	if s == nil {
		return nil
	}
	// A row to a shared secondary address may be named after another module.
	if r.Model == m.Model {
		s.Parameter, s.Guessed, s.unitHolds = r.Parameter, r.Guessed, r.Unit != ""
		s.userUnit = r.UserUnit
	} else if m.Model != nil && k.Space != Coordinate {
		s.Parameter, s.Guessed = m.Model.Parameter(r.Space, r.Bank(), r.Number), false
	}
	return s
}

// newSetting returns nil if there is no room.
func (m *Module) newSetting(k Key) *Setting {
	candidate := Setting{Key: k, Module: m}
	take := m.Bus.machine.Budget.TakeDetail
	if candidate.Role() != role.None {
		take = m.Bus.machine.Budget.Take
	}
	var in *bank
	if k.Space == AxisParameter {
		candidate.Axis = m.axis(int(k.Bank))
		if candidate.Axis == nil {
			return nil
		}
		in = &candidate.Axis.settings
	} else {
		in = m.banks[k.bank()]
	}
	cost := settingCost
	if in == nil || in.pages[k.Number/pageSize] == nil {
		cost += pageCost
	}
	if !take(cost) {
		return nil
	}
	if in == nil {
		in = m.newBank(k.bank())
	}
	page := &in.pages[k.Number/pageSize]
	if *page == nil {
		*page = new([pageSize]*Setting)
	}
	s := new(candidate)
	s.Serial = next(&m.Bus.machine.serial.settings)
	(*page)[k.Number%pageSize] = s
	return s
}

func (m *Module) newBank(k Key) *bank {
	if m.banks == nil {
		m.banks = map[Key]*bank{}
	}
	m.banks[k] = new(bank)
	return m.banks[k]
}
