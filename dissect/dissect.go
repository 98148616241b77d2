// Package dissect says what frames mean on a given module.
//
// The same bytes mean different things on different modules, so a [Dissector]
// tracks which model is at each address. Models are data: the YAML files in
// the modules folder, and users' files in the same format.
package dissect

import (
	"time"

	"github.com/tmclsniff/tmclsniff/capture"
	"github.com/tmclsniff/tmclsniff/decode"
	"github.com/tmclsniff/tmclsniff/internal/base/role"
	"github.com/tmclsniff/tmclsniff/internal/base/tmcl"
)

// Options adjusts a Dissector. The zero value is good.
type Options struct {
	// Given returns the model that the user named for an address, or nil.
	Given func(bus *capture.Bus, address int) *Model
	// Labels returns what the user calls the module at an address, or nil.
	Labels func(bus *capture.Bus, address int) *Labels
	// IsDefault, if set, says whether the answers of those two yield to a recording's own.
	IsDefault func(bus *capture.Bus, address int) (model, labels bool)
	// Notice is told once of each module that disagrees with Given, or with a default.
	Notice func(string)
}

// Dissector turns frames into rows.
type Dissector struct {
	catalog *Catalog
	options Options
	origins [capture.Wall + 1]capture.Time // the first frame's time, by clock
	buses   map[*capture.Bus]*modules
	bus     *modules // the latest used
	count   int      // modules with state
	polls   polls
	fits    map[string]*fit // by their members
	members []byte          // places in the index, for a lookup in fits
}

// NewDissector returns a dissector for any number of buses.
func NewDissector(catalog *Catalog, options Options) *Dissector {
	return &Dissector{catalog: catalog, options: options, buses: map[*capture.Bus]*modules{}, fits: map[string]*fit{}}
}

// Exchange learns from f and fills row with it and, if it is an answered
// request, its reply. Call it for each frame in order, but for joined replies.
// It reuses the memory of row's slices.
func (d *Dissector) Exchange(f *decode.Frame, row *Row) {
	answer := f.Reply
	if f.Kind == decode.Reply || f.Kind == decode.Event {
		answer = f
	}
	d.fill(f, answer, row, true)
}

// Frame fills row with f alone, and learns nothing. Call it after Exchange has
// seen f, or the request that f answers.
func (d *Dissector) Frame(f *decode.Frame, row *Row) {
	var answer *decode.Frame
	if f.Kind == decode.Reply || f.Kind == decode.Event {
		answer = f
	}
	d.fill(f, answer, row, false)
}

// Restarted tells the dissector that the module in a row turned out to have
// restarted unasked, which undoes the settings that its units depend on.
func (d *Dissector) Restarted(row *Row) { d.module(row.Frame).forget() }

func (d *Dissector) fill(f, answer *decode.Frame, r *Row, learn bool) {
	r.reset(f, answer)
	r.Elapsed = d.elapsed(f.Time)
	if !r.Intact() {
		if f.Kind == decode.Gap && learn {
			d.modulesOn(f.Bus).gaps++
		}
		r.Meaning = appendOther(r.Meaning, f)
		return
	}
	m := d.module(f)
	if m.modelYields {
		d.yieldModel(m, f)
	}
	if learn && answer != nil {
		d.identify(m, r)
	}
	d.recall(m, f)
	r.Module, r.Firmware, r.Model = m.name, m.firmware, m.model
	if f.HasOperands {
		d.resolve(m, r, learn)
	}
	if m.model != nil {
		r.roleTable = role.Carry(m.model.roles)
	} else {
		r.roleTable = role.Carry(d.evidenceOf(m).fit.roles)
	}
	if f.Record != nil {
		d.recallLabels(m, r)
	}
	if m.labels != nil {
		m.label(r)
	}
	switch {
	case r.isPoll():
		d.polls.describe(m, r)
	case f.HasOperands:
		r.Text = f.AppendMnemonic(r.Text, r.unsigned())
		r.Meaning = m.appendMeaning(r.Meaning, r)
	default:
		if r.leavesASCII() {
			r.Text = append(r.Text, "BIN"...)
		}
		r.Meaning = m.appendMeaning(r.Meaning, r)
	}
	if learn && f.HasOperands {
		d.follow(m, r)
	}
}

// reset blanks the row for a frame, and keeps the memory of its slices.
func (r *Row) reset(f, answer *decode.Frame) {
	text, meaning, findings := r.Text[:0], r.Meaning[:0], r.Findings[:0]
	*r = Row{}
	r.Frame, r.Answer = f, answer
	r.Number, r.Axis = decode.None, decode.None
	r.Text, r.Meaning, r.Findings = text, meaning, findings
}

// leavesASCII reports whether a row with no operands is the line BIN, or its reply.
func (r *Row) leavesASCII() bool {
	isReply := r.Answer == r.Frame
	return r.Form == decode.ASCII && (!isReply || answersIntact(r.Frame))
}

// answersIntact reports whether f is the reply to a request that was heard whole.
func answersIntact(f *decode.Frame) bool {
	return f.Asked != decode.None && f.Pairing != decode.OfDamaged
}

func (d *Dissector) elapsed(t capture.Time) time.Duration {
	if !t.Known() {
		return 0
	}
	origin := &d.origins[t.Clock]
	if !origin.Known() {
		*origin = t
	}
	return time.Duration(t.Nanos - origin.Nanos)
}

// resolve works out which parameter and axis a request is about.
func (d *Dissector) resolve(m *module, r *Row, learn bool) {
	a := &actions[r.Opcode]
	if a.motor && !r.addressesSeveral() {
		r.Axis = int(r.Motor)
	}
	r.Space = a.space
	if r.Space != 0 {
		r.Number = int(r.Type)
	}
	if r.Space == Register {
		r.placeRegister(m.model)
	}
	switch {
	case m.model == nil:
		d.guess(m, r, learn)
	case r.Space != 0:
		if m.model.IndexBits == wideIndexBits && r.Space == Axis && a.motor {
			r.Number, r.Axis = r.wideNumber()
		}
		r.Parameter = m.model.Parameter(r.Space, r.Bank(), r.Number)
		r.Quantity = r.Parameter
	case r.Opcode == decode.ROR, r.Opcode == decode.ROL:
		r.Quantity = m.model.velocity
	case r.Opcode == decode.MVP && r.Type < tmcl.MoveToCoordinate, r.Opcode == decode.SCO, r.Opcode == decode.GCO:
		r.Quantity = m.model.position
	case r.Opcode == tmcl.RAMDebug:
		r.Parameter = m.sampled(r)
	}
	if r.configuresInputs() {
		r.Parameter, r.Quantity = nil, nil // those are the input's
	}
	if r.Quantity != nil {
		r.Unit = m.unit(r.Quantity, r.Axis)
	}
}
