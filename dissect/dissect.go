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
)

// Options adjusts a Dissector. The zero value is good.
type Options struct {
	// Given returns the model that the user named for an address, or nil.
	Given func(bus *capture.Bus, address int) *Model
	// Notice receives hints and conflicts, each once.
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
	hinted  bool
}

// NewDissector returns a dissector for any number of buses.
func NewDissector(catalog *Catalog, options Options) *Dissector {
	return &Dissector{catalog: catalog, options: options, buses: map[*capture.Bus]*modules{}}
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

func (d *Dissector) fill(f, answer *decode.Frame, r *Row, learn bool) {
	text, meaning, findings := r.Text[:0], r.Meaning[:0], r.Findings[:0]
	*r = Row{}
	r.Frame, r.Answer, r.Number, r.Axis, r.Text, r.Meaning, r.Findings = f, answer, decode.None, decode.None, text, meaning, findings
	if f.Time.Known() {
		origin := &d.origins[f.Time.Clock]
		if !origin.Known() {
			*origin = f.Time
		}
		r.Elapsed = time.Duration(f.Time.Nanos - origin.Nanos)
	}
	if !r.Intact() {
		r.Meaning = appendOther(r.Meaning, f)
		return
	}
	m := d.module(f)
	if learn && answer != nil {
		d.identify(m, r)
	}
	d.recall(m, f)
	r.Module, r.Firmware, r.Model = m.name, m.firmware, m.model
	if f.HasOperands {
		d.resolve(m, r, learn)
		r.Text = f.AppendMnemonic(r.Text, r.unsigned())
	} else if f.Form == decode.ASCII && (answer != f || f.Asked != decode.None && f.Pairing != decode.OfDamaged) {
		r.Text = append(r.Text, "BIN"...)
	}
	r.Meaning = m.appendMeaning(r.Meaning, r)
	if learn && answer != nil {
		d.follow(m, r)
	}
}

// resolve works out which parameter and axis a request is about.
func (d *Dissector) resolve(m *module, r *Row, learn bool) {
	a := &actions[r.Opcode]
	if a.motor && !r.addressesSeveral() {
		r.Axis = int(r.Motor)
	}
	if r.Space = a.space; r.Space != 0 {
		r.Number = int(r.Type)
	}
	switch {
	case m.model == nil && r.Space != 0:
		d.guess(m, r, learn)
	case m.model == nil:
	case r.Space != 0:
		if m.model.IndexBits == 12 && r.Space == Axis && a.motor {
			r.widen()
		}
		r.Parameter = m.model.Parameter(r.Space, r.Bank(), r.Number)
		r.Quantity = r.Parameter
	case r.Opcode == decode.ROR || r.Opcode == decode.ROL:
		r.Quantity = m.model.velocity
	case r.Opcode == decode.MVP && r.Type < coordinateMove, r.Opcode == decode.SCO, r.Opcode == decode.GCO:
		r.Quantity = m.model.position
	}
	if r.Quantity != nil {
		r.Unit = m.unit(r.Quantity, r.Axis)
	}
}

// widen reads a 12-bit parameter number, whose high bits are in the motor byte.
func (r *Row) widen() { r.Number, r.Axis = int(r.Type)|int(r.Motor>>4)<<8, int(r.Motor&15) }
