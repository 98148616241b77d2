package dissect

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// version is what a reply says about its module.
type version struct {
	prefix   []byte // of a version string
	number   int    // of a binary reply
	firmware []byte
}

func (v *version) hasFirmware() bool { return len(v.firmware) > 0 && text.IsText(v.firmware) }

// versionOf reads the reply in r, and builds its firmware text in room.
func versionOf(r *Row, room []byte) (v version, ok bool) {
	a := r.Answer
	switch {
	case a.Form == decode.Version:
		return textVersion(a.VersionText(), room), true
	case !r.Accepted():
		return version{}, false
	case r.asksBinaryVersion():
		return binaryVersion(uint32(a.Result), room), true
	case r.Opcode == tmcl.GetInfo && r.Type == tmcl.InfoModuleNumber:
		return version{number: int(a.Result)}, true
	case r.Opcode == tmcl.GetInfo && r.Type == infoVersion:
		return version{firmware: appendInfoVersion(room, a.Result)}, true
	}
	return version{}, false
}

// textVersion reads a string such as 1617V108 or 113V3.38. A bootloader has B for V.
func textVersion(s, room []byte) version {
	const shortestPrefix, longestPrefix = 3, 4
	offset := bytes.IndexAny(s[shortestPrefix:longestPrefix+1], "VB")
	if offset < 0 {
		return version{prefix: s}
	}
	letterAt := shortestPrefix + offset
	digits := bytes.TrimRight(s[letterAt+1:], "\x00")
	lacksPoint := len(digits) > 1 && digits[1] != '.'
	if lacksPoint {
		room = append(room, digits[0], '.')
		digits = digits[1:]
	}
	room = append(room, digits...)
	if len(room) == len("1.0") {
		room = append(room, '?') // a CAN reply of seven bytes lacks the last digit
	}
	if s[letterAt] == 'B' {
		room = append(room, " (bootloader)"...)
	}
	return version{prefix: s[:letterAt], firmware: room}
}

// binaryVersion reads two bytes of module number, then a byte each of major and minor version.
func binaryVersion(result uint32, room []byte) version {
	number := moduleNumberOf(byte(result>>24), byte(result>>16))
	major := int64(byte(result >> 8))
	minor := int64(byte(result))
	return version{number: number, firmware: text.AppendFixed(room, 100*major+minor, 2)}
}

// moduleNumberOf reads the two bytes of a module's number. Some firmware has its
// hundreds in the first, which is taken to be so if that makes a known model of three digits.
func moduleNumberOf(high, low byte) int {
	const hundred, thousand = 100, 1000
	binary, decimal := int(high)<<8|int(low), int(high)*hundred+int(low)
	isKnown := func(number int) bool {
		return slices.ContainsFunc(index(), func(e *entry) bool { return slices.Contains(e.ModuleNumbers, number) })
	}
	if low < hundred && decimal < thousand && isKnown(decimal) && !isKnown(binary) {
		return decimal
	}
	return binary
}

// identify learns the model from a reply that gives a version or boards.
func (d *Dissector) identify(m *module, r *Row) {
	if r.Address == decode.None || !r.HasOperands {
		return
	}
	switch r.Opcode {
	case decode.GetVersion:
		d.followVersion(m, r)
	case tmcl.GetInfo:
		d.followVersion(m, r)
		d.followBoards(m, r)
	case tmcl.AssignBoards, decode.GGP:
		d.followBoards(m, r)
	}
}

func (d *Dissector) followVersion(m *module, r *Row) {
	var said [8]byte
	copy(said[:], r.Answer.Raw[1:])
	if said == m.version {
		return
	}
	v, ok := versionOf(r, nil)
	if !ok {
		return
	}
	m.version = said
	if v.hasFirmware() {
		m.firmware = string(v.firmware)
	}
	prefix := string(v.prefix)
	model := d.catalog.find(func(m *Model) bool {
		return slices.Contains(m.VersionStrings, prefix) || slices.Contains(m.ModuleNumbers, v.number)
	})
	var name string
	switch {
	case model != nil:
		name = model.Name
	case prefix != "" && strings.Trim(prefix, "0123456789") == "":
		name = "TMCM-" + prefix
	default:
		return // old firmware leaves the binary module number unset
	}
	switch {
	case name == m.name:
	case m.given:
		d.dispute(m, r, name, model)
	default:
		d.name(m, name, model)
		m.settings = nil
	}
}

// dispute tells the user, once, that a module is not of the model that they named.
func (d *Dissector) dispute(m *module, r *Row, claimed string, model *Model) {
	if m.admits(claimed, model) || m.disputed {
		return
	}
	m.disputed = true
	d.notice(fmt.Sprintf("%s: address %d says that it is a %s (frame %d), but %s says %s. "+
		"The rows follow that; correct it if the module is right.",
		r.Bus.Name, r.Address, claimed, r.Answer.N, m.namer(), m.name))
}

// admits reports whether the model that the user named is a refinement of another, whose Model may be nil.
func (m *module) admits(name string, model *Model) bool {
	givenExtendsIt := slices.Contains(m.host.lineage, name)
	givenPlugsIntoIt := m.host.boards != plugged{} && model != nil && model.hostsBoards
	return givenExtendsIt || givenPlugsIntoIt
}

// namer says what gave the module its model.
func (m *module) namer() string {
	if m.hasOwnLabels {
		return "--module or the machine file"
	}
	return "--module"
}

// recall takes the model from a recording.
func (d *Dissector) recall(m *module, f *decode.Frame) {
	record := f.Record
	if record == nil {
		return
	}
	if record.Firmware != "" && record.Firmware != m.firmware {
		m.firmware = text.Safe(record.Firmware)
	}
	if record.Model != "" && record.Model != m.name && !m.given {
		d.name(m, text.Safe(record.Model), d.catalog.exactly(record.Model))
	}
	lacksBoards := record.Boards != "" && m.found == plugged{} && m.host != nil
	if lacksBoards {
		m.found = boardsCalled(record.Boards)
		d.assemble(m)
	}
}
