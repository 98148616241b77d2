package dissect

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/text"
)

const (
	maxModules               = 4096
	getInfo    decode.Opcode = 157
)

// modules holds the state of one bus's addresses.
type modules struct {
	bus  *capture.Bus
	near [256]*module
	far  map[int]*module
}

// module is what is known of one address.
type module struct {
	name, firmware string
	model          *Model
	given          bool    // the user named the model
	disputed       bool    // and has been told that the module disagrees
	version        [8]byte // the latest reply that named it
	movedFrom      *module
	settings       map[setting]int64 // those that Model.watched lists
	evidence       *evidence
}

type setting struct{ axis, number int }

// module returns the state of the address that f was sent to, or that its
// request was sent to.
func (d *Dissector) module(f *decode.Frame) *module {
	if f.Asked != decode.None && f.Pairing != decode.OfDamaged {
		return d.at(f.Bus, f.Asked)
	}
	return d.at(f.Bus, f.Address)
}

func (d *Dissector) at(bus *capture.Bus, address int) *module {
	if d.bus == nil || d.bus.bus != bus {
		if d.bus = d.buses[bus]; d.bus == nil {
			d.bus = &modules{bus: bus, far: map[int]*module{}}
			d.buses[bus] = d.bus
		}
	}
	if uint(address) < 256 && d.bus.near[address] != nil {
		return d.bus.near[address]
	}
	m := d.bus.far[address]
	if m != nil {
		return m
	}
	m = new(module)
	if d.options.Given != nil {
		if m.model = d.options.Given(bus, address); m.model != nil {
			m.name, m.given = m.model.Name, true
		}
	}
	switch d.count++; {
	case d.count > maxModules:
	case uint(address) < 256:
		d.bus.near[address] = m
	default:
		d.bus.far[address] = m
	}
	return m
}

func (d *Dissector) notice(message string) {
	if d.options.Notice != nil {
		d.options.Notice(message)
	}
}

// version is what a reply says about its module.
type version struct {
	prefix   []byte // of a version string
	number   int    // of a binary reply
	firmware []byte
}

// versionOf reads the reply in r, and builds its firmware text in room.
func versionOf(r *Row, room []byte) (v version, ok bool) {
	a := r.Answer
	switch {
	case a.Form == decode.Version:
		s := a.VersionText()
		at := 3 + bytes.IndexAny(s[3:5], "VB")
		if at < 3 {
			return version{prefix: s}, true
		}
		digits := bytes.TrimRight(s[at+1:], "\x00")
		if len(digits) > 1 && digits[1] != '.' {
			room, digits = append(room, digits[0], '.'), digits[1:]
		}
		if room = append(room, digits...); len(room) == 3 {
			room = append(room, '?') // a CAN reply of seven bytes lacks the last digit
		}
		if s[at] == 'B' {
			room = append(room, " (bootloader)"...)
		}
		return version{prefix: s[:at], firmware: room}, true
	case !r.Accepted():
	case r.Opcode == decode.GetVersion && r.Type == 1:
		room = text.AppendFixed(room, int64(byte(a.Result>>8))*100+int64(byte(a.Result)), 2)
		return version{number: int(uint32(a.Result) >> 16), firmware: room}, true
	case r.Opcode == getInfo && r.Type == 0:
		return version{number: int(a.Result)}, true
	}
	return version{}, false
}

// identify learns the model from a version reply.
func (d *Dissector) identify(m *module, r *Row) {
	if r.Opcode != decode.GetVersion && r.Opcode != getInfo || r.Address == decode.None || !r.HasOperands {
		return
	}
	var said [8]byte
	if copy(said[:], r.Answer.Raw[1:]); said == m.version {
		return
	}
	v, ok := versionOf(r, nil)
	if !ok {
		return
	}
	if m.version = said; len(v.firmware) > 0 && text.IsText(v.firmware) {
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
	if !m.given {
		if m.name != name {
			m.name, m.model, m.settings = name, model, nil
		}
	} else if name != m.name && !slices.Contains(m.model.lineage, name) && !m.disputed {
		m.disputed = true
		d.notice(fmt.Sprintf("%s: address %d says that it is a %s (frame %d), but --module says %s. The rows follow --module; drop it if the module is right.",
			r.Bus.Name, r.Address, name, r.Answer.N, m.name))
	}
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
		m.name = text.Safe(record.Model)
		m.model = d.catalog.find(func(model *Model) bool { return model.Name == record.Model })
	}
}

// follow keeps track of what an answered request changed.
func (d *Dissector) follow(m *module, r *Row) {
	if old := m.movedFrom; old != nil {
		// The new address is in force, so another module may take the old one.
		if m.movedFrom = nil; !old.given {
			*old = module{}
		}
	}
	if r.Restarts() {
		m.settings = nil
	}
	if r.Space == Axis && m.model != nil && len(m.model.watched) > 0 && m.model.watched[r.Number] && r.Axis < 16 {
		m.note(r)
	}
	if r.Opcode != decode.SGP || !r.Accepted() {
		return
	}
	address := r.NewAddress()
	if p := r.Quantity; p != nil && p.Name == "serial address" && !r.Bus.CAN {
		address = int(r.Value) // the TMC9660 keeps it elsewhere
	}
	if address < 0 {
		return
	}
	if moved := d.at(r.Bus, address); moved != m && !moved.given {
		*moved = *m
		moved.movedFrom = m
	}
}

// note keeps a setting that the units of other parameters depend on.
func (m *module) note(r *Row) {
	if value, ok := r.Observed(); ok {
		if m.settings == nil {
			m.settings = map[setting]int64{}
		}
		m.settings[setting{r.Axis, r.Number}] = value
	}
}
