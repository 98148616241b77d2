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
	case r.Opcode == decode.GetVersion && r.Type == tmcl.BinaryVersion:
		room = text.AppendFixed(room, int64(byte(a.Result>>8))*100+int64(byte(a.Result)), 2)
		return version{number: int(uint32(a.Result) >> 16), firmware: room}, true
	case r.Opcode == tmcl.GetInfo && r.Type == 0:
		return version{number: int(a.Result)}, true
	}
	return version{}, false
}

// identify learns the model from a version reply.
func (d *Dissector) identify(m *module, r *Row) {
	if r.Opcode != decode.GetVersion && r.Opcode != tmcl.GetInfo || r.Address == decode.None || !r.HasOperands {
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
